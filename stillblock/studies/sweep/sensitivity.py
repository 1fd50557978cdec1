"""What moves one design's amplitude and frequencies: each input raised and lowered in turn."""

import math
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from stillblock.models.arrays import Span
from stillblock.models.ties import ROUND_OFF
from stillblock.project.errors import InputError
from stillblock.project.project import Project
from stillblock.project.readers.supports.table import SUPPORT_TABLES
from stillblock.project.schema.document import FORMAT
from stillblock.project.schema.entries import Entry
from stillblock.studies.check.job import check, fixed_design, judged
from stillblock.studies.results.data_frames import data_frame
from stillblock.studies.results.result import Result

if TYPE_CHECKING:
    import pandas as pd

CHANGE = 0.1
_MOST_INPUTS = 60
_PHYSICAL = ("soil", "block", "mat", *SUPPORT_TABLES[::-1], "site", "concrete", "machine")
_NOT_DYNAMIC = {
    "allowable_pressure",
    "friction",
    "baseplate",
    "static_load",
    "drive",
    "anchors",
    "order",
    "capacity",
    "compression",
    "shear",
    "tension",
    "edge_distance",
    "least_spacing",
    "rows",
    "columns",
    "row",
    "static_modulus",
}


@dataclass(frozen=True)
class Swing:
    """The results with one input 10 % lower and 10 % higher; None where that cannot be."""

    input: str
    amplitude_m: tuple[float | None, float | None]
    lowest_mode_hz: tuple[float | None, float | None]
    highest_mode_hz: tuple[float | None, float | None]


@dataclass(frozen=True, repr=False)
class Sensitivity:
    """How the amplitude and the modes of one design move with each input."""

    result: Result
    base: dict[str, float]
    swings: list[Swing]

    @property
    def passes(self) -> bool:
        return self.result.passes

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each input, with the results when it is lowered and raised by a tenth."""
        rows = []
        for swing in self.swings:
            row = {"input": swing.input}
            for name in self.base:
                row[f"{name}_lowered"], row[f"{name}_raised"] = getattr(swing, name)
            rows.append(row)
        return data_frame(rows)

    def to_dict(self) -> dict[str, Any]:
        """The JSON document."""
        return {
            "format": FORMAT,
            "change": CHANGE,
            "base": self.base,
            "swings": [asdict(swing) for swing in self.swings],
        }

    def __repr__(self) -> str:
        return f"<Sensitivity: {len(self.swings)} inputs>"

    def _repr_html_(self) -> str:
        return self.table.to_html(index=False)


def _outputs(result: Result) -> dict[str, float]:
    return {
        "amplitude_m": result.amplitude_m,
        "lowest_mode_hz": min(mode.min_hz for mode in result.mode_list),
        "highest_mode_hz": max(mode.max_hz for mode in result.mode_list),
    }


def _unless_round_off(changed: dict[str, float], base: dict[str, float]) -> dict[str, float]:
    return {
        name: base[name] if math.isclose(value, base[name], rel_tol=ROUND_OFF) else value
        for name, value in changed.items()
    }


def _matters(entry: Entry) -> bool:
    value = entry.value.high if isinstance(entry.value, Span) else entry.value
    return (
        entry.key[0] in _PHYSICAL
        and not _NOT_DYNAMIC.intersection(entry.key)
        and entry.key[-3::2] != ("load", "speed")
        and entry.measure is not None
        and not entry.name.startswith(("soil.mean_", "soil.saturated_"))
        and entry.measure.kind != "angle"
        and isinstance(value, float)
        and 0 < abs(value) < float("inf")
    )


def sensitivity(design: Project | Result) -> Sensitivity:
    """Move each input of a fixed design by a tenth, and see what that does to the results.

    `design` is a project with fixed dimensions, or a result. The swings are the rigid model's.
    """
    if isinstance(design, Result):
        project = design.project.changed(design.project.fixing(design.design))
    else:
        project = design
    result = check(project)
    base = _outputs(result)
    # A load that was stated at the top speed stays stated there while the speed is varied.
    load_speeds = {
        entry.name: entry.scaled(1.0)
        for entry in project.basis.entries
        if entry.assumed and entry.key[-1] == "speed"
    }
    project = project.changed(load_speeds)
    entries = [
        entry
        for entry in project.basis.entries
        if _matters(entry) and entry.name not in load_speeds
    ]
    entries.sort(key=lambda entry: _PHYSICAL.index(str(entry.key[0])))
    swings = []
    for entry in entries[:_MOST_INPUTS]:
        lowered = _unless_round_off(_outputs_when_scaled(project, entry, 1 - CHANGE), base)
        raised = _unless_round_off(_outputs_when_scaled(project, entry, 1 + CHANGE), base)
        swings.append(Swing(entry.name, *((lowered.get(name), raised.get(name)) for name in base)))
    return Sensitivity(result, base, swings)


def _outputs_when_scaled(project: Project, entry: Entry, factor: float) -> dict[str, float]:
    """Empty if the input cannot have that value."""
    try:
        scaled = project.changed({entry.name: entry.scaled(factor)})
        return _outputs(judged(scaled, fixed_design(scaled), verify=False))
    except InputError:
        return {}
