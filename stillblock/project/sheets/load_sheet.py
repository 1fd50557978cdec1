"""Vendors' load sheets: forces and couples by order, with orders running across or down."""

import math
import re
from dataclasses import dataclass, field

from stillblock.project.errors import InputError
from stillblock.project.sheets.cells import Aside, Cell, bare, holds_number, is_unit
from stillblock.project.sheets.grid import Grid
from stillblock.project.sheets.load_labels import NO_LOAD, case_name, component_of
from stillblock.project.sheets.load_layout import COLUMN, HIGHEST_ORDER, ROW, Layout
from stillblock.project.sheets.load_remarks import Remarks, read_remarks
from stillblock.project.sheets.load_repeats import Stated, governing
from stillblock.project.sheets.load_speed import parse_speed, read_speeds
from stillblock.project.sheets.load_strays import check_stray, check_total, not_understood
from stillblock.project.sheets.load_units import units_over
from stillblock.project.sheets.unused import warnings_of
from stillblock.project.units.numbers import split_number
from stillblock.project.units.quantities import TO_PEAK, parse, split_measure

_KINDS = {"f": "dynamic_force", "m": "dynamic_moment"}
# As for a load that is typed in, which a saved design turns these into.
_LARGEST, _LOWEST_ORDER = {"f": 1e10, "m": 1e11}, 0.01
_MOST_CELLS, _MOST_LABELS = 10_000, 2000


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
class _Meaning:
    """All that the headings over one cell say."""

    headings: list[Cell]
    kinds: set[str]
    directions: set[str]
    orders: set[float]
    roles: set[str]

    @property
    def is_load(self) -> bool:
        return bool(self.kinds and self.directions and self.orders and not self.roles)


