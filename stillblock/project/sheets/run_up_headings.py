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
class RunUpColumn:
    """An "amplitude" is a displacement or a velocity, by its unit. `order` may be OVERALL."""

    name: str = ""
    order: float | None = None
    unit: str = ""
    measure: str | None = None
    direction: str = ""
    cells: tuple[Cell, ...] = field(default=())


def split_order(text: str) -> tuple[str, float | None]:
    """The text without its "1X" or "overall", and that order."""
    match = _ORDER.search(text)
    number = match and float(match[1] or match[2] or (1 if match[3] else "inf"))
    if match is None or not number:
        return text, None
    return text.replace(match[0], " ", 1), OVERALL if number > 100 else number


def read_heading(text: str) -> RunUpColumn:
    """Whatever is not understood as anything else is taken for the unit."""
    rest, order = split_order(text[:200].lower().replace("_", " "))
    rest = " ".join(re.sub(r"[()\[\],:]", " ", rest).split())
    name = ""
    for candidate, spelling in _NAMES.items():
        rest, matches = re.subn(rf"(?<![a-z])(?:{spelling}){_END}", " ", rest, count=1)
        if matches:
            name = candidate
            break
    direction = re.search(rf"\b(?:{DIRECTION})\b", rest)
    rest, measure = split_measure(rest.replace(direction[0], " ") if direction else rest)
    unit = re.sub(r"^(?:in |[/-] ?(?!min\b))(?=[a-z\u03bc])|^-$", "", " ".join(rest.split()))
    return RunUpColumn(name, order, unit, measure, direction[0] if direction else "")


def is_heading(column: RunUpColumn) -> bool:
    """Whether all of its words are understood."""
    known = not column.unit or is_unit(column.unit, (*VIBRATION_UNITS, "speed"))
    return known or column.name == "unused"


def _is_reading(column: RunUpColumn) -> bool:
    unnamed = column.order is not None or is_unit(column.unit, VIBRATION_UNITS)
    return column.name in READINGS or (not column.name and unnamed and is_heading(column))


def read_columns(
    grid: Grid, rows: dict[int, dict[int, str]]
) -> tuple[list[int], dict[int, RunUpColumn]]:
    """The rows of headings, and what they say of each column."""
    row_numbers = list(rows)
    main = _main_row(grid, rows)
    heading_rows = [row_numbers[main]]
    if main and _is_group_row(rows[row_numbers[main - 1]], rows[row_numbers[main]]):
        heading_rows.insert(0, row_numbers[main - 1])
    known = {
        index for index, text in rows[row_numbers[main]].items() if is_heading(read_heading(text))
    }
    for row in row_numbers[main + 1 : main + 3]:
        parts = {index: read_heading(text) for index, text in rows[row].items()}
        if any(
            holds_number(text) and parts[index].order is None
            for index, text in rows[row].items()
            if index in known
        ):
            break
        if not all(is_heading(part) for index, part in parts.items() if index in known):
            break
        heading_rows.append(row)
    columns: dict[int, RunUpColumn] = {}
    for index in sorted({index for row in heading_rows for index in rows[row]}):
        column = RunUpColumn()
        for row in heading_rows:
            if index in rows[row]:
                column = _joined(grid, (row, index), column, read_heading(rows[row][index]))
        # A merged heading stands only over the first of its columns.
        group = max((earlier for earlier in rows[heading_rows[0]] if earlier < index), default=None)
        if index not in rows[heading_rows[0]] and group is not None and column.name != "speed":
            column = _under(read_heading(rows[heading_rows[0]][group]), column)
        plain = not column.name and _is_reading(column)
        columns[index] = replace(column, name="amplitude") if plain else column
    return heading_rows, columns


def _main_row(grid: Grid, rows: dict[int, dict[int, str]]) -> int:
    candidates = []
    for position, cells in enumerate(rows.values()):
        parts = [read_heading(text) for text in cells.values() if not text[-1].isdigit()]
        speeds = [part for part in parts if part.name == "speed"]
        if len(speeds) == 1 and any(map(_is_reading, parts)):
            if is_heading(speeds[0]):
                return position
            candidates.append(position)
    if candidates:
        return candidates[0]
    raise InputError(
        f"{grid.name}: no heading row was found. It needs a speed and an amplitude or velocity, "
        'as in "Speed (rpm), Amplitude (mm rms)".'
    )


def _is_group_row(cells: dict[int, str], under: dict[int, str]) -> bool:
    """Such as "1X" and "2X", each over an amplitude and a phase."""
    parts = {index: read_heading(text) for index, text in cells.items()}
    over_readings = all(
        index in under and read_heading(under[index]).name != "speed" for index in parts
    )
    return over_readings and all(is_heading(part) and _is_reading(part) for part in parts.values())


def _joined(grid: Grid, cell: Cell, upper: RunUpColumn, lower: RunUpColumn) -> RunUpColumn:
    if "unused" in (upper.name, lower.name):
        return RunUpColumn("unused", cells=(*upper.cells, cell))
    for first, second in ((upper.order, lower.order), (upper.measure, lower.measure)):
        if None not in (first, second) and first != second:
            raise grid.error(cell, "it disagrees with the heading above it. Correct one of them.")
    units = dict.fromkeys(unit for unit in (lower.unit, upper.unit) if unit)
    return RunUpColumn(
        upper.name if upper.name not in ("", "amplitude") else lower.name or upper.name,
        lower.order if upper.order is None else upper.order,
        " ".join(units),
        upper.measure or lower.measure,
        upper.direction or lower.direction,
        (*upper.cells, cell),
    )


def _under(group: RunUpColumn, column: RunUpColumn) -> RunUpColumn:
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
