"""Vendors' load sheets: forces and couples by order, with orders running across or down."""

import re
from dataclasses import dataclass, field

from stillblock.models.axes import COMPONENTS
from stillblock.project.errors import InputError
from stillblock.project.sheets.grid import Cell, Grid, holds_number
from stillblock.project.units.numbers import split_number
from stillblock.project.units.quantities import TO_PEAK, parse, split_measure, unit_size

_COUPLE = "(?:couple|moment)s?"
# With the shaft along x. A couple is named by the direction of the forces that make it.
_COMPONENTS = {
    "fx": r"(?:axial|longitudinal) forces?|forces? (?:axial|longitudinal|x)|f ?x",
    "fy": r"(?:horizontal|horiz|lateral|transverse) forces?|forces? (?:horizontal|lateral|y)|f ?y",
    "fz": r"(?:vertical|vert) forces?|forces? (?:vertical|z)|f ?z",
    "mx": rf"torque|(?:torsional|rolling) {_COUPLE}|{_COUPLE} (?:about )?x|m ?x",
    "my": rf"(?:vertical|vert|pitching) {_COUPLE}|{_COUPLE} (?:vertical|(?:about )?y)|m ?y",
    "mz": rf"(?:horizontal|horiz|yawing) {_COUPLE}|{_COUPLE} (?:horizontal|(?:about )?z)|m ?z",
}
_ORDINALS = {
    "primary": 1,
    "first": 1,
    "secondary": 2,
    "second": 2,
    "tertiary": 3,
    "third": 3,
    "fourth": 4,
    "half": 0.5,
}
_VALUE = r"(\d+(?:[.,]\d+)?)"
_ORDER = re.compile(
    rf"\b(?:({'|'.join(_ORDINALS)})|{_VALUE} ?(?:x(?: ?rpm)?|\u00d7|st|nd|rd|th)(?![a-z])"
    rf"|(?:order|harmonic) {_VALUE})(?: (?:order|harmonic))?"
)
_FILLER = r"\b(?:unbalanced?|inertia|shaking|free|max(?:imum)?|amplitude)\b"
_NOTHING = {"-", "--", "nil", "none", "zero"}
_SPEED = re.compile(r"\d[\d.,' ]*(?:rpm|cpm|hz|r/min|rev/min|1/min|min\^?-1)\b", re.IGNORECASE)


@dataclass
class Sheet:
    """Zero-to-peak components by order, and the speed in Hz at which they are stated."""

    orders: dict[float, dict[str, float]] = field(default_factory=dict)
    speed: float | None = None
    blanks: list[str] = field(default_factory=list)
    converted: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class _Label:
    """What a heading says. `unit` is whatever is left of it."""

    component: str | None
    order: float | None
    unit: str


def _bare(text: str) -> str:
    return re.sub(r"^in (?=\S)", "", " ".join(re.sub(r"[()\[\],:]", " ", text).split()))


def _is_unit(text: str, kinds: tuple[str, ...] = ("force", "moment")) -> bool:
    for kind in kinds:
        try:
            unit_size(split_measure(text)[0], kind)
        except ValueError:
            continue
        return True
    return False


def _label(text: str) -> _Label | None:
    text = re.sub(_FILLER, " ", text.lower().replace("_", " "))
    order, component = None, None
    while found := _ORDER.search(text):
        order = float(_ORDINALS[found[1]] if found[1] else (found[2] or found[3]).replace(",", "."))
        text = text.replace(found[0], " ", 1)
    text = re.sub(r"\b(horiz|vert)\.", r"\1", _bare(text))
    for name, spelling in _COMPONENTS.items():
        rest, count = re.subn(rf"\b(?:{spelling})\b", " ", text)
        if count and component is None:
            component, text = name, _bare(rest)
    known = not split_measure(text)[0] or _is_unit(text)
    return _Label(component, order, text) if known and (component or order) else None


