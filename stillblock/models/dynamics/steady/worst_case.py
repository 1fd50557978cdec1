"""The worst response over the range of the modulus and every machine's range of speed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from stillblock.models.arrays import Array, Rows, Span, chunks, take
from stillblock.models.dynamics.maxima import FINE, Samples, greatest, sample
from stillblock.models.dynamics.resonance.resonances import Resonances
from stillblock.models.dynamics.steady.motion import Coordinates, Motion
from stillblock.models.machines.loads import Harmonic
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.footings.footing import CUTOFF_RAMP
from stillblock.models.supports.support import AT_REST, Support
from stillblock.models.ties import first_greatest, without_round_off

# From a motion, and the design that each of its rows belongs to, to the columns that are judged.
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
class Sampling:
    """How closely the ranges are sampled, in log frequency.

    `spacing` is as in `maxima`. `widest` is the widest step, in place of the one that suits the
    support. With `even`, speeds are sampled in steps of that size, wherever the resonances lie.
    """

    spacing: float = FINE
    widest: float | None = None
    even: float | None = None


@dataclass(frozen=True)
class Ranges:
    """What a worst case is sought over, for a batch of designs that are judged at some points."""

    support: Support
    body: Body
    resonances: Resonances
    shafts: Sequence[Shaft]
    point_count: int
    sampling: Sampling

    @cached_property
    def poles(self) -> tuple[Array, Array, Array]:
        """The log frequencies of the resonances and cutoffs on the softest soil and on the
        stiffest, and their widths.
        """
        count, span = len(self.resonances.soft), self.support.modulus
        soft_cutoffs = self.support.cutoffs(self.body, np.full(count, span.low))
        stiff_cutoffs = self.support.cutoffs(self.body, np.full(count, span.high))
        return (
            np.log(np.hstack([self.resonances.soft, soft_cutoffs])),
            np.log(np.hstack([self.resonances.stiff, stiff_cutoffs])),
            np.hstack([self.resonances.damping, np.full(soft_cutoffs.shape, CUTOFF_RAMP / 4)]),
        )

    @property
    def has_cutoffs(self) -> bool:
        return self.poles[0].size > self.resonances.soft.size

    @property
    def _root_modulus(self) -> tuple[float, float]:
        # Frequencies go nearly as the root of the modulus, so its log serves as log frequency.
        span = self.support.modulus
        return float(np.log(span.low)) / 2, float(np.log(span.high)) / 2

    @property
    def _widest(self) -> float:
        suited = min(_WIDEST_STEP, (self.support.frequency_step or np.inf) / 3)
        return self.sampling.widest or suited

    @cached_property
    def moduli(self) -> Samples:
        """Each design's samples of the log of the root of the modulus."""
        low, high = self._root_modulus
        if low == high:
            return _single(len(self.resonances.soft), low)
        soft, stiff, widths = self.poles
        slope = np.maximum((stiff - soft) / (high - low), 0.05)
        # The worst over speed changes sharply only where a resonance crosses an end of the range.
        ends = {h.order * end for s in self.shafts for h in s.harmonics for end in s.speed.ends}
        poles = np.hstack([low + (np.log(2 * np.pi * end) - soft) / slope for end in sorted(ends)])
        widths = np.tile(widths / slope, len(ends))
        return sample(low, high, poles, widths, self._widest, self.sampling.spacing)

    def modulus_at(self, samples: Rows | slice | int) -> Array:
        """In Pa, at some of the `moduli`."""
        return np.exp(2 * self.moduli.x[samples])

    def speeds(self, shaft: Shaft, moduli: Samples) -> Samples:
        """Samples of the log of the shaft's speed, for each of some sampled moduli."""
        slowest, fastest = np.log([shaft.speed.low, shaft.speed.high])
        if slowest == fastest:
            return _single(len(moduli.x), slowest)
        if self.sampling.even:
            x = np.linspace(slowest, fastest, 2 + int((fastest - slowest) / self.sampling.even))
            return Samples.alike(len(moduli.x), x)
        soft, stiff, widths = take(self.poles, moduli.owner)
        low, high = self._root_modulus
        roots = soft + (stiff - soft) * ((moduli.x - low) / ((high - low) or 1.0))[:, None]
        poles = np.hstack([roots - np.log(2 * np.pi * h.order) for h in shaft.harmonics])
        widths = np.tile(widths, len(shaft.harmonics))
        return sample(slowest, fastest, poles, widths, self._widest, self.sampling.spacing)


