"""Rules on how much the ground shakes at each neighbour, by that neighbour's own limits."""

from functools import lru_cache, partial

import numpy as np

from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import UNBOUNDED, Governs, Rule, RuleCheck, Stage, compare
from stillblock.models.analysis.ground_motion import GroundMotion, distances, ground_motion
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.axes import DIRECTIONS
from stillblock.models.installation import Installation

# Nearer to the base than this, the ground moves with it, in m.
NEAREST = 1.0
_MEASURES = {"amplitude": ("amplitude",), "velocity": ("peak_velocity", "rms_velocity")}


def places_of(installation: Installation) -> Array:
    return np.array([each.at for each in installation.neighbours])


@lru_cache(maxsize=4)
def at_neighbours(analysis: Analysis) -> GroundMotion:
    return ground_motion(analysis, places_of(analysis.installation))


def _limited(kind: str, installation: Installation) -> list[tuple[int, str]]:
    each = enumerate(installation.neighbours)
    return [(n, measure) for n, own in each for measure in _MEASURES[kind] if measure in own.limits]


def _applies(kind: str, installation: Installation) -> bool:
    return bool(_limited(kind, installation))


def motion(kind: str, analysis: Analysis, limits: Limits) -> RuleCheck:
    own, found = analysis.installation, at_neighbours(analysis)
    limited = _limited(kind, own)
    demand = np.hstack([getattr(found, measure)[:, n] for n, measure in limited])
    most = np.repeat([[own.neighbours[n].limits[measure] for n, measure in limited]], 3, axis=1)
    near = (distances(analysis, places_of(own))[:, [n for n, _ in limited]] < NEAREST).repeat(3, 1)

    def governs(check: int) -> Governs:
        number, measure = limited[check // 3]
        where: Governs = {"point": own.neighbours[number].name}
        if near[0, check]:
            return where | {"detail": f"it is within {NEAREST:g} m of the base"}
        where["direction"] = DIRECTIONS[check % 3]
        return where | ({"measure": measure.split("_")[0]} if kind == "velocity" else {})

    return compare(demand, most, governs, np.where(near, UNBOUNDED, demand / most))


RULES = tuple(
    Rule(
        f"neighbour-{kind}",
        Stage.RUN_UP,
        kind,
        "the neighbour's own limit",
        partial(motion, kind),
        applies=partial(_applies, kind),
    )
    for kind in _MEASURES
)
