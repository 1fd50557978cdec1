"""Which stated keys nothing read. A builder reads a key only where it uses it, so a key cannot be
dropped in silence: one that a builder passes over is named to the user.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from stillblock.project.errors import Key
from stillblock.project.schema.fields import READS, Table

Seen = set[tuple[int, str]]


@contextmanager
def watching() -> Iterator[Seen]:
    reads: Seen = set()
    token = READS.set(reads)
    try:
        yield reads
    finally:
        READS.reset(token)


def unread(table: Table, reads: Seen, key: Key = ()) -> Iterator[Key]:
    """A table of which nothing was read is named as a whole."""
    for name in (name for name in type(table).model_fields if name in table.model_fields_set):
        value = getattr(table, name)
        parts: dict[Key, Any] = {(*key, name): value}
        if isinstance(value, list) and all(isinstance(item, Table) for item in value):
            parts = {(*key, name, number): item for number, item in enumerate(value)}
        for place, part in parts.items():
            if (id(table), name) not in reads:
                yield place
            elif isinstance(part, Table):
                inside = list(unread(part, reads, place))
                whole = {(*place, own) for own in part.model_fields_set}
                yield from [place] if len(inside) > 1 and set(inside) == whole else inside
