"""The front of a trade study."""

from typing import Any

from stillblock.constraints.rule import Stage
from stillblock.project.project import Project
from stillblock.report.document import Chart
from stillblock.report.figures.style import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    PURPLE,
    Trace,
    axis,
    chart,
    colour_bar,
    dots,
    log_axis,
    shown,
    text,
)
from stillblock.studies.results.front import Front, value_of
from stillblock.studies.results.judgement import most_used
from stillblock.studies.results.result import Result

OBJECTIVES = {
    "volume": ("Concrete", "volume"),
    "cost": ("Cost", "number"),
    "amplitude": ("Amplitude", "amplitude"),
    "velocity": ("Velocity, rms", "velocity"),
    "frequency-margin": ("Frequency margin", "number"),
    "plan-area": ("Plan area", "area"),
}


def heading(project: Project, objective: str) -> str:
    title, kind = OBJECTIVES[objective]
    unit = (
        project.basis.rates.currency
        if objective == "cost" and project.basis.rates
        else project.basis.units.label(kind)
    )
    return f"{title} ({unit})" if unit else title


def _values(front: Front, designs: list[Result], objective: str) -> Any:
    return shown(
        [value_of(design, objective) for design in designs],
        front.project.basis.units,
        OBJECTIVES[objective][1],
    )


def _hover(front: Front, result: Result, name: str) -> str:
    units, design = front.project.basis.units, result.design
    lines = [
        f"<b>{name}</b>",
        "block "
        + " x ".join(units.dimension(design[side]) for side in ("length", "width", "height")),
    ]
    if result.analysis.designs.greatest_extent[0]:
        base = result.analysis.body.base
        lines.append(
            "mat " + " x ".join(map(units.dimension, (base.a[0], base.b[0], design["thickness"])))
        )
    for objective in front.objectives:
        lines.append(
            f"{text(heading(front.project, objective))}:"
            f" {units.number(value_of(result, objective), OBJECTIVES[objective][1])}"
        )
    if result.governing is not None:
        lines.append(f"governing rule: {result.governing.rule.name}")
    dynamic = [judgement for judgement in result.judgements if judgement.rule.stage >= Stage.MODES]
    if worst := most_used(dynamic):
        lines.append(f"most used dynamic rule: {worst.rule.name}, {worst.utilisation:.2f}")
    return "<br>".join(lines)


def _marks(front: Front, designs: list[Result], names: list[str], name: str, *look: Any) -> Trace:
    x, y = (_values(front, designs, objective) for objective in front.objectives[:2])
    hover = [_hover(front, design, words) for design, words in zip(designs, names, strict=True)]
    return dots(x, y, name, *look, text=hover, hoverinfo="text")


def front_chart(front: Front) -> Chart:
    names = [f"Design {number + 1}" for number in range(len(front.designs))]
    traces = [_marks(front, front.designs, names, "designs that pass", BLUE, "circle", 8)]
    traces[0]["customdata"] = list(range(len(names)))
    if len(front.objectives) == 3:
        bar = colour_bar(text(heading(front.project, front.objectives[2])))
        traces[0]["marker"] |= {
            "color": _values(front, front.designs, front.objectives[2]),
            "colorscale": "Cividis",
            "colorbar": bar,
        }
    if front.knee is not None:
        knee = _marks(
            front,
            [front.designs[front.knee]],
            [f"{names[front.knee]}, the knee"],
            "the knee",
            ORANGE,
            "star",
            17,
        )
        traces.append(knee | {"customdata": [front.knee]})
    compared = (
        (front.compared, "your design", GREEN, "diamond"),
        (front.rule_of_thumb, "five times the machine", PURPLE, "square"),
        (front.nearest, "nearest miss", INK, "x"),
    )
    for design, name, colour, symbol in compared:
        if design is not None:
            verdict = f"{name}: {'passes' if design.passes else 'FAILS'}"
            traces.append(_marks(front, [design], [verdict], verdict, colour, symbol, 12))

    def scale(side: str, objective: str) -> dict[str, Any]:
        values = [value for trace in traces for value in trace[side]] or [0]
        wide = 0 < 6 * min(values) < max(values)
        title = text(heading(front.project, objective))
        return log_axis(title) if wide else axis(title)

    return chart(
        traces,
        480,
        xaxis=scale("x", front.objectives[0]),
        yaxis=scale("y", front.objectives[1]),
        showlegend=True,
    )


def parallel(front: Front) -> Chart:
    units = front.project.basis.units
    axes = [
        {"label": text(heading(front.project, name)), "values": _values(front, front.designs, name)}
        for name in front.objectives
    ]
    axes.append(
        {
            "label": f"Height ({units.label('length')})",
            "values": shown([design.design["height"] for design in front.designs], units, "length"),
        }
    )
    lines = {
        "type": "parcoords",
        "dimensions": axes,
        "labelangle": -12,
        "line": {"color": axes[-2]["values"], "colorscale": "Cividis"},
    }
    return chart([lines], margin={"l": 55, "r": 45, "t": 70, "b": 20})
