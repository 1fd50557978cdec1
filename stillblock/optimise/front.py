"""The Pareto front: anchored by capped searches, filled in by NSGA-II, then polished."""

from functools import partial
from itertools import product

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.repair import Repair
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.optimize import minimize
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

from stillblock.models.arrays import Array, Rows, take
from stillblock.models.ties import first_greatest
from stillblock.optimise.goals import goal
from stillblock.optimise.islands import QUICK, explore, refine
from stillblock.optimise.problem import FoundationProblem
from stillblock.optimise.progress import Progress
from stillblock.optimise.scores import Scored, distinct
from stillblock.optimise.verified import VerifiedProblem

# Neighbours on the front that is handed over differ by about this share in some objective.
_SPACING = 0.025
_MOST_DESIGNS = 150
_FEWEST_DESIGNS = 60
# For each pass of verification, how many designs are picked, and how many of them may be verified.
_VERIFIED = ((6, 6), (18, 18), (20, 8))


class _OnGrid(Repair):  # type: ignore[misc]
    def _do(self, problem: FoundationProblem, x: Array, **kwargs: object) -> Rows:
        return problem.repaired(np.rint(x).astype(np.intp))


def undominated(values: Array) -> Rows:
    """The rows that no other beats, one for each distinct point, by rising first column."""
    points, rows = np.unique(values.round(9), axis=0, return_index=True)
    if points.shape[1] == 2:
        lowest = np.minimum.accumulate(points[:, 1])
        return rows[np.diff(lowest, prepend=np.inf) < 0]
    return rows[np.sort(NonDominatedSorting().do(points, only_non_dominated_front=True))]


def current_front(problem: FoundationProblem, among: Scored | None = None) -> Scored:
    """Of some designs, or of all on record."""
    among = problem.record if among is None else among
    passing = take(among, problem.passing(among.scores))
    if not len(passing):
        return passing
    return take(passing, undominated(passing.scores[:, : problem.n_obj]))


def trace(problem: FoundationProblem, random: np.random.Generator, progress: Progress) -> None:
    """Extend the record, which holds the least design, along the whole front."""
    if problem.small or not len(current_front(problem)):
        return
    for least in range(1, problem.n_obj):
        explore(
            problem,
            goal(problem, least),
            random,
            QUICK,
            lambda _, x: progress("Finding the ends", x),
        )
    brief = problem.relative_work > 1
    passes = [(10, 20)] if brief else [(12, 30), (17, 20)]
    for levels, generations in passes:
        front = current_front(problem).scores[:, 1 : problem.n_obj]
        caps_per_objective = levels if problem.n_obj == 2 else 4
        caps = product(
            *np.linspace(front.min(axis=0), front.max(axis=0), caps_per_objective + 2)[1:-1].T
        )
        goals = [goal(problem, caps=dict(enumerate(cap, start=1))) for cap in caps]
        refine(problem, goals, random, generations, 14, lambda x: progress("Tracing the front", x))

    progress("Filling in the front", 0.0)
    start = thinned(current_front(problem), problem.n_obj).index
    search = NSGA2(
        pop_size=100,
        sampling=start[random.integers(len(start), size=100)],
        crossover=SBX(eta=10, vtype=float),
        mutation=PM(eta=40, vtype=float),
        repair=_OnGrid(),
        eliminate_duplicates=False,
    )
    minimize(problem, search, ("n_gen", 8 if brief else 20), seed=int(random.integers(2**31)))
    for step in range(2 if brief else 4):
        progress("Filling in the front", (step + 1) / 5)
        _try_neighbours(problem, random)


def _try_neighbours(problem: FoundationProblem, random: np.random.Generator) -> None:
    front = current_front(problem)
    centres = thinned(front, problem.n_obj).index
    centres = centres[random.integers(len(centres), size=1500)]
    steps = random.integers(-2, 3, centres.shape)
    moves = np.where(random.random(centres.shape) < 2.5 / problem.n_var, steps, 0)
    problem.judge_while_passing(distinct(problem.repaired(centres + moves)))


def thinned(front: Scored, objectives: int, most: int = _MOST_DESIGNS) -> Scored:
    """Evenly spread designs of a front, with the best in each objective kept."""
    values = front.scores[:, :objectives]
    kept = list(dict.fromkeys(values.argmin(axis=0).tolist()))
    gap = np.abs(values[:, None] - values[kept]).max(axis=2).min(axis=1)
    while (
        gap.max() > 0
        and len(kept) < most
        and (gap.max() > _SPACING * 0.7 or len(kept) < _FEWEST_DESIGNS)
    ):
        kept.append(int(gap.argmax()))
        gap = np.minimum(gap, np.abs(values - values[kept[-1]]).max(axis=1))
    return take(front, np.sort(kept))


def confirmed_front(
    problem: FoundationProblem, random: np.random.Generator, progress: Progress
) -> Scored:
    """The front to hand over. It is empty if no design passes."""

    def spread_out(record: Scored, most: int) -> Scored:
        front = current_front(problem, record)
        return thinned(front, problem.n_obj, most) if len(front) else front

    if not isinstance(problem, VerifiedProblem):
        return problem.confirmed(partial(spread_out, most=_MOST_DESIGNS))
    # A few along the front correct the stand-in, and the last pass replaces those that fail.
    for most, allowed in _VERIFIED:
        problem.allowed = allowed
        picked = problem.rows_of(problem.confirmed_if_rigid(partial(spread_out, most=most)))
        for number, row in enumerate(picked):
            progress("Verifying the front", number / len(picked))
            problem.verify(take(problem.record, np.array([row])))
        if len(current_front(problem)) and not problem.small:
            _try_neighbours(problem, random)
    return spread_out(problem.verified_record, _MOST_DESIGNS)


def knee(values: Array) -> int:
    """The design that lies furthest below the line or plane through the ends, on scaled axes."""
    span = np.ptp(values, axis=0)
    scaled = (values - values.min(axis=0)) / np.where(span > 0, span, 1.0)
    return first_greatest(-scaled.sum(axis=1))
