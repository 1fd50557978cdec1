"""Rules on how far the foundation settles and tilts under its lasting loads.

It is the rigorous solution at rest, on the soil's static moduli. The whole weight counts, with no
credit for the soil that was dug out or for the depth of the base.
"""

import math
from functools import lru_cache

import numpy as np

from stillblock.constraints.limits import LimitKey, Limits, raised
from stillblock.constraints.rule import (
    PROJECT_LIMIT,
    Rule,
    RuleCheck,
    Stage,
    WorstCheck,
    compare,
)
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.ground.steinbrenner import work_centre_settlement
from stillblock.models.installation import Installation
from stillblock.models.supports.terms import matrices
from stillblock.models.ties import without_round_off
from stillblock.models.working import Working

# Soil below this many widths adds little to a settlement (Das, second-hand).
_WIDTHS_DEEP = 5


@lru_cache(maxsize=2)
def static_flexibility(analysis: Analysis) -> Array:
    """(n, 6, 6), about the centroid of the base."""
    ground = analysis.installation.settling
    count = len(analysis.designs)
    assert ground is not None
    terms = ground.at_modulus(
        analysis.body, np.full(count, ground.modulus.low), np.zeros((count, 1))
    )
    return np.asarray(np.linalg.inv(matrices(terms[:, 0]).real), dtype=float)


def settled(analysis: Analysis) -> Array:
    """(n, 3): the settlement of the base's centroid in m, and its tilt about x and y in rad."""
    least, greatest = analysis.static_loadings[0].effect(static_flexibility(analysis)[:, 2:5])
    return without_round_off(np.maximum(-least, greatest))


def _settlement_by_hand(working: Working, analysis: Analysis) -> None:
    """The layers are averaged by thickness, and the base is a rectangle of its area."""
    ground, body = analysis.installation.settling, analysis.body
    if ground is None or not ground.soil_under_base:
        return
    shorter, longer = sorted([float(body.base.a[0]), float(body.base.b[0])])
    width = math.sqrt(float(body.base.area[0]) * shorter / longer)
    strata = ground.strata_under(body, ground.modulus.low)
    top = float(body.depth[0])
    bottom = min(top + _WIDTHS_DEEP * width, float(strata.bottoms[-1]))
    thicknesses = np.clip(strata.bottoms, top, bottom) - np.clip(strata.tops, top, bottom)
    layers = [(2 * layer.modulus * (1 + layer.poisson), layer.poisson) for layer in strata.layers]
    modulus, poisson = np.average(layers, axis=0, weights=thicknesses)
    working.given("A", "area of the base", body.base.area, "area")
    working.given("B", "its width", width, "length")
    meaning = f"mean static modulus, down to {_WIDTHS_DEEP} B or to rock"
    working.given("E", meaning, modulus, "pressure")
    working.given("nu", "mean Poisson's ratio", poisson)
    work_centre_settlement(working, aspect=longer / shorter, depth=(bottom - top) / width)


def work_settling(working: Working, analysis: Analysis) -> None:
    """Works the settlement s. A report shows it even where no limit is stated."""
    loading = analysis.static_loadings[0]
    downward = loading.swing[0, 2] - loading.mean[0, 2]
    spring = 1 / static_flexibility(analysis)[0, 2, 2]
    total = settled(analysis)[0, 0]
    from_other_loads = total - downward / spring
    working.small_units = True
    working.given("V", "lasting downward load", downward, "force")
    working.given("Ks", "rigorous spring, on the static moduli", spring, "stiffness")
    if abs(from_other_loads) > 1e-5 * total:
        working.given("sc", "what the other lasting loads add", from_other_loads, "length")
        working.work("s", "settlement", "V / Ks + sc", "length")
    else:
        working.work("s", "settlement", "V / Ks", "length")
    _settlement_by_hand(working, analysis)


def settlement(analysis: Analysis, limits: Limits) -> RuleCheck:
    return compare(settled(analysis)[:, 0], limits["settlement"])


def _work_settlement(working: Working, check: WorstCheck) -> None:
    work_settling(working, check.analysis)
    working.given("L", "its limit", check.limit, "length")
    working.utilisation("s / L")


def tilt(analysis: Analysis, limits: Limits) -> RuleCheck:
    return compare(np.hypot(*settled(analysis)[:, 1:].T), limits["tilt"])


def _work_tilt(working: Working, check: WorstCheck) -> None:
    for axis, angle in zip("xy", settled(check.analysis)[0, 1:], strict=True):
        meaning = f"tilt about {axis}, by the rigorous springs on the static moduli"
        working.given(f"t{axis}", meaning, angle)
    working.given("L", "its limit", check.limit)
    working.utilisation("sqrt(tx^2 + ty^2) / L")


def _settles(installation: Installation) -> bool:
    return installation.settling is not None


RULES = (
    Rule(
        name="settlement",
        title="Settlement",
        clause=PROJECT_LIMIT,
        stage=Stage.BODY,
        kind="settlement",
        judge=settlement,
        working=_work_settlement,
        keys=(LimitKey("settlement", eased=raised, kind="settlement"),),
        applies=_settles,
        of_old_concrete=True,
    ),
    Rule(
        name="tilt",
        title="Tilt",
        clause=PROJECT_LIMIT,
        stage=Stage.BODY,
        kind="number",
        judge=tilt,
        working=_work_tilt,
        keys=(LimitKey("tilt", eased=raised),),
        applies=_settles,
        of_old_concrete=True,
    ),
)
