"""Refusing, before any work, a foundation that is too large or too thin to be verified."""

import numpy as np

from stillblock.constraints.verification import too_large, too_thin
from stillblock.models.arrays import Span
from stillblock.models.structures.designs import Designs
from stillblock.project.errors import InputError, Key
from stillblock.project.project import Project

# The tables whose sizes make the concrete large. A baseplate sets the least block under it.
_SIZE_TABLES = {"block", "mat", "existing", "pedestal", "deck", "columns", "baseplate"}
_POSITIONS = {"at", "offset_x", "offset_y"}
_CURE = (
    "Check this value and its unit. If it is right, write verify = false in [analysis], and have"
    " the foundation checked by other means."
)


def refuse_unverifiable(project: Project, design: dict[str, float]) -> None:
    installation = project.basis.installation
    if not installation.verifying:
        return
    _refuse_too_thin(project, Designs.of(**design))
    if cause := too_large(installation, Designs.of(**design)):
        raise _refusal(project, f"this foundation cannot be verified: {cause}.")


def refuse_unverifiable_ranges(project: Project) -> None:
    """A search is pointless if even the least of every range is too large."""
    installation, space = project.basis.installation, project.basis.space
    if not installation.verifying:
        return
    least = space.designs(np.zeros((1, len(space.variables)), dtype=np.intp))
    greatest = space.designs(space.counts[None] - 1)
    _refuse_too_thin(project, greatest)
    if too_thin(installation, least):
        return
    # A wider base gets coarser bricks, so the greatest design may fit where the least does not.
    if (cause := too_large(installation, least)) and too_large(installation, greatest):
        raise _refusal(project, f"even the least foundation cannot be verified: {cause}.")


def _refuse_too_thin(project: Project, design: Designs) -> None:
    if cause := too_thin(project.basis.installation, design):
        sizes = {key: size for key, size in _stated_sizes(project).items() if key[0] == "block"}
        key = min(sizes, key=lambda key: sizes[key], default=("block",))
        raise project.refusal(
            f"this foundation cannot be verified: {cause}. Check this value and its unit.", key
        )


def _refusal(project: Project, cause: str) -> InputError:
    """The largest size is the likeliest slip."""
    sizes = _stated_sizes(project)
    key = max(sizes, key=lambda key: sizes[key], default=("block",))
    return project.refusal(f"{cause} {_CURE}", key)


def _stated_sizes(project: Project) -> dict[Key, float]:
    """A range counts by its least value."""
    sizes: dict[Key, float] = {}
    for entry in project.basis.entries:
        is_length = entry.measure is not None and entry.measure.kind == "length"
        is_size = _SIZE_TABLES.intersection(entry.key) and not _POSITIONS.intersection(entry.key)
        if is_length and is_size and not entry.assumed:
            size = entry.value.low if isinstance(entry.value, Span) else entry.value
            # An extent reaches out on both sides.
            sizes[entry.key] = 2 * size if entry.key[-1] in ("extent_x", "extent_y") else size
    return sizes
