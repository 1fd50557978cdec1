"""What stays fixed of a table-top's deck and columns, in m. The origin is on top of the deck."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from stillblock.models.arrays import Array
from stillblock.models.machines.machine import CarriedMachine
from stillblock.models.structures.outlines import Rectangle

# The names of a design's variables.
DECK_THICKNESS = "deck_thickness"
COLUMN_LENGTH = "column_length"
COLUMN_WIDTH = "column_width"
SECTIONS = (DECK_THICKNESS, COLUMN_LENGTH, COLUMN_WIDTH)


@dataclass(frozen=True)
class ColumnIsolator:
    """The isolator between each column and the deck, in N/m, N and m."""

    vertical: float
    horizontal: float
    damping: float
    capacity: float
    height: float

    @property
    def springs(self) -> Array:
        return np.array([self.horizontal, self.horizontal, self.vertical])

    def dashpots(self, carried: float) -> Array:
        """The damping ratio is that of one isolator under the mass that it carries, in kg."""
        return np.asarray(2 * self.damping * np.sqrt(self.springs * carried))


@dataclass(frozen=True)
class FrameLayout:
    """The deck's plan and the positions of its columns.

    The columns stand at `places`, or else in `rows` along x with the outer ones flush with the
    deck's edges. `height` is their clear height.

    The shaft's line is followed across the deck in the `strips`.
    """

    length: float
    width: float
    height: float
    carried_machines: tuple[CarriedMachine, ...]
    openings: tuple[Rectangle, ...] = ()
    rows: int = 2
    per_row: int = 2
    places: tuple[tuple[float, float], ...] = ()
    isolator: ColumnIsolator | None = None
    strips: tuple[Rectangle, ...] = ()

    @cached_property
    def plan(self) -> shapely.Polygon:
        holes = shapely.union_all([box_of(opening) for opening in self.openings])
        whole = box_of(Rectangle(self.length, self.width, (0.0, 0.0)))
        return whole.difference(holes).simplify(0)  # type: ignore[return-value]

    @property
    def count(self) -> int:
        return len(self.places) or self.rows * self.per_row

    @property
    def gap(self) -> float:
        """The height between the columns' tops and the deck, in m."""
        return self.isolator.height if self.isolator else 0.0

    def centres(self, length: Array, width: Array) -> Array:
        """The centres in plan, (n, columns, 2), of columns with these sides."""
        if self.places:
            return np.tile(self.places, (len(length), 1, 1)).astype(float)
        x, y = (
            np.linspace(-1, 1, count) if count > 1 else np.zeros(1)
            for count in (self.per_row, self.rows)
        )
        reach = np.column_stack([self.length - length, self.width - width]) / 2
        return np.asarray(np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2) * reach[:, None])


def bounds_of(rectangle: Rectangle) -> Array:
    """Its lowest and its highest corner, (2, 2)."""
    return np.array(rectangle.at) + np.outer([-0.5, 0.5], [rectangle.length, rectangle.width])


def box_of(rectangle: Rectangle) -> shapely.Polygon:
    return shapely.Polygon.from_bounds(*bounds_of(rectangle).ravel().round(9))
