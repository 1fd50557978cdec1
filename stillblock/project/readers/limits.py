"""From [limits] to the limits in force: the user's, else a named criterion's, else the default."""

import math
from dataclasses import replace
from typing import Any

from stillblock.constraints.criteria.catalogue import CRITERIA, is_laxer, named_limits
from stillblock.constraints.limits import Limits, VibrationLimit
from stillblock.constraints.rule import PROJECT_LIMIT
from stillblock.constraints.rulebook import RULES, rulebook
from stillblock.models.installation import Installation
from stillblock.project.readers.notes import Notes
from stillblock.project.schema import document as schema
from stillblock.project.schema.entries import Entry, measure_of


def build_limits(
    table: schema.Limits, installation: Installation, capacities: dict[str, Any], notes: Notes
) -> Limits:
    lowest = float(installation.forcing[:, 0].min()) / math.tau if installation.orders else 0.0
    values, origins = named_limits(table.criteria or (), lowest)
    given = {key: getattr(table, key) for key in table.model_fields_set}
    for name in values:
        if name in schema.Limits.model_fields and name not in (*given, "velocity"):
            _assume(name, values[name], origins[name], notes)
    if table.velocity:
        # A limit on the rms velocity is no substitute for one on its peak, nor the reverse.
        stated = VibrationLimit.on_velocity(*table.velocity)
        kept = (each for each in values.get("velocity", ()) if each.measure != stated.measure)
        given["velocity"] = (stated, *kept)
    for name in (
        name for name in values if name in given and is_laxer(name, given[name], values[name])
    ):
        notes.warnings.append(
            f"limits.{name} replaces a stricter limit of {origins[name]}. The design is not judged"
            " by that one."
        )
    asked = {*given, *(name for name in values if name in schema.Limits.model_fields)}
    values |= given | capacities
    limits = Limits(
        values, frozenset(table.off or ()), origins | dict.fromkeys(given, PROJECT_LIMIT)
    )

    own = {key.name: key for rule in rulebook(installation) for key in rule.keys}
    for key in (key for rule in RULES for key in rule.keys if key.name in given and key.needs):
        if key.name not in own or not key.usable(installation):
            notes.refuse(("limits", key.name), f"this limit needs {key.needs}.")
    for name, key in own.items():
        if name not in values and (default := key.default_for(installation, limits)) is not None:
            limits = replace(limits, values={**limits.values, name: default})
            _assume(name, default, key.why, notes)

    judged = (rule for rule in rulebook(installation) if rule.is_judged(installation, limits))
    used = {key.name for rule in judged for key in rule.keys} | {"criteria", "off"}
    notes.unused += [("limits", n) for n in sorted(asked - used) if values[n] is not False]
    if table.off:
        notes.warnings.append(f"These rules are off, and were not checked: {', '.join(table.off)}.")
    notes.warnings += filter(None, (CRITERIA[name].caution for name in table.criteria or ()))
    return limits


def _assume(key: str, value: Any, why: str, notes: Notes) -> None:
    notes.assumptions.append(Entry(("limits", key), value, measure_of(schema.Limits, key), why))
