"""Setting values at dotted keys of a project file, as the studies and users' programs do."""

import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from stillblock.project.editing import edited, same_tables
from stillblock.project.errors import InputError, Key
from stillblock.project.source import Source, as_item, spelling


def changed(source: Source, changes: Mapping[str, Any]) -> Source:
    """With comments kept. None removes a key."""
    text = source.text.rstrip("\n") + "\n"
    wanted = _set(tomllib.loads(text), changes)
    # tomlkit lays new tables out well, but goes wrong where a table's parts stand apart.
    with suppress(LookupError, ValueError, TOMLKitError):
        laid_out = tomlkit.dumps(_set(tomlkit.parse(text), changes))
        if same_tables(tomllib.loads(laid_out), wanted):
            return replace(source, text=laid_out)
    for key, value in _differences(source.tables, Source(tomlkit.dumps(wanted), "").tables, ()):
        text = edited(text, key, value)
    return replace(source, text=text)


def _differences(old: Any, new: Any, key: Key) -> Iterator[tuple[Key, Any]]:
    if isinstance(old, dict) and isinstance(new, dict):
        for name in old | new:
            yield from _differences(old.get(name), new.get(name), (*key, name))
    elif _lists_tables(old) and _lists_tables(new) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from _differences(*pair, (*key, index))
    elif repr(old) != repr(new):
        yield key, new


def _lists_tables(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(item, dict) for item in value)


def _set(tables: Any, changes: Mapping[str, Any]) -> Any:
    for dotted, value in changes.items():
        *path, last = dotted.split(".")
        table = tables
        for step in path:
            table = _descend(table, step, dotted)
        if isinstance(table, list):
            table = _descend(table, None, dotted)
        name = spelling(table, last)
        if value is None:
            table.pop(name, None)
        else:
            table[name] = as_item(value)
    return tables


def _descend(table: Any, step: str | None, dotted: str) -> Any:
    """One step of a dotted key. In a list, a step is a number from 1 or a name; a list of one
    needs none.
    """
    if isinstance(table, list):
        for number, item in enumerate(table, start=1):
            named = isinstance(item, dict) and item.get(spelling(item, "name"))
            if step is not None and step in (str(number), named) and isinstance(item, dict):
                return item
        if len(table) != 1 or (step or "").isdigit():
            raise InputError(
                f'"{dotted}": say which entry, by its name or by a number from 1 to {len(table)}.'
            )
        table = table[0]
    if not isinstance(table, dict):
        raise InputError(f'"{dotted}": this does not lead to a table of the project file.')
    if step is None or step == "1":
        return table
    name = spelling(table, step)
    if name not in table:
        table[name] = {}
    if not isinstance(table[name], dict | list):
        raise InputError(f'"{dotted}": {step} is a single value, with no keys under it.')
    return table[name]
