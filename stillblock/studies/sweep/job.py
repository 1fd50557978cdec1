"""One job repeated over a grid of inputs, or over many project files."""

import hashlib
import json
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass
from importlib.metadata import version
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

import tomlkit

from stillblock.optimise.progress import Progress, quietly
from stillblock.project.errors import InputError
from stillblock.project.project import Project, from_text, load
from stillblock.project.source import as_item, as_toml
from stillblock.studies.check.job import check
from stillblock.studies.results.summary import summary
from stillblock.studies.results.sweep import Row, Sweep
from stillblock.studies.size.job import size

MOST_CASES = 100_000


@dataclass(frozen=True)
class Case:
    """All that a worker needs, with no file to read. `changes` is JSON."""

    text: str
    name: str
    changes: str
    job: str | None
    seed: int | None

    @property
    def key(self) -> str:
        return hashlib.sha256(repr((version("stillblock"), astuple(self))).encode()).hexdigest()


def run_case(case: Case) -> tuple[str, Row]:
    try:
        project = from_text(case.text, case.name).changed(json.loads(case.changes))
        job = case.job or ("size" if project.basis.space.variables else "check")
        result = size(project, seed=case.seed, explain=False) if job == "size" else check(project)
        return case.key, summary(result) | {"warnings": " ".join(result.warnings), "error": None}
    except Exception as error:  # One bad case must not cost the others.
        return case.key, _failed(error)


def _failed(error: Exception) -> Row:
    cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return {"passes": False, "error": " ".join(cause.split())}


def sweep(
    projects: Project | str | os.PathLike[str] | Sequence[Project | str | os.PathLike[str]],
    vary: Mapping[str, Sequence[Any]] | None = None,
    *,
    job: str | None = None,
    seed: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    journal: str | os.PathLike[str] | None = None,
    progress: Progress = quietly,
) -> Sweep:
    """Run every project with every combination of the values in `vary`, which are by dotted key.

    `job` is "check" or "size"; by default a project with ranges is sized. Cases run on `workers`
    local processes, or on the Dask cluster at `scheduler`. Finished cases are added to the file
    `journal`, and those already in it are not run again.

    >>> import stillblock as sb
    >>> coarse = sb.example("compressor").changed({"mat": None, "search.step": "250 mm"})
    >>> cases = sb.sweep(coarse, {"limits.amplitude": ["0.2 mm", "0.15 mm"]}, workers=1).table
    >>> cases.volume_m3.is_monotonic_increasing
    True
    """
    sources = [projects] if isinstance(projects, Project | str | os.PathLike) else list(projects)
    grid = {
        key: [tomlkit.item(as_item(v)).unwrap() for v in values]
        for key, values in (vary or {}).items()
    }
    if job not in (None, "check", "size"):
        raise InputError(f'The job is "{job}". It must be check or size.')
    count = len(sources) * prod(map(len, grid.values()))
    if not 0 < count <= MOST_CASES:
        raise InputError(f"The sweep has {count} cases. It needs from 1 to {MOST_CASES}.")

    listed: list[tuple[Row, Case | Row]] = []
    units = "si"
    for source in sources:
        try:
            project = source if isinstance(source, Project) else load(source)
        except InputError as error:
            if len(sources) == 1:
                raise
            listed.append(({"project": str(source)}, _failed(error)))
            continue
        name, units, text = (
            project.name,
            project.basis.units.system,
            project.to_toml(),
        )
        for values in product(*grid.values()):
            changes = dict(zip(grid, values, strict=True))
            shown = {k: as_toml(v) if isinstance(v, dict | list) else v for k, v in changes.items()}
            listed.append(
                ({"project": name, **shown}, Case(text, name, json.dumps(changes), job, seed))
            )

    cases = {case.key: case for _, case in listed if isinstance(case, Case)}
    done = _read_journal(journal)
    waiting = [case for key, case in cases.items() if key not in done]
    finished = _on_cluster(waiting, scheduler) if scheduler else _on_cores(waiting, workers)
    progress("Sweeping", 1 - len(waiting) / max(len(cases), 1))
    for number, (key, row) in enumerate(finished, start=len(cases) - len(waiting) + 1):
        done[key] = row
        if journal is not None and row["error"] is None:
            _add_to_journal(Path(journal), key, row)
        progress("Sweeping", number / len(cases))
    rows = [label | (done[case.key] if isinstance(case, Case) else case) for label, case in listed]
    return Sweep(list(grid), rows, units)


def _read_journal(journal: str | os.PathLike[str] | None) -> dict[str, Row]:
    done = {}
    if journal is not None and Path(journal).is_file():
        for line in Path(journal).read_bytes().splitlines():
            try:
                entry = json.loads(line)
                done[entry["key"]] = dict(entry["row"])
            except (ValueError, TypeError, KeyError):
                continue  # A line cut short by an interruption; its case runs again.
    return done


def _add_to_journal(journal: Path, key: str, row: Row) -> None:
    try:
        journal.parent.mkdir(parents=True, exist_ok=True)
        with journal.open("a", encoding="utf-8") as file:
            file.write("\n" + json.dumps({"key": key, "row": row}))
    except OSError as error:
        raise InputError(f"{journal}: cannot be written: {error.strerror}.") from None


def _on_cores(cases: list[Case], workers: int | None) -> Iterator[tuple[str, Row]]:
    from joblib import Parallel, cpu_count, delayed

    if cases:
        run = Parallel(
            min(workers or cpu_count(), len(cases)), return_as="generator_unordered", batch_size=1
        )
        yield from run(delayed(run_case)(case) for case in cases)


def _on_cluster(cases: list[Case], scheduler: str) -> Iterator[tuple[str, Row]]:
    try:
        from distributed import Client, as_completed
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
            except Exception as error:  # A worker died, or lacks Stillblock.
                yield futures[future].key, _failed(error)
