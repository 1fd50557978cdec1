"""Amplitude against speed, and against the limits that others have published."""

import numpy as np

from stillblock.constraints.criteria import is_2974, newcomb
from stillblock.constraints.criteria.din_4150_3 import BUILDING_VELOCITIES, building_velocity
from stillblock.constraints.criteria.iso_10816_3 import ZONE_VELOCITIES
from stillblock.report.document import Chart
from stillblock.report.figures.style import (
    BLUE,
    DASHES,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    SERIES,
    SYMBOLS,
    Trace,
    axis,
    band,
    chart,
    dots,
    line,
    log_axis,
    shown,
)
from stillblock.studies.check.curves import order_amplitudes, run_up
from stillblock.studies.results.result import Result


def run_up_lines(
    result: Result,
    steps: int = 120,
    beyond: float = 1.25,
    label: str = "",
    colour: str = "",
    elastic: bool = False,
) -> list[Trace]:
    """Of the rigid model, or of the `elastic` one if the result is verified."""
    installation, units = result.basis.installation, result.basis.units
    traces = []
    model = result.verification if elastic and result.verification else result
    curves = run_up(model.analysis, beyond, steps)
    families = list(dict.fromkeys((id(curve.machine), curve.method) for curve in curves))
    drawn_of_family = [0] * len(families)
    for curve in curves:
        family = families.index((id(curve.machine), curve.method))
        words = [label, curve.machine.name if len(installation.shaking) > 1 else "", curve.method]
        if installation.soil is not None:
            words.append(units.show(curve.modulus, "modulus", 3))
        elif curve.modulus != 1:
            words.append(f"x {curve.modulus:.2f}")
        x, y = shown(curve.speeds, units, "speed"), shown(curve.amplitudes, units, "amplitude")
        traces.append(
            line(
                x,
                y,
                ", ".join(filter(None, words)),
                colour or SERIES[family % len(SERIES)],
                DASHES[drawn_of_family[family]],
            )
        )
        drawn_of_family[family] += 1
    return traces


def against_speed(result: Result, traces: list[Trace]) -> Chart:
    """With the limit, and the speeds at which it applies."""
    installation, units = result.basis.installation, result.basis.units
    running = [
        shown([machine.speed.low, machine.speed.high], units, "speed")
        for machine in installation.machines
    ]
    shapes = [
        band(low, high, "rgba(107,117,125,0.3)", "running speed", listed=index == 0)
        for index, (low, high) in enumerate(running)
    ]
    top = max([high for _, high in running] + [x for trace in traces for x in trace["x"]])
    limit = shown(result.basis.limits["amplitude"], units, "amplitude")
    traces = [*traces, line([0, top], [limit, limit], "limit while running", RED, "dot")]
    up = axis("Amplitude, zero-to-peak", units, "amplitude", rangemode="tozero")
    return chart(
        traces, xaxis=axis("Speed", units, "speed"), yaxis=up, shapes=shapes, showlegend=True
    )


def response(result: Result, steps: int = 120) -> Chart:
    """Where the result is verified, the elastic model's curves lie over the rigid one's."""
    installation, units = result.basis.installation, result.basis.units
    model = result.verification or result
    if not result.verified:
        traces = run_up_lines(result, steps)
    else:
        traces = run_up_lines(result, steps, label=result.model, colour=GREY)
        for trace in traces:
            trace["line"]["width"] = 1.2
        traces += run_up_lines(result, steps, label="elastic", elastic=True)
    judged = next(
        (judgement for judgement in model.judgements if judgement.rule.name == "amplitude"), None
    )
    speed = (
        float(judged.governs.get("speed_hz", 0) if judged else 0)
        or installation.machines[0].speed.high
    )
    worst = shown([speed], units, "speed"), shown([model.amplitude_m], units, "amplitude")
    return against_speed(
        result, [*traces, dots(*worst, "worst while running, all loads", INK, "diamond")]
    )


def limits(result: Result) -> Chart:
    installation, units = result.basis.installation, result.basis.units
    forcing = installation.forcing / (2 * np.pi)
    ends = np.array(
        [min(2.0, forcing.min(initial=2.0)), max(100.0, 1.5 * forcing.max(initial=0.0))]
    )

    def limit(
        hz: np.ndarray, amplitude: np.ndarray | float, name: str, colour: str, dash: str
    ) -> Trace:
        y = shown(np.broadcast_to(amplitude, hz.shape), units, "amplitude")
        return line(shown(hz, units, "frequency"), y, name, colour, dash)

    traces = [limit(ends, result.basis.limits["amplitude"], "this project", RED, "solid")]
    for name, code, colour in (("IS 2974", is_2974, GREY), ("Newcomb", newcomb, PURPLE)):
        traces.append(limit(ends, code.AMPLITUDE, name, colour, "longdash"))
    named = " ".join(result.basis.limits["criteria"] or ())
    size = "medium" if "medium" in named else "large"
    hz = np.array([10.0, ends[1]])
    for zone, rms, dash in zip(
        ("A/B", "B/C", "C/D"), ZONE_VELOCITIES[size][0], DASHES, strict=False
    ):
        traces.append(
            limit(
                hz,
                rms / 1000 * np.sqrt(2) / (2 * np.pi * hz),
                f"ISO 10816-3 {size}, rigid, {zone}",
                GREEN,
                dash,
            )
        )
    building = next((kind for kind in BUILDING_VELOCITIES if kind in named), "industrial")
    hz = np.geomspace(ends[0], 100, 30)
    peak = np.array([building_velocity(building, frequency) for frequency in hz])
    traces.append(limit(hz, peak / (2 * np.pi * hz), f"DIN 4150-3 {building}", ORANGE, "dashdot"))
    for number, (machine, order, amplitude) in enumerate(order_amplitudes(result)):
        x = shown(order * np.array(machine.speed.ends), units, "frequency")
        y = [shown(amplitude, units, "amplitude")] * len(x)
        mark = dots(
            x, y, f"{machine.name}, order {order:g}", BLUE, SYMBOLS[number % len(SYMBOLS)], 11
        )
        traces.append(mark | {"mode": "lines+markers", "line": {"color": BLUE}})
    up = log_axis("Amplitude, zero-to-peak", units, "amplitude")
    return chart(traces, 520, xaxis=log_axis("Frequency", units, "frequency"), yaxis=up)
