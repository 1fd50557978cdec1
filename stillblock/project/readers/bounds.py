"""Gathering the variables of a search, and what a kind of structure adds to them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from stillblock.models.arrays import Array, Span
from stillblock.models.installation import Installation
from stillblock.models.structures.space import Space
from stillblock.models.structures.structure import Structure
from stillblock.project.readers.notes import Notes
from stillblock.project.schema.document import Document

_WHY_WIDE_BOUNDS = "wide bounds, chosen from the baseplate"


class SpaceBuilder:
    def __init__(self, step: float, notes: Notes) -> None:
        self.step = step
        self.notes = notes
        self.space = Space()

    def add(
        self,
        key: str,
        targets: tuple[str, ...],
        span: Span,
        chosen: bool = False,
        least: float | None = None,
    ) -> None:
        """Adds a variable. `chosen` means that the user gave no bounds, so `span` is a default.

        Such a default offers no value between zero and `least`.
        """
        part = Space.stepped(key, targets, span, self.step)
        if chosen and part.variables and len(choices := part.variables[0].choices):
            ends = Span(float(choices[0]), float(choices[-1]))
            self.notes.assume(tuple(key.split(".")), ends, "length", _WHY_WIDE_BOUNDS)
            if least is not None:
                choices = choices[(choices == 0) | (choices > least - 1e-9)]
            part = Space((replace(part.variables[0], choices=choices, bounded_by_user=False),))
        self.space += part


@dataclass(frozen=True)
class StructureBounds:
    """`carried` gives the centres and the sides in plan, each (any, 2), of what stands on the
    footing. `add_variables` adds those of the parts above the footing. With `mat_by_default`, a
    project that gives no bounds may get a mat.
    """

    carried: Callable[[Installation], tuple[Array, Array]]
    add_variables: Callable[[SpaceBuilder, Document, Structure], None] = lambda *_: None
    mat_by_default: bool = True
