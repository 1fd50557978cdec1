"""Every criterion by name. Of several, the strictest limit holds."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from stillblock.constraints.criteria import aci_351, din_4150_3, is_2974, iso_10816_3, newcomb
from stillblock.models.ties import ROUND_OFF, exceeds

CRITERIA = {
    name: criterion
    for source in (is_2974, aci_351, newcomb, iso_10816_3, din_4150_3)
    for name, criterion in source.CRITERIA.items()
}

_STRICTER: dict[str, Callable[[Any, Any], Any]] = {
    "frequency_ratio": lambda a, b: (min(a[0], b[0]), max(a[1], b[1])),
    "amplitude": min,
    "eccentricity": min,
    "eccentricity_of_least_side": max,
    "edge_clearance": max,
    "centre_below_top": max,
    "velocity": lambda a, b: a + b,
    "displacement": lambda a, b: a + b,
}


def named_limits(names: Iterable[str], frequency: float) -> tuple[dict[str, Any], dict[str, str]]:
    """The limits that these criteria set, and the source of each, by key."""
    limits: dict[str, Any] = {}
    sources: dict[str, str] = {}
    for name in names:
        criterion = CRITERIA[name]
        for key, value in criterion.limits(frequency).items():
            if key in limits:
                limits[key] = _STRICTER[key](limits[key], value)
                sources[key] += "; " + criterion.source
            else:
                limits[key], sources[key] = value, criterion.source
    return limits, sources


def is_laxer(key: str, stated: Any, named: Any) -> bool:
    """Whether a stated limit allows something that a criterion's limit forbids."""
    if key == "velocity":
        same = [limit.value for limit in named if limit.measure == stated[0].measure]
        return bool(same) and exceeds(stated[0].value, min(same))
    return not np.allclose(_STRICTER[key](stated, named), stated, rtol=ROUND_OFF, atol=0)
