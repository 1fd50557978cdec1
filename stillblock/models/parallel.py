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
_Result = TypeVar("_Result")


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
    # threadpoolctl finds only the libraries that are loaded, and scipy has a BLAS of its own.
    import scipy.linalg  # noqa: F401
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def one_thread() -> Any:
    """A context in which BLAS keeps to one thread. Its own threads only slow small matrices."""
    return _libraries().limit(limits=1, user_api="blas")


def map_in_threads(
    step: str, work: Callable[[_Job], _Result], jobs: Sequence[_Job]
) -> list[_Result]:
    """`work(job)` for every job, in order. Progress goes to the watcher under the name `step`."""
    if not jobs:
        return []
    results = []
    watcher = _WATCHER.get()
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS))
    try:
        with one_thread():
            for result in pool.map(work, jobs):
                results.append(result)
                if watcher is not None:
                    watcher(step, len(results) / len(jobs))
    finally:
        pool.shutdown(cancel_futures=True)
    return results
