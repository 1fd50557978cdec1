"""Where a design leaves its methods' range of validity, and what a site engineer would note."""

from itertools import zip_longest

import numpy as np

from stillblock.constraints.measured import exceeds_a_limit, measured_vibration, running_readings
from stillblock.constraints.proportions import column_utilisation, too_thin_to_be_rigid
from stillblock.constraints.resonance import frequency_ratios
from stillblock.constraints.rule import PASS_MARK
from stillblock.models.analysis.rigid import Analysis
from stillblock.models.installation import Installation
from stillblock.models.machines.measurements import Measured
from stillblock.models.structures.designs import EXTENTS
from stillblock.models.structures.extended_block import TOPPING
from stillblock.models.structures.pedestals import sways
from stillblock.models.ties import exceeds
from stillblock.project.basis import DesignBasis
from stillblock.studies.results.judgement import Judgement
from stillblock.studies.results.modes import Mode
from stillblock.studies.results.neighbours import neighbour_warnings
from stillblock.studies.results.supports.table import findings_for
from stillblock.studies.results.verification import Verification

_NARROWEST_LEDGE = 0.15


def warnings(basis: DesignBasis, analysis: Analysis, modes: list[Mode]) -> list[str]:
    installation, fastest = basis.installation, basis.installation.fastest
    by_method = (support.doubts(analysis.body, fastest) for support in installation.supports)
    found = [doubt for test in zip_longest(*by_method) for doubt in test if doubt]
    found += findings_for(installation).warnings(analysis, basis.limits)
    if not installation.verifying:
        found += installation.structure.doubts(analysis.designs, fastest / (2 * np.pi))
    damped_modes = [
        f"{m.method} mode {m.number} ({m.motion})" for m in modes if m.accepted_as_damped
    ]
    if not (installation.structure.stands and installation.new_volume(analysis.designs)[0]):
        found += _readings_over_limits(basis, analysis)
    found += _columns(installation) + neighbour_warnings(analysis)
    if not installation.structure.rigid and too_thin_to_be_rigid(analysis, basis.limits):
        found.append(
            "The old concrete is too thin to be rigid, so the elastic model judges its vibration."
            " Its strength is not checked, and it may spread the static load less evenly than the"
            " soil pressure here assumes."
        )
    if any(each.endless[0] for blows in analysis.blows for each in blows):
        found.append(
            "With no damping, the blows add up without end. The amplitudes shown are those of one"
            " blow. Give the soil and the pad some damping."
        )
    if any(each.unresolved[0] for each in analysis.unsteady) and analysis.stable[0]:
        found.append(
            "The foundation rings for too long for its transient and random loads to be worked"
            " out, so it fails. Give its support a damping ratio of 0.005 or more."
        )
    if not analysis.stable[0]:
        found.append("The body topples: its weight overcomes the rocking stiffness. It fails.")
    if damped_modes:
        found.append(
            "Accepted inside the forbidden band, on the strength of damping:"
            f" {', '.join(damped_modes)}. Rock or a stiff layer near the base would take that"
            " damping away."
        )
    return found


def of_verification(verification: Verification, judgements: list[Judgement]) -> list[str]:
    """Why it alone fails a rule, and where it leaves its own range."""
    analysis, rigid = verification.analysis, {each.rule.name: each for each in judgements}
    found = [
        f"Only the verification fails {each.rule.name}: {each.utilisation:.3f} against"
        f" {own.utilisation:.3f} for the {analysis.installation.structure.model} model."
        " The cause is"
        f" {verification.cause(each, own.utilisation)}."
        for each in verification.failures
        if (own := rigid[each.rule.name]).passes
    ]
    fastest = analysis.installation.fastest
    found += [
        d for s in analysis.installation.supports for d in s.doubts(analysis.body, fastest) if d
    ]
    if exceeds(analysis.highest, reach := analysis.reduction.reach):
        found.append(
            f"The elastic model has its modes only up to {reach / (2 * np.pi):.0f} Hz, so it may"
            " miss a resonance of the concrete near the highest loads."
        )
    if tamed := [
        f"{p.motion} at {p.min_hz:.3g} Hz" for p in verification.peaks if p.accepted_as_damped
    ]:
        found.append(f"The verification accepts these resonances as damped: {', '.join(tamed)}.")
    return found


