"""The one error that users' input raises."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import SequenceMatcher

Key = tuple[str | int, ...]


@dataclass(frozen=True)
class Fault:
    """Something wrong at a key of the project file."""

    key: Key
    cause: str


class InputError(ValueError):
    """The input is wrong. The message names each place, its cause and its cure."""

    # The same faults by key, so that a form can show each one at its field.
    faults: tuple[Fault, ...] = ()


def _edit_distance(typed: str, meant: str) -> int:
    """How many letters were added, dropped or changed. Two that swap places count as one."""
    edits = SequenceMatcher(None, typed, meant).get_opcodes()
    count = sum(
        max(typed_end - typed_start, meant_end - meant_start)
        for edit, typed_start, typed_end, meant_start, meant_end in edits
        if edit != "equal"
    )
    return 1 if count == 2 and sorted(typed) == sorted(meant) else count


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The one known name that `word` is a plain misspelling of.

    A looser match would lead to another quantity, as from "depth" to "width".

    >>> nearest("poison", ["poisson", "friction"]), nearest("depth", ["width", "height"])
    ('poisson', None)
    """
    most = min(len(word) // 4, 2)
    close = [
        name
        for name in known
        if re.findall(r"\d", name) == re.findall(r"\d", word)
        and _edit_distance(word.lower()[:80], name.lower()) <= most
    ]
    fewest = min((_edit_distance(word.lower(), name.lower()) for name in close), default=0)
    close = [name for name in close if _edit_distance(word.lower(), name.lower()) == fewest]
    return close[0] if len(close) == 1 else None


def suggestion(word: str, known: Iterable[str]) -> str:
    known = list(known)
    return hint(nearest(word, known), known)


def hint(meant: str | None, known: Iterable[str]) -> str:
    listed = f"Known: {', '.join(known)}."
    return listed if meant is None else f'Did you mean "{meant}"? {listed}'


def dotted(key: Key) -> str:
    """As users write it, such as machine.1.speed."""
    return ".".join(str(part + 1) if isinstance(part, int) else part for part in key)
