"""Rules for piles. They take the place of soil pressure, middle third and sliding."""

import numpy as np

from stillblock.constraints.limits import Easing, LimitKey, Limits, raised
from stillblock.constraints.operating_point import allowable_increase, by_load_case
from stillblock.constraints.rule import KEEPS_RIGID, X_AND_Y, Rule, RuleCheck, Stage, compare
from stillblock.constraints.vibration import run_up_rule
from stillblock.models.analysis import Analysis
from stillblock.models.arrays import Array
from stillblock.models.supports.piles.on_piles import Piles, second_moments


def _piles(analysis: Analysis) -> Piles:
    assert isinstance(analysis.installation.support, Piles)
    return analysis.installation.support


def compression(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The load on a corner pile, in N, by the statics of a rigid cap with interaction."""
    piles = _piles(analysis)
    factors = piles.axial_factors(analysis.designs)[0]

    def check(case: int, reaction: Array) -> tuple[Array, float]:
        greatest = analysis.static_loadings[case].plus(reaction).effect(factors)[1]
        return greatest, limits["compression"] * allowable_increase(analysis, case)

    return by_load_case(analysis, check)


def tension(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The pull on a corner pile against its weight and capacity, in N, by the same statics."""
    piles, d = _piles(analysis), analysis.designs
    factors = piles.axial_factors(d)[1]
    held = (analysis.body.weight / (d["pile_rows"] * d["pile_columns"]))[:, None]

    def check(case: int, reaction: Array) -> tuple[Array, Array]:
        least = analysis.static_loadings[case].plus(reaction).effect(factors)[0]
        return held - least, held + limits["tension"] * allowable_increase(analysis, case)

    return by_load_case(analysis, check)


def shear(analysis: Analysis, limits: Limits) -> RuleCheck:
    """On a corner pile, in N: Stillblock's own bound, which adds the push and the twist."""
    piles, d = _piles(analysis), analysis.designs
    # The corners take about the same share of shear as of weight.
    share = piles.corner_share(d)
    radius = np.hypot(d["pile_rows"] - 1, d["pile_columns"] - 1) * d["pile_spacing"] / 2

    def check(case: int, reaction: Array) -> tuple[Array, float]:
        fx, fy, _, _, _, mz = analysis.static_loadings[case].plus(reaction).greatest.T
        demand = np.hypot(fx, fy) * share + mz * radius / sum(second_moments(d))
        return demand, limits["shear"] * allowable_increase(analysis, case)

    return by_load_case(analysis, check)


def spacing(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Between centres, in m. The default of three diameters is a rule of thumb."""
    d = analysis.designs
    return compare(np.full(len(d), _piles(analysis).least_spacing), d["pile_spacing"])


def edge_distance(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The cap that covers the piles with a margin, in m: plain geometry."""
    piles, d = _piles(analysis), analysis.designs
    gaps = np.column_stack([d["pile_columns"], d["pile_rows"]]) - 1
    needed = gaps * d["pile_spacing"][:, None] + piles.pile.diameter + 2 * piles.edge_distance
    return compare(needed, _cap(analysis), X_AND_Y)


def cap_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The cap reaches beyond the outer piles no further than a mat may reach beyond a block.

    In m, and Stillblock's own choice. Half the spacing counts as a reach too.
    """
    d = analysis.designs
    gaps = np.column_stack([d["pile_columns"], d["pile_rows"]]) - 1
    overhang = (_cap(analysis) - gaps * d["pile_spacing"][:, None]) / 2
    reach = np.column_stack([overhang, d["pile_spacing"] / 2])
    return compare(
        reach / limits["mat_slenderness"], d.height, [*X_AND_Y, {"detail": "between piles"}]
    )


def _cap(analysis: Analysis) -> Array:
    d = analysis.designs
    return np.column_stack(
        [
            d.length + d.extent_x_plus + d.extent_x_minus,
            d.width + d.extent_y_plus + d.extent_y_minus,
        ]
    )


def _capacity(key: str, eased: Easing | None = raised) -> tuple[LimitKey]:
    return (LimitKey(key, eased=eased, kind="force", table="piles"),)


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
    Rule("pile-shear", Stage.RESPONSE, "force", _CAPACITY, shear, _capacity("shear")),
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
