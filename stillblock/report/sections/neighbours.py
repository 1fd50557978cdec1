"""The vibration of the ground round the foundation: a table, and a map."""

import numpy as np

from stillblock.constraints.neighbours import NEAREST, places_of
from stillblock.models.analysis.ground_motion import distances, ground_motion
from stillblock.report.document import Chart, Part, Section, Table
from stillblock.report.figures.style import (
    INK,
    RED,
    SYMBOLS,
    axis,
    chart,
    colour_bar,
    dots,
    line,
    shown,
)
from stillblock.studies.results.neighbours import KEYS, neighbours_document
from stillblock.studies.results.result import Result

_CELLS = 31
_KINDS = dict(zip(KEYS, ("amplitude", "velocity", "velocity"), strict=True))


def _map(result: Result) -> Chart:
    installation = result.basis.installation
    units = result.basis.units
    base = result.analysis.body.base
    places = places_of(installation)
    middle = base.centroid[0]
    reach = max(1.2 * np.abs(places - middle).max(), 2 * base.a[0], 2 * base.b[0])
    x, y = (centre + reach * np.linspace(-1, 1, _CELLS) for centre in middle)
    grid = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    velocity = ground_motion(result.analysis, grid, ranges=False).peak_velocity[0].max(axis=1)
    velocity[distances(result.analysis, grid)[0] < NEAREST] = np.nan
    label = f"Peak velocity ({units.label('velocity')})"
    ground = {
        "type": "heatmap",
        "x": shown(x, units, "length"),
        "y": shown(y, units, "length"),
        "z": [shown(row, units, "velocity") for row in velocity.reshape(_CELLS, _CELLS)],
        "zmin": 0,
        # The ground beside the base would otherwise leave all the rest in one colour.
        "zmax": shown(np.nanquantile(velocity, 0.93), units, "velocity"),
        "colorscale": "Viridis",
        "colorbar": colour_bar(label),
        "hoverongaps": False,
    }
    outline = (
        middle + np.array([[1, 1], [-1, 1], [-1, -1], [1, -1], [1, 1]]) * [base.a[0], base.b[0]] / 2
    )
    across, up = (shown(values, units, "length") for values in outline.T)
    traces = [ground, line(across, up, "the base", INK)]
    for number, (neighbour, at) in enumerate(zip(installation.neighbours, places, strict=True)):
        across, up = (shown([value], units, "length") for value in at)
        traces.append(dots(across, up, neighbour.name, RED, SYMBOLS[number % len(SYMBOLS)]))
    along = axis("x, along the shaft", units, "length", showgrid=False, constrain="domain")
    side = axis("y", units, "length", scaleanchor="x", showgrid=False, constrain="domain")
    return chart(traces, 520, xaxis=along, yaxis=side, showlegend=True)


def neighbours(result: Result, brief: bool = False) -> Section:
    units = result.basis.units
    documents = {model: neighbours_document(analysis) for model, analysis in result.models.items()}
    rows = []
    for number, neighbour in enumerate(result.basis.installation.neighbours):
        for model, document in documents.items():
            row = document["neighbours"][number]
            sizes = (units.show(row[key], kind, 3) for key, kind in _KINDS.items())
            rows.append((neighbour.name, units.show(row["distance_m"], "length", 3), model, *sizes))
        limits = ((neighbour.limits.get(KEYS[key]), kind) for key, kind in _KINDS.items())
        rows.append(
            (
                neighbour.name,
                "",
                "limit",
                *(units.show(limit, kind) if limit else "none" for limit, kind in limits),
            )
        )
    headings = (
        "Neighbour",
        "From the base",
        "Model",
        "Amplitude",
        "Velocity, rms",
        "Velocity, peak",
    )
    caption = "Of the open ground, in the worst direction. A building's floors may shake more."
    parts: list[Part] = [Table(headings, rows, caption)]
    if rows and not brief:
        parts += [
            "The map is at top speed, on the worse of the softest and stiffest soil.",
            _map(result),
        ]
    return Section("Neighbours", parts)
