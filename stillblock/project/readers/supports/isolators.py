"""From [isolators] to an inertia block on isolators."""

import math
from itertools import combinations

import numpy as np

from stillblock.models.supports.isolators import Isolator, Isolators, Mount
from stillblock.models.supports.support import Support
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.supports.reader import SupportReader
from stillblock.project.schema import ground as schema
from stillblock.project.schema.document import Document
from stillblock.project.units.display import Units

# A range of isolator stiffness is searched in these steps in each decade: the R40 series.
_STEPS_PER_DECADE = 40


def _supports(document: Document, notes: Notes) -> tuple[Support, ...]:
    assert document.isolators is not None
    if document.piles or document.site:
        notes.refuse(("isolators",), "isolators stand on a rigid floor: remove [piles] and [site].")
    if len(document.isolators.given("rows", "columns")) != (0 if document.isolators.mount else 2):
        notes.refuse(("isolators",), "give either rows and columns, or [[isolators.mount]] tables.")
    return (_isolators(document.isolators, Units(document.units), notes),)


def _isolators(table: schema.Isolators, units: Units, notes: Notes) -> Isolators:
    def isolator(
        stiffness: float, own: schema.IsolatorProperties, name: str | None = None
    ) -> Isolator:
        return Isolator(
            name or units.show(stiffness, "stiffness"),
            stiffness,
            own.horizontal_stiffness or table.horizontal_ratio * stiffness,
            table.damping if own.damping is None else own.damping,
            own.capacity or table.capacity or 0.0,
        )

    options = [isolator(option.stiffness, option, option.name) for option in table.option]
    if span := table.stiffness:
        low, high = _STEPS_PER_DECADE * np.log10([span.low, span.high])
        series = 10 ** (np.arange(math.ceil(low), math.floor(high) + 1) / _STEPS_PER_DECADE)
        rounded = (float(f"{value:.3g}") for value in series)
        stiffnesses = sorted({*span.ends, *(k for k in rounded if span.low < k < span.high)})
        options = [isolator(stiffness, schema.IsolatorProperties()) for stiffness in stiffnesses]
    mounts = tuple(
        Mount(m.at, isolator(m.stiffness, m) if m.stiffness else None) for m in table.mount
    )
    arms = [np.subtract(mount.at, mounts[0].at) for mount in mounts]
    if mounts and all(abs(a[0] * b[1] - a[1] * b[0]) < 1e-6 for a, b in combinations(arms, 2)):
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


READER = SupportReader(_supports, ignored=("safety_factor",), takes_mat=False)
