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
# A ridge is traced by so many of the best designs, ranked at this price on breaking a rule.
_ELITE = 60
_RIDGE_PRESSURE = 60.0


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
    aim: Goals,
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
    _try(problem, aim, index, ceiling, most)


def try_along_ridge(
    problem: FoundationProblem, aim: Goals, most: int, random: np.random.Generator
) -> None:
    """Judge designs drawn from the spread of the best so far.

    Where rules meet they leave a long, thin region, which few points of the grid fall inside.
    """
    elite = ranked(problem.record, aim, _RIDGE_PRESSURE).index[:_ELITE]
    if len(elite) > problem.n_var:
        start, towards, away_from = elite[random.integers(len(elite), size=(3, 4 * most))]
        drawn = start + random.uniform(0, 1.5, (4 * most, 1)) * (towards - away_from)
        index = np.rint(drawn + random.normal(0, 0.4, drawn.shape)).astype(np.intp)
        leader = ranked(problem.record, aim).scores[0]
        missing = ranked(problem.record, aim.below(leader), 1.0).index[:_ELITE]
        index = np.vstack([index, _with_ledges(problem, random.choice(missing, most), random)])
        _try(problem, aim, index, float(aim.penalty(leader)[0]), most)


def _with_ledges(problem: FoundationProblem, index: Rows, random: np.random.Generator) -> Rows:
    """Each design with a mat of any thickness, and half of them with a side a step further out."""
    sides = [column for name in EXTENTS if (column := problem.space.column(name)) is not None]
    if not sides or (thickness := problem.space.column("thickness")) is None:
        return index[:0]
    index = index.copy()
    widened = random.choice(sides, len(index))
    index[np.arange(len(index)), widened] += random.integers(2, size=len(index))
    index[:, thickness] = random.integers(problem.top[thickness] + 1, size=len(index))
    return index


def _try(problem: FoundationProblem, aim: Goals, index: Rows, ceiling: float, most: int) -> None:
    """Those that save the least come first, since they are the likeliest to pass."""
    index = distinct(problem.repaired(index, aim.allowance))

    def might_win(rows: Rows, scores: Array, island: Rows) -> Mask:
        return aim.admits(island) & (aim.penalty(scores) < ceiling)

    cheap = problem.judge(index, until=Stage.DIMENSIONS)
    penalty = aim.penalty(cheap.scores)
    hopeful = np.flatnonzero((penalty < ceiling) & ~cheap.complete)
    problem.judge(index[hopeful[np.argsort(-penalty[hopeful], kind="stable")[:most]]], might_win)


def polish(problem: FoundationProblem, aim: Goals, most: int, random: np.random.Generator) -> None:
    """Move to the best neighbour until there is none better."""
    reached = np.inf
    for _ in range(_MOST_MOVES):
        leader = take(ranked(problem.record, aim), slice(1))
        if not len(leader) or (penalty := float(aim.penalty(leader.scores)[0])) >= reached:
            return
        reached = penalty
        try_neighbours(problem, aim, leader.index, penalty, most, random)
        try_along_ridge(problem, aim, 2 * most, random)
