"""A pasted or dropped table, as what it would write into the project file."""

from dataclasses import dataclass
from typing import Any

from stillblock.models.arrays import Span
from stillblock.models.axes import COMPONENTS
from stillblock.project.editing import edited
from stillblock.project.errors import InputError, Key
from stillblock.project.readers.load_sheets import rival_speeds, sheet_warnings, speed_doubt
from stillblock.project.schema.fields import as_list
from stillblock.project.schema.ground import MODULUS_KEYS
from stillblock.project.sheets.grid import Grid
from stillblock.project.sheets.load_sheet import read_load_sheet
from stillblock.project.sheets.soil_sheet import Values, read_soil_sheet
from stillblock.project.source import Source, typed_at
from stillblock.project.units.display import Units

# Six figures are more than any data sheet means, and keep a converted value short.
_FIGURES = 6


@dataclass(frozen=True)
class Pasted:
    """`rows` are loads or layers, as they would be typed. `whole` has keys of [soil] itself."""

    rows: list[dict[str, Any]]
    whole: dict[str, Any]
    warnings: list[str]


def _typed(value: float, kind: str, units: Units) -> str | float:
    rounded = float(f"{value / units.size(kind):.{_FIGURES}g}")
    if kind == "number":
        return int(rounded) if rounded.is_integer() else rounded
    return units.typed(rounded * units.size(kind), kind)


def pasted_loads(grid: Grid, top_speed: float, speed: float | None, units: Units) -> Pasted:
    """Zero-to-peak. A `speed` replaces that at which the sheet states them."""
    sheet = read_load_sheet(grid)
    if speed is None and (doubts := rival_speeds(sheet, top_speed)):
        raise doubts[0]
    warnings = sheet_warnings(grid.name, sheet)
    warnings += [
        f"Its {measure} values are converted to zero-to-peak."
        for measure in sorted(sheet.converted)
    ]
    if speed and sheet.speed:
        warnings.append(f"It states {units.show(sheet.speed, 'speed')}, which your speed replaces.")
    elif not (speed or sheet.speed):
        warnings.append("It states no speed, so its loads are taken at the machine's top speed.")
    stated = speed or sheet.speed
    rows = []
    if stated and stated > 1.001 * top_speed:
        warnings.append(speed_doubt(grid.name, stated, top_speed, units))
    for order, values in sorted(sheet.orders.items()):
        row: dict[str, Any] = {"name": f"order {order:g}", "order": _typed(order, "number", units)}
        if stated:
            row["speed"] = _typed(stated, "speed", units)
        for name in (name for name in COMPONENTS if name in values):
            row[name] = _typed(values[name], "force" if name[0] == "f" else "moment", units)
        rows.append(row)
    return Pasted(rows, {}, warnings)


def pasted_soil(grid: Grid, units: Units) -> Pasted:
    sheet = read_soil_sheet(grid)

    def typed(span: Span, kind: str) -> Any:
        low, high = (_typed(end, kind, units) for end in (span.low, span.high))
        return low if span.fixed else {"min": low, "max": high}

    def table(values: Values) -> dict[str, Any]:
        keys = sorted(values, key=lambda key: key != "thickness")
        row = {key: typed(values[key], sheet.kinds[key]) for key in keys}
        if "n60" in row:
            row["spt"] = {"n60": row.pop("n60")}
        return row

    layers = list(map(table, sheet.layers))
    whole = table(sheet.whole)
    if len(layers) == 1:
        return Pasted([], layers[0] | whole, sheet.warnings)
    return Pasted(layers, whole, sheet.warnings)


def _appended(text: str, key: Key, rows: list[dict[str, Any]]) -> str:
    there = as_list(typed_at(Source(text, "").tables, key) or [])
    for index, row in enumerate(rows, start=len(there)):
        text = edited(text, (*key, index), row)
    return text


def with_loads(text: str, machine: Key, pasted: Pasted, at: Any, replace: bool) -> str:
    """Adds the pasted loads, acting `at` one place. `replace` first removes the machine's loads."""
    if typed_at(Source(text, "").tables, machine) is None:
        raise InputError("This machine is no longer in the project.")
    if replace:
        for name in ("load", "load_sheet"):
            text = edited(text, (*machine, name), None)
    return _appended(text, (*machine, "load"), [row | {"at": at} for row in pasted.rows])


def with_soil(text: str, pasted: Pasted) -> str:
    """Puts the pasted soil in place of whatever gave the soil its stiffness."""
    for name, value in (dict.fromkeys(MODULUS_KEYS) | pasted.whole).items():
        text = edited(text, ("soil", name), value)
    return _appended(text, ("soil", "layer"), pasted.rows)
