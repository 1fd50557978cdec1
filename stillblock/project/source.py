"""The text of a project file: parsing it, finding a key's line, and writing a value."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import tomlkit

from stillblock.project.errors import Fault, InputError, Key
from stillblock.project.files import decode

MOST_MACHINES = 50
MOST_ENTRIES = 1000
# A saved design holds each reading of its run-up tables as an entry.
MOST_READINGS = 10_000
_MOST_IN_LIST: dict[Key, int] = {("machine",): MOST_MACHINES, ("measurement",): MOST_READINGS}
_MOST_FAULTS_SHOWN = 100

_NAME = r"""(?:[\w-]+|"[^"]*"|'[^']*')"""
_DOTTED = rf"{_NAME}(?:\s*\.\s*{_NAME})*"
_HEADER = re.compile(rf"\s*(\[\[?)\s*({_DOTTED})\s*\]\]?\s*(?:#.*)?$")
_ASSIGNMENT = re.compile(rf"\s*({_DOTTED})\s*=")


def plain_key(key: str) -> str:
    return re.sub(r"[\s-]+", "_", key.strip().lower())


def _plain_keys(value: Any, key: Key, faults: list[Fault]) -> Any:
    """Normalises the spelling of every key, and refuses a list that is too long."""
    if isinstance(value, list):
        most = _MOST_IN_LIST.get(key, MOST_ENTRIES)
        if len(value) > most:
            faults.append(
                Fault((*key, most), f"there are {len(value)} of these; the limit is {most}.")
            )
            return []
        return [_plain_keys(item, (*key, i), faults) for i, item in enumerate(value)]
    if isinstance(value, str) and key[-1] != "file":
        # macOS stores an accent apart from its letter. A file's name must stay as it is.
        return unicodedata.normalize("NFC", value)
    if not isinstance(value, dict):
        return value
    table: dict[str, Any] = {}
    for typed, item in value.items():
        name = plain_key(typed)
        if name in table:
            faults.append(Fault((*key, name), "it is given twice, in different spellings."))
        table[name] = _plain_keys(item, (*key, name), faults)
    return table


