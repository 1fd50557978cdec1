"""The title block, the schedules and the notes, as strips of one width that hang from y = 0."""

from collections.abc import Sequence
from itertools import accumulate

from stillblock.concrete.codes.registry import code_of
from stillblock.concrete.dowels import DRILLED_DIAMETERS
from stillblock.report.control import control_of
from stillblock.report.document import Table
from stillblock.report.drawing.marks import TEXT, Mark, frame, line, text
from stillblock.report.lettering import CAPITALS, column_widths, wrapped
from stillblock.report.sections.construction import bar_schedule, bolt_schedule
from stillblock.report.sections.verdict import headline
from stillblock.report.structures.table import structure_wording
from stillblock.report.supports.table import wording_for
from stillblock.studies.results.result import Result
from stillblock.version import version

WIDTH = 180.0
# The space round a cell's text, in mm.
_PAD = 1.2
# From one line of text to the next, as a multiple of the text's height.
_LEADING = 1.7
# The height of small text, in mm.
_SMALL = 1.8

# Its height, and what is in it.
Strip = tuple[float, list[Mark]]


def _cells(
    layer: str,
    cells: Sequence[str],
    widths: Sequence[float],
    height: float = TEXT,
    drop: float = 0.0,
) -> Strip:
    cell_lines = [
        wrapped(cell, height / CAPITALS, room - 2 * _PAD + 0.01)
        for cell, room in zip(cells, widths, strict=True)
    ]
    marks: list[Mark] = [
        text(layer, left + _PAD, -drop - _PAD - height * (1 + _LEADING * n), words, height)
        for lines, left in zip(cell_lines, accumulate(widths, initial=0.0), strict=False)
        for n, words in enumerate(lines)
        if words
    ]
    return drop + 2 * _PAD + height * (1 + _LEADING * (max(map(len, cell_lines)) - 1)), marks


def _heading(words: str) -> Strip:
    return _cells("TEXT", [words], [WIDTH], 2.8, drop=3)


def _schedule(title: str, table: Table) -> list[Strip]:
    if not table.rows:
        return []
    rows = [list(table.headings), *map(list, table.rows)]
    widths = column_widths(rows, _SMALL / CAPITALS, WIDTH, 2 * _PAD)
    strips = (_cells("SCHEDULES", row, widths, _SMALL) for row in rows)
    return [
        _heading(title),
        *(
            (height, [*marks, line("SCHEDULES", [(0, -height), (WIDTH, -height)])])
            for height, marks in strips
        ),
    ]


def _notes(result: Result) -> list[str]:
    installation, units = result.basis.installation, result.basis.units
    detailing = installation.detailing
    us = units.system == "us"
    datum = (
        "grade"
        if installation.structure.site.top_above_grade is not None
        else "the top of the concrete, since no grade is stated"
    )
    notes = [
        f"Dimensions are in {'inches' if us else 'millimetres'}. Levels are in"
        f" {'feet' if us else 'metres'} from {datum}. Do not scale.",
        "Set out from the chain lines, which run through the middle of each baseplate. In"
        " plan, x runs to the right, along the shaft, and y up the sheet.",
        f"Concrete: f'c {units.show(detailing.strength, 'modulus', 3)}. Bars: fy"
        f" {units.show(detailing.yield_strength, 'modulus', 3)}. Cover:"
        f" {units.show(detailing.bottom_cover, 'detail', 2)} below, and"
        f" {units.show(detailing.cover, 'detail', 2)} elsewhere.",
        "The plan shows one typical bar of each mark. Spacings are the greatest allowed. Lap"
        f" bars by {code_of(installation).lap_wording()}, which the lengths include.",
        *wording_for(installation).drawing_notes(result),
        *structure_wording(installation).drawing_notes(result),
    ]
    if result.bolt_schedule:
        notes.append(
            "Cast the bolts in with their plates, sleeved so that they can stretch, and"
            " tighten them to the preload or more. Sections show all the bolts, cut or not."
        )
    elif not installation.structure.stands:
        notes.append("Anchor bolts are not designed, since their places were not stated.")
    if installation.structure.stands:
        notes.append(
            "Grey outlines are of concrete that stands. Roughen it at the joint. Set dowels"
            f" {DRILLED_DIAMETERS} diameters into it, or as the adhesive's maker says."
        )
    return [
        *notes,
        "Read this with the calculation, whose doubts and notes for the site apply.",
    ]


def schedules_and_notes(result: Result) -> list[Strip]:
    notes = (
        _cells("TEXT", [f"{n}.", note], [8, WIDTH - 8])
        for n, note in enumerate(_notes(result), start=1)
    )
    return [
        *_schedule("BARS", bar_schedule(result)),
        *_schedule("ANCHOR BOLTS", bolt_schedule(result)),
        _heading("NOTES"),
        *notes,
    ]


def _boxes(fields: dict[str, str], height: float = 2.3) -> Strip:
    widths = [WIDTH / len(fields)] * len(fields)
    _, labels = _cells("TITLE_BLOCK", list(fields), widths, 1.5)
    tall, values = _cells("TITLE_BLOCK", list(fields.values()), widths, height, drop=3)
    frames = (
        frame("TITLE_BLOCK", n * widths[0], -tall - 0.5, (n + 1) * widths[0], 0)
        for n in range(len(fields))
    )
    return tall + 0.5, [*labels, *values, *frames]


def title_block(result: Result, scale: str) -> list[Strip]:
    control = control_of(result.project)

    verdict = headline(result) if result.passes else f"DO NOT BUILD. {headline(result)}"

    def stated(*names: str) -> dict[str, str]:
        return {name: control.fields[name] for name in names}

    return [
        _boxes({"Verdict": verdict}, 2.8),
        _boxes(stated("Project")),
        _boxes({"Title": result.project.title}, 3.2),
        _boxes(stated("Prepared by", "Checked by", "Approved by")),
        _boxes(stated("Number", "Revision", "Date") | {"Scale": scale}),
        _boxes({f"Stillblock {version()}. Input SHA-256": control.digest}, _SMALL),
    ]
