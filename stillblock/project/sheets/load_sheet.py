"""Vendors' load sheets: forces and couples by order, with orders running across or down."""

import math
import re
from dataclasses import dataclass, field

from stillblock.project.errors import InputError
from stillblock.project.sheets.cells import Cell, SideNote, bare, holds_number, is_unit
from stillblock.project.sheets.grid import Grid
from stillblock.project.sheets.load_labels import NO_LOAD, case_name, component_of
from stillblock.project.sheets.load_layout import COLUMN, HIGHEST_ORDER, ROW, SheetLayout
from stillblock.project.sheets.load_remarks import LoadRemarks, read_remarks
from stillblock.project.sheets.load_repeats import StatedLoad, governing
from stillblock.project.sheets.load_speed import parse_speed, read_speeds
from stillblock.project.sheets.load_strays import check_stray, check_total, not_understood
from stillblock.project.sheets.load_units import units_over
from stillblock.project.sheets.unused import warnings_of
from stillblock.project.units.numbers import split_number
from stillblock.project.units.quantities import TO_PEAK, parse, split_measure

_KINDS = {"f": "dynamic_force", "m": "dynamic_moment"}
# A saved design turns a sheet into typed loads, so the same bounds apply.
_LARGEST = {"f": 1e10, "m": 1e11}
_LOWEST_ORDER = 0.01
_MOST_CELLS = 10_000
_MOST_LABELS = 2000


@dataclass
class LoadSheet:
    """Zero-to-peak components by order, and the speed in Hz at which they are stated.

    `other_speeds` may be a motor's or a trip speed. Each has the error that names it.
    """

    orders: dict[float, dict[str, float]] = field(default_factory=dict)
    speed: float | None = None
    other_speeds: dict[float, InputError] = field(default_factory=dict)
    blanks: list[str] = field(default_factory=list)
    converted: set[str] = field(default_factory=set)
    cases: list[str] = field(default_factory=list)
    own_axes: dict[str, str] = field(default_factory=dict)
    has_phases: bool = False
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _CellMeaning:
    """All that the headings over one cell say."""

    headings: list[Cell]
    kinds: set[str]
    directions: set[str]
    orders: set[float]
    roles: set[str]

    @property
    def is_load(self) -> bool:
        return bool(self.kinds and self.directions and self.orders and not self.roles)


