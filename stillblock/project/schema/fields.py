"""The kinds of value that a key can hold, each with its check."""

import math
import re
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainValidator

from stillblock.models.arrays import Span, Vector
from stillblock.models.axes import COMPONENTS
from stillblock.project.errors import suggestion
from stillblock.project.units.display import Units
from stillblock.project.units.quantities import parse, parse_ratio, parse_velocity, split_range

_Item = TypeVar("_Item")
# While a project is built, each key that is read leaves its table's id and its name here.
READS: ContextVar[set[tuple[int, str]] | None] = ContextVar("reads", default=None)


class TomlTable(BaseModel):
    """The text under a key is its help in the app's forms. They show the required keys, and those
    named in `shown_first`, before any is asked for.
    """

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        validate_default=True,
        defer_build=True,
        use_attribute_docstrings=True,
    )
    shown_first: ClassVar[str] = ""

    if not TYPE_CHECKING:

        def __getattribute__(self, name: str) -> Any:
            if (reads := READS.get()) is not None:
                reads.add((id(self), name))
            return super().__getattribute__(name)

    def given(self, *keys: str) -> list[str]:
        """Asking this does not count as using them."""
        return [key for key in keys if vars(self)[key] not in (None, [])]

    def exactly_one(self, *keys: str) -> None:
        given = self.given(*keys)
        if len(given) != 1:
            clash = f"{' and '.join(given)} are both given. " if given else ""
            raise ValueError(f"{clash}Give exactly one of: {', '.join(keys)}.")


class SixComponents(TomlTable):
    @property
    def six(self) -> tuple[float, ...]:
        return tuple(getattr(self, name) or 0.0 for name in COMPONENTS)


@dataclass(frozen=True)
class Measure:
    """A kind of quantity, the values that are possible, and those that are usual."""

    kind: str
    least: float = -math.inf
    most: float = math.inf
    usual: tuple[float, float] | None = None
    too_small: str = ""

    def read(self, typed: object) -> float:
        if isinstance(typed, str) and split_range(typed):
            raise ValueError("one value is needed here, and not a range.")
        value = parse_ratio(typed) if self.kind == "number" else parse(typed, self.kind)
        if value <= 0 < self.least:
            raise ValueError("it must be greater than zero.")
        if value < 0 == self.least:
            raise ValueError("it cannot be negative.")
        if value < self.least:
            raise ValueError(self.too_small or f"it must be at least {self._show(self.least)}.")
        if value > self.most:
            raise ValueError(f"it cannot be more than {self._show(self.most)}.")
        return value

    def _show(self, value: float) -> str:
        return Units().show(value, self.kind) if abs(value) > 1e-6 else f"{value:g} in SI units"

    def read_span(self, typed: object) -> Span:
        if isinstance(typed, str) and (ends := split_range(typed)):
            typed = dict(zip(("min", "max"), ends, strict=True))
        if not isinstance(typed, dict):
            if isinstance(typed, list):
                raise ValueError("write a range as { min = ..., max = ... }.")
            return Span.at(self.read(typed))
        if unknown := [key for key in typed if key not in ("min", "max")]:
            raise ValueError(
                f'"{unknown[0]}" is not known. {suggestion(unknown[0], ["min", "max"])}'
            )
        if len(typed) != 2:
            raise ValueError("a range needs both min and max.")
        low, high = _read_all(self.read, typed["min"], typed["max"])
        if math.isclose(low, high, rel_tol=1e-12):
            return Span.at(low)
        if low > high:
            raise ValueError("min is above max.")
        return Span(low, high)

    def read_list(self, typed: object, names: str) -> tuple[float, ...]:
        count = names.count(",") + 1
        if not isinstance(typed, list) or len(typed) != count:
            raise ValueError(f"{count} values are needed, as [{names}].")
        return _read_all(self.read, *typed)


def _read_all(read: Callable[[object], float], *values: object) -> tuple[float, ...]:
    results, causes = [], []
    for value in values:
        try:
            results.append(read(value))
        except ValueError as error:
            causes.append(f"{value!r}: {error}")
    if causes:
        raise ValueError("\n".join(dict.fromkeys(causes)))
    return tuple(results)


@dataclass(frozen=True)
class ValueReader(PlainValidator):
    """A validator that also tells the report and the forms what it reads.

    It may read a list of named `parts`, or one or `several` of some `options`. Where there is no
    measure, `unit` is that of the value, and `example` shows how it is typed. `words` are
    kept as they are, whatever they look like.
    """

    measure: Measure | None = None
    ranged: bool = False
    parts: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    several: bool = False
    unit: str = ""
    example: str = ""
    words: bool = False


def one(measure: Measure) -> ValueReader:
    return ValueReader(measure.read, measure=measure)


def ranged(measure: Measure) -> ValueReader:
    return ValueReader(measure.read_span, measure=measure, ranged=True)


