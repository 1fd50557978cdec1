"""Rules for an inertia block on isolators."""

from functools import partial

import numpy as np

from stillblock.concrete.supports.bearing import Bearing
from stillblock.constraints.limits import LimitKey, Limits, raised
from stillblock.constraints.operating_point import allowable_increase, by_load_case
from stillblock.constraints.rule import (
    PROJECT_LIMIT,
    X_AND_Y,
    Governs,
    Rule,
    RuleCheck,
    Stage,
    compare,
    failing_if_unstable,
    has_harmonic_loads,
)
from stillblock.constraints.vibration import run_up_rule
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array, Rows
from stillblock.models.dynamics.steady.motion import Motion
from stillblock.models.dynamics.steady.worst_case import Shaft
from stillblock.models.installation import Installation
from stillblock.models.structures.plan import Base
from stillblock.models.supports.isolators import Isolators


def _of(installation: Installation) -> Isolators:
    assert isinstance(installation.support, Isolators)
    return installation.support


def deflection(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Under static loads, in m, by plain statics. The default is Stillblock's own choice."""
    factors = _of(analysis.installation).deflection_factors(analysis.body)
    squeeze = analysis.static_loadings[0].effect(factors)[1]
    result = compare(squeeze, limits["isolator_deflection"], _which)
    return failing_if_unstable(analysis, result)


def _which(check: int) -> Governs:
    return {"point": f"isolator {check + 1}"}


def _load_factors(analysis: Analysis) -> Array:
    isolators, body = _of(analysis.installation), analysis.body
    return isolators.deflection_factors(body) * isolators.properties(body)[0][..., None]


def load(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The static load and the worst reaction on each isolator, in N, by plain statics."""
    factors, capacity = (
        _load_factors(analysis),
        _of(analysis.installation).properties(analysis.body)[3],
    )

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        increase = allowable_increase(analysis, case)
        return analysis.static_loadings[case].plus(reaction).effect(factors)[1], capacity * increase

    return by_load_case(analysis, check)


def lift(analysis: Analysis, limits: Limits) -> RuleCheck:
    """No isolator may lose all of its share of the weight, in N, by plain statics."""
    factors, body = _load_factors(analysis), analysis.body
    vertical = _of(analysis.installation).properties(body)[0]
    share = body.weight[:, None] * vertical / vertical.sum(axis=1, keepdims=True)

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        return share - analysis.static_loadings[case].plus(reaction).effect(factors)[0], share

    return by_load_case(analysis, check)


def bearing(analysis: Analysis) -> Bearing:
    factors, places = _load_factors(analysis), _of(analysis.installation).arms(analysis.body)
    spread = factors.shape[1] / analysis.body.base.area
    still, shaken = (
        [
            own.plus(share * reaction).effect(factors)[1].max(axis=1) * spread
            for own, reaction in zip(analysis.static_loadings, analysis.reactions, strict=True)
        ]
        for share in (0, 1)
    )
    return Bearing.of(still, shaken, span=np.diff(np.sort(places, axis=1), axis=1).max(axis=(1, 2)))


def _transmitted(base: Base, motion: Motion, designs: Rows) -> Array:
    # A couple counts as the forces that make it at the base's radius of gyration.
    radius = np.sqrt((base.ix + base.iy) / base.area)[designs, None]
    weights = np.hstack([np.ones((len(radius), 3)), 1 / radius.repeat(3, axis=1)])
    floor, applied = (
        np.linalg.norm(six * weights, axis=1) for six in (motion.reaction, motion.load)
    )
    return (floor / np.maximum(applied, 1e-12))[:, None]


def transmissibility(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The floor's reaction over the load, for each order (ACI 351.3R-04, 3.4.4).

    That is for one mass. The weighing of couples against forces is Stillblock's own choice.
    """
    installation = analysis.installation
    alone = [Shaft(s.speed, (h,)) for s in installation.shafts for h in s.harmonics]
    transmitted = partial(_transmitted, analysis.body.base)
    by_scenario = [
        np.hstack([analysis.worst_case(scenario, (one,), transmitted).worst() for one in alone])
        for scenario in analysis.scenarios
    ]
    ratios = np.max(by_scenario, axis=0)
    orders: list[Governs] = [{"detail": f"order {n:g} of {m.name}"} for m, n in installation.orders]
    return failing_if_unstable(analysis, compare(ratios, limits["transmissibility"], orders))


def cover(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The base that covers every isolator with its inset, in m: plain geometry."""
    isolators, base = _of(analysis.installation), analysis.body.base
    reach = np.abs(isolators.arms(analysis.body)[..., :2]).max(axis=1) + isolators.inset
    return compare(2 * reach, np.column_stack([base.a, base.b]), X_AND_Y)


_ISOLATORS = "[isolators]"

RULES = (
    Rule(
        "isolator-deflection",
        Stage.MODES,
        "amplitude",
        PROJECT_LIMIT,
        deflection,
        (LimitKey("isolator_deflection", 0.05, _ISOLATORS, eased=raised, kind="amplitude"),),
    ),
    Rule("isolator-load", Stage.RESPONSE, "force", "the isolator's capacity", load),
    Rule("isolator-lift", Stage.RESPONSE, "force", "isolators stay in compression", lift),
    Rule(
        "transmissibility",
        Stage.RESPONSE,
        "number",
        "ACI 351.3R-04, 3.4.4",
        transmissibility,
        (LimitKey("transmissibility", 0.2, _ISOLATORS, eased=raised),),
        has_harmonic_loads,
    ),
    run_up_rule(lambda installation, limits: 5 * limits["amplitude"]),
    Rule(
        "isolator-cover",
        Stage.BODY,
        "length",
        "every isolator stands under the base",
        cover,
        applies=lambda installation: bool(_of(installation).mounts),
        essential=True,
        place=("isolators", "mount"),
    ),
)
