"""Rules on how much the ground shakes at each neighbour, by that neighbour's own limits."""

from functools import lru_cache, partial

import numpy as np

from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import (
    UNBOUNDED,
    Governs,
    Rule,
    RuleCheck,
    Stage,
    compare,
    demand_over_limit,
)
from stillblock.models.analysis.ground_motion import GroundMotion, distances, ground_motion
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.axes import DIRECTIONS
from stillblock.models.installation import Installation

# Nearer to the base than this, the ground moves with it, in m.
NEAREST = 1.0
_MEASURES = {"amplitude": ("amplitude",), "velocity": ("peak_velocity", "rms_velocity")}


def places_of(installation: Installation) -> Array:
    return np.array([neighbour.at for neighbour in installation.neighbours])


@lru_cache(maxsize=4)
def at_neighbours(analysis: Analysis) -> GroundMotion:
    return ground_motion(analysis, places_of(analysis.installation))


def _limited(kind: str, installation: Installation) -> list[tuple[int, str]]:
    """The number of the neighbour and the measure, for each limit of this kind."""
    return [
        (number, measure)
        for number, neighbour in enumerate(installation.neighbours)
        for measure in _MEASURES[kind]
        if measure in neighbour.limits
    ]


def _applies(kind: str, installation: Installation) -> bool:
    return bool(_limited(kind, installation))


def motion(kind: str, analysis: Analysis, limits: Limits) -> RuleCheck:
    """For each limit, and in each direction."""
    installation = analysis.installation
    neighbours = installation.neighbours
    limited = _limited(kind, installation)
    ground = at_neighbours(analysis)
    demand = np.hstack([getattr(ground, measure)[:, number] for number, measure in limited])
    stated = [neighbours[number].limits[measure] for number, measure in limited]
    allowable = np.repeat([stated], 3, axis=1)
    away = distances(analysis, places_of(installation))[:, [number for number, _ in limited]]
    too_near = (away < NEAREST).repeat(3, axis=1)

    def governs(check: int) -> Governs:
        number, measure = limited[check // 3]
        where: Governs = {"point": neighbours[number].name}
        if too_near[0, check]:
            return where | {"detail": f"it is within {NEAREST:g} m of the base"}
        where["direction"] = DIRECTIONS[check % 3]
        if kind == "velocity":
            where["measure"] = measure.removesuffix("_velocity")
        return where

    return compare(demand, allowable, governs, np.where(too_near, UNBOUNDED, demand / allowable))


RULES = tuple(
    Rule(
        name=f"neighbour-{kind}",
        title=f"{kind.capitalize()} of the ground at a neighbour",
        clause="the neighbour's own limit",
        stage=Stage.RUN_UP,
        kind=kind,
        judge=partial(motion, kind),
        working=demand_over_limit(
            "the ground's motion, from the base's six reactions", "its limit", small_units=True
        ),
        applies=partial(_applies, kind),
    )
    for kind in _MEASURES
)
