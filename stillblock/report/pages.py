"""A report as one HTML file that needs no network."""

import os
from base64 import b64encode
from pathlib import Path

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from stillblock.project.writing import refuse_to_overwrite, write_whole
from stillblock.report.contents import Study, page, project_of
from stillblock.report.document import Report, Table
from stillblock.report.printing.stills import is_3d, still
from stillblock.version import version


def page_templates(*packages: str) -> Environment:
    """The report's templates, and those of other packages that show parts of a report."""
    templates = Environment(
        loader=ChoiceLoader([PackageLoader(name) for name in (*packages, "stillblock.report")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.tests["table"] = lambda part: isinstance(part, Table)
    templates.tests["solid"] = is_3d
    templates.filters |= {"still": still, "base64": lambda data: b64encode(data).decode()}
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return templates


def html(report: Report) -> str:
    return (
        page_templates()
        .get_template("page.html")
        .render(page=report, plotly=get_plotlyjs(), version=version())
    )


def write_report(study: Study, path: str | os.PathLike[str]) -> None:
    """Write the page of any study's result."""
    project = project_of(study)
    refuse_to_overwrite([Path(path)], project.basis.input_files if project else ())
    write_whole({Path(path): html(page(study))})
