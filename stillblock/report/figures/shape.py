"""The foundation in 3D and in plan, and a mode in motion."""

from collections.abc import Callable
from itertools import pairwise, product
from typing import Any

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.axes import COMPONENTS, point_motion
from stillblock.models.machines.loads import Load
from stillblock.models.structures.outlines import rings, triangles
from stillblock.models.structures.solids import Solid
from stillblock.project.units.display import Units
from stillblock.report.document import Chart
from stillblock.report.figures.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    Trace,
    axis,
    chart,
    dots,
    line,
    shown,
    text,
)
from stillblock.report.solids import dimension_chains, plan_outlines, solids
from stillblock.studies.results.result import Result

# Colour and opacity.
_LOOKS = {
    "block": ("#b4bcc2", 1.0),
    "old mat": ("#98a1a8", 1.0),
    "mat": ("#8fb8d4", 1.0),
    "pedestal": ("#c9cfd4", 1.0),
    "column": ("#c9cfd4", 1.0),
    "deck": ("#b4bcc2", 1.0),
    "pit": (INK, 0.6),
    "baseplate": (ORANGE, 1.0),
    "machine": (ORANGE, 0.25),
}
_PLAN_LINES = {
    "block": (INK, "solid"),
    "mat": (BLUE, "solid"),
    "old mat": (GREY, "dashdot"),
    "pedestal": (GREY, "solid"),
    "column": (GREY, "solid"),
    "deck": (PURPLE, "solid"),
    "pit": (PURPLE, "dot"),
    "baseplate": (ORANGE, "dash"),
}
_MOST_ARROWS = 40
# plotly breaks a line at such a point.
_GAP = (np.nan, np.nan)


def _surface(solid: Solid) -> Array:
    """(triangles, 3, 3): its underside, its top and its sides."""
    levels = (solid.low[2], solid.high[2])
    caps = triangles(solid.footprint)
    faces = [np.insert(caps, 2, level, axis=2) for level in levels]
    for ring in rings(solid.footprint):
        low, high = (np.insert(ring, 2, level, axis=1) for level in levels)
        faces.append(np.stack([low[:-1], low[1:], high[1:]], axis=1))
        faces.append(np.stack([low[:-1], high[1:], high[:-1]], axis=1))
    return _leaning(solid, np.vstack(faces))


def _leaning(solid: Solid, points: Array) -> Array:
    """Shifts the points below the top of a raked pile towards its tip."""
    below_top = points[..., 2:] < solid.high[2]
    return np.asarray(points + np.where(below_top, np.append(solid.lean, 0.0), 0.0))


def _corners(boxes: list[Solid]) -> Array:
    return np.vstack([np.unique(_surface(box).reshape(-1, 3), axis=0) for box in boxes])


def xyz(result: Result, points: Any) -> dict[str, Any]:
    return {
        name: shown(np.reshape(points, (-1, 3))[:, i], result.basis.units, "length")
        for i, name in enumerate("xyz")
    }


def _mesh(result: Result, boxes: list[Solid], corners: Array) -> Trace:
    faces = []
    labels: list[str] = []
    for box in boxes:
        vertices, numbers = np.unique(_surface(box).reshape(-1, 3), axis=0, return_inverse=True)
        faces.append(numbers.reshape(-1, 3) + len(labels))
        labels += [text(box.name)] * len(vertices)
    i, j, k = np.vstack(faces).T.tolist()
    colour, opacity = _LOOKS.get(boxes[0].kind, (GREEN, 1.0))
    look = {
        "color": colour,
        "opacity": opacity,
        "flatshading": True,
        "lighting": {"ambient": 0.75, "diffuse": 0.45},
    }
    names = {
        "name": boxes[0].kind,
        "text": labels,
        "hoverinfo": "text",
    }
    return {"type": "mesh3d", **xyz(result, corners), "i": i, "j": j, "k": k, **look, **names}


