"""Each rule, worked so that a checker can redo it with a calculator."""

from stillblock.constraints.rule import UNBOUNDED
from stillblock.report.document import Section, Table
from stillblock.report.figures.verdict import utilisation_text
from stillblock.report.sections.verdict import governs_text, verdict_text
from stillblock.report.supports.table import wording_for
from stillblock.report.workings import frames, motion, proportions, soil, strength
from stillblock.report.workings.subject import Subject, ratio
from stillblock.report.workings.working import Working
from stillblock.studies.results.judgement import Judgement
from stillblock.studies.results.result import Result

_WORKERS = motion.WORKERS | soil.WORKERS | strength.WORKERS | proportions.WORKERS | frames.WORKERS
HEADINGS = ("Symbol", "Meaning", "Formula", "With the numbers", "Result")


def as_table(working: Working, title: str, caption: str) -> Table:
    rows = [
        (e.symbol, e.meaning, e.formula, e.numbers, f"{e.value} {e.unit}".strip())
        for e in working.lines
    ]
    return Table(HEADINGS, rows, caption, title, widths=(1.1, 4, 4, 5, 3))


def _worked(result: Result, judgement: Judgement) -> Table:
    name, working = judgement.rule.name, Working(result.basis.units)
    workers = _WORKERS | wording_for(result.basis.installation).workers
    where = governs_text(judgement.governs, result.basis.units)
    caption = f"Source: {judgement.source}." + f" Governed by: {where}." * bool(where)
    if judgement.utilisation < UNBOUNDED:
        workers.get(name, ratio("demand", "limit"))(working, Subject(result, judgement))
    else:
        working.given("u", "utilisation: unbounded, so there is no sum to do", UNBOUNDED)
    return as_table(
        working, f"{name}: {utilisation_text(judgement)}, {verdict_text(judgement)}", caption
    )


def workings(result: Result) -> Section:
    words = (
        f"Each rule at its worst check, by the {result.model} model. It passes if u is at most 1."
        " Within a table the units need no factors, and each result follows from the numbers as"
        " printed. Lines marked 'by hand' are estimates, and take no part in the verdict."
    )
    tables = [_worked(result, each) for each in result.judgements]
    return Section("The calculation of each rule", [words, *tables], new_page=True)
