"""The cells of a sheet, and what a file holds beside them."""

import re
from dataclasses import dataclass, field

from stillblock.project.units.numbers import split_number
from stillblock.project.units.quantities import split_measure, unit_size

Cell = tuple[int, int]


@dataclass(frozen=True)
class SideNote:
    """Words outside the table's cells: a comment, a text box, or a cell of a sheet of notes."""

    place: str
    text: str
    is_named: bool = False


@dataclass
class Worksheet:
    """`merged` maps each covered cell to the one that holds its text."""

    texts: dict[Cell, str] = field(default_factory=dict)
    numbers: set[Cell] = field(default_factory=set)
    merged: dict[Cell, Cell] = field(default_factory=dict)
    hidden: set[Cell] = field(default_factory=set)
    side_notes: list[SideNote] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def address(cell: Cell) -> str:
    """As a spreadsheet shows it.

    >>> address((0, 0)), address((9, 27))
    ('A1', 'AB10')
    """
    letters = ""
    column = cell[1] + 1
    while column:
        column, last = divmod(column - 1, 26)
        letters = chr(65 + last) + letters
    return f"{letters}{cell[0] + 1}"


def holds_number(text: str) -> bool:
    """Whether a cell is a number, with or without a unit, rather than a date or a remark."""
    try:
        number = split_number(text.removeprefix("+/-").lstrip("±(<>~=$ "))
    except ValueError:
        return False
    return number is not None and not re.match(r"[-/:]\d", number.rest) and len(number.rest) < 16


def with_unit(text: str, heading_unit: str) -> str:
    """A bare number takes the unit in its heading."""
    number = split_number(text)
    return text if number is None or number.rest else f"{text} {heading_unit}"


def bare(text: str) -> str:
    """Without the brackets and the "in" that set a unit off."""
    words = " ".join(re.sub(r"[()\[\],:]", " ", text).split())
    return re.sub(r"^in (?=\S)", "", words, flags=re.IGNORECASE)


def is_unit(text: str, kinds: tuple[str, ...]) -> bool:
    if len(text) >= 60:
        return False
    for kind in kinds:
        try:
            unit_size(split_measure(text)[0], kind)
        except ValueError:
            continue
        return True
    return False
