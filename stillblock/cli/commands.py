"""The commands and their options."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import stillblock as sb
from stillblock.cli.running import run_study
from stillblock.project.errors import InputError
from stillblock.report.output_names import SWEEP_JOURNAL

if TYPE_CHECKING:
    from stillblock.optimise.progress import Progress
    from stillblock.report.contents import Study

app = typer.Typer(
    help=(
        "Find the least concrete that keeps a vibrating machine still.\n\n"
        "Exit 0: it passes. Exit 1: it fails, or no design passes. "
        "Exit 2: the input is wrong, or the files cannot be written."
    ),
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


class UnitSystem(StrEnum):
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
DisplayUnits = Annotated[
    UnitSystem | None,
    typer.Option(case_sensitive=False, help="The units in which results are shown."),
]


def _print_version(asked: bool) -> None:
    if asked:
        from stillblock.version import version

        print(f"stillblock {version()}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass


@app.command()
def example(name: Annotated[str | None, typer.Argument(show_default=False)] = None) -> None:
    """List the examples, or print one."""
    from stillblock.project.examples import example_text, example_titles

    if name is None:
        for key, title in example_titles().items():
            print(f"{key:14}{title}")
    else:
        sys.stdout.write(example_text(name))


@app.command()
def check(
    file: File, out: Out = None, json: Json = False, seed: Seed = None, units: DisplayUnits = None
) -> None:
    """Judge a foundation whose dimensions are fixed."""
    project = _load(file, units)
    run_study("check", lambda _: sb.check(project), project.basis.input_files, out, json)


@app.command()
def size(
    file: File, out: Out = None, json: Json = False, seed: Seed = None, units: DisplayUnits = None
) -> None:
    """Find the least foundation that passes every rule."""
    project = _load(file, units)
    run_study(
        "size",
        lambda progress: sb.size(project, seed=seed, progress=progress),
        project.basis.input_files,
        out,
        json,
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
    units: DisplayUnits = None,
) -> None:
    """Find what a quieter foundation costs."""
    project = _load(file, units)
    compared = _load(compare, units) if compare else None
    names = [name for typed in objectives or () for name in typed.split(",") if name.strip()]
    inputs = project.basis.input_files + (compared.basis.input_files if compared else ())
    run_study(
        "trade",
        lambda progress: sb.trade(
            project, objectives=names, compare=compared, seed=seed, progress=progress
        ),
        inputs,
        out,
        json,
    )


@app.command()
def calibrate(
    file: File, out: Out = None, json: Json = False, seed: Seed = None, units: DisplayUnits = None
) -> None:
    """Fit the soil to measured vibration."""
    project = _load(file, units)
    run_study("calibrate", lambda _: sb.calibrate(project), project.basis.input_files, out, json)


@app.command()
def retrofit(
    file: File, out: Out = None, json: Json = False, seed: Seed = None, units: DisplayUnits = None
) -> None:
    """Find the least new mat that cures a foundation."""
    project = _load(file, units)
    run_study(
        "retrofit",
        lambda progress: sb.retrofit(project, seed=seed, progress=progress),
        project.basis.input_files,
        out,
        json,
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
    units: DisplayUnits = None,
) -> None:
    """Give the support's stiffness and damping against frequency."""
    from stillblock.studies.sweep.values import parse_frequencies

    frequencies = parse_frequencies(hz) if hz else None
    project = _load(file, units)
    inputs = project.basis.input_files
    run_study("springs", lambda _: sb.springs(project, hz=frequencies), inputs, out, json)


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
        int | None,
        typer.Option(
            min=1, metavar="N", help="By default, as many as cores and free memory allow."
        ),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    out: Out = None,
    json: Json = False,
    seed: Seed = None,
    units: DisplayUnits = None,
) -> None:
    """Repeat check or size over values or files.

    With --out, an interrupted sweep resumes. One file with nothing to vary gives a tornado chart.
    """
    from stillblock.studies.sweep.grid import varied_files
    from stillblock.studies.sweep.values import parse_varied

    varied = parse_varied(vary or [])
    if len(files) == 1 and not varied and not job:
        project = _load(files[0], units)
        run_study(
            "sweep",
            lambda progress: _tornado(project, seed, progress),
            project.basis.input_files,
            out,
            json,
        )
        return

    projects: list[sb.Project | Path] = []
    inputs = [*files, *(file.parent / name for file in files for name in varied_files(varied))]
    for file in files:
        try:
            project = _load(file, units)
        except InputError:
            if len(files) == 1:
                raise
            projects.append(file)  # It becomes an error row.
        else:
            projects.append(project)
            inputs += project.basis.input_files

    def study(progress: "Progress") -> "Study":
        return sb.sweep(
            projects,
            varied,
            job=job,
            seed=seed,
            workers=workers,
            scheduler=scheduler,
            journal=out / SWEEP_JOURNAL if out else None,
            progress=progress,
        )

    run_study("sweep", study, inputs, out, json)


def _tornado(project: "sb.Project", seed: int | None, progress: "Progress") -> "Study":
    """A project with ranges is sized first."""
    if project.basis.space.variables:
        return sb.sensitivity(sb.size(project, seed=seed, explain=False, progress=progress))
    return sb.sensitivity(project)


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


def _load(file: Path, units: UnitSystem | None) -> "sb.Project":
    return sb.load(file).shown_in(units.value if units else None)
