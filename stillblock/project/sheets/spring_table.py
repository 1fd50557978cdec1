"""Tables of springs against frequency: a row for each frequency, and a column for each term."""

import re
from dataclasses import dataclass
from typing import Any

from stillblock.project.errors import InputError
from stillblock.project.schema.springs import COORDINATES, measure_for
from stillblock.project.sheets.cells import with_unit
from stillblock.project.sheets.grid import Grid
from stillblock.project.sheets.remarks import refuse_if_doubtful
from stillblock.project.sheets.unused import warnings_of
from stillblock.project.units.quantities import KINDS, parse, parse_ratio

_PARTS = {"k": "stiffness", "re": "stiffness", "im": "imaginary", "c": "dashpot", "d": "damping"}
_TERM = re.compile(r"(k|re|im|c|d)[ _]*(r?[xyz])(?:[ _]+(r?[xyz]))?(?![a-z])(.*)", re.IGNORECASE)
_FREQUENCY = re.compile(r"(?:frequency|freq\.?|f(?![a-z])|(?=hz))(.*)", re.IGNORECASE)
_LABELS = ("case", "method", "soil")
_DOUBTS = {
    r"\b(?:per|each|one|single) (?:pile|spring|node|support|mount|met(?:er|re)|unit)|\bper m": (
        "the scale of the values. Give the springs of the whole base"
    ),
    r"\b[xy]\W+(?:axis )?(?:is )?(?:vertical|up)|\bz\W+(?:axis )?(?:is )?(?:axial|lateral|down)": (
        "the axes. Give the springs with x along the shaft and z upwards"
    ),
    r"\b(?:about|at) the (?:top|c\.?g\b|cent(?:er|re) of (?:gravity|mass))": (
        "where the springs act. Give them about the centroid of the base"
    ),
}


@dataclass(frozen=True)
class _SpringColumn:
    part: str
    term: str = ""
    unit: str = ""


def _column(heading: str) -> _SpringColumn | None:
    def unit(rest: str) -> str:
        return re.sub(r"^in (?=\S)", "", re.sub(r"[()\[\],]", " ", rest).strip())

    if heading.lower() in _LABELS:
        return _SpringColumn("case")
    if match := _FREQUENCY.fullmatch(heading):
        return _SpringColumn("frequency", unit=unit(match[1]))
    if not (match := _TERM.fullmatch(heading)):
        return None
    pair = {match[2].lower(), (match[3] or match[2]).lower()}
    term = "_".join(sorted(pair, key=COORDINATES.index))
    return _SpringColumn(_PARTS[match[1].lower()], term, unit(match[4]))


def read_spring_table(grid: Grid) -> tuple[list[dict[str, Any]], list[str]]:
    """Its rows as [[springs.row]] tables, and warnings that name what was not used."""
    lines = grid.rows()
    for top, line in lines.items():
        columns = {place: _column(text) for place, text in line.items()}
        if {"frequency", "stiffness"} <= {column.part for column in columns.values() if column}:
            rows = [_row(grid, top, row, columns) for row in lines if row > top]
            for cell in (cell for cell in grid.cells if cell[0] < top):
                refuse_if_doubtful(grid, cell, grid.cells[cell], _DOUBTS)
            for note in grid.worksheet.side_notes:
                refuse_if_doubtful(grid, note, note.text, _DOUBTS)
            return rows, warnings_of(grid, [cell for cell in grid.cells if cell[0] >= top])
    raise InputError(
        f"{grid.name}: no heading row was found. It needs a frequency and the six stiffnesses, as"
        ' in "Frequency (Hz), Kx (kN/m), ..., Krz (kN m/rad)".'
    )


def _row(
    grid: Grid, top: int, row: int, columns: dict[int, _SpringColumn | None]
) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for place in sorted({*columns, *(cell[1] for cell in grid.cells if cell[0] == row)}):
        column = columns.get(place)
        text = grid.cells.get((row, place))
        if column is None or (column.part != "case" and column.term in table.get(column.part, ())):
            raise grid.error(
                (top if place in columns else row, place),
                "this column is not understood, or is given twice. Head a term as in Kx, Kx_ry,"
                " Crz, Dz or Im z, with its unit.",
            )
        if column.part == "case":
            table["case"] = f"{table.get('case', '')} {text or ''}".strip()
        elif text is None:
            raise grid.error((row, place), "this cell is empty. Write 0 for none.")
        elif column.term:
            table.setdefault(column.part, {})[column.term] = _typed(grid, (row, place), column)
        else:
            table["frequency"] = _typed(grid, (row, place), column)
    return table


def _typed(grid: Grid, cell: tuple[int, int], column: _SpringColumn) -> str | float:
    text = grid.cells[cell]
    try:
        typed = with_unit(text, column.unit)
        if column.part == "damping":
            return parse_ratio(typed.replace(",", ".").removesuffix("-"))
        kind = measure_for(column.part, column.term).kind if column.term else "speed"
        return f"{parse(typed, kind, grid.decimal):.12e} {KINDS[kind].si}"
    except ValueError as error:
        raise grid.error(cell, str(error)) from None
