"""The parts of a foundation as upright prisms, from which it is weighed and drawn."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from shapely import Polygon

from stillblock.models.arrays import Vector


@dataclass(frozen=True)
class Box:
    """A pedestal or a pit; `at` is its centre."""

    name: str
    size: Vector
    at: Vector

    @property
    def volume(self) -> float:
        return self.size[0] * self.size[1] * self.size[2]


@dataclass(frozen=True)
class Solid:
    """A prism that fills the box from `low` to `high`, unless it has a `plan` of another shape.

    A solid that `bears`, such as a pile, holds the concrete up and is set out by its centre.
    `lean` is the offset in plan from its top to its underside.
    """

    kind: str
    name: str
    low: Vector
    high: Vector
    plan: Polygon | None = None
    bears: bool = False
    lean: tuple[float, float] = (0.0, 0.0)

    @classmethod
    def box(cls, kind: str, name: str, centre: Sequence[float], size: Sequence[float]) -> "Solid":
        low, high = (np.array(centre) + side * np.array(size) / 2 for side in (-1, 1))
        return cls(kind, name, tuple(low.tolist()), tuple(high.tolist()))

    @classmethod
    def prism(cls, kind: str, name: str, plan: Polygon, bottom: float, top: float) -> "Solid":
        west, south, east, north = plan.bounds
        return cls(kind, name, (west, south, bottom), (east, north, top), plan)

    def lowered(self, by: float) -> "Solid":
        (x0, y0, z0), (x1, y1, z1) = self.low, self.high
        return replace(self, low=(x0, y0, z0 - by), high=(x1, y1, z1 - by))

    @property
    def footprint(self) -> Polygon:
        return self.plan or Polygon.from_bounds(*self.low[:2], *self.high[:2])
