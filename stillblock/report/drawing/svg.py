"""A sheet as SVG at its true size, for the PDF."""

from collections.abc import Iterator
from html import escape

import numpy as np

from stillblock.report.drawing.marks import (
    LAYERS,
    TEXT,
    Circle,
    DimensionLine,
    DrawingSheet,
    Mark,
    Polyline,
    Text,
    line,
    text_width,
)
from stillblock.report.lettering import CAPITALS, FAMILY


def _strokes(mark: DimensionLine) -> Iterator[Polyline]:
    ends = mark.points[:2].copy()
    out = np.eye(2)[1 - mark.axis]
    ends[:, 1 - mark.axis] = mark.points[2, 1 - mark.axis]
    yield line(mark.layer, ends)
    for start, end in zip(mark.points, ends, strict=False):
        yield line(mark.layer, [start - 1.5 * out, end - out])
        yield line(mark.layer, [end - 0.7, end + 0.7])


def _words(words: str, height: float, place: str) -> str:
    return f'<text {place} font-size="{height / CAPITALS:.3f}">{escape(words)}</text>'


def _element(mark: Mark) -> str:
    pen = LAYERS[mark.layer]
    x, y = mark.points[-1] * [1, -1]
    stroke = f'fill="none" stroke="{pen.colour}" stroke-width="{pen.weight}"'
    if isinstance(mark, Text):
        return _words(mark.words, mark.height, f'x="{x:.2f}" y="{y:.2f}"')
    if isinstance(mark, Circle):
        return f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{mark.radius:.2f}" {stroke}/>'
    if isinstance(mark, Polyline):
        points = " ".join(f"{x:.2f},{-y:.2f}" for x, y in mark.points)
        dashes = f' stroke-dasharray="{" ".join(map(str, pen.dashes))}"' if pen.dashes else ""
        return f'<polyline points="{points}" {stroke}{dashes}/>'
    wide = text_width(mark.words)
    clear = f'<path d="M{-wide / 2:.2f} -0.5v{-TEXT - 0.5}h{wide:.2f}V-0.5z" fill="white"/>'
    figure = _words(mark.words, TEXT, 'y="-0.8" text-anchor="middle"')
    return (
        f'<g transform="translate({x:.2f} {y:.2f}) rotate({-90 * mark.axis})">{clear}{figure}</g>'
    )


def svg(sheet: DrawingSheet) -> str:
    width, height = sheet.size
    under = [
        stroke
        for mark in sheet.marks
        if isinstance(mark, DimensionLine)
        for stroke in _strokes(mark)
    ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm"'
        f' viewBox="0 {-height} {width} {height}" font-family="{FAMILY}" xml:space="preserve"'
        f' stroke-linejoin="round">{"".join(map(_element, [*under, *sheet.marks]))}</svg>'
    )
