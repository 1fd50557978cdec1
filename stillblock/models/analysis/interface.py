"""What every analysis answers. Each result is worked out when it is first asked for."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from stillblock.models.analysis.results import Results
from stillblock.models.arrays import Array, Mask, Rows, Span, take
from stillblock.models.dynamics.maxima import COARSE, FINE
from stillblock.models.dynamics.resonance.bands import ResonanceBand
from stillblock.models.dynamics.resonance.modes import Modes
from stillblock.models.dynamics.resonance.resonances import STRONG, Resonances, of_one_width
from stillblock.models.dynamics.steady.motion import Motion
from stillblock.models.dynamics.steady.vibration import MEASURES, Vibration, measured
from stillblock.models.dynamics.steady.worst_case import Measure, Ranges, Sampling, Shaft, WorstCase
from stillblock.models.dynamics.transient.blows import Blows
from stillblock.models.dynamics.transient.transfer import SOLVED_TO, Driven
from stillblock.models.dynamics.transient.unsteady import Unsteady, in_chunks, worst_unsteady
from stillblock.models.installation import Installation
from stillblock.models.machines.loads import Harmonic
from stillblock.models.parallel import one_thread
from stillblock.models.scenarios import Scenario
from stillblock.models.statics import Loading, case_loading
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.rigid_body import Body

# The motion of some of the cells under an order's load at a speed, applied at their resonances.
AtResonance = Callable[[Rows, Harmonic, float], Motion]

# A search works out the transient and random loads of so many designs at a time.
_UNSTEADY_CHUNK = 40
# Run-up is followed from this share of the top speed, far below any mode on real isolators.
_START_OF_RUN_UP = 0.005


@dataclass(frozen=True)
class Shortcuts:
    """What a search leaves out.

    It gets only these `measures` of vibration besides amplitude and reaction, and only an estimate
    of each maximum inside a range of speed. A resonance outside the frequencies of `window`, in
    rad/s, can break no rule, and is found more roughly.
    """

    measures: frozenset[str]
    window: tuple[float, float]


class Analysis(ABC):
    """A batch of designs in one installation, by one model of the concrete.

    Arrays have a row for each design. Rules see only this interface, so the same rules judge a
    rigid body, a frame and an elastic solid.
    """

    def __init__(
        self, installation: Installation, designs: Designs, shortcuts: Shortcuts | None = None
    ) -> None:
        self.installation = installation
        self.designs = designs
        self.shortcuts = shortcuts
        self.results = Results()
        wanted = {"amplitude", "reaction", *(shortcuts.measures if shortcuts else MEASURES)}
        self.measures = tuple(name for name in MEASURES if name in wanted)

    # What each model works out in its own way

    @abstractmethod
    def of(self, designs: Designs) -> "Analysis":
        """Other designs, by the same model."""

    @property
    @abstractmethod
    def search_model(self) -> "Analysis":
        """The same designs, by the model that a search uses for this structure."""

    @abstractmethod
    def _find_modes(self, scenario: Scenario) -> Modes: ...

    @abstractmethod
    def _find_mass_shares(self, scenario: Scenario) -> Array: ...

    @abstractmethod
    def _find_resonances(self, scenario: Scenario) -> Resonances: ...

    @abstractmethod
    def _find_blows(self, scenario: Scenario) -> tuple[Blows, ...]: ...

    @abstractmethod
    def _worst_over(self, scenario: Scenario, ranges: Ranges, measure: Measure) -> WorstCase: ...

    @abstractmethod
    def _vibration_columns_without(
        self, scenario: Scenario, harmonic: Harmonic, designs: Rows
    ) -> Array: ...

    @abstractmethod
    def resonance_bands(self, accepted: Mask) -> list[ResonanceBand]:
        """For a batch of one: each crest of the magnification, named after its motion.

        `accepted` (scenarios, resonances) marks those that are accepted as damped.
        """

    @abstractmethod
    def steady(
        self, scenario: Scenario, harmonic: Harmonic, modulus: Array, speed: Array
    ) -> Motion:
        """For a batch of one: the motion under one order, at each modulus and speed (Hz)."""

    @abstractmethod
    def at_resonances(self, scenario: Scenario, cells: tuple[Rows, Rows]) -> list[AtResonance]:
        """For `cells` of a design and one of its resonances: an entry for each modulus at which
        the resonance is to be tried.
        """

    @abstractmethod
    def driven(self, scenario: Scenario, modulus: float, rows: slice = slice(None)) -> Driven:
        """Some of the designs on one modulus, ready for transient and random loads."""

    @abstractmethod
    def accelerations_by_case(self, places: Array) -> list[Array]:
        """In each load case, (n, places, 3): the worst peak, in m/s^2."""

    def _sampling(self, shafts: tuple[Shaft, ...]) -> Sampling:
        ranged = not all(shaft.speed.fixed for shaft in self.installation.shafts)
        return Sampling(COARSE if self.shortcuts and ranged else FINE)

    # The body, and its static loads

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        return self.installation.scenarios

    @property
    def body(self) -> Body:
        if self.results.body is None:
            installation = self.installation
            self.results.body = installation.structure.body(installation.masses, self.designs)
        return self.results.body

    @cached_property
    def settled(self) -> Body:
        """What bears the static loads: in a retrofit, the old concrete alone."""
        structure = self.installation.structure
        part = structure.settled(self.designs)
        return self.body if part is self.designs else structure.body(self.installation.masses, part)

    @cached_property
    def static_loadings(self) -> tuple[Loading, ...]:
        """One for each load case, about the centroid of the base."""
        loads = self.installation.static_loads
        return tuple(case_loading(self.body, loads, case) for case in self.installation.load_cases)

    # Modes and resonances

    @property
    def modes(self) -> tuple[Modes, ...]:
        """For each scenario, the six lowest undamped modes."""
        if self.results.modes is None:
            self.results.modes = tuple(map(self._find_modes, self.scenarios))
        return self.results.modes

    @property
    def mass_shares(self) -> tuple[Array, ...]:
        """For each scenario, (n, 3, 6): each mode's share of the mass along x, y and z."""
        if self.results.mass_shares is None:
            self.results.mass_shares = tuple(map(self._find_mass_shares, self.scenarios))
        return self.results.mass_shares

    @property
    def resonances(self) -> tuple[Resonances, ...]:
        """For each scenario, all of one width."""
        if self.results.resonances is None:
            by_scenario = [self._find_resonances(scenario) for scenario in self.scenarios]
            self.results.resonances = tuple(of_one_width(by_scenario))
        return self.results.resonances

    @property
    def stable(self) -> Mask:
        """Whether each design stands on its springs in every scenario."""
        if not any(scenario.support.may_topple for scenario in self.scenarios):
            return np.ones(len(self.designs), dtype=bool)
        return np.all([modes.stable for modes in self.modes], axis=0)

    @property
    def frequency_ratios(self) -> tuple[Array, Array]:
        """Forcing over resonant frequency, least and greatest, (n, scenarios, orders, any)."""
        forcing = self.installation.forcing
        low = np.stack([resonances.low for resonances in self.resonances], axis=1)
        high = np.stack([resonances.high for resonances in self.resonances], axis=1)
        return forcing[:, :1] / high[:, :, None, :], forcing[:, 1:] / low[:, :, None, :]

    @property
    def magnification(self) -> Array:
        """(n, scenarios, 1, resonances)."""
        heights = [resonances.magnification for resonances in self.resonances]
        return np.stack(heights, axis=1)[:, :, None, :]

    @property
    def nearness(self) -> Array:
        """The lower over the higher frequency, of the nearest pair of a resonance and an order.

        A resonance too weak to forbid anything counts for no more than in the frequency rule.
        """
        least, greatest = self.frequency_ratios
        near = np.minimum(np.minimum(greatest, 1 / least), self.magnification / STRONG)
        return np.minimum(near.max(axis=(1, 2, 3), initial=0.0), 1.0)

    # Harmonic loads

    def ranges(self, scenario: Scenario, shafts: tuple[Shaft, ...]) -> Ranges:
        """The scenario's range of modulus, and the ranges of speed of these shafts."""
        return Ranges(
            support=scenario.support,
            body=self.body,
            resonances=self.resonances[scenario.number],
            shafts=shafts,
            point_count=len(self.installation.points),
            sampling=self._sampling(shafts),
        )

    def worst_case(
        self,
        scenario: Scenario,
        shafts: tuple[Shaft, ...] | None = None,
        measure: Measure | None = None,
    ) -> WorstCase:
        """By default of all the shafts, and of the measures that make a `Vibration`."""
        ranges = self.ranges(scenario, self.installation.shafts if shafts is None else shafts)
        return self._worst_over(scenario, ranges, measure or self._all_measures)

    def _all_measures(self, motion: Motion, designs: Rows) -> Array:
        return measured(motion, self.measures)

    def _vibration_columns(self, scenario: Scenario, shafts: tuple[Shaft, ...]) -> Array:
        if shafts:
            return self.worst_case(scenario, shafts).worst()
        channels = 3 * len(self.installation.point_names)
        return np.zeros((len(self.designs), channels * (len(self.measures) - 1) + 6))

    def _from_one_sweep_without(
        self, scenario: Scenario, harmonic: Harmonic, designs: Rows
    ) -> Array:
        """One sweep serves for leaving out each order in turn, and for all of them together."""
        if self.results.without_each_order is None:
            sweeps = map(self.worst_case, self.scenarios)
            self.results.without_each_order = tuple(s.worst_without_each() for s in sweeps)
        orders = [order for shaft in self.installation.shafts for order in shaft.harmonics]
        return self.results.without_each_order[scenario.number][designs, 1 + orders.index(harmonic)]

    def run_up(self, scenario: Scenario) -> WorstCase:
        """Of the amplitude, at every speed on the way up."""
        shafts = tuple(
            Shaft(Span(_START_OF_RUN_UP * shaft.speed.high, shaft.speed.high), shaft.harmonics)
            for shaft in self.installation.shafts
        )
        sweep = self.worst_case(scenario, shafts, lambda motion, _: motion.amplitude)
        return sweep.sampled(replace(sweep.ranges.sampling, spacing=FINE))

    def _find_run_up_amplitudes(self, scenario: Scenario) -> Array:
        return self.run_up(scenario).worst()

    @cached_property
    def run_up_amplitudes(self) -> tuple[Array, ...]:
        """For each scenario, (n, 3 x points), in m."""
        return tuple(map(self._find_run_up_amplitudes, self.scenarios))

    # Blows, and transient and random loads

    @property
    def blows(self) -> tuple[tuple[Blows, ...], ...]:
        """For each scenario, what the blows of each machine that strikes do."""
        if self.results.blows is None:
            self.results.blows = tuple(map(self._find_blows, self.scenarios))
        return self.results.blows

    @property
    def _solved_to(self) -> float:
        """The highest frequency at which the support is asked for its impedance, in rad/s."""
        return max(SOLVED_TO, 1.2 * self.installation.fastest)

    def _natural_frequencies(self, scenario: Scenario) -> Array:
        """In rad/s, on the stiffest soil. A body that topples has some that mean nothing."""
        return np.fmax(self.modes[scenario.number].high, 1.0)

    @property
    def unsteady(self) -> tuple[Unsteady, ...]:
        """For each scenario, what the transient and random loads do. It is empty with none."""
        if not self.installation.unsteady:
            return ()
        if self.results.unsteady is None:
            with one_thread():
                self.results.unsteady = tuple(map(self._find_unsteady, self.scenarios))
        return self.results.unsteady

    def _find_unsteady(self, scenario: Scenario) -> Unsteady:
        rough = self.shortcuts is not None

        def worst(rows: slice) -> Unsteady:
            driven = partial(self.driven, scenario, rows=rows)
            return worst_unsteady(scenario.modulus, self.installation.machines, driven, rough)

        return in_chunks(len(self.designs), _UNSTEADY_CHUNK if rough else 1, worst)

    def not_harmonic(self, scenario: Scenario) -> list[Vibration]:
        """What the blows and the random loads add to normal running."""
        parts = [blows.vibration for blows in self.blows[scenario.number]]
        if self.installation.random_loads:
            parts.append(self.unsteady[scenario.number].random)
        return parts

    # All the loads together

    @property
    def vibrations(self) -> tuple[Vibration, ...]:
        """For each scenario, in normal running."""
        if self.results.vibrations is None:
            self.results.vibrations = tuple(map(self._find_vibration, self.scenarios))
        return self.results.vibrations

    def _find_vibration(self, scenario: Scenario) -> Vibration:
        if self.results.without_each_order is None:
            columns = self._vibration_columns(scenario, self.installation.shafts)
        else:
            columns = self.results.without_each_order[scenario.number][:, 0]
        return self._with_other_loads(scenario, columns)

    def _with_other_loads(
        self, scenario: Scenario, columns: Array, rows: Rows | slice = slice(None)
    ) -> Vibration:
        others = (take(vibration, rows) for vibration in self.not_harmonic(scenario))
        return sum(others, Vibration.of(columns, self.measures)).without_round_off()

    def vibrations_in(self, case: int) -> tuple[Vibration, ...]:
        """For each scenario, in a load case. A transient's peaks add to those of normal running."""
        installation = self.installation
        number = installation.load_cases[case].transient
        running = self.vibrations
        if number is None:
            return running
        machine, transient = installation.transients[number]
        if transient.changes_speed:
            # The machine that starts or stops is not running steadily as well.
            pairs = zip(installation.shaking, installation.shafts, strict=True)
            shafts = tuple(shaft for owner, shaft in pairs if owner is not machine)
            running = tuple(
                self._with_other_loads(scenario, self._vibration_columns(scenario, shafts))
                for scenario in self.scenarios
            )
        return tuple(
            steady + unsteady.transients[number]
            for steady, unsteady in zip(running, self.unsteady, strict=True)
        )

    def vibration_without(self, scenario: Scenario, harmonic: Harmonic, designs: Rows) -> Vibration:
        """Of some designs, under every load but one order."""
        columns = self._vibration_columns_without(scenario, harmonic, designs)
        return self._with_other_loads(scenario, columns, designs)

    # The worst of all the scenarios

    @cached_property
    def reactions(self) -> tuple[Array, ...]:
        """In each load case, (n, 6): the worst of each dynamic component."""
        cases = map(self.vibrations_in, range(len(self.installation.load_cases)))
        return tuple(np.max([vibration.reaction for vibration in case], axis=0) for case in cases)

    @property
    def reaction(self) -> Array:
        """In normal running."""
        return np.max([vibration.reaction for vibration in self.vibrations], axis=0)

    def loading(self, case: int) -> Loading:
        """All that reaches the support in a load case."""
        return self.static_loadings[case].plus(self.reactions[case])

    @property
    def amplitude(self) -> Array:
        """The worst anywhere, zero-to-peak, in m."""
        return np.max([vibration.amplitude.max(axis=1) for vibration in self.vibrations], axis=0)

    @property
    def velocity(self) -> Array:
        """The worst anywhere, rms, in m/s."""
        squares = [vibration.mean_square_velocity.max(axis=1) for vibration in self.vibrations]
        return np.sqrt(np.max(squares, axis=0))

    def accelerations(self, places: Array) -> Array:
        """(n, places, 3): the worst peak in any load case, in m/s^2."""
        return np.asarray(np.max(self.accelerations_by_case(places), axis=0))
