"""From [[neighbour]] tables to places on the ground with their limits."""

from collections.abc import Sequence

from stillblock.models.ground.neighbour import Neighbour
from stillblock.models.supports.support import Support
from stillblock.project.readers.notes import Notes
from stillblock.project.schema.document import Document

_MOST_NEIGHBOURS = 30


def build_neighbours(
    document: Document, supports: Sequence[Support], notes: Notes
) -> tuple[Neighbour, ...]:
    if document.neighbour and not any(support.strata is not None for support in supports):
        notes.refuse(
            ("neighbour",),
            'the waves that reach a neighbour need piles, or a base on soil with "layered" among'
            " analysis.methods.",
        )
    if len(document.neighbour) > _MOST_NEIGHBOURS:
        notes.refuse(("neighbour",), f"there may be at most {_MOST_NEIGHBOURS}.")
    neighbours = []
    for number, table in enumerate(document.neighbour, start=1):
        limits = {"amplitude": table.amplitude} if table.amplitude else {}
        if table.velocity:
            velocity, is_peak = table.velocity
            limits["peak_velocity" if is_peak else "rms_velocity"] = velocity
        neighbours.append(Neighbour(table.name or f"neighbour {number}", table.at, limits))
    return tuple(neighbours)
