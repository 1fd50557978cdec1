"""What is noticed while a project is built: faults, warnings and assumptions."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from stillblock.project.errors import Fault, Key
from stillblock.project.folder import Folder
from stillblock.project.schema.entries import Entry
from stillblock.project.schema.fields import Measure


@dataclass
class Notes:
    """`copies` holds what was read from other files, as tables that could stand in their place.

    `unused` names keys that were read, and then proved to have no effect.
    """

    folder: Folder
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[Entry] = field(default_factory=list)
    unused: list[Key] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    copies: dict[str, Any] = field(default_factory=dict)

    def discarded(self) -> "Notes":
        """Notes that nobody reads, for building again what has been remarked on already."""
        return Notes(self.folder)

    def refuse(self, key: Key, cause: str) -> None:
        self.faults.append(Fault(key, cause))

    def assume(self, key: Key, value: Any, kind: str | None = None, why: str = "default") -> None:
        self.assumptions.append(Entry(key, value, Measure(kind) if kind else None, why))

    def path(self, typed: str) -> Path:
        """A file named in the project, relative to the project file."""
        self.files.append(self.folder.file(typed))
        return self.files[-1]
