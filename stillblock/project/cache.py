"""Solutions of the ground, kept on disk. A damaged or read-only cache costs only time."""

import hashlib
import os
import sqlite3
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from stillblock.models.arrays import Complex
from stillblock.version import source_digest

# Beyond this size the cache starts afresh, in bytes.
_LARGEST = 200e6
_DIGEST_BYTES = 32


def _digest(*parts: bytes) -> bytes:
    """It depends on the code too, so that no version reads another's solutions."""
    return hashlib.sha256(b"".join([source_digest().encode(), *parts])).digest()


def cache_file() -> Path:
    from platformdirs import user_cache_path

    return (
        Path(os.environ.get("STILLBLOCK_CACHE") or user_cache_path("stillblock")) / "ground.sqlite"
    )


@dataclass(frozen=True)
class DiskCache:
    """Each entry carries a checksum of its key and its numbers."""

    def recall(self, keys: Sequence[str]) -> dict[str, Complex]:
        solutions = {}
        with suppress(OSError, sqlite3.Error), closing(self._opened()) as database:
            for key in keys:
                name = _digest(key.encode())
                row = database.execute("select data from solved where name = ?", [name]).fetchone()
                stored = row[0] if row and isinstance(row[0], bytes) else b""
                checksum, data = stored[:_DIGEST_BYTES], stored[_DIGEST_BYTES:]
                if checksum == _digest(name, data):
                    numbers = np.frombuffer(data, dtype="<c16")
                    solutions[key] = numbers[1:].reshape(int(numbers[0].real), -1)
        return solutions

    def keep(self, solutions: Mapping[str, Complex], /) -> None:
        rows = []
        for key, solution in solutions.items():
            name = _digest(key.encode())
            data = np.append(len(solution), solution).astype("<c16").tobytes()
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
