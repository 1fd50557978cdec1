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
    failing_if_unstable,
)
from stillblock.models.analysis.interface import Analysis
from stillblock.models.axes import DIRECTIONS
from stillblock.models.installation import Installation

# From the key of a limit to the measure of a Vibration that it is on.
MEASURE_OF = {"amplitude": "amplitude", "velocity": "peak_velocity", "acceleration": "acceleration"}


def _limited(measure: str, installation: Installation) -> dict[int, float]:
    """The limit of each load case that has one."""
    cases = enumerate(installation.load_cases)
    own = (
        (n, installation.transients[c.transient][1]) for n, c in cases if c.transient is not None
    )
    return {case: each.limits[measure] for case, each in own if measure in each.limits}


def _applies(measure: str, installation: Installation) -> bool:
    return bool(_limited(measure, installation))


def motion(measure: str, analysis: Analysis, limits: Limits) -> RuleCheck:
    """In each case, on each support, at each point and in each direction."""
    own = analysis.installation
    most = _limited(measure, own)
    demand = np.array([[getattr(v, measure) for v in analysis.vibrations_in(c)] for c in most])
    shape = (len(most), len(own.supports), len(own.point_names), 3)

    def governs(check: int) -> Governs:
        case, support, point, direction = np.unravel_index(check, shape)
        return {
            "load_case": own.load_cases[list(most)[case]].name,
            "method": own.supports[support].name,
            "point": own.point_names[point],
            "direction": DIRECTIONS[direction],
        }

    flat = demand.transpose(2, 0, 1, 3).reshape(len(analysis.designs), -1)
    allowed = np.repeat([list(most.values())], flat.shape[1] // len(most), axis=1)
    return failing_if_unstable(analysis, compare(flat, allowed, governs))


RULES = tuple(
    Rule(
        f"transient-{key}",
        Stage.RESPONSE,
        key,
        "the transient load's own limit",
        partial(motion, measure),
        applies=partial(_applies, measure),
    )
    for key, measure in MEASURE_OF.items()
)
