"""What is open in the page: one draft, the design that is shown of it, and the last run."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from threading import Condition

from stillblock.app import jobs
from stillblock.app.draft import Draft, Pin, Version
from stillblock.app.jobs import Job, JobMessage
from stillblock.app.offers import Offer
from stillblock.app.parsed_project import ParsedProject, SheetStamps
from stillblock.app.picture import Viewport
from stillblock.app.previews import Preview, PreviewRequest, Previews, make_preview
from stillblock.app.project_store import ProjectStore
from stillblock.app.shown_design import ShownDesign
from stillblock.app.workers import Failed, Worker
from stillblock.project.errors import InputError
from stillblock.version import source_digest

# How long a request waits for news, in s.
_NEWS_TIMEOUT = 1.5
# How long an answer waits for the fast model, in s.
_FAST_MODEL_TIMEOUT = 0.15
_BACKGROUND_NICENESS = 10


@dataclass
class Workspace:
    """Whoever reads or changes it must hold the `lock`."""

    project_store: ProjectStore
    draft: Draft | None
    lock: Condition = field(default_factory=Condition)
    # It counts the changes, so that a page can ask whether it has missed any.
    news: int = 0
    # The browser tab that last changed the draft.
    last_editor: str = ""
    parsed: ParsedProject = field(default_factory=ParsedProject)
    sheet_stamps: SheetStamps = ()
    shown_design: ShownDesign | None = None
    # The design and the scale when a drag began. The picture keeps that scale until it ends.
    drag_start: tuple[ShownDesign, Viewport] | None = None
    previews: Previews = field(default_factory=Previews)
    job: Job | None = None
    offer: Offer | None = None
    changed_on_disk: bool = False
    journal_error: str = ""

    def __post_init__(self) -> None:
        self._fast_worker = Worker(niceness=0, grace=20)
        self._verifying_worker = Worker(_BACKGROUND_NICENESS, grace=4)
        self._job_worker = Worker(_BACKGROUND_NICENESS, grace=0)
        with self.lock:
            self.refresh()

    def close(self) -> None:
        for worker in (self._fast_worker, self._verifying_worker, self._job_worker):
            worker.close()

    @property
    def open_draft(self) -> Draft:
        if self.draft is None:
            raise InputError("No project is open.")
        return self.draft

    @property
    def valid_design(self) -> ShownDesign:
        if self.shown_design is None:
            raise InputError("The input is not complete. Mend the marked fields first.")
        return self.shown_design

    @property
    def path(self) -> Path:
        return self.project_store.folder.path / self.open_draft.name

    def switch_to(self, draft: Draft | None) -> None:
        """The last draft's journal stays, unless it holds nothing of the user's."""
        self.cancel_job()
        if (last := self.draft) and not (last.past or last.future or last.pins):
            with suppress(InputError, OSError):
                self.project_store.delete_journal(last.name)
        self.draft = draft
        self.parsed = ParsedProject()
        self.previews = Previews()
        self.job = self.offer = self.drag_start = None

    def refresh(self, reread: bool = False) -> None:
        """After any change: journal the draft, read it, and set the models to work."""
        self.shown_design = None
        if self.draft:
            self._write_journal()
            now = self.draft.now
            if reread or not self.parsed.project or now.text != self.parsed.text:
                self.parsed = ParsedProject.of(now.text, self.path)
                self.sheet_stamps = self.parsed.sheet_stamps(self.path)
            if self.parsed.project:
                self.shown_design = ShownDesign(self.parsed.project, now.shown)
            self.changed_on_disk = self._is_changed_on_disk()
        self._start_fast_preview(reread)
        self._start_verified_preview()
        self._announce()

    def _write_journal(self) -> None:
        try:
            self.project_store.write_journal(self.open_draft)
            self.journal_error = ""
        except InputError as error:
            self.journal_error = str(error)

    def _is_changed_on_disk(self) -> bool:
        try:
            return self.open_draft.changed_on_disk(self.project_store.file(self.open_draft.name))
        except InputError:
            return True

    def _announce(self) -> None:
        self.news += 1
        self.lock.notify_all()

    def _start_fast_preview(self, even_if_unchanged: bool) -> None:
        if self.shown_design is None:
            self.previews = Previews()
            return
        design = self.shown_design.design
        request = PreviewRequest(self.parsed.text, self.path, self.sheet_stamps, design)
        if even_if_unchanged or request != self.previews.request:
            self.previews = Previews(request, self.previews.current or self.previews.earlier)
            self._fast_worker.run(
                partial(make_preview, request, False), partial(self._on_preview, self.previews)
            )

    def _start_verified_preview(self) -> None:
        previews = self.previews
        if previews.request and previews.current and not (previews.verifying or self.drag_start):
            previews.verifying = True
            self._verifying_worker.run(
                partial(make_preview, previews.request, True), partial(self._on_preview, previews)
            )

    def _on_preview(self, asked_for: Previews, answer: Preview | Failed) -> None:
        with self.lock:
            if isinstance(answer, Failed):
                asked_for.failure = answer.cause
            elif asked_for is self.previews:
                asked_for.current = answer
                self._start_verified_preview()
                self._update_pin()
            elif self.previews.pending and not answer.final:
                self.previews.earlier = answer
            self._announce()

    @property
    def shown_version(self) -> Version:
        return Version(self.open_draft.now.text, self.valid_design.shown)

    def new_pin(self) -> Pin:
        if self.previews.current is None:
            raise InputError("There is no judged design to pin yet.")
        without_chart = replace(self.previews.current, response=None)
        return Pin(self.shown_version, without_chart, source_digest())

    def _update_pin(self) -> None:
        """A pin of the design that is shown takes its final verdict."""
        draft = self.open_draft
        fresh = self.new_pin()
        if fresh.preview.final and any(pin.version == fresh.version for pin in draft.pins):
            draft.pins = [fresh if pin.version == fresh.version else pin for pin in draft.pins]
            self._write_journal()

    def start_job(self, name: str) -> None:
        design = self.valid_design
        text = design.fixed_text if name == "check" else design.project.text
        self.job = Job(name, self.shown_version, self.sheet_stamps)
        self._job_worker.run(
            partial(jobs.run, name, text, self.path), partial(self._on_job_message, self.job)
        )

    def cancel_job(self) -> None:
        if self.job and self.job.step:
            self._job_worker.cancel()
            self.job.receive(Failed("The run was cancelled."))

    def _on_job_message(self, job: Job, message: JobMessage) -> None:
        with self.lock:
            if job is not self.job or job.step is None:
                return
            job.receive(message)
            draft = self.open_draft
            texts = [choice.version.text for choice in job.choices]
            # A design is shown at once only if that changes no word of the project.
            if message is job.outcome and texts == [draft.now.text]:
                draft.change(job.choices[0].version)
                self.refresh()
            self._announce()

    def wait_for_news(self, seen: int) -> None:
        if not self.lock.wait_for(lambda: self.news != seen, _NEWS_TIMEOUT) or seen < 0:
            self.check_disk()

    def check_disk(self) -> None:
        """Notice if another program has changed the project file or one of its sheets."""
        if self.draft is None:
            return
        if self.sheet_stamps != self.parsed.sheet_stamps(self.path):
            self.refresh(reread=True)
        elif self.changed_on_disk != self._is_changed_on_disk():
            self.refresh()

    def wait_for_the_fast_model(self) -> None:
        """This lets a drag be drawn once, with its figures, and not twice."""
        self.lock.wait_for(lambda: not self.previews.pending, _FAST_MODEL_TIMEOUT)
