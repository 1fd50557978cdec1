"""Concrete, machines and backfill as one rigid body."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.axes import carry, point_motion
from stillblock.models.constants import GRAVITY
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.plan import Base, corners_of


@dataclass(frozen=True)
class Body:
    """`origin` (n, 3) is the centroid of the base and `centre` the centre of gravity.

    Its coordinates are the six motions of `origin`, in which it has no stiffness of its own and
    `mass_matrix` (n, 6, 6) holds. `depth` is that of the base below grade, and `water_pressure` is
    that under it when groundwater stands at its highest.
    """

    designs: Designs
    base: Base
    origin: Array
    centre: Array
    mass_matrix: Array
    volume: Array
    depth: Array
    water_pressure: Array

    @property
    def mass(self) -> Array:
        return self.mass_matrix[:, 0, 0]

    @property
    def weight(self) -> Array:
        return self.mass * GRAVITY

    @property
    def toppling(self) -> Array:
        """W h, in N m/rad: the rocking stiffness that the body's own weight takes, by statics."""
        return self.weight * (self.centre[:, 2] - self.origin[:, 2])

    def judged_places(self, points: Array) -> Array:
        """(n, points + 4, 3): the user's points, then the block's four top corners."""
        d = self.designs
        places = np.zeros((len(d), len(points) + 4, 3))
        middle = np.stack([d.offset_x, d.offset_y], axis=-1)
        places[:, :-4] = points
        places[:, -4:, :2] = corners_of(d.length, d.width) + middle[:, None, :]
        return places

    def point_rows(self, points: Array) -> Array:
        """(n, 3 x places, 6): from the body's coordinates to the motions of the judged places."""
        arms = self.judged_places(points) - self.origin[:, None, :]
        return point_motion(arms).reshape(len(arms), -1, 6)

    def load_rows(self) -> Array:
        """(n, 6, 6): from a load about the project's origin to the force on each coordinate."""
        return carry(-self.origin)