@dataclass(frozen=True)
class Source:
    """`name` is empty for a project made in Python, which has no lines to point to.

    `warning` says what was assumed in decoding the file.
    """

    text: str
    name: str
    warning: str = ""

    @classmethod
    def of(cls, content: bytes, name: str) -> "Source":
        text, warning = decode(content, name)
        # Text pasted from a web page brings non-breaking spaces, which TOML refuses.
        return cls(text.replace("\u00a0", " "), name, warning)

    @cached_property
    def tables(self) -> dict[str, Any]:
        faults: list[Fault] = []
        try:
            tables = _plain_keys(tomllib.loads(self.text), (), faults)
        except (ValueError, RecursionError) as error:
            raise self._syntax_error(error) from None
        if faults:
            raise self.error(faults, {})
        return tables

    def _syntax_error(self, error: Exception) -> InputError:
        lines = self.text.split("\n")
        position = re.search(r" \(at line (\d+), column \d+\)", str(error))
        number = int(position[1]) if position else len(self.text.rstrip().split("\n"))
        line = lines[number - 1].strip()[:120]
        cause = str(error).replace(position[0], "") if position else str(error)
        hint = ""
        if re.search("[\u201c\u201d\u2018\u2019]", line):
            hint = ' Use straight quotes (").'
        elif re.search(r"[=,\[]\s*-?[\d.,]+\s*[A-Za-z%]", line):
            hint = ' A quantity goes in quotes with its unit, as in "4.5 m".'
        elif re.search(r"=\s*-?\d+,\d", line):
            hint = " A bare number takes a decimal point, not a comma."
        elif "\\" in line:
            hint = " Write a path with forward slashes."
        return InputError(f"{self.name}:{number}  {line}\nThis is not valid TOML: {cause}.{hint}")

    @cached_property
    def _lines(self) -> dict[Key, int]:
        lines: dict[Key, int] = {}
        counts: dict[Key, int] = {}
        table: Key = ()
        for number, line in enumerate(self.text.split("\n"), start=1):
            if header := _HEADER.match(line):
                table = ()
                names = split_key(header[2])
                for depth, name in enumerate(names, start=1):
                    table = (*table, name)
                    lines.setdefault(table, number)
                    if header[1] == "[[" and depth == len(names):
                        counts[table] = counts.get(table, -1) + 1
                    if table in counts:
                        table = (*table, counts[table])
                lines[table] = number
            elif assignment := _ASSIGNMENT.match(line):
                lines.setdefault((*table, *split_key(assignment[1])), number)
        return lines

    def line(self, key: Key) -> int:
        for length in range(len(key), 0, -1):
            # A lone [table] may stand where a list of [[tables]] belongs.
            for spelling in (key[:length], tuple(part for part in key[:length] if part != 0)):
                if spelling in self._lines:
                    return self._lines[spelling]
        return 1

    def place(self, key: Key, tables: Mapping[str, Any] | None = None) -> str:
        """Such as: c.toml:14  machine "K-101", weight = "13.4 ton"."""
        value: Any = self.tables if tables is None else tables
        words: list[str] = []
        for part in key:
            value = typed_at(value, (part,))
            if isinstance(part, str):
                words.append(part)
            elif isinstance(value, dict):
                words[-1] += f' "{value["name"]}"' if "name" in value else f" {part + 1}"
        shown = ", ".join(words)
        if isinstance(value, str | int | float | list) and not _holds_tables(value):
            shown += f" = {as_toml(value)[:120]}"
        where = f"{self.name}:{self.line(key)}  " if self.name else ""
        return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", where + shown).strip()

    def error(self, faults: Iterable[Fault], tables: Mapping[str, Any] | None = None) -> InputError:
        ordered = sorted(dict.fromkeys(faults), key=lambda fault: self.line(fault.key))
        parts = [
            f"{self.place(fault.key, tables)}\n{fault.cause}".strip()
            for fault in ordered[:_MOST_FAULTS_SHOWN]
        ]
        if len(ordered) > _MOST_FAULTS_SHOWN:
            parts.append(f"There are {len(ordered) - _MOST_FAULTS_SHOWN} more.")
        error = InputError("\n\n".join(parts))
        error.faults = tuple(ordered)
        return error


def split_key(dotted: str) -> list[str]:
    return [plain_key(name.strip("\"'")) for name in re.findall(_NAME, dotted)]


def _holds_tables(value: object) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict) for item in value)


def typed_at(value: Any, key: Key) -> Any:
    """What was typed at a key, or None."""
    for part in key:
        if isinstance(value, dict):
            value = value if part == 0 else value.get(part)
        elif isinstance(value, list) and isinstance(part, int) and part < len(value):
            value = value[part]
        else:
            return None
    return value


def spelling(table: Mapping[str, Any], name: str) -> str:
    return next((key for key in table if plain_key(key) == plain_key(name)), plain_key(name))


def as_item(value: Any) -> Any:
    """A Python value as TOML holds it. pint quantities become text."""
    if hasattr(value, "to_base_units"):
        base = value.to_base_units()
        if getattr(base.magnitude, "ndim", 0):
            return [as_item(item) for item in value]
        return float(base.magnitude) if base.unitless else f"{base.magnitude:.15e} {base.units:D}"
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [as_item(item) for item in value]
    if isinstance(value, Mapping):
        table: Any = tomlkit.inline_table() if "min" in value else {}
        table.update({key: as_item(item) for key, item in value.items() if item is not None})
        return table
    if not isinstance(value, str | int | float):
        raise InputError(
            f"{value!r} cannot stand in a project: use text, numbers, lists and dicts."
        )
    return value


def as_toml(value: Any) -> str:
    """One value on one line."""
    if isinstance(value, Mapping):
        pairs = (
            f"{tomlkit.key([key]).as_string()} = {as_toml(item)}" for key, item in value.items()
        )
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(as_toml(item) for item in value) + "]"
    return tomlkit.item(value).as_string()
