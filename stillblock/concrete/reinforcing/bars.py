"""Sets of like bars, and the choice of their size and spacing. Lengths are in m."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.constants import STEEL_DENSITY
from stillblock.models.structures.detailing import Size, Stock

# Bars come no longer than this: Stillblock's own choice.
_LONGEST = 12.0
# Closer bars than the third spacing are used only if nothing else will do.
_EASY_SPACINGS = 3

# Areas of steel in m^2/m, each by the reason that it is needed.
Needs = dict[str, float]


@dataclass(frozen=True)
class BarMesh:
    """Bars of a `size` at a `spacing`, for a `needed` area in m^2/m that `why` explains."""

    size: Size
    spacing: float
    needed: float
    why: str

    @property
    def area(self) -> float:
        return self.size.area / self.spacing


def mesh_for(stock: Stock, needs: Needs) -> BarMesh:
    """The lightest that meets the greatest need, or else the heaviest in stock."""
    why = max(needs, key=lambda reason: round(needs[reason], 12))
    meshes = [
        BarMesh(size, spacing, needs[why], why)
        for size, spacing in product(stock.bars, stock.spacings)
    ]
    enough = [mesh for mesh in meshes if mesh.area >= needs[why] * (1 - 1e-9)]
    easy = [mesh for mesh in enough if mesh.spacing in stock.spacings[:_EASY_SPACINGS]]
    return min(easy or enough or meshes[-1:], key=lambda mesh: round(mesh.area, 9))


@dataclass(frozen=True, eq=False)
class Bars:
    """Each of `paths` is one bar, as (bends, 3). `lap` is the length of one lap."""

    where: str
    mesh: BarMesh
    paths: Sequence[Array]
    shape: str
    lap: float
    mark: str = ""

    @cached_property
    def lengths(self) -> Array:
        """With their laps."""
        bare = np.array(
            [np.linalg.norm(np.diff(path, axis=0), axis=1).sum() for path in self.paths]
        )
        pieces = np.ceil(bare / _LONGEST - 1e-9)
        laps = pieces if self.shape == "hoop" else pieces - 1
        return np.asarray(bare + laps * self.lap)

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
