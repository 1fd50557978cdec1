"""One rule's verdict on one design."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import PASS_MARK, UNBOUNDED, Governs, Rule
from stillblock.constraints.rulebook import is_advisory
from stillblock.models.analysis.interface import Analysis
from stillblock.models.ties import ROUND_OFF, first_greatest

_SI_UNITS = {
    "number": "",
    "length": "m",
    "amplitude": "m",
    "velocity": "m/s",
    "acceleration": "m/s^2",
    "frequency": "Hz",
    "force": "N",
    "moment": "N m",
    "pressure": "Pa",
    "shear_flow": "N/m",
    "moment_flow": "N m/m",
    "settlement": "m",
}


@dataclass(frozen=True)
class Judgement:
    """The rule's worst check: the first, where several tie. `locate` finds what governs it, and
    `place` is its number among the checks.
    """

    rule: Rule
    utilisation: float
    demand: float
    limit: float
    source: str
    advisory: bool
    locate: Callable[[], Governs]
    place: int = 0

    @classmethod
    def of(cls, rule: Rule, analysis: Analysis, limits: Limits) -> "Judgement":
        checks = rule.judge(analysis, limits)
        worst = float(checks.worst[0])
        place = first_greatest(checks.utilisation[0], ROUND_OFF)
        loaded = worst > ROUND_OFF
        demand, limit = finite(checks.demand[0, place]), finite(checks.limit[0, place])
        return cls(
            rule,
            worst if loaded else 0.0,
            demand if loaded or abs(demand) > ROUND_OFF * abs(limit) else 0.0,
            limit,
            rule.source(analysis.installation, limits),
            is_advisory(rule, analysis.installation),
            lambda: checks.governs(place),
            int(place),
        )

    @property
    def passes(self) -> bool:
        return self.utilisation <= PASS_MARK

    @property
    def fails(self) -> bool:
        """Whether it fails the design. An advisory rule never does."""
        return not (self.passes or self.advisory)

    @cached_property
    def governs(self) -> Governs:
        return self.locate()

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.rule.name,
            "utilisation": self.utilisation,
            "passes": self.passes,
            "demand": self.demand,
            "limit": self.limit,
            "unit": _SI_UNITS[self.rule.kind],
            "source": self.source,
            "governs": self.governs,
            "advisory": self.advisory,
        }


def finite(value: Any) -> float:
    """JSON has no infinity."""
    return float(value) if np.isfinite(value) else UNBOUNDED


def most_used(judgements: Sequence[Judgement]) -> Judgement | None:
    """Of those that bind; the first, where several tie."""
    binding = [judgement for judgement in judgements if not judgement.advisory]
    return (
        binding[first_greatest([judgement.utilisation for judgement in binding])]
        if binding
        else None
    )