class _Reader:
    """A cell joins `used` only when it is understood. All others are refused or named."""

    def __init__(self, grid: Grid) -> None:
        if len(grid.cells) > _MOST_CELLS:
            raise InputError(f"{grid.name}: the limit for a load sheet is {_MOST_CELLS} cells.")
        self.grid, self.sheet, self.speeds = grid, LoadSheet(), read_speeds(grid)
        self.texts = grid.cells | self.speeds.left
        of_speed = self.speeds.left.keys() | self.speeds.passed_over
        cells = {cell: text for cell, text in grid.cells.items() if cell not in of_speed}
        self.layout = Layout(cells, grid.page.merged)
        self.cases = {cell: name for cell, text in self.texts.items() if (name := case_name(text))}
        self.used: set[Cell] = set()
        self.loads: dict[Cell, _Meaning] = {}
        self.remarks = Remarks()
        self.sizes: dict[str, set[float]] = {"f": set(), "m": set()}

    def read(self) -> LoadSheet:
        others = self._find_loads()
        headings = {cell: meaning.headings for cell, meaning in self.loads.items()}
        unit_cells = units_over(self.grid, self.layout, headings)
        self._use([each for cells in unit_cells.values() for each in cells])
        left_aside = self._sort_other_numbers(others)
        self._read_remarks(left_aside)
        repeats: dict[tuple[float, str], list[Stated]] = {}
        for cell, meaning in self.loads.items():
            order, component = self._name(cell, meaning)
            units = [self.layout.labels[each].unit for each in unit_cells[cell]]
            stated = self._value(cell, component[0], units)
            repeats.setdefault((order, component), []).append(stated)
        cases = [self.layout.labels[x].case for each in self.loads.values() for x in each.headings]
        for (order, component), each in repeats.items():
            value = governing(self.grid, f"order {order:g} of {component}", each)
            self.sheet.orders.setdefault(order, {})[component] = value
            if len({x.case.lower() for x in each}) > 1 and all(x.case for x in each):
                cases += [x.case for x in each]
        self.sheet.cases = list(dict.fromkeys(filter(None, cases)))
        self._check_remarked_units()
        self._find_blanks()
        self._settle_speed()
        self.used |= {cell for cell, name in self.cases.items() if name in self.sheet.cases}
        self.sheet.warnings = warnings_of(self.grid, self.used)
        return self.sheet

    def _meaning(self, cell: Cell) -> _Meaning:
        headings = self.layout.headings(cell)
        labels = [self.layout.labels[heading] for heading in headings]
        return _Meaning(
            headings,
            {label.kind for label in labels if label.kind},
            {name for label in labels for name in label.directions},
            {label.order for label in labels if label.order is not None},
            {label.role for label in labels if label.role},
        )

    def _use(self, cells: list[Cell]) -> None:
        self.used |= {self.layout.origin.get(cell, cell) for cell in cells}

    def _find_loads(self) -> dict[Cell, _Meaning]:
        """Gives the numbers that are not loads."""
        layout, others = self.layout, {}
        said = set().union(*map(layout.says, layout.labels))
        if not {"kind", "directions"} <= said:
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
                if "order" in said:
                    raise not_understood(self.grid, layout, cell)
            cause = (
                "no loads stand under its headings."
                if "order" in said
                else "no order was found. Head them as in Primary, 2x or Order 3."
            )
            raise InputError(f"{self.grid.name}: {cause}")
        return others

    def _sort_other_numbers(self, others: dict[Cell, _Meaning]) -> set[Cell]:
        """Gives those that are known to be no loads and no remarks."""
        aside, loads = set(), set(self.loads)
        orders = {order for meaning in self.loads.values() for order in meaning.orders}
        for cell, meaning in others.items():
            if meaning.roles == {"frequency"} and len(meaning.orders) == 1 and min(meaning.orders):
                self._read_frequency(cell, meaning)
            elif meaning.roles == {"phase"} and meaning.orders <= orders:
                self.sheet.has_phases = True
                aside.add(cell)
            elif meaning.roles == {"total"}:
                check_total(self.grid, self.layout, cell, loads)
            elif meaning.roles != {"index"} or meaning.orders or meaning.directions:
                check_stray(self.grid, self.layout, cell)
        return aside

    def _read_frequency(self, cell: Cell, meaning: _Meaning) -> None:
        """A forcing frequency, with its order, gives the speed."""
        units: dict[Cell, str] = {}
        for axis in (ROW, COLUMN):
            units |= {x: bare(self.texts.get(x, "")) for x in self.layout.line(cell, axis)}
        units |= {x: self.layout.labels[x].unit for x in meaning.headings}
        units = {x: unit for x, unit in units.items() if is_unit(unit, ("speed",))}
        own = not self.texts[cell][-1].isdigit()
        typed = " ".join([self.texts[cell], *(() if own else set(units.values()))])
        self.speeds.stated[cell] = parse_speed(self.grid, cell, typed) / min(meaning.orders)
        self._use([cell, *meaning.headings, *units])

    def _read_remarks(self, left_aside: set[Cell]) -> None:
        layout = self.layout
        texts = {c: x for c, x in self.texts.items() if c not in self.used and c not in left_aside}
        lettered = any(meaning.directions & set("xyz") for meaning in self.loads.values())
        for cell in texts.keys() & layout.labels.keys():
            label = layout.labels[cell]
            if lettered and label.directions and not (label.kind or label.directions & set("xyz")):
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
        if lettered and any(own != ours for own, ours in self.remarks.axes.items()):
            self.sheet.own_axes = self.remarks.axes

    def _is_empty_heading(self, cell: Cell) -> bool:
        """Such as "3x" beside "2x" with no loads under it, which is no factor."""
        line = (other for axis in (ROW, COLUMN) for other in self.layout.line(cell, axis))
        beside = any(other in self.used and "order" in self.layout.says(other) for other in line)
        return beside and (self.layout.labels[cell].order or 0) < 10

    def _name(self, cell: Cell, meaning: _Meaning) -> tuple[float, str]:
        order = min(meaning.orders)
        if len(meaning.orders) > 1 or not _LOWEST_ORDER <= order <= HIGHEST_ORDER:
            raise self.grid.error(cell, "each column or row needs one order, greater than zero.")
        component = component_of(min(meaning.kinds), meaning.directions, self.remarks.axes)
        if component is None or len(meaning.kinds) > 1:
            names = (self.grid.cells[self.layout.origin.get(x, x)] for x in meaning.headings)
            raise self.grid.error(
                cell,
                f"its headings ({', '.join(names)[:120]}) do not name one force or couple. With x"
                " along the shaft, y across it and z up, name it as one of fx to mz.",
            )
        return order, component

    def _case(self, cell: Cell) -> str:
        """From its own headings, or else the name beside it or the nearest above it."""
        own = [self.layout.labels[heading].case for heading in self.loads[cell].headings]
        above = [other for other in self.cases if other[0] <= cell[0]]
        near = [x for x in above if x[0] == cell[0] or x[1] <= cell[1]] or above
        if any(own) or not near:
            return " ".join(filter(None, own))
        return self.cases[max(near, key=lambda x: (x[0], x[1] <= cell[1], -abs(x[1] - cell[1])))]

    def _value(self, cell: Cell, kind: str, stated: list[str]) -> Stated:
        text = self.grid.cells[cell].removeprefix("±").removeprefix("+/-").strip()
        if text.lower() in NO_LOAD:
            return Stated(cell, 0.0, None, 0.0, self._case(cell))
        if not holds_number(text) or (number := split_number(text)) is None:
            raise self.grid.error(cell, 'this is not a number. Write 0 or "-" for no load.')
        pairs = [split_measure(each) for each in (number.rest, *stated)]
        if not any(unit for unit, _ in pairs):
            remarked = (x for x in self.remarks.units if not isinstance(x[0], Aside))
            pairs += [split_measure(unit) for _, of, unit in remarked if of == kind]
        units = [unit for unit, _ in pairs if unit]
        measures = {measure for _, measure in pairs if measure} | self._remarked(cell, kind)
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
        return Stated(cell, value, min(sizes, default=None), rounding, self._case(cell))

    def _remarked(self, cell: Cell, kind: str) -> set[str]:
        for remark, kinds, measure in self.remarks.measures:
            if kind not in kinds and measure != "peak" and re.search("[1-9]", self.texts[cell]):
                raise self.grid.error(
                    remark,
                    "this remark may change the scale of both forces and couples, or of one. Write"
                    f' "All values are {measure}", or put it in their units.',
                )
        return {measure for _, kinds, measure in self.remarks.measures if kind in kinds}

    def _size(self, place: Cell | Aside, unit: str, kind: str) -> float:
        return float(f"{self._parse(place, f'1 {unit}', kind):.9g}")

    def _parse(self, place: Cell | Aside, typed: str, kind: str) -> float:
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
            first = self.grid.page.merged.get(cell, cell)
            if first in self.loads and re.search("[1-9]", self.grid.cells[first]):
                raise self.grid.error(first, "it is merged over two loads. Give each its own.")
            self._use(meaning.headings)
            if (blank := f"{name} of order {order:g}") not in self.sheet.blanks:
                self.sheet.blanks.append(blank)

    def _settle_speed(self) -> None:
        self.sheet.speed = self.speeds.one(self.grid)
        with_speed = [cell for cell in self.speeds.stated if cell in self.cases]
        named = {self.cases[cell] for cell in with_speed}
        if len(with_speed) == len(self.speeds.stated) and named and set(self.sheet.cases) - named:
            raise self.grid.error(with_speed[0], "only some cases state a speed. State it for all.")
        for place, speed in self.speeds.others.items():
            # A comment's speed is that of its own cell, whatever the sheet says elsewhere.
            comment = isinstance(place, Aside) and place.place.startswith("the comment")
            if not self.sheet.speed or (comment and not math.isclose(speed, self.sheet.speed)):
                self.sheet.other_speeds[speed] = self.grid.error(
                    place,
                    "this may or may not be the speed of the loads. Give theirs in the project, as"
                    ' in speed = "1000 rpm".',
                )


def read_load_sheet(grid: Grid) -> LoadSheet:
    return _Reader(grid).read()
