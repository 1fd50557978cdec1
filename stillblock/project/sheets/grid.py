"""CSV and xlsx files as a grid of text, however a spreadsheet saved them."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from stillblock.project.errors import InputError
from stillblock.project.files import decode, read_bytes
from stillblock.project.units.numbers import split_number, tidy
from stillblock.project.units.quantities import UNSURE, split_measure

MOST_ROWS, MOST_COLUMNS = 5000, 200
_LARGEST_UNPACKED = 50_000_000
_PLAIN_WORDS = set(
    re.findall(
        r"\w+",
        "note all the values amplitudes amplitude readings unbalanced dynamic loads forces and "
        "couples moments are is given stated as in",
    )
)
_SCALED = re.compile(
    r"thousand|million|multipl|[x\u00d7*] ?(?:10\^|1,?000\b(?! ?rpm))", re.IGNORECASE
)

Cell = tuple[int, int]
RawRows = Sequence[Sequence[object]]


@dataclass(frozen=True)
class Grid:
    """The cells that hold something, by row and column from 0, and the file's decimal mark."""

    name: str
    cells: dict[Cell, str]
    decimal: str

    def error(self, cell: Cell, cause: str) -> InputError:
        row, column = cell
        letters = (chr(64 + column // 26) if column >= 26 else "") + chr(65 + column % 26)
        shown = self.cells.get(cell, "")[:80]
        return InputError(f'{self.name}:{row + 1}  cell {letters}{row + 1} = "{shown}": {cause}')

    def measures(self, remarks: Iterable[Cell]) -> set[str]:
        """Peak, peak-to-peak or rms, where a remark plainly says so of the table's values.

        A remark that might change their scale, and says more, is refused rather than guessed at.
        """
        found = set()
        for cell in remarks:
            rest, measure = split_measure(self.cells[cell])
            if measure and set(re.findall(r"\w+", rest.lower())) <= _PLAIN_WORDS:
                found.add(measure)
            elif measure not in (None, "peak") or _SCALED.search(rest):
                raise self.error(
                    cell,
                    "this remark may change the scale of the values. If it does, put that in their "
                    'unit, as in "kN p-p". Then remove it.',
                )
        return found


def holds_number(text: str) -> bool:
    """Whether a cell is a number, with or without a unit, rather than a date or a remark."""
    try:
        number = split_number(text.lstrip("±(<>~=$ "))
    except ValueError:
        return False
    return number is not None and not re.match(r"[-/:]\d", number.rest) and len(number.rest) < 16


def read_grid(path: Path, sheet: str | None = None) -> Grid:
    content = read_bytes(path)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path.name}: is an old .xls workbook. Save it as xlsx or CSV.")
    if content.startswith(b"PK"):
        rows = _workbook_rows(content, path.name, sheet)
    else:
        rows = _text_rows(decode(content, path.name)[0], path.name)
    values = {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row)}
    cells = {cell: text for cell, value in values.items() if (text := tidy(_cell_text(value)))}
    if any(r >= MOST_ROWS or c >= MOST_COLUMNS for r, c in cells):
        raise InputError(f"{path.name}: the limit is {MOST_ROWS} rows and {MOST_COLUMNS} columns.")
    # A workbook's own numbers say nothing of how its text was typed.
    typed = (text for cell, text in cells.items() if isinstance(values[cell], str))
    return Grid(path.name, cells, _decimal_mark(typed))


def _decimal_mark(cells: Iterable[str]) -> str:
    """The mark that the file's unmistakable numbers use, if they agree."""
    certain = r"[+-]?(?:0([.,])\d+|\d+([.,])(?:\d{1,2}|\d{4,})|\d{4,}([.,])\d+)(?![\d.,])"
    found = (re.match(certain, cell) for cell in cells)
    marks = {match[match.lastindex or 0] for match in found if match}
    return marks.pop() if len(marks) == 1 else UNSURE


def _text_rows(text: str, name: str) -> RawRows:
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


def _workbook_rows(content: bytes, name: str, sheet: str | None) -> RawRows:
    import openpyxl

    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if unpacked > _LARGEST_UNPACKED:
            raise InputError(f"{name}: unpacks to more than the limit of 50 MB.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), data_only=only)
                for only in (True, False)
            )
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise InputError(f"{name}: is not a readable xlsx workbook: {error}.") from None

    filled = [page for page in values.worksheets if page._cells and page.sheet_state == "visible"]
    if sheet is not None:
        filled = [page for page in values.worksheets if page.title.lower() == sheet.lower()]
    else:
        numeric = [
            page for page in filled if any(holds_number(str(c.value)) for c in page._cells.values())
        ]
        filled = numeric or filled[:1]
    if len(filled) != 1:
        titles = ", ".join(f'"{title}"' for title in values.sheetnames)
        raise InputError(f'{name}: say which sheet to read, with sheet = "...". It has {titles}.')
    page = filled[0]
    size = {
        "max_row": min(page.max_row, MOST_ROWS + 1),
        "max_col": min(page.max_column, MOST_COLUMNS + 1),
    }
    written = formulas[page.title].iter_rows(values_only=True, **size)
    # A formula that was never calculated must not pass for an empty cell.
    return [
        [formula if value is None else value for value, formula in zip(row, typed, strict=True)]
        for row, typed in zip(page.iter_rows(values_only=True, **size), written, strict=True)
    ]


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        # An exponent shows that the point in 1.234 is a decimal point.
        return f"{value!r}e0" if re.fullmatch(r"-?\d+\.\d{3}", repr(value)) else repr(value)
    return "" if value is None else str(value)
