"""A project that is being edited: its history, its journal on disk, and saving it."""

import hashlib
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

from pydantic import AliasChoices, BaseModel, Field

from stillblock.app.previews import Preview
from stillblock.project.errors import InputError
from stillblock.project.files import LARGEST_FILE, read_bytes
from stillblock.project.source import Source
from stillblock.project.writing import write_whole
from stillblock.version import source_digest

# The journal is written at every edit, so its history is bounded in steps and in characters.
_MOST_STEPS = 100
_MOST_CHARACTERS = 5_000_000


@dataclass(frozen=True)
class Version:
    """The file's text, and the value `shown` for each dimension that it leaves to the search."""

    text: str
    shown: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Pin:
    """A design kept for comparison. `judged_by` is the digest of the code that judged it."""

    version: Version
    # Journals of version 0.1.0 have the preview under "sight", and no digest.
    preview: Annotated[Preview, Field(validation_alias=AliasChoices("preview", "sight"))]
    judged_by: str = ""

    @property
    def outdated(self) -> bool:
        """Whether another version of Stillblock gave its verdict."""
        return self.judged_by != source_digest()


@dataclass(frozen=True)
class OnDisk:
    """The file as it was last read or written."""

    text: str
    digest: str
    windows_lines: bool
    warning: str

    @classmethod
    def of(cls, content: bytes, name: str) -> "OnDisk":
        source = Source.of(content, name)
        return cls(source.text, digest(content), b"\r\n" in content, source.warning)


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class Draft(BaseModel):
    """Its JSON is the journal. `on_disk` is None until it is first saved."""

    name: str
    now: Version
    on_disk: OnDisk | None = None
    past: list[Version] = []
    future: list[Version] = []
    pins: list[Pin] = []
    gesture: str = ""

    @property
    def unsaved(self) -> bool:
        return self.on_disk is None or self.on_disk.text != self.now.text

    @property
    def revision(self) -> str:
        return digest(f"{self.name}\n{self.now.text}".encode())[:16]

    def change(self, version: Version, gesture: str = "") -> None:
        """Changes with the same `gesture`, such as those of one drag, are undone as one."""
        if version == self.now:
            return
        if len(version.text.encode()) > LARGEST_FILE:
            raise InputError(f"The limit for a project file is {LARGEST_FILE // 10**6} MB.")
        if not gesture or gesture != self.gesture:
            steps = min(_MOST_STEPS, _MOST_CHARACTERS // max(len(self.now.text), 1))
            self.past = [*self.past, self.now][-steps:]
        self.now = version
        self.future = []
        self.gesture = gesture

    def undo(self) -> None:
        self._step(self.past, self.future)

    def redo(self) -> None:
        self._step(self.future, self.past)

    def _step(self, source: list[Version], destination: list[Version]) -> None:
        if source:
            destination.append(self.now)
            self.now = source.pop()
            self.gesture = ""

    def read(self, path: Path) -> None:
        """Take the file as it now is. Undo brings back what it replaces."""
        self.on_disk = OnDisk.of(read_bytes(path), self.name)
        self.change(Version(self.on_disk.text, self.now.shown))

    def changed_on_disk(self, path: Path) -> bool:
        """Whether a file is there that this draft has not seen."""
        try:
            return path.exists() and (
                self.on_disk is None or digest(read_bytes(path)) != self.on_disk.digest
            )
        except InputError:
            return True

    def save(self, path: Path) -> None:
        if self.changed_on_disk(path):
            raise InputError(
                f"{self.name} has changed on disk, so it was not overwritten. Save yours under"
                " another name, or load the file from disk."
            )
        if not self.unsaved and path.exists():
            return
        if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
            raise InputError(f"{self.name} is read-only. Save yours under another name.")
        ending = "\r\n" if self.on_disk and self.on_disk.windows_lines else "\n"
        content = self.now.text.replace("\n", ending).encode()
        write_whole({path.resolve(): content})
        self.on_disk = OnDisk(self.now.text, digest(content), ending != "\n", "")
