"""A report as a PDF. Its text reaches the template as data, so that none is read as markup."""

import json
import tempfile
from importlib.resources import files
from pathlib import Path
from typing import Any

import typst

from stillblock.report.document import Part, Report, Table
from stillblock.report.lettering import FAMILY, column_widths, font_folder, is_covered
from stillblock.report.printing.charts import svg
from stillblock.report.printing.stills import is_3d, still
from stillblock.version import version

# In points: the size of type in tables, the width of the text, and the space between columns.
_TYPE_SIZE = 7.3
_TEXT_WIDTH = 500
_PADDING = 9


def _table(table: Table) -> dict[str, Any]:
    rows = [list(row) for row in table.rows]
    headings = [[heading + "  " for heading in table.headings]] if table.headings else []
    return {
        "kind": "table",
        "title": table.title,
        "caption": table.caption,
        "headings": list(table.headings),
        "rows": rows,
        "widths": list(table.widths)
        or column_widths(headings + rows, 1.05 * _TYPE_SIZE, _TEXT_WIDTH, _PADDING),
    }


def _part(part: Part, pictures: dict[str, bytes]) -> dict[str, Any]:
    if isinstance(part, Table):
        return _table(part)
    if not isinstance(part, dict):
        return {"kind": "words" if isinstance(part, str) else "points", "text": part}
    if is_3d(part):
        name = f"{len(pictures)}.png"
        picture = still(part)
        pictures[name] = picture.png
        caption = picture.caption
    else:
        name = f"{len(pictures)}.svg"
        pictures[name] = svg(part).encode(errors="replace")
        caption = ""
    return {"kind": "picture", "file": name, "caption": caption}


def pdf(page: Report, letter: bool = False, drawing: str = "") -> bytes:
    """On A4 or on `letter` paper. A `drawing`, as SVG, is the last page, at its own size."""
    pictures = {"drawing.svg": drawing.encode(errors="replace")}
    content = {
        "title": page.title,
        "headline": page.headline,
        "passes": page.passes,
        "control": page.control.fields,
        "digest": page.control.digest,
        "version": version(),
        "paper": "us-letter" if letter else "a4",
        "font": FAMILY,
        "table_type": _TYPE_SIZE,
        "drawing": bool(drawing),
        "sections": [
            {
                "title": section.title,
                "alert": section.alert,
                "parts": [_part(part, pictures) for part in section.filled],
            }
            for section in page.sections
            if section.filled
        ],
    }
    text = json.dumps(content, ensure_ascii=False)
    template = files("stillblock.report").joinpath("templates", "report.typ").read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        inputs = {"report.typ": template, "report.json": text.encode(errors="replace")}
        for name, data in (pictures | inputs).items():
            Path(folder, name).write_bytes(data)
        return typst.compile(
            str(Path(folder, "report.typ")),
            font_paths=[str(font_folder())],
            ignore_system_fonts=is_covered(text),
        )
