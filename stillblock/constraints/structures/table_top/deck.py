"""Rules on a table-top's deck."""

import numpy as np

from stillblock.concrete.codes.registry import code_of
from stillblock.concrete.slabs import most_steel
from stillblock.concrete.structures.table_top.forces import member_forces
from stillblock.concrete.structures.table_top.geometry import (
    clear_span,
    deck_depth,
    overhang,
    table_top_of,
)
from stillblock.constraints.edge_clearance import EDGE_CLEARANCE, plan_for_baseplates
from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import X_AND_Y, Rule, RuleCheck, Stage, compare, demand_over_limit
from stillblock.constraints.structures.table_top.shared import by_combination, table_top_key
from stillblock.models.analysis.interface import Analysis
from stillblock.models.forces.frame_loads import bounds, combinations, statics_of
from stillblock.models.structures.frame.layout import DECK_THICKNESS

# The factors on a weight that helps, on other weight, on live loads and on dynamic loads.
_LIVE_LOADS_ALONE = (0, 0, 1, 0)


def deck_clearance(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Concrete beyond each baseplate, in m."""
    layout = table_top_of(analysis.installation).layout
    sides = np.array([[layout.length, layout.width]])
    return compare(plan_for_baseplates(analysis, limits), sides, X_AND_Y)


def deck_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The thickness that the longest clear span or overhang needs, in m.

    It keeps a search from thin decks, which would flap between the places that are judged.
    """
    span = np.maximum(clear_span(analysis), 2 * overhang(analysis))
    thickness = analysis.installation.structure.depth_under_machines(analysis.designs)
    return compare(span / limits["deck_slenderness"], thickness)


def deck_bending(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The greatest factored moment against what the most steel gives, in N m/m."""
    detailing, code = analysis.installation.detailing, code_of(analysis.installation)
    forces = member_forces(analysis)
    depth = deck_depth(analysis)
    strength = code.bending_strength(detailing, most_steel(detailing, depth), depth)
    ways, faces = ["along x", "along y"], ["sagging", "hogging"]
    return by_combination(forces.names, forces.deck[..., :2], strength, ways, faces)


def deck_shear(analysis: Analysis, limits: Limits) -> RuleCheck:
    """With the most stirrups, in N/m."""
    detailing, code = analysis.installation.detailing, code_of(analysis.installation)
    forces = member_forces(analysis)
    strength = code.strength_with_stirrups(detailing, deck_depth(analysis))
    return by_combination(forces.names, forces.deck[..., :1, 2], strength, ["at its worst place"])


def bearing_deflection(analysis: Analysis, limits: Limits) -> RuleCheck:
    """How far the shaft's line bends out of straight under any load but the weight, in m.

    The weight is there when the shaft is aligned. Each load counts at its worst.
    """
    strips = table_top_of(analysis.installation).layout.strips
    line = np.array([[1.0, strip.at[0]] for strip in strips])
    less_the_best_line = np.eye(len(strips)) - line @ np.linalg.pinv(line)
    moved = np.array([frame.strips[:, 1:] for frame in statics_of(analysis)])
    bent = np.einsum("st,ntdl->nsdl", less_the_best_line, moved)
    between_pairs = bent[:, :, None] - bent[:, None]
    cases = combinations(analysis, False)
    worst = [
        bounds(between_pairs, case, slice(None), _LIVE_LOADS_ALONE, False)[1].max(axis=(1, 2))
        for case in cases
    ]
    names = [case.name for case in cases]
    limit = limits["bearing_deflection"]
    return by_combination(names, np.stack(worst, axis=1), limit, ["across", "vertical"])


RULES = (
    Rule(
        name="deck-clearance",
        title="Clearance round the baseplates",
        clause="IS 2974",
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=deck_clearance,
        working=demand_over_limit(
            "side that holds the baseplates and their clearance", "side of the deck"
        ),
        keys=(EDGE_CLEARANCE,),
        of_old_concrete=True,
    ),
    Rule(
        name="deck-rigidity",
        title="Thickness of the deck for its span",
        clause="a rule of thumb",
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=deck_rigidity,
        working=demand_over_limit("longest clear span, over the slenderness allowed", "thickness"),
        keys=(table_top_key("deck_slenderness", 6.0, "number", "a rule of thumb"),),
        sets=(DECK_THICKNESS,),
        of_old_concrete=True,
    ),
    Rule(
        name="deck-bending",
        title="Bending of the deck",
        clause=lambda clauses: clauses.bending,
        stage=Stage.RUN_UP,
        kind="moment_flow",
        judge=deck_bending,
        working=demand_over_limit(
            "greatest factored moment, with the twist", "strength with the most steel"
        ),
        of_old_concrete=True,
    ),
    Rule(
        name="deck-shear",
        title="Shear in the deck",
        clause=lambda clauses: clauses.shear_with_stirrups,
        stage=Stage.RUN_UP,
        kind="shear_flow",
        judge=deck_shear,
        working=demand_over_limit("greatest factored shear", "strength with the most links"),
        of_old_concrete=True,
    ),
    Rule(
        name="bearing-deflection",
        title="Deflection between the bearings",
        clause="assumed, under the loads of ACI 351.3R-04, 3.2.1.6",
        stage=Stage.RESPONSE,
        kind="amplitude",
        judge=bearing_deflection,
        working=demand_over_limit(
            "greatest difference from a straight line", "its limit", small_units=True
        ),
        keys=(
            table_top_key(
                "bearing_deflection", 0.25e-3, "amplitude", "assumed: ask the machine's maker"
            ),
        ),
        of_old_concrete=True,
    ),
)
