"""Run-up tables: vibration measured at one point and direction, speed by speed."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import TypeVar

from stillblock.project.errors import InputError
from stillblock.project.sheets.cells import Aside, Cell, holds_number, is_unit
from stillblock.project.sheets.grid import Grid
from stillblock.project.sheets.remarks import is_plain, screen
from stillblock.project.sheets.run_up_headings import (
    OVERALL,
    READINGS,
    VIBRATION_UNITS,
    Column,
    is_heading,
    read_columns,
    read_heading,
)
from stillblock.project.sheets.run_up_remarks import DOUBTS, direction_in, read_remarks
from stillblock.project.sheets.unused import warnings_of
from stillblock.project.units.numbers import split_number
from stillblock.project.units.quantities import parse, parse_velocity, split_measure, unit_size

_ONE_POINT = "use one file for each point and direction."
_PLACE = re.compile(r"\b(?:point|location|position|direction|axis|channel|sensor|probe)\b", re.I)
_SUMMARY = re.compile(r"(?:total|sum|max|min|mean|average|avg)(?:imum)?\W*", re.IGNORECASE)
_YES, _NO = ("true", "yes", "y", "x", "1", "peak"), ("false", "no", "n", "0", "-")
# Which of our axes each word may mean.
_AXES = dict.fromkeys(("vertical", "v"), "z") | dict.fromkeys(("axial", "a", "longitudinal"), "x")
_AXES |= {"horizontal": "xy", "h": "xy", "lateral": "y", "transverse": "y"}
# As for a reading that is typed in, which a saved design turns these into.
_POSSIBLE = {"speed": (1e-3, 1e4), "amplitude": (1e-10, 1.0), "velocity": (1e-9, 100.0)}

_Said = TypeVar("_Said")


@dataclass(frozen=True)
class Readout:
    """As a Measured has them."""

    speed: float
    kind: str
    value: float | None
    resonance: bool
    order: float | None


@dataclass(frozen=True)
class RunUp:
    readouts: list[Readout]
    warnings: list[str]


class _Reader:
    """A cell joins `used` only when it is understood. All others are refused or named."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.rows: dict[int, dict[int, str]] = {}
        for (row, column), text in grid.cells.items():
            self.rows.setdefault(row, {})[column] = text
        self.stack, self.columns = read_columns(grid, self.rows)
        self.speed = next((c for c, x in self.columns.items() if x.name == "speed"), -1)
        self.readings = {c: x for c, x in self.columns.items() if x.name in READINGS}
        self.data = [row for row in self.rows if row > self.stack[-1] and self._is_data(row)]
        if self.speed < 0 or not self.readings or not self.data:
            raise InputError(f"{grid.name}: there are no readings under the heading row.")
        self.used: set[Cell] = set()
        self.directions: dict[Cell | Aside, str] = {}
        # An unmarked velocity is rms, so only there would the word "peak" change a reading.
        self.peak = any(self._is_velocity(c) and not x.measure for c, x in self.readings.items())

    def read(self, order: float | None, orders: Collection[float] | None, axis: str) -> RunUp:
        self._read_remarks()
        self._check_other_columns()
        chosen = self._chosen(order, orders)
        self.directions |= {x.cells[0]: x.direction for x in chosen.values() if x.direction}
        for place, direction in self.directions.items():
            if axis and axis not in _AXES.get(direction, direction):
                raise self.grid.error(
                    place,
                    f'the project says direction = "{axis}", where x is along the shaft, y across'
                    " it and z up. Correct one of them, or remove this.",
                )
        readouts = [each for row in self.data for each in self._read_row(row, chosen, order)]
        if not readouts:
            raise InputError(f"{self.grid.name}: there are no readings under the heading row.")
        for c, column in self.columns.items():
            if c in chosen or column.name in ("speed", "resonance"):
                self.used |= set(column.cells)
        return RunUp(readouts, warnings_of(self.grid, self.used))

    def _is_data(self, row: int) -> bool:
        cells = self.rows[row]
        speed = cells.get(self.speed, "")
        if not holds_number(speed) and any(map(_SUMMARY.fullmatch, cells.values())):
            return False
        numbers = (text for c, text in cells.items() if c == self.speed or c in self.readings)
        return any(holds_number(x) and read_heading(x).order is None for x in numbers)

    def _unit(self, c: int, text: str) -> str:
        """A cell's own, or else its column's."""
        try:
            number = split_number(text)
        except ValueError:
            number = None
        return split_measure(number.rest if number else "")[0] or self.columns[c].unit

    def _is_velocity(self, c: int, text: str | None = None) -> bool:
        unit = self._unit(c, text or self.rows[self.data[0]].get(c, ""))
        name = self.columns[c].name
        return name == "velocity" or (name == "amplitude" and is_unit(unit, ("velocity",)))

    def _read_remarks(self) -> None:
        table, remarks = {*self.stack, *self.data}, []
        headings = [self.rows[row] for row in self.stack]
        for row, cells in self.rows.items():
            if row not in table and cells in headings:
                self.used |= {(row, c) for c in cells}
            elif row not in table:
                remarks.append([(row, c) for c in cells])
                if self.stack[-1] < row < self.data[-1]:
                    self._check_interruption(row)
        said = read_remarks(self.grid, remarks, self.peak)
        self.used |= said.understood
        self.directions |= said.directions
        for name, values in (("measure", said.measures), ("order", said.orders)):
            self._apply(name, dict(values))
        for cell, unit in said.units.items():
            self._apply_unit(cell, unit)

    def _check_interruption(self, row: int) -> None:
        """Headings among the readings start another table, which the first must not swallow."""
        for c, text in self.rows[row].items():
            part = read_heading(text)
            new = is_heading(part) and (part.unit or part.measure or part.order is not None)
            if row > self.data[0] and (new or _PLACE.search(text) or split_measure(text)[1]):
                raise self.grid.error((row, c), f"another table seems to start here: {_ONE_POINT}")

    def _apply(self, name: str, said: dict[Cell, _Said]) -> None:
        for cell, value in said.items():
            own = [getattr(column, name) for column in self.readings.values()]
            if len(set(said.values())) > 1 or not {None, value} & set(own):
                raise self.grid.error(
                    cell, "this remark disagrees with a heading or another remark. Correct one."
                )
            for c, column in self.readings.items():
                if getattr(column, name) is None and self._speaks_of(cell, c):
                    self.readings[c] = self.columns[c] = replace(column, **{name: value})  # type: ignore[arg-type]

    def _speaks_of(self, remark: Cell, c: int) -> bool:
        text = " ".join(self.rows[remark[0]].values()).lower()
        named = {"velocit" in text, "displacement" in text}
        return len(named) == 1 or ("velocit" in text) == self._is_velocity(c)

    def _apply_unit(self, cell: Cell, unit: str, fills: bool = True) -> None:
        kind = next(kind for kind in VIBRATION_UNITS if is_unit(unit, (kind,)))
        fits = ("amplitude", "velocity" if kind == "velocity" else "displacement")
        for c, column in self.readings.items():
            own = self._unit(c, self.rows[self.data[0]].get(c, ""))
            if fills and not own and column.name in fits:
                self.readings[c] = self.columns[c] = replace(column, unit=unit)
            elif is_unit(own, (kind,)) and not math.isclose(
                *(unit_size(x, kind) for x in (own, unit))
            ):
                raise self.grid.error(
                    cell, "this remark and the table's own units disagree. Correct one of them."
                )

    def _check_other_columns(self) -> None:
        others: dict[int, list[Cell]] = {}
        for row in self.data:
            for c in self.rows[row].keys() - {self.speed, *self.readings}:
                others.setdefault(c, []).append((row, c))
        for c in sorted(others.keys() | self.columns.keys() - {self.speed, *self.readings}):
            column, cells = self.columns.get(c, Column()), others.get(c, [])
            if column.name:
                continue
            title = " ".join(self.grid.cells[cell] for cell in column.cells)
            for cell in (cell for cell in cells if holds_number(self.grid.cells[cell])):
                if not title or _may_be_vibration(f"{title} {self._unit_of(cell)}"):
                    raise self.grid.error(
                        cell,
                        f'the column "{title}" holds numbers and is not understood. Head it as in'
                        f' "Amplitude (mm p-p)", or remove it, and {_ONE_POINT}',
                    )
            texts = {self.grid.cells[cell]: cell for cell in cells}
            if _PLACE.search(title) and len(texts) > 1:
                raise self.grid.error(column.cells[0], _ONE_POINT)
            for cell in (*column.cells, *texts.values()):
                text = self.grid.cells[cell]
                screen(self.grid, cell, text, DOUBTS, self.peak)
                if is_unit(text, VIBRATION_UNITS) and cell not in column.cells:
                    self._apply_unit(cell, split_measure(text)[0], fills=False)
                if direction := direction_in(f"{title} {text}") or direction_in(text):
                    self.directions[cell] = direction
            if not cells and is_plain(title):
                self.used |= set(column.cells)

    def _unit_of(self, cell: Cell) -> str:
        return re.sub(r"^[-+\d.,eE ]+", "", self.grid.cells[cell])

    def _chosen(self, order: float | None, orders: Collection[float] | None) -> dict[int, Column]:
        """The columns of the order that the project asks for, or all that the machine has."""
        wanted = [None, order] if order else None if orders is None else [None, OVERALL, *orders]
        chosen = {c: x for c, x in self.readings.items() if wanted is None or x.order in wanted}
        if not chosen:
            first = next(iter(self.readings.values()))
            held = f"of order {first.order:g}" if first.order else "overall"
            cause = (
                f"the project says order = {order:g}" if order else "the machine has no such load"
            )
            raise self.grid.error(
                first.cells[0], f"these readings are {held}, but {cause}. Correct one of them."
            )
        seen = set()
        for c, column in chosen.items():
            what = self._is_velocity(c), (order if column.order is None else column.order) or None
            if what in seen:
                raise self.grid.error(column.cells[-1], _ONE_POINT)
            seen.add(what)
        return chosen

    def _read_row(self, row: int, chosen: dict[int, Column], order: float | None) -> list[Readout]:
        cells = self.rows[row]
        if cells.get(self.speed, "-") == "-":
            raise self.grid.error((row, min(cells)), "this row has no speed.")
        speed, resonance = self._value((row, self.speed))[1], False
        for c, text in cells.items():
            if c in self.columns and self.columns[c].name == "resonance":
                resonance = resonance or text.lower() in _YES
                self.used |= {(row, c)} if text.lower() in (*_YES, *_NO) else set()
        found: list[Readout] = []
        for c, column in chosen.items():
            kind, value = self._value((row, c)) if cells.get(c, "-") != "-" else ("", 0.0)
            # A reading of zero, as at the start of a run-up, says nothing about the soil.
            if speed and value:
                of = order if column.order is None else column.order or None
                # One mark is one peak, however many columns there are.
                found.append(Readout(speed, kind, value, resonance and not found, of))
                self.used.add((row, c))
        if speed and resonance and not found:
            of = order or next(iter(chosen.values())).order or None
            found.append(Readout(speed, "amplitude", None, True, of))
        if resonance and len({x.order or None for x in chosen.values()} - {None}) > 1:
            raise self.grid.error(
                (row, self.speed), "which order peaks here is not clear. Give order in the project."
            )
        self.used |= {(row, self.speed)} if found else set()
        return found

    def _value(self, cell: Cell) -> tuple[str, float]:
        text, column = self.grid.cells[cell], self.columns[cell[1]]
        digits, measure = split_measure(text)
        try:
            number = split_number(digits)
            unit = "" if number is not None and number.rest else column.unit
            typed = f"{digits} {unit} {measure or column.measure or ''}".strip()
            if column.name == "speed":
                kind, value = "speed", parse(typed, "speed", self.grid.decimal)
            elif self._is_velocity(cell[1], text):
                value, is_peak = parse_velocity(typed, self.grid.decimal)
                kind = "peak" if is_peak else "rms"
            else:
                kind, value = "amplitude", parse(typed, "amplitude", self.grid.decimal)
        except ValueError as error:
            raise self.grid.error(cell, str(error)) from None
        if value < 0:
            raise self.grid.error(cell, "it cannot be negative.")
        least, most = _POSSIBLE.get(kind, _POSSIBLE["velocity"])
        if value and not least <= value <= most:
            raise self.grid.error(cell, "no instrument reads this. Check it and its unit.")
        return kind, value


def _may_be_vibration(title: str) -> bool:
    words = re.findall(r"[a-z\u03bc]+(?:/[a-z]+)?", title.lower())
    part = read_heading(title)
    units = any(word != "in" and is_unit(word, VIBRATION_UNITS) for word in words)
    return units or bool(part.measure or part.direction) or part.order is not None


def read_run_up(
    grid: Grid, order: float | None = None, orders: Collection[float] | None = None, axis: str = ""
) -> RunUp:
    """`order` and `axis` are what the project says of the readings, and `orders` its machine's."""
    return _Reader(grid).read(order, orders, axis)
