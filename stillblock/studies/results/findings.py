"""What a search found out, beside the design itself. Fields are the JSON's keys."""

from dataclasses import dataclass, field
from typing import Any

# Volumes within this share of the least count as equal.
TIE = 0.005

PROVED, BEST_FOUND = "least on this grid", "best found"
NONE_EXISTS, NONE_FOUND = "none on this grid", "none found"


@dataclass(frozen=True)
class RuleCost:
    """The concrete that could be saved if the rule allowed `eased_by` more, or were dropped."""

    rule: str
    eased_by: float
    saved_by_easing_m3: float
    saved_by_dropping_m3: float


@dataclass(frozen=True)
class Alternative:
    island: str
    volume_m3: float
    dimensions_m: dict[str, float]
    verified: bool = False


@dataclass(frozen=True)
class OnBound:
    key: str
    bound: str
    value: float
    set_by_user: bool


@dataclass(frozen=True)
class RuleOfThumb:
    """A plain block of five times the machine's weight, just covering the baseplate.

    `other_shape_passes` says whether any wider plain block of that volume that was tried does.
    """

    volume_m3: float
    dimensions_m: dict[str, float]
    amplitude_m: float
    passes: bool
    fails: list[str]
    other_shape_passes: bool


@dataclass(frozen=True)
class Advice:
    """`changes` go to Project.changed; with them, the design here passed `check`."""

    text: str
    changes: dict[str, Any]
    volume_m3: float
    dimensions_m: dict[str, float]
    verified: bool = False


@dataclass(frozen=True)
class Explanation:
    """`claim` is about the design of `least_volume_m3`. The one chosen may tie with it.

    `verification_cost_m3` is the concrete beyond the least design that the rigid model passes.
    """

    claim: str
    designs_tried: int
    seed: int
    objective: str
    least_volume_m3: float | None
    island: str = ""
    designs_verified: int = 0
    verification_cost_m3: float | None = None
    rule_costs: list[RuleCost] = field(default_factory=list)
    alternatives: list[Alternative] = field(default_factory=list)
    on_bounds: list[OnBound] = field(default_factory=list)
    rule_of_thumb: RuleOfThumb | None = None
    conflicts: list[str] = field(default_factory=list)
    advice: list[Advice] = field(default_factory=list)
