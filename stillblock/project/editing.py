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
    found, counts, comments = list[_Statement](), dict[Key, int](), list[tuple[int, str]]()
    table: Key = ()
    start, depth, equals = 0, 0, 0
    for token in _TOKEN.finditer(text):
        depth += (token[0] in "[{") - (token[0] in "]}")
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
                found.append(_Statement(key, table, start, token.end(), value, tuple(comments)))
            elif line:
                table = _opened(line.strip(), counts)
                found.append(_Statement(table, table, start, token.end(), None, tuple(comments)))
            start, equals, comments = token.end(), 0, []
    return found


def _opened(header: str, counts: dict[Key, int]) -> Key:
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
        wanted = _with(deepcopy(tables), written, value)
        changed = _edited(text.rstrip("\n") + "\n", written, value, wanted)
        if same_tables(Source(changed, "").tables, Source(_whole(wanted), "").tables):
            return changed
    except (LookupError, TypeError, AttributeError, InputError):
        pass
    raise InputError(f"{dotted(key)}: cannot be changed from here. Change it in the file's text.")


def _whole(tables: dict[str, Any]) -> str:
    return "".join(f"{json.dumps(name)} = {as_toml(value)}\n" for name, value in tables.items())


def same_tables(*both: dict[str, Any]) -> bool:
    """A table or list that holds nothing may be there or not."""

    def filled(value: Any) -> Any:
        if isinstance(value, dict):
            return {k: kept for k, item in value.items() if (kept := filled(item)) not in ([], {})}
        return list(map(filled, value)) if isinstance(value, list) else value

    return len({json.dumps(filled(each), sort_keys=True, default=str) for each in both}) == 1


def _as_written(tables: dict[str, Any], key: Key) -> Key:
    """A lone [table] may stand where a list of [[tables]] belongs."""
    return tuple(
        part
        for depth, part in enumerate(key)
        if not (part == 0 and isinstance(typed_at(tables, key[:depth]), dict))
    )


def _as_list(text: str, key: Key, lone: dict[str, Any]) -> str:
    for each in _statements(text := text.rstrip("\n") + "\n"):
        if each.key == key and each.value is None:
            header = re.sub(r"\[([^]]*)]", r"[[\1]]", text[each.start : each.end], count=1)
            return text[: each.start] + header + text[each.end :]
    return edited(edited(text, key, None), (*key, 0), lone)


def _with(holder: Any, key: Key, value: Any) -> Any:
    if not key:
        return value
    part = key[0]
    holder = holder if holder is not None else [] if isinstance(part, int) else {}
    if isinstance(holder, list) and part == len(holder):
        holder.append(None)
    holder[part] = _with(
        holder[part] if isinstance(part, int) else holder.get(part), key[1:], value
    )
    if holder[part] is None:
        del holder[part]
    return holder


def _edited(text: str, key: Key, value: Any, wanted: dict[str, Any]) -> str:
    statements = _statements(text)
    for each in statements:
        if (
            each.value
            and key[: len(each.key)] == each.key
            and (value is not None or each.key != key)
        ):
            start, stop = each.value
            inner = "".join(f"{words}\n" for at, words in each.comments if at < stop)
            typed = as_toml(typed_at(wanted, each.key))
            return f"{text[: each.start]}{inner}{text[each.start : start]} {typed}{text[stop:]}"
    for each in reversed([each for each in statements if each.under(key)]):
        kept, start = "".join(f"{words}\n" for _, words in each.comments), each.start
        start -= each.value is None and not kept and text[:start].endswith("\n\n")
        text = text[:start] + kept + text[each.end :]
    return text if value is None else _added(text, key, value)


def _added(text: str, key: Key, value: Any) -> str:
    statements, parent = _statements(text), key[:-1]
    if isinstance(key[-1], int) or value == {}:
        for entry in (key[: n + 1] for n, part in enumerate(parent) if isinstance(part, int)):
            if not any(each.under(entry) for each in statements):
                return _added(_added(text, entry, {}), key, value)
        kin = next(
            found
            for length in range(len(parent), -1, -1)
            if (found := [each for each in statements if each.under(key[:length])]) or not length
        )
        at = (
            max(each.end for each in statements if each.table == kin[-1].table)
            if kin
            else len(text)
        )
        name = _spelt(text, key, 0)
        header = f"[[{name}]]" if isinstance(key[-1], int) else f"[{name}]"
        lines = "".join(f"{own} = {as_toml(item)}\n" for own, item in value.items())
        return f"{text[:at]}\n{header}\n{lines}{text[at:]}"
    # The table that holds it has a header, or else is spelt out in dotted keys under another.
    homes = [s.table for s in statements if s.under(parent) and len(s.table) <= len(parent)]
    if parent and not homes:
        return _added(_added(text, parent, {}), key, value)
    home = homes[-1] if homes else ()
    at = max((each.end for each in statements if each.table == home), default=0)
    return f"{text[:at]}{_spelt(text, key, len(home))} = {as_toml(value)}\n{text[at:]}"


def _spelt(text: str, key: Key, start: int) -> str:
    """From its part `start` on, and in the file's spelling: another would be another table."""
    holder: Any = tomllib.loads(text)
    parts: list[str | int] = []
    for part in key:
        own = spelling(holder, part) if isinstance(part, str) and isinstance(holder, dict) else part
        parts.append(own)
        holder = typed_at(holder, (own,))
    return tomlkit.key([part for part in parts[start:] if isinstance(part, str)]).as_string()
