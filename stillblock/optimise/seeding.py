"""Where populations start: a wide screen of the grid, and the neighbourhood of known designs."""

import numpy as np
from pymoo.operators.sampling.lhs import sampling_lhs_unit

from stillblock.constraints.rule import Stage
from stillblock.models.arrays import Rows, take
from stillblock.models.structures.designs import EXTENTS
from stillblock.optimise.goals import Goals, ranked
from stillblock.optimise.problem import FoundationProblem
from stillblock.optimise.scores import NO_ISLAND, Scored, distinct

SCREEN_PRESSURE = 4.0


def spread(problem: FoundationProblem, count: int, random: np.random.Generator) -> Rows:
    """A Latin hypercube, bent towards small designs, where the least concrete usually lies."""
    share = sampling_lhs_unit(count, problem.n_var, random_state=random)
    power = random.uniform(1, 4, (count, 1))
    columns = []
    for variable, u in zip(problem.space.variables, share.T, strict=True):
        choices = variable.choices
        if variable.targets[0].startswith("offset"):
            place = 0.5 + np.sign(u - 0.5) * np.abs(2 * u - 1) ** power[:, 0] / 2
        elif variable.catalogue:
            place = u
        else:
            # Now and then one dimension is left unbent: a tall block, or a long wing of mat.
            place = np.where(random.random(count) < 0.25, u, u ** power[:, 0])
        columns.append(np.minimum(place * len(choices), len(choices) - 1))
    index = np.array(columns).T.astype(np.intp).reshape(count, problem.n_var)
    for plus, minus in (EXTENTS[:2], EXTENTS[2:]):
        first, second = problem.space.column(plus), problem.space.column(minus)
        if first is not None and second is not None:
            alike = random.random(count) < 0.5
            index[alike, second] = index[alike, first]
        for column in {first, second} - {None}:
            index[random.random(count) < 0.1, column] = 0
    return index


def screen(
    problem: FoundationProblem,
    aim: Goals,
    count: int,
    random: np.random.Generator,
    ceiling: float = np.inf,
) -> Scored:
    """About `count` designs with their modes found, chosen from many more by the cheap rules.

    `ceiling` bounds the log of the first objective. Fewer are taken of a costly structure.
    """
    index = distinct(problem.repaired(spread(problem, 5 * count, random), aim.allowance))
    count //= problem.installation.structure.search_cost.thinning
    cheap = problem.judge(index, until=Stage.DIMENSIONS)
    breach = np.maximum(cheap.scores - aim.allowance, 0.0)[:, problem.n_obj :].sum(axis=1)
    breach += np.maximum(cheap.scores[:, 0] - ceiling, 0.0)
    scored = problem.judge(index[np.argsort(breach, kind="stable")[:count]], until=Stage.MODES)
    return take(scored, scored.island != NO_ISLAND)


def population(
    problem: FoundationProblem,
    aim: Goals,
    pool: Scored,
    size: int,
    random: np.random.Generator,
    choose_from: int,
    pressure: float = SCREEN_PRESSURE,
) -> Rows:
    """`size` members for a goal: the pool's best, and a draw from its `choose_from` next best."""
    leaders = distinct(ranked(pool, aim, pressure).index[: 2 * choose_from])[:choose_from]
    members = np.vstack([leaders[:1], random.permutation(leaders[1:])[: size - 1]])
    copies = members[random.integers(len(members), size=size - len(members))]
    return np.vstack([members, scattered(problem, aim, copies, 0.05, random)])


def scattered(
    problem: FoundationProblem, aim: Goals, index: Rows, reach: float, random: np.random.Generator
) -> Rows:
    """Each design moved at random by about `reach` of each variable's range."""
    moves = random.normal(0, np.maximum(reach * problem.top, 0.7), index.shape)
    return problem.repaired(index + np.rint(moves).astype(np.intp), aim.allowance)
