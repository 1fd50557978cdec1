"""Piles under elastic concrete. Each head follows the best-fitting motion of the concrete on it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.axes import carry, point_motion
from stillblock.models.ground.soil import REFERENCE_MODULUS
from stillblock.models.supports.bedding import Bedding, Reduced
from stillblock.models.supports.piles.head_curves import (
    EmbeddedPile,
    HeadCurve,
    solve_at_cap_frequencies,
)
from stillblock.models.supports.piles.layout import PileLayout
from stillblock.models.supports.rigorous import Rigorous


@dataclass(frozen=True, eq=False)
class PileBedding(Bedding):
    """`forces` are those under a rigid cap, and `places` (piles, 2) are the heads'."""

    support: Rigorous
    embedded: EmbeddedPile
    layout: PileLayout
    forces: HeadCurve
    places: Array

    @cached_property
    def heads(self) -> Any:
        """The sparse matrix (6 x piles, freedoms) that gives the motion of each head."""
        from scipy.sparse import csr_array, eye_array, kron, vstack

        mesh = self.solid.mesh
        bricks = mesh.bricks[mesh.bricks[:, 2] == 0]
        low, high = mesh.corners(bricks)
        # Each head is taken as the square of the same area.
        half = self.embedded.pile.radius * math.sqrt(math.pi) / 2
        by_head = []
        for place in self.places:
            # A head beyond the cap, which another rule refuses, hangs from its edge.
            nearest = mesh.nearest(np.append(place, low[0, 2])[None])[1][0]
            bounds = nearest[:2] + np.outer([-half, half], [1, 1])
            over = ((low[:, :2] < bounds[1]) & (high[:, :2] > bounds[0])).all(axis=1)
            shapes, points, areas = mesh.on_faces(bricks[over], False, bounds)
            rows = point_motion(points - np.append(place, low[0, 2]))
            weighted = (rows * areas[:, None, None]).reshape(-1, 6).T
            fitted = np.linalg.solve(weighted @ rows.reshape(-1, 6), weighted)
            by_head.append(csr_array(fitted) @ kron(shapes, eye_array(3), format="csr"))
        return vstack(by_head, format="csr")

    @cached_property
    def _static(self) -> Array:
        """The static forces (piles, 6, 6) for the rigid motions about the centroid of the base."""
        scale = np.array([self.support.modulus.middle / REFERENCE_MODULUS])
        offset = self.places[0] - self.layout.heads[0] - self.solid.body.origin[0, :2]
        at_rest = self.forces.at(scale, np.zeros((1, 1)))[0, 0].real
        return np.asarray(at_rest @ carry(np.append(offset, 0.0)).T)

    def springs(self) -> Any:
        from scipy.sparse import diags_array

        mean_springs = np.abs(self._static.diagonal(0, 1, 2)).mean(axis=0)
        return self.heads.T @ diags_array(np.tile(mean_springs, len(self.places))) @ self.heads

    def rigid_reactions(self) -> Array:
        return np.asarray(self.heads.T @ self._static.reshape(-1, 6))

    def reduced(self, shapes: Array) -> Reduced:
        motions = (self.heads @ shapes).reshape(len(self.places), 6, -1)
        forces = solve_at_cap_frequencies(
            self.embedded, self.layout, lambda group, omega: group.head_forces(omega, motions)
        )
        return PilesUnderShapes(self, motions, forces)

    def pressure(self, motion: Complex, modulus: float, omega: float, rigid: Complex) -> None:
        return None


@dataclass(frozen=True, eq=False)
class PilesUnderShapes:
    """The `motions` (piles, 6, shapes) of the heads in some shapes, and the `forces` they need."""

    bedding: PileBedding
    motions: Array
    forces: HeadCurve

    @cached_property
    def _impedance(self) -> HeadCurve:
        values = self.forces.values
        count = self.motions.shape[2]
        impedance = self.motions.reshape(-1, count).T @ values.reshape(*values.shape[:2], -1, count)
        return HeadCurve(self.forces.omegas, self.forces.scales, (impedance + impedance.mT) / 2)

    def __call__(self, modulus: Array, omega: Array, rigid: Complex, share: float) -> Complex:
        scale = modulus / REFERENCE_MODULUS
        impedance = self._impedance.at_one_frequency(scale, omega)
        at_rest = self._impedance.at_rest(scale)
        return self.bedding.support.damped_shapes(
            impedance, at_rest, self.bedding.solid.body, share
        )

    def head_rows(self, modulus: Array, omega: Array) -> Complex:
        """The forces at the heads, (k, piles, 6, shapes), damped as the response is."""
        soil = self.bedding.support.soil
        scale = modulus / REFERENCE_MODULUS
        forces = self.forces.at_one_frequency(scale, omega)
        at_rest = self.forces.at_rest(scale)
        if soil.damping is not None:
            return np.asarray(forces.real + 2j * soil.damping * at_rest.real)
        return np.asarray(forces - 1j * (1 - soil.radiation_share) * (forces - at_rest).imag)
