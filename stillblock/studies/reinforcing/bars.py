"""Sets of like bars, and the ways to lay them out. Lengths are in m."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from stillblock.models.arrays import Array
from stillblock.models.constants import STEEL_DENSITY
from stillblock.models.structures.detailing import Size, Stock

# Bars come no longer than this, and lap by so many diameters: Stillblock's own choices.
_LONGEST, LAP = 12.0, 50
# Closer bars than the third spacing are used only if nothing else will do.
_EASY_SPACINGS = 3
_SHORTEST = 0.1


@dataclass(frozen=True)
class Mesh:
    """Bars of a `size` at a `spacing`, for a `needed` area in m^2/m that `why` explains."""

    size: Size
    spacing: float
    needed: float
    why: str

    @property
    def area(self) -> float:
        return self.size.area / self.spacing


def mesh_for(stock: Stock, needs: dict[str, float]) -> Mesh:
    """The lightest that meets the greatest of some needs, each by its cause."""
    why = max(needs, key=lambda cause: round(needs[cause], 12))
    each = [
        Mesh(size, spacing, needs[why], why)
        for size, spacing in product(stock.bars, stock.spacings)
    ]
    enough = [mesh for mesh in each if mesh.area >= needs[why] * (1 - 1e-9)] or each[-1:]
    return min(
        enough, key=lambda m: (m.spacing not in stock.spacings[:_EASY_SPACINGS], round(m.area, 9))
    )


@dataclass(frozen=True, eq=False)
class Bars:
    """Each of `paths` is one bar, as (bends, 3)."""

    where: str
    mesh: Mesh
    paths: Sequence[Array]
    shape: str = "straight"
    mark: str = ""

    @cached_property
    def lengths(self) -> Array:
        """With their laps."""
        bare = np.array(
            [np.linalg.norm(np.diff(path, axis=0), axis=1).sum() for path in self.paths]
        )
        laps = np.ceil(bare / _LONGEST - 1e-9) - 1 + (self.shape == "hoop")
        return np.asarray(bare + laps * LAP * self.mesh.size.diameter)

    @property
    def mass(self) -> float:
        return float(self.lengths.sum()) * self.mesh.size.area * STEEL_DENSITY

    def to_dict(self) -> dict[str, Any]:
        return {
            "mark": self.mark,
            "where": self.where,
            "shape": self.shape,
            "size": self.mesh.size.name,
            "diameter_m": self.mesh.size.diameter,
            "spacing_m": self.mesh.spacing,
            "count": len(self.paths),
            "shortest_m": float(self.lengths.min()),
            "longest_m": float(self.lengths.max()),
            "total_length_m": float(self.lengths.sum()),
            "mass_kg": self.mass,
            "needed_m2_m": self.mesh.needed,
            "governed_by": self.mesh.why,
        }


def inset(plan: BaseGeometry, by: float) -> BaseGeometry:
    return plan.buffer(-by, join_style="mitre")


def stations(low: float, high: float, spacing: float) -> Array:
    """From end to end, no further apart than the spacing."""
    return np.linspace(low, high, max(math.ceil((high - low) / spacing - 1e-6), 1) + 1)


def across(
    plan: BaseGeometry, axis: int, level: float, spacing: float, leg: float = 0.0
) -> list[Array]:
    """Bars along an axis that fill a plan, with a `leg` turned up or down at each end."""
    if plan.is_empty:
        return []
    bounds = np.reshape(plan.bounds, (2, 2))
    at = stations(bounds[0, 1 - axis] + 1e-6, bounds[1, 1 - axis] - 1e-6, spacing)
    ends = np.tile(bounds + np.array([[-1], [1]]), (len(at), 1, 1))
    ends[..., 1 - axis] = at[:, None]
    found = []
    for part in shapely.get_parts(shapely.intersection(shapely.linestrings(ends), plan)):
        if part.length > _SHORTEST:
            line = np.insert(shapely.get_coordinates(part)[[0, -1]], 2, level, axis=1)
            turned = line + np.array([0, 0, leg])
            found.append(np.array([turned[0], *line, turned[1]]) if leg else line)
    return found


def round_the_edge(plan: BaseGeometry, spacing: float) -> Array:
    """(places, 2) along a plan's outlines."""
    each = [
        shapely.line_interpolate_point(ring, stations(0.0, ring.length, spacing)[:-1])
        for ring in shapely.get_parts(plan.boundary)
    ]
    return shapely.get_coordinates(np.concatenate(each)) if each else np.empty((0, 2))


def uprights(places: Array, bottom: float, top: float) -> list[Array]:
    return [np.array([[x, y, bottom], [x, y, top]]) for x, y in places]


def hoops(plan: BaseGeometry, levels: Array) -> list[Array]:
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_parts(plan.boundary)]
    return [np.insert(ring, 2, level, axis=1) for level in levels for ring in rings]
