"""Changing one key or table of a project file, and no other line.

tomlkit counts the comments above a table as part of the table before, and removes them with it.
Here every comment stays.
"""

import json
import re
import tomllib
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

import tomlkit

from stillblock.project.errors import InputError, Key, dotted
from stillblock.project.source import Source, as_toml, spelling, split_key, typed_at

_TOKEN = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}|'
    r"'{3}.*?'{3,5}|"
    r'"(?:\\.|[^"\\])*"|'
    r"'[^']*'|#[^\n]*|[][{}\n=]",
    re.DOTALL,
)


@dataclass(frozen=True)
class _Statement:
    """A table's header, whose `table` is its `key`, or an assignment within a table.

    It runs from `start` to `end`. Its `value` is the span after the equals sign.
    """

    key: Key
    table: Key
    start: int
    end: int
    value: tuple[int, int] | None
    comments: tuple[tuple[int, str], ...]

    def under(self, key: Key) -> bool:
        return self.key[: len(key)] == key


def _statements(text: str) -> list[_Statement]:
    """Splits the text into headers and assignments. A value in brackets may span lines."""
    statements: list[_Statement] = []
    counts: dict[Key, int] = {}
    comments: list[tuple[int, str]] = []
    table: Key = ()
    start, depth, equals = 0, 0, 0
    for token in _TOKEN.finditer(text):
        depth += {"[": 1, "{": 1, "]": -1, "}": -1}.get(token[0], 0)
        if token[0] == "=" and not equals:
            equals = token.end()
        elif token[0].startswith("#"):
            comments.append((token.start(), token[0]))
        elif token[0] == "\n" and not depth:
            beside = [at for at, words in comments if at + len(words) == token.start()]
            line = text[start : beside[0] if beside else token.start()].rstrip()
            if equals:
                key = (*table, *split_key(text[start : equals - 1]))
                value = (equals, start + len(line))
                statements.append(
                    _Statement(key, table, start, token.end(), value, tuple(comments))
                )
            elif line:
                table = _table_of_header(line.strip(), counts)
                statements.append(
                    _Statement(table, table, start, token.end(), None, tuple(comments))
                )
            start, equals, comments = token.end(), 0, []
    return statements


def _table_of_header(header: str, counts: dict[Key, int]) -> Key:
    table: Key = ()
    names = split_key(header.strip("[]"))
    for depth, name in enumerate(names, start=1):
        table = (*table, name)
        if header.startswith("[[") and depth == len(names):
            counts[table] = counts.get(table, -1) + 1
        if table in counts:
            table = (*table, counts[table])
    return table


def edited(text: str, key: Key, value: Any) -> str:
    """With a value at a key. None removes it, and the index after a list's last adds to it.

    >>> print(edited("[soil]\\npoisson = 0.3  # guessed\\n", ("soil", "poisson"), 0.4), end="")
    [soil]
    poisson = 0.4  # guessed
    """
    tables = Source(text, "").tables
    if value is None and typed_at(tables, key) is None:
        return text
    try:
        lone = typed_at(tables, key[:-1])
        if key[-1] == 1 and isinstance(lone, dict):
            text = _as_list(text, _as_written(tables, key[:-1]), lone)
            tables = Source(text, "").tables
        written = _as_written(tables, key)
        wanted = _with_value(deepcopy(tables), written, value)
        changed = _edited(text.rstrip("\n") + "\n", written, value, wanted)
        if same_tables(Source(changed, "").tables, Source(_as_text(wanted), "").tables):
            return changed
    except (LookupError, TypeError, AttributeError, InputError):
        pass
    raise InputError(f"{dotted(key)}: cannot be changed from here. Change it in the file's text.")


def _as_text(tables: dict[str, Any]) -> str:
    return "".join(f"{json.dumps(name)} = {as_toml(value)}\n" for name, value in tables.items())


def same_tables(*both: dict[str, Any]) -> bool:
    """A table or list that holds nothing may be there or not."""

    def filled(value: Any) -> Any:
        if isinstance(value, dict):
            return {
                name: kept for name, item in value.items() if (kept := filled(item)) not in ([], {})
            }
        return list(map(filled, value)) if isinstance(value, list) else value

    return len({json.dumps(filled(tables), sort_keys=True, default=str) for tables in both}) == 1


def _as_written(tables: dict[str, Any], key: Key) -> Key:
    """A lone [table] may stand where a list of [[tables]] belongs."""
    return tuple(
        part
        for depth, part in enumerate(key)
        if not (part == 0 and isinstance(typed_at(tables, key[:depth]), dict))
    )


