"""Finds the keys that a project file states and nothing reads.

A reader looks at a key only where it uses it. Every such look is recorded, so that a key which has
no effect can be named to the user.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from stillblock.project.errors import Key
from stillblock.project.schema.fields import READS, TomlTable

KeysRead = set[tuple[int, str]]


@contextmanager
def watching() -> Iterator[KeysRead]:
    reads: KeysRead = set()
    token = READS.set(reads)
    try:
        yield reads
    finally:
        READS.reset(token)


def unread(table: TomlTable, reads: KeysRead, key: Key = ()) -> Iterator[Key]:
    """A table of which nothing was read is named as a whole."""
    for name in (name for name in type(table).model_fields if name in table.model_fields_set):
        value = getattr(table, name)
        parts: dict[Key, Any] = {(*key, name): value}
        if isinstance(value, list) and all(isinstance(item, TomlTable) for item in value):
            parts = {(*key, name, number): item for number, item in enumerate(value)}
        for place, part in parts.items():
            if (id(table), name) not in reads:
                yield place
            elif isinstance(part, TomlTable):
                inside = list(unread(part, reads, place))
                whole = {(*place, name) for name in part.model_fields_set}
                yield from [place] if len(inside) > 1 and set(inside) == whole else inside
