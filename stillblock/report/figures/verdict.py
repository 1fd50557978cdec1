"""How near each rule is to its limit, and where the modes lie."""

from math import tau
from typing import Any

from stillblock.models.dynamics.resonance.bands import ResonanceBand
from stillblock.report.document import Chart
from stillblock.report.figures.style import (
    BLUE,
    GREY,
    INK,
    RED,
    SERIES,
    SYMBOLS,
    axis,
    band,
    chart,
    line,
    text,
)
from stillblock.studies.results.judgement import Judgement
from stillblock.studies.results.modes import Mode
from stillblock.studies.results.result import Result

_LONGEST_BAR = 2.5


def utilisation_text(judgement: Judgement) -> str:
    """A failure never rounds to 1."""
    value = judgement.utilisation
    if value >= 1000:
        return "over 1000"
    return f"{value if judgement.passes else max(value, 1.001):.3f}"


def utilisation(result: Result) -> Chart:
    judgements = result.judgements[::-1]
    lengths = [min(judgement.utilisation, _LONGEST_BAR) for judgement in judgements]
    marks = [
        "" if judgement.passes else " over" if judgement.advisory else " FAILS"
        for judgement in judgements
    ]
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [judgement.rule.name for judgement in judgements],
        "x": lengths,
        "text": [
            utilisation_text(judgement) + mark
            for judgement, mark in zip(judgements, marks, strict=True)
        ],
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "y+text",
        "marker": {
            "color": [
                GREY if judgement.advisory else BLUE if judgement.passes else RED
                for judgement in judgements
            ],
            "pattern": {"shape": ["" if judgement.passes else "/" for judgement in judgements]},
        },
    }
    limit = {
        "type": "line",
        "x0": 1,
        "x1": 1,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "layer": "below",
        "line": {"color": INK, "dash": "dot", "width": 1},
    }
    across = axis("Utilisation: a rule passes at 1 or less", range=[0, 1.3 * max([1, *lengths])])
    return chart(
        [bars],
        70 + 26 * len(judgements),
        xaxis=across,
        yaxis=axis("", ticksuffix=" "),
        shapes=[limit],
    )


def _resonance_name(number: int, resonance: ResonanceBand) -> str:
    size = f"{resonance.magnification:.1f} times"
    return f"{resonance.method} peak {number}: {resonance.motion} ({size})"


def _listed(result: Result) -> dict[str, Mode | ResonanceBand]:
    """What the frequency rule judges, by name: a method's resonances, or else its modes."""
    with_resonances = {resonance.method for resonance in result.resonance_bands}
    resonances = {
        _resonance_name(number, resonance): resonance
        for number, resonance in enumerate(result.resonance_bands, start=1)
    }
    modes = (mode for mode in result.mode_list if mode.method not in with_resonances)
    return {**resonances, **{f"{mode.method} {mode.number}: {mode.motion}": mode for mode in modes}}


def _forbidden_bands(result: Result) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """The shapes that show each order and its forbidden band, and their labels."""
    installation = result.basis.installation
    low, high = result.basis.limits["frequency_ratio"]
    forcing_hz = (installation.forcing / tau).tolist()
    shapes: list[dict[str, Any]] = []
    labels = []
    for (machine, order), (least, greatest) in zip(installation.orders, forcing_hz, strict=True):
        first = not shapes
        shapes.append(
            band(least / high, greatest / low, "rgba(213,94,0,0.16)", "forbidden band", first)
        )
        shapes.append(band(least, greatest, "rgba(213,94,0,0.6)", "forcing frequency", first))
        name = f"{machine.name} " if len(installation.shaking) > 1 else ""
        labels.append(
            {
                "x": greatest,
                "y": 1,
                "yref": "paper",
                "yanchor": "top",
                "xanchor": "left",
                "textangle": -90,
                "showarrow": False,
                "text": f"{text(name)}order {order:g}",
            }
        )
    return shapes, labels


def modes(result: Result) -> Chart:
    listed = _listed(result)
    traces = []
    for number, method in enumerate(dict.fromkeys(mode.method for mode in listed.values())):
        of_method = {name: mode for name, mode in listed.items() if mode.method == method}
        x = [
            hz
            for mode in of_method.values()
            for hz in (round(mode.min_hz, 3), round(mode.max_hz, 3), None)
        ]
        y = [name for name in of_method for _ in range(3)]
        style = {
            "mode": "lines+markers",
            "marker": {"symbol": SYMBOLS[number % len(SYMBOLS)], "size": 8},
            "showlegend": False,
        }
        traces.append(line(x, y, method, SERIES[number % len(SERIES)]) | style)
    shapes, labels = _forbidden_bands(result)
    top = 1.05 * max([mode.max_hz for mode in listed.values()] + [shape["x1"] for shape in shapes])
    rows = axis("", autorange="reversed", type="category", ticksuffix=" ")
    height = 110 + 26 * max(len(listed), 4)
    return chart(
        traces,
        height,
        xaxis=axis("Natural frequency (Hz)", range=[0, top]),
        yaxis=rows,
        shapes=shapes,
        annotations=labels,
        showlegend=True,
    )
