"""One sheet: the views at the largest scale that fits, the schedules and the title block."""

from itertools import count, product

import numpy as np

from stillblock.report.drawing.marks import DrawingSheet, Mark, bounds, frame, moved
from stillblock.report.drawing.panels import WIDTH, Strip, schedules_and_notes, title_block
from stillblock.report.drawing.views import DrawingViews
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
_EDGE = 10.0
_GAP = 6.0
# A larger sheet is taken before the scale gets smaller than this, at which bars can still be read.
_SMALLEST_SCALE = 64


def _stacked(strips: list[Strip], left: float, top: float) -> list[Mark]:
    stacked = []
    for height, marks in strips:
        stacked += moved(marks, (left, top))
        top -= height
    return stacked


def _columns(strips: list[Strip], first: float, others: float) -> list[list[Strip]]:
    """The first column stands over the title block, and so has less room."""
    columns: list[list[Strip]] = [[]]
    room = first
    for strip in strips:
        if strip[0] > room:
            columns.append([])
            room = others
        columns[-1].append(strip)
        room -= strip[0]
    return columns


def _arranged(views: DrawingViews, room: np.ndarray) -> list[Mark] | None:
    """Each plan over a section, or None if they do not fit."""
    sides = (views.high - views.low) * views.mm_per_m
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
    sizes = np.array([np.ptp(span, axis=1) for span in spans])
    gaps = (room - sizes.sum(axis=1)) / 3
    if gaps.min() < _GAP:
        return None
    marks = []
    for column, row in product(range(2), repeat=2):
        x, y = (
            gaps[axis] * (1 + index) + sizes[axis, 0] * index - spans[axis][index, 0]
            for axis, index in enumerate((column, row))
        )
        if column:
            # The views on the right are centred in their column.
            x += sizes[0, 1] / 2 - boxes[1, row, :, 0].mean()
        marks += moved(grid[column][row], (_EDGE + x, _EDGE + y))
    return marks


def _on_paper(
    result: Result, paper: str, size: tuple[float, float], scales: list[int]
) -> DrawingSheet | None:
    width, height = size
    inside = height - 2 * _EDGE
    title_height = sum(strip_height for strip_height, _ in title_block(result, paper))
    columns = _columns(schedules_and_notes(result), inside - title_height - _GAP, inside - _GAP)
    left = width - _EDGE - len(columns) * (WIDTH + _GAP) + _GAP
    if title_height >= inside:
        return None
    for scale in scales:
        if marks := _arranged(DrawingViews(result, scale), np.array([left - _EDGE, inside])):
            title = title_block(result, f"1:{scale} on {paper}")
            marks += _stacked(
                title, width - _EDGE - WIDTH, _EDGE + sum(strip_height for strip_height, _ in title)
            )
            for number, strips in enumerate(columns):
                marks += _stacked(
                    strips, width - _EDGE - WIDTH - number * (WIDTH + _GAP), height - _EDGE
                )
            marks.append(frame("BORDER", _EDGE, _EDGE, width - _EDGE, height - _EDGE))
            return DrawingSheet(size, scale, result.basis.units.system == "us", marks)
    return None


def sheet_of(result: Result) -> DrawingSheet:
    system = result.basis.units.system
    for paper, size in _PAPERS[system].items():
        if sheet := _on_paper(
            result, paper, size, [scale for scale in _SCALES[system] if scale <= _SMALLEST_SCALE]
        ):
            return sheet
    for times in count(1):
        scales = [*_SCALES[system], *(_SCALES[system][-1] * 2**n for n in range(1, times + 1))]
        name = paper if times == 1 else f"{paper} x {times}"
        if sheet := _on_paper(result, name, (times * size[0], times * size[1]), scales):
            return sheet
    raise AssertionError
