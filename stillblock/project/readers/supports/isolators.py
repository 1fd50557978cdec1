"""From [isolators] to an inertia block on isolators."""

import math
from itertools import combinations

import numpy as np

from stillblock.models.arrays import Span
from stillblock.models.supports.isolators import Isolator, Isolators, Mount
from stillblock.models.supports.support import Support
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.supports.reader import SupportReader
from stillblock.project.schema import ground as schema
from stillblock.project.schema.document import Document
from stillblock.project.units.display import Units

# A range of stiffness is searched in this many steps to a decade, as in the R40 series.
_STEPS_PER_DECADE = 40


def _supports(document: Document, notes: Notes) -> tuple[Support, ...]:
    assert document.isolators is not None
    if document.piles or document.site:
        notes.refuse(("isolators",), "isolators stand on a rigid floor: remove [piles] and [site].")
    grid_keys = document.isolators.given("rows", "columns")
    if len(grid_keys) != (0 if document.isolators.mount else 2):
        notes.refuse(("isolators",), "give either rows and columns, or [[isolators.mount]] tables.")
    return (_isolators(document.isolators, Units(document.units), notes),)


def _stiffness_series(span: Span) -> list[float]:
    """The ends of the range, and the preferred numbers between them."""
    low, high = _STEPS_PER_DECADE * np.log10([span.low, span.high])
    series = 10 ** (np.arange(math.ceil(low), math.floor(high) + 1) / _STEPS_PER_DECADE)
    rounded = (float(f"{value:.3g}") for value in series)
    return sorted({*span.ends, *(value for value in rounded if span.low < value < span.high)})


def _in_one_line(mounts: tuple[Mount, ...]) -> bool:
    arms = [np.subtract(mount.at, mounts[0].at) for mount in mounts]
    return all(abs(a[0] * b[1] - a[1] * b[0]) < 1e-6 for a, b in combinations(arms, 2))


def _isolators(table: schema.Isolators, units: Units, notes: Notes) -> Isolators:
    def isolator(
        stiffness: float, properties: schema.IsolatorProperties, name: str | None = None
    ) -> Isolator:
        return Isolator(
            name or units.show(stiffness, "stiffness"),
            stiffness,
            properties.horizontal_stiffness or table.horizontal_ratio * stiffness,
            table.damping if properties.damping is None else properties.damping,
            properties.capacity or table.capacity or 0.0,
        )

    options = [isolator(option.stiffness, option, option.name) for option in table.option]
    if table.stiffness:
        stiffnesses = _stiffness_series(table.stiffness)
        options = [isolator(stiffness, schema.IsolatorProperties()) for stiffness in stiffnesses]
    mounts = tuple(
        Mount(mount.at, isolator(mount.stiffness, mount) if mount.stiffness else None)
        for mount in table.mount
    )
    if mounts and _in_one_line(mounts):
        notes.refuse(
            ("isolators", "mount"), "at least three mounts are needed, not all in one line."
        )
    options = options or [mount.isolator for mount in mounts[:1] if mount.isolator]
    return Isolators(
        tuple(options),
        mounts,
        table.rows or 2,
        table.columns or 2,
        table.inset,
        bool(table.option),
        table.choice - 1 if table.choice else None,
    )


READER = SupportReader(_supports, ignored_case_keys=("safety_factor",), takes_mat=False)
