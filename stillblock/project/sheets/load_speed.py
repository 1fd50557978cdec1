"""The speed at which a sheet states its loads."""

import math
import re
from dataclasses import dataclass, field

from stillblock.project.sheets.cells import Aside, Cell, bare, holds_number, is_unit
from stillblock.project.sheets.grid import Grid
from stillblock.project.sheets.load_labels import read_label
from stillblock.project.units.quantities import parse

_UNIT = r"(?:r\.?p\.?m|cpm|hz|(?:r|rev|u|tr|1) ?/ ?min|min\^?-1|(?:rev|rad)/s)\b"
SPEED = re.compile(rf"(?<![\w.,])\d[\d.,' ]{{0,12}}{_UNIT}", re.IGNORECASE)
_RANGE = re.compile(rf"\d\s*(?:-|to|/|\.\.\.?|~)\s*\d[\d.,' ]{{0,12}}{_UNIT}", re.IGNORECASE)
_NAMED = re.compile(r"(?:[a-z.]+ ){0,3}speed\b(.*)|(rpm):?")
_ANOTHER = re.compile(
    r"motor|driver?\b|turbine|gear|trip|over ?speed|critical|natural|resonan|barring|frequenc",
    re.IGNORECASE,
)
_ELECTRIC = re.compile(r"\d ?k?v(?:ac)?\b|volt|supply|mains|\b(?:line|grid) freq", re.IGNORECASE)


@dataclass
class Speeds:
    """`left` is what remains of each cell that gave a speed. `others` may not be the shaft's."""

    stated: dict[Cell, float] = field(default_factory=dict)
    others: dict[Cell | Aside, float] = field(default_factory=dict)
    left: dict[Cell, str] = field(default_factory=dict)
    passed_over: set[Cell] = field(default_factory=set)

    def one(self, grid: Grid) -> float | None:
        first = next(iter(self.stated.values()), None)
        for cell, speed in self.stated.items():
            # 1000 rpm and 16.7 Hz are one speed.
            if first and not math.isclose(speed, first, rel_tol=0.005):
                raise grid.error(
                    cell,
                    "the sheet states more than one speed. Keep only the speed, and the loads,"
                    " that govern.",
                )
        return first


def parse_speed(grid: Grid, place: Cell | Aside, typed: str) -> float:
    try:
        speed = parse(re.sub(r"(?i)r\.p\.m", "rpm", typed), "speed", grid.decimal)
    except ValueError as error:
        raise grid.error(place, str(error)) from None
    if not 1e-3 <= speed <= 1e4:
        raise grid.error(place, "the speed must be greater than zero, and at most 600 000 rpm.")
    return speed


def read_speeds(grid: Grid) -> Speeds:
    speeds = Speeds()
    for cell, text in grid.cells.items():
        if cell in speeds.left or cell in speeds.passed_over:
            continue
        found, left = [(cell, typed) for typed in SPEED.findall(text)], {cell: SPEED.sub(" ", text)}
        if not found:
            found, left = _beside_its_name(grid, cell)
        if not found or read_label(text):
            continue
        before = grid.cells.get((cell[0], cell[1] - 1), "") if holds_number(text) else ""
        if _ELECTRIC.search(f"{before} {text}") and all("hz" in x.lower() for _, x in found):
            speeds.passed_over |= left.keys()
            continue
        for place, typed in found:
            if _RANGE.search(f"{grid.cells[place]} {typed if place != cell else ''}"):
                raise grid.error(place, "loads are stated at one speed, not over a range.")
            speed = parse_speed(grid, place, typed)
            if _may_be_another(f"{before} {text}".lower(), typed):
                speeds.others[place] = speed
                speeds.passed_over |= left.keys()
            elif not math.isclose(speeds.stated.setdefault(place, speed), speed, rel_tol=0.005):
                raise grid.error(place, "the sheet states more than one speed. Keep only one.")
            else:
                speeds.left |= left
    for aside in grid.page.asides:
        for typed in SPEED.findall(aside.text[:2000]):
            if not _ELECTRIC.search(aside.text):
                speeds.others[aside] = parse_speed(grid, aside, typed)
    return speeds


def _may_be_another(text: str, typed: str) -> bool:
    mains = re.fullmatch(r"(?i)[56]0 ?hz", typed) and "speed" not in text
    return bool(
        mains or (_ANOTHER.search(text) and not re.search(r"\b(?:loads|forces) at \d", text))
    )


def _beside_its_name(grid: Grid, cell: Cell) -> tuple[list[tuple[Cell, str]], dict[Cell, str]]:
    """From "Speed", "1000" and "rpm" in cells of their own, along a row or down a column."""
    text = grid.cells[cell].lower()
    named = _NAMED.fullmatch(text)
    unit = bare(named[1] or named[2] or "") if named else ""
    if named is None or (unit and not is_unit(unit, ("speed",))):
        return [], {}
    for axis in (0, 1):
        values, units = [], []
        for other in (x for x in grid.cells if x[axis] == cell[axis] and x > cell):
            if is_unit(bare(grid.cells[other]), ("speed",)):
                units.append(other)
            elif holds_number(grid.cells[other]) and not read_label(grid.cells[other]):
                values.append(other)
            else:
                break
        if values:
            unit = bare(grid.cells[units[0]]) if units else unit
            typed = [(x, grid.cells[x]) for x in values]
            found = [(x, value if SPEED.search(value) else f"{value} {unit}") for x, value in typed]
            name = text[: named.start(1)] if named[1] is not None else ""
            return found, dict.fromkeys([*values, *units[:1]], "") | {cell: name}
    return [], {}
