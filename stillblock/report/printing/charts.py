"""A flat chart as SVG. plotly needs a browser for that, so matplotlib draws its description."""

import io
import math
import re
import textwrap
import warnings
from html import unescape
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from matplotlib.transforms import blended_transform_factory

from stillblock.report.document import Chart
from stillblock.report.figures.style import GREY, GRID, INK, Trace
from stillblock.report.lettering import FAMILY, width

_INCHES_WIDE = 7.0
_PIXELS_AN_INCH = 140
_TYPE_SIZE = 7.5
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "stillblock",
    "font.family": FAMILY,
    "font.size": _TYPE_SIZE,
    "text.parse_math": False,
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    "axes.formatter.useoffset": False,
    "axes.axisbelow": True,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
}
_DASHES: dict[str, Any] = {
    "solid": "-",
    "dash": "--",
    "dot": ":",
    "dashdot": "-.",
    "longdash": (0, (8, 3)),
}
_MARKERS = {
    "square": "s",
    "diamond": "D",
    "triangle-up": "^",
    "triangle-down": "v",
    "hexagon": "h",
    "star": "*",
    "x": "X",
}
# The page's legend scrolls, and its tables name every case.
_MOST_IN_A_LEGEND = 24
_LONGEST_LABEL = 45


def _label(words: Any, one_line: bool = False) -> str:
    if one_line:
        return textwrap.shorten(unescape(words), 2 * _LONGEST_LABEL - 10, placeholder=" ...")
    return textwrap.fill(unescape(str(words)), _LONGEST_LABEL, max_lines=3, placeholder=" ...")


def _colour(css: str) -> Any:
    if not css.startswith("rgba"):
        return css
    *rgb, alpha = map(float, re.findall(r"[\d.]+", css))
    return (*(channel / 255 for channel in rgb), alpha)


