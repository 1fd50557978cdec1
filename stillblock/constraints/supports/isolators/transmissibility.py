"""The rule on how much of the dynamic load reaches the floor."""

import math
from functools import partial

import numpy as np

from stillblock.constraints.limits import LimitKey, Limits, raised
from stillblock.constraints.rule import (
    Governs,
    Rule,
    RuleCheck,
    Stage,
    WorstCheck,
    compare,
    demand_over_limit,
    failing_if_unstable,
    has_harmonic_loads,
)
from stillblock.constraints.structures.table import frequency_by_hand
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array, Rows
from stillblock.models.dynamics.steady.motion import Motion
from stillblock.models.dynamics.steady.worst_case import Shaft
from stillblock.models.structures.plan import Base
from stillblock.models.working import Working


def _transmitted(base: Base, motion: Motion, designs: Rows) -> Array:
    # A couple counts as the forces that make it at the base's radius of gyration.
    radius = np.sqrt((base.ix + base.iy) / base.area)[designs, None]
    weights = np.hstack([np.ones((len(radius), 3)), 1 / radius.repeat(3, axis=1)])
    on_the_floor = np.linalg.norm(motion.reaction * weights, axis=1)
    applied = np.linalg.norm(motion.load * weights, axis=1)
    return (on_the_floor / np.maximum(applied, 1e-12))[:, None]


def transmissibility(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The floor's reaction over the load, for each order (ACI 351.3R-04, 3.4.4).

    That is for one mass. The weighing of couples against forces is Stillblock's own choice.
    """
    installation = analysis.installation
    transmitted = partial(_transmitted, analysis.body.base)
    each_order_alone = [
        (Shaft(shaft.speed, (harmonic,)),)
        for shaft in installation.shafts
        for harmonic in shaft.harmonics
    ]
    by_scenario = [
        np.hstack(
            [
                analysis.worst_case(scenario, shafts, transmitted).worst()
                for shafts in each_order_alone
            ]
        )
        for scenario in analysis.scenarios
    ]
    orders: list[Governs] = [
        {"detail": f"order {order:g} of {machine.name}"} for machine, order in installation.orders
    ]
    result = compare(np.max(by_scenario, axis=0), limits["transmissibility"], orders)
    return failing_if_unstable(analysis, result)


def _work_transmissibility(working: Working, check: WorstCheck) -> None:
    demand_over_limit("the floor's reaction over the load", "its limit")(working, check)
    frequency_by_hand(working, check.analysis)
    least = check.installation.forcing[check.place, 0] / math.tau
    working.given("f", "least frequency of that order", least, "frequency")
    working.work("Dh", "by hand: one undamped mass", "1 / abs((f / fz)^2 - 1)")


RULES = (
    Rule(
        name="transmissibility",
        title="Transmissibility",
        clause="ACI 351.3R-04, 3.4.4",
        stage=Stage.RESPONSE,
        kind="number",
        judge=transmissibility,
        working=_work_transmissibility,
        keys=(LimitKey("transmissibility", 0.2, "[isolators]", eased=raised),),
        applies=has_harmonic_loads,
    ),
)
