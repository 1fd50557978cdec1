"""Rules on how far the foundation settles and tilts under its lasting loads.

It is the rigorous solution at rest, on the soil's static moduli. The whole weight counts, with no
credit for the soil that was dug out or for the depth of the base.
"""

from functools import lru_cache

import numpy as np

from stillblock.constraints.limits import LimitKey, Limits, raised
from stillblock.constraints.rule import PROJECT_LIMIT, Rule, RuleCheck, Stage, compare
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.installation import Installation
from stillblock.models.supports.terms import matrices
from stillblock.models.ties import without_round_off


@lru_cache(maxsize=2)
def static_flexibility(analysis: Analysis) -> Array:
    """(n, 6, 6), about the centroid of the base."""
    ground, count = analysis.installation.settling, len(analysis.designs)
    assert ground is not None
    terms = ground.at_modulus(
        analysis.body, np.full(count, ground.modulus.low), np.zeros((count, 1))
    )
    return np.asarray(np.linalg.inv(matrices(terms[:, 0]).real), dtype=float)


def settled(analysis: Analysis) -> Array:
    """(n, 3): the settlement of the base's centroid in m, and its tilt about x and y in rad."""
    least, greatest = analysis.static_loadings[0].effect(static_flexibility(analysis)[:, 2:5])
    return without_round_off(np.maximum(-least, greatest))


def settlement(analysis: Analysis, limits: Limits) -> RuleCheck:
    return compare(settled(analysis)[:, 0], limits["settlement"])


def tilt(analysis: Analysis, limits: Limits) -> RuleCheck:
    return compare(np.hypot(*settled(analysis)[:, 1:].T), limits["tilt"])


def _settles(installation: Installation) -> bool:
    return installation.settling is not None


RULES = tuple(
    Rule(
        name,
        Stage.BODY,
        kind,
        PROJECT_LIMIT,
        judge,
        (LimitKey(name, eased=raised, kind=kind),),
        _settles,
        of_old_concrete=True,
    )
    for name, kind, judge in (("settlement", "settlement", settlement), ("tilt", "number", tilt))
)
