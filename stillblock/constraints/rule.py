"""What a rule is, and what it reports."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from stillblock.constraints.limits import LimitKey, Limits
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.installation import Installation

# Designs on a grid sit exactly on limits.
PASS_MARK = 1 + 1e-9
# Stands for an unbounded utilisation, which JSON cannot hold.
UNBOUNDED = 1e6

Governs = dict[str, str | float]
X_AND_Y: list[Governs] = [{"direction": "x"}, {"direction": "y"}]
PROJECT_LIMIT = "the project's limit"
# A part counts as rigid if its own frequency is this many times the highest that shakes it.
RIGID_MARGIN = 2.0
KEEPS_RIGID = "keeps the rigid-body model true"


class Stage(IntEnum):
    """What a rule needs, cheapest first."""

    DIMENSIONS = 0
    BODY = 1
    MODES = 2
    RESPONSE = 3
    RUN_UP = 4


@dataclass(frozen=True)
class RuleCheck:
    """A rule's checks, each (n, checks). `governs` describes one check of a batch of one."""

    demand: Array
    limit: Array
    utilisation: Array
    governs: Callable[[int], Governs]

    @property
    def worst(self) -> Array:
        return self.utilisation.max(axis=1, initial=0.0)


def compare(
    demand: Array,
    limit: Array | float,
    governs: Callable[[int], Governs] | Sequence[Governs] = ({},),
    utilisation: Array | None = None,
) -> RuleCheck:
    """By default the utilisation is demand over limit. What cannot be computed fails."""
    demand = demand[:, None] if demand.ndim == 1 else demand
    capacity = np.asarray(limit, dtype=float)
    capacity = capacity[:, None] if capacity.ndim == 1 else capacity
    if capacity.shape != demand.shape:
        demand, capacity = demand + np.zeros_like(capacity), capacity + np.zeros_like(demand)
    if utilisation is None:
        utilisation = np.full(demand.shape, UNBOUNDED)
        np.divide(demand, capacity, out=utilisation, where=capacity > 0)
    bounded = np.maximum(np.where(utilisation < UNBOUNDED, utilisation, UNBOUNDED), 0.0)
    return RuleCheck(
        demand, capacity, bounded, governs if callable(governs) else governs.__getitem__
    )


@dataclass(frozen=True)
class Rule:
    """One requirement. `kind` is the quantity of its demand and limit, and `clause` its source.

    It is judged where it `applies` and the first of its `keys` has a value. Where that value came
    from then stands in place of the clause, unless the rule `keeps_clause`. If it offers a
    cheap `lower_bound`, a search prunes by that and leaves the rule itself until last.

    An `essential` rule says whether the design can exist, so it is never eased or turned off, and
    a breach is an error in the input at `place`. `sets` names the dimension whose least value each
    check's demand gives. A rule `of_old_concrete` is reported in a retrofit, but does not forbid
    the cure.
    """

    name: str
    stage: Stage
    kind: str
    clause: str
    judge: Callable[[Analysis, Limits], RuleCheck]
    keys: tuple[LimitKey, ...] = ()
    applies: Callable[[Installation], bool] = lambda installation: True
    lower_bound: Callable[[Analysis, Limits], RuleCheck | None] = lambda analysis, limits: None
    keeps_clause: bool = False
    essential: bool = False
    place: tuple[str, ...] = ("block",)
    sets: tuple[str, ...] = ()
    of_old_concrete: bool = False

    def is_judged(self, installation: Installation, limits: Limits) -> bool:
        value = limits[self.keys[0].name] if self.keys else True
        return self.applies(installation) and value is not None and value is not False

    def source(self, limits: Limits) -> str:
        if self.keeps_clause or not self.keys:
            return self.clause
        return limits.origins.get(self.keys[0].name, self.clause)


def has_harmonic_loads(installation: Installation) -> bool:
    return bool(installation.orders)


def failing_if_unstable(analysis: Analysis, result: RuleCheck) -> RuleCheck:
    """A body that topples on its springs fails, whatever its steady response would be."""
    stable = analysis.stable
    if stable.all():
        return result
    utilisation = np.where(stable[:, None], result.utilisation, UNBOUNDED)
    toppled: Governs = {"detail": "the body topples: its weight overcomes the rocking stiffness"}
    return compare(result.demand, result.limit, lambda _: toppled, utilisation)
