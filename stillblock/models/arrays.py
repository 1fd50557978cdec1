"""Ranges, and batches: arrays whose first axis counts designs."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Complex = NDArray[np.complex128]
Rows = NDArray[np.intp]
Mask = NDArray[np.bool_]
Vector = tuple[float, float, float]


_Batch = TypeVar("_Batch")


@dataclass(frozen=True)
class Span:
    """A closed range; a single value has equal ends."""

    low: float
    high: float

    @classmethod
    def at(cls, value: float) -> "Span":
        return cls(value, value)

    @property
    def fixed(self) -> bool:
        return self.low == self.high

    @property
    def ends(self) -> tuple[float, ...]:
        return (self.low,) if self.fixed else (self.low, self.high)

    @property
    def middle(self) -> float:
        """The geometric mean, since moduli and speeds vary by factors."""
        return float(np.sqrt(self.low * self.high))


def take(batch: _Batch, rows: Rows | Mask | slice) -> _Batch:
    """Some rows of a batch: an array, or tuples, dicts and dataclasses of arrays."""
    value: Any = batch
    if isinstance(value, np.ndarray):
        # `ndarray.take` is several times as fast as indexing, but accepts only row numbers.
        by_number = isinstance(rows, np.ndarray) and rows.dtype.kind == "i"
        value = value.take(rows, axis=0) if by_number else value[rows]  # type: ignore[arg-type]
    elif isinstance(value, tuple):
        value = tuple([take(item, rows) for item in value])
    elif isinstance(value, dict):
        value = {key: take(item, rows) for key, item in value.items()}
    elif names := getattr(value, "__dataclass_fields__", None):
        value = type(value)(*[take(getattr(value, name), rows) for name in names])
    return value


def chunks(count: int, most: int) -> list[slice]:
    """Slices that cover `count` rows, with at most `most` rows in each."""
    return [slice(first, first + most) for first in range(0, count, most)]


def joined(batches: Sequence[_Batch]) -> _Batch:
    """One batch from several of the same dataclass, with each array concatenated."""
    kind: Any = type(batches[0])
    return kind(
        *(
            np.concatenate([getattr(batch, field.name) for batch in batches])
            for field in fields(kind)
        )
    )


def diagonal(matrices: Array) -> Array:
    return np.diagonal(matrices, axis1=-2, axis2=-1)