def listed(measure: Measure, names: str) -> ValueReader:
    parts = tuple(names.split(", "))
    return ValueReader(lambda typed: measure.read_list(typed, names), measure=measure, parts=parts)


def number(least: float, most: float, usual: tuple[float, float] | None = None) -> ValueReader:
    return one(Measure("number", least, most, usual))


def _squashed(text: str) -> str:
    return re.sub(r"(?<=[a-z0-9])[\s_-]+", "", text.strip().lower())


def choose(typed: object, options: Iterable[str]) -> str:
    """The option that was meant, whatever the letter case, hyphens and spaces."""
    options = list(options)
    for option in options:
        if isinstance(typed, str) and _squashed(typed) == _squashed(option):
            return option
    raise ValueError(f'"{typed}" is not known. {suggestion(str(typed), options)}')


def choice(*options: str) -> ValueReader:
    return ValueReader(lambda typed: choose(typed, options), options=options)


def choices(options: Iterable[str]) -> ValueReader:
    def read(typed: object) -> tuple[str, ...]:
        return tuple(dict.fromkeys(choose(item, options) for item in as_list(typed)))

    return ValueReader(read, options=tuple(options), several=True)


def whole(least: int, most: int) -> Callable[[object], int]:
    def read(typed: object) -> int:
        value = parse_ratio(typed)
        if value != int(value) or not least <= value <= most:
            raise ValueError(f"a whole number from {least} to {most} is needed.")
        return int(value)

    return read


def as_list(typed: Any) -> Any:
    return typed if isinstance(typed, list) else [typed]


def _text(typed: object) -> str:
    if isinstance(typed, dict | list):
        raise ValueError("text in quotes is needed.")
    if len(str(typed)) > 500:
        raise ValueError("it is longer than the limit of 500 characters.")
    # Control characters could rewrite a terminal's lines, and spreadsheets refuse them.
    return re.sub(r"[\x00-\x1f\x7f-\x9f]+", " ", str(typed))


def _velocity(typed: object) -> tuple[float, bool]:
    value, peak = parse_velocity(typed)
    if not 1e-9 <= value <= 100:
        raise ValueError("it must be greater than zero, and no more than 100 m/s.")
    return value, peak


SIZE = Measure("length", 1e-3, 500, (0.1, 50))
GAP = Measure("length", 0, 500, (0, 50))
COORDINATE = Measure("length", -500, 500, (-50, 50))
SPEED = Measure("speed", 1e-3, 1e4, (0.5, 500))
MODULUS = Measure(
    "modulus", 1e6, 1e11, (1e7, 1e9), too_small="no soil is so soft: MPa may be meant."
)
WAVE_SPEED = Measure("wave_speed", 25, 5000, (70, 750))
STIFFNESS = Measure("stiffness", 1, 1e14)
DAMPING = Measure("number", 0, 1, (0.01, 0.6))

Text = Annotated[str, ValueReader(_text, words=True)]
Size = Annotated[float, one(SIZE)]
SmallSize = Annotated[float, one(Measure("length", 1e-9, 100))]
Gap = Annotated[float, one(GAP)]
Coordinate = Annotated[float, one(COORDINATE)]
Place = Annotated[Vector, listed(COORDINATE, "x, y, z")]
PlanPlace = Annotated[tuple[float, float], listed(COORDINATE, "x, y")]
Sides = Annotated[Vector, listed(SIZE, "along x, along y, along z")]
Speed = Annotated[float, one(SPEED)]
Angle = Annotated[float, one(Measure("angle", -100, 100))]
Weight = Annotated[float, one(Measure("force", 1e-3, 1e9, (10, 3e7)))]
Capacity = Annotated[float, one(Measure("force", 0, 1e10))]
Force = Annotated[float, one(Measure("force", -1e10, 1e10, (-3e7, 3e7)))]
Moment = Annotated[float, one(Measure("moment", -1e11, 1e11, (-1e8, 1e8)))]
DynamicForce = Annotated[float, one(Measure("dynamic_force", -1e10, 1e10, (-1e7, 1e7)))]
DynamicMoment = Annotated[float, one(Measure("dynamic_moment", -1e11, 1e11, (-3e7, 3e7)))]
Amplitude = Annotated[float, one(Measure("amplitude", 1e-9, 1, (1e-6, 2e-3)))]
Velocity = Annotated[tuple[float, bool], ValueReader(_velocity, measure=Measure("velocity"))]
Power = Annotated[float, one(Measure("power", 1, 1e10))]
Stiffness = Annotated[float, one(STIFFNESS)]
SteelStrength = Annotated[float, one(Measure("modulus", 1e8, 2e9, (2.2e8, 1.1e9)))]
Damping = Annotated[float, one(DAMPING)]
Order = Annotated[float, number(0.01, 1000, (0.25, 50))]
Factor = Annotated[float, number(1e-3, 100)]
SafetyFactor = Annotated[float, number(0.1, 100, (1, 10))]
Tables = Annotated[list[_Item], BeforeValidator(as_list)]
