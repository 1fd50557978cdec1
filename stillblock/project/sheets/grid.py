"""CSV and xlsx files as a grid of text, however a spreadsheet saved them."""

import csv
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from stillblock.project.errors import InputError
from stillblock.project.files import decode, read_bytes
from stillblock.project.sheets.cells import Cell, SideNote, Worksheet, address
from stillblock.project.sheets.workbook import read_workbook
from stillblock.project.units.numbers import tidy
from stillblock.project.units.quantities import UNSURE

MOST_ROWS, MOST_COLUMNS = 5000, 200
_LONGEST_CELL = 2000


@dataclass(frozen=True)
class Grid:
    """The cells that hold something, by row and column from 0, and the file's decimal mark.

    `worksheet` has all else that the file holds. `unused.warnings_of` names it to the user.
    """

    name: str
    cells: dict[Cell, str]
    decimal: str
    worksheet: Worksheet = field(default_factory=Worksheet)

    def rows(self) -> dict[int, dict[int, str]]:
        """The texts by row and then by column, in order. Empty rows are left out."""
        rows: dict[int, dict[int, str]] = {}
        for (row, column), text in sorted(self.cells.items()):
            rows.setdefault(row, {})[column] = text
        return rows

    def error(self, cell: Cell | SideNote, cause: str) -> InputError:
        if isinstance(cell, SideNote):
            return InputError(f'{self.name}  {cell.place} = "{cell.text[:80]}": {cause}')
        shown = self.cells.get(cell, "")[:80]
        return InputError(f'{self.name}:{cell[0] + 1}  cell {address(cell)} = "{shown}": {cause}')


def read_grid(path: Path, sheet: str | None = None) -> Grid:
    return grid_of(read_bytes(path), path.name, sheet)


def grid_of(content: bytes, name: str, sheet: str | None = None) -> Grid:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name}: is an old .xls workbook. Save it as xlsx or CSV.")
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        worksheet = read_workbook(content, name, sheet)
    else:
        worksheet = _read_text(content, name, sheet)
    cells = {cell: text for cell, typed in sorted(worksheet.texts.items()) if (text := tidy(typed))}
    if any(
        row_index >= MOST_ROWS or column_index >= MOST_COLUMNS for row_index, column_index in cells
    ):
        raise InputError(f"{name}: the limit is {MOST_ROWS} rows and {MOST_COLUMNS} columns.")
    # A workbook's own numbers say nothing of how its text was typed.
    decimal = _decimal_mark(text for cell, text in cells.items() if cell not in worksheet.numbers)
    grid = Grid(name, cells, decimal, worksheet)
    for cell, text in cells.items():
        if len(text) > _LONGEST_CELL:
            raise grid.error(
                cell, f"the limit is {_LONGEST_CELL} characters. Is a quote left open?"
            )
    return grid


def _read_text(content: bytes, name: str, sheet: str | None) -> Worksheet:
    text, warning = decode(content, name)
    rows = _text_rows(text, name)
    return Worksheet(
        {
            (row_index, column_index): typed
            for row_index, row in enumerate(rows)
            for column_index, typed in enumerate(row)
            if typed
        },
        unread=[] if sheet is None else [f'sheet = "{sheet}", as only a workbook has sheets'],
        warnings=[warning] if warning else [],
    )


def _decimal_mark(cells: Iterable[str]) -> str:
    """The mark that the file's unmistakable numbers use, if they agree."""
    certain = r"[+-]?(?:0([.,])\d+|\d+([.,])(?:\d{1,2}|\d{4,})|\d{4,}([.,])\d+)(?![\d.,])"
    matches = (re.match(certain, cell) for cell in cells)
    marks = {match[match.lastindex or 0] for match in matches if match}
    return marks.pop() if len(marks) == 1 else UNSURE


def _text_rows(text: str, name: str) -> list[list[str]]:
    def rows(delimiter: str) -> list[list[str]]:
        return list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))

    try:
        if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
            return [[], *rows(declared[1])[1:]]
        # A comma also stands inside numbers and words, so any other separator on most lines wins.
        for delimiter in ";\t|":
            filled = [row for row in rows(delimiter) if "".join(row).strip()]
            split = sum(len(row) > 1 for row in filled)
            if split >= 2 and split >= sum(
                len(row) > 1 for row in rows(",") if not any(delimiter in cell for cell in row)
            ):
                return rows(delimiter)
        return rows(",")
    except csv.Error as error:
        raise InputError(f"{name}: is not a readable CSV file: {error}.") from None
