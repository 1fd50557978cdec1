"""How each kind of support bears on the concrete."""

from collections.abc import Callable
from functools import lru_cache

from stillblock.concrete.supports import isolators, piles, soil
from stillblock.concrete.supports.bearing import Bearing
from stillblock.models.analysis.interface import Analysis

_BEARINGS: dict[str, Callable[[Analysis], Bearing]] = {
    "soil": soil.bearing,
    "springs": soil.bearing,
    "piles": piles.bearing,
    "isolators": isolators.bearing,
}


@lru_cache(maxsize=2)
def bearing_of(analysis: Analysis) -> Bearing:
    return _BEARINGS[analysis.installation.support.kind](analysis)
