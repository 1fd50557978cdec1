"""What a project says of its piles, and the choices that it leaves to a search."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from stillblock.models.arrays import Array, Span
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.space import Space, Variable
from stillblock.models.supports.piles.layout import OUTWARD, PileLayout, Plan, grid

# The names of a design's variables.
ROWS = "pile_rows"
COLUMNS = "pile_columns"
SPACING = "pile_spacing"
LENGTH = "pile_length"
BATTER = "pile_batter"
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

    def layout(self, rows: float, columns: float, spacing: float, batter: float) -> PileLayout:
        """The group about its own middle. Stated places override the rows, columns and spacing."""
        plan = self._stated if self.places else grid(round(rows), round(columns), spacing)
        return _layout(plan, batter, self.direction)

    def layout_of(self, design: Designs) -> PileLayout:
        """The layout of one design."""
        return self.layout(*(float(design[name][0]) for name in (ROWS, COLUMNS, SPACING, BATTER)))

    def middle(self, centroid: Array) -> Array:
        """The middle of the group in plan, (n, 2), under bases with these centroids."""
        return (
            np.broadcast_to(self._bounds.mean(axis=0), centroid.shape) if self.places else centroid
        )

    def sides(self, designs: Designs) -> Array:
        """The distance between the outermost heads along x and y, (n, 2)."""
        if self.places:
            return np.tile(np.ptp(self._bounds, axis=0), (len(designs), 1))
        return np.asarray(
            (np.column_stack([designs[COLUMNS], designs[ROWS]]) - 1) * designs[SPACING][:, None]
        )

    def gaps(self, designs: Designs) -> tuple[Array, Array]:
        """The least and the greatest distance from a pile to its nearest neighbour, if any."""
        if self.places:
            distances = self.layout(1, 1, 0.0, 0.0).to_nearest
            greatest = distances.max() if len(distances) > 1 else 0.0
            return np.full(len(designs), distances.min()), np.full(len(designs), greatest)
        several = self.count(designs) > 1
        return np.where(several, designs[SPACING], np.inf), designs[SPACING] * several

    def count(self, designs: Designs) -> Array:
        return (
            np.full(len(designs), float(len(self.places)))
            if self.places
            else designs[ROWS] * designs[COLUMNS]
        )

    def raked(self, designs: Designs) -> Array:
        """The number of raked piles in each design."""
        if self.places:
            return np.asarray(
                (designs[BATTER] > 0) * np.count_nonzero(self.layout(1, 1, 0.0, 0.1).batters)
            )
        # The columns and rows of piles that stay vertical.
        columns, rows = (
            np.abs(designs[name] - 2) if self.direction in (OUTWARD, axis) else designs[name]
            for name, axis in ((COLUMNS, "x"), (ROWS, "y"))
        )
        return np.asarray((designs[BATTER] > 0) * (self.count(designs) - columns * rows))


_layout = lru_cache(maxsize=4096)(PileLayout)
