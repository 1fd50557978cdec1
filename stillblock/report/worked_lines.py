"""Sets the lines of a working. Each result is worked from the numbers as they are printed.

The units need no factors between them, so a checker can redo any line on a calculator.
"""

import math
import re
from dataclasses import dataclass

import numpy as np

from stillblock.models.working import Given, Working, evaluate
from stillblock.project.units.display import FOOT, INCH, POUND_FORCE, Units

# Powers of force and of length, and how the unit is written. Time is always in seconds.
_KINDS = {
    "number": (0, 0, ""),
    "length": (0, 1, "{L}"),
    "area": (0, 2, "{L}²"),
    "volume": (0, 3, "{L}³"),
    "steel_area": (0, 1, "{L}²/{L}"),
    "force": (1, 0, "{F}"),
    "moment": (1, 1, "{F}·{L}"),
    "pressure": (1, -2, "{F}/{L}²"),
    "unit_weight": (1, -3, "{F}/{L}³"),
    "shear_flow": (1, -1, "{F}/{L}"),
    "moment_flow": (1, 0, "{F}·{L}/{L}"),
    "stiffness": (1, -1, "{F}/{L}"),
    "turning_stiffness": (1, 1, "{F}·{L}/rad"),
    "dashpot": (1, -1, "{F}·s/{L}"),
    "turning_dashpot": (1, 1, "{F}·{L}·s/rad"),
    "mass": (1, -1, "{F}·s²/{L}"),
    "inertia": (1, 1, "{F}·{L}·s²"),
    "velocity": (0, 1, "{L}/s"),
    "acceleration": (0, 1, "{L}/s²"),
    "frequency": (0, 0, "Hz"),
    "omega": (0, 0, "rad/s"),
}
_KINDS |= dict.fromkeys(("amplitude", "settlement"), _KINDS["length"])
# By the system, and by whether the units are small: the labels and SI sizes of force and length.
_BASES = {
    ("si", False): ("kN", 1e3, "m", 1.0),
    ("si", True): ("N", 1.0, "mm", 1e-3),
    ("us", False): ("kip", 1e3 * POUND_FORCE, "ft", FOOT),
    ("us", True): ("lb", POUND_FORCE, "in", INCH),
}
_DIGITS = 5
# A smaller value than this, in SI units, is round-off.
_ROUND_OFF = 1e-12


@dataclass(frozen=True)
class WorkedLine:
    """A value that is given has no `formula` and no `numbers`."""

    symbol: str
    meaning: str
    value: str
    unit: str
    formula: str = ""
    numbers: str = ""


def _unit(kind: str, system: str, small: bool) -> tuple[str, float]:
    """Its label, and its size in SI units."""
    force, newtons, length, metres = _BASES[system, small]
    of_force, of_length, label = _KINDS[kind]
    return label.format(F=force, L=length), newtons**of_force * metres**of_length


def _printed(value: float) -> str:
    if value and not 1e-5 <= abs(value) < 1e9:
        return f"{value:.{_DIGITS}g}"
    return np.format_float_positional(value + 0.0, _DIGITS, fractional=False, trim="-")


def _with_numbers(formula: str, earlier: list[WorkedLine]) -> str:
    values = {
        line.symbol: f"({line.value})" if line.value.startswith("-") else line.value
        for line in earlier
    }
    return re.sub(r"[A-Za-z]\w*", lambda name: values.get(name[0], name[0]), formula)


def _typeset(formula: str) -> str:
    return formula.replace("*", "\N{MULTIPLICATION SIGN}").replace("pi", "π")


def worked_lines(working: Working, units: Units) -> list[WorkedLine]:
    lines: list[WorkedLine] = []
    for step in working.steps:
        label, size = _unit(step.kind, units.system, working.small_units)
        if isinstance(step, Given):
            value = 0.0 if abs(step.value) <= _ROUND_OFF else step.value / size
            lines.append(WorkedLine(step.symbol, step.meaning, _printed(value), label))
        else:
            numbers = _with_numbers(step.formula, lines)
            value = evaluate(numbers)
            shown = _printed(value) if math.isfinite(value) else "inf"
            formula, numbers = _typeset(step.formula), _typeset(numbers)
            lines.append(WorkedLine(step.symbol, step.meaning, shown, label, formula, numbers))
    return lines
