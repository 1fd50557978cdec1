"""One worksheet of an xlsx workbook, and all else in the workbook that may bear on it."""

import html
import io
import re
import warnings
import zipfile
from typing import Any

from stillblock.project.errors import InputError
from stillblock.project.sheets.cells import Cell, SideNote, Worksheet, address, holds_number
from stillblock.project.units.numbers import tidy

_LARGEST_UNPACKED = 50_000_000
_MOST_MERGED = 200_000
_OF_NOTES = re.compile(r"note|remark|read ?me|legend|comment|convention", re.IGNORECASE)


def read_workbook(content: bytes, name: str, sheet: str | None) -> Worksheet:
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        _refuse_if_huge(archive, name)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), data_only=only)
                for only in (True, False)
            )
        chosen = _chosen_worksheet(values, name, sheet)
        contents = _read_worksheet(chosen, formulas[chosen.title], name)
        for worksheet in values.worksheets:
            if worksheet is not chosen:
                _note_worksheet(worksheet, contents)
        _note_drawings(archive, contents)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise InputError(f"{name}: is not a readable xlsx workbook: {error}.") from None
    return contents


def _refuse_if_huge(archive: zipfile.ZipFile, name: str) -> None:
    from openpyxl.utils import range_boundaries

    if sum(part.file_size for part in archive.infolist()) > _LARGEST_UNPACKED:
        raise InputError(f"{name}: unpacks to more than the limit of 50 MB.")
    # openpyxl makes a cell for each one that a merge or a link covers.
    covered = 0
    for part in archive.namelist():
        spans = rb'<(?:\w+:)?(?:mergeCell|hyperlink) [^<>]*?ref="([^"]+)"'
        for span in re.findall(spans, archive.read(part)):
            left, top, right, bottom = range_boundaries(span.decode())
            covered += abs((right - left + 1) * (bottom - top + 1))
    if covered > _MOST_MERGED:
        raise InputError(f"{name}: merges more than {_MOST_MERGED} cells. Unmerge them.")


def _filled(worksheet: Any) -> dict[Cell, Any]:
    cells = worksheet._cells.items()
    return {(row - 1, column - 1): cell for (row, column), cell in cells if cell.value is not None}


def _has_numbers(worksheet: Any) -> bool:
    return any(holds_number(str(cell.value)) for cell in _filled(worksheet).values())


def _chosen_worksheet(book: Any, name: str, sheet: str | None) -> Any:
    if sheet is not None:
        candidates = [
            worksheet
            for worksheet in book.worksheets
            if tidy(worksheet.title).lower() == tidy(sheet).lower()
        ]
    else:
        shown = [
            worksheet
            for worksheet in book.worksheets
            if worksheet._cells and worksheet.sheet_state == "visible"
        ]
        candidates = [worksheet for worksheet in shown if _has_numbers(worksheet)] or shown[:1]
    if len(candidates) != 1:
        titles = ", ".join(f'"{title}"' for title in book.sheetnames)
        raise InputError(f'{name}: say which sheet to read, with sheet = "...". It has {titles}.')
    return candidates[0]


def _read_worksheet(worksheet: Any, formulas: Any, name: str) -> Worksheet:
    contents = Worksheet()
    # A formula that was never calculated must not pass for an empty cell.
    for place, cell in (_filled(formulas) | _filled(worksheet)).items():
        contents.texts[place] = _text(cell.value)
        if not isinstance(cell.value, str):
            contents.numbers.add(place)
        if isinstance(cell.value, int | float):
            contents.texts[place] += _shown_after(
                cell.number_format, f"{name}  cell {address(place)}"
            )
    for span in worksheet.merged_cells.ranges:
        first = (span.min_row - 1, span.min_col - 1)
        contents.merged |= {
            (row - 1, column - 1): first
            for row, column in span.cells
            if (row - 1, column - 1) != first
        }
    rows = {row - 1 for row, line in worksheet.row_dimensions.items() if line.hidden}
    spans = [
        (columns.min, columns.max)
        for columns in worksheet.column_dimensions.values()
        if columns.hidden and columns.min
    ]
    contents.hidden = {
        (row, column)
        for row, column in contents.texts
        if row in rows or any(left <= column + 1 <= right for left, right in spans)
    }
    contents.side_notes.append(SideNote("the sheet's name", tidy(worksheet.title), is_named=True))
    for (row, column), cell in worksheet._cells.items():
        if cell.comment:
            place_name = f"the comment on {address((row - 1, column - 1))}"
            contents.side_notes.append(SideNote(place_name, tidy(cell.comment.text or "")))
    for margin in (worksheet.oddHeader, worksheet.oddFooter):
        for part in (margin.left, margin.center, margin.right):
            if part.text:
                contents.side_notes.append(SideNote("the page's header or footer", tidy(part.text)))
    return contents


def _text(value: object) -> str:
    if isinstance(value, float):
        # An exponent shows that the point in 1.234 is a decimal point.
        return f"{value!r}e0" if re.fullmatch(r"-?\d+\.\d{3}", repr(value)) else repr(value)
    return str(value)


def _shown_after(number_format: str, place: str) -> str:
    """A cell's format may show a unit or a per cent sign that its value lacks."""
    first = number_format.split(";")[0]
    digits = re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].', "", first)
    if re.search(r"[0#],+(?![,0#?])", digits):
        raise InputError(
            f"{place}: its format shows it in thousands, so its unit is in doubt. "
            "Give it a plain number format."
        )
    words = "".join(
        quoted or escaped for quoted, escaped in re.findall(r'"([^"]*)"|\\(.)', first)
    ).strip()
    return " %" if "%" in digits else f" {words}" if re.search(r"[^\W\d]", words) else ""


def _note_worksheet(worksheet: Any, contents: Worksheet) -> None:
    cells = _filled(worksheet)
    if cells:
        contents.unread.append(f'the sheet "{worksheet.title}"')
    # Notes speak of the whole workbook. Another table's remarks are its own.
    if _OF_NOTES.search(worksheet.title) or not _has_numbers(worksheet):
        contents.side_notes += [
            SideNote(f'sheet "{worksheet.title}", cell {address(at)}', tidy(str(cell.value)), True)
            for at, cell in cells.items()
        ]


def _note_drawings(archive: zipfile.ZipFile, contents: Worksheet) -> None:
    for part in archive.namelist():
        if re.fullmatch(r"xl/drawings/[^/]*\.xml", part):
            for paragraph in archive.read(part).decode(errors="replace").split("</a:p>"):
                if words := "".join(re.findall(r"<a:t>([^<]*)", paragraph)):
                    contents.side_notes.append(SideNote("a text box", tidy(html.unescape(words))))
    if any(part.startswith(("xl/media/", "xl/charts/")) for part in archive.namelist()):
        contents.unread.append("its pictures and charts")
