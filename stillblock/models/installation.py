"""Everything about a project that does not change from one design to the next."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.dynamics.steady.worst_case import Shaft
from stillblock.models.ground.neighbour import Neighbour
from stillblock.models.ground.soil import Soil
from stillblock.models.machines.hammers import Hammer
from stillblock.models.machines.loads import Harmonic, LoadCase, StaticLoad
from stillblock.models.machines.machine import Machine, Mass, Point
from stillblock.models.machines.measurements import Measured
from stillblock.models.machines.random_loads import RandomLoad
from stillblock.models.machines.transients import Transient
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.detailing import Detailing
from stillblock.models.structures.structure import Structure
from stillblock.models.supports.rigorous import Rigorous
from stillblock.models.supports.support import Support

RUNNING = LoadCase("normal running")


@dataclass(frozen=True)
class Installation:
    """A design must pass on every one of `supports`, and in every load case.

    It must pass as elastic concrete on each of `verifying` too. If there is none, `not_verified`
    says why. `settling` is the support on the soil's static moduli, if those are known. A frame's
    resonances can break a rule up to `resonances_to` rad/s.
    """

    machines: tuple[Machine, ...]
    supports: tuple[Support, ...]
    structure: Structure
    points: tuple[Point, ...] = ()
    load_cases: tuple[LoadCase, ...] = (RUNNING,)
    measurements: tuple[Measured, ...] = ()
    verifying: tuple[Support, ...] = ()
    not_verified: str = ""
    settling: Rigorous | None = None
    detailing: Detailing = field(default_factory=Detailing)
    resonances_to: float = 0.0
    neighbours: tuple[Neighbour, ...] = ()

    @cached_property
    def as_verified(self) -> "Installation":
        """The same, on the supports of the verification."""
        return replace(self, supports=self.verifying)

    @property
    def support(self) -> Support:
        """The first. The others differ from it only in their method, soil and damping."""
        return self.supports[0]

    @property
    def soil(self) -> Soil | None:
        return self.support.soil

    def soil_ends(self, supports: Sequence[int]) -> list[tuple[int, float]]:
        """Among some supports, the number and modulus of the softest and of the stiffest."""
        spans = {number: self.supports[number].modulus for number in supports}
        least, greatest = (
            min(spans, key=lambda n: spans[n].low),
            max(spans, key=lambda n: spans[n].high),
        )
        return list(dict.fromkeys([(least, spans[least].low), (greatest, spans[greatest].high)]))

    @cached_property
    def methods(self) -> dict[str, list[int]]:
        """The numbers of the supports of each method."""
        names = [support.name for support in self.supports]
        return {name: [n for n, own in enumerate(names) if own == name] for name in names}

    def volume(self, designs: Designs) -> Array:
        """All the concrete, the support's included, in m^3."""
        return self.structure.volume(designs) + self.support.volume(designs)

    def new_volume(self, designs: Designs) -> Array:
        """The concrete to be poured, in m^3."""
        return self.structure.new_volume(designs) + self.support.volume(designs)

    @cached_property
    def masses(self) -> tuple[Mass, ...]:
        return tuple(mass for machine in self.machines for mass in machine.masses)

    @cached_property
    def machine_mass(self) -> float:
        return sum(part.mass for part in self.masses)

    @cached_property
    def static_loads(self) -> tuple[StaticLoad, ...]:
        return tuple(load for machine in self.machines for load in machine.static_loads)

    @cached_property
    def hammers(self) -> tuple[tuple[Machine, Hammer], ...]:
        return tuple((machine, machine.hammer) for machine in self.machines if machine.hammer)

    @cached_property
    def transients(self) -> tuple[tuple[Machine, Transient], ...]:
        return tuple((machine, each) for machine in self.machines for each in machine.transients)

    @cached_property
    def random_loads(self) -> tuple[tuple[Machine, RandomLoad], ...]:
        return tuple((machine, each) for machine in self.machines for each in machine.random_loads)

    @property
    def unsteady(self) -> bool:
        """Whether it has a transient or a random load."""
        return bool(self.transients or self.random_loads)

    @property
    def broadband(self) -> bool:
        """Whether its loads may drive any frequency."""
        return bool(self.hammers) or self.unsteady

    @cached_property
    def fastest(self) -> float:
        """The highest frequency that any load keeps up, in rad/s."""
        kept_up = [each.frequency for _, each in self.transients]
        kept_up += [each.frequencies[-1] for _, each in self.random_loads]
        return float(self.forcing.max(initial=2 * np.pi * max(kept_up, default=0.0)))

    @cached_property
    def shaking(self) -> tuple[Machine, ...]:
        """The machines that have a harmonic load."""
        return tuple(machine for machine in self.machines if machine.harmonics)

    def seat_of(self, harmonic: Harmonic) -> int:
        """The number of the machine that has it."""
        return next(n for n, machine in enumerate(self.machines) if harmonic in machine.harmonics)

    @cached_property
    def shafts(self) -> tuple[Shaft, ...]:
        return tuple(Shaft(machine.speed, machine.harmonics) for machine in self.shaking)

    @cached_property
    def orders(self) -> tuple[tuple[Machine, float], ...]:
        return tuple((m, harmonic.order) for m in self.shaking for harmonic in m.harmonics)

    @cached_property
    def forcing(self) -> Array:
        """(orders, 2): the least and greatest circular frequency of each loaded order."""
        ends = [[order * m.speed.low, order * m.speed.high] for m, order in self.orders]
        return 2 * np.pi * np.array(ends).reshape(-1, 2)

    @cached_property
    def point_places(self) -> Array:
        return np.array([point.at for point in self.points]).reshape(-1, 3)

    @cached_property
    def point_names(self) -> tuple[str, ...]:
        return (*(point.name for point in self.points), *self.structure.judged_names)