@dataclass(frozen=True)
class WorstCase(ABC):
    """Columns of some measure add over orders and shafts. Each shaft takes its own worst speed."""

    ranges: Ranges

    @abstractmethod
    def _measured(self, shaft: Shaft, moduli: Rows, speed: Array) -> list[Array]:
        """Each order's measure at these sampled moduli and speeds."""

    def sampled(self, sampling: Sampling) -> "WorstCase":
        """The same, with other samples."""
        return replace(self, ranges=replace(self.ranges, sampling=sampling))

    def worst(self) -> Array:
        """(n, columns of the measure)."""
        total = sum(
            np.concatenate([greatest(speeds, _sum(orders)) for speeds, orders in self._sweep(s)])
            for s in self.ranges.shafts
        )
        return greatest(self.ranges.moduli, np.asarray(total))

    def worst_without_each(self) -> Array:
        """(n, 1 + orders, columns): the worst of all, and then with each order left out in turn.

        One sweep serves for all of them, so the cost grows only with the number of orders.
        """
        by_shaft = []
        for shaft in self.ranges.shafts:
            parts = []
            for speeds, orders in self._sweep(shaft):
                whole = _sum(orders)
                without = [np.maximum(whole - order, 0.0) for order in orders]
                parts.append(np.stack([greatest(speeds, x) for x in (whole, *without)], axis=1))
            by_shaft.append(np.concatenate(parts))
        total = _sum([part[:, :1] for part in by_shaft])
        table = np.hstack([total, *(total - part[:, :1] + part[:, 1:] for part in by_shaft)])
        worst = greatest(self.ranges.moduli, table.reshape(len(table), -1))
        return worst.reshape(-1, *table.shape[1:])

    def locate(self, column: int) -> tuple[float, list[float]]:
        """The modulus and the speeds at which a column is worst, for a batch of one.

        Where they make no difference, it is the softest soil and the lowest speed.
        """
        total = np.zeros(len(self.ranges.moduli.x))
        worst_speeds = []
        for shaft in self.ranges.shafts:
            maxima, places = [], []
            for speeds, orders in self._sweep(shaft):
                values = without_round_off(_sum(orders))[:, column]
                maxima.append(greatest(speeds, values[:, None])[:, 0])
                by_modulus = np.split(values, speeds.starts[1:])
                for start, part in zip(speeds.starts, by_modulus, strict=True):
                    places.append(speeds.x[start + first_greatest(part)])
            total += np.concatenate(maxima)
            worst_speeds.append(np.exp(places))
        worst = first_greatest(total)
        return float(self.ranges.modulus_at(worst)), [float(s[worst]) for s in worst_speeds]

    def _sweep(self, shaft: Shaft) -> Iterator[tuple[Samples, list[Array]]]:
        """Each order's measure over the shaft's speeds, for a few sampled moduli at a time."""
        moduli = self.ranges.moduli
        columns = max(harmonic.columns for harmonic in shaft.harmonics)
        most = max(1, _CHUNK // (3 * (self.ranges.point_count + 8) * (columns + 5)))
        stride = most if shaft.speed.fixed else max(1, most // 4)
        for first in range(0, len(moduli.x), stride):
            speeds = self.ranges.speeds(shaft, take(moduli, slice(first, first + stride)))
            parts = [
                self._measured(shaft, first + speeds.owner[rows], np.exp(speeds.x[rows]))
                for rows in chunks(len(speeds.x), most)
            ]
            yield speeds, [np.concatenate(order) for order in zip(*parts, strict=True)]


@dataclass(frozen=True)
class WorstOfBatch(WorstCase):
    """Of many designs at once, each of which moves in its own few `coordinates`."""

    coordinates: Coordinates
    measure: Measure

    @cached_property
    def _constant_springs(self) -> tuple[Array, Array] | None:
        """At each sampled modulus, if they are the same at every frequency."""
        ranges = self.ranges
        if ranges.support.frequency_step is not None or ranges.has_cutoffs:
            return None
        body = take(ranges.body, ranges.moduli.owner)
        modulus = ranges.modulus_at(slice(None))
        return ranges.support.springs(body, modulus, np.full(len(modulus), AT_REST))

    def _measured(self, shaft: Shaft, moduli: Rows, speed: Array) -> list[Array]:
        ranges = self.ranges
        designs, modulus = ranges.moduli.owner[moduli], ranges.modulus_at(moduli)
        coordinates = take(self.coordinates, designs)
        constant = take(self._constant_springs, moduli)
        body = ranges.body if constant else take(ranges.body, designs)
        orders = []
        for harmonic in shaft.harmonics:
            omega = 2 * np.pi * harmonic.order * speed
            springs = constant or ranges.support.springs(body, modulus, omega)
            motion = coordinates.motion(springs, harmonic, speed, omega)
            orders.append(self.measure(replace(motion, modulus=modulus), designs))
        return orders


@dataclass(frozen=True)
class WorstOfOne(WorstCase):
    """Of one design. `solve` gives an order's measure at each of some moduli and speeds in Hz."""

    solve: Callable[[Harmonic, Array, Array], Array]

    def _measured(self, shaft: Shaft, moduli: Rows, speed: Array) -> list[Array]:
        modulus = self.ranges.modulus_at(moduli)
        return [self.solve(harmonic, modulus, speed) for harmonic in shaft.harmonics]


def _single(count: int, x: float) -> Samples:
    return Samples(np.arange(count), np.full(count, x))


def _sum(parts: list[Array]) -> Array:
    return sum(parts[1:], parts[0])
