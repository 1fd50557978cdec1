"""Loads that act for a while, on top of normal running or in its place."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from stillblock.models.arrays import Array, Complex, Vector
from stillblock.models.axes import carry
from stillblock.models.machines.loads import SQUARE, Harmonic
from stillblock.models.machines.signals import Onset, Signal, SpeedRamp

# A start or a stop of more cycles than this is taken as steady at each speed.
MOST_CYCLES = 20_000

# A train is a set of loads that act together, with known timing. Each load is six components about
# the project's origin, times its signal.
Train = tuple[tuple[Complex, Signal], ...]
# A way is one course that an event may take. Its trains have no known phase between them, so the
# magnitudes of their responses add.
Way = tuple[Train, ...]


def leading_signal(way: Way) -> Signal:
    """That of its first load. It tells what kind of event this is."""
    _, signal = way[0][0]
    return signal


@dataclass(frozen=True, eq=False)
class Transient:
    """An event such as a short circuit or a coast-down.

    Its `ways` are alternatives, such as the two senses of rotation, and the worst governs.
    `limits` apply to this event alone, by the measure of a Vibration. `frequency` is that of a
    load that it sustains, in Hz, or zero. If it `changes_speed`, it replaces its machine's
    harmonic loads.
    """

    name: str
    kind: str
    ways: tuple[Way, ...]
    derivation: str = ""
    limits: dict[str, float] = field(default_factory=dict)
    frequency: float = 0.0
    changes_speed: bool = False

    @cached_property
    def _loads(self) -> list[list[Complex]]:
        """The sampled load, (6, times), of each train of each way."""

        def sampled(train: Train) -> Complex:
            signal = train[0][1]
            if isinstance(signal, SpeedRamp):
                times = np.linspace(0, signal.length, 50)
            else:
                count = min(int(signal.length / signal.step + 0.5) + 1, 4 * MOST_CYCLES)
                times = (np.arange(count) + 0.5) * signal.step
            return np.sum([np.outer(load, signal.at(times)) for load, signal in train], axis=0)

        return [[sampled(train) for train in way] for way in self.ways]

    def greatest(self, about: Array) -> Array:
        """The peak of each of its six components about a place, in N and N m."""
        peaks = [
            sum(np.abs(carry(-about) @ history).max(axis=1) for history in way)
            for way in self._loads
        ]
        return np.asarray(np.max(peaks, axis=0))


def together(at: Vector, parts: Sequence[tuple[Sequence[float], Signal]]) -> tuple[Way, ...]:
    """Loads at one place, each with six components and its signal."""
    loads = (
        (carry(np.array(at)) @ np.array(values, dtype=complex), signal) for values, signal in parts
    )
    return ((tuple(loads),),)


def run_through(harmonics: Sequence[Harmonic], top: float, rate: float | None) -> tuple[Way, ...]:
    """A start at `rate` Hz/s, or a coast-down if that is negative or is not known."""
    fastest = max(harmonic.order for harmonic in harmonics) * top
    steady = rate is None or fastest * top / abs(rate) / 2 > MOST_CYCLES

    def trains(harmonic: Harmonic, sense: int) -> list[Train]:
        ramps = [
            SpeedRamp(harmonic.order, growth, top, rate or -top, steady)
            for growth, _ in harmonic.parts
        ]
        loads = np.array([part for _, part in harmonic.parts])
        columns = np.split(loads, harmonic.senses, axis=2)[min(sense, harmonic.senses - 1)]
        return [tuple(zip(column, ramps, strict=True)) for column in columns.transpose(2, 0, 1)]

    senses = range(max(harmonic.senses for harmonic in harmonics))
    return tuple(
        tuple(train for harmonic in harmonics for train in trains(harmonic, sense))
        for sense in senses
    )


def lost_blade(
    at: Vector,
    unbalance: float,
    top: float,
    rate: float | None,
    rotation: int | None,
    harmonics: Sequence[Harmonic],
) -> tuple[Way, ...]:
    """A sudden `unbalance` in kg m at `top` speed, and the coast-down at `rate` Hz/s that follows.

    Its force is m e w^2 (ACI 351.3R-04, equation 3-3). In the coast-down, the machine's usual
    `harmonics` pass through the resonances with it.
    """
    senses = [rotation] if rotation else [1, -1]
    turning = np.array([[0, 1, -1j * sense, 0, 0, 0] for sense in senses]).T
    loads = carry(np.array(at)) @ turning * unbalance * (2 * np.pi) ** 2
    sudden = tuple((((load * top**2, Onset(top)),),) for load in loads.T)
    slowing = Harmonic(1.0, ((SQUARE, loads),), len(senses))
    return sudden + run_through([slowing, *harmonics], top, None if rate is None else -rate)
