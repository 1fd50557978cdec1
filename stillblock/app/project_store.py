"""The project's folder: its files, and the journals of their drafts."""

import re
from itertools import count
from pathlib import Path

from pydantic import ValidationError

from stillblock.app.draft import Draft, OnDisk, Version
from stillblock.project.errors import InputError
from stillblock.project.files import read_bytes
from stillblock.project.folder import Folder
from stillblock.project.writing import write_whole

_PRIVATE_FOLDER = ".stillblock"
_JOURNAL_SUFFIX = ".draft"
_SHEET_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
# Windows keeps these names for devices.
_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)", re.IGNORECASE)


def plain_name(typed: str) -> str:
    """A name that any system takes for an ordinary file in the folder itself.

    >>> plain_name("../up/loads: v2.csv"), plain_name("..")
    ('loads_ v2.csv', 'project')
    """
    name = re.sub(r"[^\w .,()+&-]", "_", re.split(r"[/\\]", typed)[-1])[-60:].strip(" .")
    if _DEVICE.match(name):
        return f"_{name}"
    return name or "project"


def _as_toml(name: str) -> str:
    return name if name.lower().endswith(".toml") else f"{name}.toml"


class ProjectStore:
    def __init__(self, path: Path) -> None:
        self.folder = Folder(path, confined=True)

    def file(self, name: str) -> Path:
        if Path(name).name != name:
            raise InputError(f"{name}: is not the name of a file in the project's folder.")
        return self.folder.file(name)

    def private_file(self, name: str) -> Path:
        return self.folder.file(f"{_PRIVATE_FOLDER}/{name}")

    def _journal_file(self, name: str) -> Path:
        return self.private_file(self.file(name).name + _JOURNAL_SUFFIX)

    def write_journal(self, draft: Draft) -> None:
        write_whole({self._journal_file(draft.name): draft.model_dump_json()})

    def delete_journal(self, name: str) -> None:
        self._journal_file(name).unlink(missing_ok=True)

    def _read_journal(self, name: str) -> Draft | None:
        try:
            journal = self._journal_file(name)
            return Draft.model_validate_json(journal.read_bytes()).model_copy(update={"name": name})
        except (OSError, InputError):
            return None
        except ValidationError:
            # It may still hold someone's work.
            journal.replace(journal.with_suffix(".damaged"))
            return None

    def unsaved(self) -> list[Draft]:
        """The latest first."""
        journals = [
            path
            for path in (self.folder.path / _PRIVATE_FOLDER).glob(f"*{_JOURNAL_SUFFIX}")
            if path.is_file()
        ]
        journals.sort(key=lambda path: -path.stat().st_mtime_ns)
        return [
            draft for path in journals if (draft := self._read_journal(path.stem)) and draft.unsaved
        ]

    def projects(self) -> list[str]:
        names = (path.name for path in self.folder.path.glob("*") if path.suffix.lower() == ".toml")
        return sorted(names, key=str.lower)

    def resumed(self) -> Draft | None:
        return next(iter(self.unsaved()), None)

    def opened(self, name: str) -> Draft:
        """With its unsaved edits, if it has any."""
        path = self.file(name)
        draft = self._read_journal(name)
        if draft is None:
            on_disk = OnDisk.of(read_bytes(path), name)
            return Draft(name=name, now=Version(on_disk.text), on_disk=on_disk)
        if not draft.unsaved:
            draft.read(path)
        return draft

    def _is_taken(self, name: str) -> bool:
        path = self.folder.path / name
        draft = self._read_journal(name)
        return path.is_symlink() or path.exists() or bool(draft and draft.unsaved)

    def _free_name(self, name: str) -> str:
        if not self._is_taken(name):
            return name
        numbered = (f"{Path(name).stem}-{number}{Path(name).suffix}" for number in count(2))
        return next(candidate for candidate in numbered if not self._is_taken(candidate))

    def started(self, name: str, text: str) -> Draft:
        return Draft(name=self._free_name(_as_toml(plain_name(name))), now=Version(text))

    def saved_as(self, draft: Draft, typed: str) -> Draft:
        name = _as_toml(plain_name(typed))
        if name != _as_toml(typed.strip()):
            raise InputError(f'Give a plain name with no folder, such as "{name}".')
        if name == draft.name:
            draft.save(self.file(name))
            return draft
        if self._is_taken(name):
            raise InputError(
                f"{name} is there already, and is never overwritten. Choose another name."
            )
        renamed = draft.model_copy(update={"name": name, "on_disk": None})
        renamed.save(self.file(name))
        self.delete_journal(draft.name)
        return renamed

    def attach(self, typed: str, content: bytes) -> str:
        """Puts a sheet in the folder, beside any other of its name, and gives the name it took."""
        name = plain_name(typed)
        if Path(name).suffix.lower() not in _SHEET_SUFFIXES:
            raise InputError(f"{name}: a CSV or xlsx file is needed.")
        path = self.folder.path / name
        already_there = (
            not path.is_symlink()
            and path.is_file()
            and path.stat().st_size == len(content)
            and read_bytes(path) == content
        )
        if not already_there:
            name = self._free_name(name)
            write_whole({self.file(name): content})
        return name
