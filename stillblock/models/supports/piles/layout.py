"""Where the piles of a group stand, which way each leans, and the symmetry that this leaves."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from stillblock.models.arrays import Array, Rows

OUTWARD = "outward"
# Piles that are this near to the group's edge, or to a mirror image, are at it, in m.
_ON_THE_EDGE, _MIRRORED = 0.01, 1e-7

Plan = tuple[tuple[float, float], ...]


def grid(rows: int, columns: int, spacing: float) -> Plan:
    """The heads of a regular grid, about its middle. A row runs along x."""
    x, y = ((np.arange(count) - (count - 1) / 2) * spacing for count in (columns, rows))
    return tuple((a, b) for b in y.tolist() for a in x.tolist())


@dataclass(frozen=True)
class Mirror:
    """A reflection that takes pile p to pile `images`[p], and multiplies x and y by `signs`."""

    signs: tuple[int, int]
    images: Rows


@dataclass(frozen=True)
class PileLayout:
    """The heads of a group in `plan`, in m, and the rake of its piles.

    The piles at the edge lean away from the group by `batter`, in rad from the vertical. They do
    so all round it, or only at its ends if `direction` is "x" or "y".
    """

    plan: Plan
    batter: float = 0.0
    direction: str = OUTWARD

    def __len__(self) -> int:
        return len(self.plan)

    @cached_property
    def heads(self) -> Array:
        return np.array(self.plan)

    @cached_property
    def _centred(self) -> Array:
        return np.asarray(self.heads - (self.heads.min(axis=0) + self.heads.max(axis=0)) / 2)

    @cached_property
    def leaning(self) -> Array:
        """The unit vector in plan from each head to its tip, (piles, 2). Zero if it is vertical."""
        at = self._centred
        if not self.batter or len(self) == 1:
            return np.zeros_like(at)
        ends = np.sign(at) * (np.abs(at) > np.maximum(at.max(axis=0) - _ON_THE_EDGE, _ON_THE_EDGE))
        if self.direction != OUTWARD:
            ends = ends * [self.direction == "x", self.direction == "y"]
        elif not (hull := shapely.MultiPoint(at).convex_hull).equals(hull.envelope):
            edge = np.array(shapely.distance(hull.boundary, shapely.points(at))) < _ON_THE_EDGE
            ends = (at - at.mean(axis=0)) * edge[:, None]
        size = np.linalg.norm(ends, axis=1, keepdims=True)
        return np.asarray(ends / np.maximum(size, 1e-9) + 0.0)

    @cached_property
    def batters(self) -> Array:
        return np.asarray(self.batter * self.leaning.any(axis=1))

    @cached_property
    def towards(self) -> Array:
        """The direction of each pile's rake, in rad from the x axis."""
        return np.arctan2(self.leaning[:, 1], self.leaning[:, 0])

    def at_depths(self, depths: Array) -> Array:
        """Each pile's position in plan at these depths below its head, (piles, depths, 2)."""
        slopes = np.tan(self.batter) * self.leaning[:, None]
        return np.asarray(self.heads[:, None] + slopes * depths[:, None])

    @cached_property
    def mirrors(self) -> list[Mirror]:
        """The reflections that leave the group as it is, with the identity first."""
        piles = np.hstack([self._centred, self.leaning])
        mirrors = []
        for signs in ((1, 1), (-1, 1), (1, -1), (-1, -1)):
            apart = np.abs(piles[:, None] * np.tile(signs, 2) - piles).max(axis=2)
            if apart.min(axis=1).max() < _MIRRORED:
                mirrors.append(Mirror(signs, apart.argmin(axis=1)))
        return mirrors

    @cached_property
    def firsts(self) -> Rows:
        """One pile of each set of mirror images."""
        return np.unique(np.min([mirror.images for mirror in self.mirrors], axis=0))

    @cached_property
    def to_nearest(self) -> Array:
        """The distance from each head to its nearest neighbour, in m."""
        apart = np.linalg.norm(self.heads[:, None] - self.heads, axis=2)
        return np.asarray(np.where(np.eye(len(self), dtype=bool), np.inf, apart).min(axis=1))
