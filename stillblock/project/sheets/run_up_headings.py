"""What each column of a run-up table holds, from one, two or three rows of headings."""

import re
from dataclasses import dataclass, field, replace

from stillblock.project.errors import InputError
from stillblock.project.sheets.cells import Cell, holds_number, is_unit
from stillblock.project.sheets.grid import Grid
from stillblock.project.units.quantities import split_measure

OVERALL = 0.0
READINGS = ("amplitude", "displacement", "velocity")
VIBRATION_UNITS = ("amplitude", "velocity")
DIRECTION = r"vertical|horizontal|axial|lateral|transverse|longitudinal"

_NAMES = {
    "unused": r"phase.*|angle.*|acc(?:el(?:eration)?)?\b.*|^(?:deg(?:rees)?|°)$",
    "speed": r"(?:(?:machine|shaft|engine|running|rotor|rotational) )?speed|^(?=rpm)",
    "displacement": r"(?:vibration )?(?:displacement(?: amplitude)?|displ?\.?)",
    "velocity": r"(?:vibration )?(?:velocity|vel\.?)(?: amplitude)?",
    "amplitude": r"(?:vibration )?(?:amplitude|ampl?\.?|magnitude|mag\.?|level)|vibration|vib\.?",
    "resonance": r"resonan(?:ce|t)\??",
}
# A unit may be run together with its name, as in SpeedRPM.
_END = r"(?=[^a-z]|$|(?:[rc]pm|hz|[mu\u03bc]m|mil|in|ips)\b)"
_ORDER = re.compile(
    r"(?<![\w.])(?:(\d{1,2}(?:\.\d+)?) ?(?:[x\u00d7](?: ?rpm)?|(?:st|nd|rd|th) (?:order|harmonic))"
    r"|(?:order|harmonic)\W{1,3}(\d{1,2}(?:\.\d+)?)|(synchronous|sync)"
    r"|overall|direct|unfiltered|broadband|o/?a)(?![a-z\d])"
)


@dataclass(frozen=True)
class Column:
    """An "amplitude" is a displacement or a velocity, by its unit. `order` may be OVERALL."""

    name: str = ""
    order: float | None = None
    unit: str = ""
    measure: str | None = None
    direction: str = ""
    cells: tuple[Cell, ...] = field(default=())


def split_order(text: str) -> tuple[str, float | None]:
    """The text without its "1X" or "overall", and that order."""
    found = _ORDER.search(text)
    number = found and float(found[1] or found[2] or (1 if found[3] else "inf"))
    if found is None or not number:
        return text, None
    return text.replace(found[0], " ", 1), OVERALL if number > 100 else number


def read_heading(text: str) -> Column:
    """`unit` is whatever is left of it."""
    rest, order = split_order(text[:200].lower().replace("_", " "))
    rest, name = " ".join(re.sub(r"[()\[\],:]", " ", rest).split()), ""
    for each, spelling in _NAMES.items():
        rest, found = re.subn(rf"(?<![a-z])(?:{spelling}){_END}", " ", rest, count=1)
        if found:
            name = each
            break
    direction = re.search(rf"\b(?:{DIRECTION})\b", rest)
    rest, measure = split_measure(rest.replace(direction[0], " ") if direction else rest)
    unit = re.sub(r"^(?:in |[/-] ?(?!min\b))(?=[a-z\u03bc])|^-$", "", " ".join(rest.split()))
    return Column(name, order, unit, measure, direction[0] if direction else "")


def is_heading(column: Column) -> bool:
    """Whether all of its words are understood."""
    known = not column.unit or is_unit(column.unit, (*VIBRATION_UNITS, "speed"))
    return known or column.name == "unused"


def _is_reading(column: Column) -> bool:
    unnamed = column.order is not None or is_unit(column.unit, VIBRATION_UNITS)
    return column.name in READINGS or (not column.name and unnamed and is_heading(column))


def read_columns(
    grid: Grid, rows: dict[int, dict[int, str]]
) -> tuple[list[int], dict[int, Column]]:
    """The rows of headings, and what they say of each column."""
    numbered = list(rows)
    at = _main_row(grid, rows)
    stack = [numbered[at]]
    if at and _is_group_row(rows[numbered[at - 1]], rows[numbered[at]]):
        stack.insert(0, numbered[at - 1])
    known = {c for c, text in rows[numbered[at]].items() if is_heading(read_heading(text))}
    for row in numbered[at + 1 : at + 3]:
        parts = {c: read_heading(text) for c, text in rows[row].items()}
        if any(
            holds_number(x) and parts[c].order is None for c, x in rows[row].items() if c in known
        ):
            break
        if not all(is_heading(part) for c, part in parts.items() if c in known):
            break
        stack.append(row)
    columns: dict[int, Column] = {}
    for c in sorted({c for row in stack for c in rows[row]}):
        column = Column()
        for row in stack:
            if c in rows[row]:
                column = _joined(grid, (row, c), column, read_heading(rows[row][c]))
        # A merged heading stands only over the first of its columns.
        group = max((x for x in rows[stack[0]] if x < c), default=None)
        if c not in rows[stack[0]] and group is not None and column.name != "speed":
            column = _under(read_heading(rows[stack[0]][group]), column)
        plain = not column.name and _is_reading(column)
        columns[c] = replace(column, name="amplitude") if plain else column
    return stack, columns


def _main_row(grid: Grid, rows: dict[int, dict[int, str]]) -> int:
    found = []
    for at, cells in enumerate(rows.values()):
        parts = [read_heading(text) for text in cells.values() if not text[-1].isdigit()]
        speeds = [part for part in parts if part.name == "speed"]
        if len(speeds) == 1 and any(map(_is_reading, parts)):
            if is_heading(speeds[0]):
                return at
            found.append(at)
    if found:
        return found[0]
    raise InputError(
        f"{grid.name}: no heading row was found. It needs a speed and an amplitude or velocity, "
        'as in "Speed (rpm), Amplitude (mm rms)".'
    )


def _is_group_row(cells: dict[int, str], under: dict[int, str]) -> bool:
    """Such as "1X" and "2X", each over an amplitude and a phase."""
    parts = {c: read_heading(text) for c, text in cells.items()}
    over_readings = all(c in under and read_heading(under[c]).name != "speed" for c in parts)
    return over_readings and all(is_heading(x) and _is_reading(x) for x in parts.values())


def _joined(grid: Grid, cell: Cell, upper: Column, lower: Column) -> Column:
    if "unused" in (upper.name, lower.name):
        return Column("unused", cells=(*upper.cells, cell))
    for first, second in ((upper.order, lower.order), (upper.measure, lower.measure)):
        if None not in (first, second) and first != second:
            raise grid.error(cell, "it disagrees with the heading above it. Correct one of them.")
    units = dict.fromkeys(unit for unit in (lower.unit, upper.unit) if unit)
    return Column(
        upper.name if upper.name not in ("", "amplitude") else lower.name or upper.name,
        lower.order if upper.order is None else upper.order,
        " ".join(units),
        upper.measure or lower.measure,
        upper.direction or lower.direction,
        (*upper.cells, cell),
    )


def _under(group: Column, column: Column) -> Column:
    if not (_is_reading(group) and _is_reading(column)):
        return column
    same = column.name in ("", "amplitude", group.name) and not column.unit
    return replace(
        column,
        name=column.name or (group.name if same else ""),
        order=group.order if column.order is None else column.order,
        unit=group.unit if same else column.unit,
        measure=column.measure or (group.measure if same else None),
    )