class _Plot:
    """Draws a plotly chart with matplotlib. A method is named after each type of trace."""

    def __init__(self, chart: Chart) -> None:
        self.layout, self.traces = chart["layout"], chart["data"]
        self.figure = Figure(
            (_INCHES_WIDE, min(self.layout["height"] / _PIXELS_AN_INCH, 8)), layout="constrained"
        )
        if "domain" in self.layout.get("yaxis2", {}):
            self.axes = dict(zip(("y", "y2"), self.figure.subplots(2, sharex=True), strict=True))
        else:
            self.axes = {"y": self.figure.subplots()}
            if "yaxis2" in self.layout:
                self.axes["y2"] = self.axes["y"].twinx()
        self.named: dict[str, dict[str, int]] = {"x": {}, "y": {}}
        self.legend: list[tuple[Any, str]] = []

    def places(self, trace: Trace, side: str) -> Any:
        """Names take whole numbers in the order met."""
        names = self.named[side]
        return np.array(
            [
                names.setdefault(value, len(names)) if isinstance(value, str) else value
                for value in trace[side]
            ],
            dtype=float,
        )

    def colour_bar(self, shown: Any, spec: dict[str, Any]) -> None:
        self.figure.colorbar(shown, label=unescape(spec["title"]["text"]))

    def scatter(self, ax: Axes, trace: Trace) -> Any:
        x, y = self.places(trace, "x"), self.places(trace, "y")
        line = trace.get("line", {})
        marker = trace.get("marker", {})
        shape = _MARKERS.get(marker.get("symbol"), "o") if "markers" in trace["mode"] else ""
        if "colorbar" in marker:
            self.colour_bar(
                shown := ax.scatter(x, y, 20, marker["color"], cmap="cividis"), marker["colorbar"]
            )
            return shown
        return ax.plot(
            x,
            y,
            color=line.get("color", marker.get("color")),
            linestyle=_DASHES[line.get("dash", "solid")] if "lines" in trace["mode"] else "",
            linewidth=0.6 * line.get("width", 2),
            marker=shape,
            markersize=0.6 * marker.get("size", 6),
        )[0]

    def bar(self, ax: Axes, trace: Trace) -> Any:
        bars = [series for series in self.traces if series["type"] == "bar"]
        horizontal = trace.get("orientation") == "h"
        across, along = "yx" if horizontal else "xy"
        at = self.places(trace, across)
        lengths = np.array(trace[along])
        before = bars[: bars.index(trace)]
        thickness = 0.75
        start = np.zeros(len(at))
        if self.layout.get("barmode") == "group":
            thickness /= len(bars)
            at = at + thickness * (len(before) - (len(bars) - 1) / 2)
        else:
            # A positive bar starts where the positive bars before it end.
            stacked = sum((np.maximum(series[along], 0) for series in before), start)
            start = np.where(lengths > 0, stacked, 0.0)
        look = trace["marker"]
        drawn = (ax.barh if horizontal else ax.bar)(
            at, lengths, thickness, start, color=look["color"]
        )
        for patch, hatch in zip(
            drawn, np.broadcast_to(look["pattern"]["shape"], len(at)), strict=True
        ):
            patch.set_hatch(3 * str(hatch))
        if "text" in trace:
            ax.bar_label(drawn, trace["text"], padding=3)
        return drawn if len(at) else None

    def heatmap(self, ax: Axes, trace: Trace) -> None:
        values = np.array(trace["z"], dtype=float)
        edges = (
            [centres[0], *np.add(centres[1:], centres[:-1]) / 2, centres[-1]]
            for centres in (trace["x"], trace["y"])
        )
        shown = ax.pcolormesh(
            *edges, values, vmin=0, vmax=trace["zmax"] or 1.0, edgecolors="face", linewidth=0.2
        )
        self.colour_bar(shown, trace["colorbar"])

    def parcoords(self, ax: Axes, trace: Trace) -> None:
        values = np.array([dimension["values"] for dimension in trace["dimensions"]])
        low, spread = values.min(axis=1, keepdims=True), np.ptp(values, axis=1, keepdims=True)
        ax.plot((values - low) / np.where(spread, spread, 1), color=GREY, linewidth=0.6)
        names = (
            f"{unescape(dimension['label'])}\n{row.min():.3g} to {row.max():.3g}"
            for dimension, row in zip(trace["dimensions"], values, strict=True)
        )
        ax.set_xticks(range(len(values)), list(names))
        ax.set_yticks([0, 1], ["least", "greatest"])

    def shape(self, ax: Axes, shape: dict[str, Any]) -> Any:
        x, y = ([shape[f"{side}0"], shape[f"{side}1"]] for side in "xy")
        on_paper = [shape.get(f"{side}ref") == "paper" for side in "xy"]
        frame = blended_transform_factory(
            *(ax.transAxes if is_on_paper else ax.transData for is_on_paper in on_paper)
        )
        line = shape["line"]
        drawn = Rectangle(
            (x[0], y[0]),
            x[1] - x[0],
            y[1] - y[0],
            transform=frame,
            facecolor=_colour(shape.get("fillcolor", "none")),
            edgecolor=_colour(line.get("color", "none")),
            linewidth=0.6 * line["width"],
            linestyle=_DASHES[line.get("dash", "solid")],
            alpha=shape.get("opacity"),
            zorder=0.6,
        )
        ax.add_artist(drawn)
        ax.update_datalim(list(zip(x, y, strict=True)), not on_paper[0], not on_paper[1])
        if label := shape.get("label"):
            at_end = label.get("textposition") == "end"
            ax.annotate(
                label["text"],
                (0.99 if at_end else 0.01, sum(y) / 2),
                (0, -2 if "yanchor" in label else 0),
                xycoords=frame,
                textcoords="offset points",
                ha="right" if at_end else "left",
                va=label.get("yanchor", "center"),
            )
        return drawn

    def note(self, ax: Axes, note: dict[str, Any]) -> None:
        ax.text(
            note["x"],
            note["y"],
            _label(note["text"]),
            transform=ax.get_xaxis_transform() if note.get("yref") == "paper" else ax.transData,
            ha=note.get("xanchor", "center"),
            va=note.get("yanchor", "center"),
            rotation=-note.get("textangle", 0),
            size=0.85 * _TYPE_SIZE,
            in_layout=False,
        )

    def scale(self, ax: Axes, side: str, spec: dict[str, Any]) -> None:
        axis = ax.xaxis if side == "x" else ax.yaxis
        ax.set(
            **{
                f"{side}label": textwrap.fill(
                    unescape(spec["title"]["text"]), 90 if side == "x" else 34
                )
            }
        )
        if spec.get("type") == "log":
            ax.set(**{f"{side}scale": "log"})
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(NullFormatter())
        elif names := self.named[side]:
            axis.set_ticks(
                range(len(names)), [_label(name, one_line=side == "y") for name in names]
            )
            ends = (-0.6, len(names) - 0.4)
            ax.set(**{f"{side}lim": ends[::-1] if spec.get("autorange") == "reversed" else ends})
        elif "dtick" in spec:
            axis.set_major_locator(MaxNLocator(25, integer=True))
        if not spec.get("showticklabels", True):
            axis.set_ticks([])
        if "range" in spec:
            ax.set(**{f"{side}lim": spec["range"]})
        elif spec.get("rangemode") == "tozero" and axis.get_data_interval()[0] >= 0:
            ax.set(**{f"{side}lim": (0, None)})
        if spec.get("showgrid", True):
            axis.grid(True, color=GRID)
        if "scaleanchor" in spec:
            ax.set_aspect("equal", "box" if "constrain" in spec else "datalim")

    def draw(self) -> None:
        for trace in self.traces:
            drawn = getattr(self, trace["type"])(self.axes[trace.get("yaxis", "y")], trace)
            if drawn is not None and trace.get("name") and trace.get("showlegend", True):
                self.legend.append((drawn, _label(trace["name"])))
        for shape in self.layout.get("shapes", ()):
            drawn, *_ = (self.shape(ax, shape) for ax in self.axes.values())
            if shape.get("showlegend"):
                self.legend.append((drawn, _label(shape.get("name"))))
        for note in self.layout.get("annotations", ()):
            self.note(self.axes["y"], note)
        if "xaxis" in self.layout:
            for name, ax in self.axes.items():
                ax.autoscale_view()
                self.scale(ax, "x", self.layout["xaxis"])
                self.scale(ax, "y", self.layout[f"yaxis{name[1:]}"])
        if "domain" in self.layout.get("yaxis2", {}):
            self.axes["y"].set_xlabel("")
        if self.legend:
            handles, labels = zip(*self.legend[:_MOST_IN_A_LEGEND], strict=True)
            widest = max(width(line, _TYPE_SIZE) for label in labels for line in label.split("\n"))
            columns = max(int(72 * _INCHES_WIDE / (widest + 5.5 * _TYPE_SIZE)), 1)
            self.figure.legend(
                handles,
                labels,
                loc="outside upper left",
                ncols=columns,
                frameon=False,
                labelcolor=INK,
            )
            rows = math.ceil(len(labels) / columns) * max(label.count("\n") + 1 for label in labels)
            self.figure.set_figheight(min(self.figure.get_figheight() + 0.12 * (rows - 1), 8))


def svg(chart: Chart) -> str:
    stream = io.StringIO()
    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        # The text stays text, so the PDF may yet find a typeface for it.
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        (plot := _Plot(chart)).draw()
        plot.figure.savefig(stream, format="svg", metadata={"Date": None})
    return stream.getvalue()
