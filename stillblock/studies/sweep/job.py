"""One job repeated over a grid of inputs, or over many project files."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import Any

from stillblock.optimise.progress import Progress, quietly
from stillblock.project.errors import InputError
from stillblock.project.project import Project, load
from stillblock.project.source import as_toml
from stillblock.project.writing import (
    refuse_irreplaceable,
    refuse_to_overwrite,
    refuse_unwritable_folder,
)
from stillblock.studies.results.sweep import Row, Sweep
from stillblock.studies.sweep.cases import Case, error_row, run_on_cluster, run_on_cores
from stillblock.studies.sweep.grid import checked_grid, names_a_sheet, refuse_unknown_keys
from stillblock.studies.sweep.journal import add_to_journal, is_journal, read_journal
from stillblock.version import source_digest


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
    local processes, by default as many as the cores and the free memory allow, or on the Dask
    cluster at `scheduler`. Finished cases are added to the file `journal`. Those that this version
    of Stillblock put there are not run again.

    >>> import stillblock as sb
    >>> coarse = sb.example("compressor").changed({"mat": None, "search.step": "250 mm"})
    >>> cases = sb.sweep(coarse, {"limits.amplitude": ["0.2 mm", "0.15 mm"]}, workers=1).table
    >>> cases.volume_m3.is_monotonic_increasing
    True
    """
    sources = [projects] if isinstance(projects, Project | str | os.PathLike) else list(projects)
    if job not in (None, "check", "size"):
        raise InputError(f'The job is "{job}". It must be check or size.')
    grid = checked_grid(vary or {}, len(sources))
    opened = [_opened(source, alone=len(sources) == 1) for source in sources]
    readable = [project for project in opened if isinstance(project, Project)]
    refuse_unknown_keys(grid, readable)
    journal_file = None if journal is None else Path(journal)
    if journal_file:
        _check_journal(journal_file, readable)

    # The first columns of each row, with the case that gives the rest or else the rest itself.
    planned: list[tuple[Row, Case | Row]] = []
    for source, project in zip(sources, opened, strict=True):
        if isinstance(project, Project):
            planned += _cases_of(project, grid, job, seed)
        else:
            planned.append(({"project": str(source)}, error_row(str(project))))

    cases = {case.key: case for _, case in planned if isinstance(case, Case)}
    done = read_journal(journal_file) if journal_file else {}
    pending = [case for key, case in cases.items() if key not in done]
    finished = run_on_cluster(pending, scheduler) if scheduler else run_on_cores(pending, workers)
    progress("Sweeping", 1 - len(pending) / max(len(cases), 1))
    for number, (key, row) in enumerate(finished, start=len(cases) - len(pending) + 1):
        done[key] = row
        if journal_file and row["error"] is None:
            # The journal only saves time, so a full disk must not cost the results.
            with suppress(OSError):
                add_to_journal(journal_file, key, row)
        progress("Sweeping", number / len(cases))
    rows = [label | (done[case.key] if isinstance(case, Case) else case) for label, case in planned]
    return Sweep(list(grid), rows, readable[-1].basis.units.system if readable else "si")


def _opened(source: Project | str | os.PathLike[str], alone: bool) -> Project | InputError:
    """One unreadable file among several becomes an error row."""
    try:
        return source if isinstance(source, Project) else load(source)
    except InputError as error:
        if alone:
            raise
        return error


def _check_journal(journal: Path, projects: Sequence[Project]) -> None:
    refuse_unwritable_folder(journal.parent)
    refuse_irreplaceable([journal])
    if not is_journal(journal):
        raise InputError(f"{journal}: is not the journal of a sweep. Rename it, and try again.")
    for project in projects:
        refuse_to_overwrite([journal], project.basis.input_files)


def _cases_of(
    project: Project, grid: Mapping[str, list[Any]], job: str | None, seed: int | None
) -> Iterator[tuple[Row, Case | Row]]:
    text = project.to_toml()
    reads_sheets = text != project.text or any(map(names_a_sheet, grid))
    for values in product(*grid.values()):
        changes = dict(zip(grid, values, strict=True))
        label: Row = {"project": project.name}
        for key, value in changes.items():
            label[key] = as_toml(value) if isinstance(value, dict | list) else value
        if not reads_sheets:
            yield label, Case(text, project.name, json.dumps(changes), job, seed, source_digest())
            continue
        # A change may bear on a sheet, so it comes before the sheets are copied into the case.
        try:
            whole = project.changed(changes).to_toml()
        except InputError as error:
            yield label, error_row(str(error))
        else:
            yield label, Case(whole, project.name, "{}", job, seed, source_digest())
