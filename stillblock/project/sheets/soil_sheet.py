"""Tables of soil: a layer in each row or each column, or the properties of one uniform soil."""

import math
from dataclasses import dataclass, field, replace

from stillblock.models.arrays import Span
from stillblock.project.errors import InputError
from stillblock.project.sheets.cells import Cell, bare, holds_number, with_unit
from stillblock.project.sheets.grid import Grid
from stillblock.project.sheets.remarks import refuse_if_doubtful
from stillblock.project.sheets.soil_headings import Heading, heading_of, is_unit_of
from stillblock.project.sheets.unused import warnings_of
from stillblock.project.units.quantities import parse, parse_ratio, split_range

STIFFNESSES = ("shear_modulus", "shear_wave_velocity", "youngs_modulus", "n60")
_WHOLE_SOIL_KEYS = ("allowable_pressure", "friction", "water_depth", "rock_depth")
_DEPTHS = ("top", "bottom", "depths")
_BLANKS = ("-", "--", "n/a", "na")
_ENDLESS = ("inf", "infinite", "\u221e", "half-space", "halfspace", "half space")
_DOUBTS = {
    r"\belev|\blevels?\b|\bdatum\b|\bm?[ao]od\b|below (?:the )?(?:base|found|foot|block)": (
        "the depths. Give them from the ground surface, downwards"
    ),
    r"\b(?:static|large[ -]strain|secant)\b": "the stiffness. Give it at small strains",
}
_MOST_LAYERS = 200

Values = dict[str, Span]


@dataclass
class SoilSheet:
    """In SI units, by the keys of [soil]. The last of the `layers` has no thickness."""

    layers: list[Values]
    whole: Values = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


