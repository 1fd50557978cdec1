"""The speed at which a sheet states its loads."""

import math
import re
from dataclasses import dataclass, field

from stillblock.project.sheets.cells import Cell, SideNote, bare, holds_number, is_unit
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
    # The speeds that are the shaft's, in Hz.
    stated: dict[Cell, float] = field(default_factory=dict)
    # Speeds that may be something else, such as a motor's or a trip speed.
    others: dict[Cell | SideNote, float] = field(default_factory=dict)
    # The text that remains of each cell, once the shaft's speed is taken out of it.
    remaining: dict[Cell, str] = field(default_factory=dict)
    # The cells of speeds and frequencies that are not taken for the shaft's.
    passed_over: set[Cell] = field(default_factory=set)

    def single(self, grid: Grid) -> float | None:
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


def parse_speed(grid: Grid, place: Cell | SideNote, typed: str) -> float:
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
        if cell in speeds.remaining or cell in speeds.passed_over:
            continue
        mentions = [(cell, typed) for typed in SPEED.findall(text)]
        remaining = {cell: SPEED.sub(" ", text)}
        if not mentions:
            mentions, remaining = _beside_its_name(grid, cell)
        if not mentions or read_label(text):
            continue
        before = grid.cells.get((cell[0], cell[1] - 1), "") if holds_number(text) else ""
        if _ELECTRIC.search(f"{before} {text}") and all(
            "hz" in typed.lower() for _, typed in mentions
        ):
            speeds.passed_over |= remaining.keys()
            continue
        for place, typed in mentions:
            if _RANGE.search(f"{grid.cells[place]} {typed if place != cell else ''}"):
                raise grid.error(place, "loads are stated at one speed, not over a range.")
            speed = parse_speed(grid, place, typed)
            if _may_be_another(f"{before} {text}".lower(), typed):
                speeds.others[place] = speed
                speeds.passed_over |= remaining.keys()
            elif not math.isclose(speeds.stated.setdefault(place, speed), speed, rel_tol=0.005):
                raise grid.error(place, "the sheet states more than one speed. Keep only one.")
            else:
                speeds.remaining |= remaining
    for note in grid.worksheet.side_notes:
        for typed in SPEED.findall(note.text[:2000]):
            if not _ELECTRIC.search(note.text):
                speeds.others[note] = parse_speed(grid, note, typed)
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
        for following in (
            place for place in grid.cells if place[axis] == cell[axis] and place > cell
        ):
            if is_unit(bare(grid.cells[following]), ("speed",)):
                units.append(following)
            elif holds_number(grid.cells[following]) and not read_label(grid.cells[following]):
                values.append(following)
            else:
                break
        if values:
            unit = bare(grid.cells[units[0]]) if units else unit
            typed = [(place, grid.cells[place]) for place in values]
            mentions = [
                (place, value if SPEED.search(value) else f"{value} {unit}")
                for place, value in typed
            ]
            name = text[: named.start(1)] if named[1] is not None else ""
            return mentions, dict.fromkeys([*values, *units[:1]], "") | {cell: name}
    return [], {}
