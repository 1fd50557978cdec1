"""Transient and random loads, and what they do."""

import numpy as np

from stillblock.models.axes import DIRECTIONS
from stillblock.models.machines.signals import Onset, SpeedRamp
from stillblock.models.machines.transients import leading_signal
from stillblock.report.document import Part, Section, Table
from stillblock.report.figures.histories import load_history, motion_history
from stillblock.studies.results.result import Result
from stillblock.studies.results.unsteady import PEAKS, random_row, transient_rows

_KINDS = dict(zip(PEAKS, ("amplitude", "velocity", "acceleration"), strict=True))


def transients(result: Result, brief: bool = False) -> Section:
    installation, units = result.basis.installation, result.basis.units
    rows = []
    by_model = {name: transient_rows(analysis) for name, analysis in result.models.items()}
    for number, (_, transient) in enumerate(installation.transients):
        for model, model_rows in by_model.items():
            peaks = (units.show(model_rows[number][key], kind, 3) for key, kind in _KINDS.items())
            rows.append((transient.name, model, *peaks))
        limits = ((transient.limits.get(PEAKS[key]), kind) for key, kind in _KINDS.items())
        rows.append(
            (
                transient.name,
                "limit",
                *(units.show(limit, kind) if limit else "none" for limit, kind in limits),
            )
        )
    caption = "Peaks at the worst point and direction, with those of normal running added."
    headings = ("Case", "Model", "Amplitude", "Velocity", "Acceleration")
    parts: list[Part] = [Table(headings, rows, caption)]
    for number, (machine, transient) in enumerate(() if brief else installation.transients):
        parts.append(f"{transient.name}, on {machine.name}. {transient.derivation}")
        if not isinstance(leading_signal(transient.ways[0]), Onset | SpeedRamp):
            parts.append(load_history(transient, units))
        parts.append(motion_history(result, number))
    return Section("Transient loads", parts)


def random_loads(result: Result) -> Section:
    installation, units = result.basis.installation, result.basis.units
    loads = [
        (
            f"{machine.name}: {load.name}",
            DIRECTIONS[load.direction],
            units.span(load.frequencies[0], load.frequencies[-1], "frequency"),
            units.show(np.max(load.densities), "force_density", 3),
            units.show(load.rms, "force", 3),
            f"{units.show(load.peak, 'force', 3)} in {units.show(load.time, 'time')}",
        )
        for machine, load in installation.random_loads
    ]
    kinds = {"rms_amplitude_m": "amplitude", "rms_velocity_m_s": "velocity"} | _KINDS
    by_model = {model: random_row(analysis) for model, analysis in result.models.items() if loads}
    motions = [
        (model, *(units.show(row[key], kind, 3) for key, kind in kinds.items()))
        for model, row in by_model.items()
    ]
    caption = (
        "Of the random loads alone, at the worst point and direction. The peaks are those expected,"
        " so about four such times in ten exceed them a little. The rules add these figures to"
        " normal running."
    )
    measures = ("Motion, rms", "Velocity, rms", "Peak motion", "Peak velocity", "Peak acceleration")
    return Section(
        "Random loads",
        [
            Table(("Load", "Along", "Band", "Greatest density", "Rms", "Expected peak"), loads),
            Table(("Model", *measures), motions, caption),
        ],
    )
