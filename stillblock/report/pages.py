"""A report as one HTML file that needs no network."""

import os
from importlib.metadata import version
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from stillblock.project.files import refuse_to_overwrite, write_whole
from stillblock.report.contents import Study, page
from stillblock.report.document import Table


def html(study: Study) -> str:
    templates = Environment(
        loader=PackageLoader("stillblock.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.tests["table"] = lambda part: isinstance(part, Table)
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return templates.get_template("page.html").render(
        page=page(study), plotly=get_plotlyjs(), version=version("stillblock")
    )


def write_report(study: Study, path: str | os.PathLike[str]) -> None:
    """Write the page of any study's result."""
    project = getattr(getattr(study, "result", study), "project", None)
    refuse_to_overwrite([Path(path)], project.basis.input_files if project else ())
    write_whole({Path(path): html(study)})