def _readings_over_limits(basis: DesignBasis, analysis: Analysis) -> list[str]:
    installation, units = basis.installation, basis.units
    over = [r for r in installation.measurements if exceeds_a_limit(r, installation, basis.limits)]
    running = [reading for reading in running_readings(installation) if reading in over]

    def listed(readings: list[Measured]) -> str:
        each = [
            f"{units.show(r.value or 0, 'amplitude' if r.kind == 'amplitude' else 'velocity', 3)}"
            f" at {units.show(r.speed, 'speed')}"
            for r in readings
        ]
        return ", ".join(each[:4]) + f" and {len(each) - 4} more" * (len(each) > 4)

    if running and measured_vibration(analysis, basis.limits).worst[0] > PASS_MARK:
        return [
            f"A measurement at running speed is over the limit: {listed(running)}. Whatever is"
            " computed here, the foundation that was measured FAILS."
        ]
    others = [reading for reading in over if reading not in running]
    return [
        f"Measurements away from the running speed are over the limit: {listed(others)}. They do"
        " not decide the verdict, so keep the machine from running at those speeds."
    ] * bool(others)


def _columns(installation: Installation) -> list[str]:
    each = sways(installation.structure, installation.machines)
    columns = [sway for sway in each if column_utilisation(sway, installation) > PASS_MARK]
    if not columns:
        return []
    names, softest = dict.fromkeys(s.name for s in columns), min(columns, key=lambda s: s.free)
    return [
        f"These pedestals are really columns: {', '.join(names)}. They sway at about"
        f" {softest.free:.2g} Hz with their tops free, and {softest.held:.2g} Hz with their tops"
        " held. The foundation is then a frame and not a rigid body, so it cannot pass here."
        " Describe it as a table-top, with [deck] and [columns]."
    ]


def site_notes(basis: DesignBasis, analysis: Analysis) -> list[str]:
    installation, units, design, notes = (
        basis.installation,
        basis.units,
        analysis.designs.row(0),
        [],
    )
    ratios = frequency_ratios(analysis, basis.limits)
    if ratios.mode_below.any():
        notes.append("The machine passes through resonance each time it starts and stops.")
        if (
            installation.soil is not None
            and exceeds(design["height"], 2)
            and not installation.structure.frame
            and not installation.soil.side_contact
        ):
            notes.append(
                "This deep block relies on modes below the running speed. Backfill against its"
                " sides would raise them: keep the sides free, or check it again with"
                " site.side_contact."
            )
    if (
        installation.soil is not None
        and installation.soil.modulus.fixed
        and 0.85 < ratios.utilisation.max(initial=0) <= 1
    ):
        notes.append(
            "A mode is close to the forbidden band, and the shear modulus is a single value. Soil"
            " is seldom known so well: give it as { min, max }."
        )
    if any(design[name] and exceeds(_NARROWEST_LEDGE, design[name]) for name in EXTENTS):
        notes.append(
            f"A ledge of mat is under {units.show(_NARROWEST_LEDGE, 'length', 2)} wide. It may be"
            " simpler to build the block flush with it: check that design too."
        )
    if installation.soil and installation.soil.side_contact and analysis.designs.greatest_extent[0]:
        notes.append(
            "Side contact is counted round the mat's edge, as if the backfill on the mat moved with"
            " it. Compact that backfill, or count only the mat's own depth."
        )
    if design.get(TOPPING):
        notes.append(
            "The topping is taken to act as one with the old mat and the block. Roughen the old"
            " faces, and dowel it to both."
        )
    if any(machine.hammer and machine.hammer.pad for machine in installation.machines):
        notes.append(
            "The anvil is taken to stay on its pad. One that is free to bounce can move the block"
            " a fifth more: hold it down, or leave that margin."
        )
    notes += findings_for(installation).notes(analysis, units)
    if 0 < analysis.designs.row(0).get("topping", 0.0) < 2 * installation.detailing.cover:
        notes.append(
            "The topping is too thin to give its bars their cover. Thicken it, or protect them."
        )
    if installation.soil is not None and installation.settling is None:
        notes.append("Settlement was not checked, since the soil has no static_modulus.")
    if not installation.points and (installation.shafts or installation.unsteady):
        notes.append(
            "Vibration is judged on the concrete only. Add a [[point]] at each bearing, which moves"
            " more."
        )
    return notes
