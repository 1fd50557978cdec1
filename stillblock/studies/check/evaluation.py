"""From one design to its result."""

import math
from collections.abc import Sequence

from stillblock.constraints.resonance import accepted_as_damped
from stillblock.constraints.rulebook import rules_for
from stillblock.constraints.settlement import settled
from stillblock.models.analysis.interface import Analysis
from stillblock.models.analysis.table import analysis_of
from stillblock.models.forces.anchor_bolts import bolt_forces
from stillblock.models.structures.designs import Designs
from stillblock.project.project import Project
from stillblock.studies.check import validity
from stillblock.studies.check.doubts import doubts
from stillblock.studies.check.site_notes import site_notes
from stillblock.studies.check.size_limits import refuse_unverifiable
from stillblock.studies.results.hammers import modes_with_free_anvils
from stillblock.studies.results.judgement import Judgement, finite, most_used
from stillblock.studies.results.modes import modes_of, shapes_of
from stillblock.studies.results.result import Result
from stillblock.studies.results.supports.table import findings_for
from stillblock.studies.results.verification import Verification


def judge(
    project: Project, design: dict[str, float], remarks: Sequence[str] = (), verify: bool = True
) -> Result:
    """`remarks` lead the warnings. Without `verify` it is the rigid model's result alone."""
    if verify:
        refuse_unverifiable(project, design)
    basis = project.basis
    installation, limits = basis.installation, basis.limits
    designs = Designs.of(**design)
    analysis = analysis_of(installation, designs)
    findings = findings_for(installation)

    judgements = [Judgement.of(rule, analysis, limits) for rule in rules_for(installation, limits)]
    verification, not_verified = _verification(project, analysis, verify)
    if verification:
        judgements.append(verification.row)
    failures = [judgement for judgement in judgements if judgement.fails]

    shapes = shapes_of(analysis)
    accepted = accepted_as_damped(analysis, limits)[0]
    resonances = analysis.resonance_bands(accepted)
    modes = modes_with_free_anvils(analysis) or modes_of(analysis, shapes, resonances, accepted)

    sunk = settled(analysis)[0] if installation.settling else None
    cautions = validity.warnings(basis, analysis, modes)
    if verification:
        cautions += validity.of_verification(verification, judgements)
    notes = site_notes(basis, analysis)
    notes += findings.on_modes(analysis, modes, resonances, basis.units)
    return Result(
        project=project,
        passes=bool(analysis.stable[0]) and not failures,
        volume_m3=round(float(installation.volume(designs)[0]), 10),
        new_volume_m3=round(float(installation.new_volume(designs)[0]), 10),
        dimensions_m={
            name: round(value, 10) + 0.0
            for name, value in installation.structure.dimensions(design).items()
        },
        amplitude_m=finite(analysis.amplitude[0]),
        velocity_m_s=finite(analysis.velocity[0]),
        soil_pressure_pa=finite(findings.soil_pressure(analysis)),
        frequency_margin=1 - float(analysis.nearness[0]),
        plan_area_m2=float(analysis.body.base.area[0]),
        settlement_m=None if sunk is None else float(sunk[0]),
        tilt=None if sunk is None else math.hypot(*sunk[1:]),
        warnings=list(dict.fromkeys([*remarks, *basis.warnings, *cautions])),
        notes=notes,
        design=design,
        analysis=analysis,
        judgements=judgements,
        failures=failures,
        governing=most_used(judgements),
        mode_list=modes,
        resonance_bands=resonances,
        verification=verification,
        not_verified=not_verified,
        shapes=shapes,
        bolts=[
            forces
            for machine in installation.machines
            if machine.anchors
            for forces in bolt_forces(analysis, machine, machine.anchors)
        ],
        of_support=findings.document(analysis),
        find_doubts=lambda: doubts(project, analysis, judgements, verification),
    )


def _verification(
    project: Project, analysis: Analysis, verify: bool
) -> tuple[Verification | None, str]:
    """The verification, or else why there is none."""
    installation = analysis.installation
    if not analysis.stable[0]:
        return None, "the body topples"
    if not (verify and installation.verifying):
        return None, installation.not_verified or "it was not asked for"
    return Verification.of(installation, project.basis.limits, analysis.designs), ""
