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
    """A batch of rigid foundations, in SI units.

    `origin` (n, 3) is the centroid of the base and `centre` the centre of gravity.

    The coordinates are the six motions of `origin`, and `mass_matrix` (n, 6, 6) is in those.
    `depth` is that of the base below grade. `water_pressure` is the pressure under the base when
    the groundwater is at its highest.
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
        """W h, in N m/rad: the rocking stiffness that is lost to the body's own weight."""
        return self.weight * (self.centre[:, 2] - self.origin[:, 2])

    def judged_places(self, points: Array) -> Array:
        """The user's points and then the block's four top corners, (n, points + 4, 3)."""
        designs = self.designs
        places = np.zeros((len(designs), len(points) + 4, 3))
        middle = np.stack([designs.offset_x, designs.offset_y], axis=-1)
        places[:, :-4] = points
        places[:, -4:, :2] = corners_of(designs.length, designs.width) + middle[:, None, :]
        return places

    def point_rows(self, points: Array) -> Array:
        """The matrix (n, 3 x places, 6) from the body's motions to those of the judged places."""
        arms = self.judged_places(points) - self.origin[:, None, :]
        return point_motion(arms).reshape(len(arms), -1, 6)

    def load_rows(self) -> Array:
        """The matrix (n, 6, 6) that carries a load from the project's origin to the body's."""
        return carry(-self.origin)
