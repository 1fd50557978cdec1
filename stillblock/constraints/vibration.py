"""Rules on how much the foundation moves."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from stillblock.constraints.criteria.iso_10816_3 import RIGID_SUPPORT
from stillblock.constraints.limits import LimitKey, Limits, VibrationLimit, raised
from stillblock.constraints.operating_point import operating_point
from stillblock.constraints.rule import (
    PROJECT_LIMIT,
    UNBOUNDED,
    Governs,
    Rule,
    RuleCheck,
    Stage,
    compare,
    failing_if_unstable,
    has_harmonic_loads,
)
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.axes import DIRECTIONS
from stillblock.models.dynamics.steady.vibration import Vibration
from stillblock.models.installation import Installation
from stillblock.models.structures.table_top import TableTop
from stillblock.models.ties import ROUND_OFF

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
    names, own = analysis.installation.point_names, limits_on(key, limits)
    pairs = list(product(own, range(len(analysis.vibrations))))
    demand = np.hstack([demand_of(analysis.vibrations[s], limit) for limit, s in pairs])
    most = np.hstack([allowed(analysis, limit) for limit, _ in pairs])

    def governs(check: int) -> Governs:
        (limit, support), channel = pairs[check // (3 * len(names))], check % (3 * len(names))
        found = operating_point(analysis, support, limit.measure, channel)
        found |= {"point": names[channel // 3], "direction": DIRECTIONS[channel % 3]}
        return found if key == "amplitude" else found | {"measure": "rms" if limit.rms else "peak"}

    return failing_if_unstable(
        analysis, _failing_if_endless(analysis, compare(demand, most, governs))
    )


def _failing_if_endless(analysis: Analysis, result: RuleCheck) -> RuleCheck:
    undamped = [each.endless for blows in analysis.blows for each in blows]
    endless = np.any(undamped + [each.unresolved for each in analysis.unsteady], axis=0)
    if not endless.any():
        return result
    # The check that one blow uses most stays the one that governs.
    greatest = result.utilisation >= (1 - ROUND_OFF) * result.worst[:, None]
    utilisation = np.where(endless[:, None] & greatest, UNBOUNDED, result.utilisation)
    why: Governs = {"detail": "one blow; with no damping the blows add up without end"}
    if not np.any(undamped):
        why = {"detail": "too little damping to work out the transient and random loads"}
    return compare(result.demand, result.limit, lambda i: result.governs(i) | why, utilisation)


def _default_velocity(installation: Installation, limits: Limits) -> Any:
    """Only where the project states no limit on vibration at all."""
    silent = not any(key in limits.origins for key in ("amplitude", "criteria"))
    return (
        _DEFAULT_VELOCITY if silent and (installation.orders or installation.random_loads) else None
    )


def _eased_velocity(limits: tuple[VibrationLimit, ...], by: float) -> VibrationLimit:
    return VibrationLimit(limits[0].measure, (limits[0].flexible or limits[0].value) * by)


def run_up(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The steady amplitude at every speed on the way up, in m, which a quick start stays below."""
    installation = analysis.installation

    def governs(check: int) -> Governs:
        where: Governs = {
            "point": installation.point_names[check // 3],
            "direction": "xyz"[check % 3],
        }
        return where | {"speed_hz": analysis.run_up(analysis.scenarios[0]).locate(check)[1][0]}

    result = compare(analysis.run_up_amplitudes, limits["run_up_amplitude"], governs)
    return failing_if_unstable(analysis, result)


RULES = (
    Rule(
        "amplitude",
        Stage.RESPONSE,
        "amplitude",
        "IS 2974: 0.2 mm by default",
        partial(motion, "amplitude"),
        (LimitKey("amplitude", 0.2e-3, eased=raised, kind="amplitude"),),
    ),
    Rule(
        "velocity",
        Stage.RESPONSE,
        "velocity",
        "4.5 mm/s by default, after Barkan's permissible amplitudes",
        partial(motion, "velocity"),
        (LimitKey("velocity", _default_velocity, eased=_eased_velocity, kind="velocity"),),
    ),
    Rule(
        "displacement",
        Stage.RESPONSE,
        "amplitude",
        "ISO 10816-3",
        partial(motion, "displacement"),
        (LimitKey("displacement"),),
    ),
    Rule(
        "acceleration",
        Stage.RESPONSE,
        "acceleration",
        PROJECT_LIMIT,
        partial(motion, "acceleration"),
        (LimitKey("acceleration", eased=raised, kind="acceleration"),),
    ),
)


def _run_up_of_a_frame(installation: Installation, limits: Limits) -> float | None:
    """A frame always passes through its low modes. Isolators are made to swing further."""
    if not isinstance(structure := installation.structure, TableTop):
        return None
    return float(min(5 * limits["amplitude"], np.inf if structure.layout.isolator else 0.2e-3))


def run_up_rule(
    default: Callable[[Installation, Limits], float | None] = _run_up_of_a_frame,
) -> Rule:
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
