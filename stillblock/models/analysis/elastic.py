"""One design as an elastic solid on its support."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from stillblock.models.analysis.interface import Analysis, AtResonance
from stillblock.models.analysis.results import Results
from stillblock.models.analysis.search_model import SearchModel
from stillblock.models.arrays import Array, Complex, Mask, Rows, chunks
from stillblock.models.dynamics.reduction import ElasticModel, Reduction, reduce
from stillblock.models.dynamics.resonance.bands import ResonanceBand
from stillblock.models.dynamics.resonance.elastic_resonances import (
    SolidResonances,
    solid_resonances,
)
from stillblock.models.dynamics.resonance.modes import Modes
from stillblock.models.dynamics.resonance.resonances import Resonances
from stillblock.models.dynamics.steady.motion import Motion
from stillblock.models.dynamics.steady.worst_case import (
    Measure,
    Ranges,
    Sampling,
    Shaft,
    WorstCase,
    WorstOfOne,
)
from stillblock.models.dynamics.transient.blows import Blows, blows_on_solid
from stillblock.models.dynamics.transient.transfer import Driven
from stillblock.models.installation import Installation
from stillblock.models.machines.loads import Harmonic
from stillblock.models.machines.machine import CarriedMachine
from stillblock.models.parallel import one_thread
from stillblock.models.scenarios import Scenario
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.elastic.solid import ElasticSolid
from stillblock.models.structures.structure import Structure
from stillblock.models.supports.support import Support

# Modes are kept up to this many times the highest frequency that is looked at.
_MODES_BEYOND = 1.5
# Resonances are listed up to this many times the highest of the six modes.
_LISTED_BEYOND = 1.2
_FREQUENCIES_AT_A_TIME = 32


class ResonanceMeasure(ABC):
    """What counts as a resonance of the solid. It is as for the structure's search model, so that
    the two can be compared.
    """

    @abstractmethod
    def find(self, analysis: "ElasticAnalysis", scenario: Scenario) -> Resonances:
        """Each with the modulus that it was found at."""

    @abstractmethod
    def bands(self, analysis: "ElasticAnalysis", accepted: Mask) -> list[ResonanceBand]:
        """As `Analysis.resonance_bands`."""

    def widest_step(self, shafts: tuple[Shaft, ...]) -> float | None:
        """In log frequency, where a sweep cannot rely on the resonances alone."""
        return None


@dataclass
class _SolidResults:
    """As `Results`. None of these depends on the machines' speeds."""

    models: tuple[ElasticModel, ...] | None = None
    point_rows: Array | None = None
    resonances: tuple[SolidResonances, ...] | None = None


@lru_cache(maxsize=4)
def _reduced_models(
    structure: Structure,
    carried_machines: tuple[CarriedMachine, ...],
    supports: tuple[Support, ...],
    design: tuple[tuple[str, float], ...],
    reach: float,
    fineness: float,
) -> tuple[ElasticModel, ...]:
    """One for each support. They share their shapes."""
    masses = tuple(mass for machine in carried_machines for mass in machine.masses)
    body = structure.body(masses, Designs.of(**dict(design)))
    solid = ElasticSolid(structure, carried_machines, body, fineness)
    beddings = [support.bedding(solid) for support in supports]
    with one_thread():
        reduction = reduce(beddings[0], reach)
    return tuple(ElasticModel(reduction, *pair) for pair in zip(supports, beddings, strict=True))


