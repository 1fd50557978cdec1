"""What one search wants. Sizing, easing a rule and tracing a front differ only in this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from stillblock.models.arrays import Array, Mask, Rows, take
from stillblock.optimise.problem import FoundationProblem
from stillblock.optimise.scores import NO_ISLAND, PASSING, UNKNOWN, Scored

# So heavy that no saving pays for a breach of a rule.
STRICT = 1e9


@dataclass(frozen=True)
class Goals:
    """A row for each goal, a column for each score.

    A design's penalty is the sum of each score's excess over its `allowance`, times its `weight`.
    A `hard` score must not exceed its allowance, and is weighted more as a search goes on.
    """

    allowance: Array
    weight: Array
    hard: Mask
    island: Rows

    def __len__(self) -> int:
        return len(self.island)

    def within(self, island: int) -> "Goals":
        return replace(self, island=np.full(len(self), island))

    def below(self, scores: Array) -> "Goals":
        """Any design that passes and is as good as these scores; among those, none is preferred."""
        objective = ~self.hard & (self.weight > 0)
        # A step in a rule is worth several in an objective, or the objective would still lead.
        weight = np.where(objective, 0.2, self.weight)
        return Goals(
            np.where(objective, scores, self.allowance), weight, self.hard | objective, self.island
        )

    def penalty(self, scores: Array, pressure: Array | float = STRICT) -> Array:
        """Of one design for each goal, or of any number of designs for one goal."""
        weight = self.weight * np.where(self.hard, pressure, 1.0)
        return (weight * np.maximum(scores - self.allowance, 0.0)).sum(axis=-1)

    def admits(self, island: Rows) -> Mask:
        return (self.island == NO_ISLAND) | (island == NO_ISLAND) | (island == self.island)

    def met(self, scores: Array) -> Mask:
        return np.asarray(((scores <= self.allowance) | ~self.hard).all(axis=-1))


def goal(
    problem: FoundationProblem,
    least: int = 0,
    eased: Mapping[str, float] | None = None,
    caps: Mapping[int, float] | None = None,
    bent: Sequence[str] = (),
) -> Goals:
    """The least of one objective, among designs that pass.

    Rules that are `eased` may reach that utilisation. `caps` bounds the logs of other objectives.
    With `bent` rules, the goal is to break them as little as possible.
    """
    count = len(problem.names)
    is_rule = np.arange(count) >= problem.n_obj
    allowance = np.where(is_rule, PASSING, UNKNOWN)
    weight = np.where(is_rule, 1.0, 0.0)
    hard = is_rule.copy()
    weight[least] = 0.02 if bent else 1.0
    for rule, utilisation in (eased or {}).items():
        allowance[problem.column(rule)] += np.log(utilisation)
    for column, cap in (caps or {}).items():
        allowance[column] = cap
        weight[column] = 1.0
        hard[column] = True
    hard[[problem.column(rule) for rule in bent]] = False
    return Goals(allowance[None], weight[None], hard[None], np.array([NO_ISLAND]))


def ranked(scored: Scored, aim: Goals, pressure: float = STRICT) -> Scored:
    """The designs in a goal's island, best first."""
    inside = take(scored, aim.admits(scored.island))
    return take(inside, np.argsort(aim.penalty(inside.scores, pressure), kind="stable"))


def best_of(scored: Scored, aim: Goals) -> Scored:
    """The best design that meets a goal, as a batch of one; an empty batch if none does."""
    rows = np.flatnonzero(aim.admits(scored.island) & aim.met(scored.scores))
    if len(rows):
        rows = rows[[np.argmin(aim.penalty(scored.scores[rows]))]]
    return take(scored, rows)


def best(scored: Scored, aim: Goals) -> Scored | None:
    """As `best_of`, but None if no design meets the goal."""
    return best_of(scored, aim) or None


def confirmed_best(problem: FoundationProblem, aim: Goals) -> Scored | None:
    """The best design on record that still meets a goal when judged with no shortcuts."""
    return problem.confirmed(lambda record: best_of(record, aim)) or None