class _Reader:
    """Cells leave `unread` as they are understood; a number that is left is an error."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.unread, self.sheet = grid, dict(grid.cells), Sheet()
        self.labels = {cell: label for cell, text in grid.cells.items() if (label := _label(text))}
        self.remarked = grid.measures(self._remarks())

    def read(self) -> Sheet:
        self._read_speed()
        components = {cell: label for cell, label in self.labels.items() if label.component}
        if not components:
            raise InputError(
                f"{self.grid.name}: no force or couple was found. Name them as in "
                '"Horizontal force" and "Vertical couple", or as fx to mz.'
            )
        # `along` is the axis on which one component's values lie: 1 when it has a row of its own.
        along = 1 if len({cell[1] for cell in components}) == 1 else 0
        if len(components) == 1 and not self._line(next(iter(components)), 1):
            along = 0
        orders = self._orders(along)
        for cell, label in components.items():
            self.unread.pop(cell)
            self._read_line(cell, label, along, orders)
        for cell, text in self.unread.items():
            if holds_number(text):
                raise self._not_understood(cell)
        if not self.sheet.orders:
            raise InputError(
                f"{self.grid.name}: no order was found. Head them as in Primary, 2x or Order 3."
            )
        return self.sheet

    def _line(self, start: Cell, along: int) -> list[Cell]:
        """The cells after this one, along its row (1) or column (0)."""
        same = (cell for cell in self.grid.cells if cell[1 - along] == start[1 - along])
        return sorted(cell for cell in same if cell[along] > start[along])

    def _read_speed(self) -> None:
        speeds = {}
        for cell, text in self.grid.cells.items():
            if cell in self.labels or cell not in self.unread:
                continue
            found, used = _SPEED.findall(text), [cell]
            if not found and (
                named := re.fullmatch(r"(?:[a-z]+ )?speed\b(.*)|(rpm):?", text.lower())
            ):
                for along in (1, 0):
                    after = self._line(cell, along)[:2]
                    parts = [self.grid.cells[c] for c in after] + [
                        _bare(named[1] or named[2] or "")
                    ]
                    values = [part for part in parts if holds_number(part)]
                    units = [part for part in parts if part and _is_unit(part, ("speed",))]
                    if values and not found:
                        found = [
                            values[0]
                            if _SPEED.search(values[0])
                            else f"{values[0]} {''.join(units[:1])}"
                        ]
                        used += [c for c in after if self.grid.cells[c] in (values[0], *units[:1])]
            for typed in found:
                if re.search(r"\d\s*(?:-|to)\s*\d[\d.,' ]*(?:rpm|hz)", text.lower()):
                    raise self.grid.error(cell, "loads are stated at one speed, not over a range.")
                speeds[self._parse(cell, typed, "speed")] = cell
                for each in used:
                    self.unread.pop(each, None)
        if len(speeds) > 1:
            raise self.grid.error(list(speeds.values())[1], "the sheet states more than one speed.")
        self.sheet.speed = next(iter(speeds), None)
        if self.sheet.speed is not None and self.sheet.speed <= 0:
            raise self.grid.error(speeds[self.sheet.speed], "the speed must be greater than zero.")

    def _orders(self, along: int) -> dict[int, _Label]:
        """The headings of the orders, by their place along a component's line."""
        orders = {cell: label for cell, label in self.labels.items() if not label.component}
        for cell, text in self.grid.cells.items():
            if re.fullmatch(r"(?:orders?|harmonics?):?", text.lower()):
                for other in self._line(cell, along):
                    if re.fullmatch(_VALUE, self.grid.cells[other]):
                        orders[other] = _Label(
                            None, float(self.grid.cells[other].replace(",", ".")), ""
                        )
        places: dict[int, _Label] = {}
        for cell, label in orders.items():
            self.unread.pop(cell, None)
            if not label.order or places.setdefault(cell[along], label).order != label.order:
                raise self.grid.error(
                    cell, "each column or row needs one order, greater than zero."
                )
        return places

    def _read_line(self, start: Cell, label: _Label, along: int, orders: dict[int, _Label]) -> None:
        name = label.component or ""
        cells = self.grid.cells
        line = {
            c: text for c, text in cells.items() if c[1 - along] == start[1 - along] and c != start
        }
        empty = sorted(orders.keys() - {cell[along] for cell in line})
        self.sheet.blanks += [f"{name} of order {orders[place].order:g}" for place in empty]
        units = [label.unit, *(_bare(text) for text in line.values() if _is_unit(_bare(text)))]
        for cell, text in line.items():
            heading = orders.get(cell[along])
            if heading is None and not (label.order and holds_number(text)):
                continue
            order = label.order or (heading.order if heading else None) or 0.0
            values = self.sheet.orders.setdefault(order, {})
            if name in values:
                raise self.grid.error(cell, f"order {order:g} of {name} is given twice.")
            stated = [*units, heading.unit if heading else ""]
            values[name] = 0.0 if text.lower() in _NOTHING else self._value(cell, name, stated)
            self.unread.pop(cell, None)

    def _value(self, cell: Cell, component: str, stated: list[str]) -> float:
        kind = "dynamic_force" if COMPONENTS.index(component) < 3 else "dynamic_moment"
        text = self.grid.cells[cell].removeprefix("±")
        if not holds_number(text) or (number := split_number(text)) is None:
            raise self.grid.error(cell, 'this is not a number. Write 0 or "-" for no load.')
        pairs = [split_measure(each) for each in (number.rest, *stated)]
        units = [unit for unit, _ in pairs if unit] or self._units_in_remarks(kind)
        measures = {measure for _, measure in pairs if measure} or set(self.remarked)
        sizes = {round(self._parse(cell, f"1 {unit}", kind), 9) for unit in units}
        if len(sizes) > 1 or len(measures) > 1:
            raise self.grid.error(
                cell, f"its units disagree: {', '.join([*units, *sorted(measures)])}."
            )
        digits = text[: len(text) - len(number.rest)]
        value = self._parse(cell, f"{digits} {''.join(units[:1])}", kind)
        self.sheet.converted |= measures - {"peak"}
        return value * TO_PEAK[measures.pop() if measures else "peak"]

    def _remarks(self) -> dict[Cell, str]:
        return {
            cell: text
            for cell, text in self.grid.cells.items()
            if cell not in self.labels and not holds_number(text) and not _is_unit(_bare(text))
        }

    def _units_in_remarks(self, kind: str) -> list[str]:
        """From a remark such as "Forces in kN, couples in kN m"."""
        noun = "forces?" if kind == "dynamic_force" else _COUPLE
        pattern = rf"{noun} (?:are )?(?:in |\(|\[)(.+?)(?:[,;)\]]| and |$)"
        found = (
            unit
            for text in self._remarks().values()
            for unit in re.findall(pattern, text, re.IGNORECASE)
        )
        return [unit for unit in found if _is_unit(unit, (kind,))]

    def _parse(self, cell: Cell, typed: str, kind: str) -> float:
        try:
            return parse(typed, kind, self.grid.decimal)
        except ValueError as error:
            raise self.grid.error(cell, str(error)) from None

    def _not_understood(self, cell: Cell) -> InputError:
        def heading(axis: int) -> tuple[Cell, str] | None:
            before = [
                (c, t) for c, t in self.grid.cells.items() if c[axis] == cell[axis] and c < cell
            ]
            words = [(c, t) for c, t in before if not holds_number(t) and t not in _NOTHING]
            known = [(c, t) for c, t in words if c in self.labels]
            named = [(c, t) for c, t in words if not _is_unit(_bare(t))]
            return (known or named or [None])[-1]  # type: ignore[list-item]

        names = [
            f'the {line} "{found[1]}"'
            for line, found in (("row", heading(0)), ("column", heading(1)))
            if found and found[0] not in self.labels
        ]
        return self.grid.error(
            cell,
            f"{' or '.join(names) or 'this cell'} holds numbers and is not understood. Name a"
            ' force, couple or order as in "Horizontal force", "mz" or "Secondary", or'
            " remove it.",
        )


def read_load_sheet(grid: Grid) -> Sheet:
    return _Reader(grid).read()
