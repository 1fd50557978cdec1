"""Everything about a project that does not change from one design to the next."""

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
from stillblock.models.scenarios import Scenario
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.detailing import Detailing
from stillblock.models.structures.structure import Structure
from stillblock.models.supports.rigorous import Rigorous
from stillblock.models.supports.support import Support

RUNNING = LoadCase("normal running")


@dataclass(frozen=True)
class Installation:
    """The machines, the structure and what holds it up.

    Each of `supports` makes one of the `scenarios`, and a design must pass them all, in every load
    case. It must pass as an elastic solid on each of `verifying` too; if there is none,
    `not_verified` says why. `settling` is the support on the soil's static moduli, if those are
    known. Resonances can break a rule up to `resonances_to` rad/s.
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
    detailing: Detailing = field(kw_only=True)
    resonances_to: float = 0.0
    neighbours: tuple[Neighbour, ...] = ()

    @cached_property
    def as_verified(self) -> "Installation":
        """The same, on the supports of the verification."""
        return replace(self, supports=self.verifying)

    @property
    def support(self) -> Support:
        """For what all the scenarios share: the kind of support, its layout and its quantities."""
        return self.supports[0]

    @property
    def soil(self) -> Soil | None:
        return self.support.soil

    @cached_property
    def scenarios(self) -> tuple[Scenario, ...]:
        """Everything that a design is judged under. This is the one place that lists them."""
        return tuple(Scenario(number, support) for number, support in enumerate(self.supports))

    @cached_property
    def methods(self) -> dict[str, list[Scenario]]:
        """The scenarios of each method, by its name."""
        by_name: dict[str, list[Scenario]] = {}
        for scenario in self.scenarios:
            by_name.setdefault(scenario.method, []).append(scenario)
        return by_name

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
        return tuple(
            (machine, transient) for machine in self.machines for transient in machine.transients
        )

    @cached_property
    def random_loads(self) -> tuple[tuple[Machine, RandomLoad], ...]:
        return tuple((machine, load) for machine in self.machines for load in machine.random_loads)

    @property
    def has_blows(self) -> bool:
        return bool(self.hammers)

    @property
    def unsteady(self) -> bool:
        """Whether it has a transient or a random load."""
        return bool(self.transients or self.random_loads)

    @property
    def broadband(self) -> bool:
        """Whether its loads may drive any frequency."""
        return self.has_blows or self.unsteady

    @cached_property
    def fastest(self) -> float:
        """The highest frequency that any load keeps up, in rad/s."""
        kept_up = [transient.frequency for _, transient in self.transients]
        kept_up += [load.frequencies[-1] for _, load in self.random_loads]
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
