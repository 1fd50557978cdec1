"""Rules on how deep the base lies."""

import numpy as np

from stillblock.constraints.limits import LimitKey, Limits
from stillblock.constraints.rule import Governs, Rule, RuleCheck, Stage, WorstCheck, compare
from stillblock.models.analysis.interface import Analysis
from stillblock.models.installation import Installation
from stillblock.models.working import Working

# In m. A base any nearer to rock bears on rock, which no soil method describes.
_LEAST_SOIL_OVER_ROCK = 0.5


def _has_grade(installation: Installation) -> bool:
    return installation.structure.site.top_above_grade is not None


def _top_above_grade(installation: Installation) -> float:
    return installation.structure.site.top_above_grade or 0.0


def founding_depth(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The height that takes the base below grade and frost, in m (Van Strien 1951, II A-2)."""
    height = analysis.designs.height
    needed = _top_above_grade(analysis.installation) + limits["founding_depth"]
    datum: Governs = {"detail": "as the block's height, from its top"}
    return compare(np.full(len(height), needed), height, [datum])


def _work_founding_depth(working: Working, check: WorstCheck) -> None:
    above = _top_above_grade(check.installation)
    working.given("a", "top of the concrete above grade", above, "length")
    working.given("Df", "least depth below grade", check.limits["founding_depth"], "length")
    working.given("h", "height of the block", check.limit, "length")
    working.utilisation("max(a + Df, 0) / h")


def _rock_depth(installation: Installation) -> float | None:
    return None if installation.soil is None else installation.soil.rock_depth


def soil_over_rock(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The depth of rock that leaves soil under the base, in m: Stillblock's own choice."""
    rock = _rock_depth(analysis.installation) or 0.0
    return compare(analysis.body.depth + _LEAST_SOIL_OVER_ROCK, rock)


def _work_soil_over_rock(working: Working, check: WorstCheck) -> None:
    working.given("D", "depth of the base", check.analysis.body.depth, "length")
    working.given("t0", "least soil under it", _LEAST_SOIL_OVER_ROCK, "length")
    working.given("H", "depth of the rock", check.limit, "length")
    working.utilisation("(D + t0) / H")


RULES = (
    Rule(
        name="founding-depth",
        title="Depth of the base below grade",
        clause="Van Strien 1951, II A-2: the base lies below grade and frost",
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=founding_depth,
        working=_work_founding_depth,
        keys=(
            LimitKey(
                "founding_depth",
                default=lambda installation, limits: 0.0 if _has_grade(installation) else None,
                needs="[site], to say where grade is",
                usable=_has_grade,
            ),
        ),
        keeps_clause=True,
        sets=("height",),
        of_old_concrete=True,
    ),
    Rule(
        name="soil-over-rock",
        title="Soil between the base and rock",
        clause=f"the soil methods need {_LEAST_SOIL_OVER_ROCK} m of soil between base and rock",
        stage=Stage.BODY,
        kind="length",
        judge=soil_over_rock,
        working=_work_soil_over_rock,
        applies=lambda installation: _rock_depth(installation) is not None,
        essential=True,
        place=("soil", "rock_depth"),
    ),
)
