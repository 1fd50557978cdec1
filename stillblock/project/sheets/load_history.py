"""Histories of a load: a row for each time, and a column for each component."""

import re

import numpy as np

from stillblock.models.arrays import Array
from stillblock.project.errors import InputError
from stillblock.project.sheets.cells import Cell, bare, holds_number, is_unit, with_unit
from stillblock.project.sheets.grid import Grid
from stillblock.project.sheets.remarks import refuse_if_doubtful
from stillblock.project.sheets.unused import warnings_of
from stillblock.project.units.quantities import parse

_TIME = re.compile(r"(?:time|t)(?![a-z])(.*)", re.IGNORECASE)
_COMPONENT = re.compile(r"(f|m|force|moment)[ _]*([xyz])(?![a-z])(.*)", re.IGNORECASE)
_REMARKS = re.compile(r"(?:remark|note|comment|description)s?", re.IGNORECASE)
_KINDS = {"t": "time", "f": "force", "m": "moment"}
# A time may lie this share of a step off the even grid, as rounding leaves it.
_JITTER = 0.15
_DOUBTS = {
    r"\b[xy]\W+(?:axis )?(?:is )?(?:vertical|up)|\bz\W+(?:axis )?(?:is )?(?:axial|lateral|down)": (
        "the axes. Give the load with x along the shaft and z upwards"
    ),
    r"\b(?:per|each) (?:foot|feet|bolt|bearing|support|mount|pad|side)": (
        "the scale of the values. Give the whole load at one place"
    ),
}


def _column(heading: str) -> tuple[str, str] | None:
    """Its name, "time" or a component, and its unit."""
    if match := _TIME.fullmatch(heading):
        return "time", bare(match[1].lstrip(" /_"))
    match = _COMPONENT.fullmatch(heading)
    return match and (f"{match[1][0]}{match[2]}".lower(), bare(match[3].lstrip(" /_")))


def _is_heading(line: dict[int, str]) -> bool:
    names = {column[0] for column in map(_column, line.values()) if column}
    return "time" in names and len(names) > 1


def read_history(grid: Grid) -> tuple[float, dict[str, Array], list[str]]:
    """The step in s, each component's samples in SI units, and what was not used."""
    lines = grid.rows()
    top = next((row for row, line in lines.items() if _is_heading(line)), None)
    if top is None:
        raise InputError(
            f"{grid.name}: no heading row was found. It needs a time and the components, as in"
            ' "Time (s), Fy (kN), Fz (kN)".'
        )
    rows = [row for row in lines if row > top]
    columns = _columns(grid, top, lines[top])
    under = {
        place: bare(text)
        for place, text in lines[min(rows, default=top)].items()
        if place in columns
    }
    units = {place: text for place, text in under.items() if text.strip("-")}
    if rows and units and all(is_unit(text, tuple(_KINDS.values())) for text in units.values()):
        row = rows.pop(0)
        for place, unit in units.items():
            if columns[place][1].lower() not in ("", unit.lower()):
                raise grid.error((row, place), "the heading gives another unit.")
            columns[place] = columns[place][0], columns[place][1] or unit
    # What follows the last row of numbers is a remark.
    while rows and not any(map(holds_number, lines[rows[-1]].values())):
        rows.pop()
    if len(rows) < 2:
        raise InputError(f"{grid.name}: there are no samples under the headings.")
    used = {cell for cell in grid.cells if top <= cell[0] <= rows[-1] and cell[1] in columns}
    for cell in (cell for cell in grid.cells if cell not in used):
        if top < cell[0] <= rows[-1] and holds_number(grid.cells[cell]):
            raise grid.error(cell, "this number is in no column of times or loads.")
        refuse_if_doubtful(grid, cell, grid.cells[cell], _DOUBTS)
    for note in grid.worksheet.side_notes:
        refuse_if_doubtful(grid, note, note.text, _DOUBTS)
    samples = {
        name: np.array([_value(grid, (row, place), name, unit) for row in rows])
        for place, (name, unit) in columns.items()
    }
    place = next(place for place, (name, _) in columns.items() if name == "time")
    step = _even_step(grid, samples.pop("time"), [(row, place) for row in rows])
    return step, samples, warnings_of(grid, used)


def _columns(grid: Grid, top: int, line: dict[int, str]) -> dict[int, tuple[str, str]]:
    columns: dict[int, tuple[str, str]] = {}
    for place, text in line.items():
        if _REMARKS.fullmatch(text):
            continue
        column = _column(text)
        if column is None or column[0] in dict(columns.values()):
            raise grid.error(
                (top, place),
                "this column is not understood, or is given twice. Head it Time, Fx, Fy, Fz, Mx, My"
                " or Mz, with its unit.",
            )
        columns[place] = column
    return columns


def _value(grid: Grid, cell: Cell, name: str, unit: str) -> float:
    if (text := grid.cells.get(cell)) is None:
        raise grid.error(cell, "this cell is empty. Write 0 for none.")
    try:
        typed = with_unit(text, unit)
        return parse(
            typed, _KINDS[name[0]], "." if cell in grid.worksheet.numbers else grid.decimal
        )
    except ValueError as error:
        raise grid.error(cell, str(error)) from None


def _even_step(grid: Grid, times: Array, cells: list[Cell]) -> float:
    steps = np.diff(times)
    mean = (times[-1] - times[0]) / (len(times) - 1)
    if (steps <= 0).any():
        raise grid.error(cells[int((steps <= 0).argmax()) + 1], "the times must rise.")
    if np.abs(times - times[0] - mean * np.arange(len(times))).max() > _JITTER * mean:
        usual = float(np.median(steps))
        worst = int(np.abs(steps - usual).round(12).argmax())
        raise grid.error(
            cells[worst + 1],
            f"the history is unevenly sampled: this step is {steps[worst]:.4g} s, and the usual one"
            f" {usual:.4g} s. Sample it again at even steps.",
        )
    return float(mean)
