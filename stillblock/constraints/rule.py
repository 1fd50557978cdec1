"""What a rule is, and what it reports."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from stillblock.concrete.codes.interface import Clauses
from stillblock.concrete.codes.registry import code_of
from stillblock.constraints.limits import LimitKey, Limits
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.installation import Installation
from stillblock.models.scenarios import Scenario
from stillblock.models.working import Working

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
    """`demand` is (n,) or (n, checks), and `governs` says where each check is.

    By default the utilisation is demand over limit. What cannot be computed fails.
    """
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


@dataclass(frozen=True, kw_only=True)
class WorstCheck:
    """The check of one design that a working is of. `place` is its number among the rule's checks.

    `demand` and `limit` are quantities of this `kind`, in SI units.
    """

    analysis: Analysis
    limits: Limits
    kind: str
    demand: float
    limit: float
    place: int
    governs: Governs

    @property
    def installation(self) -> Installation:
        return self.analysis.installation

    @property
    def scenario(self) -> Scenario:
        """The first of the method that governs, or the first of all if none is named."""
        by_method = self.installation.methods
        method = self.governs.get("method", self.installation.support.name)
        return by_method[str(method)][0]


WriteWorking = Callable[[Working, WorstCheck], None]


def demand_over_limit(demand: str, limit: str, small_units: bool = False) -> WriteWorking:
    """The working of a rule that only compares two quantities, which have these meanings."""

    def write(working: Working, check: WorstCheck) -> None:
        working.small_units = small_units
        working.given("D", demand, check.demand, check.kind)
        working.given("L", limit, check.limit, check.kind)
        working.utilisation("D / L")

    return write


@dataclass(frozen=True, kw_only=True)
class Rule:
    """One requirement. A module of `constraints` lists its own in a tuple called `RULES`."""

    # What results and the `off` key call it. A released name never changes.
    name: str
    # What it checks, in an engineer's words.
    title: str
    # Its source. A function gives one that depends on the project's design code.
    clause: str | Callable[[Clauses], str]
    # The earliest stage that has all that `judge` needs.
    stage: Stage
    # The quantity of its demand and limit, which decides the units that they are shown in.
    kind: str
    # Gives the demand and the limit for a batch of designs.
    judge: Callable[[Analysis, Limits], RuleCheck]
    # Writes how one design's utilisation follows, as the line u.
    working: WriteWorking
    # It is judged where it `applies`, and the first of its `keys` has a value.
    keys: tuple[LimitKey, ...] = ()
    applies: Callable[[Installation], bool] = lambda installation: True
    # Where that value came from stands in place of the clause, unless the rule keeps it.
    keeps_clause: bool = False
    # If it offers a cheap bound, a search prunes by that and leaves the rule itself until last.
    lower_bound: Callable[[Analysis, Limits], RuleCheck | None] = lambda analysis, limits: None
    # An essential rule says whether the design can exist. It is never eased or turned off, and a
    # breach is an error in the input at `place`.
    essential: bool = False
    place: tuple[str, ...] = ("block",)
    # For each check, the dimension whose least value its demand gives.
    sets: tuple[str, ...] = ()
    # A rule of old concrete is reported in a retrofit, but does not forbid the cure.
    of_old_concrete: bool = False

    def is_judged(self, installation: Installation, limits: Limits) -> bool:
        value = limits[self.keys[0].name] if self.keys else True
        return self.applies(installation) and value is not None and value is not False

    def source(self, installation: Installation, limits: Limits) -> str:
        if self.keys and not self.keeps_clause and self.keys[0].name in limits.origins:
            return limits.origins[self.keys[0].name]
        if isinstance(self.clause, str):
            return self.clause
        return self.clause(code_of(installation).clauses)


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
