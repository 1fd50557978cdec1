"""The speed of "layered", and the accuracy of its tables: python -m benchmarks.layered."""

import os
import tempfile
from pathlib import Path

import numpy as np

import stillblock as sb
from benchmarks.problems import RIGID
from benchmarks.speed import command
from stillblock.constraints.resonance import frequency_ratios
from stillblock.models.analysis.rigid import Analysis
from stillblock.optimise.seeding import spread
from stillblock.studies.size.search_setup import problem_for

FIXED = {"block": {"length": "6 m", "width": "4.5 m", "height": "1.2 m"}, "mat": None}


def graded(count):
    """So many layers in the top 12 m, each stiffer than the last."""
    speeds = np.linspace(190, 380, count)
    layers = [
        {"thickness": f"{12 / count:.5f} m", "shear_wave_velocity": f"{v:.2f} m/s"} for v in speeds
    ]
    del layers[-1]["thickness"]
    return {"soil.layer": layers, "soil.water_depth": None}


def run(job, project, cache):
    """Seconds and peak MB of a whole command, with its report."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["STILLBLOCK_CACHE"] = cache or folder
        Path(folder, "p.toml").write_text(project.to_toml(), "utf-8")
        return command(job, f"{folder}/p.toml", "--out", f"{folder}/out", exits=(0, 1))


def speed():
    buried = sb.example("layered").changed(RIGID)
    for name, project in (("buried", buried), ("at grade", buried.changed({"site": None}))):
        with tempfile.TemporaryDirectory() as cache:
            print(f"five layers, {name}")
            print(
                "  cold check: {:.1f} s, {:.0f} MB".format(
                    *run("check", project.changed(FIXED), None)
                )
            )
            print("  cold size: {:.1f} s, {:.0f} MB".format(*run("size", project, cache)))
            warm, by_hand = (
                min(run("size", each, cache)[0] for _ in range(2))
                for each in (project, project.changed({"analysis.methods": ["half-space"]}))
            )
            print(f"  warm size: {warm:.1f} s, {warm / by_hand:.2f} times half-space")
    for job, more in (("check", FIXED), ("size", {"site": None})):
        few, many = (run(job, buried.changed(graded(n) | more), None)[0] for n in (5, 50))
        print(f"cold {job}, 50 layers against 5: {many / few:.1f} times the time")


def tables():
    """Random designs on random ground, read from the table and solved directly."""
    random, errors = (
        np.random.default_rng(12),
        {"impedance": [], "amplitude": [], "frequency rule": []},
    )
    for number in range(12):
        layers = [
            {"thickness": f"{h:.2f} m", "shear_wave_velocity": f"{v:.0f} m/s"}
            for h, v in zip(random.uniform(1, 4, 3), random.uniform(130, 350, 3), strict=True)
        ]
        soil = {"soil.layer": layers, "soil.rock_depth": "9 m" if number % 3 == 0 else None}
        problem = problem_for(
            sb.example("layered").changed(RIGID | soil | ({"site": None} if number % 2 else {}))
        )
        designs = problem.space.designs(problem.repaired(spread(problem, 20, random)))
        pair = (
            Analysis(problem.searched, designs, problem.shortcuts),
            Analysis(problem.installation, designs),
        )
        omegas = np.tile(np.linspace(0, 250, 26), (len(designs), 1))
        read, solved = (a.installation.support.solution(a.body, omegas)[..., :6] for a in pair)
        errors["impedance"] += [*abs(read / solved - 1).max(axis=2).ravel()]
        errors["amplitude"] += [*abs(pair[0].amplitude / pair[1].amplitude - 1)]
        read, solved = (
            frequency_ratios(a, problem.limits).utilisation.max(axis=(1, 2, 3)) for a in pair
        )
        errors["frequency rule"] += [*abs(read / solved - 1)[solved > 0.9]]
    for name, each in errors.items():
        print(
            "{}: median {:.2%}, 95 % within {:.2%}, worst {:.2%}".format(
                name, *np.percentile(each, [50, 95, 100])
            )
        )


if __name__ == "__main__":
    speed()
    with tempfile.TemporaryDirectory() as own:
        os.environ["STILLBLOCK_CACHE"] = own
        tables()
