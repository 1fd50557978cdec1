"""What identifies a report or a drawing."""

from hashlib import sha256

from stillblock.project.project import Project
from stillblock.report.document import DocumentControl


def control_of(project: Project) -> DocumentControl:
    """The hash is of the project file as UTF-8, with any sheets that it reads written in."""
    fields = {
        key.replace("_", " ").capitalize(): value for key, value in project.basis.control.items()
    }
    return DocumentControl(fields, sha256(project.to_toml().encode(errors="replace")).hexdigest())
