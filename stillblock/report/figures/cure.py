"""Measurements on the fitted curve, and a foundation before and after its cure."""

from dataclasses import replace
from typing import Any

import numpy as np

from stillblock.models.axes import DIRECTIONS
from stillblock.models.machines.measurements import Measured
from stillblock.project.errors import InputError
from stillblock.report.document import Chart
from stillblock.report.figures.style import (
    BLUE,
    INK,
    ORANGE,
    RED,
    SERIES,
    SYMBOLS,
    axis,
    chart,
    dots,
    line,
    shown,
)
from stillblock.report.figures.vibration import against_speed, run_up_lines
from stillblock.studies.calibrate.job import Calibration
from stillblock.studies.results.result import Result
from stillblock.studies.retrofit.cure import Cure, CuredResult


def fit(calibration: Calibration) -> Chart:
    units = calibration.project.basis.units
    survey = calibration.survey
    traces = []
    # A gauge is a place, a direction and a kind of reading, whatever the speed.
    gauges: dict[Measured, list[Measured]] = {}
    for reading in survey.measured:
        gauges.setdefault(replace(reading, speed=0.0, value=None, resonance=False), []).append(
            reading
        )
    top = 1.2 * max(reading.speed for reading in survey.measured)
    speeds = np.unique(
        [*np.linspace(top / 240, top, 240), *(reading.speed for reading in survey.measured)]
    )
    kinds = list(
        dict.fromkeys("amplitude" if gauge.kind == "amplitude" else "velocity" for gauge in gauges)
    )
    x = shown(speeds, units, "speed")
    for number, (gauge, readings) in enumerate(gauges.items()):
        kind = "amplitude" if gauge.kind == "amplitude" else "velocity"
        name = f"{DIRECTIONS[gauge.direction]} at {units.place(gauge.at)}"
        if kind == "velocity":
            name += f", {gauge.kind} velocity"
        colour = SERIES[number % len(SERIES)]
        side: dict[str, Any] = {"yaxis": ("y", "y2")[kinds.index(kind)]}
        for rank, fitted in enumerate([calibration.fit, *calibration.rivals[:2]]):
            curve = survey.predict(gauge, fitted.soil[None], speeds[None])[0] * fitted.load_factor
            label = f"{'another fit' if rank else 'fitted'}: {name}"
            traces.append(
                line(
                    x, shown(curve, units, kind), label, colour, "dot" if rank else "solid", **side
                )
            )
        heights = shown([reading.value or 0.0 for reading in readings], units, kind)
        at = shown([reading.speed for reading in readings], units, "speed")
        traces.append(
            dots(at, heights, f"measured: {name}", colour, SYMBOLS[number % len(SYMBOLS)], **side)
        )
    titles = {"amplitude": "Amplitude, zero-to-peak", "velocity": "Velocity"}
    axes: dict[str, Any] = {
        name: axis(titles[kind], units, kind, rangemode="tozero")
        for name, kind in zip(("yaxis", "yaxis2"), kinds, strict=False)
    }
    if "yaxis2" in axes:
        axes["yaxis2"] |= {"overlaying": "y", "side": "right", "showgrid": False}
    return chart(traces, xaxis=axis("Speed", units, "speed"), **axes)


def _cure(result: Result) -> Cure:
    if not isinstance(result, CuredResult):
        raise InputError("This figure needs the result of retrofit.")
    return result.cure


def before_and_after(result: Result) -> Chart:
    before = run_up_lines(_cure(result).before, 120, 1.4, "before", ORANGE, elastic=True)
    for trace in before:
        trace["line"]["width"] = 1.2
    after = run_up_lines(result, 120, 1.4, "after", BLUE, elastic=True)
    return against_speed(result, [*before, *after])


def cure_front(result: Result) -> Chart:
    cure = _cure(result)
    units = result.basis.units

    def at(pairs: list[tuple[float, float]]) -> tuple[Any, Any]:
        volumes = shown([volume for volume, _ in pairs], units, "volume")
        amplitudes = shown([amplitude for _, amplitude in pairs], units, "amplitude")
        return volumes, amplitudes

    most = max([result.new_volume_m3, *(volume for volume, _ in cure.front)])
    label = "mats that pass" if result.passes else "the quietest mats, which FAIL"
    if result.verified:
        label += " (rigid amplitudes, not verified)"
    traces = [
        dots(*at(cure.front), label, BLUE, size=7),
        dots(*at([(0.0, cure.before.amplitude_m)]), "as it stands", INK, "square"),
        dots(
            *at([(result.new_volume_m3, result.amplitude_m)]),
            "chosen" if result.passes else "nearest miss",
            ORANGE,
            "star",
            17,
        ),
        line(
            *at([(x, result.basis.limits["amplitude"]) for x in (0.0, most)]), "limit", RED, "dot"
        ),
    ]
    up = axis("Amplitude, zero-to-peak", units, "amplitude", rangemode="tozero")
    return chart(traces, xaxis=axis("New concrete", units, "volume"), yaxis=up)
