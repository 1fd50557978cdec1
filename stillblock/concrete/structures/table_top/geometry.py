"""The spans and faces of a table-top's members, in m."""

import numpy as np

from stillblock.concrete.slabs import effective_depth
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.installation import Installation
from stillblock.models.structures.table_top import TableTop


def table_top_of(installation: Installation) -> TableTop:
    assert isinstance(installation.structure, TableTop)
    return installation.structure


def column_sides(analysis: Analysis) -> Array:
    """(n, 2), along x and y."""
    return table_top_of(analysis.installation).sections(analysis.designs)


def column_centres(analysis: Analysis) -> Array:
    """(n, columns, 2)."""
    return table_top_of(analysis.installation).centres(analysis.designs)


def column_corners(analysis: Analysis) -> tuple[Array, Array]:
    """(n, columns, 2): the lowest and the highest corner of each in plan."""
    centres = column_centres(analysis)
    half = column_sides(analysis)[:, None] / 2
    return centres - half, centres + half


def clear_span(analysis: Analysis) -> Array:
    """(n,): the greatest between one line of columns and the next."""
    steps = np.diff(np.sort(column_centres(analysis), axis=1), axis=1).max(axis=1)
    return np.asarray((steps - column_sides(analysis)).max(axis=1))


def overhang(analysis: Analysis) -> Array:
    """(n,): the deck's greatest reach beyond its outer columns."""
    layout = table_top_of(analysis.installation).layout
    low, high = column_corners(analysis)
    outer = np.minimum(high.max(axis=1), -low.min(axis=1))
    return np.asarray((np.array([layout.length, layout.width]) / 2 - outer).max(axis=1))


def deck_depth(analysis: Analysis) -> Array:
    """(n,): its effective depth."""
    thickness = analysis.installation.structure.depth_under_machines(analysis.designs)
    return effective_depth(analysis.installation.detailing, thickness)
