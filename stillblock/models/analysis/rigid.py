"""The one evaluator: a batch of designs, analysed stage by stage as results are asked for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import ClassVar

import numpy as np

from stillblock.models.arrays import Array, Mask, Rows, Span, take
from stillblock.models.dynamics.maxima import COARSE, FINE
from stillblock.models.dynamics.resonance.magnification import estimate_peaks, find_peaks
from stillblock.models.dynamics.resonance.modes import (
    Modes,
    find_modes,
    mass_shares,
    unit_mass_axes,
)
from stillblock.models.dynamics.resonance.resonances import STRONG, Resonances
from stillblock.models.dynamics.steady.motion import Coordinates, Motion
from stillblock.models.dynamics.steady.vibration import MEASURES, Vibration, measured
from stillblock.models.dynamics.steady.worst_case import Measure, Shaft, WorstCase
from stillblock.models.dynamics.transient.blows import Blows, blow_peaks
from stillblock.models.dynamics.transient.transfer import SOLVED_TO, Driven
from stillblock.models.dynamics.transient.unsteady import (
    Unsteady,
    in_chunks,
    rigid_driven,
    worst_unsteady,
)
from stillblock.models.installation import Installation
from stillblock.models.machines.loads import Harmonic
from stillblock.models.machines.machine import Point
from stillblock.models.parallel import one_thread
from stillblock.models.statics import Loading, case_loading
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.rigorous import Rigorous, on_one_modulus
from stillblock.models.supports.support import Support

# The motion of some of the cells under an order's load at a speed, applied at their resonances.
AtResonance = Callable[[Rows, Harmonic, float], Motion]
_STAGES = (
    "body",
    "modes",
    "resonances",
    "mass_shares",
    "blows",
    "unsteady",
    "_without_each",
    "vibrations",
)
# A search works out the transient and random loads of so many designs at a time.
_UNSTEADY_CHUNK = 40
# Run-up is followed from this share of the top speed, far below any mode on real isolators.
_START_OF_RUN_UP = 0.005


@dataclass(frozen=True)
class Shortcuts:
    """What a search leaves out. It gets only these `measures` of vibration besides amplitude and
    reaction, and only an estimate of each peak inside a range of speed. A resonance outside the
    frequencies of `window`, in rad/s, can break no rule, and is found more roughly.
    """

    measures: frozenset[str]
    window: tuple[float, float]


class Analysis:
    """A search asks for the cheap results first, and goes on with the designs that survive.

    This one takes the concrete as rigid. `analysis_of` gives the one that suits a structure.
    """

    of_a_frame: ClassVar[bool] = False

    def __init__(
        self, installation: Installation, designs: Designs, shortcuts: Shortcuts | None = None
    ) -> None:
        assert installation.structure.frame == self.of_a_frame
        self.installation, self.designs, self.shortcuts = installation, designs, shortcuts
        wanted = {"amplitude", "reaction", *(shortcuts.measures if shortcuts else MEASURES)}
        self.measures = tuple(name for name in MEASURES if name in wanted)

    def of(self, designs: Designs) -> "Analysis":
        """Other designs, by the same model."""
        return self._quick(self.installation, designs, self.shortcuts)

    def _quick(
        self, installation: Installation, designs: Designs, shortcuts: Shortcuts | None
    ) -> "Analysis":
        """By the model that a search uses."""
        return Analysis(installation, designs, shortcuts)

    def take(self, rows: Rows | Mask) -> "Analysis":
        """Some of the designs, with the results so far."""
        part = self._quick(self.installation, take(self.designs, rows), self.shortcuts)
        for stage in _STAGES:
            if stage in self.__dict__:
                part.__dict__[stage] = take(self.__dict__[stage], rows)
        return part

    @cached_property
    def body(self) -> Body:
        return self.installation.structure.body(self.installation.masses, self.designs)

    @cached_property
    def settled(self) -> Body:
        """What bears the static loads: in a retrofit, the old concrete alone."""
        structure = self.installation.structure
        part = structure.settled(self.designs)
        return self.body if part is self.designs else structure.body(self.installation.masses, part)

    @cached_property
    def modes(self) -> tuple[Modes, ...]:
        """One for each support."""
        axes = unit_mass_axes(self.body.mass_matrix)
        return tuple(find_modes(s, self.body, axes) for s in self.installation.supports)

    @cached_property
    def resonances(self) -> tuple[Resonances, ...]:
        """One for each support, all of one width."""
        each = [self._resonances(s) for s in range(len(self.installation.supports))]
        return tuple(own.widened(max(other.soft.shape[1] for other in each)) for own in each)

    def _resonances(self, number: int) -> Resonances:
        support = self.installation.supports[number]
        if not isinstance(support, Rigorous):
            return Resonances.of_modes(self.modes[number])
        if support.stiffens_as_one or (span := support.modulus).fixed:
            return self._peaks(support)
        soft, stiff = (self._peaks(on_one_modulus(support, end)) for end in span.ends)
        return Resonances.between(soft, stiff, span.high / span.low)

    def _peaks(self, support: Rigorous) -> Resonances:
        if self.shortcuts:
            return estimate_peaks(support, self.body, self.shortcuts.window)
        return find_peaks(support, self.body)

    @cached_property
    def mass_shares(self) -> tuple[Array, ...]:
        """One for each support."""
        return tuple(mass_shares(support, self.body) for support in self.installation.supports)

    @property
    def stable(self) -> Mask:
        if all(isinstance(support, Rigorous) for support in self.installation.supports):
            # Elastic ground holds every motion at rest, so a search need not find the modes.
            return np.ones(len(self.designs), dtype=bool)
        return np.all([modes.stable for modes in self.modes], axis=0)

    def worst_case(
        self, support: int, shafts: tuple[Shaft, ...] | None = None, measure: Measure | None = None
    ) -> WorstCase:
        """By default of all the shafts, and of the measures that make a Vibration."""
        installation = self.installation
        ranged = not all(shaft.speed.fixed for shaft in installation.shafts)
        return WorstCase(
            installation.supports[support],
            self.body,
            self.resonances[support],
            installation.point_places,
            installation.shafts if shafts is None else shafts,
            measure or (lambda motion, _: measured(motion, self.measures)),
            COARSE if self.shortcuts and ranged else FINE,
        )

    def steady(self, support: int, harmonic: Harmonic, modulus: Array, speed: Array) -> Motion:
        """For a batch of one, at each of some moduli and speeds in Hz."""
        own = self.installation
        return self.steady_on(own.supports[support], own.point_places, harmonic, modulus, speed)

    def steady_on(
        self, support: Support, points: Array, harmonic: Harmonic, modulus: Array, speed: Array
    ) -> Motion:
        """As `steady`, on any support and at any points, by the model that a search uses."""
        rows, omega = np.zeros(len(speed), dtype=np.intp), 2 * np.pi * harmonic.order * speed
        springs = support.springs(take(self.body, rows), modulus, omega)
        return take(self.coordinates_at(points), rows).motion(springs, harmonic, speed, omega)

    def coordinates_at(self, points: Array) -> Coordinates:
        """Of the model that a search uses."""
        return Coordinates.of(self.body, points)

    @cached_property
    def run_up(self) -> WorstCase:
        """Of the amplitude on the first support, at every speed on the way up."""
        shafts = tuple(
            Shaft(Span(_START_OF_RUN_UP * s.speed.high, s.speed.high), s.harmonics)
            for s in self.installation.shafts
        )
        return replace(self.worst_case(0, shafts, lambda motion, _: motion.amplitude), spacing=FINE)

    @cached_property
    def run_up_amplitudes(self) -> Array:
        """(n, 3 x points), in m."""
        return self.run_up.worst()

    def at_resonances(self, support: int, cells: tuple[Rows, Rows]) -> list[AtResonance]:
        """For `cells` of a design and one of its resonances, at each end of the modulus."""
        ground, own = self.installation.supports[support], self.resonances[support]
        body = take(self.body, cells[0])
        coordinates = Coordinates.of(body, self.installation.point_places)

        def at(modulus: float, omegas: Array) -> AtResonance:
            # One flexibility serves every order.
            springs = ground.springs(body, np.full(len(omega := omegas[cells]), modulus), omega)
            flexibility = coordinates.flexibility(springs, omega)
            return lambda rows, harmonic, speed: take(coordinates, rows).motion_by(
                flexibility[rows], harmonic, np.full(len(rows), speed), omega[rows]
            )

        return list(map(at, ground.modulus.ends, (own.soft, own.stiff)))

    @cached_property
    def blows(self) -> tuple[tuple[Blows, ...], ...]:
        """For each support, what each hammer does."""
        places = self.installation.point_places
        hammers = [
            (hammer, 1 / machine.speed.high) for machine, hammer in self.installation.hammers
        ]
        return tuple(
            tuple(blow_peaks(support, self.body, places, *hammer) for hammer in hammers)
            for support in self.installation.supports
        )

    @property
    def _solved_to(self) -> float:
        return max(SOLVED_TO, 1.2 * self.installation.fastest)

    def _rigid_modes(self, support: int) -> Array:
        """In rad/s, on the stiffest soil. A body that topples has some that mean nothing."""
        return np.fmax(self.modes[support].high, 1.0)

    def driven(self, support: int, modulus: float, rows: slice = slice(None)) -> Driven:
        """Some of the designs on one modulus, for transient and random loads."""
        own, modes = self.installation, None if self.shortcuts else self._rigid_modes(support)[rows]
        body, places = take(self.body, rows), own.point_places
        return rigid_driven(own.supports[support], body, places, modulus, self._solved_to, modes)

    @cached_property
    def unsteady(self) -> tuple[Unsteady, ...]:
        """For each support, what the transient and random loads do, if there are any."""
        own, rough = self.installation, self.shortcuts is not None

        def worst(support: int, rows: slice) -> Unsteady:
            span, driven = own.supports[support].modulus, partial(self.driven, support, rows=rows)
            return worst_unsteady(span, own.machines, driven, rough)

        count, most = len(self.designs), _UNSTEADY_CHUNK if rough else 1
        with one_thread():
            return tuple(
                in_chunks(count, most, partial(worst, support))
                for support in range(len(own.supports) * own.unsteady)
            )

    @cached_property
    def vibrations(self) -> tuple[Vibration, ...]:
        """In normal running, one for each support."""
        supports = range(len(self.installation.supports))
        if "_without_each" in self.__dict__:
            columns = [self._without_each[s][:, 0] for s in supports]
        else:
            columns = [self._columns(s, self.installation.shafts) for s in supports]
        return tuple(self._in_all(s, columns[s]) for s in supports)

    def vibrations_in(self, case: int) -> tuple[Vibration, ...]:
        """In a load case. A transient's peaks are added to those of normal running."""
        own, number = self.installation, self.installation.load_cases[case].transient
        if number is None:
            return self.vibrations
        (machine, transient), running = own.transients[number], self.vibrations
        if transient.changes_speed:
            rest = tuple(
                s for m, s in zip(own.shaking, own.shafts, strict=True) if m is not machine
            )
            running = tuple(self._in_all(s, self._columns(s, rest)) for s in range(len(running)))
        return tuple(a + b.transients[number] for a, b in zip(running, self.unsteady, strict=True))

    def vibration_without(self, support: int, harmonic: Harmonic, designs: Rows) -> Vibration:
        """Of some designs, under every load but one order."""
        shafts = self.installation.shafts
        if self._sweeps_once:
            order = [h for shaft in shafts for h in shaft.harmonics].index(harmonic)
            columns = self._without_each[support][designs, 1 + order]
        else:
            rest = (Shaft(s.speed, tuple(h for h in s.harmonics if h != harmonic)) for s in shafts)
            columns = self.take(designs)._columns(support, tuple(s for s in rest if s.harmonics))
        return self._in_all(support, columns, designs)

    @property
    def _sweeps_once(self) -> bool:
        """Whether one sweep serves for leaving out each order in turn."""
        return self.shortcuts is not None

    @cached_property
    def _without_each(self) -> tuple[Array, ...]:
        supports = range(len(self.installation.supports))
        return tuple(self.worst_case(support).worst_without_each() for support in supports)

    def _columns(self, support: int, shafts: tuple[Shaft, ...]) -> Array:
        if shafts:
            return self.worst_case(support, shafts).worst()
        channels = 3 * len(self.installation.point_names)
        return np.zeros((len(self.designs), channels * (len(self.measures) - 1) + 6))

    def not_harmonic(self, support: int) -> list[Vibration]:
        """What each hammer and the random loads add to normal running."""
        random = [self.unsteady[support].random] if self.installation.random_loads else []
        return [each.vibration for each in self.blows[support]] + random

    def _in_all(self, support: int, columns: Array, rows: Rows | slice = slice(None)) -> Vibration:
        others = (take(each, rows) for each in self.not_harmonic(support))
        return sum(others, Vibration.of(columns, self.measures)).without_round_off()

    def accelerations(self, places: Array) -> Array:
        """(n, places, 3): the worst peak in any load case, in m/s^2."""
        return np.asarray(np.max(self.accelerations_by_case(places), axis=0))

    def accelerations_by_case(self, places: Array) -> list[Array]:
        points = tuple(Point("", (x, y, z)) for x, y, z in places.tolist())
        shortcuts = self.shortcuts and replace(self.shortcuts, measures=frozenset({"acceleration"}))
        there = self._quick(replace(self.installation, points=points), self.designs, shortcuts)
        there.__dict__["body"] = self.body
        if shortcuts:
            there.__dict__["resonances"] = self.resonances
        cases = map(there.vibrations_in, range(len(self.installation.load_cases)))
        worst = (np.max([each.acceleration for each in case], axis=0) for case in cases)
        return [each[:, : places.size].reshape(len(each), -1, 3) for each in worst]

    @cached_property
    def static_loadings(self) -> tuple[Loading, ...]:
        """One for each load case, about the centroid of the base."""
        loads = self.installation.static_loads
        return tuple(case_loading(self.body, loads, case) for case in self.installation.load_cases)

    @cached_property
    def reactions(self) -> tuple[Array, ...]:
        """In each load case, (n, 6): the worst of each dynamic component, over all the supports."""
        cases = map(self.vibrations_in, range(len(self.installation.load_cases)))
        return tuple(np.max([each.reaction for each in case], axis=0) for case in cases)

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
        return np.max([each.amplitude.max(axis=1) for each in self.vibrations], axis=0)

    @property
    def velocity(self) -> Array:
        """The worst anywhere, rms, in m/s."""
        squares = [each.mean_square_velocity.max(axis=1) for each in self.vibrations]
        return np.sqrt(np.max(squares, axis=0))

    @property
    def frequency_ratios(self) -> tuple[Array, Array]:
        """Forcing over resonant frequency at its least and greatest, (n, supports, orders, any)."""
        forcing = self.installation.forcing
        low = np.stack([each.low for each in self.resonances], axis=1)[:, :, None, :]
        high = np.stack([each.high for each in self.resonances], axis=1)[:, :, None, :]
        return forcing[:, :1] / high, forcing[:, 1:] / low

    @property
    def magnification(self) -> Array:
        """(n, supports, 1, resonances)."""
        return np.stack([each.magnification for each in self.resonances], axis=1)[:, :, None, :]

    @property
    def nearness(self) -> Array:
        """The lower over the higher of the nearest pair of a resonance and an order.

        A peak too weak to forbid anything counts for no more than it does in the frequency rule.
        """
        least, greatest = self.frequency_ratios
        near = np.minimum(np.minimum(greatest, 1 / least), self.magnification / STRONG)
        return np.minimum(near.max(axis=(1, 2, 3), initial=0.0), 1.0)
