"""Rules on whether the parts fit one another, so that the foundation can be built."""

import numpy as np

from stillblock.constraints.limits import Limits
from stillblock.constraints.proportions.rigidity import THINNEST_MAT
from stillblock.constraints.rule import X_AND_Y, Rule, RuleCheck, Stage, compare, demand_over_limit
from stillblock.models.analysis.interface import Analysis
from stillblock.models.installation import Installation
from stillblock.models.structures.round_block import MAT_DIAMETER, RoundBlock

# Round a pit, in m.
_THINNEST_WALL = 0.15


def mat_cover(analysis: Analysis, limits: Limits) -> RuleCheck:
    structure = analysis.installation.structure
    assert isinstance(structure, RoundBlock)
    return compare(structure.across(analysis.designs), analysis.designs[MAT_DIAMETER])


def _has_a_round_mat(installation: Installation) -> bool:
    footing = installation.structure.footing
    return isinstance(footing, RoundBlock) and footing.round_mat


def fit(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Pedestals stand on the block, and pits keep a wall and a floor, in m: Stillblock's choice."""
    structure, designs = analysis.installation.structure, analysis.designs
    boxes = (*structure.pedestals, *structure.pits)
    centres = np.array([box.at[:2] for box in boxes])
    sizes = np.array([box.size[:2] for box in boxes])
    walls = np.array(
        [[0.0] for _ in structure.pedestals] + [[_THINNEST_WALL] for _ in structure.pits]
    )
    plan = structure.plan_needed(designs, centres, sizes, walls)
    heights = (pit.size[2] / 2 - pit.at[2] + THINNEST_MAT for pit in structure.pits)
    return compare(
        np.column_stack([plan, np.full(len(designs), max(heights, default=0.0))]),
        np.column_stack([designs.length, designs.width, designs.height]),
        [*X_AND_Y, {"direction": "z"}],
    )


def _has_pedestals_or_pits(installation: Installation) -> bool:
    return bool(installation.structure.pedestals or installation.structure.pits)


def mat_depth(analysis: Analysis, limits: Limits) -> RuleCheck:
    designs = analysis.designs
    has_mat = analysis.installation.structure.has_mat(designs)
    return compare(np.where(has_mat, designs.thickness, 0.0), designs.height)


def squat(analysis: Analysis, limits: Limits) -> RuleCheck:
    designs = analysis.designs
    height = designs.height - (limits["founding_depth"] or 0.0)
    return compare(height, np.column_stack([designs.length, designs.width]), X_AND_Y)


RULES = (
    Rule(
        name="mat-cover",
        title="Round mat under the whole block",
        clause="a round mat covers the block",
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=mat_cover,
        working=demand_over_limit("across the block's corners", "diameter of the mat"),
        applies=_has_a_round_mat,
        essential=True,
        place=("mat", "diameter"),
        sets=(MAT_DIAMETER,),
    ),
    Rule(
        name="fit",
        title="Room for the pedestals and pits",
        clause=(
            f"pedestals stand on the block; pits keep a {1000 * _THINNEST_WALL:g} mm wall"
            f" and a {1000 * THINNEST_MAT:g} mm floor"
        ),
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=fit,
        working=demand_over_limit("size that holds the pedestals and pits", "size of the block"),
        applies=_has_pedestals_or_pits,
        essential=True,
        sets=("length", "width", "height"),
    ),
)

# A project file cannot break this rule, so only the search needs it.
MAT_DEPTH = Rule(
    name="mat-depth",
    title="Thickness of the mat within the block",
    clause="the mat is no deeper than the block",
    stage=Stage.DIMENSIONS,
    kind="length",
    judge=mat_depth,
    working=demand_over_limit("thickness of the mat", "height of the block"),
    essential=True,
    place=("mat", "thickness"),
    sets=("height",),
)

# Where the bounds are assumed, the search keeps to what a contractor would pour.
SQUAT = Rule(
    name="squat",
    title="Height of the block for its sides",
    clause="the block is no taller than it is wide",
    stage=Stage.DIMENSIONS,
    kind="length",
    judge=squat,
    working=demand_over_limit("height, less any founding depth", "side of the block"),
    essential=True,
    sets=("length", "width"),
)
