"""What the page shows of one design, first from the fast model and then verified."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from stillblock.app.parsed_project import SheetStamps
from stillblock.app.workers import Send
from stillblock.project.project import Project, confined
from stillblock.report.document import Chart
from stillblock.report.figures import vibration
from stillblock.report.sections import verdict
from stillblock.report.sections.dimensions import dimensions, size_text
from stillblock.studies.check.job import fixed_design, judged
from stillblock.studies.results.result import Result

_CHART_SPEEDS = 60


@dataclass(frozen=True)
class PreviewRequest:
    """One design of the project in `text`. Equal requests have equal previews."""

    text: str
    path: Path
    sheet_stamps: SheetStamps
    design: dict[str, float]


@dataclass(frozen=True)
class RuleRow:
    """One rule: its utilisation as a `share`, and the rest as a report words it."""

    rule: str
    share: float
    demand: str
    limit: str
    utilisation: str
    verdict: str


@dataclass(frozen=True)
class Preview:
    """Only a `final` one has been through all that `check` does, and may say that it passes."""

    final: bool
    passes: bool
    verified: bool
    headline: str
    size: str
    figures: list[tuple[str, str]]
    rules: list[RuleRow]
    warnings: list[str]
    response: Chart | None = None

    @property
    def tone(self) -> str:
        if not self.passes:
            return "fails"
        return "passes" if self.verified else "unverified"


@dataclass
class Previews:
    """The previews of the design that is shown. Until one comes, `earlier` is shown faintly."""

    request: PreviewRequest | None = None
    earlier: Preview | None = None
    current: Preview | None = None
    failure: str = ""
    verifying: bool = False

    @property
    def pending(self) -> bool:
        return self.request is not None and not (self.current or self.failure)


def _unverified_headline(result: Result) -> str:
    volume = result.basis.units.show(result.new_volume_m3, "volume")
    finding = "no rule over its limit" if result.passes else f"fails {verdict.failed_rules(result)}"
    return f"Fast model, not verified: {finding}, with {volume}."


def _response_chart(result: Result) -> Chart:
    """With its legend underneath, so that the curves stay in view beside the picture."""
    chart = vibration.response(result, _CHART_SPEEDS)
    legend = {"orientation": "h", "x": 0, "y": -0.24, "yanchor": "top", "font": {"size": 11}}
    room = 19 * (len(chart["data"]) + len(chart["layout"]["shapes"]))
    margin = {"l": 10, "r": 14, "t": 6, "b": 56 + room}
    compact = {"legend": legend, "margin": margin, "height": 300 + room, "font": {"size": 11}}
    return chart | {"layout": chart["layout"] | compact}


@lru_cache(maxsize=1)
def _project(text: str, path: Path, sheet_stamps: SheetStamps) -> Project:
    """It is cached, since a drag asks about many designs of one project."""
    return confined(text, path)


def make_preview(request: PreviewRequest, final: bool, send: Send) -> None:
    """A `final` preview is of the very file that `check` would be given."""
    project = _project(request.text, request.path, request.sheet_stamps)
    design = request.design
    if final and (changes := project.fixing(design)):
        project = project.changed(changes)
        design = fixed_design(project)
    result = judged(project, design, verify=final)
    units = project.basis.units
    figures = [(row[0], row[1]) for row in dimensions(result).rows]
    figures.append(("Amplitude, zero-to-peak", units.show(result.amplitude_m, "amplitude")))
    warnings = list(result.warnings)
    if final:
        warnings += result.doubts
        if not result.verified:
            warnings.append(f"It is not verified, since {result.not_verified}.")
    send(
        Preview(
            final=final,
            passes=result.passes,
            verified=result.verified,
            headline=verdict.headline(result) if final else _unverified_headline(result),
            size=size_text(result.dimensions_m, result.basis),
            figures=figures,
            rules=_rule_rows(result),
            warnings=warnings,
            response=_response_chart(result) if project.basis.installation.orders else None,
        )
    )


def _rule_rows(result: Result) -> list[RuleRow]:
    rows = verdict.rules(result, brief=True).rows
    return [
        RuleRow(row[0], min(judgement.utilisation, 10), *row[1:])
        for judgement, row in zip(result.judgements, rows, strict=True)
    ]
