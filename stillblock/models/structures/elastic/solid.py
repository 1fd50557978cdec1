"""Elastic concrete with its backfill and its machines.

Each machine is a rigid body that follows the best-fitting rigid motion of the concrete under its
baseplate, and adds no stiffness.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.axes import point_motion
from stillblock.models.constants import GRAVITY
from stillblock.models.machines.machine import CarriedMachine, nearest_machine
from stillblock.models.structures.elastic.bricks import mass_matrix, stiffness_matrix
from stillblock.models.structures.elastic.mesh import Mesh, by_axis, mesh_of
from stillblock.models.structures.mass_matrix import mass_about_the_origin
from stillblock.models.structures.rigid_body import Body
from stillblock.models.structures.structure import Structure

# A point this near the concrete is on it, in m.
_ON_CONCRETE = 0.05


@dataclass(frozen=True, eq=False)
class ElasticSolid:
    """`body` is the same foundation as a rigid batch of one."""

    structure: Structure
    carried_machines: Sequence[CarriedMachine]
    body: Body
    fineness: float = 1.0

    @cached_property
    def mesh(self) -> Mesh:
        return mesh_of(self.structure.solids(self.body.designs), self.fineness)

    def stiffness(self) -> Any:
        """The sparse stiffness matrix of the concrete and any isolators within it, in N/m."""
        concrete = stiffness_matrix(self.mesh, self.structure.modulus, self.structure.poisson)
        if self.links is None:
            return concrete
        squeeze, springs, _ = self.links
        return concrete + squeeze.T @ (squeeze * springs[:, None])

    @cached_property
    def links(self) -> tuple[Any, Array, Array] | None:
        """The isolators within the concrete, if any, with one row for each along each axis.

        These are the sparse matrix from the freedoms to their deflections, their springs in N/m,
        and their dashpots in N s/m.
        """
        from scipy.sparse import csr_array

        if not (links := self.structure.links(self.body.designs)):
            return None
        rows = []
        for link in links:
            (*low, under), (*high, over) = link.solid.low, link.solid.high
            within = np.array([low, high])
            up = point_motion(np.array([0, 0, over - under]))
            below = up @ self.mesh.fitted(within, True, under)
            rows.append(self.mesh.fitted(within, False, over)[:3] - below)
        springs, dashpots = np.hstack([(link.springs, link.dashpots) for link in links])
        return csr_array(np.vstack(rows)), springs, dashpots

    @cached_property
    def rigid(self) -> Array:
        """The six rigid motions about the centroid of the base, (freedoms, 6)."""
        return point_motion(self.mesh.places - self.body.origin).reshape(-1, 6)

    @cached_property
    def _concrete_mass(self) -> Any:
        """The sparse mass matrix of the concrete, and of the backfill that rests on it."""
        mesh = self.mesh
        site = self.structure.site
        grade = self.structure.grade(self.body.designs)
        mass = mass_matrix(mesh, self.structure.unit_weight / GRAVITY)
        if grade is None:
            return mass
        shapes, places, areas = mesh.on_faces(mesh.top_bricks, top=True)
        fill = np.maximum(grade - places[:, 2], 0.0) * ~self._in_a_pit(places)
        return mass + (shapes.T * (areas * fill * site.backfill_unit_weight / GRAVITY)) @ shapes

    def _in_a_pit(self, places: Array) -> Any:
        inside = np.zeros(len(places), dtype=bool)
        for pit in self.structure.pits:
            inside |= (np.abs(places[:, :2] - pit.at[:2]) < np.array(pit.size[:2]) / 2).all(axis=1)
        return inside

    @cached_property
    def seats(self) -> Array:
        """Each machine's six motions about the project's origin, (6 x machines, freedoms)."""
        return np.vstack([self._seat(machine) for machine in self.carried_machines])

    def _seat(self, machine: CarriedMachine) -> Array:
        """A machine bears on the level nearest to its base plate, and on any higher pedestal."""
        mesh = self.mesh
        shapes, places, areas = mesh.on_faces(mesh.top_bricks, True, machine.bounds)
        if areas.sum() < 0.01 * np.prod(machine.baseplate):
            # The baseplate is off the concrete, which another rule refuses.
            shapes, places, areas = mesh.on_faces(mesh.top_bricks, top=True)
        levels = np.unique(places[areas > 1e-9, 2])
        level = levels[np.abs(levels - machine.at[2]).round(9).argmin()]
        rows = point_motion(places)
        weighted = rows * (areas * (places[:, 2] > level - 1e-6))[:, None, None]
        loads = by_axis(shapes.T, weighted.reshape(-1, 6))
        return np.asarray(np.linalg.solve(np.einsum("pai,paj->ij", rows, weighted), loads.T))

    @cached_property
    def _machine_masses(self) -> Array:
        """Each machine's mass matrix about the project's origin, (machines, 6, 6)."""
        return np.array(
            [mass_about_the_origin(machine.masses) for machine in self.carried_machines]
        )

    def inertia(self, motions: Array) -> Array:
        """The mass matrix times (freedoms, ...) motions."""
        seated = (self.seats @ motions).reshape(len(self.carried_machines), 6, -1)
        forces = (self._machine_masses @ seated).reshape(-1, *motions.shape[1:])
        return by_axis(self._concrete_mass, motions) + self.seats.T @ forces

    def on_concrete(self, places: Array, motions: Array) -> Array:
        """The motion (places, 3, ...) of the concrete nearest each place, from (freedoms, ...)."""
        moved = by_axis(self.mesh.interpolation(*self.mesh.nearest(places)), motions)
        return moved.reshape(len(places), 3, *motions.shape[1:])

    def owners(self, places: Array) -> list[int | None]:
        """The index of the machine that each place moves with, which is the nearest in plan.

        It is None for a place that lies on the concrete, beside or below the base plates.
        """
        nearest, apart = nearest_machine(self.carried_machines, places)
        touching = np.linalg.norm(self.mesh.nearest(places)[1] - places, axis=1) < _ON_CONCRETE
        beside = (apart > 1e-6) | (places[:, 2] < -_ON_CONCRETE)
        return [
            None if on_concrete else int(machine)
            for machine, on_concrete in zip(nearest, touching & beside, strict=True)
        ]
