"""Rules on how much the foundation moves."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from stillblock.constraints.criteria.iso_10816_3 import RIGID_SUPPORT
from stillblock.constraints.hammers import blow_by_hand
from stillblock.constraints.limits import LimitKey, Limits, VibrationLimit, raised
from stillblock.constraints.operating_point import operating_point
from stillblock.constraints.rule import (
    PROJECT_LIMIT,
    UNBOUNDED,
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
from stillblock.constraints.structures.table import structure_rules
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.axes import DIRECTIONS
from stillblock.models.dynamics.steady.vibration import Vibration
from stillblock.models.installation import Installation
from stillblock.models.ties import ROUND_OFF
from stillblock.models.working import Working

# Modes count as being in a direction once they carry this share of the mass that way.
_IN_A_DIRECTION = 0.25
# With 0.2 mm alone, a machine at 3000 rpm could shake at 44 mm/s.
_DEFAULT_VELOCITY = (VibrationLimit.on_velocity(4.5e-3),)


def limits_on(key: str, limits: Limits) -> tuple[VibrationLimit, ...]:
    value = limits[key]
    return (VibrationLimit(key, value),) if isinstance(value, float) else value or ()


def vibration_limits(limits: Limits) -> list[VibrationLimit]:
    keys = ("amplitude", "velocity", "displacement", "acceleration")
    return [limit for key in keys for limit in limits_on(key, limits)]


def demand_of(vibration: Vibration, limit: VibrationLimit) -> Array:
    values = getattr(vibration, limit.measure)
    return np.sqrt(values) if limit.rms else values


def allowed(analysis: Analysis, limit: VibrationLimit) -> Array:
    """(n, 3 x points), by direction after ISO 10816-3 (second-hand).

    The stricter, rigid limit holds if the support is rigid anywhere in the ranges.
    """
    flexible = np.zeros((len(analysis.designs), 3), dtype=bool)
    if limit.flexible is not None:
        slowest = 2 * np.pi * min(machine.speed.low for machine in analysis.installation.machines)
        low_shares = [
            (shares * (modes.high < RIGID_SUPPORT * slowest)[:, None, :]).sum(axis=2)
            for shares, modes in zip(analysis.mass_shares, analysis.modes, strict=True)
        ]
        flexible = np.min(low_shares, axis=0) >= _IN_A_DIRECTION
    by_direction = np.where(flexible, limit.flexible or 0.0, limit.value)
    return np.tile(by_direction, len(analysis.installation.point_names))


def motion(key: str, analysis: Analysis, limits: Limits) -> RuleCheck:
    """Each limit at a key, on each support, at each point and in each direction."""
    names = analysis.installation.point_names
    pairs = list(product(limits_on(key, limits), range(len(analysis.vibrations))))
    demand = np.hstack([demand_of(analysis.vibrations[support], limit) for limit, support in pairs])
    allowable = np.hstack([allowed(analysis, limit) for limit, _ in pairs])

    def governs(check: int) -> Governs:
        pair, channel = divmod(check, 3 * len(names))
        limit, support = pairs[pair]
        where = operating_point(analysis, support, limit.measure, channel)
        where |= {"point": names[channel // 3], "direction": DIRECTIONS[channel % 3]}
        if key != "amplitude":
            where["measure"] = "rms" if limit.rms else "peak"
        return where

    result = _failing_if_endless(analysis, compare(demand, allowable, governs))
    return failing_if_unstable(analysis, result)


def _work_motion(working: Working, check: WorstCheck) -> None:
    solved = "the worst over the ranges, from (K + i w C - w² M) x = load"
    demand_over_limit(solved, "its limit", small_units=True)(working, check)
    amplitude = structure_rules(check.installation).amplitude_by_hand(working, check)
    if amplitude:
        factor = {"velocity": " * w", "acceleration": " * w^2"}.get(check.kind, "")
        if check.governs.get("measure") == "rms":
            factor += " / sqrt(2)"
        formula = f"({amplitude}){factor}" if factor else amplitude
        working.work("Dh", "by hand: D from that order, with no coupling", formula, check.kind)
    elif check.kind == "amplitude":
        blow_by_hand(working, check.analysis)


def _failing_if_endless(analysis: Analysis, result: RuleCheck) -> RuleCheck:
    """With too little damping, a motion that is not harmonic never dies away."""
    undamped = [blow.endless for blows in analysis.blows for blow in blows]
    unresolved = [response.unresolved for response in analysis.unsteady]
    endless = np.any(undamped + unresolved, axis=0)
    if not endless.any():
        return result
    # The check that one blow uses most stays the one that governs.
    greatest = result.utilisation >= (1 - ROUND_OFF) * result.worst[:, None]
    utilisation = np.where(endless[:, None] & greatest, UNBOUNDED, result.utilisation)
    if np.any(undamped):
        detail = "one blow; with no damping the blows add up without end"
    else:
        detail = "too little damping to work out the transient and random loads"

    def governs(check: int) -> Governs:
        return result.governs(check) | {"detail": detail}

    return compare(result.demand, result.limit, governs, utilisation)


def _default_velocity(installation: Installation, limits: Limits) -> Any:
    """Only where the project states no limit on vibration at all."""
    if "amplitude" in limits.origins or "criteria" in limits.origins:
        return None
    return _DEFAULT_VELOCITY if installation.orders or installation.random_loads else None


def _eased_velocity(limits: tuple[VibrationLimit, ...], by: float) -> VibrationLimit:
    return VibrationLimit(limits[0].measure, (limits[0].flexible or limits[0].value) * by)


def run_up(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The steady amplitude at every speed on the way up, in m, which a quick start stays below."""
    installation = analysis.installation

    def governs(check: int) -> Governs:
        number, channel = divmod(check, 3 * len(installation.point_names))
        scenario = analysis.scenarios[number]
        where: Governs = {"method": scenario.method} if len(analysis.scenarios) > 1 else {}
        where["point"] = installation.point_names[channel // 3]
        where["direction"] = DIRECTIONS[channel % 3]
        return where | {"speed_hz": analysis.run_up(scenario).locate(channel)[1][0]}

    result = compare(np.hstack(analysis.run_up_amplitudes), limits["run_up_amplitude"], governs)
    return failing_if_unstable(analysis, result)


RULES = (
    Rule(
        name="amplitude",
        title="Vibration amplitude",
        clause="IS 2974: 0.2 mm by default",
        stage=Stage.RESPONSE,
        kind="amplitude",
        judge=partial(motion, "amplitude"),
        working=_work_motion,
        keys=(LimitKey("amplitude", 0.2e-3, eased=raised, kind="amplitude"),),
    ),
    Rule(
        name="velocity",
        title="Vibration velocity",
        clause="4.5 mm/s by default, after Barkan's permissible amplitudes",
        stage=Stage.RESPONSE,
        kind="velocity",
        judge=partial(motion, "velocity"),
        working=_work_motion,
        keys=(LimitKey("velocity", _default_velocity, eased=_eased_velocity, kind="velocity"),),
    ),
    Rule(
        name="displacement",
        title="Vibration displacement, rms",
        clause="ISO 10816-3",
        stage=Stage.RESPONSE,
        kind="amplitude",
        judge=partial(motion, "displacement"),
        working=_work_motion,
        keys=(LimitKey("displacement"),),
    ),
    Rule(
        name="acceleration",
        title="Vibration acceleration",
        clause=PROJECT_LIMIT,
        stage=Stage.RESPONSE,
        kind="acceleration",
        judge=partial(motion, "acceleration"),
        working=_work_motion,
        keys=(LimitKey("acceleration", eased=raised, kind="acceleration"),),
    ),
)


def _run_up_limit_of_the_structure(installation: Installation, limits: Limits) -> float | None:
    return structure_rules(installation).run_up_limit(installation, limits)


def run_up_rule(
    default: Callable[[Installation, Limits], float | None] = _run_up_limit_of_the_structure,
) -> Rule:
    """Each support lists it among its own rules, and may give it a default of its own."""
    return Rule(
        name="run-up-amplitude",
        title="Amplitude through run-up",
        clause=PROJECT_LIMIT,
        stage=Stage.RUN_UP,
        kind="amplitude",
        judge=run_up,
        working=_work_motion,
        keys=(LimitKey("run_up_amplitude", default, eased=raised, kind="amplitude"),),
        applies=has_harmonic_loads,
    )
