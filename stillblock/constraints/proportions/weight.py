"""Rules on how much the foundation weighs, and where."""

import numpy as np

from stillblock.constraints.limits import LimitKey, Limits, lowered_to, raised
from stillblock.constraints.rule import (
    X_AND_Y,
    Rule,
    RuleCheck,
    Stage,
    WorstCheck,
    compare,
    demand_over_limit,
)
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.constants import GRAVITY
from stillblock.models.working import Working


def _sides(analysis: Analysis, limits: Limits) -> Array:
    """(n, 2): what the offsets along x and y are measured against, in m."""
    base = analysis.settled.base
    if limits["eccentricity_of_least_side"]:
        return np.column_stack([np.minimum(base.a, base.b)] * 2)
    return np.column_stack([base.a, base.b])


def eccentricity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The weight's offset as a share of a side (IS 2974, through Choudhury's NPTEL lecture 26).

    The standard takes the least side; taking each side in turn is Stillblock's own default.
    """
    body = analysis.settled
    offset = np.abs(body.centre - body.origin)[:, :2]
    return compare(offset / _sides(analysis, limits), limits["eccentricity"], X_AND_Y)


def _work_eccentricity(working: Working, check: WorstCheck) -> None:
    body, axis = check.analysis.settled, check.place
    working.given("xg", "centre of gravity, in that direction", body.centre[0, axis], "length")
    working.given("xb", "centroid of the base", body.origin[0, axis], "length")
    working.given("B", "side of the base", _sides(check.analysis, check.limits)[0, axis], "length")
    working.given("L", "allowable share", check.limit)
    working.utilisation("abs(xg - xb) / (B * L)")


def _settled_volume(analysis: Analysis) -> Array:
    structure = analysis.installation.structure
    return structure.volume(structure.settled(analysis.designs))


def mass_ratio(analysis: Analysis, limits: Limits) -> RuleCheck:
    """A multiple of the machines' weight against the concrete's, in N (Van Strien 1951, VIII E)."""
    installation = analysis.installation
    needed = limits["mass_ratio"] * installation.machine_mass * GRAVITY
    weight = _settled_volume(analysis) * installation.structure.unit_weight
    return compare(np.full(len(weight), needed), weight)


def _work_mass_ratio(working: Working, check: WorstCheck) -> None:
    installation = check.installation
    working.given("k", "least ratio", check.limits["mass_ratio"])
    working.given("Wm", "weight of the machines", installation.machine_mass * GRAVITY, "force")
    working.given("Vc", "concrete", _settled_volume(check.analysis), "volume")
    working.given("gc", "its unit weight", installation.structure.unit_weight, "unit_weight")
    working.utilisation("k * Wm / (Vc * gc)")


def centre_of_gravity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Its height against the block's, in m (after IS 2974, through Choudhury's NPTEL lecture 26).

    The lecture asks only that it be low. The top of the concrete is Stillblock's reading of that.
    """
    body = analysis.body
    return compare(body.centre[:, 2] - body.origin[:, 2], -body.origin[:, 2])


RULES = (
    Rule(
        name="eccentricity",
        title="Eccentricity of the weight",
        clause="after IS 2974, but over each side",
        stage=Stage.BODY,
        kind="number",
        judge=eccentricity,
        working=_work_eccentricity,
        keys=(LimitKey("eccentricity", 0.05, eased=raised),),
        of_old_concrete=True,
    ),
    Rule(
        name="mass-ratio",
        title="Weight of concrete for the machines",
        clause="Van Strien 1951, VIII E",
        stage=Stage.DIMENSIONS,
        kind="force",
        judge=mass_ratio,
        working=_work_mass_ratio,
        keys=(LimitKey("mass_ratio", 3.0, eased=lowered_to(1.0)),),
        of_old_concrete=True,
    ),
    Rule(
        name="centre-of-gravity",
        title="Height of the centre of gravity",
        clause="IS 2974: below the top of the concrete",
        stage=Stage.BODY,
        kind="length",
        judge=centre_of_gravity,
        working=demand_over_limit("centre of gravity above the base", "height of the block"),
        keys=(LimitKey("centre_below_top"),),
        keeps_clause=True,
        of_old_concrete=True,
    ),
)
