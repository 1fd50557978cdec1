"""Loads that act for a while, on top of normal running or in its place."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from stillblock.models.arrays import Array, Complex, Vector
from stillblock.models.axes import carry
from stillblock.models.machines.loads import SQUARE, Harmonic
from stillblock.models.machines.signals import Onset, Signal, Sweep

# A start or a stop of more cycles than this is taken as steady at each speed.
MOST_CYCLES = 20_000

# Loads that act together: each is six components about the project's origin, times its signal.
Train = tuple[tuple[Complex, Signal], ...]
# Trains with no known phase between them, so that the sizes of their responses add.
Way = tuple[Train, ...]


@dataclass(frozen=True, eq=False)
class Transient:
    """It may act in any of its `ways`, and the worst counts.

    `limits` are its own, by the measure of a Vibration. It keeps up a `frequency` in Hz, unless
    that is zero. One that `changes_speed` takes the place of its machine's harmonic loads.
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
        """(6, times) for each train of each way."""

        def sampled(train: Train) -> Complex:
            signal = train[0][1]
            count = min(int(signal.length / signal.step + 0.5) + 1, 4 * MOST_CYCLES)
            times = (np.arange(count) + 0.5) * signal.step
            if isinstance(signal, Sweep):
                times = np.linspace(0, signal.length, 50)
            return np.sum([np.outer(load, own.at(times)) for load, own in train], axis=0)

        return [[sampled(train) for train in way] for way in self.ways]

    def greatest(self, about: Array) -> Array:
        """Of each of its six components about a place, in N and N m."""
        each = (sum(np.abs(carry(-about) @ t).max(axis=1) for t in way) for way in self._loads)
        return np.asarray(np.max(list(each), axis=0))


def together(at: Vector, parts: Sequence[tuple[Sequence[float], Signal]]) -> tuple[Way, ...]:
    """Loads at one place, each with six components and its signal."""
    loads = ((carry(np.array(at)) @ np.array(six, dtype=complex), own) for six, own in parts)
    return ((tuple(loads),),)


def run_through(harmonics: Sequence[Harmonic], top: float, rate: float | None) -> tuple[Way, ...]:
    """A start at `rate` Hz/s, or a coast-down if that is negative or is not known."""
    fastest = max(harmonic.order for harmonic in harmonics) * top
    steady = rate is None or fastest * top / abs(rate) / 2 > MOST_CYCLES

    def trains(harmonic: Harmonic, sense: int) -> list[Train]:
        sweeps = [Sweep(harmonic.order, g, top, rate or -top, steady) for g, _ in harmonic.parts]
        loads = np.array([part for _, part in harmonic.parts])
        own = np.split(loads, harmonic.senses, axis=2)[min(sense, harmonic.senses - 1)]
        return [tuple(zip(column, sweeps, strict=True)) for column in own.transpose(2, 0, 1)]

    senses = range(max(harmonic.senses for harmonic in harmonics))
    return tuple(tuple(t for h in harmonics for t in trains(h, sense)) for sense in senses)


def lost_blade(
    at: Vector,
    unbalance: float,
    top: float,
    rate: float | None,
    rotation: int | None,
    own: Sequence[Harmonic],
) -> tuple[Way, ...]:
    """An `unbalance` in kg m that comes at `top` speed, and stays while the shaft slows by `rate`
    Hz each second. Its force is m e w^2 (ACI 351.3R-04, equation 3-3). The machine's `own`
    loads pass through the resonances with it.
    """
    senses = [rotation] if rotation else [1, -1]
    turning = np.array([[0, 1, -1j * sense, 0, 0, 0] for sense in senses]).T
    loads = carry(np.array(at)) @ turning * unbalance * (2 * np.pi) ** 2
    sudden = tuple((((load * top**2, Onset(top)),),) for load in loads.T)
    slowing = Harmonic(1.0, ((SQUARE, loads),), len(senses))
    return sudden + run_through([slowing, *own], top, rate and -rate)
