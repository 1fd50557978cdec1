"""Tables as CSV and xlsx, in which users' text stays text."""

import io
import math
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from stillblock.project.errors import InputError
from stillblock.project.writing import write_whole

_WIDEST_COLUMN = 70


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        value = ", ".join(f"{key} {item}" for key, item in value.items())
    return re.sub(r"[\x00-\x1f]", " ", value) if isinstance(value, str) else value


def _guarded(value: Any) -> Any:
    """CSV has no types, so text that a spreadsheet would run gets a leading apostrophe."""
    risky = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if risky else value


def as_csv(table: pd.DataFrame) -> bytes:
    text = table.map(_plain).map(_guarded).rename(columns=_guarded).to_csv(index=False)
    # Without the mark, Excel misreads anything beyond ASCII.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")


def _format_cell(cell: Any) -> int:
    """Keeps text as text, and shows a number to four digits. Gives the width that it needs."""
    if cell.data_type in "fe":
        cell.data_type, cell.quotePrefix = "s", True
    if not isinstance(cell.value, float) or not math.isfinite(cell.value):
        return len(str(cell.value or ""))
    decimals = 3 - math.floor(math.log10(abs(cell.value) or 1000))
    if abs(decimals) > 8:
        cell.number_format = "0.000E+00"
        return 10
    cell.number_format = "#,##0." + "0" * decimals if decimals > 0 else "#,##0"
    return len(f"{cell.value:,.{max(decimals, 0)}f}")


def as_xlsx(tables: Mapping[str, pd.DataFrame]) -> bytes:
    from openpyxl.styles import Alignment, Font

    stream = io.BytesIO()
    with pd.ExcelWriter(stream, engine="openpyxl") as writer:
        for name, table in tables.items():
            table.map(_plain).to_excel(writer, sheet_name=name, index=False, freeze_panes=(1, 0))
            sheet = writer.sheets[name]
            for column in sheet.columns:
                width = max(map(_format_cell, column))
                column[0].font = Font(bold=True)
                sheet.column_dimensions[column[0].column_letter].width = (
                    min(width, _WIDEST_COLUMN) + 3
                )
                if width > _WIDEST_COLUMN:
                    for cell in column:
                        cell.alignment = Alignment(wrap_text=True, vertical="top")
    return stream.getvalue()


def write_table(table: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    """Write a frame as .csv or .xlsx. Text that starts with = is not made a formula."""
    target = Path(path)
    if target.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{target}: a table is written as .csv or .xlsx.")
    write_whole(
        {target: as_csv(table) if target.suffix.lower() == ".csv" else as_xlsx({"table": table})}
    )
