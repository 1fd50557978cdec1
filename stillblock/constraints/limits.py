"""The limits that the rules judge by, in SI units, and how a rule declares its own."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from stillblock.models.installation import Installation


@dataclass(frozen=True)
class VibrationLimit:
    """On one `measure` of a Vibration, in SI units. A mean square is limited through its root.

    `flexible`, if given, holds in place of `value` in a direction in which the support is flexible.
    """

    measure: str
    value: float
    flexible: float | None = None

    @classmethod
    def on_velocity(cls, value: float, peak: bool = False) -> "VibrationLimit":
        return cls("peak_velocity" if peak else "mean_square_velocity", value)

    @property
    def rms(self) -> bool:
        return self.measure.startswith("mean_square")


@dataclass(frozen=True)
class Limits:
    """Values by their key in the project file. `origins` says where a value came from, unless it
    is a default, and `off` names the rules that the user left out.
    """

    values: Mapping[str, Any]
    off: frozenset[str] = frozenset()
    origins: Mapping[str, str] = field(default_factory=dict)

    def __getitem__(self, key: str) -> Any:
        """None if nothing set it."""
        return self.values.get(key)


# From a limit and the factor by which a design breaks it, to a limit that the design meets.
Easing = Callable[[Any, float], Any]


@dataclass(frozen=True)
class LimitKey:
    """A key of the project file that a rule judges by.

    `default` is a value, or a function of the installation and the limits so far. A key that is
    stated where no rule can use it is refused, with what it `needs`. `eased` lets the advice
    offer a looser value, which is a quantity of `kind`.
    """

    name: str
    default: Any = None
    needs: str = ""
    usable: Callable[[Installation], bool] = lambda installation: True
    eased: Easing | None = None
    kind: str = "number"
    table: str = "limits"
    # Why the default is what it is, as the report says.
    why: str = "default"

    def default_for(self, installation: Installation, limits: Limits) -> Any:
        return self.default(installation, limits) if callable(self.default) else self.default


def raised(limit: float, by: float) -> float:
    return limit * by


def lowered_to(floor: float) -> Easing:
    return lambda limit, by: limit / by if limit / by >= floor else None
