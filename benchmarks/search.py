"""How near `size` comes to the least design: python -m benchmarks.search [cases|generated|ground].

The reference is the best of a far longer, independent search and of every run here.
"""

import json
import sys

import numpy as np
from joblib import Parallel, delayed

import stillblock as sb
from benchmarks.problems import RIGID, generated
from benchmarks.rivals import least_in, long_search, stock_ga
from stillblock.models.structures.designs import Designs
from stillblock.studies.size.search_setup import problem_for
from tests.reference import passes_densely
from tests.support import DATA, case

# Problems below 400 were used to tune the search. After any further tuning, draw a new set.
PROBLEMS, SEEDS = range(400, 450), range(3)


def in_parallel(function, items):
    return Parallel(-1)(delayed(function)(item) for item in items)


def island_of(project, result):
    design = Designs.of(**result.design)
    index = [
        np.abs(v.choices - design[v.targets[0]][0]).argmin() for v in project.basis.space.variables
    ]
    return int(problem_for(project).judge(np.array([index])).island[0])


def known_case(name):
    results = [sb.size(case(name).changed(RIGID), seed=seed) for seed in range(10)]
    volumes = [result.volume_m3 if result.passes else np.inf for result in results]
    return volumes, sum(result.passes and not passes_densely(result) for result in results)


def cases():
    known = json.loads((DATA / "expected.json").read_text())["best_known_volume_m3"]
    print("case, best known m3, least and greatest of seeds 0 to 9, dense failures")
    for (name, volume), (volumes, unsound) in zip(
        known.items(), in_parallel(known_case, known), strict=True
    ):
        print(f"{name:20} {volume!s:>7} {min(volumes):8.3f} {max(volumes):8.3f} {unsound}")


def generated_problem(number):
    project = generated(number)
    results = [sb.size(project, seed=seed, explain=False) for seed in SEEDS]
    ours = [(r.volume_m3, island_of(project, r)) if r.passes else (np.inf, None) for r in results]
    stock = [least_in(stock_ga(project, seed)) for seed in SEEDS]
    unsound = sum(result.passes and not passes_densely(result) for result in results)
    return least_in(long_search(project)), ours, stock, unsound


def generated_problems():
    rows = dict(zip(PROBLEMS, in_parallel(generated_problem, PROBLEMS), strict=True))
    for name, column in (("Stillblock", 1), ("stock GA", 2)):
        excess = []
        astray = 0
        for number, row in rows.items():
            volume, island = min([row[0], *row[1], *row[2]], key=lambda pair: pair[0])
            for reached, where in row[column] if np.isfinite(volume) else ():
                excess.append(reached / volume - 1)
                # Islands whose least designs tie are both right.
                astray += where != island and excess[-1] > 0.01
                if column == 1 and excess[-1] > 0.01:
                    print(f"  problem {number}: {excess[-1]:.2%} over {volume:.2f} m3")
        print(
            f"{name}: {np.sum(np.array(excess) <= 0.01)} of {len(excess)} runs within 1 %, "
            f"{astray} in the wrong island or with none found, worst {max(excess):.1%} over"
        )
    print(f"{sum(row[3] for row in rows.values())} of Stillblock's designs fail a dense check")


def ground_example(name):
    project = sb.example(name).changed(RIGID)
    volumes = [sb.size(project, seed=seed, explain=False).volume_m3 for seed in SEEDS]
    return least_in(long_search(project, restarts=4, members=160, generations=120))[0], volumes


def ground():
    names = ("embedded", "isolated")
    print("example, long search m3, least and greatest of seeds 0 to 2")
    for name, (reference, volumes) in zip(names, in_parallel(ground_example, names), strict=True):
        print(f"{name:10} {reference:8.3f} {min(volumes):8.3f} {max(volumes):8.3f}")


if __name__ == "__main__":
    parts = {"cases": cases, "generated": generated_problems, "ground": ground}
    for part in sys.argv[1:] or parts:
        parts[part]()
