"""The live picture: a plan and an elevation to one scale, with handles to drag."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import tomlkit

from stillblock.app.shown_design import ShownDesign
from stillblock.models.analysis.table import analysis_of
from stillblock.models.arrays import Array
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.outlines import rings
from stillblock.models.structures.solids import Solid
from stillblock.project.errors import InputError
from stillblock.project.project import confined
from stillblock.project.schema.fields import as_list
from stillblock.project.source import as_item
from stillblock.report.solids import CONCRETE, elevation, solids_of

# Of each view, in its own units.
WIDE, HIGH, _MARGIN = 360, 280, 42
_LAYERS = (
    "mat",
    "old mat",
    "block",
    "pedestal",
    "pit",
    "deck",
    "column",
    "pile",
    "isolator",
    "baseplate",
    "machine",
)


def drawn(stage: ShownDesign) -> list[Solid]:
    """From the back to the front."""
    solids = solids_of(analysis_of(stage.project.basis.installation, Designs.of(**stage.design)))
    return sorted(solids, key=lambda s: _LAYERS.index(s.kind) if s.kind in _LAYERS else 0)


def sketch(tables: dict[str, Any], path: Path) -> ShownDesign | None:
    """The machines and concrete of a project that is not yet whole, on a stand-in soil.

    It is only ever drawn, and never judged.
    """
    machines = [each for each in as_list(tables.get("machine")) if isinstance(each, dict)]
    running = {"speed": "600 rpm", "load": [{"at": [0, 0, 0], "fz": "1 kN"}]}
    shapes = {
        "machine": [
            {k: m.get(k) for k in ("name", "baseplate", "mass")} | running for m in machines
        ],
        "soil": {"type": "gravel", "shear_modulus": "80 MPa", "unit_weight": "18 kN/m^3"},
        "units": tables.get("units"),
    }
    concrete = {
        name: tables.get(name) for name in ("block", "mat", "pedestal", "pit", "deck", "columns")
    }
    for known in (shapes | concrete, shapes):
        try:
            return ShownDesign(confined(tomlkit.dumps(as_item(known)), path), {})
        except InputError:
            continue
    return None


@dataclass(frozen=True, eq=False)
class Viewport:
    """The point in the middle of each view, and the views' units per metre."""

    centre: Array
    scale: float

    @classmethod
    def round(cls, solids: list[Solid]) -> "Viewport":
        low, high = _bounds(solids)
        room = np.array([WIDE, HIGH, HIGH]) - 2 * _MARGIN
        return cls((low + high) / 2, float((room / (high - low)).min()))

    def at(self, x: float, up: float, axis: int) -> tuple[float, float]:
        across = WIDE / 2 + (x - self.centre[0]) * self.scale
        return round(across, 1), round(HIGH / 2 - (up - self.centre[axis]) * self.scale, 1)


def _bounds(solids: list[Solid]) -> tuple[Array, Array]:
    return np.min([s.low for s in solids], axis=0), np.max([s.high for s in solids], axis=0)


@dataclass(frozen=True)
class Handle:
    """Its dimension grows by `rate` metres for each unit that it is dragged right, and down."""

    key: str
    at: tuple[float, float]
    value: float
    rate: tuple[float, float]


@dataclass
class View:
    """`shapes` are a kind, a name and a path. `sizes` are the ends of a line, and its words."""

    title: str
    shapes: list[tuple[str, str, str]]
    sizes: list[tuple[tuple[float, float], tuple[float, float], str]]
    handles: list[Handle] = field(default_factory=list)
    ground: float | None = None


def views(stage: ShownDesign, frame: Viewport | None = None) -> list[View]:
    solids, installation = drawn(stage), stage.project.basis.installation
    frame, words = frame or Viewport.round(solids), stage.project.basis.units.dimension

    def path(lines: list[Any], axis: int) -> str:
        return "".join(
            "M" + "L".join("{},{}".format(*frame.at(x, up, axis)) for x, up in line) + "Z"
            for line in lines
        )

    def size(start: tuple[float, float], end: tuple[float, float], axis: int) -> Any:
        length = round(abs(end[0] - start[0]) + abs(end[1] - start[1]), 9)
        return frame.at(*start, axis), frame.at(*end, axis), words(length)

    low, high = _bounds([s for s in solids if s.kind in CONCRETE[:3]])
    (x0, y0, z0), (x1, y1, z1), off = low, high, 16 / frame.scale
    plan = View(
        "Plan",
        [(s.kind, s.name, path(rings(s.footprint), 1)) for s in solids],
        [
            size((x0, y0 - 1.6 * off), (x1, y0 - 1.6 * off), 1),
            size((x0 - off, y0), (x0 - off, y1), 1),
        ],
    )
    side = View(
        "Elevation",
        [(s.kind, s.name, path([elevation(s, 0)], 2)) for s in solids],
        [size((x0 - off, z0), (x0 - off, z1), 2)],
    )
    if installation.soil is not None:
        grade = installation.structure.grade(Designs.of(**stage.design))
        side.ground = frame.at(0, z0 if grade is None else grade, 2)[1]
    for key, (axis, x, up, right, upward) in _grips(solids, low, high).items():
        if dimension := stage.dimensions.get(key):
            rate = (right / frame.scale, -upward / frame.scale)
            handle = Handle(key, frame.at(x, up, axis), dimension.value, rate)
            (plan if axis == 1 else side).handles.append(handle)
    return [plan, side]


def _grips(
    solids: list[Solid], low: Array, high: Array
) -> dict[str, tuple[int, float, float, int, int]]:
    """For each key: the view's upward axis, the place, and its growth with a move right and up."""
    west, east = _bounds([s for s in solids if s.kind == "block"])
    (x, y, _), (dx, dy, _) = (west + east) / 2, (east - west) / 4
    grips = {
        "block.length": (1, east[0], y + dy, 2, 0),
        "block.diameter": (1, east[0], y, 2, 0),
        "block.width": (1, x - dx, east[1], 0, 2),
        "block.height": (2, x, low[2], 0, -1),
        "mat.diameter": (1, x, high[1], 0, 2),
        "mat.extent_x_minus": (1, low[0], y - dy, -1, 0),
        "mat.extent_y_minus": (1, x + dx, low[1], 0, -1),
    }
    grips["mat.extent_x"] = grips["mat.extent_x_plus"] = (1, high[0], y - dy, 1, 0)
    grips["mat.extent_y"] = grips["mat.extent_y_plus"] = (1, x + dx, high[1], 0, 1)
    for mat in (s for s in solids if s.kind == "mat"):
        grips["mat.thickness"] = (2, mat.high[0], mat.high[2], 0, 1)
    for deck in (s for s in solids if s.kind == "deck"):
        grips["deck.thickness"] = (2, deck.high[0] / 2, deck.low[2], 0, -1)
    return grips
