"""The tables of a trade study, a sweep and a tornado."""

from typing import Any

import numpy as np

from stillblock.models.ties import descending
from stillblock.project.units.display import Units
from stillblock.report.document import Table
from stillblock.report.figures.front import OBJECTIVES, heading
from stillblock.report.figures.sweep import OUTPUTS
from stillblock.report.sections.dimensions import size_text
from stillblock.studies.results.front import Front, value_of
from stillblock.studies.results.result import Result
from stillblock.studies.results.sweep import Sweep
from stillblock.studies.sweep.sensitivity import CHANGE, Sensitivity

_LISTED = 10


def front_table(front: Front) -> Table:
    """A few designs from end to end, with the knee, and those that they are compared with."""
    units = front.project.basis.units

    def row(name: str, result: Result) -> tuple[str, ...]:
        values = (
            units.number(value_of(result, objective), OBJECTIVES[objective][1])
            for objective in front.objectives
        )
        rule = result.governing.rule.name if result.governing else ""
        return (
            name,
            *values,
            size_text(result.dimensions_m, result.basis),
            rule if result.passes else f"FAILS {rule}",
        )

    spread = np.linspace(0, len(front.designs) - 1, _LISTED).round().astype(int).tolist()
    rows = [
        row(
            f"{index + 1}, the knee" if index == front.knee else f"{index + 1}",
            front.designs[index],
        )
        for index in sorted({*spread, front.knee or 0})
    ]
    compared = (("yours", front.compared), ("five times the machine", front.rule_of_thumb))
    rows += [row(name, result) for name, result in compared if result is not None]
    return Table(
        (
            "Design",
            *(heading(front.project, objective) for objective in front.objectives),
            "Dimensions",
            "Governing rule",
        ),
        rows,
    )


def halving(front: Front) -> str:
    """Says how much more concrete or money it takes to halve the vibration."""
    first = front.objectives[0]
    cheapest = front.designs[0]
    shaking = next(
        (name for name in front.objectives[1:] if name in ("amplitude", "velocity")), None
    )
    if shaking is None or first not in ("volume", "cost") or not value_of(cheapest, first):
        return ""
    for number, design in enumerate(front.designs, start=1):
        if value_of(design, shaking) <= value_of(cheapest, shaking) / 2:
            more = value_of(design, first) / value_of(cheapest, first) - 1
            return (
                f"Halving the {shaking} of the least design takes {more:.0%} more"
                f" {OBJECTIVES[first][0].lower()}: see design {number}."
            )
    return f"No design that was found halves the {shaking} of the least one."


def sweep_table(sweep: Sweep) -> Table:
    units = Units(sweep.units)
    outputs = ("volume_m3", "amplitude_m", "lowest_mode_hz")
    keys = list(sweep.varied)
    if not keys or len({row["project"] for row in sweep.rows}) > 1:
        keys.insert(0, "project")

    def cells(row: dict[str, Any]) -> tuple[str, ...]:
        if row["error"] is not None:
            return *("" for _ in outputs), "ERROR", row["error"]
        values = (units.show(row[name], OUTPUTS[name][1]) for name in outputs)
        return *values, "passes" if row["passes"] else "FAILS", row.get("governing_rule", "")

    rows = [(*(str(row.get(key, "")) for key in keys), *cells(row)) for row in sweep.rows]
    return Table(
        (*keys, *(OUTPUTS[name][0] for name in outputs), "Verdict", "Governing rule"), rows
    )


def tornado_table(study: Sensitivity) -> Table:
    def moves(name: str, pair: tuple[float | None, ...]) -> str:
        base = study.base[name]
        return " / ".join(
            "n/a" if value is None or not base else f"{value / base - 1:+.1%}" for value in pair
        )

    def reach(pair: tuple[float | None, ...]) -> float:
        return max(
            (abs(value - study.base["amplitude_m"]) for value in pair if value is not None),
            default=0.0,
        )

    swings = [
        study.swings[i] for i in descending([reach(swing.amplitude_m) for swing in study.swings])
    ]
    rows = [
        (swing.input, *(moves(name, getattr(swing, name)) for name in study.base))
        for swing in swings
    ]
    return Table(
        ("Input", *(OUTPUTS[name][0] for name in study.base)),
        rows,
        f"With each input {CHANGE:.0%} lower / higher, and the others held.",
    )
