"""What was measured on the foundation, against the limits. A measurement outranks the model."""

import math

import numpy as np

from stillblock.constraints.limits import Limits, VibrationLimit
from stillblock.constraints.rule import Governs, Rule, RuleCheck, Stage, compare
from stillblock.constraints.vibration import allowed, demand_of, vibration_limits
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import take
from stillblock.models.axes import DIRECTIONS
from stillblock.models.installation import Installation
from stillblock.models.machines.measurements import Measured
from stillblock.models.ties import exceeds


def _shown(reading: Measured, installation: Installation, limit: VibrationLimit) -> float:
    """What a reading shows of a limit's measure; zero if it cannot tell."""
    value = reading.as_measures(installation.machines[reading.machine]).get(limit.measure, 0.0)
    return math.sqrt(value) if limit.rms else value


def exceeds_a_limit(reading: Measured, installation: Installation, limits: Limits) -> bool:
    """At whatever speed it was taken, and by the stricter limit where the support decides."""
    return any(
        exceeds(_shown(reading, installation, limit), limit.value)
        for limit in vibration_limits(limits)
    )


def running_readings(installation: Installation) -> list[Measured]:
    readings, machines = installation.measurements, installation.machines
    return [r for r in readings if r.value is not None and r.while_running(machines[r.machine])]


def measured_vibration(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Each reading at running speed, scaled by what the model says that new concrete changes."""
    installation, before = analysis.installation, analysis
    if installation.structure.stands:
        old = installation.structure.as_built(take(analysis.designs, slice(1)))
        before = analysis.of(old)
    used, places = [], list[Governs]()
    for limit in vibration_limits(limits):
        now, then = (
            np.max([demand_of(each, limit).max(axis=1) for each in state.vibrations], axis=0)
            for state in (analysis, before)
        )
        change, most = (
            np.divide(now, then, np.ones_like(now), where=then > 0),
            allowed(analysis, limit),
        )
        for reading in running_readings(installation):
            used.append(_shown(reading, installation, limit) * change / most[:, reading.direction])
            name = limit.measure.removeprefix("mean_square_").removeprefix("peak_")
            places.append(
                {
                    "direction": DIRECTIONS[reading.direction],
                    "speed_hz": reading.speed,
                    "detail": f"the measured {name} over its limit",
                }
            )
    return compare(np.column_stack(used), 1.0, places)


RULES = (
    Rule(
        "measured-vibration",
        Stage.RESPONSE,
        "number",
        "readings at running speed",
        measured_vibration,
        applies=lambda installation: bool(running_readings(installation)),
    ),
)
