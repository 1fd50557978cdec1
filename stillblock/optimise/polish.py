"""Local search on the grid, from the best design known."""

from functools import cache
from itertools import combinations, product

import numpy as np

from stillblock.constraints.rule import Stage
from stillblock.models.arrays import Array, Mask, Rows, take
from stillblock.models.structures.designs import EXTENTS
from stillblock.optimise.goals import Goals, ranked
from stillblock.optimise.problem import FoundationProblem
from stillblock.optimise.scores import distinct

_MOST_MOVES = 25
_ELITE, _RIDGE_PRESSURE = 60, 60.0


@cache
def _moves(variables: int) -> Rows:
    """Any one or two variables by up to three steps, and any three by one."""
    moves = []
    for count, steps in ((1, (-3, -2, -1, 1, 2, 3)), (2, (-3, -2, -1, 1, 2, 3)), (3, (-1, 1))):
        for columns, by in product(
            combinations(range(variables), count), product(steps, repeat=count)
        ):
            move = np.zeros(variables, dtype=np.intp)
            move[list(columns)] = by
            moves.append(move)
    return np.array(moves, dtype=np.intp).reshape(len(moves), variables)


def try_neighbours(
    problem: FoundationProblem,
    one: Goals,
    centre: Rows,
    ceiling: float,
    most: int,
    random: np.random.Generator,
) -> None:
    """Judge up to `most` neighbours whose penalty might be below `ceiling`."""
    wide = np.rint(
        random.normal(0, 1, (3 * most, problem.n_var)) * random.uniform(0.7, 3, (3 * most, 1))
    )
    moves = np.vstack([_moves(problem.n_var), wide.astype(np.intp)])
    index = centre + moves
    if (column := problem.space.column("thickness")) is not None:
        # A narrow, deep ledge is a finer step than the grid's, and lies far off in thickness.
        deep = np.tile(index[: len(_moves(problem.n_var))], (2, 1))
        deep[:, column] = random.integers(problem.top[column] + 1, size=len(deep))
        index = np.vstack([index, deep])
    _try(problem, one, index, ceiling, most)


def try_along_ridge(
    problem: FoundationProblem, one: Goals, most: int, random: np.random.Generator
) -> None:
    """Judge designs drawn from the spread of the best so far.

    Where rules meet they leave a long, thin region, which few points of the grid fall inside.
    """
    elite = ranked(problem.record, one, _RIDGE_PRESSURE).index[:_ELITE]
    if len(elite) > problem.n_var:
        here, there, other = elite[random.integers(len(elite), size=(3, 4 * most))]
        drawn = here + random.uniform(0, 1.5, (4 * most, 1)) * (there - other)
        index = np.rint(drawn + random.normal(0, 0.4, drawn.shape)).astype(np.intp)
        leader = ranked(problem.record, one).scores[0]
        missing = ranked(problem.record, one.below(leader), 1.0).index[:_ELITE]
        index = np.vstack([index, _with_ledges(problem, random.choice(missing, most), random)])
        _try(problem, one, index, float(one.penalty(leader)[0]), most)


def _with_ledges(problem: FoundationProblem, index: Rows, random: np.random.Generator) -> Rows:
    """Each design with a mat of any thickness, and half of them with a side a step further out."""
    sides = [column for name in EXTENTS if (column := problem.space.column(name)) is not None]
    if not sides or (thickness := problem.space.column("thickness")) is None:
        return index[:0]
    index = index.copy()
    index[np.arange(len(index)), random.choice(sides, len(index))] += random.integers(
        2, size=len(index)
    )
    index[:, thickness] = random.integers(problem.top[thickness] + 1, size=len(index))
    return index


def _try(problem: FoundationProblem, one: Goals, index: Rows, ceiling: float, most: int) -> None:
    """Those that save the least come first, since they are the likeliest to pass."""
    index = distinct(problem.repaired(index, one.allowance))

    def might_win(rows: Rows, scores: Array, island: Rows) -> Mask:
        return one.admits(island) & (one.penalty(scores) < ceiling)

    cheap = problem.judge(index, until=Stage.DIMENSIONS)
    penalty = one.penalty(cheap.scores)
    hopeful = np.flatnonzero((penalty < ceiling) & ~cheap.complete)
    problem.judge(index[hopeful[np.argsort(-penalty[hopeful], kind="stable")[:most]]], might_win)


def polish(problem: FoundationProblem, one: Goals, most: int, random: np.random.Generator) -> None:
    """Move to the best neighbour until there is none better."""
    reached = np.inf
    for _ in range(_MOST_MOVES):
        leader = take(ranked(problem.record, one), slice(1))
        if not len(leader) or (penalty := float(one.penalty(leader.scores)[0])) >= reached:
            return
        reached = penalty
        try_neighbours(problem, one, leader.index, penalty, most, random)
        try_along_ridge(problem, one, 2 * most, random)
