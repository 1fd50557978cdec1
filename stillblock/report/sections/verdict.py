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
    return ", ".join(judgement.rule.name for judgement in result.failures) or "stability"


def headline(result: Result) -> str:
    units, installation = result.basis.units, result.basis.installation
    concrete = "new concrete" if installation.structure.stands else "concrete"
    volume = f"{units.show(result.new_volume_m3, 'volume')} of {concrete}"
    if result.passes:
        words = f"PASSES with {volume}, {'verified' if result.verified else 'not verified'}"
        if count := len(result.doubts) + len(result.warnings):
            words += f", subject to {count} {'doubts' if count > 1 else 'doubt'}"
        if not (installation.orders or installation.broadband):
            return f"{words}. There is no dynamic load, so vibration is not checked."
        return f"{words}."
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
            judgement.rule.name,
            units.show(judgement.demand, judgement.rule.kind),
            units.show(judgement.limit, judgement.rule.kind),
            utilisation_text(judgement),
            verdict_text(judgement),
            *(() if brief else (governs_text(judgement.governs, units), judgement.source)),
        )
        for judgement in result.judgements
    ]
    return Table(headings, rows)


def _margin(judgement: Judgement) -> str:
    spare = 100 * (1 - judgement.utilisation)
    if judgement.passes:
        return "with no margin" if spare < 0.05 else f"with a margin of {spare:.1f} %"
    return "far over its limit" if spare < -900 else f"{max(-spare, 0.1):.1f} % over its limit"


def governing(result: Result) -> list[str]:
    """Every rule that fails; or else the most used one, and the most used dynamic one."""
    dynamic = [judgement for judgement in result.judgements if "method" in judgement.governs]
    most = [result.governing, most_used(dynamic)]
    lines = []
    for judgement in result.failures or filter(None, most):
        where = governs_text(judgement.governs, result.basis.units)
        line = f"{judgement.rule.name}, at {utilisation_text(judgement)}, {_margin(judgement)}"
        lines.append(f"{line}: {where}" if where else line)
    return list(dict.fromkeys(lines))


def beside_the_verdict(result: Result) -> list[Section]:
    """What a reader must see before trusting the headline."""
    unverified = (
        f"This is the {result.model} model's verdict. It is not verified, since"
        f" {result.not_verified}."
    )
    return [
        Section("Doubts and warnings", [result.warnings + result.doubts], alert=True),
        Section("What governs", [governing(result), "" if result.verified else unverified]),
    ]


def site_notes(result: Result) -> Section:
    return Section("For the site engineer", [result.notes])
