"""Finds the rules, and says which of them a foundation is judged by.

Every module of this package may list rules in a tuple called `RULES`. Those under `supports` and
`structures` are for their own kind alone, and all others are for every foundation.
"""

import pkgutil
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import import_module
from types import ModuleType

from stillblock import constraints
from stillblock.constraints import structures, supports
from stillblock.constraints.limits import LimitKey, Limits
from stillblock.constraints.report_order import place_in_report
from stillblock.constraints.rule import Rule
from stillblock.constraints.structures.table import STRUCTURES
from stillblock.constraints.supports.table import SUPPORTS
from stillblock.models.installation import Installation


def _rules_in(module: ModuleType) -> Iterator[Rule]:
    """Its own, and those of every module under it, unless they are for one kind alone."""
    yield from getattr(module, "RULES", ())
    for entry in pkgutil.iter_modules(getattr(module, "__path__", [])):
        child = import_module(f"{module.__name__}.{entry.name}")
        if child not in (supports, structures):
            yield from _rules_in(child)


def _by_name(rules: Iterable[Rule]) -> dict[str, Rule]:
    by_name: dict[str, Rule] = {}
    for rule in rules:
        if rule.name in by_name:
            raise ValueError(f'Two rules are called "{rule.name}". Rename the new one.')
        by_name[rule.name] = rule
    return by_name


@cache
def _rulebook(support_kind: str, structure_kind: str) -> tuple[Rule, ...]:
    modules = (constraints, SUPPORTS[support_kind], STRUCTURES[structure_kind].module)
    by_name = _by_name(rule for module in modules for rule in _rules_in(module))
    return tuple(sorted(by_name.values(), key=place_in_report))


@cache
def all_rules() -> tuple[Rule, ...]:
    """Of every kind of foundation, in the order of the report. Each name comes once."""
    by_name = {
        rule.name: rule
        for support_kind in SUPPORTS
        for structure_kind in STRUCTURES
        for rule in _rulebook(support_kind, structure_kind)
    }
    return tuple(sorted(by_name.values(), key=place_in_report))


def rulebook(installation: Installation) -> tuple[Rule, ...]:
    """The rules that this kind of foundation can have, in the order of the report."""
    return _rulebook(installation.support.kind, installation.structure.kind)


def limit_keys(installation: Installation) -> dict[str, LimitKey]:
    """The keys of those rules, by name. Their order is the same for every kind of foundation."""
    keys = {key.name: key for rule in rulebook(installation) for key in rule.keys}
    names = (key.name for rule in all_rules() for key in rule.keys)
    return {name: keys[name] for name in names if name in keys}


def rules_for(installation: Installation, limits: Limits) -> tuple[Rule, ...]:
    """The rules that are reported."""
    judged = (rule for rule in rulebook(installation) if rule.is_judged(installation, limits))
    return tuple(rule for rule in judged if rule.name not in limits.off)


def is_advisory(rule: Rule, installation: Installation) -> bool:
    return rule.of_old_concrete and installation.structure.stands


def binding_rules(installation: Installation, limits: Limits) -> tuple[Rule, ...]:
    """The rules that a design must pass."""
    reported = rules_for(installation, limits)
    return tuple(rule for rule in reported if not is_advisory(rule, installation))
