"""The mass matrix of a rigid body, summed from its parts."""

from collections.abc import Sequence

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.machines.machine import Mass
from stillblock.models.structures.plan import Base
from stillblock.models.structures.solids import Box


class MassMoments:
    """Mass, and its first and second moments about a point, summed part by part."""

    def __init__(self, about: Array) -> None:
        self.about = np.ascontiguousarray(about.T)
        self.mass = np.zeros(len(about))
        self.first = np.zeros((3, len(about)))
        self.second = np.zeros((3, 3, len(about)))

    def add(self, mass: Array | float, centre: tuple[Array | float, ...]) -> None:
        arm = np.stack(
            [coordinate - about for coordinate, about in zip(centre, self.about, strict=True)]
        )
        self.mass += mass
        self.first += mass * arm
        self.second += (mass * arm)[:, None] * arm

    def add_prism(self, density: float, plan: Base, bottom: Array, depth: Array | float) -> None:
        per_area = density * depth
        self.add(per_area * plan.area, (*plan.centroid.T, bottom + depth / 2))
        self.second[0, 0] += per_area * plan.iy
        self.second[1, 1] += per_area * plan.ix
        self.second[2, 2] += per_area * plan.area * depth**2 / 12
        self.second[[0, 1], [1, 0]] += per_area * plan.ixy

    def add_collar(
        self, density: float, outer: Base, inner: Base, bottom: Array, depth: Array | float
    ) -> None:
        self.add_prism(density, outer, bottom, depth)
        self.add_prism(-density, inner, bottom, depth)

    def add_box(self, density: float, box: Box) -> None:
        self.add(density * box.volume, box.at)
        for axis, side in enumerate(box.size):
            self.second[axis, axis] += density * box.volume * side**2 / 12

    def add_mass(self, part: Mass) -> None:
        self.add(part.mass, part.at)
        for axis, inertia in enumerate(part.inertia):
            self.second[axis, axis] += sum(part.inertia) / 2 - inertia

    def matrix(self) -> Array:
        """The mass matrices about the points, (n, 6, 6), in kg, kg m and kg m^2."""
        matrix = np.zeros((6, 6, len(self.mass)))
        matrix[3:, 3:] = -self.second
        polar = np.trace(self.second)
        for i in range(3):
            j, k = (i + 1) % 3, (i + 2) % 3
            matrix[i, i] = self.mass
            matrix[3 + i, 3 + i] += polar
            matrix[i, 3 + j] = matrix[3 + j, i] = self.first[k]
            matrix[i, 3 + k] = matrix[3 + k, i] = -self.first[j]
        return np.ascontiguousarray(matrix.transpose(2, 0, 1))


def mass_about_the_origin(masses: Sequence[Mass]) -> Array:
    """The mass matrix (6, 6) of these masses as one rigid body, about the project's origin."""
    moments = MassMoments(np.zeros((1, 3)))
    for part in masses:
        moments.add_mass(part)
    return np.asarray(moments.matrix()[0])
