"""The wall time and peak memory of whole commands, from a cold cache, as a Markdown table.

Run it on Linux, on a machine that is otherwise idle: python -m benchmarks.timings
"""

import argparse
import compileall
import os
import subprocess
import sys
import tempfile
import tomllib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import stillblock as sb
from benchmarks.problems import RIGID
from stillblock.project.examples import example_names
from tests.promises import RELEASE
from tests.support import DATA

CHECKOUT = Path(__file__).resolve().parent.parent
STOPWATCH = CHECKOUT / "benchmarks/stopwatch.py"
RETROFITS = ("newcomb", "old-mat")
FIXED = {"block": {"length": "6 m", "width": "4.5 m", "height": "1.2 m"}, "mat": None}


@dataclass(frozen=True)
class Job:
    """A command, such as "check --out", on the project that `subject` describes."""

    command: str
    subject: str = ""
    project: sb.Project | None = None

    @property
    def name(self):
        return f"{self.command} {self.subject}".strip()


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float


def released_design(example):
    """Checks are timed on a stored design, so that every checkout checks the same one."""
    return sb.load(RELEASE / f"examples/{example}.toml")


def pile_group(rows, columns):
    block = {
        "length": f"{1.8 * columns + 1.2:.1f} m",
        "width": f"{1.8 * rows + 0.2:.1f} m",
        "height": "1.2 m",
    }
    layout = {"piles.rows": rows, "piles.columns": columns, "piles.spacing": "1.8 m"}
    return sb.example("piled").changed(layout | {"block": block})


def graded_layers(count):
    """A fixed block on so many layers in the top 12 m, each stiffer than the last."""
    layers = [
        {"thickness": f"{12 / count:.5f} m", "shear_wave_velocity": f"{velocity:.2f} m/s"}
        for velocity in np.linspace(190, 380, count)
    ]
    del layers[-1]["thickness"]
    return sb.example("layered").changed(FIXED | {"soil.layer": layers, "soil.water_depth": None})


def wide_mat():
    """Ten machines with ranges of speed, on a mat of 30 x 20 m."""
    project = sb.load(DATA / "ten-machines.toml")
    machines = tomllib.loads(project.to_toml())["machine"]
    for number, machine in enumerate(machines):
        at = [f"{5.5 * (number % 5 - 2)} m", f"{10 * (number // 5) - 5} m"]
        for part in (machine["baseplate"], *machine["mass"], *machine["load"]):
            part["at"] = at + part.get("at", [0, 0, 0])[2:]
    block = {"length": "30 m", "width": "20 m", "height": "1.2 m"}
    return project.changed({"machine": machines, "point": None, "block": block, "mat": None})


def all_jobs():
    compressor = sb.example("compressor")
    jobs = [Job("--help")]
    jobs += [Job("check", name, released_design(name)) for name in example_names()]
    for rows in (4, 7, 10):
        jobs.append(Job("check", f"{rows} x {rows} piles", pile_group(rows, rows)))
    jobs += [
        Job("check", "50 layers", graded_layers(50)),
        Job("check", "ten machines on 30 x 20 m", wide_mat()),
        Job("check", "compressor, verify = false", released_design("compressor").changed(RIGID)),
        Job("check --out", "compressor", released_design("compressor")),
    ]
    jobs += [
        Job("size", name, sb.example(name)) for name in example_names() if name not in RETROFITS
    ]
    jobs += [
        Job("size", "compressor, verify = false", compressor.changed(RIGID)),
        Job("size --out", "compressor", compressor),
        Job("trade", "compressor", compressor),
        Job("trade", "compressor, verify = false", compressor.changed(RIGID)),
        Job("springs", "layered", released_design("layered")),
    ]
    for command in ("calibrate", "retrofit"):
        jobs += [Job(command, name, sb.example(name)) for name in RETROFITS]
    return jobs


def measure(job, checkout=CHECKOUT, cache=None):
    """Runs the job with that checkout's code. With no folder for a `cache`, it starts with none."""
    with tempfile.TemporaryDirectory() as folder:
        arguments = job.command.replace("--out", "--out out").split()
        if job.project is not None:
            Path(folder, "project.toml").write_text(job.project.to_toml(), "utf-8")
            arguments.append("project.toml")
        settings = {"PYTHONPATH": str(checkout), "STILLBLOCK_CACHE": cache or f"{folder}/cache"}
        run = subprocess.run(
            [sys.executable, STOPWATCH, sys.executable, "-m", "stillblock", *arguments],
            cwd=folder,
            env=os.environ | settings,
            capture_output=True,
            text=True,
            check=True,
        )
    code, seconds, megabytes = run.stdout.split()
    # A design that fails gives 1, as does a crash of Python itself.
    if code not in ("0", "1") or "Traceback" in run.stderr:
        sys.exit(f"{job.name} gave no verdict in {checkout}:\n{run.stderr}")
    return Timing(float(seconds), float(megabytes))


def print_row(cells):
    print("|", " | ".join(cells), "|", flush=True)


def print_table(jobs, baseline):
    headings = ["Command", "Project", "Time (s)", "Memory (MB)"]
    if baseline:
        headings += ["Baseline (s)", "Baseline (MB)", "Time over baseline"]
    print_row(headings)
    print_row(["---", "---"] + ["---:"] * (len(headings) - 2))
    for job in jobs:
        timing = measure(job)
        cells = [f"`{job.command}`", job.subject]
        cells += [f"{timing.seconds:.1f}", f"{timing.megabytes:.0f}"]
        if baseline:
            before = measure(job, baseline)
            cells += [f"{before.seconds:.1f}", f"{before.megabytes:.0f}"]
            cells.append(f"{timing.seconds / before.seconds:.2f}")
        print_row(cells)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--only",
        nargs="+",
        default=[""],
        metavar="TEXT",
        help='run the jobs whose names hold any of these texts, such as "size fan" or "piles"',
    )
    parser.add_argument(
        "--baseline", type=Path, metavar="CHECKOUT", help="time another checkout's code as well"
    )
    options = parser.parse_args()

    jobs = [job for job in all_jobs() if any(text in job.name for text in options.only)]
    if not jobs:
        parser.error("no job has such a name. They are: " + "; ".join(j.name for j in all_jobs()))
    baseline = options.baseline.resolve() if options.baseline else None
    if baseline and not (baseline / "stillblock/__init__.py").is_file():
        parser.error(f"{baseline} is not a checkout of Stillblock.")
    # An installed package is already compiled, so compiling is no part of a job's time.
    for checkout in filter(None, (CHECKOUT, baseline)):
        compileall.compile_dir(checkout / "stillblock", quiet=2)
    print_table(jobs, baseline)


if __name__ == "__main__":
    main()
