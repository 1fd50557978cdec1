"""What all figures share. Colours are Okabe and Ito's, and never carry a meaning alone."""

from collections.abc import Iterable
from html import escape
from typing import Any

import numpy as np

from stillblock.project.units.display import Units
from stillblock.report.document import Chart

BLUE = "#0072b2"
ORANGE = "#e69f00"
GREEN = "#009e73"
RED = "#d55e00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
INK = "#1c2329"
GREY = "#6b757d"
GRID = "#e3e7ea"
SERIES = (BLUE, ORANGE, GREEN, PURPLE, SKY, INK)
DASHES = ("solid", "dash", "dot", "dashdot")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "hexagon")

Trace = dict[str, Any]


def text(words: str) -> str:
    """plotly reads tags in labels, so users' words are escaped."""
    return escape(words, quote=False)


def shown(values: Any, units: Units, kind: str) -> Any:
    """As plain numbers in the user's units, short enough to keep a page small."""
    scaled = np.asarray(values, dtype=float) / units.size(kind)
    short = [float(f"{x:.6g}") if np.isfinite(x) else None for x in scaled.ravel()]
    return short if scaled.ndim else short[0]


def axis(
    title: str, units: Units | None = None, kind: str = "number", **more: Any
) -> dict[str, Any]:
    label = units.label(kind) if units else ""
    named = {"text": f"{title} ({label})" if label else title, "standoff": 8}
    return {
        "title": named,
        "gridcolor": GRID,
        "zeroline": False,
        "automargin": True,
        "linecolor": GREY,
        **more,
    }


def log_axis(title: str, units: Units | None = None, kind: str = "number") -> dict[str, Any]:
    return axis(
        title, units, kind, type="log", dtick="D2", minorloglabels="complete", exponentformat="none"
    )


def line(
    x: Iterable[Any], y: Iterable[Any], name: str, colour: str, dash: str = "solid", **more: Any
) -> Trace:
    style = {"color": colour, "dash": dash, "width": 2}
    return {
        "type": "scatter",
        "mode": "lines",
        "x": list(x),
        "y": list(y),
        "name": text(name),
        "line": style,
        **more,
    }


def dots(
    x: Iterable[Any],
    y: Iterable[Any],
    name: str,
    colour: str,
    symbol: str = "circle",
    size: int = 10,
    **more: Any,
) -> Trace:
    style = {"color": colour, "symbol": symbol, "size": size, "line": {"color": INK, "width": 1}}
    return {
        "type": "scatter",
        "mode": "markers",
        "x": list(x),
        "y": list(y),
        "name": text(name),
        "marker": style,
        **more,
    }


def band(x0: float, x1: float, colour: str, name: str, listed: bool = True) -> dict[str, Any]:
    """A shaded range of x. A single value is a line."""
    place = {
        "type": "rect",
        "x0": x0,
        "x1": x1,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "layer": "below",
    }
    style = {"fillcolor": colour, "line": {"color": colour, "width": 3 if x0 == x1 else 0}}
    return place | style | {"name": text(name), "showlegend": listed}


def running_orders(forcing_hz: Iterable[Iterable[float]]) -> list[dict[str, Any]]:
    """A band for each order's range of forcing frequency. The legend lists them once."""
    return [
        band(low, high, "rgba(213,94,0,0.35)", "running orders", listed=index == 0)
        for index, (low, high) in enumerate(forcing_hz)
    ]


def colour_bar(label: str) -> dict[str, Any]:
    return {"title": {"text": label, "side": "right"}, "thickness": 12}


def chart(traces: list[Trace], height: int = 420, **layout: Any) -> Chart:
    common = {
        "height": height,
        "margin": {"l": 10, "r": 14, "t": 10, "b": 10},
        "font": {"family": "system-ui, Arial, sans-serif", "size": 13, "color": INK},
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "hovermode": "closest",
        "hoverlabel": {"namelength": -1, "bgcolor": "white", "font": {"color": INK}},
        "plot_bgcolor": "white",
    }
    return {"data": traces, "layout": common | layout}
