"""Rules on how much the foundation moves."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from stillblock.constraints.codes.iso_10816_3 import RIGID_SUPPORT
from stillblock.constraints.limits import LimitKey, Limits, VelocityLimit, raised
from stillblock.constraints.operating_point import operating_point
from stillblock.constraints.rule import (
    PROJECT_LIMIT,
    Governs,
    Rule,
    RuleCheck,
    Stage,
    compare,
    failing_if_unstable,
    has_harmonic_loads,
)
from stillblock.models.analysis import Analysis
from stillblock.models.arrays import Array, Span
from stillblock.models.axes import DIRECTIONS
from stillblock.models.dynamics.peaks import FINE
from stillblock.models.dynamics.vibration import Vibration
from stillblock.models.dynamics.worst_case import Shaft
from stillblock.models.installation import Installation


def velocity_measure(limit: VelocityLimit) -> str:
    return "peak_velocity" if limit.peak else "mean_square_velocity"


def measures_judged(limits: Limits) -> set[str]:
    """Those of a Vibration that the limits need, besides amplitude and reaction."""
    return {velocity_measure(limit) for limit in limits["velocity"] or ()}


def velocity_of(vibration: Vibration, limit: VelocityLimit) -> Array:
    return vibration.peak_velocity if limit.peak else np.sqrt(vibration.mean_square_velocity)


def allowed_velocity(analysis: Analysis, limit: VelocityLimit) -> Array:
    """(n, 1), in m/s. The stricter limit holds if the support is rigid anywhere in the ranges.

    After ISO 10816-3 (second-hand), but the lowest mode of all decides for every direction.
    """
    allowed = np.full((len(analysis.designs), 1), limit.value)
    if limit.flexible is not None:
        lowest_mode = np.max([modes.high[:, 0] for modes in analysis.modes], axis=0)
        slowest = 2 * np.pi * min(machine.speed.low for machine in analysis.installation.machines)
        allowed[lowest_mode < RIGID_SUPPORT * slowest] = limit.flexible
    return allowed


def _where(analysis: Analysis, check: int, measure: str) -> Governs:
    names = analysis.installation.point_names
    support, channel = divmod(check, 3 * len(names))
    place: Governs = {"point": names[channel // 3], "direction": DIRECTIONS[channel % 3]}
    return operating_point(analysis, support, measure, channel) | place


def amplitude(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Zero-to-peak, in m. The default is IS 2974's, through Choudhury's NPTEL lecture 26."""
    demand = np.hstack([vibration.amplitude for vibration in analysis.vibrations])
    result = compare(
        demand, limits["amplitude"], lambda check: _where(analysis, check, "amplitude")
    )
    return failing_if_unstable(analysis, result)


def velocity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Rms or peak, in m/s, against each of the limits."""
    demands = [
        np.hstack([velocity_of(vibration, limit) for vibration in analysis.vibrations])
        for limit in limits["velocity"]
    ]
    each = demands[0].shape[1]
    allowed = [allowed_velocity(analysis, limit).repeat(each, 1) for limit in limits["velocity"]]

    def governs(check: int) -> Governs:
        limit = limits["velocity"][check // each]
        where = _where(analysis, check % each, velocity_measure(limit))
        return where | {"measure": "peak" if limit.peak else "rms"}

    return failing_if_unstable(analysis, compare(np.hstack(demands), np.hstack(allowed), governs))


def anvil_amplitude(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The anvil's greatest travel after a blow, in m."""
    demand = np.hstack([vibration.anvil for vibration in analysis.vibrations])
    methods: list[Governs] = [{"method": s.name} for s in analysis.installation.supports]
    return compare(demand, limits["anvil_amplitude"], methods)


# Run-up is followed from this share of the top speed, far below any mode on real isolators.
_START_OF_RUN_UP = 0.005


def run_up(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The steady amplitude at every speed on the way up, in m, which a quick start stays below."""
    installation = analysis.installation
    shafts = tuple(
        Shaft(Span(_START_OF_RUN_UP * s.speed.high, s.speed.high), s.harmonics)
        for s in installation.shafts
    )
    sweep = analysis.worst_case(0, shafts, lambda motion, _: motion.amplitude)
    sweep = replace(sweep, spacing=FINE)

    def governs(check: int) -> Governs:
        where: Governs = {
            "point": installation.point_names[check // 3],
            "direction": "xyz"[check % 3],
        }
        return where | {"speed_hz": sweep.locate(check)[1][0]}

    result = compare(sweep.worst(), limits["run_up_amplitude"], governs)
    return failing_if_unstable(analysis, result)


def _eased_velocity(limits: tuple[VelocityLimit, ...], by: float) -> VelocityLimit:
    return VelocityLimit((limits[0].flexible or limits[0].value) * by, limits[0].peak)


RULES = (
    Rule(
        "amplitude",
        Stage.RESPONSE,
        "amplitude",
        "IS 2974: 0.2 mm by default",
        amplitude,
        (LimitKey("amplitude", 0.2e-3, eased=raised, kind="amplitude"),),
    ),
    Rule(
        "velocity",
        Stage.RESPONSE,
        "velocity",
        PROJECT_LIMIT,
        velocity,
        (LimitKey("velocity", eased=_eased_velocity, kind="velocity"),),
    ),
    Rule(
        "anvil-amplitude",
        Stage.RESPONSE,
        "amplitude",
        PROJECT_LIMIT,
        anvil_amplitude,
        (
            LimitKey(
                "anvil_amplitude",
                needs="[machine.hammer]",
                usable=lambda installation: any(m.hammer or m.idle for m in installation.machines),
                eased=raised,
                kind="amplitude",
            ),
        ),
    ),
)


def run_up_rule(default: Callable[[Installation, Limits], float] | None = None) -> Rule:
    """Each support lists it among its own rules, with its own default."""
    key = LimitKey("run_up_amplitude", default, eased=raised, kind="amplitude")
    return Rule(
        "run-up-amplitude",
        Stage.RUN_UP,
        "amplitude",
        PROJECT_LIMIT,
        run_up,
        (key,),
        has_harmonic_loads,
    )
