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
    Dimension,
    Mark,
    line,
    text,
    text_width,
)

_CLEAR, _BALLOON = 0.8, 2.8


def chains(
    each: Sequence[Sequence[float]], axis: int, edge: float, words: Callable[[float], str]
) -> list[Mark]:
    """Below or left of an `edge`. A figure that would touch its neighbour moves a row out."""
    found: list[Mark] = []
    first = 2
    for chain in each:
        taken: list[float] = []
        for start, end in pairwise(chain):
            middle, half = (start + end) / 2, text_width(words(end - start)) / 2
            row = next((n for n, up_to in enumerate(taken) if up_to < middle - half), len(taken))
            taken[row : row + 1] = [middle + half + _CLEAR]
            points = np.array([(start, edge), (end, edge), (middle, edge - (first + row) * ROW)])
            found.append(
                Dimension("DIMENSIONS", points[:, :: 1 - 2 * axis], axis, words(end - start))
            )
        first += len(taken)
    return found


def levels(named: dict[float, str], edge: float) -> list[Mark]:
    """Right of an `edge`, by their heights on the paper."""
    found: list[Mark] = []
    shelf = -np.inf
    for height, words in sorted(named.items()):
        shelf = max(height, shelf + 1.8 * TEXT)
        tip, end = edge + 5, edge + 12 + text_width(words)
        found += [
            line(
                "LEVELS", [(edge + 1, height), (edge + 8, height), (edge + 11, shelf), (end, shelf)]
            ),
            line(
                "LEVELS",
                [(tip, height), (tip - 1, height + 1.5), (tip + 1, height + 1.5), (tip, height)],
            ),
            text("LEVELS", edge + 11.5, shelf + 0.6, words),
        ]
    return found


def balloons(drawn: dict[str, list[Array]], left: float, right: float, top: float) -> list[Mark]:
    """Each bar mark in a row above a view, with a leader to the nearest of its bars."""
    step = max((right - left) / max(len(drawn), 1), 2 * _BALLOON + _CLEAR)
    shapes = {
        name: shapely.GeometryCollection(
            [shapely.LineString(p) if len(p) > 1 else shapely.Point(p[0]) for p in paths]
        )
        for name, paths in drawn.items()
    }
    free = [(left + right) / 2 + step * (n - (len(drawn) - 1) / 2) for n in range(len(drawn))]
    found: list[Mark] = []
    # Bars that stand in few places choose first, so that leaders stay upright.
    for name in sorted(shapes, key=lambda name: (len(drawn[name]) > 4, round(shapes[name].length))):
        reaches = [shapely.shortest_line(shapely.Point(x, top), shapes[name]) for x in free]
        nearest = int(np.argmin([round(each.length, 1) for each in reaches]))
        x, target = free.pop(nearest), shapely.get_coordinates(reaches[nearest])[1:]
        found += [
            line("BAR_MARKS", [(x, top), *target]),
            Circle("BAR_MARKS", target, 0.7),
            Circle("BAR_MARKS", np.array([[x, top + _BALLOON]]), _BALLOON),
            text("BAR_MARKS", x, top + _BALLOON - TEXT / 2, name, centred=True),
        ]
    return found
