"""Where a design leaves its methods' range of validity."""

import numpy as np

from stillblock.constraints.measured import exceeds_a_limit, measured_vibration, running_readings
from stillblock.constraints.proportions.rigidity import column_utilisation, too_thin_to_be_rigid
from stillblock.constraints.rule import PASS_MARK
from stillblock.models.analysis.interface import Analysis
from stillblock.models.installation import Installation
from stillblock.models.machines.measurements import Measured
from stillblock.models.structures.pedestals import sways
from stillblock.models.ties import exceeds
from stillblock.project.basis import DesignBasis
from stillblock.studies.results.judgement import Judgement
from stillblock.studies.results.modes import Mode
from stillblock.studies.results.neighbours import neighbour_warnings
from stillblock.studies.results.supports.table import findings_for
from stillblock.studies.results.verification import Verification

_MOST_READINGS_LISTED = 4


def warnings(basis: DesignBasis, analysis: Analysis, modes: list[Mode]) -> list[str]:
    installation = basis.installation
    fastest = installation.fastest
    doubts = [
        doubt
        for support in installation.supports
        for doubt in support.doubts(analysis.body, fastest)
    ]
    sentences = [doubt.text for doubt in sorted(doubts, key=lambda doubt: doubt.rank)]
    sentences += findings_for(installation).warnings(analysis, basis.limits)
    if not installation.verifying:
        sentences += installation.structure.doubts(analysis.designs, fastest / (2 * np.pi))
    damped_modes = [
        f"{m.method} mode {m.number} ({m.motion})" for m in modes if m.accepted_as_damped
    ]
    if not (installation.structure.stands and installation.new_volume(analysis.designs)[0]):
        sentences += _readings_over_limits(basis, analysis)
    sentences += _columns(installation) + neighbour_warnings(analysis)
    if not installation.structure.rigid and too_thin_to_be_rigid(analysis, basis.limits):
        sentences.append(
            "The old concrete is too thin to be rigid, so the elastic model judges its vibration."
            " Its strength is not checked, and it may spread the static load less evenly than the"
            " soil pressure here assumes."
        )
    if any(blows.endless[0] for by_machine in analysis.blows for blows in by_machine):
        sentences.append(
            "With no damping, the blows add up without end. The amplitudes shown are those of one"
            " blow. Give the soil and the pad some damping."
        )
    if any(unsteady.unresolved[0] for unsteady in analysis.unsteady) and analysis.stable[0]:
        sentences.append(
            "The foundation rings for too long for its transient and random loads to be worked"
            " out, so it fails. Give its support a damping ratio of 0.005 or more."
        )
    if not analysis.stable[0]:
        sentences.append("The body topples: its weight overcomes the rocking stiffness. It fails.")
    if damped_modes:
        sentences.append(
            "Accepted inside the forbidden band, on the strength of damping:"
            f" {', '.join(damped_modes)}. Rock or a stiff layer near the base would take that"
            " damping away."
        )
    return sentences


def of_verification(verification: Verification, judgements: list[Judgement]) -> list[str]:
    """Why it alone fails a rule, and where it leaves its own range."""
    analysis = verification.analysis
    installation = analysis.installation
    searched = {judgement.rule.name: judgement for judgement in judgements}
    sentences = []
    for failure in verification.failures:
        before = searched[failure.rule.name]
        if before.passes:
            sentences.append(
                f"Only the verification fails {failure.rule.name}: {failure.utilisation:.3f}"
                f" against {before.utilisation:.3f} for the {installation.structure.model} model."
                f" The cause is {verification.cause(failure, before.utilisation)}."
            )
    for support in installation.supports:
        sentences += [doubt.text for doubt in support.doubts(analysis.body, installation.fastest)]
    if exceeds(analysis.highest, reach := analysis.reduction.reach):
        sentences.append(
            f"The elastic model has its modes only up to {reach / (2 * np.pi):.0f} Hz, so it may"
            " miss a resonance of the concrete near the highest loads."
        )
    damped = [band for band in verification.resonance_bands if band.accepted_as_damped]
    if damped:
        listed = ", ".join(f"{band.motion} at {band.min_hz:.3g} Hz" for band in damped)
        sentences.append(f"The verification accepts these resonances as damped: {listed}.")
    return sentences


def _readings_over_limits(basis: DesignBasis, analysis: Analysis) -> list[str]:
    installation, units = basis.installation, basis.units
    over = [r for r in installation.measurements if exceeds_a_limit(r, installation, basis.limits)]
    running = [reading for reading in running_readings(installation) if reading in over]

    def listed(readings: list[Measured]) -> str:
        shown = [
            f"{units.show(r.value or 0, 'amplitude' if r.kind == 'amplitude' else 'velocity', 3)}"
            f" at {units.show(r.speed, 'speed')}"
            for r in readings[:_MOST_READINGS_LISTED]
        ]
        more = len(readings) - len(shown)
        return ", ".join(shown) + (f" and {more} more" if more else "")

    if running and measured_vibration(analysis, basis.limits).worst[0] > PASS_MARK:
        return [
            f"A measurement at running speed is over the limit: {listed(running)}. Whatever is"
            " computed here, the foundation that was measured FAILS."
        ]
    others = [reading for reading in over if reading not in running]
    if not others:
        return []
    return [
        f"Measurements away from the running speed are over the limit: {listed(others)}. They do"
        " not decide the verdict, so keep the machine from running at those speeds."
    ]


def _columns(installation: Installation) -> list[str]:
    pedestals = sways(installation.structure, installation.machines)
    columns = [sway for sway in pedestals if column_utilisation(sway, installation) > PASS_MARK]
    if not columns:
        return []
    names = dict.fromkeys(sway.name for sway in columns)
    softest = min(columns, key=lambda sway: sway.free)
    return [
        f"These pedestals are really columns: {', '.join(names)}. They sway at about"
        f" {softest.free:.2g} Hz with their tops free, and {softest.held:.2g} Hz with their tops"
        " held. The foundation is then a frame and not a rigid body, so it cannot pass here."
        " Describe it as a table-top, with [deck] and [columns]."
    ]
