"""A draft's text, read as a project."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from stillblock.project.errors import InputError
from stillblock.project.failures import explain_failure
from stillblock.project.project import Project, confined

# The path, time and size of each sheet that a project reads. They change when a sheet does.
SheetStamps = tuple[tuple[Path, int, int], ...]


@dataclass(frozen=True)
class ParsedProject:
    """It holds either the `project`, or the `error` that says why the text is not one."""

    text: str = ""
    project: Project | None = None
    error: InputError | None = None

    @classmethod
    def of(cls, text: str, path: Path) -> "ParsedProject":
        try:
            return cls(text, confined(text, path))
        except InputError as error:
            return cls(text, error=error)
        except Exception as error:
            # The forms must stay, so that the edit which led here can be undone.
            return cls(text, error=InputError(explain_failure(error)))

    def sheet_stamps(self, project_file: Path) -> SheetStamps:
        stamps = []
        for path in self.project.basis.input_files if self.project else ():
            if path != project_file:
                with suppress(OSError):
                    status = path.stat()
                    stamps.append((path, status.st_mtime_ns, status.st_size))
        return tuple(stamps)
