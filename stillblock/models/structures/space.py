"""The buildable grid that designs come from."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from stillblock.models.arrays import Array, Rows, Span
from stillblock.models.structures.designs import DIMENSIONS, Designs


@dataclass(frozen=True, eq=False)
class Variable:
    """A key of the project file, the dimensions that it sets, and its choices in rising order.

    `kind` is "length", "number", "angle", "stiffness", or "option" for the number of an entry in
    the user's list. If there is a `catalogue`, the choices are indices into it, and it holds the
    values that the project file would state.
    """

    key: str
    targets: tuple[str, ...]
    choices: Array
    bounded_by_user: bool = True
    kind: str = "length"
    catalogue: tuple[float, ...] = ()

    @property
    def place(self) -> tuple[str, ...]:
        return tuple(self.key.split("."))

    def stated(self, design: Mapping[str, float]) -> float:
        """The key's value for this design."""
        value = design[self.targets[0]]
        return self.catalogue[int(value)] if self.catalogue else value


@dataclass(frozen=True, eq=False)
class Space:
    """A design is a row of indices, one for each variable. Other dimensions are `fixed`."""

    variables: tuple[Variable, ...] = ()
    fixed: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def stepped(
        cls, key: str, targets: tuple[str, ...], span: Span, step: float, kind: str = "length"
    ) -> "Space":
        """A single value is fixed, and a range offers each whole multiple of `step` inside it."""
        if span.fixed:
            return cls((), dict.fromkeys(targets, span.low))
        first, last = math.ceil(span.low / step - 1e-6), math.floor(span.high / step + 1e-6)
        choices = (step * np.arange(first, last + 1)).astype(float).round(12)
        return cls((Variable(key, targets, choices, kind=kind),))

    def __add__(self, other: "Space") -> "Space":
        return Space(self.variables + other.variables, {**self.fixed, **other.fixed})

    @property
    def counts(self) -> Rows:
        return np.array([len(variable.choices) for variable in self.variables], dtype=np.intp)

    def column(self, dimension: str) -> int | None:
        """The index of the variable that sets this dimension, if any does."""
        for column, variable in enumerate(self.variables):
            if dimension in variable.targets:
                return column
        return None

    def designs(self, index: Rows) -> Designs:
        values = dict.fromkeys(DIMENSIONS, np.zeros(len(index)))
        values |= {name: np.full(len(index), float(value)) for name, value in self.fixed.items()}
        for column, variable in enumerate(self.variables):
            values |= dict.fromkeys(variable.targets, variable.choices[index[:, column]])
        return Designs(**{name: values.pop(name) for name in DIMENSIONS}, others=values)
