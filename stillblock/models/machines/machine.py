"""Machines: their masses, baseplates and loads."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stillblock.models.arrays import Array, Rows, Span, Vector
from stillblock.models.machines.gas import GasLoad
from stillblock.models.machines.hammers import Hammer
from stillblock.models.machines.loads import Harmonic, Load, StaticLoad, harmonics_of
from stillblock.models.machines.random_loads import RandomLoad
from stillblock.models.machines.transients import Transient


@dataclass(frozen=True)
class Mass:
    """A part of a machine, in kg and m. `inertia` is about its own centre, in kg m^2."""

    name: str
    mass: float
    at: Vector
    inertia: Vector = (0.0, 0.0, 0.0)
    size: Vector | None = None


@dataclass(frozen=True)
class Point:
    name: str
    at: Vector


@dataclass(frozen=True)
class Anchors:
    """A machine's anchor bolts, in m and Pa, and the friction under its base plate.

    `at` holds their positions in plan. A `diameter` or an `embedment` that is not given is chosen.
    """

    at: tuple[tuple[float, float], ...]
    friction: float
    diameter: float | None = None
    embedment: float | None = None
    yield_strength: float = 640e6
    tensile_strength: float = 800e6


@dataclass(frozen=True)
class Machine:
    """`speed` is in Hz. `rotation` is +1 or -1 about x, or None when it is not known."""

    name: str
    speed: Span
    baseplate: tuple[float, float]
    baseplate_at: Vector = (0.0, 0.0, 0.0)
    masses: tuple[Mass, ...] = ()
    loads: tuple[Load, ...] = ()
    static_loads: tuple[StaticLoad, ...] = ()
    rotation: int | None = None
    hammer: Hammer | None = None
    anchors: Anchors | None = None
    idle: bool = False
    gas_loads: tuple[GasLoad, ...] = ()
    transients: tuple[Transient, ...] = ()
    random_loads: tuple[RandomLoad, ...] = ()

    @cached_property
    def harmonics(self) -> tuple[Harmonic, ...]:
        return harmonics_of(self.loads, self.rotation)

    @property
    def bolted_masses(self) -> tuple[Mass, ...]:
        """An anvil that stands on its own pad is not bolted down. It is the last of the masses."""
        if self.hammer and self.hammer.pad and not self.hammer.on_anvil:
            return self.masses[:-1]
        return self.masses

    @property
    def blow_places(self) -> tuple[Vector, ...]:
        return (self.hammer.at,) if self.hammer else ()


@dataclass(frozen=True)
class CarriedMachine:
    """What the concrete needs to know of a machine."""

    baseplate: tuple[float, float]
    at: tuple[float, float, float]
    masses: tuple[Mass, ...]

    @classmethod
    def of(cls, machine: Machine) -> "CarriedMachine":
        return cls(machine.baseplate, machine.baseplate_at, machine.masses)

    @property
    def bounds(self) -> Array:
        return np.array(self.at[:2]) + np.outer([-0.5, 0.5], self.baseplate)


def nearest_machine(
    carried_machines: Sequence[CarriedMachine], places: Array
) -> tuple[Rows, Array]:
    """For each place, the index of the nearest base plate in plan, and the distance to it."""
    bounds = np.array([machine.bounds for machine in carried_machines])
    plan = places[:, None, :2]
    apart = np.linalg.norm(plan - np.clip(plan, bounds[:, 0], bounds[:, 1]), axis=2)
    # Between base plates that are equally near, the one with the nearer middle wins.
    from_middle = np.linalg.norm(plan - bounds.mean(axis=1), axis=2)
    return (apart + 1e-4 * from_middle).round(9).argmin(axis=1), apart.min(axis=1)


def box_inertia(mass: float, size: Vector) -> Vector:
    """The moments of inertia of a uniform box about its own centre, in kg m^2."""
    x, y, z = (side**2 for side in size)
    return (mass * (y + z) / 12, mass * (x + z) / 12, mass * (x + y) / 12)
