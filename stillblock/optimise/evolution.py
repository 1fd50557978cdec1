"""Differential evolution of many small populations at once, each with its own goal or island.

It is a pymoo algorithm on pymoo's operators, but it holds its populations as arrays: pymoo's
object for each individual costs more than judging the design does.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.soo.nonconvex.de import de_differential
from pymoo.core.algorithm import Algorithm
from pymoo.core.population import Population
from pymoo.operators.crossover.binx import mut_binomial
from pymoo.optimize import minimize

from stillblock.models.arrays import Array, Mask, Rows, take
from stillblock.optimise.goals import Goals
from stillblock.optimise.problem import FoundationProblem

# The price of breaking a rule adapts, so that about this share of a population passes. A higher
# price would keep the population from sliding along the rules.
_PASSING_SHARE = 0.2
_FIRST_PRESSURE, FIRM_PRESSURE = 10.0, 100.0
_PRESSURE_STEP = 1.06
_PRESSURES = (1.5, 300.0)
_LEADING_SHARE = 0.1
# The thinnest mat that is rigid is usually the best, so most trials start from it.
_THINNED_SHARE = 0.8
_PATIENCE = 25


class IslandEvolution(Algorithm):  # type: ignore[misc]
    """DE/current-to-pbest/1/bin. What it finds is left in the problem's record."""

    def __init__(
        self, goals: Goals, members: Rows, generations: int, firm: Mask | bool, **kwargs: Any
    ) -> None:
        super().__init__(termination=("n_gen", generations + 1), **kwargs)
        self.count, self.size = members.shape[:2]
        self.pressure = np.where(firm, FIRM_PRESSURE, np.full(self.count, _FIRST_PRESSURE))
        self.lowest = np.full(self.count, np.inf)
        # Generations since any population last improved.
        self.idle = 0
        self.goals = take(goals, np.repeat(np.arange(self.count), self.size))
        self.x = members.reshape(self.count * self.size, -1).astype(float)

    def _initialize_infill(self) -> None:
        scored = self.problem.judge(np.rint(self.x).astype(np.intp))
        self.scores = scored.scores
        # Members that were not judged in full, or that lie outside their goal's island.
        self.stray = ~(scored.complete & self.goals.admits(scored.island))

    def _initialize_advance(self, infills: None = None, **kwargs: Any) -> None:
        self.pop = Population.empty()

    def _infill(self) -> None:
        return None

    def _set_optimum(self) -> None:
        self.opt = self.pop

    def _advance(self, infills: None = None, **kwargs: Any) -> None:
        if self._stalled():
            self.termination.terminate()
        inside = self._by_population(self.goals.met(self.scores) & ~self.stray).mean(axis=1)
        step = np.where(inside < _PASSING_SHARE, _PRESSURE_STEP, 1 / _PRESSURE_STEP)
        self.pressure = np.clip(self.pressure * step, *_PRESSURES)
        pressure = np.repeat(self.pressure, self.size)[:, None]
        penalty = np.where(self.stray, np.inf, self.goals.penalty(self.scores, pressure))
        trial = self._trials(penalty)
        rounded = np.rint(trial).astype(np.intp)
        start = rounded.copy()
        if (column := self.problem.space.column("thickness")) is not None:
            start[self.random_state.random(len(start)) < _THINNED_SHARE, column] = 0
        index = self.problem.repaired(start, self.goals.allowance)

        def beats_parent(rows: Rows, scores: Array, island: Rows) -> Mask:
            goals = take(self.goals, rows)
            return goals.admits(island) & (goals.penalty(scores, pressure[rows]) < penalty[rows])

        scored = self.problem.judge(index, beats_parent)
        won = scored.complete & beats_parent(np.arange(len(index)), scored.scores, scored.island)
        self.x[won] = np.where(index == rounded, trial, index)[won]
        self.scores[won] = scored.scores[won]
        self.stray[won] = False

    def _by_population(self, values: NDArray[Any]) -> NDArray[Any]:
        return values.reshape(self.count, self.size)

    def _stalled(self) -> bool:
        penalty = np.where(self.stray, np.inf, self.goals.penalty(self.scores, _FIRST_PRESSURE))
        lowest = self._by_population(penalty).min(axis=1)
        self.idle = 0 if (lowest < self.lowest - 1e-4).any() else self.idle + 1
        self.lowest = np.minimum(self.lowest, lowest)
        return self.idle >= _PATIENCE

    def _trials(self, penalty: Array) -> Array:
        random = self.random_state
        total, variables = self.x.shape
        first = np.repeat(np.arange(self.count) * self.size, self.size)
        order = np.argsort(self._by_population(penalty), axis=1, kind="stable").ravel()
        leaders = max(2, int(_LEADING_SHARE * self.size))
        leader = first + order[first + random.integers(leaders, size=total)]
        plus, minus = first + random.integers(self.size, size=(2, total))
        parents = np.stack([self.x, self.x[leader], self.x, self.x[plus], self.x[minus]])
        no_jitter = np.zeros(total, dtype=bool)
        donor = de_differential(
            parents, random.uniform(0.4, 1.0, total), no_jitter, random_state=random
        )
        rate = np.where(random.random(total) < 0.75, 0.95, 0.4)
        crossed = mut_binomial(total, variables, rate, at_least_once=False, random_state=random)
        # A step's worth of noise keeps a population alive after it has closed on one design.
        noise = random.normal(0, 1.0, self.x.shape) * (random.random(self.x.shape) < 0.15)
        return np.clip(np.where(crossed, donor, self.x) + noise, 0, self.problem.top)


def evolve(
    problem: FoundationProblem,
    goals: Goals,
    members: Rows,
    generations: int,
    random: np.random.Generator,
    tick: Callable[[float], None] = lambda share: None,
    firm: Mask | bool = False,
) -> Rows:
    """From `members` (goals, size, variables) to the populations after so many generations.

    Those that are `firm` start with a high price on breaking a rule.
    """
    algorithm = IslandEvolution(goals, members, generations, firm)
    minimize(
        problem,
        algorithm,
        seed=int(random.integers(2**31)),
        copy_algorithm=False,
        callback=lambda running: tick(running.n_iter / (generations + 1)),
    )
    return np.rint(algorithm.x).astype(np.intp).reshape(members.shape)
