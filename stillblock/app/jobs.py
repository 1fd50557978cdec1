"""The studies that the page runs in the background, and what each leaves."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import stillblock as sb
from stillblock.app.draft import Version
from stillblock.app.workers import Failed, Tell
from stillblock.models.parallel import watched_by
from stillblock.optimise.progress import Progress
from stillblock.project.project import Project, confined
from stillblock.report.document import Page, Section
from stillblock.report.sections.dimensions import size_text
from stillblock.studies.results.result import Result

STUDIES: dict[str, Callable[[Project, Progress], Any]] = {
    "check": lambda project, progress: sb.check(project),
    "size": lambda project, progress: sb.size(project, progress=progress),
    "trade": lambda project, progress: sb.trade(project, progress=progress),
    "calibrate": lambda project, progress: sb.calibrate(project),
    "retrofit": lambda project, progress: sb.retrofit(project, progress=progress),
}
# The least time between two reports of progress, in s.
_PACE = 0.25


@dataclass(frozen=True)
class Step:
    name: str
    share: float


@dataclass(frozen=True)
class Choice:
    """What a user may take from a study: a design with the project it was judged in, or a soil."""

    name: str
    version: Version


@dataclass(frozen=True)
class Found:
    page: Page
    choices: list[Choice]


@dataclass
class Job:
    """It ran on `started`, when the project's sheets had these `stamps`."""

    name: str
    started: Version
    stamps: tuple[Any, ...]
    step: Step | None = field(default_factory=lambda: Step("Starting", 0.0))
    found: Found | None = None
    files: dict[str, str | bytes] = field(default_factory=dict)
    stopped: str = ""

    def hear(self, news: Step | Found | Failed | dict[str, str | bytes]) -> None:
        if isinstance(news, Step):
            self.step = news
        elif isinstance(news, Found):
            self.found = news
        elif isinstance(news, Failed):
            self.step, self.stopped = None, news.cause
        else:
            self.step, self.files = None, news

    @property
    def choices(self) -> list[Choice]:
        return self.found.choices if self.found else []


def _choice(name: str, result: Result) -> Choice:
    basis = result.basis
    shown = {variable.key: variable.stated(result.design) for variable in basis.space.variables}
    volume = basis.units.show(result.new_volume_m3, "volume")
    words = f"{name}: {volume}, {size_text(result.dimensions_m, result.basis)}"
    return Choice(words, Version(result.project.text, shown))


def _found(name: str, study: Any) -> Found:
    from stillblock.report.contents import page
    from stillblock.report.figures.front import front_chart

    brief = page(study, brief=True)
    if isinstance(study, sb.Calibration):
        return Found(brief, [Choice("The fitted soil", Version(study.calibrated.text))])
    if isinstance(study, sb.Front) and study.designs:
        sections = [Section("The front", [front_chart(study)]), *brief.sections]
        designs = [_choice(f"Design {n}", each) for n, each in enumerate(study.designs, start=1)]
        return Found(replace(brief, sections=sections), designs)
    result: Any = study.nearest if isinstance(study, sb.Front) else study
    label = "The design" if result.passes else "The nearest miss, which FAILS"
    return Found(brief, [] if name == "check" else [_choice(label, result)])


def run(name: str, text: str, path: Path, tell: Tell) -> None:
    """Tells each `Step`, then what it `Found`, and then its files."""
    from stillblock.report.outputs import outputs

    last = 0.0

    def progress(step: str, share: float) -> None:
        nonlocal last
        if time.monotonic() > last + _PACE:
            last = time.monotonic()
            tell(Step(step, share))

    tell(Step("Judging", 0.0))
    with watched_by(progress):
        study = STUDIES[name](confined(text, path), progress)
        tell(_found(name, study))
    tell(Step("Writing the documents", 0.0))
    tell({file.name: content for file, content in outputs(study, Path()).items()})
