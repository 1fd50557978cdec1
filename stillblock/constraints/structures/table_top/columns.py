"""Rules on a table-top's columns."""

import numpy as np

from stillblock.concrete.codes.registry import code_of
from stillblock.concrete.structures.table_top.columns import (
    COLUMN_CHECKS,
    column_checks,
    most_column_steel,
    stability_index,
    work_column_bending,
    work_stability_index,
)
from stillblock.concrete.structures.table_top.forces import member_forces
from stillblock.concrete.structures.table_top.geometry import (
    column_corners,
    column_sides,
    table_top_of,
)
from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import (
    X_AND_Y,
    Governs,
    Rule,
    RuleCheck,
    Stage,
    WorstCheck,
    compare,
    demand_over_limit,
)
from stillblock.constraints.structures.table_top.shared import (
    by_combination,
    numbered,
    table_top_key,
)
from stillblock.models.analysis.interface import Analysis
from stillblock.models.structures.frame.layout import COLUMN_LENGTH, COLUMN_WIDTH, bounds_of
from stillblock.models.working import Working

# Columns keep this far apart, so that each can be formed, in m.
_BETWEEN_COLUMNS = 0.1


def column_fit(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Nothing, or else 1 and the metres by which a column is out of place."""
    layout = table_top_of(analysis.installation).layout
    low, high = column_corners(analysis)
    half_deck = np.array([layout.length, layout.width]) / 2
    beyond_the_deck = (np.maximum(high, -low) - half_deck).max(axis=(1, 2))

    gaps = np.maximum(low[:, :, None] - high[:, None], low[:, None] - high[:, :, None]).max(axis=3)
    too_close = _BETWEEN_COLUMNS - gaps[:, ~np.eye(layout.count, dtype=bool)].min(axis=1)

    holes = np.array([bounds_of(opening) for opening in layout.openings]).reshape(-1, 2, 2)
    overlaps = np.minimum(high[:, :, None] - holes[:, 0], holes[:, 1] - low[:, :, None]).min(axis=3)
    under_an_opening = overlaps.max(axis=(1, 2), initial=-1.0)

    breach = np.column_stack([beyond_the_deck, too_close, under_an_opening])
    details = ("within the deck's edges", "apart from one another", "clear of the openings")
    governs: list[Governs] = [{"detail": detail} for detail in details]
    return compare(np.where(breach > 1e-6, 1 + breach, 0.0), 1.0, governs)


def column_slenderness(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The side that the clear height needs, in m."""
    sides = column_sides(analysis)
    needed = table_top_of(analysis.installation).layout.height / limits["column_slenderness"]
    return compare(np.full(sides.shape, needed), sides, X_AND_Y)


def _work_column_slenderness(working: Working, check: WorstCheck) -> None:
    working.given("H", "clear height", table_top_of(check.installation).layout.height, "length")
    working.given("c", "the column's side", check.limit, "length")
    working.given("k", "greatest height for each side", check.limits["column_slenderness"])
    working.utilisation("H / (c * k)")


def sway_stability(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The stability index, against that which magnifies a moment as much as the code allows."""
    magnification = code_of(analysis.installation).most_magnification
    return compare(stability_index(analysis), 1 - 1 / magnification, X_AND_Y)


def _work_sway_stability(working: Working, check: WorstCheck) -> None:
    work_stability_index(working, check.analysis, axis=check.place)
    working.utilisation(f"Q / (1 - 1 / {code_of(check.installation).most_magnification})")


def column_strength(analysis: Analysis, limits: Limits) -> RuleCheck:
    """With the most steel."""
    utilisation = column_checks(analysis, most_column_steel(analysis))
    names = member_forces(analysis).names
    return by_combination(
        names, utilisation, 1.0, numbered(analysis, "column"), list(COLUMN_CHECKS)
    )


def _work_column_strength(working: Working, check: WorstCheck) -> None:
    axial = member_forces(check.analysis).axial[0]
    steel = most_column_steel(check.analysis)
    case, column, mode = np.unravel_index(check.place, (*axial.shape[:2], len(COLUMN_CHECKS)))
    working.given("P1", "least factored push", axial[case, column, 0], "force")
    working.given("P2", "greatest factored push", axial[case, column, 1], "force")
    working.given("As", "the most steel", steel, "area")
    if mode == 0:
        work_column_bending(working, check.analysis, steel, int(case), int(column))
    else:
        working.given("D", "demand over strength", check.demand)
        working.utilisation("D")


RULES = (
    Rule(
        name="column-fit",
        title="Places of the columns",
        clause="the columns stand apart, wholly under the deck and clear of its openings",
        stage=Stage.DIMENSIONS,
        kind="number",
        judge=column_fit,
        working=demand_over_limit("over 1 if a column is out of place", "limit"),
        essential=True,
        place=("columns",),
        of_old_concrete=True,
    ),
    Rule(
        name="column-slenderness",
        title="Slenderness of the columns",
        clause="a rule of thumb",
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=column_slenderness,
        working=_work_column_slenderness,
        keys=(table_top_key("column_slenderness", 10.0, "number", "a rule of thumb"),),
        sets=(COLUMN_LENGTH, COLUMN_WIDTH),
        of_old_concrete=True,
    ),
    Rule(
        name="sway-stability",
        title="Stability against sway",
        clause=lambda clauses: clauses.sway,
        stage=Stage.MODES,
        kind="number",
        judge=sway_stability,
        working=_work_sway_stability,
        of_old_concrete=True,
    ),
    Rule(
        name="column-strength",
        title="Strength of the columns",
        clause=lambda clauses: clauses.column,
        stage=Stage.RUN_UP,
        kind="number",
        judge=column_strength,
        working=_work_column_strength,
        of_old_concrete=True,
    ),
)
