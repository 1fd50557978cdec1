"""A sweep's results against its first input, and the tornado of one design."""

from typing import Any

from stillblock.project.errors import InputError
from stillblock.project.units.display import Units
from stillblock.project.units.numbers import split_number, tidy
from stillblock.report.document import Chart
from stillblock.report.figures.style import (
    BLUE,
    DASHES,
    ORANGE,
    RED,
    SERIES,
    SYMBOLS,
    axis,
    chart,
    dots,
    shown,
    text,
)
from stillblock.studies.results.sweep import Sweep
from stillblock.studies.sweep.sensitivity import CHANGE, Sensitivity

OUTPUTS = {
    "volume_m3": ("Concrete", "volume"),
    "amplitude_m": ("Amplitude", "amplitude"),
    "velocity_m_s": ("Velocity, rms", "velocity"),
    "lowest_mode_hz": ("Lowest mode", "frequency"),
    "highest_mode_hz": ("Highest mode", "frequency"),
    "utilisation": ("Greatest utilisation", "number"),
}
_MOST_BARS = 14


def _known(output: str, among: list[str]) -> tuple[str, str]:
    if output not in among:
        raise InputError(f'"{output}" cannot be plotted. Choose from: {", ".join(among)}.')
    return OUTPUTS[output]


def _on_a_scale(values: list[Any]) -> tuple[list[Any], str] | None:
    """The numbers and their unit, if all the values were typed in one unit."""
    try:
        numbers = [
            number
            for value in values
            if (number := split_number(tidy(str(value)))) and number.mark != ","
        ]
    except ValueError:
        return None
    if len(numbers) < len(values) or len({number.rest for number in numbers}) != 1:
        return None
    return [number.value for number in numbers], numbers[0].rest


def sweep_chart(sweep: Sweep, output: str | None = None) -> Chart:
    units = Units(sweep.units)
    rows = [row for row in sweep.rows if row["error"] is None]
    output = output or (
        "volume_m3" if len({row["volume_m3"] for row in rows}) > 1 else "amplitude_m"
    )
    title, kind = _known(output, [name for name in OUTPUTS if name != "highest_mode_hz"])
    across, *others = [*sweep.varied, "project"]
    others = [key for key in others if len({str(row[key]) for row in rows}) > 1]
    scale = _on_a_scale([row[across] for row in rows])
    x = scale[0] if scale else [text(str(row[across])) for row in rows]
    y = shown([row.get(output, 0.0) for row in rows], units, kind)
    series: dict[str, list[int]] = {}
    for at, row in enumerate(rows):
        series.setdefault(", ".join(f"{key} = {row[key]}" for key in others), []).append(at)
    traces = []
    for number, (name, members) in enumerate(series.items()):
        members.sort(key=lambda at: x[at] if scale else at)
        colour = SERIES[number % len(SERIES)]
        symbol = SYMBOLS[number % len(SYMBOLS)]
        trace = dots(
            (x[at] for at in members), (y[at] for at in members), name or title, colour, symbol, 8
        )
        joined = {
            "mode": "lines+markers",
            "line": {"color": colour, "dash": DASHES[number % len(DASHES)]},
        }
        traces.append(trace | joined if scale else trace)
    if failing := [at for at, row in enumerate(rows) if not row["passes"]]:
        traces.append(
            dots((x[at] for at in failing), (y[at] for at in failing), "FAILS", RED, "x", 13)
        )
    label = text(f"{across} ({scale[1]})" if scale and scale[1] else across)
    return chart(
        traces,
        xaxis=axis(label, type="linear" if scale else "category"),
        yaxis=axis(title, units, kind, rangemode="tozero"),
        showlegend=True,
    )


def tornado(study: Sensitivity, output: str = "amplitude_m") -> Chart:
    title, kind = _known(output, list(study.base))
    base = study.base[output]
    units = study.result.basis.units
    moves = {
        swing.input: [
            0.0 if value is None or not base else round(100 * (value / base - 1), 2)
            for value in getattr(swing, output)
        ]
        for swing in study.swings
    }
    names = sorted(
        (name for name in moves if any(moves[name])), key=lambda name: max(map(abs, moves[name]))
    )[-_MOST_BARS:]
    bars = [
        {
            "type": "bar",
            "orientation": "h",
            "y": [text(name) for name in names],
            "x": [moves[name][side] for name in names],
            "name": f"input {CHANGE:.0%} {word}",
            "marker": {"color": colour, "pattern": {"shape": "/" if side else ""}},
        }
        for side, (word, colour) in enumerate((("lower", BLUE), ("higher", ORANGE)))
    ]
    across = axis(f"{title}: % change from {units.show(base, kind, 3)}", zeroline=True)
    return chart(
        bars,
        110 + 30 * len(names),
        xaxis=across,
        yaxis=axis("", type="category", ticksuffix=" "),
        barmode="group",
    )
