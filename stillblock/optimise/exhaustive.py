"""Trying every design of the grid below a ceiling, when there are few enough."""

import numpy as np

from stillblock.constraints.rule import Stage
from stillblock.models.analysis.table import analysis_of
from stillblock.models.arrays import Mask, Rows
from stillblock.optimise.problem import FoundationProblem
from stillblock.optimise.scores import SCORE_STEP

_MOST_LISTED = 1_000_000
_SLICE = 4000


def designs_below(problem: FoundationProblem, ceiling: float) -> Rows | None:
    """All whose first objective has a log of at most `ceiling`, or None if they are too many.

    Volume and cost never fall as a variable rises, so the variables that are still to be chosen
    can be held at their least to bound them.
    """
    index = np.zeros((1, problem.n_var), dtype=np.intp)
    limit = np.exp(ceiling) * (1 + SCORE_STEP)

    def small_enough(some: Rows) -> Mask:
        designs = problem.space.designs(some)
        return problem.objectives[0].value(analysis_of(problem.installation, designs)) <= limit

    index = index[small_enough(index)]
    for column in range(problem.n_var):
        listed = [index]
        rows = index
        for choice in range(1, problem.top[column] + 1):
            rows = rows.copy()
            rows[:, column] = choice
            rows = rows[small_enough(rows)]
            listed.append(rows)
            if sum(map(len, listed)) > _MOST_LISTED:
                return None
            if not len(rows):
                break
        index = np.vstack(listed)
    return index


def try_all(problem: FoundationProblem, ceiling: float, slack: float, most: int) -> int | None:
    """Judge every design up to `ceiling`, and say how many; None if more than `most` need modes.

    They go smallest first, and stop at `slack` above the first that passes.
    """
    index = designs_below(problem, ceiling)
    if index is None:
        return None
    sizes = np.empty(len(index))
    sound = np.empty(len(index), dtype=bool)
    for first in range(0, len(index), 25 * _SLICE):
        part = slice(first, first + 25 * _SLICE)
        scores = problem.judge(index[part], until=Stage.DIMENSIONS).scores
        sizes[part] = scores[:, 0]
        sound[part] = problem.passing(scores)
        if (column := problem.space.column("thickness")) is not None:
            no_mat = ~problem.installation.structure.has_mat(problem.space.designs(index[part]))
            sound[part] &= ~no_mat | (index[part, column] == 0)
        if sound[: part.stop].sum() > most:
            return None

    order = np.flatnonzero(sound)[np.argsort(sizes[sound], kind="stable")]
    for first in range(0, len(order), _SLICE):
        rows = order[first : first + _SLICE]
        if sizes[rows[0]] > ceiling + SCORE_STEP:
            break
        scored = problem.judge_while_passing(index[rows])
        passed = scored.complete & problem.passing(scored.scores)
        ceiling = min(ceiling, scored.scores[passed, 0].min(initial=np.inf) + slack)
    return int((sizes <= ceiling + SCORE_STEP).sum())
