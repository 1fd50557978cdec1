"""One sheet: the views at the largest scale that fits, the schedules and the title block."""

from itertools import count, product

import numpy as np

from stillblock.report.drawing.marks import Mark, Sheet, bounds, frame, moved
from stillblock.report.drawing.panels import WIDTH, Strip, schedules_and_notes, title_block
from stillblock.report.drawing.views import Views
from stillblock.studies.results.result import Result

_PAPERS = {
    "si": {"A2": (594.0, 420.0), "A1": (841.0, 594.0), "A0": (1189.0, 841.0)},
    "us": {"ANSI C": (558.8, 431.8), "ANSI D": (863.6, 558.8), "ANSI E": (1117.6, 863.6)},
}
_SCALES = {
    "si": (10, 20, 25, 40, 50, 75, 100, 150, 200, 250, 500),
    "us": (12, 16, 24, 32, 48, 64, 96, 120, 192, 240, 480),
}
# In mm: from the paper's edge to the border, and between things.
_EDGE, _GAP = 10.0, 6.0
# A larger sheet is taken before the scale gets smaller than this, at which bars can still be read.
_SMALLEST = 64


def _hung(strips: list[Strip], left: float, top: float) -> list[Mark]:
    found = []
    for height, marks in strips:
        found += moved(marks, (left, top))
        top -= height
    return found


def _columns(strips: list[Strip], first: float, others: float) -> list[list[Strip]]:
    """The first column stands over the title block, and so has less room."""
    columns, room = [list[Strip]()], first
    for strip in strips:
        if strip[0] > room:
            columns.append([])
            room = others
        columns[-1].append(strip)
        room -= strip[0]
    return columns


def _arranged(views: Views, room: np.ndarray) -> list[Mark] | None:
    """Each plan over a section, or None if they do not fit."""
    sides = (views.high - views.low) * views.k
    if 2 * sides[0] > room[0] or sides[1] + sides[2] > room[1]:
        return None
    grid = [[views.section(0), views.plan()], [views.section(1), views.bar_plan()]]
    boxes = np.array([[bounds(view) for view in column] for column in grid])
    # The plan and its section share their x. Along each row, the views share their y.
    spans = [
        np.array(
            [
                (boxes[0, :, 0, 0].min(), boxes[0, :, 1, 0].max()),
                (0, np.ptp(boxes[1, ..., 0], axis=1).max()),
            ]
        ),
        np.column_stack([boxes[..., 0, 1].min(axis=0), boxes[..., 1, 1].max(axis=0)]),
    ]
    sizes = np.array([np.ptp(each, axis=1) for each in spans])
    gaps = (room - sizes.sum(axis=1)) / 3
    if gaps.min() < _GAP:
        return None
    found = []
    for column, row in product(range(2), repeat=2):
        x, y = (
            gaps[a] * (1 + n) + sizes[a, 0] * n - spans[a][n, 0]
            for a, n in enumerate((column, row))
        )
        x += column * (sizes[0, 1] / 2 - boxes[1, row, :, 0].mean())
        found += moved(grid[column][row], (_EDGE + x, _EDGE + y))
    return found


def _on_paper(
    result: Result, paper: str, size: tuple[float, float], scales: list[int]
) -> Sheet | None:
    (width, height), inside = size, size[1] - 2 * _EDGE
    tall = sum(each for each, _ in title_block(result, paper))
    columns = _columns(schedules_and_notes(result), inside - tall - _GAP, inside - _GAP)
    left = width - _EDGE - len(columns) * (WIDTH + _GAP) + _GAP
    for scale in scales if tall < inside else ():
        if marks := _arranged(Views(result, scale), np.array([left - _EDGE, inside])):
            title = title_block(result, f"1:{scale} on {paper}")
            marks += _hung(title, width - _EDGE - WIDTH, _EDGE + sum(each for each, _ in title))
            for number, strips in enumerate(columns):
                marks += _hung(
                    strips, width - _EDGE - WIDTH - number * (WIDTH + _GAP), height - _EDGE
                )
            marks.append(frame("BORDER", _EDGE, _EDGE, width - _EDGE, height - _EDGE))
            return Sheet(size, scale, result.basis.units.system == "us", marks)
    return None


def sheet_of(result: Result) -> Sheet:
    system = result.basis.units.system
    for paper, size in _PAPERS[system].items():
        if sheet := _on_paper(result, paper, size, [s for s in _SCALES[system] if s <= _SMALLEST]):
            return sheet
    for times in count(1):
        scales = [*_SCALES[system], *(_SCALES[system][-1] * 2**n for n in range(1, times + 1))]
        name = paper if times == 1 else f"{paper} x {times}"
        if sheet := _on_paper(result, name, (times * size[0], times * size[1]), scales):
            return sheet
    raise AssertionError
