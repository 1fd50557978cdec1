"""How a support holds up the underside of elastic concrete."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.structures.elastic.mesh import by_axis
from stillblock.models.structures.elastic.solid import ElasticSolid

# From (k,) moduli and circular frequencies, the rigid motions' own impedance (k, 6, 6) there and
# a share of radiation, to the impedance (k, shapes, shapes).
Reduced = Callable[[Array, Array, Complex, float], Complex]


@dataclass(frozen=True, eq=False)
class Bedding:
    """Springs spread evenly under the base. `at_rest` is the stiffness (6, 6) of the rigid base."""

    solid: ElasticSolid
    at_rest: Array

    @cached_property
    def _points(self) -> tuple[Any, Array]:
        """The interpolation to the springs, and (springs, 3) their shares of the whole."""
        shapes, _, areas = self.solid.mesh.underside
        return shapes, np.outer(areas / areas.sum(), np.ones(3))

    def springs(self) -> Any:
        """Sparse, in N/m. They need only be near the truth, since they only choose the shapes."""
        from scipy.sparse import diags_array, eye_array, kron

        shapes, shares = self._points
        rows = kron(shapes, eye_array(3), format="csr")
        return rows.T @ diags_array((shares * np.diag(self.at_rest)[:3]).ravel()) @ rows

    def rigid_reactions(self) -> Array:
        """(freedoms, 6): the forces at the nodes for each rigid motion, at rest."""
        return np.asarray(self.springs() @ self.solid.rigid)

    def reduced(self, shapes: Array) -> Reduced:
        """For (freedoms, shapes), of which the first six are the rigid motions."""
        interpolation, shares = self._points
        moved = by_axis(interpolation, shapes).reshape(len(shares), 3, -1)
        patterns = np.einsum("pa,pai,paj->aij", shares, moved, moved, optimize=True)
        return lambda modulus, omega, rigid, share: np.tensordot(
            rigid[:, range(3), range(3)], patterns, 1
        )

    def pressure(
        self, motion: Complex, modulus: float, omega: float, rigid: Complex
    ) -> Complex | None:
        """At each node, in Pa, for a motion of (freedoms,). None if no pressure is to be had."""
        return np.asarray(-rigid[2, 2] * motion[2::3] / self.solid.body.base.area[0])


@dataclass(frozen=True, eq=False)
class PointBedding(Bedding):
    """Springs at `places` (springs, 3) of the underside, with their `stiffness` (springs, 3)."""

    places: Array
    stiffness: Array

    @cached_property
    def _points(self) -> tuple[Any, Array]:
        mesh = self.solid.mesh
        return mesh.interpolation(*mesh.nearest(self.places)), self.stiffness / self.stiffness.sum(
            axis=0
        )

    def pressure(self, motion: Complex, modulus: float, omega: float, rigid: Complex) -> None:
        return None
