"""Finding the least design, proving it where that can be done, and choosing among equals."""

import numpy as np

from stillblock.models.analysis.table import analysis_of
from stillblock.models.arrays import Rows, take
from stillblock.models.structures.designs import EXTENTS
from stillblock.optimise.exhaustive import try_all
from stillblock.optimise.goals import confirmed_best, goal
from stillblock.optimise.islands import SPARING, SearchBudget, explore
from stillblock.optimise.polish import try_neighbours
from stillblock.optimise.problem import FoundationProblem
from stillblock.optimise.progress import Progress, quietly
from stillblock.optimise.scores import PASSING, SCORE_STEP, Scored, distinct, fingerprints, score_of

# A table may fail a design by this much in error.
_TABLE_ERROR = 0.005
# So many of the smaller designs that fail by less are solved directly.
_RECONSIDERED = 8


def find(
    problem: FoundationProblem,
    random: np.random.Generator,
    budget: SearchBudget | None = None,
    progress: Progress = quietly,
) -> None:
    """Leave the least design that can be found in the problem's record."""
    if not problem.small:
        usual = SPARING if problem.relative_work > 1 else SearchBudget()
        explore(problem, goal(problem), random, budget or usual, progress)
    else:
        counts = problem.space.counts
        every = np.indices(tuple(counts)).reshape(len(counts), -1 if len(counts) else 1).T
        problem.judge(distinct(problem.repaired(every, np.full((1, len(problem.names)), np.inf))))


def prove(problem: FoundationProblem, tie: float) -> int | None:
    """If few enough designs are as small as the best, try them all, and say how many.

    A table or a stand-in can misjudge a design on a limit, so a search on one proves nothing.
    """
    if problem.verifies or problem.objectives[0].estimated:
        return None
    leader = confirmed_best(problem, goal(problem))
    slack = float(np.log1p(tie))
    ceiling = np.inf if leader is None else float(leader.scores[0, 0]) + slack
    # Users wait longer for the proof of a plain block, since it is always within reach.
    most = 600_000 if problem.n_var <= 3 and not problem.tabulated else 40_000
    covered = try_all(problem, ceiling, slack, int(most / problem.relative_work))
    if not problem.tabulated:
        return covered
    record = problem.record
    worst = record.scores[:, problem.n_obj :].max(axis=1)
    near = np.flatnonzero(
        (worst > PASSING) & (worst < _TABLE_ERROR) & (record.scores[:, 0] < ceiling - 2 * slack)
    )
    nearest = near[np.argsort(worst[near], kind="stable")[:_RECONSIDERED]]
    problem.confirmed(lambda record: take(record, nearest))
    return None


def choose(problem: FoundationProblem, tie: float, random: np.random.Generator) -> Scored | None:
    """Among the designs that tie for least: no mat, then symmetry, then the lowest amplitude."""
    aim = goal(problem)
    slack = float(np.log1p(tie)) + SCORE_STEP
    leader = confirmed_best(problem, aim)
    if leader is None:
        return None
    if problem.n_var and tie:
        ceiling = float(aim.penalty(leader.scores)[0]) + slack
        for centre in (leader.index, *_simpler(problem, leader.index)):
            try_neighbours(problem, aim, centre, ceiling, 400, random)

    amplitudes: dict[int, float] = {}

    def preferred(record: Scored) -> Scored:
        """The least, which sets the tie, and last the one that is preferred."""
        passing = take(record, problem.passing(record.scores))
        equal = take(passing, passing.scores[:, 0] <= passing.scores[:, 0].min() + slack)
        designs = problem.space.designs(equal.index)
        keys = fingerprints(equal.index).tolist()
        if new := [row for row, key in enumerate(keys) if key not in amplitudes]:
            analysis = analysis_of(
                problem.searched, take(designs, np.array(new)), problem.shortcuts
            )
            amplitudes.update(
                zip((keys[row] for row in new), score_of(analysis.amplitude), strict=True)
            )
        order = (
            *equal.index.T,
            equal.scores[:, 0],
            np.array([amplitudes[key] for key in keys]),
            ~designs.symmetric,
            designs.greatest_extent > 0,
        )
        return take(equal, np.array([equal.scores[:, 0].argmin(), np.lexsort(order)[0]]))

    return take(problem.confirmed(preferred), slice(1, None))


def _simpler(problem: FoundationProblem, index: Rows) -> list[Rows]:
    """The design made symmetric, and with no mat."""
    space = problem.space
    symmetric, bare = index.copy(), index.copy()
    design = space.designs(index).row(0)
    wanted = {"offset_x": 0.0, "offset_y": 0.0}
    for pair in (EXTENTS[:2], EXTENTS[2:]):
        wanted |= dict.fromkeys(pair, (design[pair[0]] + design[pair[1]]) / 2)
    for name, value in wanted.items():
        if (column := space.column(name)) is not None:
            symmetric[0, column] = np.abs(space.variables[column].choices - value).argmin()
            if name in EXTENTS:
                bare[0, column] = 0
    return [variant for variant in (symmetric, bare) if (variant != index).any()]
