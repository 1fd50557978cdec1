"""Solutions of the ground, kept on disk. A damaged or read-only cache costs only time."""

import hashlib
import os
import sqlite3
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path

import numpy as np

from stillblock.models.arrays import Complex

# Beyond this the cache starts afresh, in bytes.
_LARGEST = 200e6
_DIGEST = 32


@cache
def _code_version() -> bytes:
    """A hash of the code that makes the solutions, so that no change to it meets an old one."""
    folders = (
        files(f"stillblock.models.{name}") for name in ("ground", "supports", "supports.layered")
    )
    sources = (
        f.read_bytes() for folder in folders for f in folder.iterdir() if f.name.endswith(".py")
    )
    return hashlib.sha256(b"".join(sorted(sources))).digest()


def _digest(*parts: bytes) -> bytes:
    return hashlib.sha256(b"".join([_code_version(), *parts])).digest()


def cache_file() -> Path:
    from platformdirs import user_cache_path

    return (
        Path(os.environ.get("STILLBLOCK_CACHE") or user_cache_path("stillblock")) / "ground.sqlite"
    )


@dataclass(frozen=True)
class DiskCache:
    """Each entry carries a checksum of its key and its numbers."""

    def recall(self, keys: Sequence[str]) -> dict[str, Complex]:
        found = {}
        with suppress(OSError, sqlite3.Error), closing(self._opened()) as database:
            for key in keys:
                name = _digest(key.encode())
                row = database.execute("select data from solved where name = ?", [name]).fetchone()
                data = row[0] if row and isinstance(row[0], bytes) else b""
                if data and data[:_DIGEST] == _digest(name, data[_DIGEST:]):
                    numbers = np.frombuffer(data[_DIGEST:], dtype="<c16")
                    found[key] = numbers[1:].reshape(int(numbers[0].real), -1)
        return found

    def keep(self, found: Mapping[str, Complex]) -> None:
        rows = []
        for key, value in found.items():
            name, data = (
                _digest(key.encode()),
                np.append(len(value), value).astype("<c16").tobytes(),
            )
            rows.append((name, _digest(name, data) + data))
        with suppress(OSError, sqlite3.Error):
            try:
                self._write(rows)
            except sqlite3.DatabaseError as error:
                # A cache that is only busy or read-only is left alone.
                if not isinstance(error, sqlite3.OperationalError):
                    cache_file().unlink()
                    self._write(rows)

    def _write(self, rows: list[tuple[bytes, bytes]]) -> None:
        if cache_file().exists() and cache_file().stat().st_size > _LARGEST:
            cache_file().unlink()
        with closing(self._opened()) as database, database:
            database.execute("pragma synchronous = off")
            database.execute("create table if not exists solved (name blob primary key, data blob)")
            database.executemany("insert or replace into solved values (?, ?)", rows)

    def _opened(self) -> sqlite3.Connection:
        cache_file().parent.mkdir(parents=True, exist_ok=True)
        return sqlite3.connect(cache_file(), timeout=1.0)
