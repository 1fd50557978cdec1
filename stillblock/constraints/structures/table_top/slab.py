"""Rules on the slab under a table-top's columns."""

import numpy as np

from stillblock.concrete.structures.table_top.forces import member_forces
from stillblock.concrete.structures.table_top.geometry import column_corners
from stillblock.concrete.structures.table_top.slab import strength_round_columns
from stillblock.constraints.edge_clearance import EDGE_CLEARANCE
from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import X_AND_Y, Rule, RuleCheck, Stage, compare, demand_over_limit
from stillblock.constraints.structures.table_top.shared import by_combination, numbered
from stillblock.models.analysis.interface import Analysis

# A column's moment multiplies the shear round it by this, as for one at a corner.
_WITH_A_MOMENT = 1.5


def _holds_the_columns(analysis: Analysis, margin: float) -> RuleCheck:
    designs = analysis.designs
    low, high = column_corners(analysis)
    middle = np.column_stack([designs.offset_x, designs.offset_y])[:, None]
    needed = 2 * np.maximum(high - middle, middle - low).max(axis=1)
    return compare(needed + 2 * margin, np.column_stack([designs.length, designs.width]), X_AND_Y)


def slab_cover(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The slab that holds every column, in m."""
    return _holds_the_columns(analysis, 0.0)


def slab_clearance(analysis: Analysis, limits: Limits) -> RuleCheck:
    """A column's bars need concrete round them where they turn into the slab."""
    return _holds_the_columns(analysis, limits["edge_clearance"])


def slab_punching(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Each column's compression, with no relief from the support under it, in N."""
    forces = member_forces(analysis)
    shear = _WITH_A_MOMENT * forces.axial[..., 1]
    strength = np.tile(strength_round_columns(analysis), len(forces.names))
    return by_combination(forces.names, shear, strength, numbered(analysis, "column"))


RULES = (
    Rule(
        name="slab-cover",
        title="Slab under every column",
        clause="the columns stand on the slab",
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=slab_cover,
        working=demand_over_limit("side that holds the columns", "side of the slab"),
        essential=True,
        sets=("length", "width"),
        of_old_concrete=True,
    ),
    Rule(
        name="slab-clearance",
        title="Clearance round the columns",
        clause="as round a baseplate",
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=slab_clearance,
        working=demand_over_limit(
            "side that holds the columns and their clearance", "side of the slab"
        ),
        keys=(EDGE_CLEARANCE,),
        sets=("length", "width"),
        of_old_concrete=True,
    ),
    Rule(
        name="slab-punching",
        title="Punching shear round the columns",
        clause=lambda clauses: clauses.punching,
        stage=Stage.RUN_UP,
        kind="force",
        judge=slab_punching,
        working=demand_over_limit(
            f"{_WITH_A_MOMENT} times the factored push, for its moment", "strength round the column"
        ),
        of_old_concrete=True,
    ),
)
