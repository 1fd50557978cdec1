"""A sheet as DXF: the work at full size, in millimetres or inches, in an enlarged border."""

import io
import os
import re
from pathlib import Path
from typing import Any

from stillblock.project.writing import refuse_to_overwrite, write_whole
from stillblock.report.drawing.marks import LAYERS, TEXT, Circle, DrawingSheet, Polyline, Text
from stillblock.report.drawing.sheet import sheet_of
from stillblock.studies.results.result import Result

_STYLE = "STILLBLOCK"


def _literal(words: str) -> str:
    """In a TEXT entity, CAD programs read %%, ^ and a backslash before U+ or M+ as codes."""
    words = re.sub(
        r"%{3,}|%%(?=[cdpuokCDPUOK\d])", lambda signs: "%%%" * len(signs[0]), words
    ).replace("^", "^ ")
    return re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", words)


def _document(sheet: DrawingSheet, size: float) -> Any:
    from ezdxf.filemanagement import new

    document = new("R2010", units=1 if sheet.inches else 4)
    document.styles.add(_STYLE, font="arial.ttf")
    for name, pen in LAYERS.items():
        dashes = [size * length * (-1) ** n for n, length in enumerate(pen.dashes)]
        if dashes:
            document.linetypes.add(name, [size * sum(pen.dashes), *dashes])
        linetype = name if dashes else "Continuous"
        document.layers.add(
            name, color=pen.index, linetype=linetype, lineweight=round(100 * pen.weight)
        )
    lengths = {"dimtxt": TEXT, "dimtsz": 0.7, "dimexe": 1.0, "dimexo": 1.5, "dimgap": 0.6}
    style = {
        "dimdec": 2 if sheet.inches else 0,
        "dimzin": 8,
        "dimtad": 1,
        "dimtix": 1,
        "dimtfill": 1,
        "dimdsep": ord("."),
        "dimtxsty": _STYLE,
    }
    document.dimstyles.new(
        _STYLE, dxfattribs=style | {name: size * mm for name, mm in lengths.items()}
    )
    return document


def dxf(sheet: DrawingSheet) -> str:
    size = sheet.scale / (25.4 if sheet.inches else 1.0)
    document = _document(sheet, size)
    space = document.modelspace()
    for mark in sheet.marks:
        points = (mark.points * size).tolist()
        attributes = {"layer": mark.layer}
        if isinstance(mark, Polyline):
            space.add_lwpolyline(points, dxfattribs=attributes)
        elif isinstance(mark, Circle):
            space.add_circle(points[0], mark.radius * size, dxfattribs=attributes)
        elif isinstance(mark, Text):
            attributes |= {"style": _STYLE, "insert": points[0]}
            space.add_text(_literal(mark.words), height=mark.height * size, dxfattribs=attributes)
        else:
            space.add_linear_dim(
                points[2], *points[:2], angle=90 * mark.axis, dimstyle=_STYLE, dxfattribs=attributes
            ).render()
    width, height = (side * size for side in sheet.size)
    document.set_modelspace_vport(1.05 * height, (width / 2, height / 2))
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue()


def write_dxf(result: Result, path: str | os.PathLike[str]) -> None:
    """Write the drawing: plans and sections with their bars, the schedules and a title block."""
    refuse_to_overwrite([Path(path)], result.basis.input_files)
    write_whole({Path(path): dxf(sheet_of(result))})
