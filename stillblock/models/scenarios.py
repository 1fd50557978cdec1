"""The assumptions about its support under which a foundation must pass."""

from collections.abc import Sequence
from dataclasses import dataclass

from stillblock.models.arrays import Span
from stillblock.models.supports.support import Support


@dataclass(frozen=True)
class Scenario:
    """One method, with one case of springs, of damping or of contact with the soil.

    It covers the whole range of the soil's `modulus`, every machine's range of speed and every
    load case. An analysis gives its results in the order of the scenarios' `number`.
    """

    number: int
    support: Support

    @property
    def method(self) -> str:
        return self.support.name

    @property
    def modulus(self) -> Span:
        return self.support.modulus


def soil_ends(scenarios: Sequence[Scenario]) -> list[tuple[Scenario, float]]:
    """The softest and the stiffest soil among them, each as a scenario and a modulus.

    There is only one if they are the same.
    """
    softest = min(scenarios, key=lambda scenario: scenario.modulus.low)
    stiffest = max(scenarios, key=lambda scenario: scenario.modulus.high)
    if softest is stiffest and softest.modulus.fixed:
        return [(softest, softest.modulus.low)]
    return [(softest, softest.modulus.low), (stiffest, stiffest.modulus.high)]
