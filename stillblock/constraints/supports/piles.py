"""Rules for piles. They take the place of soil pressure, middle third and sliding."""

from collections.abc import Callable
from functools import partial

import numpy as np

from stillblock.concrete.supports.bearing import Bearing
from stillblock.concrete.supports.pile_loads import AXIAL, MOMENTS, SHEARS, head_loads
from stillblock.constraints.limits import Easing, LimitKey, Limits, raised
from stillblock.constraints.operating_point import allowable_increase
from stillblock.constraints.rule import (
    KEEPS_RIGID,
    X_AND_Y,
    Governs,
    Rule,
    RuleCheck,
    Stage,
    compare,
)
from stillblock.constraints.vibration import run_up_rule
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.supports.piles.on_piles import Piles
from stillblock.models.supports.piles.plan import LENGTH


def _piles(analysis: Analysis) -> Piles:
    assert isinstance(analysis.installation.support, Piles)
    return analysis.installation.support


def _pile_by_pile(
    analysis: Analysis, check: Callable[[int], tuple[Array, Array | float]]
) -> RuleCheck:
    """From `check(load case)`: a demand (n, supports, ends, piles), and a limit for each design."""
    installation = analysis.installation
    each = [check(case) for case in range(len(installation.load_cases))]
    demand = np.stack([own for own, _ in each], axis=1)
    limit = np.column_stack([own * np.ones(len(demand)) for _, own in each])

    def governs(column: int) -> Governs:
        case, support, _, pile = np.unravel_index(column, demand.shape[1:])
        found: Governs = {"load_case": installation.load_cases[case].name} if len(each) > 1 else {}
        return found | {"method": installation.supports[support].name, "detail": f"pile {pile + 1}"}

    flat = demand.reshape(len(demand), -1)
    return compare(flat, limit.repeat(flat.shape[1] // len(each), axis=1), governs)


def _axial_capacity(analysis: Analysis, stated: float, case: int) -> Array | float:
    """A pile that is shorter than the one rated has less in proportion: Stillblock's own choice."""
    rated = _piles(analysis).piling.rated_length
    share = 1.0 if rated is None else np.minimum(analysis.designs[LENGTH] / rated, 1.0)
    return stated * allowable_increase(analysis, case) * share


def compression(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Along each pile, in N."""

    def check(case: int) -> tuple[Array, Array | float]:
        greatest = head_loads(analysis, case, AXIAL).compressions[1]
        return greatest, _axial_capacity(analysis, limits["compression"], case)

    return _pile_by_pile(analysis, check)


def tension(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The pull on each pile against the mean weight on one and its capacity, in N."""
    held = analysis.body.weight / _piles(analysis).piling.count(analysis.designs)

    def check(case: int) -> tuple[Array, Array]:
        pull = held[:, None, None, None] - head_loads(analysis, case, AXIAL).compressions[0]
        return pull, held + _axial_capacity(analysis, limits["tension"], case)

    return _pile_by_pile(analysis, check)


def across(key: str, part: slice, analysis: Analysis, limits: Limits) -> RuleCheck:
    """The resultant shear or bending moment at each head, in N or N m."""

    def check(case: int) -> tuple[Array, float]:
        greatest = head_loads(analysis, case, part).greatest
        return greatest, limits[key] * allowable_increase(analysis, case)

    return _pile_by_pile(analysis, check)


def spacing(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Between centres, in m. The default of three diameters is a rule of thumb."""
    piling, d = _piles(analysis).piling, analysis.designs
    least = piling.gaps(d)[0]
    several = np.isfinite(least)
    return compare(piling.least_spacing * several, np.where(several, least, piling.least_spacing))


def _cap(analysis: Analysis) -> tuple[Array, Array, Array]:
    """Each (n, 2): its sides, those of the group, and twice the group's offset from its middle."""
    piling, d = _piles(analysis).piling, analysis.designs
    plus, minus = np.column_stack(d.extents[::2]), np.column_stack(d.extents[1::2])
    middle = np.column_stack([d.offset_x, d.offset_y]) + (plus - minus) / 2
    sides = np.column_stack([d.length, d.width]) + plus + minus
    return sides, piling.sides(d), 2 * np.abs(piling.middle(middle) - middle)


def edge_distance(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The cap that covers the piles with a margin, in m: plain geometry."""
    piles, (cap, group, off) = _piles(analysis), _cap(analysis)
    return compare(group + off + piles.pile.width + 2 * piles.piling.edge_distance, cap, X_AND_Y)


def cap_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The cap reaches beyond the outer piles no further than a mat may reach beyond a block.

    In m, and Stillblock's own choice. Half the spacing counts as a reach too.
    """
    d, (cap, group, off) = analysis.designs, _cap(analysis)
    reach = np.column_stack([cap - group + off, _piles(analysis).piling.gaps(d)[1]]) / 2
    return compare(
        reach / limits["mat_slenderness"], d.height, [*X_AND_Y, {"detail": "between piles"}]
    )


def bearing(analysis: Analysis) -> Bearing:
    piles, d = _piles(analysis), analysis.designs
    count, width = piles.piling.count(d), piles.pile.width
    loads = [head_loads(analysis, case, AXIAL) for case in range(len(analysis.static_loadings))]
    still, shaken = (
        [each.reshape(len(d), -1).max(axis=1) * count / analysis.body.base.area for each in own]
        for own in ([e.swing - e.static for e in loads], [e.compressions[1] for e in loads])
    )
    span, from_edge = piles.piling.gaps(d)[1], piles.piling.edge_distance + width / 2
    return Bearing.of(still, shaken, span=span, count=count, width=width, from_edge=from_edge)


def _capacity(key: str, eased: Easing | None = raised, kind: str = "force") -> tuple[LimitKey]:
    return (LimitKey(key, eased=eased, kind=kind, table="piles"),)


_TENSION = "the pull, against the weight on that pile plus its capacity in tension"
_CAPACITY = "the project's pile capacity"

RULES = (
    Rule(
        "pile-compression",
        Stage.RESPONSE,
        "force",
        _CAPACITY,
        compression,
        _capacity("compression"),
    ),
    Rule("pile-tension", Stage.RESPONSE, "force", _TENSION, tension, _capacity("tension", None)),
    Rule(
        "pile-shear",
        Stage.RESPONSE,
        "force",
        _CAPACITY,
        partial(across, "shear", SHEARS),
        _capacity("shear"),
    ),
    Rule(
        "pile-moment",
        Stage.RESPONSE,
        "moment",
        _CAPACITY,
        partial(across, "moment", MOMENTS),
        _capacity("moment", kind="moment"),
    ),
    Rule("pile-spacing", Stage.DIMENSIONS, "length", "3 diameters by default", spacing),
    Rule(
        "pile-edge-distance",
        Stage.DIMENSIONS,
        "length",
        "the cap covers the piles, by 250 mm by default",
        edge_distance,
    ),
    Rule(
        "cap-rigidity",
        Stage.DIMENSIONS,
        "length",
        KEEPS_RIGID,
        cap_rigidity,
    ),
    run_up_rule(),
)
