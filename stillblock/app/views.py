"""The page's regions as HTML. Each is sent only when it differs from what the page has."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from stillblock.app import picture
from stillblock.app.draft import Version, digest
from stillblock.app.form import Form
from stillblock.app.shown_design import ShownDesign
from stillblock.app.soil_log import soil_log
from stillblock.app.typed import label, place
from stillblock.app.workspace import Desk
from stillblock.project.errors import InputError
from stillblock.project.examples import example_titles
from stillblock.project.files import LARGEST_FILE
from stillblock.project.source import Source
from stillblock.report.pages import page_templates
from stillblock.report.sections.inputs import assumed
from stillblock.version import version

_REGIONS = ("bar", "start", "runs", "forms", "offer", "verdict", "design", "results", "pins")


class Views:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._templates = desk, page_templates("stillblock.app")
        self._templates.auto_reload = False
        self._templates.filters |= {"label": label, "place": place}
        self._templates.globals |= {"largest": LARGEST_FILE, "picture": picture}
        self._kept: dict[str, tuple[Any, Any]] = {}

    @cached_property
    def shell(self) -> str:
        return self._html("shell", version=version())

    def since(self, have: dict[str, str]) -> dict[str, Any]:
        desk = self._desk
        regions = self._once("regions", desk.news, self._regions)
        marks = {name: digest(html.encode())[:16] for name, html in regions.items()}
        return {
            "news": desk.news,
            "name": desk.draft.name if desk.draft else "",
            "revision": desk.draft.revision if desk.draft else "",
            "have": marks,
            "regions": {name: regions[name] for name in marks if marks[name] != have.get(name)},
        }

    def _once(self, name: str, inputs: Any, make: Callable[[], Any]) -> Any:
        """Made again only when its inputs change, so that a drag does not rebuild the forms."""
        if name not in self._kept or self._kept[name][0] != inputs:
            self._kept[name] = inputs, make()
        return self._kept[name][1]

    def _html(self, template: str, **values: Any) -> str:
        return self._templates.get_template(f"{template}.html").render(desk=self._desk, **values)

    def _regions(self) -> dict[str, str]:
        desk, empty = self._desk, dict.fromkeys(_REGIONS, "")
        if desk.draft is None:
            return empty | {"start": self._html("start", examples=example_titles())}
        form, sketch, forms = self._once("forms", desk.reading, self._forms)
        stage = desk.stage or sketch
        return empty | {
            "bar": self._html("bar"),
            "runs": self._html("runs"),
            "forms": forms,
            "offer": self._html("offer"),
            "verdict": self._html("verdict", form=form),
            "design": self._html("design", **self._design(stage)),
            "results": self._results(),
            "pins": self._html("pins"),
        }

    def _forms(self) -> tuple[Form | None, ShownDesign | None, str]:
        """A text that is not TOML has no forms."""
        desk, reading = self._desk, self._desk.reading
        try:
            tables = Source(reading.text, desk.open_draft.name).tables
        except InputError:
            return None, None, self._html("forms", form=None)
        basis = reading.project.basis if reading.project else None
        form = Form(tables, basis, reading.error.faults if reading.error else ())
        sketch = None if basis else picture.sketch(tables, desk.path)
        return form, sketch, self._html("forms", form=form)

    def _design(self, stage: ShownDesign | None) -> dict[str, Any]:
        desk = self._desk
        first, frame = desk.held or (stage, None)
        return {
            "views": picture.views(stage, frame) if stage else [],
            "log": soil_log(desk.stage) if desk.stage else None,
            "stops": first.dimensions if first else {},
            "assumed": assumed(desk.stage.project).filled if desk.stage else [],
        }

    def _results(self) -> str:
        desk, job = self._desk, self._desk.job
        now = Version(desk.open_draft.now.text, desk.stage.shown if desk.stage else {})
        versions = [each.version for each in job.choices] if job else []
        taken = next((n for n, v in enumerate(versions) if v in (now, Version(now.text))), None)
        current = job is not None and job.stamps == desk.stamps
        if job and taken is None:
            # Only a check is of the dimensions shown. The others are of the file's ranges.
            current &= now == job.started if job.name == "check" else now.text == job.started.text
        state = job and (id(job), job.found, bool(job.files), job.stopped, desk.open_draft.name)
        return self._once(
            "results",
            (state, taken, current),
            lambda: self._html("results", job=job, taken=taken, current=current),
        )
