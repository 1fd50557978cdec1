"""A project: the user's input, checked and converted."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import tomlkit

from stillblock.models.structures.designs import BLOCK, Designs
from stillblock.project.assembly import assemble
from stillblock.project.changing import changed
from stillblock.project.errors import Fault, InputError, Key
from stillblock.project.examples import example_text
from stillblock.project.files import read_bytes
from stillblock.project.folder import Folder
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.supports.table import SUPPORT_TABLES
from stillblock.project.schema.document import FORMAT
from stillblock.project.source import Source, as_item

_FOUNDATION = ("block", "mat", "existing", "pedestal", "pit", "deck", "columns", *SUPPORT_TABLES)


class Project:
    """A machine, its ground and its limits. It never changes: `changed` gives a new one.

    It takes the tables of the project file as keywords, holding text or pint quantities. Users
    need `title`, `warnings`, `changed` and `to_toml`. The studies read its `basis`, and nothing
    else sees the file behind it.

    >>> import stillblock as sb
    >>> softer = sb.example("compressor").changed({"soil.shear_modulus": "60 MPa"})
    >>> 'shear_modulus = "60 MPa"' in softer.to_toml()
    True
    """

    def __init__(self, **tables: Any) -> None:
        text = tomlkit.dumps(as_item({"format": FORMAT} | tables))
        self._read(Source(text, ""), Folder(Path.cwd()), None, None)

    @classmethod
    def _of(
        cls, source: Source, folder: Folder, path: Path | None, shown_in: str | None = None
    ) -> "Project":
        project = cls.__new__(cls)
        project._read(source, folder, path, shown_in)
        return project

    def _read(
        self, source: Source, folder: Folder, path: Path | None, shown_in: str | None
    ) -> None:
        notes = Notes(folder, warnings=[source.warning] if source.warning else [])
        self.basis = assemble(source, path, shown_in, notes)
        self._source = source
        self._folder = folder
        self._path = path
        self._shown_in = shown_in
        self._copies = notes.copies

    @property
    def title(self) -> str:
        """What heads the report."""
        return self.basis.title

    @property
    def warnings(self) -> list[str]:
        """Doubts about the input, such as an improbable value."""
        return list(self.basis.warnings)

    @property
    def name(self) -> str:
        """The name of its file, or else its title."""
        return self._source.name or self.title

    @property
    def text(self) -> str:
        """The text of its file, which may name other files."""
        return self._source.text

    def text_with(self, changes: Mapping[str, Any]) -> str:
        return changed(self._source, changes).text

    def changed(self, changes: Mapping[str, Any]) -> "Project":
        """A copy with new values at dotted keys, such as {"soil.shear_modulus": "60 MPa"}.

        An entry of a list goes by its name or its number from 1. None removes a key.
        """
        return Project._of(changed(self._source, changes), self._folder, self._path, self._shown_in)

    def shown_in(self, system: str | None) -> "Project":
        """The same project, with its results shown in "si" or "us" units."""
        return Project._of(self._source, self._folder, self._path, system) if system else self

    def on_foundation_of(self, other: "Project") -> "Project":
        """These machines, soil, limits and prices, with the other's concrete and support."""
        return self.changed({name: other._source.tables.get(name) for name in _FOUNDATION})

    def to_toml(self, changes: Mapping[str, Any] | None = None) -> str:
        """The project file, with what it read from other files written in, to stand alone."""
        changes = {**(changes or {}), **self._copies}
        return changed(self._source, changes).text if changes else self._source.text

    def standing_alone(self, changes: Mapping[str, Any]) -> "Project":
        """As `changed`, but it reads no other file again."""
        source = Source(self.to_toml(changes), self._source.name)
        return Project._of(source, self._folder, self._path, self._shown_in)

    def refusal(self, cause: str, *keys: Key) -> InputError:
        """The error that names these places in the file."""
        return self._source.error(Fault(key, cause) for key in keys)

    def fixing(self, design: Mapping[str, float]) -> dict[str, Any]:
        """The changes that fix every variable at this design's value."""
        length = self.basis.units.typed_length
        typed: dict[str, Callable[[float], Any]] = {
            "length": length,
            "angle": lambda value: self.basis.units.typed(value, "angle"),
            "stiffness": lambda value: f"{value:.12g} N/m",
        }
        changes: dict[str, Any] = {}
        if "block" not in self.basis.tables:
            changes = {f"block.{name}": length(design[name]) for name in BLOCK}
        for variable in self.basis.space.variables:
            changes[variable.key] = typed.get(variable.kind, int)(variable.stated(design))
        structure = self.basis.installation.structure
        if "mat.thickness" in changes and not structure.has_mat(Designs.of(**design))[0]:
            changes["mat.thickness"] = 0
        return changes

    def __repr__(self) -> str:
        return f"<Project {self.title!r}>"


def from_text(text: str, name: str) -> Project:
    return Project._of(Source(text, name), Folder(Path.cwd()), None)


def confined(text: str, path: Path) -> Project:
    """The project that this text would be at `path`. It reads no file outside that folder."""
    return Project._of(Source(text, path.name), Folder(path.parent, confined=True), path)


def load(path: str | os.PathLike[str]) -> Project:
    """Read a project file. Raises InputError, naming every fault, if it is wrong."""
    file = Path(path)
    source = Source.of(read_bytes(file), str(file))
    return Project._of(source, Folder(file.absolute().parent), file.absolute())


def example(name: str) -> Project:
    """One of the projects that ship with Stillblock, such as "compressor".

    >>> example("compressor").title
    'Two-stage compressor on stiff clay'
    """
    return from_text(example_text(name), f"{name}.toml")
