"""What the remarks around a run-up table say of its readings, and which are refused."""

import re
from dataclasses import dataclass, field

from stillblock.project.sheets.cells import Cell, SideNote, is_unit
from stillblock.project.sheets.grid import Grid
from stillblock.project.sheets.remarks import VALUES, is_plain, plain_measure, refuse_if_doubtful
from stillblock.project.sheets.run_up_headings import DIRECTION, VIBRATION_UNITS, split_order
from stillblock.project.units.quantities import split_measure

DOUBTS = {
    rf"(?!load){VALUES}.*(?:%|per ?cent)|(?:%|per ?cent) of"
    r"|\bgain\b|attenuat|uncalibrated|\bcorrection": (
        "the scale of the values. Give the readings as they were at the foundation"
    ),
    r"\brelative\b(?! humid)|proximity|shaft vibration": (
        "what was measured. Only the foundation's own motion can be used"
    ),
    r"\b(?:motor|driver|pinion|input) (?:speed|rpm)|\b(?:gear|belt|speed|pulley) ratio"
    r"|\bspeeds? (?:is|are|of)\b.*\b(?:motor|driver)": (
        "the speeds. Give those of the machine's shaft"
    ),
    r"^orders?$|\b(?:order|harmonic)\W{1,3}\d\d?\b|\d(?:st|nd|rd|th) (?:order|harmonic)": (
        'the order of the readings. Put it in their heading, as in "1X amplitude"'
    ),
}
_UNIT = re.compile(r"(.*?(?:\bunits?\b\W*(?:are )?(?:in )?|\bin ))(.+?)\.?")
_WAY = re.compile(rf"(?:(?:direction|axis|orientation)\W+([xyzhva]\b)?)?({DIRECTION})?")


@dataclass
class RunUpRemarks:
    """Each holds for the columns that do not say otherwise."""

    measures: dict[Cell, str] = field(default_factory=dict)
    orders: dict[Cell, float] = field(default_factory=dict)
    units: dict[Cell, str] = field(default_factory=dict)
    directions: dict[Cell | SideNote, str] = field(default_factory=dict)
    understood: set[Cell] = field(default_factory=set)


def direction_in(text: str) -> str:
    match = _WAY.fullmatch(re.sub(r"\W*direction$", "", text.lower()))
    return (match[2] or match[1] or "") if match else ""


def read_remarks(grid: Grid, rows: list[list[Cell]], peak_matters: bool) -> RunUpRemarks:
    """`peak_matters` says whether the word "peak" would change a reading."""
    remarks = RunUpRemarks()
    for row in rows:
        # An analyser puts a setting's name in one cell and its value in the next.
        if _understand(row[0], " ".join(grid.cells[cell] for cell in row), remarks):
            remarks.understood |= set(row)
            continue
        for cell in row:
            if _understand(cell, grid.cells[cell], remarks):
                remarks.understood.add(cell)
            else:
                refuse_if_doubtful(grid, cell, grid.cells[cell], DOUBTS, peak_matters)
        # A name that is plain alone is still part of a row that was not understood.
        if not remarks.understood >= set(row):
            remarks.understood -= {cell for cell in row if is_plain(grid.cells[cell])}
    for note in grid.worksheet.side_notes:
        if direction := direction_in(note.text):
            remarks.directions[note] = direction
        if not (note.is_named and re.fullmatch(r"1[xX]", note.text)):
            refuse_if_doubtful(grid, note, note.text, DOUBTS, peak_matters)
    return remarks


def _understand(cell: Cell, text: str, remarks: RunUpRemarks) -> bool:
    text = text[:400].lower()
    if direction := direction_in(text):
        remarks.directions[cell] = direction
        return True
    rest, order = split_order(text)
    if order is not None:
        rest = re.sub(r"\b(?:filter(?:ed)?|track(?:ed|ing)|to|run-?up|bode|data)\b", " ", rest)
    measure = split_measure(rest)[1]
    if (match := _UNIT.fullmatch(split_measure(rest)[0])) and is_unit(match[2], VIBRATION_UNITS):
        rest = f"{match[1]} {measure or ''}"
        remarks.units[cell] = match[2]
    if not (plain_measure(rest) or is_plain(rest)):
        return False
    if measure:
        remarks.measures[cell] = measure
    if order is not None:
        remarks.orders[cell] = order
    return True
