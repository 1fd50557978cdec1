"""Every figure of the reports, as a plotly Figure."""

import plotly.graph_objects as go

from stillblock.project.errors import InputError
from stillblock.report.document import Chart
from stillblock.report.figures import cure, elastic, front, ground, shape, sweep, verdict, vibration
from stillblock.studies.calibrate.job import Calibration
from stillblock.studies.check.deflection import governing_deflection
from stillblock.studies.results.front import Front
from stillblock.studies.results.result import Result
from stillblock.studies.results.sweep import Sweep
from stillblock.studies.springs import Springs, springs_of
from stillblock.studies.sweep.sensitivity import Sensitivity


def _figure(chart: Chart) -> go.Figure:
    return go.Figure(chart).update_layout(template="none")


def plot_foundation(result: Result) -> go.Figure:
    """The foundation in 3D, with its machines and their loads."""
    return _figure(shape.foundation(result))


def plot_plan(result: Result) -> go.Figure:
    """A dimensioned plan."""
    return _figure(shape.plan(result))


def plot_mode_shape(result: Result, mode: int = 1) -> go.Figure:
    """One of modes 1 to 6, animated in 3D."""
    if mode not in range(1, 7):
        raise InputError(f"There is no mode {mode}. Modes go from 1 to 6.")
    return _figure(shape.mode_shape(result, mode - 1))


def plot_utilisation(result: Result) -> go.Figure:
    """A bar for each rule."""
    return _figure(verdict.utilisation(result))


def plot_modes(result: Result) -> go.Figure:
    """Each mode's band against each order's forbidden band."""
    return _figure(verdict.modes(result))


def plot_response(result: Result) -> go.Figure:
    """Amplitude against speed through run-up."""
    return _figure(vibration.response(result))


def plot_deflection(result: Result) -> go.Figure:
    """The elastic concrete at its governing speed, animated in 3D."""
    verification = result.verification
    if verification is None or (deflection := governing_deflection(verification.analysis)) is None:
        raise InputError("This figure needs a verified result with a harmonic load.")
    return _figure(
        elastic.deflected(result, verification.analysis.reduction.solid.mesh, deflection)
    )


def plot_limits(result: Result) -> go.Figure:
    """Each order on a chart of amplitude against frequency, with published limits."""
    return _figure(vibration.limits(result))


def plot_springs(study: Springs | Result) -> go.Figure:
    """Stiffness and damping against frequency, by the first method and on the softest soil."""
    springs = study if isinstance(study, Springs) else springs_of(study.project, study.analysis)
    return _figure(ground.impedance(springs))


def plot_front(study: Front) -> go.Figure:
    """The first two objectives on the axes, and a third as colour."""
    return _figure(front.front_chart(study))


def plot_parallel(study: Front) -> go.Figure:
    """The front in parallel coordinates."""
    return _figure(front.parallel(study))


def plot_sweep(study: Sweep, output: str | None = None) -> go.Figure:
    """A column such as "amplitude_m" against the first input; by default volume, if it varies."""
    return _figure(sweep.sweep_chart(study, output))


def plot_tornado(study: Sensitivity, output: str = "amplitude_m") -> go.Figure:
    """What moves "amplitude_m", "lowest_mode_hz" or "highest_mode_hz" the most."""
    return _figure(sweep.tornado(study, output))


def plot_calibration(study: Calibration) -> go.Figure:
    """The measurements on the fitted curve."""
    return _figure(cure.fit(study))


def plot_cure(result: Result) -> go.Figure:
    """Amplitude against speed, before and after a retrofit."""
    return _figure(cure.before_and_after(result))


def plot_cure_front(result: Result) -> go.Figure:
    """New concrete against amplitude in a retrofit."""
    return _figure(cure.cure_front(result))
