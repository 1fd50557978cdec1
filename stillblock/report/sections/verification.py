"""The elastic model's verdict, beside the rigid one's."""

from stillblock.report.document import Part, Section, Table
from stillblock.report.figures import elastic
from stillblock.report.figures.verdict import utilisation_text
from stillblock.report.sections.ground import resonances
from stillblock.report.sections.verdict import governs_text
from stillblock.studies.check.deflection import governing_deflection
from stillblock.studies.results.result import Result
from stillblock.studies.results.verification import Verification


def _side_by_side(result: Result, verification: Verification, brief: bool) -> Table:
    units = result.basis.units
    by_search = {judgement.rule.name: judgement for judgement in result.judgements}
    search_model = result.model.capitalize()
    search_ground = ", ".join(result.basis.installation.methods)
    verified_ground = ", ".join(verification.analysis.installation.methods)
    # If the ground differs too, a middle column tells its effect from that of the concrete.
    ground_differs = search_ground != verified_ground

    headings = ["Rule", f"{search_model}, {search_ground}"]
    caption = "Utilisation of each rule that depends on motion."
    if ground_differs:
        headings.append(f"{search_model}, {verified_ground}")
        caption += " The first step shows the effect of the ground, and the second that of bending."
    headings += [f"Elastic, {verified_ground}", "Elastic demand", "Verdict"]
    if not brief:
        headings.append("Governed by")

    rows = []
    for judgement in verification.judgements:
        name = judgement.rule.name
        row = [name, utilisation_text(by_search[name])]
        if ground_differs:
            row.append(f"{min(verification.if_rigid[name], 999):.3f}")
        row += [
            utilisation_text(judgement),
            units.show(judgement.demand, judgement.rule.kind),
            "passes" if judgement.passes and by_search[name].passes else "FAILS",
        ]
        if not brief:
            row.append(governs_text(judgement.governs, units))
        rows.append(tuple(row))
    return Table(tuple(headings), rows, caption)


def _mesh(verification: Verification) -> str:
    convergence = verification.convergence
    count = len(verification.analysis.reduction.mass)
    return (
        f"The mesh has {verification.bricks} bricks of 27 nodes, reduced to {count} shapes. With"
        f" {convergence.bricks} bricks, the amplitude changes by"
        f" {100 * abs(convergence.amplitude):.2f} %, and no utilisation by"
        f" more than {convergence.utilisation:.3f}."
    )


def _in_motion(result: Result, verification: Verification) -> list[Section]:
    if (deflection := governing_deflection(verification.analysis)) is None:
        return []
    mesh = verification.analysis.reduction.solid.mesh
    when = (
        f"Under order {deflection.order:g} of {deflection.machine.name} at"
        f" {result.basis.units.show(deflection.speed, 'speed')}, which adds most to the worst"
        " amplitude. The motion is much enlarged."
    )
    sections = [Section("The deflected shape", [when, elastic.deflected(result, mesh, deflection)])]
    if deflection.pressure is not None:
        words = (
            "Under that same order, without the static pressure. On elastic ground it grows without"
            " bound at the very edge, where real soil yields, so the rule on soil pressure goes by"
            " the resultant."
        )
        chart = elastic.pressure(result, mesh, deflection.pressure)
        sections.append(Section("Dynamic pressure under the base", [words, chart]))
    return sections


def verification(result: Result, brief: bool = False) -> list[Section]:
    if (verified := result.verification) is None:
        return []
    parts: list[Part] = [_side_by_side(result, verified, brief)]
    if brief:
        return [Section("Verification", parts)]
    lead = "The design is judged again as elastic concrete. It passes only if both models do."
    resonance_table = resonances(verified.resonance_bands, result.basis.units)
    return [
        Section("Verification", [lead, *parts, resonance_table, _mesh(verified)]),
        *_in_motion(result, verified),
    ]
