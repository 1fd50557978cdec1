"""Searching for one goal: screen, search each island, close in on the best, then polish."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Rows, joined, take
from stillblock.optimise.evolution import FIRM_PRESSURE, evolve
from stillblock.optimise.goals import STRICT, Goals, best, ranked
from stillblock.optimise.polish import polish
from stillblock.optimise.problem import FoundationProblem
from stillblock.optimise.progress import Progress, quietly
from stillblock.optimise.scores import Scored
from stillblock.optimise.seeding import SCREEN_PRESSURE, population, scattered, screen


@dataclass(frozen=True)
class SearchBudget:
    """How many designs are screened, and the populations, members and generations of each round."""

    screened: int = 4000
    rounds: tuple[tuple[int, int, int], ...] = ((12, 24, 24), (6, 36, 80), (6, 36, 120))
    polished: int = 1200
    challenge: tuple[int, int, int] = (5, 24, 40)


# For supports whose modes cost twenty times as much to find.
SPARING = SearchBudget(1500, ((6, 20, 14), (3, 28, 45), (3, 28, 45)), 400, (2, 20, 15))
QUICK = SearchBudget(2000, ((6, 20, 16), (2, 28, 36)), 500, (3, 20, 20))


def leading_islands(scored: Scored, aim: Goals, pressure: float) -> Scored:
    """The best design of each island, best first."""
    order = ranked(scored, aim, pressure)
    return take(order, np.sort(np.unique(order.island, return_index=True)[1]))


def explore(
    problem: FoundationProblem,
    aim: Goals,
    random: np.random.Generator,
    budget: SearchBudget,
    progress: Progress = quietly,
) -> None:
    """Search the whole grid for one goal, island by island."""
    (count, size, generations), *later = budget.rounds
    pool = screen(problem, aim, budget.screened, random)
    islands = leading_islands(pool, aim, SCREEN_PRESSURE).island[:count].tolist()
    if not islands:
        return
    # Where islands are few, the spare populations search them again from other starts.
    goals = [aim.within(islands[i % len(islands)]) for i in range(max(len(islands), count // 2))]
    members = np.stack([population(problem, g, pool, size, random, 4 * size) for g in goals])
    evolve(
        problem,
        joined(goals),
        members,
        generations,
        random,
        lambda x: progress("Screening the islands", x),
    )

    if not len(problem.record):
        return
    _challenge(problem, aim, budget, random, lambda x: progress("Searching the islands", x))

    for later_round in later:
        pool, settled = _close_in(problem, aim, pool, later_round, budget, random, progress)
        if settled:
            return


def _close_in(
    problem: FoundationProblem,
    aim: Goals,
    pool: Scored,
    shape: tuple[int, int, int],
    budget: SearchBudget,
    random: np.random.Generator,
    progress: Progress,
) -> tuple[Scored, bool]:
    """One round in the leading islands. Gives the grown pool, and whether the populations agree."""
    count, size, generations = shape
    leading = _leading(problem, aim)
    ceiling = float(leading.scores[0, 0]) + 0.4
    pool = joined([pool, screen(problem, aim, budget.screened // 2, random, ceiling)])
    missed = _near_misses(problem, aim, leading).tolist()[: count // 3]
    leading_ones = np.resize(leading.island, count - len(missed)).tolist()
    goals = [aim.within(island) for island in leading_ones + missed]
    # Some start from the best and are held to the rules. The rest start afresh, and roam.
    held = np.array([i < 2 * len(leading) or i >= len(leading_ones) for i in range(count)])
    held[len(leading_ones) - 1] = False
    starts = [
        _near_best(problem, g, size, random, FIRM_PRESSURE)
        if near or not g.admits(pool.island).any()
        else population(problem, g, pool, size, random, 6 * size)
        for near, g in zip(held, goals, strict=True)
    ]
    ends = evolve(
        problem,
        joined(goals),
        np.stack(starts),
        generations,
        random,
        lambda x: progress("Closing in", x),
        held,
    )
    for island in missed:
        polish(problem, aim.within(island), budget.polished, random)
    for island in _leading(problem, aim).island.tolist():
        polish(problem, aim.within(island), budget.polished, random)
    return pool, _settled(problem, aim, ends[: len(leading_ones)])


def _challenge(
    problem: FoundationProblem,
    aim: Goals,
    budget: SearchBudget,
    random: np.random.Generator,
    tick: Callable[[float], None],
) -> None:
    """In the other islands, look for any passing design that beats the best so far.

    The pull towards less concrete can hold a population just outside a narrow passing region.
    """
    count, size, generations = budget.challenge
    leader = best(problem.record, aim)
    beat = aim.below(np.full(len(problem.names), np.inf) if leader is None else leader.scores[0])
    pool = joined([screen(problem, beat, budget.screened // 2, random), problem.record])
    islands = leading_islands(pool, beat, 1.0).island
    if leader is not None:
        islands = islands[islands != leader.island[0]][:count]
    else:
        islands = np.resize(islands[: count // 2 + 1], 2 * count)
    goals = [beat.within(island) for island in islands.tolist()]
    if goals:
        members = np.stack([population(problem, g, pool, size, random, 12 * size) for g in goals])
        evolve(problem, joined(goals), members, generations, random, tick)


def _leading(problem: FoundationProblem, aim: Goals) -> Scored:
    """The best designs of the islands that may yet hold the least; or else the nearest misses."""
    leaders = take(leading_islands(problem.record, aim, STRICT), slice(3))
    penalty = aim.penalty(leaders.scores)
    close = penalty[0] + 0.12 if aim.met(leaders.scores)[0] else 3 * penalty[0]
    return take(leaders, penalty <= close)


def _near_misses(problem: FoundationProblem, aim: Goals, leading: Scored) -> Rows:
    """The other islands where a design beats the best, but for a hundredth on its rules."""
    beat = aim.below(leading.scores[0])
    others = take(problem.record, ~np.isin(problem.record.island, leading.island))
    nearest = leading_islands(others, beat, 1.0)
    return nearest.island[beat.penalty(nearest.scores, 1.0) < 0.01]


def _settled(problem: FoundationProblem, aim: Goals, populations: Rows) -> bool:
    """Whether half of the populations reached the best design known, or one as good."""
    least = aim.penalty(problem.record.scores).min()
    scored = problem.judge(populations.reshape(-1, problem.n_var))
    reached = np.where(scored.complete, aim.penalty(scored.scores), np.inf)
    agree = reached.reshape(len(populations), -1).min(axis=1) <= least + 0.001
    return bool(agree.mean() >= 0.5)


def _near_best(
    problem: FoundationProblem,
    aim: Goals,
    size: int,
    random: np.random.Generator,
    pressure: float = SCREEN_PRESSURE,
) -> Rows:
    members = population(problem, aim, problem.record, size, random, 8 * size, pressure)
    members[size // 2 :] = scattered(problem, aim, members[size // 2 :], 0.06, random)
    return members


def refine(
    problem: FoundationProblem,
    goals: list[Goals],
    random: np.random.Generator,
    generations: int = 30,
    size: int = 20,
    tick: Callable[[float], None] = lambda share: None,
) -> None:
    """Improve on the record's best for each of several goals."""
    if goals and problem.n_var and len(problem.record):
        members = np.stack([_near_best(problem, aim, size, random) for aim in goals])
        evolve(problem, joined(goals), members, generations, random, tick)
