"""Numbers on a load sheet that no heading names as a load: left aside if harmless, or refused."""

import re

from stillblock.project.errors import InputError
from stillblock.project.sheets.cells import Cell, bare, is_unit
from stillblock.project.sheets.grid import Grid
from stillblock.project.sheets.load_labels import LOAD_UNITS, NO_LOAD
from stillblock.project.sheets.load_layout import COLUMN, ROW, SheetLayout
from stillblock.project.units.numbers import split_number

_DETAIL = re.compile(
    r"\b(?:job|project|order no|rev(?:ision)?|date|page|sheet|serial|model|tag|doc(?:ument)?"
    r"|drawing|issue|weight|mass|power|stroke|bore|(?:no\.?|number) of)\b",
    re.IGNORECASE,
)
_A_LOAD = re.compile(
    r"force|couple|moment(?! of inertia)|\bloads?\b|torque|unbalance|speed|rpm", re.I
)
_STEADY = re.compile(r"\b(?:static|rated|dead|rod load)\b(?!.*speed)", re.IGNORECASE)


def _number(text: str) -> tuple[float, str]:
    try:
        number = split_number(text.lstrip("±"))
    except ValueError:
        number = None
    return (abs(number.value), number.rest) if number else (0.0, "")


def check_total(grid: Grid, layout: SheetLayout, cell: Cell, loads: set[Cell]) -> None:
    """A total above the sum of its line counts something that the table does not show."""
    lines = ([load for load in layout.line(cell, axis) if load in loads] for axis in (ROW, COLUMN))
    most = max(sum(_size(grid, load) for load in line) for line in lines)
    if _size(grid, cell) > 1.02 * most:
        raise grid.error(
            cell,
            "this total is more than the loads beside it add up to. Give the loads of the whole"
            " machine, order by order, and remove it.",
        )


def _size(grid: Grid, cell: Cell) -> float:
    text = grid.cells[cell]
    grouped = grid.decimal != "," and re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text)
    return _number(text)[0] * (1000 if grouped else 1)


def check_stray(grid: Grid, layout: SheetLayout, cell: Cell) -> None:
    """A number of the title block, such as the job's, has its name beside it and is no load."""
    text = grid.cells[cell]
    if text.lower() in NO_LOAD:
        return
    words = [_words(grid, layout, cell, axis) for axis in (ROW, COLUMN)]
    # Its name stands to its left, or above it where a title block runs across.
    name = next((line[-1] for line in words if line), "")
    beside = [grid.cells.get((cell[0], cell[1] + step), "") for step in (-1, 1)]
    if not name and not layout.headings(cell):
        name = "" if _number(beside[1])[0] else beside[1]
    name = name or _number(text)[1]
    has_load_unit = any(is_unit(bare(part), LOAD_UNITS) for part in (*beside, _number(text)[1]))
    has_load_unit = has_load_unit or any(
        is_unit(part, LOAD_UNITS) for part in re.findall(r"[(\[](.*?)[)\]]", name)
    )
    detail = bool(_DETAIL.search(name)) and not _A_LOAD.search(name)
    if layout.stretch(cell, ROW).headings or layout.stretch(cell, COLUMN).headings:
        harmless = detail and not layout.stretch(cell, ROW).headings
    else:
        may_be_load = has_load_unit or not name or _A_LOAD.search(name)
        harmless = detail or bool(_STEADY.search(name)) or not may_be_load
    if not harmless:
        raise not_understood(grid, layout, cell)


def _words(grid: Grid, layout: SheetLayout, cell: Cell, axis: int) -> list[str]:
    return [
        grid.cells[earlier]
        for earlier in layout.line(cell, axis)
        if earlier < cell
        and earlier in grid.cells
        and earlier not in layout.numbers
        and not is_unit(bare(grid.cells[earlier]), LOAD_UNITS)
    ]


def not_understood(grid: Grid, layout: SheetLayout, cell: Cell) -> InputError:
    names = [
        f'the {line} "{words[-1][:80]}"'
        for line, axis in (("row", ROW), ("column", COLUMN))
        if not layout.stretch(cell, axis).headings and (words := _words(grid, layout, cell, axis))
    ]
    return grid.error(
        cell,
        f"{' or '.join(names) or 'this cell'} holds numbers and is not understood. Name a force or"
        ' couple and its order, as in "Horizontal force" or "mz" and "Secondary", or remove it.',
    )
