"""Every rule, in the order of the report."""

from collections.abc import Iterable

from stillblock.constraints import (
    anchorage,
    hammers,
    measured,
    neighbours,
    proportions,
    resonance,
    settlement,
    strength,
    table_tops,
    transients,
    vibration,
)
from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import Rule
from stillblock.constraints.supports import isolators, piles, soil
from stillblock.models.installation import Installation

_OF_SUPPORT = {
    "soil": soil.RULES,
    "piles": piles.RULES,
    "isolators": isolators.RULES,
    "springs": soil.RULES,
}


def _with(own: Iterable[Rule]) -> tuple[Rule, ...]:
    return (
        *resonance.RULES,
        *vibration.RULES,
        *transients.RULES,
        *neighbours.RULES,
        *hammers.RULES,
        *measured.RULES,
        *own,
        *settlement.RULES,
        *strength.RULES,
        *table_tops.RULES,
        *anchorage.RULES,
        *proportions.RULES,
    )


RULES = _with({rule.name: rule for rules in _OF_SUPPORT.values() for rule in rules}.values())


def rulebook(installation: Installation) -> tuple[Rule, ...]:
    """The rules that this kind of foundation can have."""
    return _with(_OF_SUPPORT[installation.support.kind])


def rules_for(installation: Installation, limits: Limits) -> tuple[Rule, ...]:
    """The rules that are reported."""
    judged = (rule for rule in rulebook(installation) if rule.is_judged(installation, limits))
    return tuple(rule for rule in judged if rule.name not in limits.off)


def is_advisory(rule: Rule, installation: Installation) -> bool:
    return rule.of_old_concrete and installation.structure.stands


def binding_rules(installation: Installation, limits: Limits) -> tuple[Rule, ...]:
    """The rules that a design must pass."""
    return tuple(r for r in rules_for(installation, limits) if not is_advisory(r, installation))
