"""What the rules on a table-top have in common."""

import numpy as np

from stillblock.concrete.structures.table_top.geometry import table_top_of
from stillblock.constraints.limits import LimitKey, raised
from stillblock.constraints.rule import Governs, RuleCheck, compare
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array


def table_top_key(name: str, default: float, kind: str, why: str) -> LimitKey:
    return LimitKey(name, default, needs="[deck] and [columns]", eased=raised, kind=kind, why=why)


def numbered(analysis: Analysis, what: str) -> list[str]:
    """A name for each column, or for what stands on it."""
    count = table_top_of(analysis.installation).layout.count
    return [f"{what} {number}" for number in range(1, count + 1)]


def by_combination(
    names: list[str], demand: Array, limit: Array | float, *axes: list[str]
) -> RuleCheck:
    """For a `demand` (n, combinations, ...), with a word for each place along its other axes."""

    def governs(check: int) -> Governs:
        case, *places = np.unravel_index(check, demand.shape[1:])
        words = ", ".join(axis[place] for axis, place in zip(axes, places, strict=True))
        return {"load_case": names[case], "detail": words}

    return compare(demand.reshape(len(demand), -1), limit, governs)
