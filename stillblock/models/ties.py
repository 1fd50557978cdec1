"""Comparisons whose outcome does not depend on round-off.

Processors differ in the last digits of matrix work. Values that agree to nine digits therefore tie,
the first of a tie wins, and what is under a billionth of its neighbours is zero.
"""

from collections.abc import Sequence

import numpy as np

from stillblock.models.arrays import Array

ROUND_OFF = 1e-9


def first_greatest(values: Array | Sequence[float], floor: float = 0.0) -> int:
    """The index of the first value that ties with the greatest, or is within `floor` of it.

    >>> first_greatest([0.1, 0.3, 0.1 + 0.2])
    1
    """
    flat = np.ravel(values)
    top = flat.max()
    return int(np.argmax(flat >= top - (ROUND_OFF * abs(top) + floor if np.isfinite(top) else 0)))


def descending(values: Array | Sequence[float], floor: float = 0.0) -> list[int]:
    """The indices of the values, greatest first. Those that tie keep their order.

    >>> descending([0.1, 0.3, 0.1 + 0.2])
    [1, 2, 0]
    """
    flat = np.ravel(values)
    remaining = list(range(len(flat)))
    return [remaining.pop(first_greatest(flat[remaining], floor)) for _ in flat]


def without_round_off(values: Array) -> Array:
    """The values, with zero for any under a billionth of the greatest along the last axis."""
    size = np.abs(values)
    return np.where(size < ROUND_OFF * size.max(axis=-1, keepdims=True), 0.0, values)


def exceeds(value: float, limit: float) -> bool:
    """Whether a value is over a limit by more than round-off.

    >>> exceeds(0.1 + 0.2, 0.3)
    False
    """
    return bool(value > limit + ROUND_OFF * abs(limit))
