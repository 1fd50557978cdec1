"""Rules against sliding, overturning and uplift."""

import numpy as np

from stillblock.constraints.hammers import default_uplift_factor
from stillblock.constraints.limits import LimitKey, Limits, lowered_to
from stillblock.constraints.operating_point import by_load_case
from stillblock.constraints.rule import Rule, RuleCheck, Stage, WorstCheck
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.installation import Installation
from stillblock.models.working import Working

NEEDS_SOIL = "a base that bears on soil"
_ASSUMED_FACTOR = "Van Strien 1951, II C, with an assumed factor"
_LEAST_FACTOR = lowered_to(1.1)


def _safety_factor(analysis: Analysis, case: int, usual: float | None) -> float:
    return analysis.installation.load_cases[case].safety_factor or usual or 1.0


def _give_safety_factor(working: Working, check: WorstCheck, case: int, key: str) -> float:
    factor = _safety_factor(check.analysis, case, check.limits[key])
    working.given("FS", "safety factor", factor)
    return factor


def give_least_load(working: Working, analysis: Analysis, case: int) -> None:
    working.given("V", "least downward load", analysis.loading(case).least_downward, "force")


def sliding(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Shear and twist against friction, in N (Van Strien 1951, equation 10).

    The default factor of safety of 2.5 is from his table II.
    """
    base = analysis.body.base

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        loading = analysis.static_loadings[case].plus(reaction)
        fx, fy, _, _, _, mz = loading.greatest.T
        shear = np.hypot(fx, fy) + mz * base.area / base.turning
        factor = _safety_factor(analysis, case, limits["sliding_factor"])
        return factor * shear, limits["friction"] * loading.least_downward

    return by_load_case(analysis, check)


def _work_sliding(working: Working, check: WorstCheck) -> None:
    base, case = check.analysis.body.base, check.place
    fx, fy, _, _, _, mz = check.analysis.loading(case).greatest[0]
    working.given("Hx", "greatest push along x", fx, "force")
    working.given("Hy", "and along y", fy, "force")
    working.given("T", "greatest twist", mz, "moment")
    lever = base.turning / base.area
    working.given("r", "the base's mean distance from its centroid", lever, "length")
    working.work("H", "push and twist", "sqrt(Hx^2 + Hy^2) + T / r", "force")
    give_least_load(working, check.analysis, case)
    working.given("mu", "friction", check.limits["friction"])
    _give_safety_factor(working, check, case, "sliding_factor")
    working.utilisation("FS * H / (mu * V)")


def _tipping_lines(analysis: Analysis) -> int:
    """A rectangle tips about its four sides. Any other base is tried at every degree."""
    return 4 if analysis.body.base.corners.shape[1] == 4 else 360


def overturning(analysis: Analysis, limits: Limits) -> RuleCheck:
    """About every line that touches the base from outside, in N m (Van Strien 1951, II C).

    The factor of safety is Stillblock's own choice.
    """
    lines = _tipping_lines(analysis)
    angle = np.linspace(0, 2 * np.pi, lines, endpoint=False)
    outward = np.stack([np.cos(angle), np.sin(angle)])
    reach = (analysis.body.base.corners @ outward).max(axis=1)
    tipping = np.zeros((1, lines, 6))
    tipping[0, :, 3], tipping[0, :, 4] = -outward[1], outward[0]

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        loading = analysis.static_loadings[case].plus(reaction)
        factor = _safety_factor(analysis, case, limits["overturning_factor"])
        return factor * loading.effect(tipping)[1], loading.least_downward[:, None] * reach

    return by_load_case(analysis, check)


def _work_overturning(working: Working, check: WorstCheck) -> None:
    case = check.place // _tipping_lines(check.analysis)
    downward = check.analysis.loading(case).least_downward[0]
    reach = check.limit / downward if downward else 0
    factor = _give_safety_factor(working, check, case, "overturning_factor")
    working.given("M", "greatest moment towards an edge", check.demand / factor, "moment")
    give_least_load(working, check.analysis, case)
    working.given("c", "from the centroid to that edge", reach, "length")
    working.utilisation("FS * max(M, 0) / (V * c)")


def uplift(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The upward force against the weight, in N: plain statics, with Stillblock's own factor."""
    weight = analysis.body.weight

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        downward = analysis.static_loadings[case].plus(reaction).least_downward
        factor = _safety_factor(analysis, case, limits["uplift_factor"])
        return factor * np.maximum(weight - downward, 0.0), weight

    return by_load_case(analysis, check)


def _work_uplift(working: Working, check: WorstCheck) -> None:
    case = check.place
    working.given("W", "whole weight", check.analysis.body.weight, "force")
    give_least_load(working, check.analysis, case)
    _give_safety_factor(working, check, case, "uplift_factor")
    working.utilisation("FS * max(W - V, 0) / W")


def _overturning_factor(installation: Installation, limits: Limits) -> float | None:
    """While the whole base bears, it can neither tip nor lift."""
    return 1.5 if len(installation.load_cases) > 1 or "middle-third" in limits.off else None


def _uplift_factor(installation: Installation, limits: Limits) -> float | None:
    return _overturning_factor(installation, limits) or default_uplift_factor(installation)


RULES = (
    Rule(
        name="sliding",
        title="Sliding",
        clause="Van Strien 1951, eq. 10",
        stage=Stage.RESPONSE,
        kind="force",
        judge=sliding,
        working=_work_sliding,
        keys=(
            LimitKey("sliding_factor", 2.5, eased=_LEAST_FACTOR),
            LimitKey("friction", table="soil"),
        ),
    ),
    Rule(
        name="overturning",
        title="Overturning",
        clause=_ASSUMED_FACTOR,
        stage=Stage.RESPONSE,
        kind="moment",
        judge=overturning,
        working=_work_overturning,
        keys=(
            LimitKey("overturning_factor", _overturning_factor, NEEDS_SOIL, eased=_LEAST_FACTOR),
        ),
    ),
    Rule(
        name="uplift",
        title="Uplift",
        clause=_ASSUMED_FACTOR,
        stage=Stage.RESPONSE,
        kind="force",
        judge=uplift,
        working=_work_uplift,
        keys=(LimitKey("uplift_factor", _uplift_factor, NEEDS_SOIL, eased=_LEAST_FACTOR),),
    ),
)
