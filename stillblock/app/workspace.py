"""What is open in the page: one draft, the design that is shown of it, and the last run."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from threading import Condition
from typing import Any

from stillblock.app import jobs
from stillblock.app.draft import Draft, Pin, Version
from stillblock.app.jobs import Job
from stillblock.app.offers import Offer
from stillblock.app.picture import Viewport
from stillblock.app.previews import Sight, Subject, look
from stillblock.app.project_store import Shelf
from stillblock.app.shown_design import ShownDesign
from stillblock.app.workers import Failed, Lane
from stillblock.project.errors import InputError
from stillblock.project.failures import explain_failure
from stillblock.project.project import Project, confined

# In s: how long a page waits for news, and how long an answer waits for the fast model.
_QUIET, _BLINK = 1.5, 0.15
_BACKGROUND = 10


@dataclass(frozen=True)
class Reading:
    """A text as the project that it is, or else the `error` that says why it is none."""

    text: str = ""
    project: Project | None = None
    error: InputError | None = None

    @classmethod
    def of(cls, text: str, path: Path) -> "Reading":
        try:
            return cls(text, confined(text, path))
        except InputError as error:
            return cls(text, error=error)
        except Exception as error:
            # The forms must stay, so that the edit which led here can be undone.
            return cls(text, error=InputError(explain_failure(error)))

    def stamps(self, own: Path) -> tuple[Any, ...]:
        """They change when a sheet that the project reads does."""
        found = []
        for path in self.project.basis.input_files if self.project else ():
            with suppress(OSError):
                found += [(path, path.stat().st_mtime_ns, path.stat().st_size)] * (path != own)
        return tuple(found)


@dataclass
class Look:
    """The models at work on one design. Until they answer, `earlier` is shown faintly."""

    subject: Subject | None = None
    earlier: Sight | None = None
    sight: Sight | None = None
    failure: str = ""
    verifying: bool = False

    @property
    def waiting(self) -> bool:
        return bool(self.subject) and not (self.sight or self.failure)


@dataclass
class Desk:
    """Whoever reads or changes it holds the `lock`. While a handle is `held`, the scales stay."""

    shelf: Shelf
    draft: Draft | None
    lock: Condition = field(default_factory=Condition)
    news: int = 0
    editor: str = ""
    reading: Reading = field(default_factory=Reading)
    stamps: tuple[Any, ...] = ()
    stage: ShownDesign | None = None
    held: tuple[ShownDesign, Viewport] | None = None
    look: Look = field(default_factory=Look)
    job: Job | None = None
    offer: Offer | None = None
    overtaken: bool = False
    not_kept: str = ""

    def __post_init__(self) -> None:
        self._fast, self._slow = Lane(0, patience=20), Lane(_BACKGROUND, patience=4)
        self._jobs = Lane(_BACKGROUND, patience=0)
        with self.lock:
            self.refresh()

    def close(self) -> None:
        for lane in (self._fast, self._slow, self._jobs):
            lane.close()

    @property
    def open_draft(self) -> Draft:
        if self.draft is None:
            raise InputError("No project is open.")
        return self.draft

    @property
    def sound_stage(self) -> ShownDesign:
        if self.stage is None:
            raise InputError("The input is not complete. Mend the marked fields first.")
        return self.stage

    @property
    def path(self) -> Path:
        return self.shelf.folder.path / self.open_draft.name

    def take_up(self, draft: Draft | None) -> None:
        """The last draft's journal stays, unless it holds nothing of the user's."""
        self.cancel()
        if (last := self.draft) and not (last.past or last.future or last.pins):
            with suppress(InputError, OSError):
                self.shelf.forget(last.name)
        self.draft, self.reading, self.look = draft, Reading(), Look()
        self.job = self.offer = self.held = None

    def refresh(self, reread: bool = False) -> None:
        """After any change: journal the draft, read it, and set the models to work."""
        self.stage = None
        if self.draft:
            self._keep()
            now = self.draft.now
            if (
                reread
                or self.reading.error
                or not self.reading.project
                or now.text != self.reading.text
            ):
                self.reading = Reading.of(now.text, self.path)
                self.stamps = self.reading.stamps(self.path)
            self.stage = (
                ShownDesign(self.reading.project, now.shown) if self.reading.project else None
            )
            self.overtaken = self._overtaken()
        self._look(reread)
        self._verify()
        self._announce()

    def _look(self, anew: bool) -> None:
        if self.stage is None:
            self.look = Look()
            return
        subject = Subject(self.reading.text, self.path, self.stamps, self.stage.design)
        if anew or subject != self.look.subject:
            self.look = Look(subject, self.look.sight or self.look.earlier)
            self._fast.run(partial(look, subject, False), partial(self._seen, self.look))

    def _keep(self) -> None:
        try:
            self.shelf.keep(self.open_draft)
            self.not_kept = ""
        except InputError as error:
            self.not_kept = str(error)

    def _overtaken(self) -> bool:
        try:
            return self.open_draft.overtaken(self.shelf.file(self.open_draft.name))
        except InputError:
            return True

    def _announce(self) -> None:
        self.news += 1
        self.lock.notify_all()

    def _verify(self) -> None:
        if self.look.subject and self.look.sight and not (self.look.verifying or self.held):
            self.look.verifying = True
            self._slow.run(partial(look, self.look.subject, True), partial(self._seen, self.look))

    def _seen(self, asked: Look, news: Sight | Failed) -> None:
        with self.lock:
            if isinstance(news, Failed):
                asked.failure = news.cause
            elif asked is self.look:
                asked.sight = news
                self._verify()
                self._update_pin()
            elif self.look.waiting and not news.final:
                self.look.earlier = news
            self._announce()

    @property
    def shown_version(self) -> Version:
        return Version(self.open_draft.now.text, self.sound_stage.shown)

    def pinned(self) -> Pin:
        if self.look.sight is None:
            raise InputError("There is no judged design to pin yet.")
        return Pin(self.shown_version, replace(self.look.sight, response=None))

    def _update_pin(self) -> None:
        draft, fresh = self.open_draft, self.pinned()
        if fresh.sight.final and any(pin.version == fresh.version for pin in draft.pins):
            draft.pins = [fresh if pin.version == fresh.version else pin for pin in draft.pins]
            self._keep()

    def start(self, name: str) -> None:
        stage = self.sound_stage
        text = stage.fixed_text if name == "check" else stage.project.text
        self.job = Job(name, self.shown_version, self.stamps)
        self._jobs.run(partial(jobs.run, name, text, self.path), partial(self._heard, self.job))

    def cancel(self) -> None:
        if self.job and self.job.step:
            self._jobs.cancel()
            self.job.hear(Failed("The run was cancelled."))

    def _heard(self, job: Job, news: Any) -> None:
        with self.lock:
            if job is not self.job or job.step is None:
                return
            job.hear(news)
            draft = self.open_draft
            # A design is shown at once only if that changes no word of the project.
            if news is job.found and [c.version.text for c in job.choices] == [draft.now.text]:
                draft.change(job.choices[0].version)
                self.refresh()
            self._announce()

    def wait_for_news(self, seen: int) -> None:
        if not self.lock.wait_for(lambda: self.news != seen, _QUIET) or seen < 0:
            self.notice_the_disk()

    def notice_the_disk(self) -> None:
        if self.draft is None:
            return
        if self.stamps != self.reading.stamps(self.path):
            self.refresh(reread=True)
        elif self.overtaken != self._overtaken():
            self.refresh()

    def wait_for_the_fast_model(self) -> None:
        """So that a drag is drawn once, with its figures, and not twice."""
        self.lock.wait_for(lambda: not self.look.waiting, _BLINK)
