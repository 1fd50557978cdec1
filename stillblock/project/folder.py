"""The folder from which a project's other files are read."""

import os
from dataclasses import dataclass
from pathlib import Path

from stillblock.project.errors import InputError


@dataclass(frozen=True)
class Folder:
    """A `confined` one yields no file outside itself, whether by a path or by a link."""

    path: Path
    confined: bool = False

    def file(self, typed: str) -> Path:
        path = self.path / typed.replace("\\", "/")
        if not self.confined:
            return path
        try:
            # The spelling is judged first, so that a path to another computer is never looked up.
            inside = Path(os.path.normpath(path)).is_relative_to(os.path.normpath(self.path))
            inside = inside and path.resolve().is_relative_to(self.path.resolve())
            plain = inside and (path.is_file() or not path.exists())
        except (OSError, ValueError, RuntimeError):
            raise InputError(f"{typed}: is not a name that a file can have.") from None
        if not inside:
            raise InputError(
                f"{typed}: lies outside the project's folder, and the page uses no file there."
                " Put a copy in the folder."
            )
        if not plain:
            raise InputError(f"{typed}: is not an ordinary file.")
        return path
