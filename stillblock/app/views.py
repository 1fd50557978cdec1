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
from stillblock.app.workspace import Workspace
from stillblock.project.errors import InputError
from stillblock.project.examples import example_titles
from stillblock.project.files import LARGEST_FILE
from stillblock.project.source import Source
from stillblock.report.pages import page_templates
from stillblock.report.sections.inputs import assumed
from stillblock.version import version

_REGIONS = ("bar", "start", "runs", "forms", "offer", "verdict", "design", "results", "pins")


class Views:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._templates = page_templates("stillblock.app")
        self._templates.auto_reload = False
        self._templates.filters |= {"label": label, "place": place}
        self._templates.globals |= {"largest": LARGEST_FILE, "picture": picture}
        self._cache: dict[str, tuple[Any, Any]] = {}

    @cached_property
    def shell(self) -> str:
        return self._html("shell", version=version())

    def since(self, have: dict[str, str]) -> dict[str, Any]:
        workspace = self._workspace
        regions = self._cached("regions", workspace.news, self._regions)
        digests = {name: digest(html.encode())[:16] for name, html in regions.items()}
        return {
            "news": workspace.news,
            "name": workspace.draft.name if workspace.draft else "",
            "revision": workspace.draft.revision if workspace.draft else "",
            "have": digests,
            "regions": {name: regions[name] for name in digests if digests[name] != have.get(name)},
        }

    def _cached(self, name: str, inputs: Any, make: Callable[[], Any]) -> Any:
        """Made again only when its inputs change, so that a drag does not rebuild the forms."""
        if name not in self._cache or self._cache[name][0] != inputs:
            self._cache[name] = inputs, make()
        return self._cache[name][1]

    def _html(self, template: str, **values: Any) -> str:
        return self._templates.get_template(f"{template}.html").render(
            workspace=self._workspace, **values
        )

    def _regions(self) -> dict[str, str]:
        workspace = self._workspace
        empty = dict.fromkeys(_REGIONS, "")
        if workspace.draft is None:
            return empty | {"start": self._html("start", examples=example_titles())}
        form, sketch, forms = self._cached("forms", workspace.parsed, self._forms)
        shown_design = workspace.shown_design or sketch
        return empty | {
            "bar": self._html("bar"),
            "runs": self._html("runs"),
            "forms": forms,
            "offer": self._html("offer"),
            "verdict": self._html("verdict", form=form),
            "design": self._html("design", **self._design(shown_design)),
            "results": self._results(),
            "pins": self._html("pins"),
        }

    def _forms(self) -> tuple[Form | None, ShownDesign | None, str]:
        """A text that is not TOML has no forms."""
        workspace = self._workspace
        parsed = workspace.parsed
        try:
            tables = Source(parsed.text, workspace.open_draft.name).tables
        except InputError:
            return None, None, self._html("forms", form=None)
        basis = parsed.project.basis if parsed.project else None
        form = Form(tables, basis, parsed.error.faults if parsed.error else ())
        sketch = None if basis else picture.sketch(tables, workspace.path)
        return form, sketch, self._html("forms", form=form)

    def _design(self, shown_design: ShownDesign | None) -> dict[str, Any]:
        workspace = self._workspace
        first_design, viewport = workspace.drag_start or (shown_design, None)
        return {
            "views": picture.views(shown_design, viewport) if shown_design else [],
            "log": soil_log(workspace.shown_design) if workspace.shown_design else None,
            "stops": first_design.dimensions if first_design else {},
            "assumed": assumed(workspace.shown_design.project).filled
            if workspace.shown_design
            else [],
        }

    def _results(self) -> str:
        workspace = self._workspace
        job = workspace.job
        now = Version(
            workspace.open_draft.now.text,
            workspace.shown_design.shown if workspace.shown_design else {},
        )
        taken = None
        for number, choice in enumerate(job.choices if job else []):
            if choice.version in (now, Version(now.text)):
                taken = number
                break
        current = job is not None and job.sheet_stamps == workspace.sheet_stamps
        if job and taken is None:
            # Only a check is of the dimensions shown. The others are of the file's ranges.
            current &= now == job.started if job.name == "check" else now.text == job.started.text
        state = job and (
            id(job),
            job.outcome,
            bool(job.files),
            job.failure,
            workspace.open_draft.name,
        )
        return self._cached(
            "results",
            (state, taken, current),
            lambda: self._html("results", job=job, taken=taken, current=current),
        )
