"""Table-tops: the frame model against the solid on generated frames, and the example's volume
against a search ten times as long.
"""

import argparse
import sys

import numpy as np

import stillblock as sb
from stillblock.optimise.islands import SPARING, SearchBudget
from stillblock.optimise.search import find
from stillblock.studies.size.job import least_design
from stillblock.studies.size.resonance_default import Searched
from stillblock.studies.size.search_setup import problem_for
from tests.frames import both_models, generated_frame


def modes(count, seed):
    random = np.random.default_rng(seed)
    errors = []
    for _ in range(count):
        frame, solid = both_models(generated_frame(random))
        errors.append(frame / solid - 1)
        print("solid, Hz", solid.round(2), " frame over solid, %", (100 * errors[-1]).round(1))
    worst = np.abs(errors).max(axis=1)
    print(f"{count} frames: median worst {np.median(worst):.1%}, worst {worst.max():.1%}")
    return worst.max() <= 0.1


def example():
    project = sb.example("table-top")
    usual = sb.size(project, explain=False).volume_m3
    problem = problem_for(project)
    random = np.random.default_rng(1)
    rounds = tuple((2 * count, size, 5 * steps) for count, size, steps in SPARING.rounds)
    budget = SearchBudget(10 * SPARING.screened, rounds, 10 * SPARING.polished, (4, 20, 75))
    find(problem, random, budget)
    problem.settle(random, 30)
    longer = least_design(Searched(project, problem, random), 1, False, lambda *_: None)
    print(f"{usual:.2f} m3, against {longer.volume_m3:.2f} after {problem.tried} designs")
    return usual <= 1.02 * longer.volume_m3


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--frames", type=int, default=30)
    parser.add_argument("--seed", type=int, default=3)
    parser.add_argument("--only", choices=["modes", "example"])
    given = parser.parse_args()
    met = []
    if given.only != "example":
        met.append(modes(given.frames, given.seed))
    if given.only != "modes":
        met.append(example())
    sys.exit(0 if all(met) else 1)
