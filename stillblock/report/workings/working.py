"""Lines of a calculation. Each result is worked from the numbers as they are printed."""

import ast
import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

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
# By the system, and by whether the working is of fine things.
_BASES = {
    ("si", False): ("kN", 1e3, "m", 1.0),
    ("si", True): ("N", 1.0, "mm", 1e-3),
    ("us", False): ("kip", 1e3 * POUND_FORCE, "ft", FOOT),
    ("us", True): ("lb", POUND_FORCE, "in", INCH),
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "min": min,
    "max": max,
    "abs": abs,
}
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: lambda a, b: a / b if b else math.inf,
    ast.Pow: operator.pow,
}
_DIGITS = 5


def _printed(value: float) -> str:
    if value and not 1e-5 <= abs(value) < 1e9:
        return f"{value:.{_DIGITS}g}"
    return np.format_float_positional(value + 0.0, _DIGITS, fractional=False, trim="-")


def _value(node: ast.expr) -> float:
    match node:
        case ast.BinOp(left, sign, right):
            return _OPERATORS[type(sign)](_value(left), _value(right))
        case ast.Call(ast.Name(name), arguments):
            return _FUNCTIONS[name](*map(_value, arguments))
        case ast.Name(name):
            return {"pi": math.pi, "inf": math.inf}[name]
    return float(ast.literal_eval(node))


def _typeset(formula: str) -> str:
    return formula.replace("*", "\N{MULTIPLICATION SIGN}").replace("pi", "π")


@dataclass(frozen=True)
class Line:
    """A value that is given has no `formula` and no `numbers`."""

    symbol: str
    meaning: str
    value: str
    unit: str
    formula: str = ""
    numbers: str = ""


@dataclass
class Working:
    """It takes SI values, and prints them in units that need no factors between them."""

    units: Units
    fine: bool = False
    lines: list[Line] = field(default_factory=list)

    def _unit(self, kind: str) -> tuple[str, float]:
        force, newtons, length, metres = _BASES[self.units.system, self.fine]
        of_force, of_length, label = _KINDS[kind]
        return label.format(F=force, L=length), newtons**of_force * metres**of_length

    def given(self, symbol: str, meaning: str, value: Any, kind: str = "number") -> None:
        """`value` is a number, or a batch of one."""
        label, size = self._unit(kind)
        number = float(np.ravel(value)[0])
        self.lines.append(
            Line(symbol, meaning, _printed(number / size * (abs(number) > 1e-12)), label)
        )

    def work(self, symbol: str, meaning: str, formula: str, kind: str = "number") -> None:
        known = {e.symbol: f"({e.value})" if e.value[0] == "-" else e.value for e in self.lines}
        numbers = re.sub(r"[A-Za-z]\w*", lambda name: known.get(name[0], name[0]), formula)
        value = _value(ast.parse(numbers.replace("^", "**"), mode="eval").body)
        shown = _printed(value) if math.isfinite(value) else "inf"
        label = self._unit(kind)[0]
        self.lines.append(Line(symbol, meaning, shown, label, _typeset(formula), _typeset(numbers)))

    def utilisation(self, formula: str) -> None:
        self.work("u", "utilisation", formula)