def strokes(result: Result, segments: Any, colour: str, width: int, **more: Any) -> Trace:
    ends = np.reshape(segments, (-1, 2, 3))
    broken = np.pad(ends, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
    style = {
        "mode": "lines",
        "line": {"color": colour, "width": width},
        "hoverinfo": "skip",
        "showlegend": False,
    }
    return {"type": "scatter3d", **xyz(result, broken), **style, **more}


def _edges(result: Result, boxes: list[Solid], colour: str) -> Trace:
    segments: list[Any] = []
    outlines = [(box, ring) for box in boxes for ring in rings(box.footprint)]
    for box, ring in outlines:
        low, high = (
            _leaning(box, np.insert(ring, 2, end[2], axis=1)) for end in (box.low, box.high)
        )
        segments += [*pairwise(low), *pairwise(high)]
        # A round face has no upright edge.
        square = (np.diff(ring, axis=0) == 0).any(axis=1)
        segments += zip(low[:-1][square], high[:-1][square], strict=True)
    return strokes(result, segments, colour, 2)


def _by_kind(result: Result) -> list[list[Solid]]:
    shapes = solids(result)
    return [
        [solid for solid in shapes if solid.kind == kind]
        for kind in dict.fromkeys(solid.kind for solid in shapes)
    ]


def _scene(result: Result, margin: float) -> dict[str, Any]:
    units = result.basis.units
    corners = _corners(solids(result))
    low, high = corners.min(axis=0) - margin, corners.max(axis=0) + margin
    axes = {
        f"{name}axis": {
            "title": {"text": f"{name} ({units.label('length')})"},
            "range": shown([low[i], high[i]], units, "length"),
            "showspikes": False,
            "nticks": 6,
        }
        for i, name in enumerate("xyz")
    }
    ratio = dict(zip("xyz", (1.5 * (high - low) / (high - low).max()).tolist(), strict=True))
    return {
        **axes,
        "aspectmode": "manual",
        "aspectratio": ratio,
        "camera": {"eye": {"x": 1.55, "y": -1.7, "z": 0.65}, "center": {"z": -0.22}},
    }


def _load_symbol(at: Array, component: int, reach: float) -> list[Any]:
    """The line segments of an arrow for a force, or of a ring for a couple."""
    along, across, normal = np.roll(np.eye(3) * reach, -component, axis=0)
    if component < 3:
        barbs = ((at + along, at + 0.8 * along + side * 0.07 * across) for side in (-1, 1))
        return [(at + along, at), *barbs]
    angles = np.linspace(0, 5.5, 14)
    return list(
        pairwise(at + 0.3 * (np.cos(angle) * across + np.sin(angle) * normal) for angle in angles)
    )


def _load_label(load: Load, units: Units) -> str:
    sizes = (
        f"{name} {units.show(value, 'force' if name[0] == 'f' else 'moment')}"
        for name, value in zip(COMPONENTS, load.values, strict=True)
        if value
    )
    return "<br>".join([text(load.name), *sizes])


def _load_arrows(result: Result, reach: float) -> list[Trace]:
    """They show each load's place and direction, and not its size."""
    installation = result.basis.installation
    loads = [load for machine in installation.machines for load in machine.loads][:_MOST_ARROWS]
    segments: list[Any] = []
    for load, component in product(loads, range(6)):
        if load.values[component]:
            segments += _load_symbol(np.array(load.at), component, reach)
    labels = [_load_label(load, result.basis.units) for load in loads]
    blows = [place for machine in installation.machines for place in machine.blow_places]
    segments += [(np.add(at, (0, 0, reach)), at) for at in blows]
    places = [load.at for load in loads] + blows
    marks = _marks(result, places, labels + ["blow"] * len(blows), "dynamic loads", RED, "circle")
    return [strokes(result, segments, RED, 5), marks] if segments else []


def _marks(
    result: Result, places: Any, labels: list[str], name: str, colour: str, symbol: str
) -> Trace:
    look = {"mode": "markers", "marker": {"color": colour, "size": 4, "symbol": symbol}}
    return {
        "type": "scatter3d",
        **xyz(result, places),
        **look,
        "name": name,
        "text": labels,
        "hoverinfo": "text",
    }


def foundation(result: Result) -> Chart:
    groups = _by_kind(result)
    points = result.basis.installation.points
    reach = 0.22 * max(result.design["length"], result.design["width"])
    traces = [_mesh(result, boxes, _corners(boxes)) for boxes in groups]
    traces += [
        _edges(result, [box for boxes in groups for box in boxes], GREY),
        *_load_arrows(result, reach),
    ]
    if points:
        traces.append(
            _marks(
                result,
                [point.at for point in points],
                [text(point.name) for point in points],
                "points judged",
                BLUE,
                "diamond",
            )
        )
    return chart(traces, 460, scene=_scene(result, 0.3 * reach), showlegend=True)


def mode_shape(result: Result, mode: int) -> Chart:
    """Mode number `mode`, from 0, on the first method. The motion is much enlarged."""
    groups = _by_kind(result)
    origin = result.analysis.body.origin[0]
    corners = [_corners(boxes) for boxes in groups]
    shape = result.shapes[result.basis.installation.support.name][mode]
    slab_top = -result.basis.installation.structure.drop(result.analysis.designs)
    above = shape.vector if shape.deck is None else shape.deck
    vectors = (np.where(points[:, 2:] > slab_top + 1e-6, above, shape.vector) for points in corners)
    moves = [
        (point_motion(at - origin) @ vector[..., None])[..., 0]
        for at, vector in zip(corners, vectors, strict=True)
    ]
    size = 0.07 * float(np.ptp(np.vstack(corners), axis=0).max())
    scale = size / np.abs(np.vstack(moves)).max()

    def moved(phase: float) -> list[Array]:
        return [at + scale * np.cos(phase) * move for at, move in zip(corners, moves, strict=True)]

    traces = [_mesh(result, boxes, at) for boxes, at in zip(groups, moved(0), strict=True)]
    traces.append(
        _edges(result, [box for boxes in groups for box in boxes], INK)
        | {"name": "at rest", "showlegend": True}
    )
    return animated(result, traces, moved, size)


def animated(
    result: Result, traces: list[Trace], moved: Callable[[float], list[Array]], margin: float
) -> Chart:
    """`moved` gives the points of the first traces at each phase of a cycle."""
    frames = [
        {
            "name": str(n),
            "data": [
                {"type": trace["type"], **xyz(result, at)}
                for trace, at in zip(traces, moved(np.pi * n / 8), strict=False)
            ],
        }
        for n in range(1, 17)
    ]
    timing = {"frame": {"duration": 60, "redraw": True}, "transition": {"duration": 0}}
    play = {
        "label": "Play",
        "method": "animate",
        "args": [[frame["name"] for frame in frames] * 4, timing],
    }
    menu = {
        "type": "buttons",
        "showactive": False,
        "x": 0,
        "xanchor": "left",
        "y": 0.95,
        "buttons": [play],
    }
    return chart(traces, 460, scene=_scene(result, margin), updatemenus=[menu], showlegend=True) | {
        "frames": frames
    }


def _in_plan(points: Any, units: Units) -> tuple[Any, Any]:
    x, y = np.array(points)[:, :2].T
    return shown(x, units, "length"), shown(y, units, "length")


def _plan_dimensions(result: Result, drawn: Array) -> tuple[Trace, list[dict[str, Any]]]:
    """The dimension lines below and left of the `drawn` points, and their figures."""
    units = result.basis.units
    step = np.ptp(drawn, axis=0).max() / 11
    ticks: list[Any] = []
    labels = []
    for side in (0, 1):
        # Points are built as (along, across), which is (y, x) for the second side.
        flip = -1 if side else 1
        for level, chain in enumerate(dimension_chains(result, side), start=1):
            across = drawn[:, 1 - side].min() - level * step
            ticks += [(chain[0], across)[::flip], (chain[-1], across)[::flip], _GAP]
            for at in chain:
                ticks += [(at, across - step / 6)[::flip], (at, across + step / 6)[::flip], _GAP]
            for start, end in pairwise(chain):
                (x,), (y,) = _in_plan([((start + end) / 2, across + step / 3)[::flip]], units)
                labels.append(
                    {
                        "x": x,
                        "y": y,
                        "text": units.dimension(end - start),
                        "showarrow": False,
                        "textangle": -90 * side,
                        "font": {"size": 12},
                    }
                )
    lines = line(*_in_plan(ticks, units), "", GREY, showlegend=False, hoverinfo="skip")
    return lines | {"line": {"color": GREY, "width": 1}}, labels


def plan(result: Result) -> Chart:
    units = result.basis.units
    outlines = plan_outlines(result)
    traces = []
    for kind, name in {solid.kind: solid.name for solid, _ in outlines}.items():
        points = [
            point for solid, outline in outlines if solid.kind == kind for point in (*outline, _GAP)
        ]
        label = name if kind == "mat" else kind
        colour, dash = _PLAN_LINES.get(kind, (GREEN, "solid"))
        traces.append(line(*_in_plan(points, units), label, colour, dash, hoverinfo="name"))
    centre = _in_plan(result.analysis.body.centre, units)
    traces.append(dots(*centre, "centre of gravity", RED, "x", 8))
    drawn = np.array([point for _, outline in outlines for point in outline])
    dimension_lines, labels = _plan_dimensions(result, drawn)
    return chart(
        [*traces, dimension_lines],
        520,
        xaxis=axis("x, along the shaft", units, "length", showgrid=False),
        yaxis=axis("y", units, "length", scaleanchor="x", showgrid=False),
        annotations=labels,
    )
