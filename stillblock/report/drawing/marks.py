"""What a sheet is made of, in millimetres on the paper, with y up."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stillblock.models.arrays import Array
from stillblock.report.lettering import CAPITALS, width

# The height of capitals.
TEXT = 2.0
# The space between rows of text or of dimensions.
ROW = 5.0


@dataclass(frozen=True)
class Pen:
    """`index` is the colour in CAD, and `dashes` the lengths drawn and left out."""

    colour: str = "#1c2329"
    index: int = 7
    weight: float = 0.18
    dashes: tuple[float, ...] = ()


LAYERS = {
    "BORDER": Pen(weight=0.5),
    "TITLE_BLOCK": Pen(),
    "SCHEDULES": Pen(),
    "TEXT": Pen(),
    "DIMENSIONS": Pen(weight=0.13),
    "LEVELS": Pen(weight=0.13),
    "GRADE": Pen("#8a6d3b", 34, 0.35),
    "CENTRE_LINES": Pen("#56606a", 8, 0.13, (8, 1.5, 1.5, 1.5)),
    "SECTION_MARKS": Pen(weight=0.5),
    "BLOCK": Pen(weight=0.5),
    "MAT": Pen(weight=0.5),
    "OLD_MAT": Pen("#6b757d", 8, 0.35),
    "PEDESTAL": Pen(weight=0.35),
    "COLUMN": Pen("#6b757d", 8, 0.35, (2, 1)),
    "DECK": Pen(weight=0.5),
    "PIT": Pen("#a8527f", 6, 0.35),
    "BEYOND": Pen("#6b757d", 8, 0.18, (2, 1)),
    "BASEPLATE": Pen("#b87b00", 30, 0.25, (3, 1.5)),
    "PILE": Pen("#007a59", 3, 0.25),
    "ISOLATOR": Pen("#007a59", 3, 0.25),
    "BOLTS": Pen("#d55e00", 1, 0.35),
    "BARS": Pen("#0072b2", 5, 0.25),
    "BAR_MARKS": Pen("#56606a", 8, 0.13),
}


def text_width(words: str, height: float = TEXT) -> float:
    return width(words, height / CAPITALS)


@dataclass(frozen=True)
class Polyline:
    layer: str
    points: Array


@dataclass(frozen=True)
class Circle:
    layer: str
    points: Array
    radius: float


@dataclass(frozen=True)
class Text:
    """Its one point is the start of its baseline."""

    layer: str
    points: Array
    words: str
    height: float = TEXT


@dataclass(frozen=True)
class DimensionLine:
    """Its points are the two that it measures along `axis`, and then one on its line."""

    layer: str
    points: Array
    axis: int
    words: str


Mark = Polyline | Circle | Text | DimensionLine


def line(layer: str, points: Any) -> Polyline:
    return Polyline(layer, np.array(points, dtype=float))


def frame(layer: str, x0: float, y0: float, x1: float, y1: float) -> Polyline:
    return line(layer, [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)])


def text(
    layer: str, x: float, y: float, words: str, height: float = TEXT, centred: bool = False
) -> Text:
    start = x - text_width(words, height) / 2 if centred else x
    return Text(layer, np.array([[start, y]]), words, height)


def moved(marks: Iterable[Mark], by: Any) -> list[Mark]:
    return [replace(mark, points=mark.points + by) for mark in marks]


def bounds(marks: Iterable[Mark]) -> Array:
    """(2, 2): the least and the greatest corner."""
    points = []
    for mark in marks:
        points.append(mark.points)
        if isinstance(mark, Text):
            points.append(
                mark.points + np.array([text_width(mark.words, mark.height), mark.height])
            )
    return np.array([np.vstack(points).min(axis=0), np.vstack(points).max(axis=0)])


@dataclass(frozen=True)
class DrawingSheet:
    """The paper's size, and how many times larger the work is than its drawing."""

    size: tuple[float, float]
    scale: int
    inches: bool
    marks: list[Mark]
