"""A dimensioned plan and two elevations as DXF, in millimetres or inches."""

import io
import os
from itertools import pairwise
from pathlib import Path
from typing import Any

from stillblock.project.files import refuse_to_overwrite, write_whole
from stillblock.project.units.display import INCH
from stillblock.report.sections.verdict import headline
from stillblock.report.solids import Flat, dimension_chains, elevation, plan_outlines, solids
from stillblock.report.supports.table import wording_for
from stillblock.studies.results.result import Result

_SUPPORT_COLOUR = 3
_LAYER_COLOURS = {
    "block": 7,
    "mat": 5,
    "old mat": 8,
    "pedestal": 7,
    "pit": 1,
    "baseplate": 30,
    "dimensions": 7,
    "text": 7,
}


class _Sheet:
    """Takes metres. Each view has an origin on the sheet."""

    def __init__(self, result: Result) -> None:
        from ezdxf.filemanagement import new

        inches = result.basis.units.system == "us"
        self.result, self.scale = result, 1 / INCH if inches else 1000.0
        self.document = new("R2010", setup=["linetypes"], units=1 if inches else 4)
        self.space = self.document.modelspace()
        self.bounds = [
            (ends[0], ends[-1]) for ends in (dimension_chains(result, a)[-1] for a in range(3))
        ]
        self.gap = max(high - low for low, high in self.bounds) / 14
        bearing = {solid.kind: _SUPPORT_COLOUR for solid in solids(result) if solid.bears}
        for layer, colour in (_LAYER_COLOURS | bearing).items():
            self.document.layers.add(_layer(layer), color=colour)
        text = 0.3 * self.gap * self.scale
        style = {
            "dimtxt": text,
            "dimtsz": text / 3,
            "dimexe": text / 2,
            "dimexo": text / 2,
            "dimgap": text / 3,
        }
        self.document.dimstyles.new(
            "STILLBLOCK",
            dxfattribs=style | {"dimdec": 2, "dimzin": 8, "dimtad": 1, "dimdsep": ord(".")},
        )

    def _at(self, origin: Flat, point: Flat) -> Flat:
        return (origin[0] + point[0]) * self.scale, (origin[1] + point[1]) * self.scale

    def write(self, text: str, at: Flat) -> None:
        # CAD programs read %% and a backslash as codes.
        plain = text.replace("%%", "%%%%%%").replace("\\", "/")[:250]
        entity = self.space.add_text(
            plain, height=0.35 * self.gap * self.scale, dxfattribs={"layer": "TEXT"}
        )
        entity.set_placement(self._at((0, 0), at))

    def view(
        self, title: str, origin: Flat, axes: tuple[int, int], lines: list[tuple[str, list[Flat]]]
    ) -> None:
        for kind, points in lines:
            placed = [self._at(origin, point) for point in points]
            self.space.add_lwpolyline(placed, dxfattribs={"layer": _layer(kind)})
        for side, axis in enumerate(axes):
            edge = min(point[1 - side] for _, points in lines for point in points)
            for level, chain in enumerate(dimension_chains(self.result, axis), start=1):
                for start, end in pairwise(chain):
                    places = [(start, edge - level * self.gap), (start, edge), (end, edge)]
                    base, p1, p2 = (self._at(origin, (b, a) if side else (a, b)) for a, b in places)
                    attributes: dict[str, Any] = {"layer": "DIMENSIONS"}
                    self.space.add_linear_dim(
                        base, p1, p2, angle=90 * side, dimstyle="STILLBLOCK", dxfattribs=attributes
                    ).render()
        top = max(point[1] for _, points in lines for point in points)
        self.write(title, (origin[0] + self.bounds[axes[0]][0], origin[1] + top + self.gap / 2))


def _layer(kind: str) -> str:
    return kind.upper().replace(" ", "_")


def drawing(result: Result) -> str:
    sheet, drawn = _Sheet(result), [s for s in solids(result) if s.kind != "machine"]
    (x0, x1), (y0, y1), (_, top) = sheet.bounds
    below = y0 - top - 6 * sheet.gap
    sheet.view("PLAN", (0, 0), (0, 1), [(s.kind, line) for s, line in plan_outlines(result)])
    for title, left, across in (
        ("SIDE ELEVATION", 0.0, 0),
        ("END ELEVATION", x1 - y0 + 5 * sheet.gap, 1),
    ):
        sheet.view(
            title, (left, below), (across, 2), [(s.kind, elevation(s, across)) for s in drawn]
        )
    unit = "inches" if result.basis.units.system == "us" else "millimetres"
    notes = [
        result.project.title,
        headline(result),
        f"Dimensions are in {unit}. Outline only: reinforcement is not designed.",
    ]
    notes += wording_for(result.basis.installation).drawing_notes(result)
    for line, note in enumerate(reversed(notes)):
        sheet.write(note, (x0, y1 + (2 + 0.7 * line) * sheet.gap))
    sheet.document.set_modelspace_vport(
        30 * sheet.gap * sheet.scale, (x1 * sheet.scale, y0 * sheet.scale)
    )
    stream = io.StringIO()
    sheet.document.write(stream)
    return stream.getvalue()


def write_dxf(result: Result, path: str | os.PathLike[str]) -> None:
    """Write a dimensioned plan and two elevations of the design."""
    refuse_to_overwrite([Path(path)], result.basis.input_files)
    write_whole({Path(path): drawing(result)})
