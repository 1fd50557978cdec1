"""One case of a sweep, and running many on local cores or on a Dask cluster."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import astuple, dataclass

from stillblock.project.errors import InputError
from stillblock.project.failures import WORKER_STOPPED, explain_failure
from stillblock.project.project import from_text
from stillblock.studies.check.job import check
from stillblock.studies.results.summary import summary
from stillblock.studies.results.sweep import Row
from stillblock.studies.size.job import size
from stillblock.studies.sweep.memory import default_workers
from stillblock.version import source_digest


@dataclass(frozen=True)
class Case:
    """All that a worker needs, with no file to read. `changes` is JSON.

    `code` is part of the key, so that a journal never returns the result of another version.
    """

    text: str
    name: str
    changes: str
    job: str | None
    seed: int | None
    code: str

    @property
    def key(self) -> str:
        return hashlib.sha256(repr(astuple(self)).encode()).hexdigest()


def run_case(case: Case) -> tuple[str, Row]:
    """The case's key, and its row."""
    try:
        if case.code != source_digest():
            raise InputError(
                "The worker runs another version of Stillblock. Install the same one on both sides."
            )
        project = from_text(case.text, case.name).changed(json.loads(case.changes))
        job = case.job or ("size" if project.basis.space.variables else "check")
        result = size(project, seed=case.seed, explain=False) if job == "size" else check(project)
        return case.key, summary(result) | {"warnings": " ".join(result.warnings), "error": None}
    except Exception as error:  # One bad case must not cost the others.
        return case.key, error_row(explain_failure(error))


def error_row(cause: str) -> Row:
    return {"passes": False, "error": " ".join(cause.split())}


def run_on_cores(cases: list[Case], workers: int | None) -> Iterator[tuple[str, Row]]:
    """If the system kills a worker, the finished cases are kept and the rest say why they ended."""
    from concurrent.futures import BrokenExecutor

    from joblib import Parallel, delayed

    if not cases:
        return
    processes = min(workers or default_workers(), len(cases))
    parallel = Parallel(processes, return_as="generator_unordered", batch_size=1)
    unfinished = {case.key for case in cases}
    try:
        for key, row in parallel(delayed(run_case)(case) for case in cases):
            unfinished.remove(key)
            yield key, row
    except BrokenExecutor:
        for key in unfinished:
            yield key, error_row(WORKER_STOPPED)


def run_on_cluster(cases: list[Case], scheduler: str) -> Iterator[tuple[str, Row]]:
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. Install Stillblock with its "dask" extra.'
        ) from None
    try:
        client = Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {scheduler}: {error}") from None
    with client:
        futures = dict(zip(client.map(run_case, cases, pure=False), cases, strict=True))
        for future in as_completed(futures, loop=client.loop):
            try:
                yield future.result()
            except KilledWorker:
                yield futures[future].key, error_row(WORKER_STOPPED)
            except Exception as error:  # The worker may lack Stillblock.
                yield futures[future].key, error_row(explain_failure(error))
