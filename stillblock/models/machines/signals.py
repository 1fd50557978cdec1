"""How a transient load varies with time, as a multiple of its size. Times are in s.

Every signal has a `length`, a value `at` any time, and a `step`: the longest interval between
samples that still follows its shape.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.machines.loads import Growth

PULSES: dict[str, Callable[[Array], Array]] = {
    "half-sine": lambda share: np.sin(np.pi * share),
    "triangle": lambda share: 1 - np.abs(2 * share - 1),
    "rectangle": np.ones_like,
}
# Samples stand in the middle of their steps, so an odd count has one on a pulse's crest.
_SAMPLES_PER_PULSE = 41
_SAMPLES_PER_CYCLE = 48
# A decaying torque is followed for this many time constants, down to 1 %.
_TIME_CONSTANTS = 4.6


@dataclass(frozen=True)
class Pulses:
    """`count` pulses of one of the PULSES shapes, which start `period` apart."""

    shape: str
    duration: float
    count: int = 1
    period: float = 0.0

    @property
    def step(self) -> float:
        return self.duration / _SAMPLES_PER_PULSE

    @property
    def length(self) -> float:
        return self.duration + (self.count - 1) * self.period

    def at(self, times: Array) -> Array:
        share = (times % self.period if self.count > 1 else times) / self.duration
        acting = (times >= 0) & (times < self.length) & (share < 1)
        return np.where(acting, PULSES[self.shape](share), 0.0)


@dataclass(frozen=True, eq=False)
class Record:
    """Samples that are `interval` apart, joined by straight lines."""

    interval: float
    values: Array

    @property
    def step(self) -> float:
        return self.interval / 3

    @property
    def length(self) -> float:
        return self.interval * len(self.values)

    def at(self, times: Array) -> Array:
        sample_times = self.interval * (np.arange(len(self.values)) + 0.5)
        return np.interp(times, sample_times, self.values) * ((times >= 0) & (times < self.length))

    def frequency_below(self, share: float) -> float:
        """The frequency in Hz below which this share of the energy lies, without the mean."""
        padded = 8 * len(self.values)
        energy = np.cumsum(np.abs(np.fft.rfft(self.values - self.values.mean(), padded)) ** 2)
        return float(np.searchsorted(energy, share * energy[-1])) / (padded * self.interval)


@dataclass(frozen=True)
class ShortCircuit:
    """A steady term, and sines at once and twice the `line` frequency in Hz. Each dies away with
    its own time constant, until the breaker opens at `cleared`.
    """

    line: float
    coefficients: tuple[float, ...]
    time_constants: tuple[float, ...]
    cleared: float | None = None

    @property
    def step(self) -> float:
        return 1 / (2 * self.line * _SAMPLES_PER_CYCLE)

    @property
    def length(self) -> float:
        terms = zip(self.coefficients, self.time_constants, strict=True)
        return self.cleared or _TIME_CONSTANTS * max(constant for size, constant in terms if size)

    def at(self, times: Array) -> Array:
        angle = math.tau * self.line * times
        since = np.maximum(times, 0.0)
        waves = (np.ones(len(times)), np.sin(angle), np.sin(2 * angle))
        terms = zip(self.coefficients, self.time_constants, waves, strict=True)
        total = np.sum(
            [size * np.exp(-since / constant) * wave for size, constant, wave in terms], axis=0
        )
        return np.asarray(total * ((times >= 0) & (times < self.length)))


@dataclass(frozen=True)
class Onset:
    """A harmonic load that starts suddenly at `frequency` Hz, and stays.

    It is complex, so that the magnitude of the response is its worst over the angle of the shaft.
    """

    frequency: float
    length = 0.0

    @property
    def step(self) -> float:
        return 1 / (self.frequency * _SAMPLES_PER_CYCLE)

    def at(self, times: Array) -> Complex:
        return np.asarray(np.exp(1j * math.tau * self.frequency * times) * (times >= 0))


@dataclass(frozen=True)
class SpeedRamp:
    """One order of a shaft whose speed changes steadily between rest and `top` Hz.

    `rate` is in Hz/s, and is negative for a coast-down. The signal is complex, as an `Onset` is.
    If it is `steady`, the response at each speed is taken as if the shaft stayed at that speed.
    """

    order: float
    growth: Growth
    top: float
    rate: float
    steady: bool = False

    @property
    def step(self) -> float:
        return 1 / (6 * self.order * self.top)

    @property
    def length(self) -> float:
        return self.top / abs(self.rate)

    @property
    def _first_speed(self) -> float:
        return self.top if self.rate < 0 else 0.0

    def speed(self, times: Array) -> Array:
        return np.clip(self.rate * times + self._first_speed, 0.0, self.top)

    def at(self, times: Array) -> Complex:
        speed = self.speed(times)
        ramp_time = np.clip(times, 0.0, self.length)
        turns = (speed + self._first_speed) / 2 * ramp_time + speed * (times - ramp_time)
        size = self.growth.at(speed) * (speed > 0)
        return np.asarray(size * np.exp(1j * math.tau * self.order * turns))


Signal = Pulses | Record | ShortCircuit | Onset | SpeedRamp
