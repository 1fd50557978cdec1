"""How a support holds up the underside of elastic concrete."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.structures.elastic.mesh import by_axis
from stillblock.models.structures.elastic.solid import ElasticSolid

# A function that gives the support's impedance in some shapes of the concrete, (k, shapes, shapes).
# It takes k moduli, k circular frequencies, the impedance (k, 6, 6) of the rigid base at those, and
# the share of radiation damping that counts.
Reduced = Callable[[Array, Array, Complex, float], Complex]


@dataclass(frozen=True, eq=False)
class Bedding:
    """Springs spread evenly under the base. `at_rest` is the stiffness (6, 6) of the rigid base."""

    solid: ElasticSolid
    at_rest: Array

    @cached_property
    def _points(self) -> tuple[Any, Array]:
        """The interpolation from nodes to springs, and each spring's share, (springs, 3)."""
        shapes, _, areas = self.solid.mesh.underside
        return shapes, np.outer(areas / areas.sum(), np.ones(3))

    def springs(self) -> Any:
        """The sparse stiffness matrix of the springs, in N/m.

        It serves only to choose the concrete's shapes, so it need not be exact.
        """
        from scipy.sparse import diags_array, eye_array, kron

        shapes, shares = self._points
        rows = kron(shapes, eye_array(3), format="csr")
        return rows.T @ diags_array((shares * np.diag(self.at_rest)[:3]).ravel()) @ rows

    def rigid_reactions(self) -> Array:
        """The static forces at the nodes for each rigid motion, (freedoms, 6)."""
        return np.asarray(self.springs() @ self.solid.rigid)

    def reduced(self, shapes: Array) -> Reduced:
        """Its impedance in `shapes` (freedoms, shapes), whose first six are the rigid motions."""
        interpolation, shares = self._points
        moved = by_axis(interpolation, shapes).reshape(len(shares), 3, -1)
        patterns = np.einsum("pa,pai,paj->aij", shares, moved, moved, optimize=True)
        return lambda modulus, omega, rigid, share: np.tensordot(
            rigid[:, range(3), range(3)], patterns, 1
        )

    def pressure(
        self, motion: Complex, modulus: float, omega: float, rigid: Complex
    ) -> Complex | None:
        """The contact pressure at each node in Pa, for a `motion` (freedoms,). None on points."""
        return np.asarray(-rigid[2, 2] * motion[2::3] / self.solid.body.base.area[0])


@dataclass(frozen=True, eq=False)
class PointBedding(Bedding):
    """Springs at `places` (springs, 3) of the underside, with their `stiffness` (springs, 3)."""

    places: Array
    stiffness: Array

    @cached_property
    def _points(self) -> tuple[Any, Array]:
        mesh = self.solid.mesh
        shares = self.stiffness / self.stiffness.sum(axis=0)
        return mesh.interpolation(*mesh.nearest(self.places)), shares

    def pressure(self, motion: Complex, modulus: float, omega: float, rigid: Complex) -> None:
        return None
