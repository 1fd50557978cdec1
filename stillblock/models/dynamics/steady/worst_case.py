"""The worst response over the range of the modulus and every machine's range of speed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from stillblock.models.arrays import Array, Rows, Span, take
from stillblock.models.dynamics.maxima import FINE, Samples, greatest, sample
from stillblock.models.dynamics.resonance.resonances import Resonances
from stillblock.models.dynamics.steady.motion import Coordinates, Motion
from stillblock.models.machines.loads import Harmonic
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.footings.footing import CUTOFF_RAMP
from stillblock.models.supports.support import AT_REST, Support
from stillblock.models.ties import first_greatest, without_round_off

# From a motion, and the design that each of its rows belongs to.
Measure = Callable[[Motion, Rows], Array]

# Numbers held at once: enough to hide numpy's overhead, few enough to stay in the cache.
_CHUNK = 400_000
_WIDEST_STEP = 0.25


@dataclass(frozen=True)
class Shaft:
    """Orders that share one shaft, and so one speed."""

    speed: Span
    harmonics: tuple[Harmonic, ...]


@dataclass(frozen=True)
class WorstCase:
    """Columns of `measure` add over orders and shafts. Each shaft takes its own worst speed."""

    support: Support
    body: Body
    resonances: Resonances
    points: Array
    shafts: Sequence[Shaft]
    measure: Measure
    spacing: float = FINE
    # The widest step in log frequency, in place of the one that suits the support.
    widest: float | None = None

    def worst(self) -> Array:
        """(n, columns of the measure)."""
        moduli = self._moduli
        total = sum(
            np.concatenate([greatest(speeds, _sum(each)) for speeds, each in self._sweep(shaft)])
            for shaft in self.shafts
        )
        return greatest(moduli, np.asarray(total))

    def worst_without_each(self) -> Array:
        """(n, 1 + orders, columns): the worst of all, and then with each order left out in turn.

        One sweep serves for all of them, so the cost grows only with the number of orders.
        """
        alone = []
        for shaft in self.shafts:
            parts = []
            for speeds, each in self._sweep(shaft):
                whole = _sum(each)
                others = [np.maximum(whole - one, 0.0) for one in each]
                parts.append(np.stack([greatest(speeds, x) for x in (whole, *others)], axis=1))
            alone.append(np.concatenate(parts))
        total = _sum([part[:, :1] for part in alone])
        every = np.hstack([total, *(total - part[:, :1] + part[:, 1:] for part in alone)])
        return greatest(self._moduli, every.reshape(len(every), -1)).reshape(-1, *every.shape[1:])

    def locate(self, column: int) -> tuple[float, list[float]]:
        """The modulus and the speeds at which a column is worst, for a batch of one.

        Where they make no difference, it is the softest soil and the lowest speed.
        """
        total, speeds = np.zeros(len(self._moduli.x)), []
        for shaft in self.shafts:
            peaks, places = [], list[float]()
            for samples, each in self._sweep(shaft):
                values = without_round_off(_sum(each))[:, column]
                peaks.append(greatest(samples, values[:, None])[:, 0])
                own = zip(samples.starts, np.split(values, samples.starts[1:]), strict=True)
                places += [samples.x[start + first_greatest(part)] for start, part in own]
            total += np.concatenate(peaks)
            speeds.append(np.exp(places))
        at = first_greatest(total)
        return float(np.exp(2 * self._moduli.x[at])), [float(speed[at]) for speed in speeds]

    @cached_property
    def _poles(self) -> tuple[Array, Array, Array]:
        """Log frequencies of modes and cutoffs on the softest and stiffest soil, and widths."""
        count = len(self.resonances.soft)
        soft, stiff = (
            np.log(np.hstack([roots, self.support.cutoffs(self.body, np.full(count, modulus))]))
            for roots, modulus in (
                (self.resonances.soft, self.support.modulus.low),
                (self.resonances.stiff, self.support.modulus.high),
            )
        )
        ramps = np.full((count, soft.shape[1] - self.resonances.soft.shape[1]), CUTOFF_RAMP / 4)
        return soft, stiff, np.hstack([self.resonances.damping, ramps])

    @property
    def _root_modulus(self) -> tuple[float, float]:
        # Frequencies go nearly as the root of the modulus, so its log serves as log frequency.
        span = self.support.modulus
        return float(np.log(span.low)) / 2, float(np.log(span.high)) / 2

    @property
    def _widest(self) -> float:
        return self.widest or min(_WIDEST_STEP, (self.support.frequency_step or np.inf) / 3)

    @cached_property
    def _moduli(self) -> Samples:
        low, high = self._root_modulus
        if low == high:
            return _single(len(self.resonances.soft), low)
        soft, stiff, widths = self._poles
        slope = np.maximum((stiff - soft) / (high - low), 0.05)
        # The worst over speed changes sharply only where a resonance crosses an end of the range.
        ends = {h.order * end for s in self.shafts for h in s.harmonics for end in s.speed.ends}
        poles = np.hstack([low + (np.log(2 * np.pi * end) - soft) / slope for end in sorted(ends)])
        return sample(
            low, high, poles, np.tile(widths / slope, len(ends)), self._widest, self.spacing
        )

    def _speeds(self, shaft: Shaft, moduli: Samples) -> Samples:
        slowest, fastest = np.log([shaft.speed.low, shaft.speed.high])
        if slowest == fastest:
            return _single(len(moduli.x), slowest)
        soft, stiff, widths = take(self._poles, moduli.owner)
        low, high = self._root_modulus
        roots = soft + (stiff - soft) * ((moduli.x - low) / ((high - low) or 1.0))[:, None]
        poles = np.hstack([roots - np.log(2 * np.pi * h.order) for h in shaft.harmonics])
        widths = np.tile(widths, len(shaft.harmonics))
        return sample(slowest, fastest, poles, widths, self._widest, self.spacing)

    @cached_property
    def _coordinates(self) -> Coordinates:
        return Coordinates.of(self.body, self.points)

    @cached_property
    def _constant_springs(self) -> tuple[Array, Array] | None:
        """At each sampled modulus, if they are the same at every frequency."""
        if (
            self.support.frequency_step is not None
            or self._poles[0].size > self.resonances.soft.size
        ):
            return None
        body, modulus = take(self.body, self._moduli.owner), np.exp(2 * self._moduli.x)
        return self.support.springs(body, modulus, np.full(len(modulus), AT_REST))

    def _sweep(self, shaft: Shaft) -> Iterator[tuple[Samples, list[Array]]]:
        """Each order's measure over the shaft's speeds, for a few sampled moduli at a time."""
        columns = max(harmonic.columns for harmonic in shaft.harmonics)
        most = max(1, _CHUNK // (3 * (len(self.points) + 8) * (columns + 5)))
        stride = most if shaft.speed.fixed else max(1, most // 4)
        for first in range(0, len(self._moduli.x), stride):
            speeds = self._speeds(shaft, take(self._moduli, slice(first, first + stride)))
            parts = [
                self._measured(shaft, first + speeds.owner[rows], np.exp(speeds.x[rows]))
                for rows in (slice(i, i + most) for i in range(0, len(speeds.x), most))
            ]
            yield speeds, [np.concatenate(order) for order in zip(*parts, strict=True)]

    def _measured(self, shaft: Shaft, moduli: Rows, speed: Array) -> list[Array]:
        """Each order's measure at these sampled moduli and speeds."""
        designs, modulus = self._moduli.owner[moduli], np.exp(2 * self._moduli.x[moduli])
        coordinates, found = take(self._coordinates, designs), []
        constant = take(self._constant_springs, moduli)
        body = self.body if constant else take(self.body, designs)
        for harmonic in shaft.harmonics:
            omega = 2 * np.pi * harmonic.order * speed
            springs = constant or self.support.springs(body, modulus, omega)
            motion = coordinates.motion(springs, harmonic, speed, omega)
            found.append(self.measure(replace(motion, modulus=modulus), designs))
        return found


def _single(count: int, x: float) -> Samples:
    return Samples(np.arange(count), np.full(count, x))


def _sum(parts: list[Array]) -> Array:
    return sum(parts[1:], parts[0])
