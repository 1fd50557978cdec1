"""The command line. Heavy libraries load inside the commands, so that --help answers at once."""

import io
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import stillblock as sb
from stillblock.project.errors import InputError
from stillblock.project.files import refuse_to_overwrite, write_whole

if TYPE_CHECKING:
    from stillblock.optimise.progress import Progress
    from stillblock.report.contents import Study

FAILS, WRONG_INPUT, OWN_FAULT = 1, 2, 3

app = typer.Typer(
    help=(
        "Find the least concrete that keeps a vibrating machine still.\n\n"
        "Exit 0: it passes. Exit 1: it fails, or no design passes. Exit 2: the input is wrong."
    ),
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


class System(StrEnum):
    si = "si"
    us = "us"


File = Annotated[Path, typer.Argument(help="The project file.", show_default=False)]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Write the report and its files here.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document, in SI units.")]
Seed = Annotated[
    int | None, typer.Option(metavar="N", help="The search's seed, in place of the file's.")
]
Shown = Annotated[
    System | None, typer.Option(case_sensitive=False, help="The units in which results are shown.")
]


def _version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"stillblock {version('stillblock')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, help="Print the version.")
    ] = False,
) -> None:
    pass


@app.command()
def example(name: Annotated[str | None, typer.Argument(show_default=False)] = None) -> None:
    """List the examples, or print one."""
    from stillblock.project.examples import example_text, example_titles

    listed = (f"{key:14}{title}\n" for key, title in example_titles().items())
    sys.stdout.write("".join(listed) if name is None else example_text(name))


@app.command()
def check(
    file: File, out: Out = None, json: Json = False, seed: Seed = None, units: Shown = None
) -> None:
    """Judge a foundation whose dimensions are fixed."""
    project = _load(file, units)
    _run(lambda _: sb.check(project), project.basis.input_files, out, json)


@app.command()
def size(
    file: File, out: Out = None, json: Json = False, seed: Seed = None, units: Shown = None
) -> None:
    """Find the least foundation that passes every rule."""
    project = _load(file, units)
    _run(
        lambda bar: sb.size(project, seed=seed, progress=bar),
        project.basis.input_files,
        out,
        json,
        "design.toml",
    )


@app.command()
def trade(
    file: File,
    objectives: Annotated[
        list[str] | None,
        typer.Option(
            metavar="A,B[,C]",
            help="Two or three of volume, cost, amplitude, velocity, frequency-margin, plan-area.",
        ),
    ] = None,
    compare: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Show this fixed design on the same axes.")
    ] = None,
    out: Out = None,
    json: Json = False,
    seed: Seed = None,
    units: Shown = None,
) -> None:
    """Find what a quieter foundation costs."""
    project, own = _load(file, units), _load(compare, units) if compare else None
    names = [name for typed in objectives or () for name in typed.split(",") if name.strip()]
    inputs = project.basis.input_files + (own.basis.input_files if own else ())
    _run(
        lambda bar: sb.trade(project, objectives=names, compare=own, seed=seed, progress=bar),
        inputs,
        out,
        json,
    )


@app.command()
def calibrate(
    file: File, out: Out = None, json: Json = False, seed: Seed = None, units: Shown = None
) -> None:
    """Fit the soil to measured vibration."""
    project = _load(file, units)
    _run(lambda _: sb.calibrate(project), project.basis.input_files, out, json, "calibrated.toml")


@app.command()
def retrofit(
    file: File, out: Out = None, json: Json = False, seed: Seed = None, units: Shown = None
) -> None:
    """Find the least new mat that cures a foundation."""
    project = _load(file, units)
    _run(
        lambda bar: sb.retrofit(project, seed=seed, progress=bar),
        project.basis.input_files,
        out,
        json,
        "design.toml",
    )


@app.command()
def springs(
    file: File,
    hz: Annotated[
        list[str] | None,
        typer.Option(
            metavar="A,B,...",
            help='Frequencies in Hz, as "0,5,10" or "0..50:26". By default, up to the modes.',
        ),
    ] = None,
    out: Out = None,
    json: Json = False,
    units: Shown = None,
) -> None:
    """Give the support's stiffness and damping against frequency."""
    from stillblock.studies.sweep.values import parse_frequencies

    project, asked = _load(file, units), parse_frequencies(hz) if hz else None
    _run(lambda _: sb.springs(project, hz=asked), project.basis.input_files, out, json)


