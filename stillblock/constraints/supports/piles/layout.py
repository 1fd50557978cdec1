"""Rules on where the piles stand under their cap."""

import numpy as np

from stillblock.concrete.supports.piles import piles_of
from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import (
    KEEPS_RIGID,
    X_AND_Y,
    Governs,
    Rule,
    RuleCheck,
    Stage,
    WorstCheck,
    compare,
    demand_over_limit,
)
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.working import Working


def spacing(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Between centres, in m. The default of three diameters is a rule of thumb."""
    piling = piles_of(analysis).piling
    closest = piling.gaps(analysis.designs)[0]
    has_neighbours = np.isfinite(closest)
    needed = np.where(has_neighbours, piling.least_spacing, 0.0)
    return compare(needed, np.where(has_neighbours, closest, piling.least_spacing))


def _cap(analysis: Analysis) -> tuple[Array, Array]:
    """Each (n, 2): its sides, and twice the group's offset from its middle, in m."""
    piling, designs = piles_of(analysis).piling, analysis.designs
    plus, minus = np.column_stack(designs.extents[::2]), np.column_stack(designs.extents[1::2])
    middle = np.column_stack([designs.offset_x, designs.offset_y]) + (plus - minus) / 2
    cap = np.column_stack([designs.length, designs.width]) + plus + minus
    return cap, 2 * np.abs(piling.middle(middle) - middle)


def edge_distance(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The cap that covers the piles with a margin, in m: plain geometry."""
    piles = piles_of(analysis)
    cap, off_centre = _cap(analysis)
    group = piles.piling.sides(analysis.designs)
    needed = group + off_centre + piles.pile.width + 2 * piles.piling.edge_distance
    return compare(needed, cap, X_AND_Y)


def cap_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The cap reaches beyond the outer piles no further than a mat may reach beyond a block.

    In m, and Stillblock's own choice. Half the spacing counts as a reach too.
    """
    piling, designs = piles_of(analysis).piling, analysis.designs
    cap, off_centre = _cap(analysis)
    reach = np.column_stack([cap - piling.sides(designs) + off_centre, piling.gaps(designs)[1]]) / 2
    places: list[Governs] = [*X_AND_Y, {"detail": "between piles"}]
    return compare(reach / limits["mat_slenderness"], designs.height, places)


def _work_cap_rigidity(working: Working, check: WorstCheck) -> None:
    slenderness = check.limits["mat_slenderness"]
    reach = check.demand * slenderness
    working.given("a", "reach beyond the piles, or half their spacing", reach, "length")
    working.given("k", "greatest reach for each depth", slenderness)
    working.given("h", "height of the block", check.limit, "length")
    working.utilisation("a / (k * h)")


RULES = (
    Rule(
        name="pile-spacing",
        title="Spacing of the piles",
        clause="3 diameters by default",
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=spacing,
        working=demand_over_limit("least spacing allowed", "least spacing of centres"),
    ),
    Rule(
        name="pile-edge-distance",
        title="Edge distance of the piles",
        clause="the cap covers the piles, by 250 mm by default",
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=edge_distance,
        working=demand_over_limit(
            "side that covers the piles, with their margin", "side of the cap"
        ),
    ),
    Rule(
        name="cap-rigidity",
        title="Depth of the pile cap for its reach",
        clause=KEEPS_RIGID,
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=cap_rigidity,
        working=_work_cap_rigidity,
    ),
)
