"""The working of a formula, as a checker would write it: what is given, and what follows.

It holds SI values and the text of formulas. The report chooses the units and sets the lines.
"""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

_CONSTANTS = {"pi": math.pi, "inf": math.inf}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    # Python's own refuse a single number.
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "abs": abs,
}
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: lambda dividend, divisor: dividend / divisor if divisor else math.inf,
    ast.Pow: operator.pow,
}


def _value(node: ast.expr, symbols: Mapping[str, float]) -> float:
    match node:
        case ast.BinOp(left, sign, right):
            return _OPERATORS[type(sign)](_value(left, symbols), _value(right, symbols))
        case ast.Call(ast.Name(name), arguments):
            return _FUNCTIONS[name](*(_value(argument, symbols) for argument in arguments))
        case ast.Name(name):
            return symbols[name]
    return float(ast.literal_eval(node))


def evaluate(formula: str, /, **symbols: float) -> float:
    """A formula may hold + - * / ^, pi, sqrt, min, max and abs.

    >>> evaluate("sqrt(a^2 + 16)", a=3)
    5.0
    """
    tree = ast.parse(formula.replace("^", "**"), mode="eval")
    return _value(tree.body, _CONSTANTS | symbols)


@dataclass(frozen=True)
class Given:
    """A value in SI units. `kind` names its quantity, such as "length" or "force"."""

    symbol: str
    meaning: str
    kind: str
    value: float


@dataclass(frozen=True)
class Derived:
    """A formula in the symbols before it. It must hold in any consistent units."""

    symbol: str
    meaning: str
    kind: str
    formula: str


@dataclass
class Working:
    """With `small_units` it is printed in N and mm, or lb and in, and not in kN and m.

    >>> working = Working()
    >>> working.given("W", "weight", 600e3, "force")
    >>> working.given("A", "area of the base", 12.0, "area")
    >>> working.work("p", "pressure", "W / A", "pressure")
    >>> working.value_of("p")
    50000.0
    """

    small_units: bool = False
    steps: list[Given | Derived] = field(default_factory=list)

    def given(self, symbol: str, meaning: str, value: Any, kind: str = "number") -> None:
        """`value` is a number, or a batch of one."""
        self.steps.append(Given(symbol, meaning, kind, float(np.ravel(value)[0])))

    def work(self, symbol: str, meaning: str, formula: str, kind: str = "number") -> None:
        self.steps.append(Derived(symbol, meaning, kind, formula))

    def utilisation(self, formula: str) -> None:
        self.work("u", "utilisation", formula)

    def value_of(self, symbol: str) -> float:
        """In SI units, with nothing rounded."""
        values: dict[str, float] = {}
        for step in self.steps:
            if isinstance(step, Given):
                values[step.symbol] = step.value
            else:
                values[step.symbol] = evaluate(step.formula, **values)
        return values[symbol]
