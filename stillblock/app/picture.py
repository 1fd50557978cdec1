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

# The size of each view, in SVG units.
WIDTH, HEIGHT = 360, 280
_MARGIN = 42
# The axis that points up the page: y in the plan, and z in the elevation.
_Y, _Z = 1, 2
_BACK_TO_FRONT = (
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


def solids_to_draw(shown_design: ShownDesign) -> list[Solid]:
    """From the back to the front."""
    solids = solids_of(
        analysis_of(shown_design.project.basis.installation, Designs.of(**shown_design.design))
    )
    return sorted(
        solids,
        key=lambda solid: _BACK_TO_FRONT.index(solid.kind) if solid.kind in _BACK_TO_FRONT else 0,
    )


def sketch(tables: dict[str, Any], path: Path) -> ShownDesign | None:
    """The machines and concrete of a project that is not yet whole, on a stand-in soil.

    It is only ever drawn, and never judged.
    """
    machines = [table for table in as_list(tables.get("machine")) if isinstance(table, dict)]
    running = {"speed": "600 rpm", "load": [{"at": [0, 0, 0], "fz": "1 kN"}]}
    shapes = {
        "machine": [
            {key: machine.get(key) for key in ("name", "baseplate", "mass")} | running
            for machine in machines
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
    def around(cls, solids: list[Solid]) -> "Viewport":
        low, high = _bounds(solids)
        room = np.array([WIDTH, HEIGHT, HEIGHT]) - 2 * _MARGIN
        return cls((low + high) / 2, float((room / (high - low)).min()))

    def at(self, x: float, up: float, axis: int) -> tuple[float, float]:
        across = WIDTH / 2 + (x - self.centre[0]) * self.scale
        return round(across, 1), round(HEIGHT / 2 - (up - self.centre[axis]) * self.scale, 1)


def _bounds(solids: list[Solid]) -> tuple[Array, Array]:
    return np.min([solid.low for solid in solids], axis=0), np.max(
        [solid.high for solid in solids], axis=0
    )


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


def views(shown_design: ShownDesign, viewport: Viewport | None = None) -> list[View]:
    solids = solids_to_draw(shown_design)
    basis = shown_design.project.basis
    viewport = viewport or Viewport.around(solids)

    def path(outlines: list[Any], axis: int) -> str:
        return "".join(
            "M" + "L".join("{},{}".format(*viewport.at(x, up, axis)) for x, up in outline) + "Z"
            for outline in outlines
        )

    def dimension_line(start: tuple[float, float], end: tuple[float, float], axis: int) -> Any:
        length = round(abs(end[0] - start[0]) + abs(end[1] - start[1]), 9)
        return viewport.at(*start, axis), viewport.at(*end, axis), basis.units.dimension(length)

    low, high = _bounds([solid for solid in solids if solid.kind in CONCRETE[:3]])
    x0, y0, z0 = low
    x1, y1, z1 = high
    gap = 16 / viewport.scale
    plan = View(
        "Plan",
        [(solid.kind, solid.name, path(rings(solid.footprint), _Y)) for solid in solids],
        [
            dimension_line((x0, y0 - 1.6 * gap), (x1, y0 - 1.6 * gap), _Y),
            dimension_line((x0 - gap, y0), (x0 - gap, y1), _Y),
        ],
    )
    side = View(
        "Elevation",
        [(solid.kind, solid.name, path([elevation(solid, 0)], _Z)) for solid in solids],
        [dimension_line((x0 - gap, z0), (x0 - gap, z1), _Z)],
    )
    if basis.installation.soil is not None:
        grade = basis.installation.structure.grade(Designs.of(**shown_design.design))
        side.ground = viewport.at(0, z0 if grade is None else grade, _Z)[1]
    for key, grip in _grips(solids, low, high).items():
        if dimension := shown_design.dimensions.get(key):
            rate = (grip.rightward / viewport.scale, -grip.upward / viewport.scale)
            handle = Handle(key, viewport.at(grip.x, grip.up, grip.axis), dimension.value, rate)
            view = plan if grip.axis == _Y else side
            view.handles.append(handle)
    return [plan, side]


@dataclass(frozen=True)
class _Grip:
    """Where a handle stands, in m, in the view whose upward axis is `axis`.

    Its dimension grows by `rightward` and `upward` for each metre that it is dragged that way.
    """

    axis: int
    x: float
    up: float
    rightward: int = 0
    upward: int = 0


def _grips(solids: list[Solid], low: Array, high: Array) -> dict[str, _Grip]:
    """By the key of each dimension. `low` and `high` bound the concrete."""
    block_low, block_high = _bounds([solid for solid in solids if solid.kind == "block"])
    x, y, _ = (block_low + block_high) / 2
    # Handles stand a quarter of the block off its middle, so that none hides another.
    dx, dy, _ = (block_high - block_low) / 4
    grips = {
        "block.length": _Grip(_Y, block_high[0], y + dy, rightward=2),
        "block.diameter": _Grip(_Y, block_high[0], y, rightward=2),
        "block.width": _Grip(_Y, x - dx, block_high[1], upward=2),
        "block.height": _Grip(_Z, x, low[2], upward=-1),
        "mat.diameter": _Grip(_Y, x, high[1], upward=2),
        "mat.extent_x_minus": _Grip(_Y, low[0], y - dy, rightward=-1),
        "mat.extent_y_minus": _Grip(_Y, x + dx, low[1], upward=-1),
    }
    grips["mat.extent_x"] = grips["mat.extent_x_plus"] = _Grip(_Y, high[0], y - dy, rightward=1)
    grips["mat.extent_y"] = grips["mat.extent_y_plus"] = _Grip(_Y, x + dx, high[1], upward=1)
    for solid in solids:
        if solid.kind == "mat":
            grips["mat.thickness"] = _Grip(_Z, solid.high[0], solid.high[2], upward=1)
        elif solid.kind == "deck":
            grips["deck.thickness"] = _Grip(_Z, solid.high[0] / 2, solid.low[2], upward=-1)
    return grips
