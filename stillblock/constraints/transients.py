"""Rules on how much the foundation moves under each transient load, by that load's own limits."""

from functools import partial

import numpy as np

from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import (
    Governs,
    Rule,
    RuleCheck,
    Stage,
    compare,
    demand_over_limit,
    failing_if_unstable,
)
from stillblock.models.analysis.interface import Analysis
from stillblock.models.axes import DIRECTIONS
from stillblock.models.installation import Installation

# From the key of a limit to the measure of a Vibration that it is on.
MEASURE_OF = {"amplitude": "amplitude", "velocity": "peak_velocity", "acceleration": "acceleration"}


def _limited(measure: str, installation: Installation) -> dict[int, float]:
    """By the number of each load case that has a limit on this measure."""
    by_case = {}
    for number, case in enumerate(installation.load_cases):
        if case.transient is not None:
            _, transient = installation.transients[case.transient]
            if measure in transient.limits:
                by_case[number] = transient.limits[measure]
    return by_case


def _applies(measure: str, installation: Installation) -> bool:
    return bool(_limited(measure, installation))


def motion(measure: str, analysis: Analysis, limits: Limits) -> RuleCheck:
    """In each case, on each support, at each point and in each direction."""
    installation = analysis.installation
    limited = _limited(measure, installation)
    cases = list(limited)
    demand = np.array(
        [
            [getattr(vibration, measure) for vibration in analysis.vibrations_in(case)]
            for case in cases
        ]
    )
    shape = (len(cases), len(installation.supports), len(installation.point_names), 3)

    def governs(check: int) -> Governs:
        case, support, point, direction = np.unravel_index(check, shape)
        return {
            "load_case": installation.load_cases[cases[case]].name,
            "method": installation.supports[support].name,
            "point": installation.point_names[point],
            "direction": DIRECTIONS[direction],
        }

    flat = demand.transpose(2, 0, 1, 3).reshape(len(analysis.designs), -1)
    allowable = np.repeat([list(limited.values())], flat.shape[1] // len(cases), axis=1)
    return failing_if_unstable(analysis, compare(flat, allowable, governs))


RULES = tuple(
    Rule(
        name=f"transient-{key}",
        title=f"{key.capitalize()} under a transient load",
        clause="the transient load's own limit",
        stage=Stage.RESPONSE,
        kind=key,
        judge=partial(motion, measure),
        working=demand_over_limit(
            "the peak of its history, with that of normal running", "its limit", small_units=True
        ),
        applies=partial(_applies, measure),
    )
    for key, measure in MEASURE_OF.items()
)
