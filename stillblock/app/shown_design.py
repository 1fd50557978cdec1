"""The one design that the page shows of a project, and the dimensions that can be dragged."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stillblock.models.arrays import Array, Span
from stillblock.models.structures.space import Variable
from stillblock.project.errors import Key
from stillblock.project.project import Project
from stillblock.project.schema.entries import Entry
from stillblock.project.units.display import INCH

# The tables whose fixed dimensions can be dragged. In a retrofit, those of the second kind cannot.
_ALWAYS_MOVABLE = ("mat", "piles")
_MOVABLE_IF_NEW = ("block", "deck", "columns")
# A slider reaches this far beyond a fixed dimension, in m, or to its double.
_REACH = 2.0


@dataclass(frozen=True, eq=False)
class Dimension:
    """One that is `free` has a range in the file. To drag any other changes the file."""

    key: str
    kind: str
    choices: Array
    value: float
    free: bool

    @property
    def place(self) -> Key:
        return tuple(self.key.split("."))

    def index(self, value: float) -> int:
        return int(np.abs(self.choices - value).argmin())


def _free(variable: Variable, shown: float | None) -> Dimension:
    choices = np.array(variable.catalogue or variable.choices)
    if shown is None:
        # Until one is chosen: a modest block, centred, with the least mat.
        least = any(word in variable.key for word in ("extent", "offset", "topping"))
        shown = 0.0 if least else float(choices[len(choices) // 3])
    value = float(choices[np.abs(choices - shown).argmin()])
    return Dimension(variable.key, variable.kind, choices, value, True)


def _fixed(entry: Entry, step: float) -> Dimension:
    value = entry.value.low
    least = entry.measure.least if entry.measure else 0.0
    reach = max(abs(value), _REACH)
    ends = round((value - reach) / step), round((value + reach) / step)
    grid = (step * np.arange(ends[0], ends[1] + 1)).round(12)
    grid = grid[(grid >= least) & (np.abs(grid - value) > 1e-9)]
    return Dimension(entry.name, "length", np.sort(np.append(grid, value)), value, False)


@dataclass(frozen=True)
class ShownDesign:
    project: Project
    chosen: Mapping[str, float]

    @cached_property
    def dimensions(self) -> dict[str, Dimension]:
        basis = self.project.basis
        step = basis.stated("search", "step") or (2 * INCH if basis.units.system == "us" else 0.05)
        movable: tuple[str, ...] = _ALWAYS_MOVABLE
        if not basis.installation.structure.stands:
            movable += _MOVABLE_IF_NEW
        dimensions = [
            _free(variable, self.chosen.get(variable.key)) for variable in basis.space.variables
        ]
        dimensions += [
            _fixed(entry, step)
            for entry in basis.entries
            if len(entry.key) == 2 and entry.key[0] in movable and not entry.assumed
            if isinstance(entry.value, Span) and entry.value.fixed
            if entry.measure and entry.measure.kind == "length"
        ]
        order = {entry.name: number for number, entry in enumerate(basis.entries)}
        dimensions.sort(key=lambda dimension: order.get(dimension.key, len(order)))
        return {dimension.key: dimension for dimension in dimensions}

    @property
    def shown(self) -> dict[str, float]:
        return {
            key: dimension.value for key, dimension in self.dimensions.items() if dimension.free
        }

    @cached_property
    def design(self) -> dict[str, float]:
        space = self.project.basis.space
        free = [self.dimensions[variable.key] for variable in space.variables]
        index = [dimension.index(dimension.value) for dimension in free]
        return space.designs(np.array([index], dtype=np.intp)).row(0)

    @cached_property
    def fixed_text(self) -> str:
        """The project file with this design's dimensions, as `check` needs it."""
        changes = self.project.fixing(self.design)
        return self.project.text_with(changes) if changes else self.project.text

    def words(self, key: str) -> str:
        dimension = self.dimensions[key]
        units = self.project.basis.units
        if dimension.kind == "length":
            return units.dimension(dimension.value)
        return units.show(
            dimension.value, "number" if dimension.kind == "option" else dimension.kind
        )
