"""The studies that the page runs in the background, and what each leaves."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import stillblock as sb
from stillblock.app.draft import Version
from stillblock.app.parsed_project import SheetStamps
from stillblock.app.workers import Failed, Send
from stillblock.models.parallel import watched_by
from stillblock.optimise.progress import Progress
from stillblock.project.project import Project, confined
from stillblock.report.document import Report, Section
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
_PROGRESS_INTERVAL = 0.25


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
class Outcome:
    page: Report
    choices: list[Choice]


# The last message of a job that succeeds holds its files, by name.
JobMessage = Step | Outcome | Failed | dict[str, str | bytes]


@dataclass
class Job:
    """It ran on `started`, when the project's sheets had these `sheet_stamps`."""

    name: str
    started: Version
    sheet_stamps: SheetStamps
    step: Step | None = field(default_factory=lambda: Step("Starting", 0.0))
    outcome: Outcome | None = None
    files: dict[str, str | bytes] = field(default_factory=dict)
    failure: str = ""

    def receive(self, message: JobMessage) -> None:
        if isinstance(message, Step):
            self.step = message
        elif isinstance(message, Outcome):
            self.outcome = message
        elif isinstance(message, Failed):
            self.step = None
            self.failure = message.cause
        else:
            self.step = None
            self.files = message

    @property
    def choices(self) -> list[Choice]:
        return self.outcome.choices if self.outcome else []


def _choice(name: str, result: Result) -> Choice:
    basis = result.basis
    shown = {variable.key: variable.stated(result.design) for variable in basis.space.variables}
    volume = basis.units.show(result.new_volume_m3, "volume")
    words = f"{name}: {volume}, {size_text(result.dimensions_m, result.basis)}"
    return Choice(words, Version(result.project.text, shown))


def _outcome(name: str, study: Any) -> Outcome:
    from stillblock.report.contents import page
    from stillblock.report.figures.front import front_chart

    brief = page(study, brief=True)
    if isinstance(study, sb.Calibration):
        return Outcome(brief, [Choice("The fitted soil", Version(study.calibrated.text))])
    if isinstance(study, sb.Front) and study.designs:
        sections = [Section("The front", [front_chart(study)]), *brief.sections]
        designs = [
            _choice(f"Design {number}", design)
            for number, design in enumerate(study.designs, start=1)
        ]
        return Outcome(replace(brief, sections=sections), designs)
    result: Any = study.nearest if isinstance(study, sb.Front) else study
    label = "The design" if result.passes else "The nearest miss, which FAILS"
    return Outcome(brief, [] if name == "check" else [_choice(label, result)])


def run(name: str, text: str, path: Path, send: Send) -> None:
    """Sends each `Step`, then the `Outcome`, and then the files."""
    from stillblock.report.outputs import outputs

    last_sent = 0.0

    def progress(step: str, share: float) -> None:
        nonlocal last_sent
        if time.monotonic() > last_sent + _PROGRESS_INTERVAL:
            last_sent = time.monotonic()
            send(Step(step, share))

    send(Step("Judging", 0.0))
    with watched_by(progress):
        study = STUDIES[name](confined(text, path), progress)
        send(_outcome(name, study))
    send(Step("Writing the documents", 0.0))
    send({file.name: content for file, content in outputs(study, Path()).items()})
