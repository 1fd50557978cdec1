"""What the models of a search share: they analyse many designs at once, in a few coordinates."""

from abc import abstractmethod
from dataclasses import replace
from typing import Self

import numpy as np

from stillblock.models.analysis.interface import Analysis, Shortcuts
from stillblock.models.arrays import Array, Mask, Rows, take
from stillblock.models.dynamics.resonance.mode_shapes import Shape
from stillblock.models.dynamics.steady.motion import Coordinates, Motion
from stillblock.models.dynamics.steady.worst_case import (
    Measure,
    Ranges,
    Shaft,
    WorstCase,
    WorstOfBatch,
)
from stillblock.models.dynamics.transient.blows import Blows, blows_on_rigid_body
from stillblock.models.dynamics.transient.transfer import Driven
from stillblock.models.dynamics.transient.unsteady import rigid_driven
from stillblock.models.installation import Installation
from stillblock.models.machines.loads import Harmonic
from stillblock.models.machines.machine import Point
from stillblock.models.scenarios import Scenario
from stillblock.models.structures.designs import Designs
from stillblock.models.supports.support import Support


class SearchModel(Analysis):
    """A search asks for the cheap results first, and goes on with the designs that survive."""

    def __init__(
        self, installation: Installation, designs: Designs, shortcuts: Shortcuts | None = None
    ) -> None:
        super().__init__(installation, designs, shortcuts)
        self._coordinates: Coordinates | None = None

    @abstractmethod
    def coordinates_at(self, points: Array) -> Coordinates:
        """The model's coordinates, and how they move these points."""

    @abstractmethod
    def mode_shapes(self, scenario: Scenario) -> list[Shape]:
        """For a batch of one: the six lowest modes on the softest soil, each with its name."""

    @abstractmethod
    def resonates_at_modes(self, scenario: Scenario) -> bool:
        """Whether its resonances are its six modes. If not, they are its `resonance_bands`."""

    @property
    def search_model(self) -> Self:
        return self

    def of(self, designs: Designs) -> Self:
        return type(self)(self.installation, designs, self.shortcuts)

    def take(self, rows: Rows | Mask) -> Self:
        """Some of the designs, with their results so far."""
        part = self.of(take(self.designs, rows))
        part.results = take(self.results, rows)
        part._coordinates = take(self._coordinates, rows)
        return part

    @property
    def coordinates(self) -> Coordinates:
        """With the motions of the installation's own points."""
        if self._coordinates is None:
            self._coordinates = self.coordinates_at(self.installation.point_places)
        return self._coordinates

    def steady(
        self, scenario: Scenario, harmonic: Harmonic, modulus: Array, speed: Array
    ) -> Motion:
        points = self.installation.point_places
        return self.steady_on(scenario.support, points, harmonic, modulus, speed)

    def steady_on(
        self, support: Support, points: Array, harmonic: Harmonic, modulus: Array, speed: Array
    ) -> Motion:
        """As `steady`, on any support and at any points."""
        rows = np.zeros(len(speed), dtype=np.intp)
        omega = 2 * np.pi * harmonic.order * speed
        springs = support.springs(take(self.body, rows), modulus, omega)
        return take(self.coordinates_at(points), rows).motion(springs, harmonic, speed, omega)

    def _worst_over(self, scenario: Scenario, ranges: Ranges, measure: Measure) -> WorstCase:
        return WorstOfBatch(ranges, self.coordinates, measure)

    def _vibration_columns_without(
        self, scenario: Scenario, harmonic: Harmonic, designs: Rows
    ) -> Array:
        if self.shortcuts is not None:
            return self._from_one_sweep_without(scenario, harmonic, designs)
        shafts = []
        for shaft in self.installation.shafts:
            if others := tuple(order for order in shaft.harmonics if order != harmonic):
                shafts.append(Shaft(shaft.speed, others))
        return self.take(designs)._vibration_columns(scenario, tuple(shafts))

    def _find_blows(self, scenario: Scenario) -> tuple[Blows, ...]:
        machines, points = self.installation.machines, self.installation.point_places
        return blows_on_rigid_body(scenario.support, self.body, points, machines)

    def _driven_as_rigid(self, scenario: Scenario, modulus: float, rows: slice) -> Driven:
        modes = None if self.shortcuts else self._natural_frequencies(scenario)[rows]
        body, points = take(self.body, rows), self.installation.point_places
        return rigid_driven(scenario.support, body, points, modulus, self._solved_to, modes)

    def accelerations_by_case(self, places: Array) -> list[Array]:
        points = tuple(Point("", (x, y, z)) for x, y, z in places.tolist())
        shortcuts = self.shortcuts and replace(self.shortcuts, measures=frozenset({"acceleration"}))
        at_places = type(self)(replace(self.installation, points=points), self.designs, shortcuts)
        at_places.results.body = self.body
        if shortcuts:
            at_places.results.resonances = self.resonances
        by_case = []
        for case in range(len(self.installation.load_cases)):
            worst = np.max([v.acceleration for v in at_places.vibrations_in(case)], axis=0)
            by_case.append(worst[:, : places.size].reshape(len(worst), -1, 3))
        return by_case