class ElasticAnalysis(Analysis):
    """The one design of a `search_model`, on the same supports.

    That model still gives the six `modes`, and the accelerations that load bolts and joints.
    Resonances matter up to `highest` rad/s. A `fineness` of 2 halves every brick each way.
    """

    def __init__(
        self,
        search_model: SearchModel,
        resonance_measure: ResonanceMeasure,
        highest: float,
        fineness: float = 1.0,
    ) -> None:
        super().__init__(search_model.installation, search_model.designs)
        self.results.body = search_model.body
        self.highest = highest
        self.fineness = fineness
        self._search_model = search_model
        self._resonance_measure = resonance_measure
        self._solid = _SolidResults()
        self._motions: dict[tuple[int, Harmonic, bytes], Motion] = {}

    @property
    def search_model(self) -> SearchModel:
        return self._search_model

    def _alike(self, installation: Installation, designs: Designs) -> "ElasticAnalysis":
        search_model = type(self._search_model)(installation, designs)
        return ElasticAnalysis(search_model, self._resonance_measure, self.highest, self.fineness)

    def of(self, designs: Designs) -> "ElasticAnalysis":
        return self._alike(self.installation, designs)

    def running(self, installation: Installation) -> "ElasticAnalysis":
        """The same foundation, with its machines at other speeds no higher than these."""
        slower = self._alike(installation, self.designs)
        slower.results = Results(body=self.body, modes=self.modes, resonances=self.resonances)
        slower._solid = self._solid
        return slower

    def on_other_ground(self, installation: Installation) -> "ElasticAnalysis":
        """The same concrete and masses. The shapes serve on any ground that is much like this."""
        moved = self._alike(installation, self.designs)
        moved._solid.models = tuple(
            ElasticModel(self.reduction, support, support.bedding(self.reduction.solid))
            for support in installation.supports
        )
        return moved

    # The solid

    @property
    def models(self) -> tuple[ElasticModel, ...]:
        """The reduced solid on each scenario's support."""
        if self._solid.models is None:
            installation = self.installation
            self._solid.models = _reduced_models(
                installation.structure,
                tuple(map(CarriedMachine.of, installation.machines)),
                installation.supports,
                tuple((name, round(value, 9)) for name, value in self.designs.row(0).items()),
                round(_MODES_BEYOND * self.highest, 6),
                self.fineness,
            )
        return self._solid.models

    @property
    def reduction(self) -> Reduction:
        return self.models[0].reduction

    @property
    def point_rows(self) -> Array:
        """From the coordinates to the motions of the judged places."""
        if self._solid.point_rows is None:
            self._solid.point_rows = self.reduction.point_rows(self.installation.point_places)
        return self._solid.point_rows

    # Modes and resonances

    def _find_modes(self, scenario: Scenario) -> Modes:
        return self._search_model.modes[scenario.number]

    def _find_mass_shares(self, scenario: Scenario) -> Array:
        return self._search_model.mass_shares[scenario.number]

    @property
    def solid_resonances(self) -> tuple[SolidResonances, ...]:
        """For each scenario: the crests of the whole solid's magnification, with their shapes."""
        if self._solid.resonances is None:
            with one_thread():
                self._solid.resonances = tuple(map(self._find_solid_resonances, self.scenarios))
        return self._solid.resonances

    def _find_solid_resonances(self, scenario: Scenario) -> SolidResonances:
        roots = self.modes[scenario.number].soft[0]
        listed = _LISTED_BEYOND * float(roots[-1])
        return solid_resonances(self.models[scenario.number], float(roots[0]), listed, self.highest)

    def _find_resonances(self, scenario: Scenario) -> Resonances:
        return self._resonance_measure.find(self, scenario)

    def resonance_bands(self, accepted: Mask) -> list[ResonanceBand]:
        return self._resonance_measure.bands(self, accepted)

    def at_resonances(self, scenario: Scenario, cells: tuple[Rows, Rows]) -> list[AtResonance]:
        """At the modulus that each was found at."""
        resonances = self.resonances[scenario.number]
        assert resonances.modulus is not None
        modulus, omega = resonances.modulus[cells], resonances.low[cells]

        def motion(rows: Rows, harmonic: Harmonic, speed: float) -> Motion:
            speeds = np.full(len(rows), speed)
            return self._motion(scenario, harmonic, modulus[rows], speeds, omega[rows])

        return [motion]

    # Harmonic loads

    def solve(
        self, scenario: Scenario, harmonic: Harmonic, modulus: Array, speed: Array, omega: Array
    ) -> tuple[Complex, Complex]:
        """The motion and the load, each (k, coordinates, columns), of the load at `speed` Hz."""
        load = self.reduction.seats[self.installation.seat_of(harmonic)].T @ harmonic.at(speed)
        model = self.models[scenario.number]
        with one_thread():
            moved = [
                np.linalg.solve(model.system(modulus[part], omega[part]), load[part])
                for part in model.in_parts(len(omega))
            ]
        return np.concatenate(moved), load

    def _motion(
        self, scenario: Scenario, harmonic: Harmonic, modulus: Array, speed: Array, omega: Array
    ) -> Motion:
        key = (scenario.number, harmonic, np.concatenate([modulus, speed, omega]).tobytes())
        if key not in self._motions:
            moved, load = self.solve(scenario, harmonic, modulus, speed, omega)
            # The concrete's own stiffness has no part in the balance of the whole.
            reaction = load[:, :6] + omega[:, None, None] ** 2 * (self.reduction.mass[:6] @ moved)
            self._motions[key] = Motion(
                omega=omega,
                amplitude=harmonic.combine(self.point_rows @ moved),
                reaction=harmonic.combine(reaction),
                load=harmonic.combine(load[:, :6]),
            )
        return self._motions[key]

    def steady(
        self, scenario: Scenario, harmonic: Harmonic, modulus: Array, speed: Array
    ) -> Motion:
        return self._motion(scenario, harmonic, modulus, speed, math.tau * harmonic.order * speed)

    def _sampling(self, shafts: tuple[Shaft, ...]) -> Sampling:
        return Sampling(widest=self._resonance_measure.widest_step(shafts))

    def _worst_over(self, scenario: Scenario, ranges: Ranges, measure: Measure) -> WorstCase:
        def solve(harmonic: Harmonic, modulus: Array, speed: Array) -> Array:
            motion = self.steady(scenario, harmonic, modulus, speed)
            return measure(replace(motion, modulus=modulus), np.zeros(len(speed), dtype=np.intp))

        return WorstOfOne(ranges, solve)

    def _vibration_columns_without(
        self, scenario: Scenario, harmonic: Harmonic, designs: Rows
    ) -> Array:
        return self._from_one_sweep_without(scenario, harmonic, designs)

    def worst_of(self, scenario: Scenario, effects: Callable[[Array, Array], Complex]) -> Array:
        """Of any `effects` under the harmonic loads, such as the forces in piles.

        From k moduli and circular frequencies, that function gives (k, effects, coordinates).
        """

        def solve(harmonic: Harmonic, modulus: Array, speed: Array) -> Array:
            omega = math.tau * harmonic.order * speed
            moved, _ = self.solve(scenario, harmonic, modulus, speed, omega)
            parts = [
                harmonic.combine(effects(modulus[part], omega[part]) @ moved[part])
                for part in chunks(len(omega), _FREQUENCIES_AT_A_TIME)
            ]
            return np.concatenate(parts)

        sweep = WorstOfOne(self.ranges(scenario, self.installation.shafts), solve)
        return np.asarray(sweep.sampled(Sampling()).worst()[0])

    # Other loads

    def driven(self, scenario: Scenario, modulus: float, rows: slice = slice(None)) -> Driven:
        model = self.models[scenario.number]

        def stiffness(omegas: Array) -> Complex:
            ground = model.ground(np.full(len(omegas), modulus), omegas)
            return (ground + model.structure(omegas))[None]

        return Driven(
            mass=self.reduction.mass[None],
            points=self.point_rows[None],
            loads=self.reduction.seats.transpose(2, 0, 1)[None],
            stiffness=stiffness,
            solved_to=self._solved_to,
            modes=self._natural_frequencies(scenario),
        )

    def _find_blows(self, scenario: Scenario) -> tuple[Blows, ...]:
        model = self.models[scenario.number]
        with one_thread():
            return blows_on_solid(model, self.point_rows, self.installation.machines)

    def accelerations_by_case(self, places: Array) -> list[Array]:
        return self._search_model.accelerations_by_case(places)
