"""Workings of the rules on a table-top."""

import numpy as np

from stillblock.concrete.codes import aci_318
from stillblock.concrete.structures.table_top.forces import (
    inset_of_bars,
    member_forces,
    most_column_steel,
    sway_index,
    table_top,
)
from stillblock.models.constants import GRAVITY
from stillblock.models.forces.frame_loads import statics_of
from stillblock.report.workings.subject import Subject, Worker, ratio
from stillblock.report.workings.working import Working


def _column_slenderness(w: Working, s: Subject) -> None:
    w.given("H", "clear height", table_top(s.analysis).layout.height, "length")
    w.given("c", "the column's side", s.judgement.limit, "length")
    w.given("k", "greatest height for each side", s.limits["column_slenderness"])
    w.utilisation("H / (c * k)")


def _sway_stability(w: Working, s: Subject) -> None:
    structure, own = table_top(s.analysis), s.installation
    drift = GRAVITY * statics_of(s.analysis)[0].drift[s.place]
    w.given("d", "sway of the columns' tops, with the weight acting sideways", drift, "length")
    w.given("H", "clear height", structure.layout.height, "length")
    w.given("gD", "factor on weights", own.detailing.dead_factor)
    w.work("Q", "stability index, cracked and with the columns' bowing", "1.2 * gD * d / (0.7 * H)")
    w.utilisation("Q / (1 - 1 / 1.4)")


def _column_strength(w: Working, s: Subject) -> None:
    own, forces, steel = (
        s.installation.detailing,
        member_forces(s.analysis),
        most_column_steel(s.analysis),
    )
    case, column, check = np.unravel_index(s.place, (*forces.pushes.shape[1:3], 3))
    sides, pushes = (
        table_top(s.analysis).sections(s.analysis.designs)[0],
        forces.pushes[0, case, column],
    )
    w.given("P1", "least factored push", pushes[0], "force")
    w.given("P2", "greatest factored push", pushes[1], "force")
    w.given("As", "the most steel", steel, "area")
    if check:
        w.given("D", "demand over strength", s.judgement.demand)
        w.utilisation("D")
        return
    strengths, inset = (own.strength, own.yield_strength), inset_of_bars(own)
    nominal = pushes[:, None] / aci_318.ON_A_COLUMN
    carried = aci_318.column_moment(nominal, sides, sides[::-1], steel, inset, strengths).min(
        axis=0
    )
    for axis, name in enumerate("xy"):
        w.given(
            f"M{name}",
            f"factored moment about {name}",
            forces.moments[0, case, column, axis],
            "moment",
        )
        w.given(
            f"Q{name}",
            "stability index of that sway",
            min(sway_index(s.analysis)[0, 1 - axis], 0.95),
        )
        w.given(f"R{name}", "nominal strength, at the worse push", carried[axis], "moment")
    w.utilisation("(Mx / (1 - Qx) / Rx + My / (1 - Qy) / Ry) / 0.65")


WORKERS: dict[str, Worker] = {
    "deck-clearance": ratio(
        "side that holds the baseplates and their clearance", "side of the deck"
    ),
    "slab-cover": ratio("side that holds the columns", "side of the slab"),
    "slab-clearance": ratio("side that holds the columns and their clearance", "side of the slab"),
    "column-fit": ratio("over 1 if a column is out of place", "limit"),
    "column-slenderness": _column_slenderness,
    "deck-rigidity": ratio("longest clear span, over the slenderness allowed", "thickness"),
    "sway-stability": _sway_stability,
    "column-strength": _column_strength,
    "deck-bending": ratio(
        "greatest factored moment, with the twist", "strength with the most steel"
    ),
    "deck-shear": ratio("greatest factored shear", "strength with the most links"),
    "slab-punching": ratio(
        "1.5 times the factored push, for its moment", "strength round the column"
    ),
    "bearing-deflection": ratio("greatest difference from a straight line", "its limit", True),
    "deck-isolators": ratio("load on the worst isolator, or its relief", "what it may be"),
}
