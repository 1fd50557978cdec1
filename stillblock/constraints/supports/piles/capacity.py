"""Rules on the load at each pile's head, with estimates by the statics of a rigid cap."""

from collections.abc import Callable
from functools import partial

import numpy as np

from stillblock.concrete.supports.pile_loads import AXIAL, MOMENTS, SHEARS, head_loads
from stillblock.concrete.supports.piles import piles_of
from stillblock.constraints.limits import LimitKey, Limits, raised
from stillblock.constraints.operating_point import allowable_increase
from stillblock.constraints.rule import Governs, Rule, RuleCheck, Stage, WorstCheck, compare
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.supports.piles.plan import LENGTH
from stillblock.models.working import Working


def _pile_by_pile(
    analysis: Analysis, check: Callable[[int], tuple[Array, Array | float]]
) -> RuleCheck:
    """From `check(load case)`: a demand (n, supports, ends, piles), and a limit for each design."""
    cases, supports = analysis.installation.load_cases, analysis.installation.supports
    demands, capacities = zip(*(check(case) for case in range(len(cases))), strict=True)
    demand = np.stack(demands, axis=1)
    limit = np.column_stack([np.broadcast_to(capacity, len(demand)) for capacity in capacities])

    def governs(column: int) -> Governs:
        case, support, _, pile = np.unravel_index(column, demand.shape[1:])
        where: Governs = {"load_case": cases[case].name} if len(cases) > 1 else {}
        return where | {"method": supports[support].name, "detail": f"pile {pile + 1}"}

    flat = demand.reshape(len(demand), -1)
    return compare(flat, limit.repeat(flat.shape[1] // len(cases), axis=1), governs)


def _worst_head(check: WorstCheck, components: slice) -> tuple[int, Array, Array]:
    """The load case, and each component's static and varying part at the head that governs."""
    in_each_case = head_loads(check.analysis, 0, components).greatest[0].size
    case, place = divmod(check.place, in_each_case)
    loads = head_loads(check.analysis, case, components)
    head = np.unravel_index(place, loads.static.shape[1:-1])
    return case, loads.static[0][head], (loads.swing + loads.dynamic)[0][head]


def _axial_capacity(analysis: Analysis, stated: float, case: int) -> Array | float:
    """A pile that is shorter than the one rated has less in proportion: Stillblock's own choice."""
    rated = piles_of(analysis).piling.rated_length
    share = 1.0 if rated is None else np.minimum(analysis.designs[LENGTH] / rated, 1.0)
    return stated * allowable_increase(analysis, case) * share


def _give_axial_load(working: Working, check: WorstCheck) -> int:
    """Returns the load case."""
    case, static, varying = _worst_head(check, AXIAL)
    working.given("Ps", "static compression, from the group's solution", -static, "force")
    working.given("Pd", "what varies", varying, "force")
    return case


def _axial_load_by_hand(working: Working, analysis: Analysis, case: int, sense: int) -> None:
    """The greatest compression (1) or the least (-1)."""
    piles, loading = piles_of(analysis), analysis.loading(case)
    mean, swing = loading.mean[0], loading.swing[0]
    heads = piles.piling.layout_of(analysis.designs).heads
    arms = np.abs(heads - heads.mean(axis=0))
    offset = heads.mean(axis=0) + piles.from_centroid(analysis.body)[0, :2]
    working.given("V", "downward load", sense * swing[2] - mean[2], "force")
    working.given("n", "piles", len(heads))
    terms = ["V / n"]
    for name, component, across, sign in (("x", 3, 1, -1), ("y", 4, 0, 1)):
        if arms[:, across].max() > 1e-6:
            moment = abs(mean[component] + sign * offset[across] * mean[2]) + swing[component]
            lever = (arms[:, across] ** 2).sum() / arms[:, across].max()
            working.given(f"M{name}", f"moment on the group about {name}", moment, "moment")
            working.given(
                f"z{name}", "sum of the squared levers, over the greatest", lever, "length"
            )
            terms.append(f"M{name} / z{name}")
    formula = (" + " if sense > 0 else " - ").join(terms)
    working.work("Ph", "by hand: P, for piles that do not interact", formula, "force")


def compression(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Along each pile, in N."""

    def check(case: int) -> tuple[Array, Array | float]:
        greatest = head_loads(analysis, case, AXIAL).compressions[1]
        return greatest, _axial_capacity(analysis, limits["compression"], case)

    return _pile_by_pile(analysis, check)


def _work_compression(working: Working, check: WorstCheck) -> None:
    case = _give_axial_load(working, check)
    working.work("P", "compression", "Ps + Pd", "force")
    working.given("Pa", "allowable, for this length and case", check.limit, "force")
    working.utilisation("P / Pa")
    _axial_load_by_hand(working, check.analysis, case, sense=1)


def _weight_on_a_pile(analysis: Analysis) -> Array:
    return analysis.body.weight / piles_of(analysis).piling.count(analysis.designs)


def tension(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The pull on each pile against the mean weight on one and its capacity, in N."""
    weight = _weight_on_a_pile(analysis)

    def check(case: int) -> tuple[Array, Array]:
        pull = weight[:, None, None, None] - head_loads(analysis, case, AXIAL).compressions[0]
        return pull, weight + _axial_capacity(analysis, limits["tension"], case)

    return _pile_by_pile(analysis, check)


def _work_tension(working: Working, check: WorstCheck) -> None:
    weight = _weight_on_a_pile(check.analysis)
    case = _give_axial_load(working, check)
    working.work("P", "compression", "Ps - Pd", "force")
    working.given("Wp", "mean weight on a pile", weight, "force")
    working.given("Ta", "allowable tension", check.limit - weight, "force")
    working.utilisation("max(Wp - P, 0) / (Wp + Ta)")
    _axial_load_by_hand(working, check.analysis, case, sense=-1)


def resultant(key: str, components: slice, analysis: Analysis, limits: Limits) -> RuleCheck:
    """Of the shears or of the bending moments at each head, in N or N m."""

    def check(case: int) -> tuple[Array, float]:
        greatest = head_loads(analysis, case, components).greatest
        return greatest, limits[key] * allowable_increase(analysis, case)

    return _pile_by_pile(analysis, check)


def _work_resultant(components: slice, working: Working, check: WorstCheck) -> None:
    _, static, varying = _worst_head(check, components)
    for axis, load in enumerate(np.abs(static) + varying, start=1):
        meaning = f"at the head, on its axis {axis}, static and dynamic"
        working.given(f"D{axis}", meaning, load, check.kind)
    working.given("L", "allowable", check.limit, check.kind)
    working.utilisation("sqrt(D1^2 + D2^2) / L")


def _work_shear(working: Working, check: WorstCheck) -> None:
    _work_resultant(SHEARS, working, check)
    analysis = check.analysis
    case, _, _ = _worst_head(check, SHEARS)
    shear = np.hypot(*analysis.loading(case).greatest[0, :2])
    working.given("H", "greatest push on the group", shear, "force")
    working.given("n", "piles", piles_of(analysis).piling.count(analysis.designs))
    working.work("Dh", "by hand: shared equally by upright piles", "H / n", "force")


_CAPACITY = "the project's pile capacity"

RULES = (
    Rule(
        name="pile-compression",
        title="Compression in a pile",
        clause=_CAPACITY,
        stage=Stage.RESPONSE,
        kind="force",
        judge=compression,
        working=_work_compression,
        keys=(LimitKey("compression", eased=raised, kind="force", table="piles"),),
    ),
    Rule(
        name="pile-tension",
        title="Tension in a pile",
        clause="the pull, against the weight on that pile plus its capacity in tension",
        stage=Stage.RESPONSE,
        kind="force",
        judge=tension,
        working=_work_tension,
        keys=(LimitKey("tension", kind="force", table="piles"),),
    ),
    Rule(
        name="pile-shear",
        title="Shear at a pile's head",
        clause=_CAPACITY,
        stage=Stage.RESPONSE,
        kind="force",
        judge=partial(resultant, "shear", SHEARS),
        working=_work_shear,
        keys=(LimitKey("shear", eased=raised, kind="force", table="piles"),),
    ),
    Rule(
        name="pile-moment",
        title="Bending moment at a pile's head",
        clause=_CAPACITY,
        stage=Stage.RESPONSE,
        kind="moment",
        judge=partial(resultant, "moment", MOMENTS),
        working=partial(_work_resultant, MOMENTS),
        keys=(LimitKey("moment", eased=raised, kind="moment", table="piles"),),
    ),
)
