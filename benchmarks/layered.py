"""What the cache saves on layers, and the tables' accuracy: python -m benchmarks.layered."""

import os
import tempfile

import numpy as np

import stillblock as sb
from benchmarks.problems import RIGID
from benchmarks.timings import Job, measure
from stillblock.constraints.resonance import frequency_ratios
from stillblock.models.analysis.table import analysis_of
from stillblock.optimise.seeding import spread
from stillblock.studies.size.search_setup import problem_for


def warm_cache():
    """What layers add to `size` once the ground's solutions are cached."""
    buried = sb.example("layered").changed(RIGID)
    for name, project in (("buried", buried), ("at grade", buried.changed({"site": None}))):
        by_hand = project.changed({"analysis.methods": ["half-space"]})
        with tempfile.TemporaryDirectory() as cache:
            cold = measure(Job("size --out", name, project), cache=cache).seconds
            warm = measure(Job("size --out", name, project), cache=cache).seconds
            half_space = measure(Job("size --out", name, by_hand), cache=cache).seconds
        ratio = warm / half_space
        print(f"{name}: {cold:.1f} s cold, {warm:.1f} s warm, {ratio:.2f} times half-space")


def tables():
    """Random designs on random ground, read from the table and solved directly."""
    random = np.random.default_rng(12)
    errors = {"impedance": [], "amplitude": [], "frequency rule": []}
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
            analysis_of(problem.searched, designs, problem.shortcuts),
            analysis_of(problem.installation, designs),
        )
        omegas = np.tile(np.linspace(0, 250, 26), (len(designs), 1))
        read, solved = (a.installation.support.solution(a.body, omegas)[..., :6] for a in pair)
        errors["impedance"] += [*abs(read / solved - 1).max(axis=2).ravel()]
        errors["amplitude"] += [*abs(pair[0].amplitude / pair[1].amplitude - 1)]
        read, solved = (
            frequency_ratios(a, problem.limits).utilisation.max(axis=(1, 2, 3)) for a in pair
        )
        errors["frequency rule"] += [*abs(read / solved - 1)[solved > 0.9]]
    for name, sizes in errors.items():
        print(
            "{}: median {:.2%}, 95 % within {:.2%}, worst {:.2%}".format(
                name, *np.percentile(sizes, [50, 95, 100])
            )
        )


if __name__ == "__main__":
    warm_cache()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["STILLBLOCK_CACHE"] = folder
        tables()
