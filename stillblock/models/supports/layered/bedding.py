"""Layered ground under elastic concrete: as under a rigid base, with more shapes of traction."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.ground.green import Surface
from stillblock.models.ground.soil import REFERENCE_MODULUS
from stillblock.models.ground.strata import Strata
from stillblock.models.parallel import map_in_threads
from stillblock.models.structures.elastic.mesh import quadratics
from stillblock.models.supports.bedding import Bedding, Reduced
from stillblock.models.supports.layered.curves import BaseCurve, first_octave, joined, surface_of
from stillblock.models.supports.layered.footprints import Footprint, outline_footprint
from stillblock.models.supports.layered.galerkin import Contact
from stillblock.models.supports.layered.tractions import Tractions
from stillblock.models.supports.rigorous import Rigorous

# A side has so many shapes of traction, and one more for each metre, up to the most.
_FEWEST_SHAPES, _MOST_SHAPES = 6, 26


def _work_along(side: Tractions, lines: Array) -> Array:
    """The work of each shape of traction on each node's shape along a side, (tractions, nodes)."""
    ends = (lines - lines[0]) / (lines[-1] - lines[0])
    t = np.clip((side.places[:, None] - ends[:-1]) / np.diff(ends), 0.0, 1.0)
    # Simpson's rule gives the integral of each quadratic from the start of its brick.
    ordinates = quadratics(0 * t) + 4 * quadratics(t / 2) + quadratics(t)
    integrals = ordinates * (t * np.diff(ends) / 6)[..., None]
    totals = np.zeros((len(t), 2 * len(ends) - 1))
    for node in range(3):
        totals[:, node : node + 2 * len(ends) - 2 : 2] += integrals[..., node]
    return -side.jumps @ totals


@dataclass(frozen=True, eq=False)
class LayeredBedding(Bedding):
    """`strata` lie under the base. Their moduli are multiplied by `stiffening`."""

    support: Rigorous
    strata: Strata
    stiffening: float

    @cached_property
    def footprint(self) -> Footprint:
        return replace(
            outline_footprint(self.solid.mesh.outline), refined=int(self.solid.fineness > 1)
        )

    def _contact(self, surface: Surface) -> tuple[Contact, Array, Array]:
        """The base's contact, and the work of its tractions on the nodes along x and along y."""
        shapes = (
            min(_FEWEST_SHAPES + side, _MOST_SHAPES) * self.solid.fineness**0.6
            for side in self.footprint.sizes
        )
        x, y = (2 * math.ceil(count / 2 - 1e-6) for count in shapes)
        contact = self.footprint.contact(surface, (x, y))
        along_x, along_y = map(_work_along, contact.sides, self.solid.mesh.lines)
        return contact, along_x, along_y

    def _solve(
        self, surface: Surface, shapes: Array | Complex
    ) -> tuple[Array, Complex, Array, Array]:
        """The tractions' work on the shapes, the tractions they need, and `_contact`'s works."""
        contact, along_x, along_y = self._contact(surface)
        nodes = self.solid.mesh.numbers[..., 0]
        moved = shapes.reshape(-1, 3, shapes.shape[1])[nodes] * (nodes >= 0)[..., None, None]
        work = np.einsum("mi,nj,ijas->amns", along_x, along_y, moved, optimize=True)
        return work, contact.tractions(surface, work), along_x, along_y

    def impedance(self, surface: Surface, shapes: Array) -> Complex:
        """The impedance at the reference modulus, (frequencies, shapes, shapes)."""
        work, tractions, *_ = self._solve(surface, shapes)
        count = shapes.shape[1]
        pairs = tractions.reshape(len(tractions), -1, count).view(float)
        impedance = (work.reshape(-1, count).T @ pairs).view(complex)
        return np.asarray((impedance + impedance.mT) / 2)

    def _forces(self, omega: float, shapes: Array | Complex) -> Complex:
        """The forces at the nodes at the reference modulus, (freedoms, shapes)."""
        surface = Surface(self.strata, np.array([omega]))
        _, (tractions,), along_x, along_y = self._solve(surface, shapes)
        on_lattice = np.einsum("mi,nj,amns->ijas", along_x, along_y, tractions, optimize=True)
        nodes = self.solid.mesh.numbers[..., 0]
        forces = np.zeros((len(shapes) // 3, 3, shapes.shape[1]), dtype=complex)
        forces[nodes[nodes >= 0]] = on_lattice[nodes >= 0]
        return forces.reshape(shapes.shape)

    def rigid_reactions(self) -> Array:
        return self._forces(0.0, self.solid.rigid).real

    def reduced(self, shapes: Array) -> Reduced:
        return _Octaves(self, shapes)

    def pressure(self, motion: Complex, modulus: float, omega: float, rigid: Complex) -> Complex:
        """Each node's force over its own share of the area, at full radiation."""
        scale = modulus * self.stiffening / REFERENCE_MODULUS
        forces = scale * self._forces(omega / math.sqrt(scale), motion[:, None])[2::3, 0]
        shapes, _, areas = self.solid.mesh.underside
        shares = shapes.T @ areas
        return np.asarray(-forces / np.where(shares > 1e-9, shares, np.inf))


@dataclass(eq=False)
class _Octaves:
    """The impedance of some shapes, solved octave by octave as it is asked for."""

    bedding: LayeredBedding
    shapes: Array
    surfaces: list[Surface] = field(default_factory=list)
    solved: list[Complex] = field(default_factory=list)
    _weights: Callable[[Array], Complex] = np.asarray
    _values: Array = field(default_factory=lambda: np.empty(0))

    def _solve_up_to(self, omega: float) -> None:
        strata = self.bedding.strata
        last = BaseCurve(strata, self.bedding.footprint).last_octave(omega)
        octaves = range(first_octave(strata) + len(self.solved), last + 1)
        if not octaves:
            return

        def solve(octave: int) -> tuple[Surface, Complex]:
            surface = surface_of(strata, octave)
            return surface, self.bedding.impedance(surface, self.shapes)

        for surface, values in map_in_threads("Solving the ground", solve, octaves[::-1])[::-1]:
            self.surfaces.append(surface)
            self.solved.append(values)
        # A spline through the rows of the identity gives the weight of each solved frequency.
        counts = np.cumsum([len(octave_values) for octave_values in self.solved])
        units = np.split(np.eye(counts[-1], dtype=complex), counts[:-1])
        self._weights = joined(
            [
                np.column_stack([surface.omegas, unit])
                for surface, unit in zip(self.surfaces, units, strict=True)
            ]
        )
        self._values = np.concatenate(self.solved).reshape(counts[-1], -1).view(float)

    def __call__(self, modulus: Array, omega: Array, rigid: Complex, share: float) -> Complex:
        support = self.bedding.support
        # Stiffer soil responds as the reference soil does at a lower frequency.
        scale = modulus * self.bedding.stiffening / REFERENCE_MODULUS
        omega = omega / np.sqrt(scale)
        self._solve_up_to(float(omega.max()))
        at_rest, last = self.solved[0][0], self.solved[-1][-1]
        top = self.surfaces[-1].omegas[-1]
        weights = np.ascontiguousarray(self._weights(omega).real)
        impedance = (weights @ self._values).view(complex).reshape(len(omega), *at_rest.shape)
        if (omega > top).any():
            # Beyond the last solved frequency, the dashpots stay constant.
            impedance.imag += (
                np.maximum(omega / top - 1, 0.0)[:, None, None] * (last - at_rest).imag
            )
        damped = support.damped_shapes(impedance, at_rest, self.bedding.solid.body, share)
        return np.asarray(damped * scale[:, None, None])
