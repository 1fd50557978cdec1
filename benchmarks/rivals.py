"""Other searches on the same evaluator: stock pymoo algorithms, and a long one from scipy."""

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import IntegerRandomSampling
from pymoo.optimize import minimize
from scipy.optimize import differential_evolution

from stillblock.optimise.goals import confirmed_best, goal
from stillblock.optimise.scores import PASSING
from stillblock.studies.size.search_setup import problem_for


def least_in(problem):
    """The volume and island of the best design that a problem has seen; infinite if none passes."""
    leader = confirmed_best(problem, goal(problem))
    if leader is None:
        return np.inf, None
    return float(np.exp(leader.scores[0, 0])), int(leader.island[0])


def _integer(algorithm):
    """As pymoo's manual sets an algorithm up for integers."""
    operator = {"prob": 1.0, "eta": 3.0, "vtype": float, "repair": RoundingRepair()}
    return algorithm(
        pop_size=100,
        sampling=IntegerRandomSampling(),
        crossover=SBX(**operator),
        mutation=PM(**operator),
        eliminate_duplicates=True,
    )


def stock_ga(project, seed):
    problem = problem_for(project)
    minimize(problem, _integer(GA), ("n_eval", 10_000), seed=seed)
    return problem


def stock_nsga2(project, seconds, seed):
    problem = problem_for(project, ["volume", "amplitude"])
    minimize(problem, _integer(NSGA2), ("time", seconds), seed=seed)
    return problem


def long_search(project, restarts=6, members=240, generations=250):
    """scipy's differential evolution. It shares no seeding, repair or polish with Stillblock."""
    problem = problem_for(project)

    def penalised(x):
        scored = problem.judge(np.rint(x.T).astype(np.intp))
        breach = np.maximum(scored.scores[:, 1:] - PASSING, 0).sum(axis=1)
        return scored.scores[:, 0] + 20 * breach + 100 * ~scored.complete

    for restart in range(restarts):
        random = np.random.default_rng(restart)
        start = random.random((members, problem.n_var)) ** (1 + restart % 3) * problem.top
        differential_evolution(
            penalised,
            [(-0.49, top + 0.49) for top in problem.top],
            strategy=("rand1bin", "randtobest1bin")[restart % 2],
            maxiter=generations,
            tol=0,
            mutation=(0.4, 0.9),
            recombination=0.9,
            polish=False,
            init=start,
            updating="deferred",
            vectorized=True,
            seed=restart,
        )
    return problem
