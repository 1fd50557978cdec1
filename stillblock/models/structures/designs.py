"""A batch of candidate foundations."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stillblock.models.arrays import Array, Mask

BLOCK = ("length", "width", "height", "offset_x", "offset_y")
EXTENTS = ("extent_x_plus", "extent_x_minus", "extent_y_plus", "extent_y_minus")
DIMENSIONS = (*BLOCK, "thickness", *EXTENTS)


@dataclass(frozen=True)
class Designs:
    """Each array has one entry for each design. Lengths are in m.

    `thickness` and the extents are those of the mat. `others` holds, by name, the variables that
    only some structures and supports have, such as a deck's thickness or the spacing of piles.
    """

    length: Array
    width: Array
    height: Array
    offset_x: Array
    offset_y: Array
    thickness: Array
    extent_x_plus: Array
    extent_x_minus: Array
    extent_y_plus: Array
    extent_y_minus: Array
    others: dict[str, Array]

    @classmethod
    def of(cls, **values: float | Array) -> "Designs":
        """A dimension that is not named is zero."""
        count = max(np.size(value) for value in values.values())
        given = dict.fromkeys(DIMENSIONS, 0.0) | values
        arrays = {name: np.full(count, value, dtype=float) for name, value in given.items()}
        return cls(**{name: arrays.pop(name) for name in DIMENSIONS}, others=arrays)

    def __getitem__(self, name: str) -> Array:
        return self.others[name] if name in self.others else getattr(self, name)

    def __len__(self) -> int:
        return len(self.length)

    def row(self, index: int) -> dict[str, float]:
        return {name: float(self[name][index]) for name in (*DIMENSIONS, *self.others)}

    def bare(self) -> "Designs":
        """The same designs with no mat."""
        no_mat: dict[str, Any] = dict.fromkeys(("thickness", *EXTENTS), np.zeros(len(self)))
        return replace(self, **no_mat)

    @property
    def extents(self) -> tuple[Array, ...]:
        return tuple(self[name] for name in EXTENTS)

    @property
    def greatest_extent(self) -> Array:
        return np.maximum(
            np.maximum(self.extent_x_plus, self.extent_x_minus),
            np.maximum(self.extent_y_plus, self.extent_y_minus),
        )

    @property
    def symmetric(self) -> Mask:
        return (
            (self.extent_x_plus == self.extent_x_minus)
            & (self.extent_y_plus == self.extent_y_minus)
            & (self.offset_x == 0)
            & (self.offset_y == 0)
        )
