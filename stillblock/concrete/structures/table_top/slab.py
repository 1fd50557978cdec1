"""What the slab under a table-top's columns must carry."""

import numpy as np

from stillblock.concrete.codes.registry import code_of
from stillblock.concrete.slabs import ColumnFeet, Slab, block_slab, effective_depth
from stillblock.concrete.structures.table_top.forces import member_forces
from stillblock.concrete.structures.table_top.geometry import (
    clear_span,
    column_corners,
    column_sides,
)
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array


def slab_under_columns(analysis: Analysis) -> Slab:
    """It reaches from the outer columns' faces to the base's furthest edge."""
    base = analysis.body.base
    corners = base.corners + base.centroid[:, None]
    low, high = column_corners(analysis)
    beyond = np.maximum(corners - high.max(axis=1)[:, None], low.min(axis=1)[:, None] - corners)
    reach = np.maximum(beyond.max(axis=(1, 2)), 0.0)
    # A foot's moment spreads over the column's side and one thickness of slab.
    spread = column_sides(analysis) + analysis.designs.height[:, None]
    moments = member_forces(analysis, False).moments.max(axis=(1, 2)) / spread
    return block_slab(analysis, reach, ColumnFeet(clear_span(analysis), moments.max(axis=1)))


def strength_round_columns(analysis: Analysis) -> Array:
    """(n, columns): against punching, in N.

    The perimeter is the shortest of those that close round a column, or run out to one edge of the
    slab or to two.
    """
    detailing, designs = analysis.installation.detailing, analysis.designs
    depth = effective_depth(detailing, designs.height)[:, None]
    low, high = column_corners(analysis)
    sides = high - low
    middle = np.column_stack([designs.offset_x, designs.offset_y])[:, None]
    half = np.column_stack([designs.length, designs.width])[:, None] / 2
    to_edge = np.maximum(np.minimum(middle + half - high, low - middle + half), 0.0)

    closed_sides = sides + depth[..., None]
    open_sides = sides + depth[..., None] / 2 + to_edge
    all_round = 2 * closed_sides.sum(axis=-1)
    to_one_edge = (2 * open_sides + closed_sides[..., ::-1]).min(axis=-1)
    to_two_edges = open_sides.sum(axis=-1)
    perimeter = np.min([all_round, to_one_edge, to_two_edges], axis=0)
    aspect = sides.max(axis=2) / sides.min(axis=2)
    return code_of(analysis.installation).punching_strength(detailing, perimeter, depth, aspect)
