"""Run-up tables: vibration measured at one point and direction, speed by speed."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import TypeVar

from stillblock.project.errors import InputError
from stillblock.project.sheets.cells import Cell, SideNote, holds_number, is_unit
from stillblock.project.sheets.grid import Grid
from stillblock.project.sheets.remarks import is_plain, refuse_if_doubtful
from stillblock.project.sheets.run_up_headings import (
    OVERALL,
    READINGS,
    VIBRATION_UNITS,
    RunUpColumn,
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
_YES = ("true", "yes", "y", "x", "1", "peak")
_NO = ("false", "no", "n", "0", "-")
# Which of our axes each word may mean.
_AXES = dict.fromkeys(("vertical", "v"), "z") | dict.fromkeys(("axial", "a", "longitudinal"), "x")
_AXES |= {"horizontal": "xy", "h": "xy", "lateral": "y", "transverse": "y"}
# A saved design turns a table into typed readings, so the same bounds apply.
_POSSIBLE = {"speed": (1e-3, 1e4), "amplitude": (1e-10, 1.0), "velocity": (1e-9, 100.0)}

_Said = TypeVar("_Said")


@dataclass(frozen=True)
class Readout:
    """One reading. The fields mean the same as those of `Measured`."""

    speed: float
    kind: str
    value: float | None
    resonance: bool
    order: float | None


@dataclass(frozen=True)
class RunUpTable:
    readouts: list[Readout]
    warnings: list[str]


class _RunUpReader:
    """A cell joins `used` only when it is understood. All others are refused or named."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.rows = grid.rows()
        self.heading_rows, self.columns = read_columns(grid, self.rows)
        self.speed_column = next(
            (index for index, column in self.columns.items() if column.name == "speed"), -1
        )
        self.readings = {
            index: column for index, column in self.columns.items() if column.name in READINGS
        }
        self.data_rows = [
            row for row in self.rows if row > self.heading_rows[-1] and self._is_data(row)
        ]
        if self.speed_column < 0 or not self.readings or not self.data_rows:
            raise InputError(f"{grid.name}: there are no readings under the heading row.")
        self.used: set[Cell] = set()
        self.directions: dict[Cell | SideNote, str] = {}
        # An unmarked velocity is rms, so only there would the word "peak" change a reading.
        self.peak_matters = any(
            self._is_velocity(index) and not column.measure
            for index, column in self.readings.items()
        )

    def read(self, order: float | None, orders: Collection[float] | None, axis: str) -> RunUpTable:
        self._read_remarks()
        self._check_other_columns()
        chosen = self._chosen(order, orders)
        self.directions |= {
            column.cells[0]: column.direction for column in chosen.values() if column.direction
        }
        for place, direction in self.directions.items():
            if axis and axis not in _AXES.get(direction, direction):
                raise self.grid.error(
                    place,
                    f'the project says direction = "{axis}", where x is along the shaft, y across'
                    " it and z up. Correct one of them, or remove this.",
                )
        readouts = [
            readout for row in self.data_rows for readout in self._read_row(row, chosen, order)
        ]
        if not readouts:
            raise InputError(f"{self.grid.name}: there are no readings under the heading row.")
        for index, column in self.columns.items():
            if index in chosen or column.name in ("speed", "resonance"):
                self.used |= set(column.cells)
        return RunUpTable(readouts, warnings_of(self.grid, self.used))

    def _is_data(self, row: int) -> bool:
        cells = self.rows[row]
        speed = cells.get(self.speed_column, "")
        if not holds_number(speed) and any(map(_SUMMARY.fullmatch, cells.values())):
            return False
        numbers = (
            text
            for index, text in cells.items()
            if index == self.speed_column or index in self.readings
        )
        return any(holds_number(text) and read_heading(text).order is None for text in numbers)

    def _unit(self, index: int, text: str) -> str:
        """The unit typed in the cell, or else that of its column."""
        try:
            number = split_number(text)
        except ValueError:
            number = None
        return split_measure(number.rest if number else "")[0] or self.columns[index].unit

    def _is_velocity(self, index: int, text: str | None = None) -> bool:
        unit = self._unit(index, text or self.rows[self.data_rows[0]].get(index, ""))
        name = self.columns[index].name
        return name == "velocity" or (name == "amplitude" and is_unit(unit, ("velocity",)))

    def _read_remarks(self) -> None:
        table = {*self.heading_rows, *self.data_rows}
        remarks = []
        headings = [self.rows[row] for row in self.heading_rows]
        for row, cells in self.rows.items():
            if row not in table and cells in headings:
                self.used |= {(row, index) for index in cells}
            elif row not in table:
                remarks.append([(row, index) for index in cells])
                if self.heading_rows[-1] < row < self.data_rows[-1]:
                    self._check_interruption(row)
        said = read_remarks(self.grid, remarks, self.peak_matters)
        self.used |= said.understood
        self.directions |= said.directions
        for name, values in (("measure", said.measures), ("order", said.orders)):
            self._apply(name, dict(values))
        for cell, unit in said.units.items():
            self._apply_unit(cell, unit)

    def _check_interruption(self, row: int) -> None:
        """Headings among the readings start another table, which the first must not swallow."""
        for index, text in self.rows[row].items():
            part = read_heading(text)
            new = is_heading(part) and (part.unit or part.measure or part.order is not None)
            if row > self.data_rows[0] and (new or _PLACE.search(text) or split_measure(text)[1]):
                raise self.grid.error(
                    (row, index), f"another table seems to start here: {_ONE_POINT}"
                )

    def _apply(self, name: str, said: dict[Cell, _Said]) -> None:
        """Gives the measure or the order in a remark to the columns that state none."""
        for cell, value in said.items():
            in_headings = [getattr(column, name) for column in self.readings.values()]
            if len(set(said.values())) > 1 or not {None, value} & set(in_headings):
                raise self.grid.error(
                    cell, "this remark disagrees with a heading or another remark. Correct one."
                )
            for index, column in self.readings.items():
                if getattr(column, name) is None and self._is_about(cell, index):
                    self.readings[index] = self.columns[index] = replace(column, **{name: value})  # type: ignore[arg-type]

    def _is_about(self, remark: Cell, index: int) -> bool:
        text = " ".join(self.rows[remark[0]].values()).lower()
        of_velocity = "velocit" in text
        if of_velocity == ("displacement" in text):
            return True
        return of_velocity == self._is_velocity(index)

    def _apply_unit(self, cell: Cell, unit: str, fills: bool = True) -> None:
        kind = next(kind for kind in VIBRATION_UNITS if is_unit(unit, (kind,)))
        fits = ("amplitude", "velocity" if kind == "velocity" else "displacement")
        for index, column in self.readings.items():
            table_unit = self._unit(index, self.rows[self.data_rows[0]].get(index, ""))
            if fills and not table_unit and column.name in fits:
                self.readings[index] = self.columns[index] = replace(column, unit=unit)
            elif is_unit(table_unit, (kind,)) and not math.isclose(
                *(unit_size(name, kind) for name in (table_unit, unit))
            ):
                raise self.grid.error(
                    cell, "this remark and the table's own units disagree. Correct one of them."
                )

    def _check_other_columns(self) -> None:
        others: dict[int, list[Cell]] = {}
        for row in self.data_rows:
            for index in self.rows[row].keys() - {self.speed_column, *self.readings}:
                others.setdefault(index, []).append((row, index))
        for index in sorted(
            others.keys() | self.columns.keys() - {self.speed_column, *self.readings}
        ):
            column = self.columns.get(index, RunUpColumn())
            cells = others.get(index, [])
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
                refuse_if_doubtful(self.grid, cell, text, DOUBTS, self.peak_matters)
                if is_unit(text, VIBRATION_UNITS) and cell not in column.cells:
                    self._apply_unit(cell, split_measure(text)[0], fills=False)
                if direction := direction_in(f"{title} {text}") or direction_in(text):
                    self.directions[cell] = direction
            if not cells and is_plain(title):
                self.used |= set(column.cells)

    def _unit_of(self, cell: Cell) -> str:
        return re.sub(r"^[-+\d.,eE ]+", "", self.grid.cells[cell])

    def _chosen(
        self, order: float | None, orders: Collection[float] | None
    ) -> dict[int, RunUpColumn]:
        """The columns of the order that the project asks for, or all that the machine has."""
        wanted = None
        if order:
            wanted = [None, order]
        elif orders is not None:
            wanted = [None, OVERALL, *orders]
        chosen = {
            index: column
            for index, column in self.readings.items()
            if wanted is None or column.order in wanted
        }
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
        for index, column in chosen.items():
            quantity = (
                self._is_velocity(index),
                (order if column.order is None else column.order) or None,
            )
            if quantity in seen:
                raise self.grid.error(column.cells[-1], _ONE_POINT)
            seen.add(quantity)
        return chosen

    def _read_row(
        self, row: int, chosen: dict[int, RunUpColumn], order: float | None
    ) -> list[Readout]:
        cells = self.rows[row]
        if cells.get(self.speed_column, "-") == "-":
            raise self.grid.error((row, min(cells)), "this row has no speed.")
        speed = self._value((row, self.speed_column))[1]
        resonance = False
        for index, text in cells.items():
            if index in self.columns and self.columns[index].name == "resonance":
                resonance = resonance or text.lower() in _YES
                if text.lower() in (*_YES, *_NO):
                    self.used.add((row, index))
        readouts: list[Readout] = []
        for index, column in chosen.items():
            kind, value = self._value((row, index)) if cells.get(index, "-") != "-" else ("", 0.0)
            # A reading of zero, as at the start of a run-up, says nothing about the soil.
            if speed and value:
                its_order = order if column.order is None else column.order or None
                # One mark is one resonance, however many columns there are.
                readouts.append(Readout(speed, kind, value, resonance and not readouts, its_order))
                self.used.add((row, index))
        if speed and resonance and not readouts:
            its_order = order or next(iter(chosen.values())).order or None
            readouts.append(Readout(speed, "amplitude", None, True, its_order))
        if resonance and len({column.order or None for column in chosen.values()} - {None}) > 1:
            raise self.grid.error(
                (row, self.speed_column),
                "which order peaks here is not clear. Give order in the project.",
            )
        if readouts:
            self.used.add((row, self.speed_column))
        return readouts

    def _value(self, cell: Cell) -> tuple[str, float]:
        text = self.grid.cells[cell]
        column = self.columns[cell[1]]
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
) -> RunUpTable:
    """`order` and `axis` are what the project says of the readings, and `orders` its machine's."""
    return _RunUpReader(grid).read(order, orders, axis)
