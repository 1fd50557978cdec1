"""The verdict, the rules, and what to look out for."""

from collections.abc import Callable
from typing import Any

from stillblock.constraints.rule import Governs
from stillblock.project.units.display import Units
from stillblock.report.document import Section, Table
from stillblock.report.figures.verdict import utilisation_text
from stillblock.studies.results.judgement import Judgement, most_used
from stillblock.studies.results.result import Result


def failed_rules(result: Result) -> str:
    return ", ".join(each.rule.name for each in result.failures) or "stability"


def headline(result: Result) -> str:
    units, own = result.basis.units, result.basis.installation
    new = "new " * own.structure.stands
    volume = f"{units.show(result.new_volume_m3, 'volume')} of {new}concrete"
    if result.passes:
        count = len(result.doubts) + len(result.warnings)
        subject = f", subject to {count} doubt{'s' * (count > 1)}" * bool(count)
        verified = "verified" if result.verified else "not verified"
        still = " There is no dynamic load, so vibration is not checked."
        return f"PASSES with {volume}, {verified}{subject}." + still * (
            not (own.orders or own.broadband)
        )
    failed = failed_rules(result)
    if result.explanation is None:
        return f"FAILS {failed}, with {volume}."
    return f"NO PASSING DESIGN was found. The nearest, with {volume}, FAILS {failed}."


def governs_text(governs: Governs, units: Units) -> str:
    shown: dict[str, Callable[[Any], str]] = {
        "mode": lambda value: f"mode {value}",
        "resonance_hz": lambda value: f"the resonance at {units.show(value, 'frequency', 3)}",
        "direction": lambda value: f"along {value}",
        "speed_hz": lambda value: units.show(value, "speed"),
        "modulus_pa": lambda value: f"G = {units.show(value, 'modulus', 3)}",
    }
    order = (
        "rule",
        "load_case",
        "method",
        "mode",
        "resonance_hz",
        "point",
        "direction",
        "measure",
        "speed_hz",
        "speeds",
        "modulus_pa",
        "detail",
    )
    return ", ".join(shown.get(key, str)(governs[key]) for key in order if key in governs)


def verdict_text(judgement: Judgement) -> str:
    return "passes" if judgement.passes else "over (old block)" if judgement.advisory else "FAILS"


def rules(result: Result, brief: bool = False) -> Table:
    """A `brief` table leaves out what governs each rule, and its source."""
    units = result.basis.units
    headings = (
        "Rule",
        "Demand",
        "Limit",
        "Utilisation",
        "Verdict",
        *(() if brief else ("Governed by", "Source")),
    )
    rows = [
        (
            each.rule.name,
            units.show(each.demand, each.rule.kind),
            units.show(each.limit, each.rule.kind),
            utilisation_text(each),
            verdict_text(each),
            *(() if brief else (governs_text(each.governs, units), each.source)),
        )
        for each in result.judgements
    ]
    return Table(headings, rows)


def _margin(judgement: Judgement) -> str:
    spare = 100 * (1 - judgement.utilisation)
    if judgement.passes:
        return "with no margin" if spare < 0.05 else f"with a margin of {spare:.1f} %"
    return "far over its limit" if spare < -900 else f"{max(-spare, 0.1):.1f} % over its limit"


def governing(result: Result) -> list[str]:
    """Every rule that fails; or else the most used one, and the most used dynamic one."""
    dynamic = [each for each in result.judgements if "method" in each.governs]
    most = [result.governing, most_used(dynamic)]
    lines = []
    for each in result.failures or filter(None, most):
        where = governs_text(each.governs, result.basis.units)
        lines.append(
            f"{each.rule.name}, at {utilisation_text(each)}, {_margin(each)}"
            + f": {where}" * bool(where)
        )
    return list(dict.fromkeys(lines))


def beside_the_verdict(result: Result) -> list[Section]:
    """What a reader must see before trusting the headline."""
    unverified = (
        f"This is the {result.model} model's verdict. It is not verified, since"
        f" {result.not_verified}."
    )
    return [
        Section("Doubts and warnings", [result.warnings + result.doubts], alert=True),
        Section("What governs", [governing(result), unverified * (not result.verified)]),
    ]


def site_notes(result: Result) -> Section:
    return Section("For the site engineer", [result.notes])
