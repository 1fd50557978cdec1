"""A transient's load and the motion that it causes, against time."""

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.axes import COMPONENTS
from stillblock.models.machines.transients import Transient
from stillblock.project.units.display import Units
from stillblock.report.document import Chart
from stillblock.report.figures.style import (
    BLUE,
    DASHES,
    GREY,
    RED,
    SERIES,
    axis,
    chart,
    line,
    shown,
)
from stillblock.studies.results.result import Result
from stillblock.studies.results.unsteady import histories

_MOST_STRETCHES = 500


def _thinned(times: Array, values: Array) -> tuple[Array, Array]:
    """The least and the greatest of each stretch, so that no crest is lost."""
    if len(times) <= 2 * _MOST_STRETCHES:
        return times, values
    level = np.round(values / max(np.abs(values).max(), 1e-300), 6)
    stretches = np.array_split(np.arange(len(times)), _MOST_STRETCHES)
    kept = np.unique(
        [
            (stretch[level[stretch].argmin()], stretch[level[stretch].argmax()])
            for stretch in stretches
        ]
    )
    return times[kept], values[kept]


def load_history(transient: Transient, units: Units) -> Chart:
    """Of a load that does not turn: its forces, or its moments if it has none."""
    ((train,),) = transient.ways
    signal = train[0][1]
    times = (np.arange(-2, int(signal.length / signal.step) + 3) + 0.5) * signal.step
    components = np.sum([np.outer(load.real, part.at(times).real) for load, part in train], axis=0)
    kind, rows = ("force", range(3)) if components[:3].any() else ("moment", range(3, 6))
    traces = []
    for row in (row for row in rows if components[row].any()):
        x, y = _thinned(times, components[row])
        x, y = shown(x, units, "time"), shown(y, units, kind)
        traces.append(line(x, y, COMPONENTS[row], SERIES[row % 3], DASHES[row % 3]))
    across, up = axis("Time", units, "time"), axis("Load", units, kind)
    return chart(traces, 240, xaxis=across, yaxis=up, showlegend=True)


def motion_history(result: Result, number: int) -> Chart:
    """Empty if it could not be worked out."""
    units = result.basis.units
    traces = []
    is_envelope = False
    for label, analysis in result.models.items():
        colour = GREY if result.verified and label == result.model else BLUE
        for dash, history in zip(DASHES, histories(analysis, number), strict=False):
            support = history.scenario.support
            x, y = _thinned(history.times, history.values)
            words = [label, support.name, history.place]
            if support.soil is not None:
                words.append(units.show(history.modulus, "modulus", 3))
            x, y = shown(x, units, "time"), shown(y, units, "amplitude")
            traces.append(line(x, y, ", ".join(words), colour, dash))
            traces[-1]["line"]["width"] = 1.4
            is_envelope = is_envelope or history.envelope
    if not traces:
        return {}
    if limit := result.basis.installation.transients[number][1].limits.get("amplitude"):
        ends = [min(trace["x"][0] for trace in traces), max(trace["x"][-1] for trace in traces)]
        level = shown(limit, units, "amplitude")
        times, levels = ends, [level, level]
        if not is_envelope:
            times, levels = [*ends, None, *ends], [level, level, None, -level, -level]
        traces.append(line(times, levels, "limit, with normal running added", RED, "dot"))
    title = "Envelope of the displacement" if is_envelope else "Displacement"
    across, up = axis("Time", units, "time"), axis(title, units, "amplitude")
    return chart(traces, xaxis=across, yaxis=up, showlegend=True)
