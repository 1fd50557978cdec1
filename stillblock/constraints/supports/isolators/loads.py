"""Rules on where each isolator stands, and on what it carries."""

import numpy as np

from stillblock.concrete.supports.isolators import isolators_of, load_shares
from stillblock.constraints.limits import LimitKey, Limits, raised
from stillblock.constraints.operating_point import allowable_increase, by_load_case
from stillblock.constraints.rule import (
    PROJECT_LIMIT,
    X_AND_Y,
    Governs,
    Rule,
    RuleCheck,
    Stage,
    WorstCheck,
    compare,
    demand_over_limit,
    failing_if_unstable,
)
from stillblock.constraints.structures.table import frequency_by_hand
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.working import Working


def deflection(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Under static loads, in m, by plain statics. The default is Stillblock's own choice."""
    factors = isolators_of(analysis.installation).deflection_factors(analysis.body)
    deflections = analysis.static_loadings[0].effect(factors)[1]

    def governs(check: int) -> Governs:
        return {"point": f"isolator {check + 1}"}

    return failing_if_unstable(
        analysis, compare(deflections, limits["isolator_deflection"], governs)
    )


def _work_deflection(working: Working, check: WorstCheck) -> None:
    meaning = "of the most loaded isolator, by statics"
    demand_over_limit(meaning, "its limit", small_units=True)(working, check)
    frequency_by_hand(working, check.analysis)
    working.given("W", "whole weight", check.analysis.body.weight, "force")
    working.work("Dh", "by hand: the mean deflection", "W / Kz", "length")


def load(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The static load and the worst reaction on each isolator, in N, by plain statics."""
    shares = load_shares(analysis)
    capacity = isolators_of(analysis.installation).properties(analysis.body)[3]

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        greatest = analysis.static_loadings[case].plus(reaction).effect(shares)[1]
        return greatest, capacity * allowable_increase(analysis, case)

    return by_load_case(analysis, check)


def lift(analysis: Analysis, limits: Limits) -> RuleCheck:
    """No isolator may lose all of its share of the weight, in N, by plain statics."""
    shares = load_shares(analysis)
    springs = isolators_of(analysis.installation).properties(analysis.body)[0]
    weights = analysis.body.weight[:, None] * springs / springs.sum(axis=1, keepdims=True)

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        least = analysis.static_loadings[case].plus(reaction).effect(shares)[0]
        return weights - least, weights

    return by_load_case(analysis, check)


def cover(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The base that covers every isolator with its inset, in m: plain geometry."""
    isolators, base = isolators_of(analysis.installation), analysis.body.base
    reach = np.abs(isolators.arms(analysis.body)[..., :2]).max(axis=1) + isolators.inset
    return compare(2 * reach, np.column_stack([base.a, base.b]), X_AND_Y)


RULES = (
    Rule(
        name="isolator-deflection",
        title="Static deflection of an isolator",
        clause=PROJECT_LIMIT,
        stage=Stage.MODES,
        kind="amplitude",
        judge=deflection,
        working=_work_deflection,
        keys=(
            LimitKey("isolator_deflection", 0.05, "[isolators]", eased=raised, kind="amplitude"),
        ),
    ),
    Rule(
        name="isolator-load",
        title="Load on an isolator",
        clause="the isolator's capacity",
        stage=Stage.RESPONSE,
        kind="force",
        judge=load,
        working=demand_over_limit("static and dynamic load on the worst isolator", "its capacity"),
    ),
    Rule(
        name="isolator-lift",
        title="Uplift of an isolator",
        clause="isolators stay in compression",
        stage=Stage.RESPONSE,
        kind="force",
        judge=lift,
        working=demand_over_limit(
            "the most that the loads take off an isolator", "its share of the weight"
        ),
    ),
    Rule(
        name="isolator-cover",
        title="Base over every isolator",
        clause="every isolator stands under the base",
        stage=Stage.BODY,
        kind="length",
        judge=cover,
        working=demand_over_limit(
            "side that covers the isolators, with their inset", "side of the base"
        ),
        applies=lambda installation: bool(isolators_of(installation).mounts),
        essential=True,
        place=("isolators", "mount"),
    ),
)
