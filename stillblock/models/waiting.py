"""Long work inside a model: spread over the cores, and reported to whoever is watching."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeVar

_WATCHER: ContextVar[Callable[[str, float], None] | None] = ContextVar("watcher", default=None)
_MOST_THREADS = 4

_Job = TypeVar("_Job")
_Found = TypeVar("_Found")


@contextmanager
def watched_by(progress: Callable[[str, float], None]) -> Iterator[None]:
    """`progress` gets the name of a step, and the share of it that is done."""
    token = _WATCHER.set(progress)
    try:
        yield
    finally:
        _WATCHER.reset(token)


@cache
def _libraries() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def each_of(step: str, work: Callable[[_Job], _Found], jobs: Sequence[_Job]) -> list[_Found]:
    """The matrices are too small for BLAS's own threads, so each core takes whole jobs."""
    if not jobs:
        return []
    found, watcher = [], _WATCHER.get()
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS))
    try:
        with _libraries().limit(limits=1, user_api="blas"):
            for each in pool.map(work, jobs):
                found.append(each)
                if watcher is not None:
                    watcher(step, len(found) / len(jobs))
    finally:
        pool.shutdown(cancel_futures=True)
    return found
