"""Run-up tables: vibration measured at one point and direction, speed by speed."""

import re
from typing import Any

from stillblock.project.errors import InputError
from stillblock.project.sheets.grid import Grid, holds_number
from stillblock.project.units.numbers import split_number
from stillblock.project.units.quantities import parse, parse_velocity, split_measure

_HEADINGS = {
    "speed": r"(?:(?:machine|shaft|engine|running) )?speed|^(?=\(?rpm)",
    "amplitude": (
        r"(?:vibration )?(?:displacement amplitude|amplitude|displacement|ampl?\.?|disp\.?)"
    ),
    "velocity": r"(?:vibration )?(?:velocity|vel\.?)",
    "resonance": r"resonan(?:ce|t)",
    # Analysers export these too, and the fit does not need them.
    "ignored": r"phase.*|time.*|date.*|no\.?|#|reading|index",
}


Readout = tuple[float, str, float | None, bool]


def _heading(text: str) -> tuple[str, str] | None:
    """What a column holds, and the rest of its heading, which should be its unit."""
    for name, spelling in _HEADINGS.items():
        rest, found = re.subn(
            rf"(?<![a-z])(?:{spelling})(?![a-z]{{4}})", " ", text.lower().replace("_", " "), count=1
        )
        if found:
            unit, measure = split_measure(" ".join(re.sub(r"[()\[\],:]", " ", rest).split()))
            return name, f"{re.sub(r'^(?:in|/) (?=[a-z]|μ)', '', unit)} {measure or ''}".strip()
    return None


def _columns(grid: Grid) -> tuple[int, dict[int, tuple[str, str]]]:
    for row in sorted({r for r, _ in grid.cells}):
        found = {c: h for (r, c), text in grid.cells.items() if r == row and (h := _heading(text))}
        names = [name for name, _ in found.values()]
        if names.count("speed") == 1 and {"amplitude", "velocity"} & set(names):
            if names.count("amplitude") > 1 or names.count("velocity") > 1:
                raise InputError(
                    f"{grid.name}:{row + 1}  use one file for each point and direction."
                )
            return row, found
    raise InputError(
        f"{grid.name}: no heading row was found. It needs a speed and an amplitude or velocity, "
        'as in "Speed (rpm), Amplitude (mm rms)".'
    )


def read_run_up(grid: Grid) -> list[Readout]:
    header, columns = _columns(grid)
    rows: dict[int, dict[int, str]] = {}
    for (row, column), text in grid.cells.items():
        if row > header:
            rows.setdefault(row, {})[column] = text
    worded = {row for row, cells in rows.items() if not any(map(holds_number, cells.values()))}
    footers = worded - {min(rows, default=0)}
    measures = grid.measures(cell for cell in grid.cells if cell[0] < header or cell[0] in footers)
    readouts: list[Readout] = []
    for row, cells in rows.items():
        if row in worded:
            if row == min(rows):
                for c in cells.keys() & columns.keys():
                    columns[c] = (
                        columns[c][0],
                        f"{cells[c].strip('()[]')} {columns[c][1]}".strip(),
                    )
            continue
        values: dict[str, Any] = {}
        for column, text in cells.items():
            name, unit = columns.get(column, ("", ""))
            if not name and holds_number(text):
                title = grid.cells.get((header, column), "")
                raise grid.error(
                    (row, column), f'the column "{title}" holds numbers and is not understood.'
                )
            if name == "resonance":
                values[name] = text.lower() in ("true", "yes", "y", "x", "1", "peak")
            elif name not in ("", "ignored") and text != "-":
                if (
                    name != "speed"
                    and len(measures) == 1
                    and not split_measure(f"{text} {unit}")[1]
                ):
                    unit += " " + min(measures)
                values[name] = _cell_value(grid, (row, column), name, unit)
        if "speed" not in values:
            raise grid.error((row, min(cells)), "this row has no speed.")
        readouts += readouts_of(
            values["speed"],
            values.get("amplitude"),
            values.get("velocity"),
            values.get("resonance"),
        )
    if not readouts:
        raise InputError(f"{grid.name}: there are no readings under the heading row.")
    return readouts


def _cell_value(grid: Grid, cell: tuple[int, int], name: str, unit: str) -> Any:
    text = grid.cells[cell]
    try:
        number = split_number(text)
        if number is not None and number.rest:
            unit = "" if split_measure(text)[1] else split_measure(unit)[1] or ""
        typed = f"{text} {unit}".strip()
        value = (
            parse_velocity(typed, grid.decimal)
            if name == "velocity"
            else parse(typed, name, grid.decimal)
        )
    except ValueError as error:
        raise grid.error(cell, str(error)) from None
    if (value[0] if isinstance(value, tuple) else value) < 0:
        raise grid.error(cell, "it cannot be negative.")
    return value


def readouts_of(
    speed: float,
    amplitude: float | None,
    velocity: tuple[float, bool] | None,
    resonance: bool | None,
) -> list[Readout]:
    """A reading of zero, as at the start of a run-up, says nothing about the soil."""
    if speed and amplitude:
        return [(speed, "amplitude", amplitude, bool(resonance))]
    if speed and velocity and velocity[0]:
        return [(speed, "peak" if velocity[1] else "rms", velocity[0], bool(resonance))]
    return [(speed, "amplitude", None, True)] if speed and resonance else []
