"""The soil's profile, and a support's stiffness and damping against frequency."""

import math

import numpy as np

from stillblock.models.axes import MOTIONS
from stillblock.models.ground.strata import Strata
from stillblock.project.units.display import Units
from stillblock.report.document import Chart
from stillblock.report.figures.style import (
    BLUE,
    DASHES,
    GREY,
    INK,
    SERIES,
    axis,
    chart,
    line,
    running_orders,
    shown,
)
from stillblock.studies.springs import Springs

_MOST_ORDERS_MARKED = 12
# With fewer frequencies than this, each gets a marker.
_FEW = 12


def profile(
    soils: dict[str, Strata], base: float, water: float | None, reach: float, units: Units
) -> Chart:
    """Shear wave velocity against depth below grade, down to the rock or `reach` below the base."""
    first = next(iter(soils.values()))
    bottom = 1.15 * first.bottoms[-1] if first.on_rock else max(1.25 * first.tops[-1], base + reach)
    traces = []
    for (name, strata), dash in zip(soils.items(), DASHES, strict=False):
        depths = np.minimum(np.column_stack([strata.tops, strata.bottoms]), bottom)
        speeds = np.repeat([layer.shear_wave for layer in strata.layers], 2)
        traces.append(
            line(
                shown(speeds, units, "wave_speed"), shown(depths, units, "length"), name, BLUE, dash
            )
        )

    def level(depth: float, name: str, colour: str, dash: str) -> Chart:
        y = shown(depth, units, "length")
        place = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y}
        label = {"text": name, "textposition": "start", "yanchor": "top", "font": {"color": colour}}
        return place | {"line": {"color": colour, "dash": dash, "width": 2}, "label": label}

    shapes = [level(base, " underside of the base", INK, "solid")]
    if water is not None and water < bottom:
        shapes.append(level(water, " groundwater", SERIES[4], "dot"))
        shapes[-1]["label"] |= {"textposition": "end"}
    if first.on_rock:
        rock = level(first.bottoms[-1], "rock", INK, "solid") | {
            "type": "rect",
            "line": {"width": 0},
        }
        filled = {"y1": shown(bottom, units, "length"), "fillcolor": GREY, "opacity": 0.35}
        shapes.append(rock | filled | {"label": {"text": "rock"}})
    fastest = max(layer.shear_wave for strata in soils.values() for layer in strata.layers)
    return chart(
        traces,
        380,
        xaxis=axis(
            "Shear wave velocity",
            units,
            "wave_speed",
            range=shown([0, 1.1 * fastest], units, "wave_speed"),
        ),
        yaxis=axis(
            "Depth below grade",
            units,
            "length",
            range=shown([bottom, -0.02 * bottom], units, "length"),
        ),
        shapes=shapes,
        showlegend=True,
    )


def impedance(study: Springs, number: int = 0) -> Chart:
    """One of the study's impedances: its real and imaginary parts, over the first stiffness."""
    rising = np.argsort(study.hz)
    hz = study.hz[rising]
    values = study.impedances[number].values[rising].diagonal(0, 1, 2)
    at_rest = np.abs(values[0].real)
    traces = []
    mode = "lines+markers" if len(hz) < _FEW else "lines"
    for motion, name in enumerate(MOTIONS):
        for part, panel in ((values.real, "y"), (values.imag, "y2")):
            y = shown(part[:, motion] / at_rest[motion], Units(), "number")
            placing = {
                "yaxis": panel,
                "legendgroup": name,
                "showlegend": panel == "y",
                "mode": mode,
            }
            traces.append(line(hz.tolist(), y, name, SERIES[motion], DASHES[motion % 3]) | placing)
    forcing = study.project.basis.installation.forcing[:_MOST_ORDERS_MARKED] / math.tau
    orders = study.project.basis.installation.orders
    shapes = running_orders(forcing.tolist())
    place = {"y": 1, "yref": "paper", "xanchor": "left", "yanchor": "top", "showarrow": False}
    labels = [
        place | {"x": high, "text": f"{order:g}x"}
        for (_, order), (_, high) in zip(orders, forcing.tolist(), strict=False)
    ]
    start = "at rest" if hz[0] == 0 else f"at {hz[0]:g} Hz"
    return chart(
        traces,
        620,
        xaxis=axis("Frequency (Hz)", anchor="y2", rangemode="tozero"),
        yaxis=axis(f"Stiffness K, over K {start}", domain=[0.53, 1])
        | {"zeroline": True, "zerolinecolor": GREY},
        yaxis2=axis(f"Damping w C, over K {start}", domain=[0, 0.47], rangemode="tozero"),
        shapes=shapes,
        annotations=labels,
    )
