"""Finding the greatest response inside a range, without stepping over a resonance.

The method is Stillblock's own. Ranges are in log frequency. A response changes over a distance of
hypot(damping, distance to the nearest resonance), so samples are packed to a fixed share of that.
"""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Rows

# At the fine spacing a maximum errs high by under 1 %. The coarse one is for a search's estimates.
FINE, COARSE = 0.35, 1.0
_SHARPEST = 1e-4
# A parabola falls a little short of a resonance's crest. Its rise is enlarged so as to err high.
_PARABOLA_MARGIN = 1.4


@dataclass(frozen=True)
class Samples:
    """Places `x`, sorted by `owner` and then by place. Every owner has at least one."""

    owner: Rows
    x: Array

    @classmethod
    def alike(cls, owners: int, x: Array) -> "Samples":
        """The same places for each of so many owners."""
        return cls(np.arange(owners).repeat(len(x)), np.tile(x, owners))

    @property
    def starts(self) -> Rows:
        return np.flatnonzero(np.diff(self.owner, prepend=-1))


def sample(
    low: float, high: float, poles: Array, damping: Array, widest: float, spacing: float
) -> Samples:
    """Samples of [low, high] for each row of resonances at `poles`, with those damping ratios."""
    owner = np.arange(len(poles))
    if low == high:
        return Samples(owner, np.full(len(owner), low))
    sharpness = np.maximum(damping, _SHARPEST) ** 2
    width = (high - low) / 2
    owners = [owner] * 3
    places = [np.full(len(owner), x) for x in (low, low + width, high)]
    # Each interval, known by its left end, is halved until it is narrow enough.
    owner, left = np.concatenate(owners[:2]), np.concatenate(places[:2])
    while len(owner):
        distance = np.maximum(np.abs(poles[owner] - (left + width / 2)[:, None]) - width / 2, 0)
        scale = np.sqrt((distance**2 + sharpness[owner]).min(axis=1, initial=np.inf))
        split = width > np.minimum(spacing * scale, widest)
        owner, left = owner[split], left[split]
        width /= 2
        owners.append(owner)
        places.append(left + width)
        owner, left = np.concatenate([owner, owner]), np.concatenate([left, left + width])
    owner, x = np.concatenate(owners), np.concatenate(places)
    order = np.lexsort((x, owner))
    return Samples(owner[order], x[order])


def greatest(samples: Samples, values: Array) -> Array:
    """Each owner's greatest of each column of `values`, with maxima between samples counted.

    A parabola needs no further solutions, where scipy's minimisers would need several a column.
    """
    starts = samples.starts
    if len(starts) == len(values):
        return values
    x = samples.x
    inside = samples.owner[:-2] == samples.owner[2:]
    step = np.diff(x)
    slope = np.diff(values, axis=0) / np.where(step > 0, step, 1.0)[:, None]
    before, after = slope[:-1], slope[1:]
    share = np.zeros(len(inside))
    share[inside] = step[:-1][inside] / (x[2:] - x[:-2])[inside]
    # The parabola through three samples crests between them if its slope changes sign there.
    bend = after - before
    left, right = before - bend * share[:, None], after + bend * (1 - share[:, None])
    at, column = np.nonzero(inside[:, None] & (left > 0) & (right < 0))
    rise = left[at, column] ** 2 * (x[at + 2] - x[at]) / (2 * (left - right)[at, column])
    best = np.maximum(
        np.maximum(values[at, column], values[at + 1, column]), values[at + 2, column]
    )
    values = values.copy()
    values[at + 1, column] = best + _PARABOLA_MARGIN * (values[at, column] + rise - best)
    return np.maximum.reduceat(values, starts, axis=0)