@app.command()
def sweep(
    files: Annotated[
        list[Path], typer.Argument(help="One project file, or several.", show_default=False)
    ],
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=VALUES",
            help=(
                'Such as "soil.shear_modulus=60 MPa,80 MPa" or "block.height=1 m..2 m:5". Repeat it'
                " for a grid."
            ),
        ),
    ] = None,
    job: Annotated[
        str | None,
        typer.Option(metavar="check|size", help="By default, a project with ranges is sized."),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="By default, all local cores.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    out: Out = None,
    json: Json = False,
    seed: Seed = None,
    units: Shown = None,
) -> None:
    """Repeat check or size over values or files.

    With --out, an interrupted sweep resumes. One file with nothing to vary gives a tornado chart.
    """
    from stillblock.studies.sweep.values import parse_varied

    varied, projects, inputs = parse_varied(vary or []), list[Any](), list(files)
    for file in files:
        try:
            projects.append(_load(file, units))
            inputs += projects[-1].basis.input_files
        except InputError:
            if len(files) == 1:
                raise
            projects.append(file)  # It becomes an error row.

    def study(bar: "Progress") -> "Study":
        if len(files) == 1 and not varied and not job:
            free = projects[0].basis.space.variables
            return sb.sensitivity(
                sb.size(projects[0], seed=seed, explain=False, progress=bar)
                if free
                else projects[0]
            )
        journal = out / "sweep.journal" if out else None
        return sb.sweep(
            projects,
            varied,
            job=job,
            seed=seed,
            workers=workers,
            scheduler=scheduler,
            journal=journal,
            progress=bar,
        )

    _run(study, inputs, out, json, "sweep.journal")


@app.command("app")
def serve_page(
    file: Annotated[
        Path | None,
        typer.Argument(help="A project file, or a folder to work in.", show_default=False),
    ] = None,
    port: Annotated[
        int,
        typer.Option(min=0, max=65535, metavar="N", show_default="any free one", help="The port."),
    ] = 0,
    browser: Annotated[bool, typer.Option(help="Whether to open the page in a browser.")] = True,
) -> None:
    """Do the whole job in a page, served on this computer alone."""
    from stillblock.app.server import serve

    serve(file or Path(), port, browser)


def _load(file: Path, units: System | None) -> "sb.Project":
    return sb.load(file).shown_in(units.value if units else None)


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


def _run(
    job: Callable[["Progress"], "Study"],
    inputs: Sequence[Path],
    out: Path | None,
    json: bool,
    *written: str,
) -> None:
    if out is not None:
        # Found now, these faults cost no search.
        refuse_to_overwrite([out / name for name in written], inputs)
        if not next(
            folder for folder in (out, *out.absolute().parents) if folder.exists()
        ).is_dir():
            raise InputError(f"{out}: cannot be written: a file is in the way of this folder.")
    from stillblock.models.parallel import watched_by

    with _progress_bar() as bar, watched_by(bar):
        study = job(bar)
        from stillblock.report.outputs import as_json, outputs

        bar("Writing the report", 0.5)
        files = {} if out is None else outputs(study, out)
        refuse_to_overwrite(files, inputs)
        write_whole(files)
    if json:
        sys.stdout.write(as_json(study))
    else:
        from rich.console import Console

        from stillblock.report.terminal import show

        show(study, Console(highlight=False, width=None if sys.stdout.isatty() else 100))
    if files:
        print(f"Written to {out}: {', '.join(path.name for path in files)}", file=sys.stderr)
    if not getattr(study, "passes", True):
        raise typer.Exit(FAILS)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="stillblock")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(WRONG_INPUT)
    except Exception as error:
        print(
            f"Stillblock itself failed, and gives no verdict: {type(error).__name__}: {error}",
            file=sys.stderr,
        )
        sys.exit(OWN_FAULT)
