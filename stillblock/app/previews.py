"""What the page shows of one design, first from the fast model and then verified."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from stillblock.app.workers import Tell
from stillblock.project.project import Project, confined
from stillblock.report.document import Chart
from stillblock.report.figures import vibration
from stillblock.report.sections import verdict
from stillblock.report.sections.dimensions import dimensions, size_text
from stillblock.studies.check.job import fixed_design, judged
from stillblock.studies.results.result import Result

_SPEEDS = 60


@dataclass(frozen=True)
class Subject:
    """One design of the project that a text is. The `stamps` change when its sheets do."""

    text: str
    path: Path
    stamps: tuple[Any, ...]
    design: dict[str, float]


@dataclass(frozen=True)
class Usage:
    """One rule: its utilisation as a `share`, and the rest as a report words it."""

    rule: str
    share: float
    demand: str
    limit: str
    utilisation: str
    verdict: str


@dataclass(frozen=True)
class Sight:
    """Only a `final` one has been through all that `check` does, and may say that it passes."""

    final: bool
    passes: bool
    verified: bool
    headline: str
    size: str
    figures: list[tuple[str, str]]
    rules: list[Usage]
    warnings: list[str]
    response: Chart | None = None

    @property
    def tone(self) -> str:
        return "fails" if not self.passes else "passes" if self.verified else "unverified"


def _first_words(result: Result) -> str:
    volume = result.basis.units.show(result.new_volume_m3, "volume")
    found = "no rule over its limit" if result.passes else f"fails {verdict.failed_rules(result)}"
    return f"Fast model, not verified: {found}, with {volume}."


def _response(result: Result) -> Chart:
    """With its legend underneath, so that the curves stay in view beside the picture."""
    chart = vibration.response(result, _SPEEDS)
    legend = {"orientation": "h", "x": 0, "y": -0.24, "yanchor": "top", "font": {"size": 11}}
    room = 19 * (len(chart["data"]) + len(chart["layout"]["shapes"]))
    margin = {"l": 10, "r": 14, "t": 6, "b": 56 + room}
    compact = {"legend": legend, "margin": margin, "height": 300 + room, "font": {"size": 11}}
    return chart | {"layout": chart["layout"] | compact}


@lru_cache(maxsize=1)
def _project(text: str, path: Path, stamps: tuple[Any, ...]) -> Project:
    """Kept, since a drag asks about many designs of one project."""
    return confined(text, path)


def look(subject: Subject, final: bool, tell: Tell) -> None:
    """A `final` look is at the very file that `check` would be given."""
    project, design = _project(subject.text, subject.path, subject.stamps), subject.design
    if final and (changes := project.fixing(design)):
        project = project.changed(changes)
        design = fixed_design(project)
    result, units = judged(project, design, verify=final), project.basis.units
    rows = verdict.rules(result, brief=True).rows
    figures = [(row[0], row[1]) for row in dimensions(result).rows]
    figures.append(("Amplitude, zero-to-peak", units.show(result.amplitude_m, "amplitude")))
    unverified = [f"It is not verified, since {result.not_verified}."] * (not result.verified)
    shakes = project.basis.installation.orders
    tell(
        Sight(
            final,
            result.passes,
            result.verified,
            verdict.headline(result) if final else _first_words(result),
            size_text(result.dimensions_m, result.basis),
            figures,
            [
                Usage(row[0], min(each.utilisation, 10), *row[1:])
                for each, row in zip(result.judgements, rows, strict=True)
            ],
            result.warnings + (result.doubts + unverified if final else []),
            _response(result) if shakes else None,
        )
    )
