"""A group of piles in its ground, the load in each, and how they act on one another."""

import math
from typing import Any

import numpy as np

from stillblock.models.axes import MOTIONS
from stillblock.models.supports.support import Support
from stillblock.report.document import Chart
from stillblock.report.figures.style import (
    BLUE,
    DASHES,
    GREEN,
    GREY,
    INK,
    ORANGE,
    RED,
    SERIES,
    axis,
    chart,
    line,
    running_orders,
    shown,
)
from stillblock.report.solids import elevation
from stillblock.studies.results.result import Result
from stillblock.studies.results.supports.piles import efficiency, piles_of

_STEPS = 120
_MOST_ORDERS = 12
_MOST_LABELS = 14


def _layers(result: Result, support: Support, grade: float, deepest: float) -> list[dict[str, Any]]:
    units = result.basis.units
    shapes = []
    strata = support.strata_under(result.analysis.body, support.modulus.low)
    assert strata is not None
    stiffest = max(layer.modulus for layer in strata.layers)
    stripes = [
        (
            top,
            min(end, deepest),
            units.show(layer.modulus, "modulus", 3),
            f"rgba(166,124,62,{0.1 + 0.3 * layer.modulus / stiffest:.2f})",
        )
        for layer, top, end in zip(strata.layers, strata.tops, strata.bottoms, strict=True)
    ]
    stripes.append((strata.bottoms[-1], deepest, "rock", "rgba(107,117,125,0.5)"))
    for top, end, words, colour in (stripe for stripe in stripes if stripe[0] < deepest):
        y0, y1 = shown([grade - end, grade - top], units, "length")
        label = {
            "text": words if end - top > deepest / _MOST_LABELS / 2 else "",
            "textposition": "middle left",
        }
        place = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "y0": y0, "y1": y1}
        shapes.append(
            place | {"fillcolor": colour, "line": {"width": 0}, "layer": "below", "label": label}
        )
    return shapes


def in_the_ground(result: Result) -> Chart:
    """Seen across the shaft and along it, with the least shear modulus of each layer."""
    analysis, units = result.analysis, result.basis.units
    piles = piles_of(result.analysis)
    solved = piles.group(analysis.designs)
    head = float(analysis.body.origin[0, 2])
    depths = np.array([0.0, solved.embedded.free_length + solved.embedded.length])
    places = solved.layout.at_depths(depths) + piles.piling.middle(analysis.body.base.centroid)
    start = float(piles.start(analysis.designs)[0])
    concrete = analysis.installation.structure.solids(analysis.designs)
    traces = []
    gap = [(np.nan, np.nan)]
    # The second view stands this far to the right of the first.
    offset = np.ptp(places[..., 0]) / 2 + np.ptp(places[..., 1]) / 2
    offset = max(offset, analysis.body.base.a[0] / 2 + analysis.body.base.b[0] / 2) + 2.0
    for side, name in enumerate(("seen along y", "seen along x")):
        half = piles.pile.width / 2
        middle = side * (offset + places[..., 0].mean() - places[..., 1].mean())
        outlines = {
            name: [point for solid in concrete for point in (*elevation(solid, side), *gap)],
            "piles": [
                point
                for top, tip in np.unique(places[..., side].round(6), axis=0)
                for point in (
                    (top - half, head),
                    (tip - half, head - depths[1]),
                    (tip + half, head - depths[1]),
                    (top + half, head),
                    *gap,
                )
            ],
        }
        for (label, points), colour in zip(
            outlines.items(), ((INK, BLUE)[side], GREEN), strict=True
        ):
            x, z = (
                shown(values, units, "length")
                for values in (np.array(points) + np.array([middle, 0.0])).T
            )
            traces.append(line(x, z, label, colour, showlegend=label != "piles", hoverinfo="skip"))
    grade = head - solved.embedded.free_length + start
    return chart(
        traces,
        520,
        xaxis=axis("", showticklabels=False, showgrid=False),
        yaxis=axis("Level", units, "length", scaleanchor="x", showgrid=False),
        shapes=_layers(result, piles, grade, start + 1.25 * solved.embedded.length),
        showlegend=True,
    )


def axial_loads(result: Result, loads: list[dict[str, Any]]) -> Chart:
    units = result.basis.units
    numbers = [row["pile"] for row in loads]
    traces = [
        {
            "type": "bar",
            "x": numbers,
            "y": shown([row[key] for row in loads], units, "force"),
            "name": name,
            "marker": {"color": colour, "pattern": {"shape": pattern}},
        }
        for key, name, colour, pattern in (
            ("static_axial_n", "static", BLUE, ""),
            ("dynamic_axial_n", "dynamic, plus or minus", ORANGE, "/"),
        )
    ]
    most = shown(result.basis.limits["compression"], units, "force")
    traces.append(line([0.5, len(loads) + 0.5], [most, most], "allowable, as stated", RED, "dot"))
    step = math.ceil(len(loads) / 25)
    return chart(
        traces,
        340,
        xaxis=axis("Pile", dtick=step),
        yaxis=axis("Compression", units, "force"),
        barmode="relative",
    )


def group_efficiency(result: Result) -> Chart:
    forcing = result.basis.installation.forcing / math.tau
    modes = result.analysis.modes[0].soft / math.tau
    hz = np.linspace(0, max(1.25 * forcing.max(initial=0.0), 1.1 * modes.max()), _STEPS + 1)
    values = efficiency(result.analysis, hz)
    units = result.basis.units
    traces = []
    for motion, name in enumerate(MOTIONS):
        for part, panel in ((values.real, "y"), (values.imag, "y2")):
            x, y = shown(hz, units, "frequency"), shown(part[:, motion], units, "number")
            placing = {"yaxis": panel, "legendgroup": name, "showlegend": panel == "y"}
            traces.append(line(x, y, name, SERIES[motion], DASHES[motion % 3]) | placing)
    return chart(
        traces,
        560,
        xaxis=axis("Frequency (Hz)", anchor="y2"),
        yaxis=axis("Efficiency in stiffness", domain=[0.53, 1])
        | {"zeroline": True, "zerolinecolor": GREY},
        yaxis2=axis("In damping, w C", domain=[0, 0.47], rangemode="tozero"),
        shapes=running_orders(forcing[:_MOST_ORDERS].tolist()),
    )
