"""Blocks, with their machines, as rigid bodies on their support."""

import math
from functools import cached_property

import numpy as np

from stillblock.models.analysis.interface import AtResonance
from stillblock.models.analysis.search_model import SearchModel
from stillblock.models.arrays import Array, Mask, Rows, take
from stillblock.models.dynamics.resonance.bands import ResonanceBand, joined_in_order
from stillblock.models.dynamics.resonance.magnification import modes_behind, rigid_resonances
from stillblock.models.dynamics.resonance.mode_shapes import Shape, mode_shapes
from stillblock.models.dynamics.resonance.modes import (
    Modes,
    find_modes,
    mass_shares,
    unit_mass_axes,
)
from stillblock.models.dynamics.resonance.resonances import Resonances
from stillblock.models.dynamics.steady.motion import Coordinates, Motion
from stillblock.models.dynamics.transient.transfer import Driven
from stillblock.models.machines.loads import Harmonic
from stillblock.models.scenarios import Scenario


class RigidAnalysis(SearchModel):
    """Its coordinates are the six motions of the centroid of the base."""

    def coordinates_at(self, points: Array) -> Coordinates:
        return Coordinates.of(self.body, points)

    @cached_property
    def _unit_mass_axes(self) -> Array:
        return unit_mass_axes(self.body.mass_matrix)

    def _find_modes(self, scenario: Scenario) -> Modes:
        return find_modes(scenario.support, self.body, self._unit_mass_axes)

    def _find_mass_shares(self, scenario: Scenario) -> Array:
        return mass_shares(scenario.support, self.body)

    def mode_shapes(self, scenario: Scenario) -> list[Shape]:
        omegas = self.modes[scenario.number].soft[0]
        return mode_shapes(scenario.support, self.body, scenario.modulus.low, omegas)

    def resonates_at_modes(self, scenario: Scenario) -> bool:
        return scenario.support.resonates_at_modes

    def _find_resonances(self, scenario: Scenario) -> Resonances:
        if self.resonates_at_modes(scenario):
            return Resonances.of_modes(self.modes[scenario.number])
        window = self.shortcuts.window if self.shortcuts else None
        return rigid_resonances(scenario.support, self.body, window)

    def resonance_bands(self, accepted: Mask) -> list[ResonanceBand]:
        return joined_in_order(
            self._named_resonances(scenario, accepted[scenario.number])
            for scenario in self.scenarios
            if not self.resonates_at_modes(scenario)
        )

    def _named_resonances(self, scenario: Scenario, accepted: Mask) -> list[ResonanceBand]:
        """Each after the mode that moves most in it."""
        resonances, shapes = self.resonances[scenario.number], self.mode_shapes(scenario)
        places = np.flatnonzero(resonances.magnification[0])
        modes = modes_behind(scenario.support, self.body, shapes, resonances.soft[0, places])
        return [
            ResonanceBand(
                method=scenario.method,
                min_hz=float(resonances.low[0, place]) / math.tau,
                max_hz=float(resonances.high[0, place]) / math.tau,
                magnification=float(resonances.magnification[0, place]),
                motion=shapes[mode].motion,
                accepted_as_damped=bool(accepted[place]),
            )
            for place, mode in zip(places, modes, strict=True)
        ]

    def at_resonances(self, scenario: Scenario, cells: tuple[Rows, Rows]) -> list[AtResonance]:
        """At each end of the range of the modulus."""
        resonances = self.resonances[scenario.number]
        body = take(self.body, cells[0])
        coordinates = Coordinates.of(body, self.installation.point_places)

        def at_end(modulus: float, omegas: Array) -> AtResonance:
            omega = omegas[cells]
            springs = scenario.support.springs(body, np.full(len(omega), modulus), omega)
            # One flexibility serves every order.
            flexibility = coordinates.flexibility(springs, omega)

            def motion(rows: Rows, harmonic: Harmonic, speed: float) -> Motion:
                speeds = np.full(len(rows), speed)
                part = take(coordinates, rows)
                return part.motion_by(flexibility[rows], harmonic, speeds, omega[rows])

            return motion

        return list(map(at_end, scenario.modulus.ends, (resonances.soft, resonances.stiff)))

    def driven(self, scenario: Scenario, modulus: float, rows: slice = slice(None)) -> Driven:
        return self._driven_as_rigid(scenario, modulus, rows)
