"""An elastic foundation in a few dozen coordinates: its six rigid motions, and shapes of bending.

The shapes span its lowest modes, and its static response to each machine's six loads, to the
support's reactions and to its own inertia. The rigid motions keep the exact mass and impedance of
the rigid model, so a very stiff solid gives the rigid answer.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from stillblock.models.arrays import Array, Complex, chunks, take
from stillblock.models.axes import point_motion
from stillblock.models.structures.elastic.solid import ElasticSolid
from stillblock.models.supports.bedding import Bedding, Reduced
from stillblock.models.supports.support import Support
from stillblock.models.supports.terms import matrices

_FEWEST_MODES, _MOST_MODES = 18, 144
# Shapes that differ by less than this share of their strain energy are one.
_DEPENDENT = 1e-8
# A shape that makes up less than this share of some known motions is not needed for them.
_UNNEEDED, _MOST_FITTED = 0.004, 14


@dataclass(frozen=True, eq=False)
class Reduction:
    """`shapes` is (freedoms, coordinates). `stiffness` is the concrete's own. Its modes are kept up
    to `reach` rad/s.
    """

    solid: ElasticSolid
    shapes: Array
    mass: Array
    stiffness: Array
    reach: float

    @cached_property
    def isolators(self) -> tuple[Array, Array] | None:
        """The part of the stiffness that any isolators within the concrete give, and their C."""
        if self.solid.links is None:
            return None
        rows, springs, dashpots = self.solid.links
        squeeze = rows @ self.shapes
        return squeeze.T @ (springs[:, None] * squeeze), squeeze.T @ (dashpots[:, None] * squeeze)

    @cached_property
    def seats(self) -> Array:
        """(machines, 6, coordinates): each machine's motions about the project's origin."""
        return (self.solid.seats @ self.shapes).reshape(-1, 6, len(self.mass))

    def point_rows(self, points: Array) -> Array:
        """(3 x places, coordinates), for the user's points and then the block's top corners."""
        places = self.solid.body.judged_places(points)[0]
        rows = self.solid.on_concrete(places, self.shapes)
        # A corner of a round block lies off the mesh, but its rigid motion is known exactly.
        rows[..., :6] = point_motion(places - self.solid.body.origin)
        for number, owner in enumerate(self.solid.owners(points)):
            if owner is not None:
                rows[number] = point_motion(points[number]) @ self.seats[owner]
        return rows.reshape(-1, len(self.mass))

    def fitted_to(self, motions: Complex) -> "Reduction":
        """With only the few shapes of bending that (coordinates, any) motions need."""
        bent = (motions / np.maximum(np.linalg.norm(motions, axis=0), 1e-300))[6:]
        vectors, sizes, _ = np.linalg.svd(np.hstack([bent.real, bent.imag]), full_matrices=False)
        kept = vectors[:, : np.clip((sizes > _UNNEEDED).sum(), 1, _MOST_FITTED)]
        mix = np.zeros((len(self.mass), 6 + kept.shape[1]))
        mix[:6, :6] = np.eye(6)
        mix[6:, 6:] = kept
        mass, stiffness = (mix.T @ matrix @ mix for matrix in (self.mass, self.stiffness))
        return Reduction(self.solid, self.shapes @ mix, mass, stiffness, self.reach)


def _lowest_modes(solid: ElasticSolid, held: Any, solve: Any, reach: float) -> tuple[Array, float]:
    from scipy.sparse.linalg import LinearOperator, eigsh

    inertia = LinearOperator(held.shape, solid.inertia, dtype=float)
    inverse = LinearOperator(held.shape, solve, dtype=float)
    start = np.random.default_rng(0).standard_normal(held.shape[0])
    count = _FEWEST_MODES
    while True:
        count = min(count, held.shape[0] // 2)
        squares, modes = eigsh(held, count, inertia, sigma=0, OPinv=inverse, v0=start, tol=1e-7)
        highest = float(np.sqrt(squares.max()))
        if highest > reach or count >= min(_MOST_MODES, held.shape[0] // 2):
            return modes, highest
        # A plate's modes are evenly spaced in frequency.
        count = min(int(count * max(1.2 * reach / highest, 1.5)), _MOST_MODES)


def reduce(bedding: Bedding, reach: float) -> Reduction:
    """With modes up to `reach` rad/s, or as near to it as may be."""
    from scipy.sparse.linalg import splu

    solid = bedding.solid
    rigid, reactions = solid.rigid, bedding.rigid_reactions()
    concrete = solid.stiffness()
    held = (concrete + bedding.springs()).tocsc()
    solve = splu(held, "NATURAL", 0.0, options={"SymmetricMode": True}).solve
    modes, highest = _lowest_modes(solid, held, solve, reach)
    bent = np.hstack([modes, solve(np.hstack([solid.seats.T, reactions, solid.inertia(rigid)]))])

    # At rest the support then sees no bending in a rigid motion, nor the reverse.
    bent -= rigid @ np.linalg.solve(reactions.T @ rigid, reactions.T @ bent)
    energy = bent.T @ (concrete @ bent)
    scale = np.diag(energy) ** -0.5
    sizes, mixes = np.linalg.eigh(energy * np.outer(scale, scale))
    kept = sizes > _DEPENDENT * sizes[-1]
    bent = bent @ (scale[:, None] * mixes[:, kept] / np.sqrt(sizes[kept]))
    # Unit strain energy would be tiny beside a rigid motion, so each has the support's own.
    size = float(bedding.at_rest[2, 2])
    shapes = np.hstack([rigid, bent * np.sqrt(size)])

    mass = shapes.T @ solid.inertia(shapes)
    mean = np.linalg.solve(mass[:6, :6], mass[:6])
    mass += mean.T @ (solid.body.mass_matrix[0] - mass[:6, :6]) @ mean
    stiffness = np.diag(np.append(np.zeros(6), np.full(kept.sum(), size)))
    return Reduction(solid, shapes, (mass + mass.T) / 2, stiffness, highest)


@dataclass(frozen=True, eq=False)
class ElasticModel:
    """A reduced foundation on one support."""

    reduction: Reduction
    support: Support
    bedding: Bedding

    @cached_property
    def bedded(self) -> Reduced:
        return self.bedding.reduced(self.reduction.shapes)

    def rigid_impedance(self, modulus: Array, omega: Array, share: float) -> Complex:
        """(k, 6, 6): the support's impedance under a rigid base."""
        body = take(self.reduction.solid.body, np.zeros(len(omega), dtype=np.intp))
        return matrices(self.support.impedance(body, modulus, omega[:, None], share)[:, 1])

    def ground(self, modulus: Array, omega: Array, share: float | None = None) -> Complex:
        """(k, coordinates, coordinates): the support's impedance, by default as the response's."""
        share = self.support.radiation_share if share is None else share
        rigid = self.rigid_impedance(modulus, omega, share)
        impedance = self.bedded(modulus, omega, rigid, share)
        impedance[:, :6, :6] = rigid
        return impedance

    @cached_property
    def concrete(self) -> Complex:
        loss = 1 + 2j * self.reduction.solid.structure.damping
        return np.asarray(self.reduction.stiffness * loss, dtype=complex)

    def structure(self, omega: Array) -> Complex:
        """(k or 1, coordinates, coordinates): of the concrete, and of any isolators within it."""
        if self.reduction.isolators is None:
            return self.concrete[None]
        springs, dashpots = self.reduction.isolators
        # Isolators have their own dashpots in place of the concrete's damping.
        as_concrete = 2 * self.reduction.solid.structure.damping * springs
        return np.asarray(self.concrete + 1j * (omega[:, None, None] * dashpots - as_concrete))

    def system(self, modulus: Array, omega: Array, share: float | None = None) -> Complex:
        """K + i w C - w^2 M."""
        system = self.ground(modulus, omega, share)
        system += self.structure(omega)
        system.real -= omega[:, None, None] ** 2 * self.reduction.mass
        return system

    def in_parts(self, count: int) -> list[slice]:
        """Few enough systems at a time to keep memory small."""
        return chunks(count, max(1, 400_000 // self.reduction.mass.size))
