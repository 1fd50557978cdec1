"""Chains of dimensions, levels and bar marks, placed so that their text does not collide."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
import shapely

from stillblock.models.arrays import Array
from stillblock.report.drawing.marks import (
    ROW,
    TEXT,
    Circle,
    DimensionLine,
    Mark,
    line,
    text,
    text_width,
)

# In mm: the least space between figures, and the radius of a bar mark's circle.
_CLEAR = 0.8
_BALLOON = 2.8


def chains(
    stations: Sequence[Sequence[float]], axis: int, edge: float, words: Callable[[float], str]
) -> list[Mark]:
    """Below or left of an `edge`. A figure that would touch its neighbour moves a row out."""
    marks: list[Mark] = []
    first_row = 2
    for chain in stations:
        row_ends: list[float] = []
        for start, end in pairwise(chain):
            middle = (start + end) / 2
            half = text_width(words(end - start)) / 2
            row = next(
                (n for n, up_to in enumerate(row_ends) if up_to < middle - half), len(row_ends)
            )
            row_ends[row : row + 1] = [middle + half + _CLEAR]
            points = np.array(
                [(start, edge), (end, edge), (middle, edge - (first_row + row) * ROW)]
            )
            marks.append(
                DimensionLine("DIMENSIONS", points[:, :: 1 - 2 * axis], axis, words(end - start))
            )
        first_row += len(row_ends)
    return marks


def levels(named: dict[float, str], edge: float) -> list[Mark]:
    """Right of an `edge`, by their heights on the paper."""
    marks: list[Mark] = []
    text_level = -np.inf
    for height, words in sorted(named.items()):
        text_level = max(height, text_level + 1.8 * TEXT)
        tip = edge + 5
        end = edge + 12 + text_width(words)
        marks += [
            line(
                "LEVELS",
                [
                    (edge + 1, height),
                    (edge + 8, height),
                    (edge + 11, text_level),
                    (end, text_level),
                ],
            ),
            line(
                "LEVELS",
                [(tip, height), (tip - 1, height + 1.5), (tip + 1, height + 1.5), (tip, height)],
            ),
            text("LEVELS", edge + 11.5, text_level + 0.6, words),
        ]
    return marks


def balloons(drawn: dict[str, list[Array]], left: float, right: float, top: float) -> list[Mark]:
    """Each bar mark in a row above a view, with a leader to the nearest of its bars."""
    step = max((right - left) / max(len(drawn), 1), 2 * _BALLOON + _CLEAR)
    shapes = {
        name: shapely.GeometryCollection(
            [
                shapely.LineString(path) if len(path) > 1 else shapely.Point(path[0])
                for path in paths
            ]
        )
        for name, paths in drawn.items()
    }
    free = [(left + right) / 2 + step * (n - (len(drawn) - 1) / 2) for n in range(len(drawn))]
    marks: list[Mark] = []
    # Bars that stand in few places choose first, so that leaders stay upright.
    for name in sorted(shapes, key=lambda name: (len(drawn[name]) > 4, round(shapes[name].length))):
        leaders = [shapely.shortest_line(shapely.Point(x, top), shapes[name]) for x in free]
        nearest = int(np.argmin([round(leader.length, 1) for leader in leaders]))
        x = free.pop(nearest)
        target = shapely.get_coordinates(leaders[nearest])[1:]
        marks += [
            line("BAR_MARKS", [(x, top), *target]),
            Circle("BAR_MARKS", target, 0.7),
            Circle("BAR_MARKS", np.array([[x, top + _BALLOON]]), _BALLOON),
            text("BAR_MARKS", x, top + _BALLOON - TEXT / 2, name, centred=True),
        ]
    return marks
