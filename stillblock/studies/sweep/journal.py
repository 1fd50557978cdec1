"""The journal of a sweep's finished cases, from which an interrupted sweep resumes."""

import json
from pathlib import Path

from stillblock.studies.results.sweep import Row

_START = b'{"key":'


def is_journal(path: Path) -> bool:
    """Whether cases may be added to it: it is missing or empty, or it starts as a journal does."""
    start = path.read_bytes().lstrip()[: len(_START)] if path.is_file() else b""
    return _START.startswith(start)


def read_journal(journal: Path) -> dict[str, Row]:
    """Each row by the key of its case."""
    rows = {}
    if journal.is_file():
        for line in journal.read_bytes().splitlines():
            try:
                entry = json.loads(line)
                rows[entry["key"]] = dict(entry["row"])
            except (ValueError, TypeError, KeyError):
                continue  # An interruption cut this line short, so its case runs again.
    return rows


def add_to_journal(journal: Path, key: str, row: Row) -> None:
    journal.parent.mkdir(parents=True, exist_ok=True)
    with journal.open("a", encoding="utf-8") as file:
        file.write("\n" + json.dumps({"key": key, "row": row}))
