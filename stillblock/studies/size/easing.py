"""The change to a project file that eases one limit just enough."""

import math
from typing import Any

from stillblock.constraints.limits import VibrationLimit
from stillblock.constraints.rule import Rule
from stillblock.project.basis import DesignBasis
from stillblock.project.units.display import Units

Changes = dict[str, Any]


def eased(rule: Rule, by: float, basis: DesignBasis) -> Changes:
    """For a design that uses `by` times the limit. It is empty if no value can be offered."""
    if not rule.keys or (key := rule.keys[0]).eased is None:
        return {}
    old = basis.limits[key.name]
    if (new := key.eased(old, by)) is None:
        return {}
    return {f"{key.table}.{key.name}": _typed(new, old, key.kind, basis.units)}


def _typed(new: Any, old: Any, kind: str, units: Units) -> Any:
    """To three digits, rounded away from the old limit."""
    if isinstance(new, VibrationLimit):
        return f"{_typed(new.value, 0.0, kind, units)} {'rms' if new.rms else 'peak'}"
    if isinstance(new, tuple):
        return [_typed(*pair, kind, units) for pair in zip(new, old, strict=True)]
    if not math.isfinite(new):
        return "none"
    shown = _rounded(new / units.size(kind), up=new > old)
    return shown if kind == "number" else units.typed(shown * units.size(kind), kind)


def _rounded(value: float, up: bool) -> float:
    step = 10.0 ** (math.floor(math.log10(value)) - 2)
    return float(f"{(math.ceil if up else math.floor)(value / step) * step:.3g}")
