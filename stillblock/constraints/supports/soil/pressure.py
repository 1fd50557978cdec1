"""Rules on the pressure under the base."""

import numpy as np

from stillblock.constraints.limits import LimitKey, Limits, raised
from stillblock.constraints.operating_point import allowable_increase, by_load_case
from stillblock.constraints.rule import Rule, RuleCheck, Stage, WorstCheck
from stillblock.constraints.supports.soil.stability import NEEDS_SOIL, give_least_load
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.forces.contact_pressure import corner_pressures
from stillblock.models.working import Working


def _case_and_corner(check: WorstCheck) -> tuple[int, int]:
    corners = corner_pressures(check.analysis, 0, check.analysis.reaction).greatest.shape[1]
    return divmod(check.place, corners)


def _work_moments(working: Working, check: WorstCheck, sense: int) -> str:
    """Gives the moments that press a corner down (1) or lift it (-1), and the area A.

    Returns the formula of the pressure that the moments make there.
    """
    case, corner = _case_and_corner(check)
    base, loading = check.analysis.body.base, check.analysis.loading(case)
    factors = sense * base.pressure_factors()[0, corner]
    terms = []
    for component, axis in ((3, "x"), (4, "y")):
        factor = factors[component]
        if abs(factor) > 1e-12:
            moment = np.sign(factor) * loading.mean[0, component] + loading.swing[0, component]
            working.given(f"M{axis}", f"moment about {axis}, static and dynamic", moment, "moment")
            modulus = 1 / abs(factor)
            working.given(
                f"Z{axis}", "the base's section modulus to that corner", modulus, "volume"
            )
            terms.append(f"M{axis} / Z{axis}")
    working.given("A", "area of the base", base.area, "area")
    return " + ".join(terms)


def soil_pressure(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The greatest at a corner, in Pa (Van Strien 1951, equations 3 and 4)."""

    def check(case: int, reaction: Array) -> tuple[Array, float]:
        allowed = limits["allowable_pressure"] * allowable_increase(analysis, case)
        return corner_pressures(analysis, case, reaction).greatest, allowed

    return by_load_case(analysis, check)


def _work_soil_pressure(working: Working, check: WorstCheck) -> None:
    analysis = check.analysis
    case, corner = _case_and_corner(check)
    if check.installation.structure.stands:
        static = corner_pressures(analysis, case, 0 * analysis.reaction).greatest[0, corner]
        working.given("ps", "static pressure at that corner", static, "pressure")
        working.given("pd", "dynamic, over the whole new base", check.demand - static, "pressure")
        formula = "ps + pd"
    else:
        loading = analysis.loading(case)
        downward = loading.swing[0, 2] - loading.mean[0, 2]
        working.given("V", "greatest downward load", downward, "force")
        by_moments = _work_moments(working, check, sense=1)
        formula = f"V / A + {by_moments}"
    working.work("p", "greatest pressure", formula, "pressure")
    working.given("pa", "allowable, with any increase for the case", check.limit, "pressure")
    working.utilisation("p / pa")


def middle_third(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Bending relief over direct pressure at the worst corner, in Pa (Van Strien 1951, II A-3).

    On any shape, 1 is the kern.
    """

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        pressure = corner_pressures(analysis, case, reaction)
        return pressure.relief, pressure.bearing

    return by_load_case(analysis, check)


def _work_middle_third(working: Working, check: WorstCheck) -> None:
    if check.installation.structure.stands:
        working.given("pm", "relief by moments at that corner", check.demand, "pressure")
        working.given("pv", "least direct pressure there", check.limit, "pressure")
    else:
        relief = _work_moments(working, check, sense=-1)
        working.work("pm", "relief by moments at that corner", relief, "pressure")
        case, _ = _case_and_corner(check)
        give_least_load(working, check.analysis, case)
        working.work("pv", "direct pressure", "V / A", "pressure")
    working.utilisation("max(pm, 0) / pv")


def pressure_ratio(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The greatest pressure against a multiple of the least, in Pa (Van Strien 1951, II A-3).

    It guards against uneven settlement, so only normal running counts.
    """

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        pressure = corner_pressures(analysis, case, reaction)
        least = pressure.least[:, pressure.settled].min(axis=1)
        greatest = pressure.greatest[:, pressure.settled].max(axis=1)
        return greatest, limits["pressure_ratio"] * least

    return by_load_case(analysis, check, cases=1)


def _work_pressure_ratio(working: Working, check: WorstCheck) -> None:
    ratio = check.limits["pressure_ratio"]
    working.given("pmax", "greatest pressure at a corner", check.demand, "pressure")
    working.given("pmin", "least", check.limit / ratio, "pressure")
    working.given("R", "allowable ratio", ratio)
    working.utilisation("pmax / (R * pmin)")


RULES = (
    Rule(
        name="soil-pressure",
        title="Bearing pressure",
        clause="Van Strien 1951, eq. 3",
        stage=Stage.RESPONSE,
        kind="pressure",
        judge=soil_pressure,
        working=_work_soil_pressure,
        keys=(LimitKey("allowable_pressure", eased=raised, kind="pressure", table="soil"),),
    ),
    Rule(
        name="middle-third",
        title="Resultant within the middle third",
        clause="Van Strien 1951, II A-3",
        stage=Stage.RESPONSE,
        kind="pressure",
        judge=middle_third,
        working=_work_middle_third,
    ),
    Rule(
        name="pressure-ratio",
        title="Evenness of the bearing pressure",
        clause="Van Strien 1951, II A-3",
        stage=Stage.RESPONSE,
        kind="pressure",
        judge=pressure_ratio,
        working=_work_pressure_ratio,
        keys=(LimitKey("pressure_ratio", needs=NEEDS_SOIL, eased=raised),),
    ),
)
