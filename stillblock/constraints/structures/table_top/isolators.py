"""The rule on isolators between a table-top's columns and its deck."""

import numpy as np

from stillblock.concrete.structures.table_top.geometry import table_top_of
from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import Rule, RuleCheck, Stage, demand_over_limit
from stillblock.constraints.structures.table_top.shared import by_combination, numbered
from stillblock.models.analysis.interface import Analysis
from stillblock.models.forces.frame_loads import bounds, combinations, statics_of

_UNFACTORED = (1.0, 1.0, 1.0, 1.0)
# So many special loads follow the load cases among the combinations.
_SPECIAL_LOADS = 3


def isolator_load(analysis: Analysis, limits: Limits) -> RuleCheck:
    """In N. The special loads are for the concrete's strength, and do not count."""
    isolator = table_top_of(analysis.installation).layout.isolator
    assert isolator is not None
    load_cases = analysis.installation.load_cases
    cases = combinations(analysis, True)
    del cases[len(load_cases) : len(load_cases) + _SPECIAL_LOADS]
    increases = np.ones(len(cases))
    increases[: len(load_cases)] = [case.allowable_increase for case in load_cases]

    compressions = np.array([-frame.heads[:, 2] for frame in statics_of(analysis)])
    ranges = [bounds(compressions, case, slice(None), _UNFACTORED, False) for case in cases]
    least, greatest = np.stack(ranges, axis=2)
    weight_share = (least + greatest)[:, :1] / 2
    capacity = isolator.capacity * increases[:, None]

    demand = np.stack([greatest, weight_share - least], axis=-1)
    limit = np.stack(np.broadcast_arrays(capacity, weight_share), axis=-1).reshape(len(demand), -1)
    names = [case.name for case in cases]
    checks = ["against its capacity", "its relief, against its share of the weight"]
    return by_combination(names, demand, limit, numbered(analysis, "isolator"), checks)


RULES = (
    Rule(
        name="deck-isolators",
        title="Load on the deck's isolators",
        clause="the isolator's capacity, and it stays in compression",
        stage=Stage.RUN_UP,
        kind="force",
        judge=isolator_load,
        working=demand_over_limit("load on the worst isolator, or its relief", "what it may be"),
        applies=lambda installation: table_top_of(installation).layout.isolator is not None,
        of_old_concrete=True,
    ),
)
