"""What was measured on the foundation, against the limits. A measurement outranks the model."""

import math

import numpy as np

from stillblock.constraints.limits import Limits, VibrationLimit
from stillblock.constraints.rule import (
    Governs,
    Rule,
    RuleCheck,
    Stage,
    compare,
    demand_over_limit,
)
from stillblock.constraints.vibration import allowed, demand_of, vibration_limits
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array, take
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
    return [
        reading
        for reading in installation.measurements
        if reading.value is not None
        and reading.while_running(installation.machines[reading.machine])
    ]


def _greatest(analysis: Analysis, limit: VibrationLimit) -> Array:
    """(n,): of a limit's measure, on any support and at any point."""
    by_support = [demand_of(vibration, limit).max(axis=1) for vibration in analysis.vibrations]
    return np.max(by_support, axis=0)


def measured_vibration(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Each reading at running speed, scaled by what the model says that new concrete changes."""
    installation = analysis.installation
    as_measured = analysis
    if installation.structure.stands:
        old = installation.structure.as_built(take(analysis.designs, slice(1)))
        as_measured = analysis.of(old)
    utilisations = []
    places: list[Governs] = []
    for limit in vibration_limits(limits):
        after, before = _greatest(analysis, limit), _greatest(as_measured, limit)
        change = np.divide(after, before, np.ones_like(after), where=before > 0)
        allowable = allowed(analysis, limit)
        for reading in running_readings(installation):
            expected = _shown(reading, installation, limit) * change
            utilisations.append(expected / allowable[:, reading.direction])
            name = limit.measure.removeprefix("mean_square_").removeprefix("peak_")
            places.append(
                {
                    "direction": DIRECTIONS[reading.direction],
                    "speed_hz": reading.speed,
                    "detail": f"the measured {name} over its limit",
                }
            )
    return compare(np.column_stack(utilisations), 1.0, places)


RULES = (
    Rule(
        name="measured-vibration",
        title="Measured vibration",
        clause="readings at running speed",
        stage=Stage.RESPONSE,
        kind="number",
        judge=measured_vibration,
        working=demand_over_limit(
            "the reading over its limit, times the change that new concrete makes", "limit"
        ),
        applies=lambda installation: bool(running_readings(installation)),
    ),
)