class _LoadSheetReader:
    """A cell joins `used` only when it is understood. All others are refused or named."""

    def __init__(self, grid: Grid) -> None:
        if len(grid.cells) > _MOST_CELLS:
            raise InputError(f"{grid.name}: the limit for a load sheet is {_MOST_CELLS} cells.")
        self.grid = grid
        self.sheet = LoadSheet()
        self.speeds = read_speeds(grid)
        self.texts = grid.cells | self.speeds.remaining
        of_speed = self.speeds.remaining.keys() | self.speeds.passed_over
        cells = {cell: text for cell, text in grid.cells.items() if cell not in of_speed}
        self.layout = SheetLayout(cells, grid.worksheet.merged)
        self.cases = {cell: name for cell, text in self.texts.items() if (name := case_name(text))}
        self.used: set[Cell] = set()
        self.loads: dict[Cell, _CellMeaning] = {}
        self.remarks = LoadRemarks()
        self.sizes: dict[str, set[float]] = {"f": set(), "m": set()}

    def read(self) -> LoadSheet:
        other_numbers = self._find_loads()
        headings = {cell: meaning.headings for cell, meaning in self.loads.items()}
        unit_cells = units_over(self.grid, self.layout, headings)
        self._use([cell for cells in unit_cells.values() for cell in cells])
        phases = self._check_other_numbers(other_numbers)
        self._read_remarks(phases)
        self._read_loads(unit_cells)
        self._check_remarked_units()
        self._find_blanks()
        self._settle_speed()
        self.used |= {cell for cell, name in self.cases.items() if name in self.sheet.cases}
        self.sheet.warnings = warnings_of(self.grid, self.used)
        return self.sheet

    def _read_loads(self, unit_cells: dict[Cell, list[Cell]]) -> None:
        """Fills in the sheet's loads, and the operating cases that they come from."""
        labels = self.layout.labels
        by_name: dict[tuple[float, str], list[StatedLoad]] = {}
        for cell, meaning in self.loads.items():
            order, component = self._order_and_component(cell, meaning)
            units = [labels[unit_cell].unit for unit_cell in unit_cells[cell]]
            by_name.setdefault((order, component), []).append(
                self._value(cell, component[0], units)
            )
        cases = [labels[cell].case for meaning in self.loads.values() for cell in meaning.headings]
        for (order, component), repeats in by_name.items():
            value = governing(self.grid, f"order {order:g} of {component}", repeats)
            self.sheet.orders.setdefault(order, {})[component] = value
            names = [stated.case for stated in repeats]
            if all(names) and len({name.lower() for name in names}) > 1:
                cases += names
        self.sheet.cases = list(dict.fromkeys(filter(None, cases)))

    def _meaning(self, cell: Cell) -> _CellMeaning:
        headings = self.layout.headings(cell)
        labels = [self.layout.labels[heading] for heading in headings]
        return _CellMeaning(
            headings,
            {label.kind for label in labels if label.kind},
            {name for label in labels for name in label.directions},
            {label.order for label in labels if label.order is not None},
            {label.role for label in labels if label.role},
        )

    def _use(self, cells: list[Cell]) -> None:
        self.used |= {self.layout.origin.get(cell, cell) for cell in cells}

    def _find_loads(self) -> dict[Cell, _CellMeaning]:
        """Fills in `loads`, and returns the numbers that are not loads."""
        layout = self.layout
        others = {}
        parts_named = set().union(*map(layout.says, layout.labels))
        if not {"kind", "directions"} <= parts_named:
            raise InputError(
                f"{self.grid.name}: no force or couple was found. Name them as in "
                '"Horizontal force" and "Vertical couple", or as fx to mz.'
            )
        if len(layout.labels) > _MOST_LABELS:
            raise InputError(f"{self.grid.name}: has too many headings for a load sheet.")
        for cell in (cell for cell in layout.cells if cell not in layout.labels):
            meaning = self._meaning(cell)
            if meaning.is_load and (cell in layout.numbers or layout.is_crossing(cell)):
                self.loads[cell] = meaning
                self._use([cell, *meaning.headings])
            elif cell in layout.numbers:
                others[cell] = meaning
        if not self.loads:
            for cell in (cell for cell, meaning in others.items() if meaning.headings):
                if "order" in parts_named:
                    raise not_understood(self.grid, layout, cell)
            cause = (
                "no loads stand under its headings."
                if "order" in parts_named
                else "no order was found. Head them as in Primary, 2x or Order 3."
            )
            raise InputError(f"{self.grid.name}: {cause}")
        return others

    def _check_other_numbers(self, others: dict[Cell, _CellMeaning]) -> set[Cell]:
        """Reads or refuses each number that is not a load. Returns the cells of the phases."""
        phases = set()
        loads = set(self.loads)
        orders = {order for meaning in self.loads.values() for order in meaning.orders}
        for cell, meaning in others.items():
            if meaning.roles == {"frequency"} and len(meaning.orders) == 1 and min(meaning.orders):
                self._read_frequency(cell, meaning)
            elif meaning.roles == {"phase"} and meaning.orders <= orders:
                self.sheet.has_phases = True
                phases.add(cell)
            elif meaning.roles == {"total"}:
                check_total(self.grid, self.layout, cell, loads)
            elif meaning.roles != {"index"} or meaning.orders or meaning.directions:
                check_stray(self.grid, self.layout, cell)
        return phases

    def _read_frequency(self, cell: Cell, meaning: _CellMeaning) -> None:
        """A forcing frequency, with its order, gives the speed."""
        units: dict[Cell, str] = {}
        for axis in (ROW, COLUMN):
            units |= {
                place: bare(self.texts.get(place, "")) for place in self.layout.line(cell, axis)
            }
        units |= {place: self.layout.labels[place].unit for place in meaning.headings}
        units = {place: unit for place, unit in units.items() if is_unit(unit, ("speed",))}
        has_unit = not self.texts[cell][-1].isdigit()
        typed = " ".join([self.texts[cell], *(() if has_unit else set(units.values()))])
        self.speeds.stated[cell] = parse_speed(self.grid, cell, typed) / min(meaning.orders)
        self._use([cell, *meaning.headings, *units])

    def _read_remarks(self, phases: set[Cell]) -> None:
        layout = self.layout
        texts = {
            cell: text
            for cell, text in self.texts.items()
            if cell not in self.used and cell not in phases
        }
        uses_xyz = any(meaning.directions & set("xyz") for meaning in self.loads.values())
        for cell in texts.keys() & layout.labels.keys():
            label = layout.labels[cell]
            if uses_xyz and label.directions and not (label.kind or label.directions & set("xyz")):
                raise self.grid.error(
                    cell,
                    "this may give the sheet's own axes. State them in one cell, as in"
                    ' "X = lateral, Y = vertical, Z = axial", or remove it.',
                )
            if label.order and self._is_empty_heading(cell):
                del texts[cell]
        if len({name.lower() for name in self.cases.values()}) > 1:
            for cell in texts.keys() & self.cases.keys():
                texts[cell] = re.sub(r"(?i)(?:\d+ ?%|half)[ -]load", "case", texts[cell])
        for cell in self.speeds.passed_over:
            texts[cell] = re.sub(r"(?i)speed|rpm", " ", texts[cell])
        rows = {row for row, _ in self.loads}
        in_table = {cell for cell in texts if cell[0] in rows and cell in layout.cells}
        self.remarks = read_remarks(self.grid, texts, in_table)
        self.used |= self.remarks.understood - self.speeds.passed_over - self.cases.keys()
        if uses_xyz and any(theirs != ours for theirs, ours in self.remarks.axes.items()):
            self.sheet.own_axes = self.remarks.axes

    def _is_empty_heading(self, cell: Cell) -> bool:
        """Such as "3x" beside "2x" with no loads under it, which is no factor."""
        line = (neighbour for axis in (ROW, COLUMN) for neighbour in self.layout.line(cell, axis))
        beside = any(
            neighbour in self.used and "order" in self.layout.says(neighbour) for neighbour in line
        )
        return beside and (self.layout.labels[cell].order or 0) < 10

    def _order_and_component(self, cell: Cell, meaning: _CellMeaning) -> tuple[float, str]:
        order = min(meaning.orders)
        if len(meaning.orders) > 1 or not _LOWEST_ORDER <= order <= HIGHEST_ORDER:
            raise self.grid.error(cell, "each column or row needs one order, greater than zero.")
        component = component_of(min(meaning.kinds), meaning.directions, self.remarks.axes)
        if component is None or len(meaning.kinds) > 1:
            names = (
                self.grid.cells[self.layout.origin.get(heading, heading)]
                for heading in meaning.headings
            )
            raise self.grid.error(
                cell,
                f"its headings ({', '.join(names)[:120]}) do not name one force or couple. With x"
                " along the shaft, y across it and z up, name it as one of fx to mz.",
            )
        return order, component

    def _case(self, cell: Cell) -> str:
        """The operating case in a load's headings, or else the one beside it or nearest above."""
        row, column = cell
        in_headings = [self.layout.labels[heading].case for heading in self.loads[cell].headings]
        above = [name for name in self.cases if name[0] <= row]
        near = [name for name in above if name[0] == row or name[1] <= column] or above
        if any(in_headings) or not near:
            return " ".join(filter(None, in_headings))
        nearest = max(near, key=lambda name: (name[0], name[1] <= column, -abs(name[1] - column)))
        return self.cases[nearest]

    def _value(self, cell: Cell, kind: str, heading_units: list[str]) -> StatedLoad:
        text = self.grid.cells[cell].removeprefix("±").removeprefix("+/-").strip()
        if text.lower() in NO_LOAD:
            return StatedLoad(cell, 0.0, None, 0.0, self._case(cell))
        if not holds_number(text) or (number := split_number(text)) is None:
            raise self.grid.error(cell, 'this is not a number. Write 0 or "-" for no load.')
        pairs = [split_measure(unit) for unit in (number.rest, *heading_units)]
        if not any(unit for unit, _ in pairs):
            remarked = (
                remark for remark in self.remarks.units if not isinstance(remark[0], SideNote)
            )
            pairs += [split_measure(unit) for _, unit_kind, unit in remarked if unit_kind == kind]
        units = [unit for unit, _ in pairs if unit]
        measures = {measure for _, measure in pairs if measure} | self._remarked_measures(
            cell, kind
        )
        sizes = {self._size(cell, unit, kind) for unit in units}
        if len(sizes) > 1 or len(measures) > 1:
            raise self.grid.error(
                cell, f"its units disagree: {', '.join([*units, *sorted(measures)])}."
            )
        digits = text[: len(text) - len(number.rest)]
        self.sheet.converted |= measures - {"peak"}
        factor = TO_PEAK[min(measures, default="peak")]
        value = factor * self._parse(cell, f"{digits} {''.join(units[:1])}", kind)
        if not abs(value) <= _LARGEST[kind]:
            raise self.grid.error(cell, "no machine makes so large a load. Check it and its unit.")
        self.sizes[kind] |= sizes
        places = re.search(r"[.,](\d{1,9})", digits)
        rounding = factor * min(sizes, default=0.0) / 2 / 10 ** len(places[1] if places else "")
        return StatedLoad(cell, value, min(sizes, default=None), rounding, self._case(cell))

    def _remarked_measures(self, cell: Cell, kind: str) -> set[str]:
        for remark, kinds, measure in self.remarks.measures:
            if kind not in kinds and measure != "peak" and re.search("[1-9]", self.texts[cell]):
                raise self.grid.error(
                    remark,
                    "this remark may change the scale of both forces and couples, or of one. Write"
                    f' "All values are {measure}", or put it in their units.',
                )
        return {measure for _, kinds, measure in self.remarks.measures if kind in kinds}

    def _size(self, place: Cell | SideNote, unit: str, kind: str) -> float:
        return float(f"{self._parse(place, f'1 {unit}', kind):.9g}")

    def _parse(self, place: Cell | SideNote, typed: str, kind: str) -> float:
        try:
            return parse(typed, _KINDS[kind], self.grid.decimal)
        except ValueError as error:
            raise self.grid.error(place, str(error)) from None

    def _check_remarked_units(self) -> None:
        for place, kind, typed in self.remarks.units:
            unit, measure = split_measure(typed)
            if self.sizes[kind] and (
                self._size(place, unit, kind) not in self.sizes[kind]
                or measure not in (None, "peak", *self.sheet.converted)
            ):
                raise self.grid.error(
                    place, "this remark and the table's own units disagree. Correct one of them."
                )

    def _find_blanks(self) -> None:
        for cell in self.layout.gaps():
            meaning = self._meaning(cell)
            if not meaning.is_load or len(meaning.orders) + len(meaning.kinds) > 2:
                continue
            order = min(meaning.orders)
            name = component_of(min(meaning.kinds), meaning.directions, self.remarks.axes)
            if name is None or name in self.sheet.orders.get(order, {}):
                continue
            first = self.grid.worksheet.merged.get(cell, cell)
            if first in self.loads and re.search("[1-9]", self.grid.cells[first]):
                raise self.grid.error(first, "it is merged over two loads. Give each its own.")
            self._use(meaning.headings)
            if (blank := f"{name} of order {order:g}") not in self.sheet.blanks:
                self.sheet.blanks.append(blank)

    def _settle_speed(self) -> None:
        self.sheet.speed = self.speeds.single(self.grid)
        with_speed = [cell for cell in self.speeds.stated if cell in self.cases]
        named = {self.cases[cell] for cell in with_speed}
        if len(with_speed) == len(self.speeds.stated) and named and set(self.sheet.cases) - named:
            raise self.grid.error(with_speed[0], "only some cases state a speed. State it for all.")
        for place, speed in self.speeds.others.items():
            # A comment's speed is that of its own cell, whatever the sheet says elsewhere.
            comment = isinstance(place, SideNote) and place.place.startswith("the comment")
            if not self.sheet.speed or (comment and not math.isclose(speed, self.sheet.speed)):
                self.sheet.other_speeds[speed] = self.grid.error(
                    place,
                    "this may or may not be the speed of the loads. Give theirs in the project, as"
                    ' in speed = "1000 rpm".',
                )


def read_load_sheet(grid: Grid) -> LoadSheet:
    return _LoadSheetReader(grid).read()