def _as_list(text: str, key: Key, lone: dict[str, Any]) -> str:
    for statement in _statements(text := text.rstrip("\n") + "\n"):
        if statement.key == key and statement.value is None:
            header = re.sub(
                r"\[([^]]*)]", r"[[\1]]", text[statement.start : statement.end], count=1
            )
            return text[: statement.start] + header + text[statement.end :]
    return edited(edited(text, key, None), (*key, 0), lone)


def _with_value(holder: Any, key: Key, value: Any) -> Any:
    if not key:
        return value
    part = key[0]
    if holder is None:
        holder = [] if isinstance(part, int) else {}
    if isinstance(holder, list) and part == len(holder):
        holder.append(None)
    holder[part] = _with_value(
        holder[part] if isinstance(part, int) else holder.get(part), key[1:], value
    )
    if holder[part] is None:
        del holder[part]
    return holder


def _edited(text: str, key: Key, value: Any, wanted: dict[str, Any]) -> str:
    """`wanted` holds all the tables as they should be afterwards."""
    statements = _statements(text)
    for statement in statements:
        holds_key = key[: len(statement.key)] == statement.key
        is_removed = value is None and statement.key == key
        if statement.value and holds_key and not is_removed:
            # Comments inside the old value move to the lines above it.
            start, stop = statement.value
            comments = "".join(f"{words}\n" for at, words in statement.comments if at < stop)
            name = text[statement.start : start]
            typed = as_toml(typed_at(wanted, statement.key))
            return f"{text[: statement.start]}{comments}{name} {typed}{text[stop:]}"
    for statement in reversed(statements):
        if statement.under(key):
            text = _without(text, statement)
    return text if value is None else _added(text, key, value)


def _without(text: str, statement: _Statement) -> str:
    """Its comments stay. A header that has none takes the blank line above it along."""
    comments = "".join(f"{words}\n" for _, words in statement.comments)
    start = statement.start
    if statement.value is None and not comments and text[:start].endswith("\n\n"):
        start -= 1
    return text[:start] + comments + text[statement.end :]


def _added(text: str, key: Key, value: Any) -> str:
    if isinstance(key[-1], int) or value == {}:
        return _added_table(text, key, value)
    statements = _statements(text)
    parent = key[:-1]
    # The table that holds the key has a header, or else is spelt out in dotted keys under another.
    homes = [
        statement.table
        for statement in statements
        if statement.under(parent) and len(statement.table) <= len(parent)
    ]
    if parent and not homes:
        return _added(_added(text, parent, {}), key, value)
    home = homes[-1] if homes else ()
    at = max((statement.end for statement in statements if statement.table == home), default=0)
    name = _spelt_as_in_file(text, key, len(home))
    return f"{text[:at]}{name} = {as_toml(value)}\n{text[at:]}"


def _added_table(text: str, key: Key, table: dict[str, Any]) -> str:
    statements = _statements(text)
    # An entry of a list must have its header before a table can stand under it.
    for entry in (key[: depth + 1] for depth, part in enumerate(key[:-1]) if isinstance(part, int)):
        if not any(statement.under(entry) for statement in statements):
            return _added_table(_added_table(text, entry, {}), key, table)
    at = _end_of_nearest_table(statements, key) or len(text)
    name = _spelt_as_in_file(text, key, 0)
    header = f"[[{name}]]" if isinstance(key[-1], int) else f"[{name}]"
    lines = "".join(f"{name} = {as_toml(value)}\n" for name, value in table.items())
    return f"{text[:at]}\n{header}\n{lines}{text[at:]}"


def _end_of_nearest_table(statements: list[_Statement], key: Key) -> int | None:
    """Where the last table ends, among those that share most of the key."""
    for length in reversed(range(len(key))):
        if related := [statement for statement in statements if statement.under(key[:length])]:
            last = related[-1].table
            return max(statement.end for statement in statements if statement.table == last)
    return None


def _spelt_as_in_file(text: str, key: Key, start: int) -> str:
    """The key from its part `start` on. To TOML, another spelling would be another table."""
    holder: Any = tomllib.loads(text)
    parts: list[str | int] = []
    for part in key:
        spelt = (
            spelling(holder, part) if isinstance(part, str) and isinstance(holder, dict) else part
        )
        parts.append(spelt)
        holder = typed_at(holder, (spelt,))
    return tomlkit.key([part for part in parts[start:] if isinstance(part, str)]).as_string()
