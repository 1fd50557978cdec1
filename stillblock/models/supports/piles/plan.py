"""What a project says of its piles, and the choices that it leaves to a search."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from stillblock.models.arrays import Array, Span
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.space import Space, Variable
from stillblock.models.supports.piles.layout import OUTWARD, Layout, Plan, grid

ROWS, COLUMNS, SPACING, LENGTH, BATTER = (
    f"pile_{name}" for name in ("rows", "columns", "spacing", "length", "batter")
)
# Each length needs the ground solved afresh, so a search is offered few, and far enough apart.
_MOST_LENGTHS, _LENGTH_STEP = 8, 0.5


@dataclass(frozen=True)
class Piling:
    """A grid, which is centred on the base, or else `places` in plan. Lengths are upright, in m.

    The allowable loads hold for piles of the `rated_length`, if one is given.
    """

    rows: Span
    columns: Span
    spacing: Span
    places: Plan
    length: Span
    batters: tuple[float, ...]
    direction: str
    least_spacing: float
    edge_distance: float
    rated_length: float | None

    def space(self, step: float) -> Space:
        apart = max((self.length.high - self.length.low) / _MOST_LENGTHS, _LENGTH_STEP)
        space = Space.stepped(
            "piles.length", (LENGTH,), self.length, step * math.ceil(apart / step - 1e-6)
        )
        if len(self.batters) > 1:
            space += Space(
                (Variable("piles.batter", (BATTER,), np.array(self.batters), kind="angle"),)
            )
        else:
            space += Space((), {BATTER: self.batters[0]})
        return (
            Space.stepped("piles.rows", (ROWS,), self.rows, 1, "number")
            + Space.stepped("piles.columns", (COLUMNS,), self.columns, 1, "number")
            + Space.stepped("piles.spacing", (SPACING,), self.spacing, step)
            + space
        )

    @property
    def most(self) -> int:
        return len(self.places) or round(self.rows.high * self.columns.high)

    @cached_property
    def _bounds(self) -> Array:
        return np.array([np.min(self.places, axis=0), np.max(self.places, axis=0)])

    @cached_property
    def _stated(self) -> Plan:
        return tuple((x, y) for x, y in (self.places - self._bounds.mean(axis=0)).round(9).tolist())

    def layout(self, rows: float, columns: float, spacing: float, batter: float) -> Layout:
        """About its own middle."""
        plan = self._stated if self.places else grid(round(rows), round(columns), spacing)
        return _layout(plan, batter, self.direction)

    def layout_of(self, design: Designs) -> Layout:
        """For a batch of one."""
        return self.layout(*(float(design[name][0]) for name in (ROWS, COLUMNS, SPACING, BATTER)))

    def middle(self, centroid: Array) -> Array:
        """(n, 2): of the group, under bases with these centroids."""
        return (
            np.broadcast_to(self._bounds.mean(axis=0), centroid.shape) if self.places else centroid
        )

    def sides(self, d: Designs) -> Array:
        """(n, 2): between the outermost heads, along x and y."""
        if self.places:
            return np.tile(np.ptp(self._bounds, axis=0), (len(d), 1))
        return np.asarray((np.column_stack([d[COLUMNS], d[ROWS]]) - 1) * d[SPACING][:, None])

    def gaps(self, d: Designs) -> tuple[Array, Array]:
        """The least and the greatest distance from a pile to its nearest neighbour, if any."""
        if self.places:
            each = self.layout(1, 1, 0.0, 0.0).to_nearest
            return np.full(len(d), each.min()), np.full(
                len(d), each.max() if len(each) > 1 else 0.0
            )
        several = self.count(d) > 1
        return np.where(several, d[SPACING], np.inf), d[SPACING] * several

    def count(self, d: Designs) -> Array:
        return np.full(len(d), float(len(self.places))) if self.places else d[ROWS] * d[COLUMNS]

    def raked(self, d: Designs) -> Array:
        """How many lean."""
        if self.places:
            return np.asarray(
                (d[BATTER] > 0) * np.count_nonzero(self.layout(1, 1, 0.0, 0.1).batters)
            )
        columns, rows = (
            np.abs(d[name] - 2) if self.direction in (OUTWARD, axis) else d[name]
            for name, axis in ((COLUMNS, "x"), (ROWS, "y"))
        )
        return np.asarray((d[BATTER] > 0) * (self.count(d) - columns * rows))


_layout = lru_cache(maxsize=4096)(Layout)
