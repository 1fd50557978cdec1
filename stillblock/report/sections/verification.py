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
    units, rigid = result.basis.units, {each.rule.name: each for each in result.judgements}
    named, ground = (
        ", ".join(each.methods)
        for each in (result.basis.installation, verification.analysis.installation)
    )
    between, quick = named != ground, result.model.capitalize()
    headings = (
        "Rule",
        f"{quick}, {named}",
        *[f"{quick}, {ground}"] * between,
        f"Elastic, {ground}",
        "Elastic demand",
        "Verdict",
        *["Governed by"] * (not brief),
    )
    rows = [
        (
            each.rule.name,
            utilisation_text(rigid[each.rule.name]),
            *[f"{min(verification.if_rigid[each.rule.name], 999):.3f}"] * between,
            utilisation_text(each),
            units.show(each.demand, each.rule.kind),
            "passes" if each.passes and rigid[each.rule.name].passes else "FAILS",
            *([] if brief else [governs_text(each.governs, units)]),
        )
        for each in verification.judgements
    ]
    steps = " The first step shows the effect of the ground, and the second that of bending."
    return Table(
        headings, rows, "Utilisation of each rule that depends on motion." + steps * between
    )


def _mesh(verification: Verification) -> str:
    other, count = verification.convergence, len(verification.analysis.reduction.mass)
    return (
        f"The mesh has {verification.bricks} bricks of 27 nodes, reduced to {count} shapes. With"
        f" {other.bricks} bricks, the amplitude changes by {100 * abs(other.amplitude):.2f} %, and"
        f" no utilisation by more than {other.utilisation:.3f}."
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
    if (own := result.verification) is None:
        return []
    parts: list[Part] = [_side_by_side(result, own, brief)]
    if brief:
        return [Section("Verification", parts)]
    lead = "The design is judged again as elastic concrete. It passes only if both models do."
    peaks = resonances(own.resonance_bands, result.basis.units)
    return [Section("Verification", [lead, *parts, peaks, _mesh(own)]), *_in_motion(result, own)]
