"""Warnings about input that can be read, but is probably a mistake."""

import math
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from stillblock.models.arrays import Span
from stillblock.models.installation import Installation
from stillblock.models.machines.machine import Machine
from stillblock.models.ties import ROUND_OFF, exceeds
from stillblock.project.schema.entries import Entry
from stillblock.project.source import typed_at
from stillblock.project.units.display import Units
from stillblock.project.units.numbers import split_number, tidy

# A load or a mass this far outside its baseplate, in m, or a third of its length, is suspect.
_FAR = 1.5
# A speed in Hz above this would be an ordinary one in rpm, and one in rpm below it in Hz.
_HZ_OR_RPM = 100.0
_THOUSANDS_KINDS = ("force", "moment", "stiffness")


def slips(
    entries: Iterable[Entry], typed: Any, installation: Installation, units: Units
) -> list[str]:
    """`typed` holds the project's tables as they were typed."""
    doubts = []
    for entry in (entry for entry in entries if entry.measure and not entry.assumed):
        value = typed_at(typed, entry.key)
        parts = value.values() if isinstance(value, dict) else [value]
        texts = [part for part in parts if isinstance(part, str)]
        doubts += [
            _improbable(entry, units),
            _misplaced(entry, installation, units),
            *(_wrong_unit_of_speed(entry, text, installation) for text in texts[-1:]),
            *(_dot_for_thousands(entry, text) for text in texts),
        ]
    return [doubt for doubt in doubts if doubt]


def _improbable(entry: Entry, units: Units) -> str:
    if not (entry.improbable and entry.measure and entry.measure.usual):
        return ""
    usual = units.span(*entry.measure.usual, entry.measure.kind, 3)
    return (
        f"{entry.name} is {entry.show(units)}, which is improbable. "
        f"The usual range is {usual}: check the value and its unit."
    )


def _misplaced(entry: Entry, installation: Installation, units: Units) -> str:
    if (
        entry.key[-1] != "at"
        or entry.key[0] not in ("machine", "point", "measurement")
        or "baseplate" in entry.key
    ):
        return ""
    of_a_machine = entry.key[0] == "machine"
    machines = [installation.machines[int(entry.key[1])]] if of_a_machine else installation.machines
    tallest = max((box.size[2] for box in installation.structure.pedestals), default=0.0)

    # Anchor bolts are a list of places in plan.
    places = np.atleast_2d(entry.value)
    axes = places.shape[1]

    def beyond(machine: Machine) -> float:
        offsets = np.abs(places - machine.baseplate_at[:axes])
        longer = max(machine.baseplate)
        inside = (*np.divide(machine.baseplate, 2), longer + tallest)[:axes]
        # Points stand on the concrete too, which reaches well beyond the baseplate.
        allowed = max(_FAR, longer / 3) * (1 if of_a_machine else 4)
        return float((offsets - allowed - inside).max())

    if min(map(beyond, machines)) <= ROUND_OFF:
        return ""
    whose = f"the baseplate of {machines[0].name}" if of_a_machine else "every baseplate"
    return (
        f"{entry.name} is {entry.show(units)}, which lies far outside {whose}. Check its unit, and"
        " that it is measured from the project's origin."
    )


def _wrong_unit_of_speed(entry: Entry, typed: str, installation: Installation) -> str:
    if entry.key[-1] != "speed" or entry.key[0] != "machine":
        return ""
    hz = entry.value.high if isinstance(entry.value, Span) else entry.value
    per_minute = re.search(r"min|[a-z]pm", typed.lower())
    if not per_minute and "rad" not in typed.lower() and exceeds(hz, _HZ_OR_RPM):
        return f'{entry.name} is "{typed}", which is {60 * hz:.0f} rpm. Was {hz:g} rpm meant?'
    turning = installation.machines[int(entry.key[1])].harmonics
    if per_minute and turning and any(math.isclose(60 * hz, mains) for mains in (25, 30, 50, 60)):
        return f'{entry.name} is "{typed}", which is very slow. Was {60 * hz:g} Hz meant?'
    return ""


def _dot_for_thousands(entry: Entry, typed: str) -> str:
    """A dot before three digits is read as a decimal point, but "1.500 N" may well mean 1500 N."""
    kind = entry.measure.kind if entry.measure else ""
    number = split_number(tidy(typed).lstrip("± "))
    if number is None or number.mark != "." or not kind.endswith(_THOUSANDS_KINDS):
        return ""
    padded = round(1000 * number.value) % 10 == 0
    small_unit = re.match(r"(?i)n|dan|kg|kp", number.rest)
    if not (padded or small_unit):
        return ""
    return (
        f'{entry.name} is "{typed}", read as {number.value:g} {number.rest}. If the dot marks'
        f' thousands, write "{1000 * number.value:g} {number.rest}".'
    )
