"""The foundation that was measured, as a model that gives its motion on any trial soil."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from stillblock.models.analysis.search_model import SearchModel
from stillblock.models.arrays import Array, Complex
from stillblock.models.dynamics.reduction import ElasticModel, Reduction
from stillblock.models.machines.loads import Harmonic
from stillblock.models.machines.machine import Machine
from stillblock.models.machines.measurements import Measured
from stillblock.models.parallel import one_thread
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.support import Support

# The elastic model keeps the shapes that it needs on these moduli, in Pa, near each speed read.
_TRIAL_MODULI = np.geomspace(8e6, 1e9, 6)
_TRIAL_SPEEDS, _TRIAL_DAMPING = 7, 0.1


@dataclass(frozen=True)
class _Damped(Support):
    """A `support` with a damping ratio of 1, scaled to a ratio of its own for each row."""

    support: Support
    ratios: Array

    def springs(self, body: Body, modulus: Array, omega: Array) -> tuple[Array, Array]:
        stiffness, dashpot = self.support.springs(body, modulus, omega)
        return stiffness, dashpot * self.ratios[:, None, None]


@dataclass(frozen=True, eq=False)
class Surveyed(ABC):
    """`method` is the support whose soil is fitted."""

    method: Support

    @cached_property
    def _fully_damped(self) -> Support:
        method: Any = self.method
        return replace(method, soil=replace(method.soil, damping=1.0))

    @abstractmethod
    def amplitude(
        self, reading: Measured, harmonic: Harmonic, soils: Array, speeds: Array
    ) -> Array:
        """(n,) in m at the gauge, for each modulus and damping (n, 2) at its own speed in Hz."""


@dataclass(frozen=True, eq=False)
class AsRigid(Surveyed):
    """By the model that a search uses."""

    analysis: SearchModel

    def amplitude(
        self, reading: Measured, harmonic: Harmonic, soils: Array, speeds: Array
    ) -> Array:
        support = _Damped(self._fully_damped, soils[:, 1])
        at = np.array([reading.at])
        motion = self.analysis.steady_on(support, at, harmonic, soils[:, 0], speeds)
        return motion.amplitude[:, reading.direction]


@dataclass(frozen=True, eq=False)
class AsElastic(Surveyed):
    """A fit solves it many thousand times, so it keeps only the shapes that these loads move."""

    reduction: Reduction
    machines: tuple[Machine, ...]
    measured: tuple[Measured, ...]

    def _on_soil(self, reduction: Reduction) -> ElasticModel:
        support = self._fully_damped
        return ElasticModel(reduction, support, support.bedding(reduction.solid))

    @cached_property
    def _model(self) -> ElasticModel:
        whole = self._on_soil(self.reduction)
        read = [reading.speed for reading in self.measured]
        speeds = np.geomspace(0.7 * min(read), 1.3 * max(read), _TRIAL_SPEEDS)
        moduli, speeds = (grid.ravel() for grid in np.meshgrid(_TRIAL_MODULI, speeds))
        soils = np.column_stack([moduli, np.full(len(moduli), _TRIAL_DAMPING)])
        motions = [
            np.hstack(list(_moved(whole, machine, harmonic, soils, speeds)))
            for machine in sorted({reading.machine for reading in self.measured})
            for harmonic in self.machines[machine].harmonics
        ]
        return self._on_soil(self.reduction.fitted_to(np.hstack(motions)))

    @cached_property
    def _rows(self) -> dict[tuple[float, ...], Array]:
        places = list(dict.fromkeys(reading.at for reading in self.measured))
        rows = self._model.reduction.point_rows(np.array(places))
        return {at: rows[3 * number : 3 * number + 3] for number, at in enumerate(places)}

    def amplitude(
        self, reading: Measured, harmonic: Harmonic, soils: Array, speeds: Array
    ) -> Array:
        moved = _moved(self._model, reading.machine, harmonic, soils, speeds)
        return harmonic.combine(self._rows[reading.at] @ moved)[:, reading.direction]


def _moved(
    model: ElasticModel, machine: int, harmonic: Harmonic, soils: Array, speeds: Array
) -> Complex:
    """(n, coordinates, columns), on a model whose soil has a damping ratio of 1."""
    omega = 2 * np.pi * harmonic.order * speeds
    load = model.reduction.seats[machine].T @ harmonic.at(speeds)
    with one_thread():
        system = model.ground(soils[:, 0], omega)
        system.imag *= soils[:, 1, None, None]
        system += model.structure(omega) - omega[:, None, None] ** 2 * model.reduction.mass
        return np.asarray(np.linalg.solve(system, load), dtype=complex)
