"""Workings of the rules on shape and weight."""

from stillblock.constraints.proportions import LEAST_SOIL_OVER_ROCK, THINNEST_BLOCK, THINNEST_MAT
from stillblock.models.constants import GRAVITY
from stillblock.models.structures.pedestals import sways
from stillblock.report.workings.subject import Subject, Worker, ratio
from stillblock.report.workings.working import Working


def _eccentricity(w: Working, s: Subject) -> None:
    body = s.analysis.settled
    sides = (body.base.a[0], body.base.b[0])
    w.given("xg", "centre of gravity, in that direction", body.centre[0, s.place], "length")
    w.given("xb", "centroid of the base", body.origin[0, s.place], "length")
    w.given(
        "B",
        "side of the base",
        min(sides) if s.limits["eccentricity_of_least_side"] else sides[s.place],
        "length",
    )
    w.given("L", "allowable share", s.judgement.limit)
    w.utilisation("abs(xg - xb) / (B * L)")


def _mass_ratio(w: Working, s: Subject) -> None:
    structure = s.installation.structure
    w.given("k", "least ratio", s.limits["mass_ratio"])
    w.given("Wm", "weight of the machines", s.installation.machine_mass * GRAVITY, "force")
    w.given("Vc", "concrete", structure.volume(structure.settled(s.analysis.designs)), "volume")
    w.given("gc", "its unit weight", structure.unit_weight, "unit_weight")
    w.utilisation("k * Wm / (Vc * gc)")


def _edge_clearance(w: Working, s: Subject) -> None:
    margin = s.limits["edge_clearance"]
    w.given(
        "a",
        "from the block's centre to a baseplate's far edge",
        s.judgement.demand / 2 - margin,
        "length",
    )
    w.given("c", "least clearance", margin, "length")
    w.given("B", "side of the block", s.judgement.limit, "length")
    w.utilisation("2 * (a + c) / B")


def _block_rigidity(w: Working, s: Subject) -> None:
    design = s.result.design
    shorter, longer = sorted((design["length"], design["width"]))
    w.given("B", "shorter side", shorter, "length")
    w.given("L", "longer side", longer, "length")
    w.given("h", "height", design["height"], "length")
    if s.judgement.rule.name == "old-block-rigidity":
        w.utilisation("max(B / 5, L / 10) / (1.5 * h)")
    else:
        w.given("h0", "least height", THINNEST_BLOCK, "length")
        w.utilisation("max(h0, B / 5, L / 10) / h")


def _mat_rigidity(w: Working, s: Subject) -> None:
    structure = s.installation.structure
    part = [p for p in structure.cantilevers(s.analysis.designs) if p.new or structure.rigid][
        s.place
    ]
    w.given("a", f"greatest reach of the {part.name}", part.reach, "length")
    if not s.judgement.demand:
        w.utilisation("0")
        return
    w.given("k", "greatest reach for each thickness", s.limits["mat_slenderness"])
    w.given("t0", "least thickness", THINNEST_MAT * part.new, "length")
    w.given("t", "thickness", part.thickness, "length")
    w.utilisation("max(t0, a / k) / t")


def _pedestal_rigidity(w: Working, s: Subject) -> None:
    own = s.installation
    sway = sways(own.structure, own.machines)[s.place]
    w.given("w", "highest frequency of the loads", own.fastest, "omega")
    w.given("fp", "the pedestal's own, as a cantilever with its load", sway.free, "frequency")
    w.given("k", "its height over its least side", sway.slenderness)
    w.utilisation("max(2 * w / (2 * pi * fp), k / 4)")


def _founding_depth(w: Working, s: Subject) -> None:
    w.given(
        "a",
        "top of the concrete above grade",
        s.installation.structure.site.top_above_grade or 0.0,
        "length",
    )
    w.given("Df", "least depth below grade", s.limits["founding_depth"], "length")
    w.given("h", "height of the block", s.judgement.limit, "length")
    w.utilisation("max(a + Df, 0) / h")


def _soil_over_rock(w: Working, s: Subject) -> None:
    w.given("D", "depth of the base", s.analysis.body.depth, "length")
    w.given("t0", "least soil under it", LEAST_SOIL_OVER_ROCK, "length")
    w.given("H", "depth of the rock", s.judgement.limit, "length")
    w.utilisation("(D + t0) / H")


def _width_to_shaft(w: Working, s: Subject) -> None:
    w.given("k", "least ratio", s.limits["width_to_shaft"])
    w.given("h", "height of the concrete", -s.analysis.body.origin[0, 2], "length")
    w.given("hs", "the shaft above it", s.limits["shaft_height"], "length")
    w.given("B", "width of the base", s.judgement.limit, "length")
    w.utilisation("k * (h + hs) / B")


WORKERS: dict[str, Worker] = {
    "eccentricity": _eccentricity,
    "mass-ratio": _mass_ratio,
    "edge-clearance": _edge_clearance,
    "block-rigidity": _block_rigidity,
    "old-block-rigidity": _block_rigidity,
    "mat-rigidity": _mat_rigidity,
    "pedestal-rigidity": _pedestal_rigidity,
    "mat-cover": ratio("across the block's corners", "diameter of the mat"),
    "fit": ratio("size that holds the pedestals and pits", "size of the block"),
    "founding-depth": _founding_depth,
    "soil-over-rock": _soil_over_rock,
    "centre-of-gravity": ratio("centre of gravity above the base", "height of the block"),
    "width-to-shaft": _width_to_shaft,
}
