"""Rules on what the base does to the soil."""

import numpy as np

from stillblock.concrete.supports.bearing import Bearing
from stillblock.constraints.limits import LimitKey, Limits, lowered_to, raised
from stillblock.constraints.operating_point import allowable_increase, by_load_case
from stillblock.constraints.rule import Rule, RuleCheck, Stage
from stillblock.constraints.vibration import run_up_rule
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.forces.contact_pressure import corner_pressures
from stillblock.models.installation import Installation


def safety_factor(analysis: Analysis, case: int, usual: float | None) -> float:
    return analysis.installation.load_cases[case].safety_factor or usual or 1.0


def soil_pressure(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The greatest at a corner, in Pa (Van Strien 1951, equations 3 and 4)."""

    def check(case: int, reaction: Array) -> tuple[Array, float]:
        allowed = limits["allowable_pressure"] * allowable_increase(analysis, case)
        return corner_pressures(analysis, case, reaction).greatest, allowed

    return by_load_case(analysis, check)


def middle_third(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Bending relief over direct pressure at the worst corner, in Pa (Van Strien 1951, II A-3).

    On any shape, 1 is the kern.
    """

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        pressure = corner_pressures(analysis, case, reaction)
        return pressure.relief, pressure.bearing

    return by_load_case(analysis, check)


def sliding(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Push and twist against friction, in N (Van Strien 1951, equation 10).

    The default safety factor of 2.5 is from his table II.
    """
    base = analysis.body.base

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        loading = analysis.static_loadings[case].plus(reaction)
        fx, fy, _, _, _, mz = loading.greatest.T
        push = np.hypot(fx, fy) + mz * base.area / base.turning
        factor = safety_factor(analysis, case, limits["sliding_factor"])
        return factor * push, limits["friction"] * loading.least_downward

    return by_load_case(analysis, check)


def overturning(analysis: Analysis, limits: Limits) -> RuleCheck:
    """About every line that touches the base from outside: its four sides, if a rectangle.

    Plain statics, in N m (Van Strien 1951, II C). The safety factor is Stillblock's own choice.
    """
    lines = 4 if analysis.body.base.corners.shape[1] == 4 else 360
    angle = np.linspace(0, 2 * np.pi, lines, endpoint=False)
    outward = np.stack([np.cos(angle), np.sin(angle)])
    reach = (analysis.body.base.corners @ outward).max(axis=1)
    tipping = np.zeros((1, lines, 6))
    tipping[0, :, 3], tipping[0, :, 4] = -outward[1], outward[0]

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        loading = analysis.static_loadings[case].plus(reaction)
        factor = safety_factor(analysis, case, limits["overturning_factor"])
        return factor * loading.effect(tipping)[1], loading.least_downward[:, None] * reach

    return by_load_case(analysis, check)


def uplift(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The upward force against the weight, in N: plain statics, with Stillblock's own factor."""
    weight = analysis.body.weight

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        lift = np.maximum(
            weight - analysis.static_loadings[case].plus(reaction).least_downward, 0.0
        )
        return safety_factor(analysis, case, limits["uplift_factor"]) * lift, weight

    return by_load_case(analysis, check)


def pressure_ratio(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The greatest pressure against a multiple of the least, in Pa (Van Strien 1951, II A-3).

    It guards against uneven settlement, so only normal running counts.
    """

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        pressure = corner_pressures(analysis, case, reaction)
        settled = pressure.settled
        least = pressure.least[:, settled].min(axis=1)
        return pressure.greatest[:, settled].max(axis=1), limits["pressure_ratio"] * least

    return by_load_case(analysis, check, cases=1)


def bearing(analysis: Analysis) -> Bearing:
    """In a retrofit, under the new mat."""
    own = slice(4, None) if analysis.installation.structure.stands else slice(None)
    still, shaken = (
        [
            corner_pressures(analysis, case, share * reaction).greatest[:, own].max(axis=1)
            for case, reaction in enumerate(analysis.reactions)
        ]
        for share in (0, 1)
    )
    return Bearing.of(still, shaken)


def _tipping_factor(installation: Installation, limits: Limits) -> float | None:
    """While the whole base bears, it can neither tip nor lift."""
    return 1.5 if len(installation.load_cases) > 1 or "middle-third" in limits.off else None


def _uplift_factor(installation: Installation, limits: Limits) -> float | None:
    # A central blow bends nothing, so the middle third would not show how near lift is.
    under_a_blow = 1.0 if any(machine.hammer for machine in installation.machines) else None
    return _tipping_factor(installation, limits) or under_a_blow


_SOIL = "a base that bears on soil"
_ASSUMED_FACTOR = "Van Strien 1951, II C, with an assumed factor"
_LEAST_FACTOR = lowered_to(1.1)

RULES = (
    Rule(
        "soil-pressure",
        Stage.RESPONSE,
        "pressure",
        "Van Strien 1951, eq. 3",
        soil_pressure,
        (LimitKey("allowable_pressure", eased=raised, kind="pressure", table="soil"),),
    ),
    Rule("middle-third", Stage.RESPONSE, "pressure", "Van Strien 1951, II A-3", middle_third),
    Rule(
        "sliding",
        Stage.RESPONSE,
        "force",
        "Van Strien 1951, eq. 10",
        sliding,
        (LimitKey("sliding_factor", 2.5, eased=_LEAST_FACTOR), LimitKey("friction", table="soil")),
    ),
    Rule(
        "overturning",
        Stage.RESPONSE,
        "moment",
        _ASSUMED_FACTOR,
        overturning,
        (LimitKey("overturning_factor", _tipping_factor, _SOIL, eased=_LEAST_FACTOR),),
    ),
    Rule(
        "uplift",
        Stage.RESPONSE,
        "force",
        _ASSUMED_FACTOR,
        uplift,
        (LimitKey("uplift_factor", _uplift_factor, _SOIL, eased=_LEAST_FACTOR),),
    ),
    Rule(
        "pressure-ratio",
        Stage.RESPONSE,
        "pressure",
        "Van Strien 1951, II A-3",
        pressure_ratio,
        (LimitKey("pressure_ratio", needs=_SOIL, eased=raised),),
    ),
    run_up_rule(),
)
