"""Running a study from the command line: its progress, its files, its verdict and its exit code."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from stillblock.cli import exit_codes
from stillblock.project.errors import InputError
from stillblock.project.failures import explain_failure
from stillblock.report.output_folder import FolderChanges, OutputFolder
from stillblock.report.output_names import NAMES_BY_COMMAND

if TYPE_CHECKING:
    from stillblock.optimise.progress import Progress
    from stillblock.report.contents import Study


def run_study(
    command: str,
    job: Callable[["Progress"], "Study"],
    inputs: Sequence[Path],
    out: Path | None,
    as_json: bool,
) -> None:
    """The verdict is printed even if the files cannot be written.

    The exit code is then neither 0 nor 1, so that no script takes an earlier run's files for these.
    """
    folder = None if out is None else OutputFolder(out, inputs)
    if folder:
        folder.check(NAMES_BY_COMMAND[command])
    from stillblock.models.parallel import watched_by

    with _progress_bar() as progress, watched_by(progress):
        study = job(progress)
    try:
        changes = _write(study, folder) if folder else None
    except (Exception, KeyboardInterrupt) as error:
        _print_study(study, as_json)
        raise typer.Exit(_report_failed_write(error, out)) from None
    _print_study(study, as_json)
    if changes:
        _print_changes(changes, out)
    if not getattr(study, "passes", True):
        raise typer.Exit(exit_codes.FAILS)


@contextmanager
def _progress_bar() -> Iterator["Progress"]:
    from rich.console import Console
    from rich.progress import Progress as Bar

    console = Console(stderr=True)
    with Bar(
        console=console, transient=True, disable=not console.is_terminal, redirect_stdout=False
    ) as bar:
        task = bar.add_task("Starting", total=1.0)
        yield lambda step, share: bar.update(task, description=step, completed=min(share, 0.99))


def _write(study: "Study", folder: OutputFolder) -> FolderChanges:
    from stillblock.models.parallel import watched_by
    from stillblock.report.outputs import outputs
    from stillblock.studies.results.sweep import Sweep

    with _progress_bar() as progress, watched_by(progress):
        progress("Writing the report", 0.5)
        files = {path.name: content for path, content in outputs(study, folder.path).items()}
        return folder.replace_run(files, with_journal=isinstance(study, Sweep))


def _print_study(study: "Study", as_json: bool) -> None:
    if as_json:
        from stillblock.report.outputs import json_text

        sys.stdout.write(json_text(study))
    else:
        from rich.console import Console

        from stillblock.report.terminal import show

        show(study, Console(highlight=False, width=None if sys.stdout.isatty() else 100))
    sys.stdout.flush()


def _report_failed_write(error: Exception | KeyboardInterrupt, out: Path | None) -> int:
    """Gives the exit code."""
    if isinstance(error, KeyboardInterrupt):
        cause, code = "Stopped by Ctrl-C.", exit_codes.INTERRUPTED
    elif isinstance(error, InputError):
        cause, code = str(error), exit_codes.WRONG_INPUT
    else:
        cause, code = explain_failure(error), exit_codes.INTERNAL_FAULT
    print(cause, file=sys.stderr)
    print(
        f"The result above stands, but was NOT written. Any report in {out} is an earlier run's.",
        file=sys.stderr,
    )
    return code


def _print_changes(changes: FolderChanges, out: Path | None) -> None:
    lines = [f"Written to {out}: {', '.join(changes.written)}"]
    if changes.removed:
        lines.append(f"Removed, from an earlier run: {', '.join(changes.removed)}")
    if changes.archive:
        lines.append(
            f"The earlier run's files are kept in {changes.archive}, in case you edited one."
        )
    for name, new_name in changes.set_aside.items():
        lines.append(f"The {name} that was there may hold your work, so it is now {new_name}.")
    if changes.strangers:
        lines.append(f"Left alone, and NOT of this run: {', '.join(changes.strangers)}")
    print(*lines, sep="\n", file=sys.stderr)