class _SoilSheetReader:
    """A `line` is a row, or a column if the table is `transposed`. A `place` runs along it."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.used: set[Cell] = set()
        candidates: dict[tuple[bool, int], dict[int, Heading]] = {}
        for (row, column), text in grid.cells.items():
            if not holds_number(text) and (heading := heading_of(text)):
                candidates.setdefault((False, row), {})[column] = heading
                candidates.setdefault((True, column), {})[row] = heading
        with_stiffness = [
            at
            for at, line in candidates.items()
            if {heading.key for heading in line.values()} & {*STIFFNESSES}
        ]
        if not with_stiffness:
            raise InputError(
                f'{grid.name}: no stiffness was found. Head it as in "Vs (m/s)", "Shear modulus'
                ' (MPa)", "Dynamic modulus (MPa)" or "N60".'
            )
        self.transposed, self.head = max(
            with_stiffness, key=lambda at: (len(candidates[at]), self._numbers(*at))
        )
        self.headings = candidates[self.transposed, self.head]
        self.lines = sorted(
            {at[self.transposed] for at in grid.cells if at[self.transposed] > self.head}
        )
        self.used |= {self.cell(self.head, place) for place in self.headings}

    def _numbers(self, transposed: bool, head: int) -> int:
        return sum(
            at[transposed] > head and holds_number(text) for at, text in self.grid.cells.items()
        )

    def cell(self, line: int, place: int) -> Cell:
        return (place, line) if self.transposed else (line, place)

    def texts(self, line: int) -> dict[int, str]:
        cells = {place: self.cell(line, place) for place in self.headings}
        origins = {place: self.grid.worksheet.merged.get(at, at) for place, at in cells.items()}
        return {
            place: self.grid.cells[at] for place, at in origins.items() if at in self.grid.cells
        }

    def error(self, line: int, key: str | None, cause: str) -> InputError:
        places = [place for place, heading in self.headings.items() if heading.key == key]
        return self.grid.error(self.cell(line, min(places or self.texts(line))), cause)

    def read(self) -> SoilSheet:
        self._check_headings()
        lines = [line for line in self.lines if not self._take_units(line)]
        rows = {
            line: self._values(line)
            for line in lines
            if any(map(holds_number, self.texts(line).values()))
        }
        if not 0 < len(rows) <= _MOST_LAYERS:
            raise InputError(f"{self.grid.name}: from 1 to {_MOST_LAYERS} layers are needed.")
        for line in (line for line in lines if line < max(rows) and line not in rows):
            if self.texts(line):
                raise self.error(line, None, "this is neither a layer's number nor a unit.")
        sheet = SoilSheet(
            list(rows.values()),
            kinds={heading.key: heading.kind for heading in self.headings.values()},
        )
        sheet.kinds["thickness"] = "length"
        self._thicknesses(rows, sheet)
        for line, row in rows.items():
            if len(row.keys() & set(STIFFNESSES)) != 1:
                raise self.error(
                    line, None, "each layer needs one measure of stiffness. Keep the one to use."
                )
            for key in row.keys() & set(_WHOLE_SOIL_KEYS):
                if sheet.whole.setdefault(key, row[key]) != row.pop(key):
                    raise self.error(line, key, "one value is needed for the whole soil.")
        for cell, text in self.grid.cells.items():
            # Another column's heading says nothing of these.
            if cell not in self.used and cell[self.transposed] not in (self.head, *rows):
                refuse_if_doubtful(self.grid, cell, text, _DOUBTS)
        for note in self.grid.worksheet.side_notes:
            refuse_if_doubtful(self.grid, note, note.text, _DOUBTS)
        sheet.warnings += warnings_of(self.grid, self.used)
        return sheet

    def _check_headings(self) -> None:
        ranged = {heading.key for heading in self.headings.values() if heading.end == "min"}
        for place, heading in self.headings.items():
            # Beside G min, G max is the top of a range, and not the modulus at small strains.
            text = self.grid.cells[self.cell(self.head, place)].lower()
            if heading.key in ranged and not heading.end and "max" in text:
                self.headings[place] = replace(heading, end="max")
        for place, heading in self.headings.items():
            ends = sorted(twin.end for twin in self.headings.values() if twin.key == heading.key)
            if ends not in ([""], ["max", "min"]):
                raise self.grid.error(
                    self.cell(self.head, place), "give this once, or else as a min and a max."
                )

    def _take_units(self, line: int) -> bool:
        texts = self.texts(line)
        units = {
            place: bare(text)
            for place, text in texts.items()
            if is_unit_of(text, self.headings[place].kind)
        }
        if any(map(holds_number, texts.values())) or set(units.values()) <= {"-"}:
            return False
        for place in texts:
            heading = self.headings[place]
            if place not in units or heading.unit not in ("", units[place]):
                stated = f", {heading.unit}" if heading.unit else ""
                cause = f"this is not the unit of its column{stated}."
                raise self.grid.error(self.cell(line, place), cause)
            self.headings[place] = replace(heading, unit=units[place])
            self.used.add(self.cell(line, place))
        return True

    def _values(self, line: int) -> Values:
        ends_by_key: dict[str, dict[str, Span]] = {}
        for place, text in self.texts(line).items():
            heading = self.headings[place]
            cell = self.cell(line, place)
            self.used.add(cell)
            endless = heading.key in ("thickness", "bottom") and text.lower() in _ENDLESS
            if not endless and text.lower() not in _BLANKS:
                try:
                    ends_by_key.setdefault(heading.key, {})[heading.end] = self._span(text, heading)
                except ValueError as error:
                    raise self.grid.error(cell, str(error)) from None
        values = {}
        for key, ends in ends_by_key.items():
            if len(ends) == 1 and "" not in ends:
                raise self.error(line, key, "a range needs both its min and its max.")
            low, high = ends.get("min", ends.get("")), ends.get("max", ends.get(""))
            assert low and high
            if low.low > high.high:
                raise self.error(line, key, "min is above max.")
            values[key] = Span(low.low, high.high)
            if not values[key].fixed and key not in (*STIFFNESSES, "depths"):
                raise self.error(line, key, "one value is needed here, and not a range.")
        return values

    def _span(self, text: str, heading: Heading) -> Span:
        def value(end: str) -> float:
            typed = with_unit(end, heading.unit.strip("-"))
            if heading.kind == "number":
                return parse_ratio(typed.replace(",", "."))
            return parse(typed, heading.kind, self.grid.decimal)

        if heading.key == "depths" and (text.startswith(">") or text.endswith("+")):
            return Span(value(text.strip(">+ ")), math.inf)
        low, high = map(value, split_range(text) or (text, text))
        if low > high:
            raise ValueError("min is above max.")
        return Span(low, high)

    def _thicknesses(self, rows: dict[int, Values], sheet: SoilSheet) -> None:
        depth = 0.0
        for line, row in rows.items():
            top, bottom, both = (row.pop(key, None) for key in _DEPTHS)
            if both and both.fixed:
                cause = 'this may be the top or the bottom. Write "0 to 2.5", or head it as either.'
                raise self.error(line, "depths", cause)
            top, bottom = top or both, bottom or both
            if top and not math.isclose(top.low, depth, abs_tol=1e-3):
                raise self.error(
                    line,
                    "depths" if both else "top",
                    "the first layer starts at 0, and each other where the last one ends.",
                )
            next_top = next((rows[later].get("top") for later in rows if later > line), None)
            ends = [bottom.high] if bottom else [next_top.low] if next_top else []
            ends += [depth + row["thickness"].low] if "thickness" in row else []
            if ends and not (
                depth < min(ends) and math.isclose(min(ends), max(ends), abs_tol=0.02)
            ):
                raise self.error(line, None, "this layer's depths do not give its thickness.")
            if line != max(rows):
                if not ends or math.isinf(ends[0]):
                    raise self.error(line, None, "every layer but the last needs a thickness.")
                row["thickness"] = Span.at(round(ends[0] - depth, 9))
                depth = ends[0]
            elif ends and math.isfinite(ends[0]):
                row.pop("thickness", None)
                sheet.warnings.append(
                    "The last layer is taken to go on downwards, whatever bottom it is given."
                    " If rock lies there, state the rock depth."
                )


def read_soil_sheet(grid: Grid) -> SoilSheet:
    return _SoilSheetReader(grid).read()
