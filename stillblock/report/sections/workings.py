"""Each rule, worked so that a checker can redo it with a calculator."""

from stillblock.constraints.rule import UNBOUNDED, WorstCheck
from stillblock.models.working import Working
from stillblock.project.units.display import Units
from stillblock.report.document import Section, Table
from stillblock.report.figures.verdict import utilisation_text
from stillblock.report.sections.verdict import governs_text, verdict_text
from stillblock.report.worked_lines import worked_lines
from stillblock.studies.results.judgement import Judgement
from stillblock.studies.results.result import Result

HEADINGS = ("Symbol", "Meaning", "Formula", "With the numbers", "Result")


def as_table(working: Working, units: Units, title: str = "", caption: str = "") -> Table:
    rows = [
        (line.symbol, line.meaning, line.formula, line.numbers, f"{line.value} {line.unit}".strip())
        for line in worked_lines(working, units)
    ]
    return Table(HEADINGS, rows, caption, title, widths=(1.1, 4, 4, 5, 3))


def working_of(result: Result, judgement: Judgement) -> Working:
    working = Working()
    if judgement.utilisation >= UNBOUNDED:
        working.given("u", "utilisation: unbounded, so there is no sum to do", UNBOUNDED)
        return working
    check = WorstCheck(
        analysis=result.analysis,
        limits=result.basis.limits,
        kind=judgement.rule.kind,
        demand=judgement.demand,
        limit=judgement.limit,
        place=judgement.place,
        governs=judgement.governs,
    )
    judgement.rule.working(working, check)
    return working


def _worked(result: Result, judgement: Judgement) -> Table:
    units = result.basis.units
    title = f"{judgement.rule.name}: {utilisation_text(judgement)}, {verdict_text(judgement)}"
    caption = f"Source: {judgement.source}."
    if where := governs_text(judgement.governs, units):
        caption += f" Governed by: {where}."
    return as_table(working_of(result, judgement), units, title, caption)


def workings(result: Result) -> Section:
    words = (
        f"Each rule at its worst check, by the {result.model} model. It passes if u is at most 1."
        " Within a table the units need no factors, and each result follows from the numbers as"
        " printed. Lines marked 'by hand' are estimates, and take no part in the verdict."
    )
    tables = [_worked(result, judgement) for judgement in result.judgements]
    return Section("The calculation of each rule", [words, *tables], new_page=True)
