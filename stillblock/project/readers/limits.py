"""From [limits] to the limits in force: the user's, else a named criterion's, else the default."""

import math
from dataclasses import replace
from typing import Any

from stillblock.constraints.criteria.catalogue import CRITERIA, is_laxer, named_limits
from stillblock.constraints.limits import Limits, VibrationLimit
from stillblock.constraints.rule import PROJECT_LIMIT
from stillblock.constraints.rulebook import all_rules, limit_keys, rulebook
from stillblock.models.installation import Installation
from stillblock.project.readers.notes import Notes
from stillblock.project.schema import document as schema
from stillblock.project.schema.entries import Entry, measure_of


def build_limits(
    table: schema.Limits, installation: Installation, capacities: dict[str, Any], notes: Notes
) -> Limits:
    lowest_hz = float(installation.forcing[:, 0].min()) / math.tau if installation.orders else 0.0
    from_criteria, origins = named_limits(table.criteria or (), lowest_hz)
    stated = _stated_limits(table, from_criteria)
    _note_criteria(from_criteria, origins, stated, notes)
    limits = Limits(
        from_criteria | stated | capacities,
        frozenset(table.off or ()),
        origins | dict.fromkeys(stated, PROJECT_LIMIT),
    )
    limits = _with_defaults(limits, set(stated), installation, notes)

    asked = {*stated, *(name for name in from_criteria if name in schema.Limits.model_fields)}
    judged = (rule for rule in rulebook(installation) if rule.is_judged(installation, limits))
    used = {key.name for rule in judged for key in rule.keys} | {"criteria", "off"}
    notes.unused += [
        ("limits", name) for name in sorted(asked - used) if limits.values[name] is not False
    ]
    if table.off:
        notes.warnings.append(f"These rules are off, and were not checked: {', '.join(table.off)}.")
    notes.warnings += filter(None, (CRITERIA[name].caution for name in table.criteria or ()))
    return limits


def _stated_limits(table: schema.Limits, from_criteria: dict[str, Any]) -> dict[str, Any]:
    stated = {key: getattr(table, key) for key in table.model_fields_set}
    if table.velocity:
        # A limit on the rms velocity is no substitute for one on its peak, nor the reverse.
        velocity = VibrationLimit.on_velocity(*table.velocity)
        kept = (
            limit
            for limit in from_criteria.get("velocity", ())
            if limit.measure != velocity.measure
        )
        stated["velocity"] = (velocity, *kept)
    return stated


def _note_criteria(
    from_criteria: dict[str, Any], origins: dict[str, str], stated: dict[str, Any], notes: Notes
) -> None:
    """Lists the limits that the named criteria supply, and warns of any that the user relaxes."""
    for name, value in from_criteria.items():
        if name in stated:
            if is_laxer(name, stated[name], value):
                notes.warnings.append(
                    f"limits.{name} replaces a stricter limit of {origins[name]}. The design is"
                    " not judged by that one."
                )
        elif name in schema.Limits.model_fields and name != "velocity":
            _assume(name, value, origins[name], notes)


def _with_defaults(
    limits: Limits, stated: set[str], installation: Installation, notes: Notes
) -> Limits:
    """Fills in the defaults, and refuses a stated limit that this foundation cannot use."""
    applicable = limit_keys(installation)
    for key in (
        key for rule in all_rules() for key in rule.keys if key.name in stated and key.needs
    ):
        if key.name not in applicable or not key.usable(installation):
            notes.refuse(("limits", key.name), f"this limit needs {key.needs}.")
    for name, key in applicable.items():
        if (
            name not in limits.values
            and (default := key.default_for(installation, limits)) is not None
        ):
            limits = replace(limits, values={**limits.values, name: default})
            _assume(name, default, key.why, notes)
    return limits


def _assume(key: str, value: Any, why: str, notes: Notes) -> None:
    notes.assumptions.append(Entry(("limits", key), value, measure_of(schema.Limits, key), why))
