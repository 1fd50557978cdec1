"""Workings of the rules on the strength of the concrete, its dowels and its bolts."""

from stillblock.concrete.codes import aci_318
from stillblock.constraints import anchorage
from stillblock.constraints.slabs import Slab, bearing_of, slabs_of
from stillblock.constraints.strength import LEVER, joint_depth, most_dowels, most_steel, punch_of
from stillblock.models.arrays import Array
from stillblock.report.workings.subject import Subject, Worker
from stillblock.report.workings.working import Working

_MOMENT = "k * max(qn * a * (a + s), qh * a^2) / 2 + qu * s^2 / 8"


def _pressures(w: Working, s: Subject, slab: Slab) -> None:
    own, bearing = s.installation.detailing, bearing_of(s.analysis)
    w.given("q1", "greatest pressure under the lasting loads", bearing.steady, "pressure")
    w.given("q2", "what the load cases add", bearing.occasional, "pressure")
    w.given("q3", "what the vibration adds", bearing.dynamic, "pressure")
    formula = f"{own.dead_factor:g} * q1 + {own.live_factor:g} * (q2 + {own.fatigue_factor:g} * q3)"
    w.work("qu", "factored pressure", formula, "pressure")
    w.given("g", "own weight, with any fill", slab.weight, "pressure")
    w.work("qn", "net pressure", f"max(qu - {own.dead_factor:g} * g, 0)", "pressure")


def _loads(w: Working, s: Subject, slab: Slab) -> None:
    w.fine = True
    _pressures(w, s, slab)
    w.given("qh", "factored load if the ground leaves it hanging", slab.hanging, "pressure")
    w.given("a", f"reach of the {slab.name}", slab.reach, "length")
    w.given("s", "span between point supports", slab.span, "length")
    w.given("k", "width carried by each width of its root", slab.gathering)


def _concrete_in_shear(w: Working, s: Subject, depth: Array) -> None:
    own = s.installation.detailing
    w.given("d", "effective depth", depth, "length")
    w.given("d0", "depth at which size begins to tell", 0.25, "length")
    w.work("ls", "size factor", "min(sqrt(2 / (1 + d / d0)), 1)")
    _root_strength(w, s)
    w.given("phi", "strength factor", own.shear_factor)


def _root_strength(w: Working, s: Subject) -> None:
    root = aci_318.root_strength(s.installation.detailing.strength)
    w.given("rc", "the root of f'c in MPa, as a stress", root, "pressure")


def _bending(w: Working, s: Subject) -> None:
    slab, own = slabs_of(s.analysis)[s.place], s.installation.detailing
    _loads(w, s, slab)
    w.work("Mu", "factored moment", _MOMENT, "moment_flow")
    w.given("d", "effective depth", slab.depth, "length")
    w.given("fc", "strength of the concrete", own.strength, "pressure")
    w.given("fy", "and of the steel", own.yield_strength, "pressure")
    w.given("phi", "strength factor", own.bending_factor)
    w.given("As", "the most steel that can be placed", most_steel(own, slab.depth), "steel_area")
    w.work("Mn", "its strength", "As * fy * (d - As * fy / (1.7 * fc))", "moment_flow")
    w.utilisation("Mu / (phi * Mn)")
    needed = "0.85 * fc * d / fy * (1 - sqrt(max(1 - 2 * Mu / (0.85 * phi * fc * d^2), 0)))"
    w.work("An", "the steel that Mu needs", needed, "steel_area")


def _one_way_shear(w: Working, s: Subject) -> None:
    slab = slabs_of(s.analysis)[s.place]
    _loads(w, s, slab)
    _concrete_in_shear(w, s, slab.depth)
    w.work("Vu", "factored shear", "k * max(qn, qh) * max(a - d, 0) + qu * s", "shear_flow")
    w.given(
        "As",
        "the most steel that can be placed",
        most_steel(s.installation.detailing, slab.depth),
        "steel_area",
    )
    w.work("Vc", "strength with no stirrups", "0.66 * ls * (As / d)^(1 / 3) * rc * d", "shear_flow")
    w.utilisation("Vu / (phi * Vc)")


def _punching(w: Working, s: Subject) -> None:
    w.fine, punch = True, punch_of(s.analysis)
    _pressures(w, s, slabs_of(s.analysis)[0])
    w.given("A", "area that loads the perimeter", punch.area, "area")
    w.work(
        "Vu",
        "factored shear",
        "qn * A" if bearing_of(s.analysis).count is None else "qu * A",
        "force",
    )
    _concrete_in_shear(w, s, punch.depth)
    w.given("b0", "perimeter", punch.perimeter, "length")
    w.given("beta", "long side over short", punch.aspect)
    w.work("c", "factor", "min(0.33, 0.17 * (1 + 2 / beta), 0.083 * (2 + 20 * d / b0))")
    w.utilisation("Vu / (phi * c * ls * rc * b0 * d)")


def _dowels(w: Working, s: Subject) -> None:
    own = s.installation.detailing
    _loads(w, s, slabs_of(s.analysis)[0])
    w.work("Mu", "factored moment", _MOMENT, "moment_flow")
    w.work("Vu", "factored shear", "k * max(qn, qh) * a + qu * s", "shear_flow")
    w.given("d", "effective depth of the joint", joint_depth(s.analysis), "length")
    w.given("phib", "strength factor in bending", own.bending_factor)
    w.given("phiv", "and in shear", own.shear_factor)
    w.given("mu", "friction of a roughened joint", aci_318.JOINT_FRICTION)
    w.given("fy", "strength of the steel", own.yield_strength, "pressure")
    formula = f"(Mu / (phib * {LEVER} * d) + Vu / (2 * phiv * mu)) / fy"
    w.work("An", "dowels needed at each face", formula, "steel_area")
    w.given("As", "the most that can be placed", most_dowels(s.analysis), "steel_area")
    w.utilisation("An / As")


def _anchor_bolts(w: Working, s: Subject) -> None:
    w.fine, bolt = True, anchorage.boltings(s.analysis)[s.place // len(anchorage.CHECKS)]
    w.given("T", "factored tension on the worst bolt", bolt.tension, "force")
    w.given("V", "factored shear", bolt.shear, "force")
    w.given("P", "preload that holds both by friction", bolt.preload, "force")
    w.given("db", "diameter", bolt.sizes[bolt.size[0]].diameter, "length")
    w.work("As", "area at the thread", f"{anchorage.AT_THE_THREAD} * pi * db^2 / 4", "area")
    w.given("fy", "yield strength", bolt.anchors.yield_strength, "pressure")
    w.given("fu", "tensile strength that counts", anchorage.ultimate(bolt.anchors), "pressure")
    w.work("u1", "preload", f"P / ({anchorage.TIGHTEST} * As * fy)")
    w.work("u2", "tension", f"T / ({aci_318.ON_TENSION} * As * fu)")
    w.work(
        "u3",
        "shear",
        f"V / ({aci_318.ON_SHEAR} * {anchorage.IN_SHEAR} * {anchorage.ON_GROUT} * As * fu)",
    )
    w.given("hef", "embedment", bolt.embedment, "length")
    w.given("h0", "one millimetre, the code's unit", 1e-3, "length")
    w.given("Ac", "area in plan of the weakest cone", bolt.cone, "area")
    w.given("c", "least distance to an edge", bolt.edge, "length")
    _root_strength(w, s)
    cone = "Ac / (9 * hef^2) * min(0.7 + 0.2 * c / hef, 1) * 10 * rc * hef^1.5 * sqrt(h0)"
    w.work("Ncb", "strength of the cone", cone, "force")
    w.work("u4", "breakout", f"T / ({aci_318.ON_BREAKOUT} * Ncb)")
    w.given("sb", "least spacing", bolt.spacing, "length")
    w.work("u5", "edge distance and spacing", f"{aci_318.CLEAR_DIAMETERS:g} * db / min(c, sb)")
    w.given("hc", "concrete under the plate", anchorage.UNDER_THE_PLATE, "length")
    w.given("h", "depth of the concrete", bolt.room, "length")
    w.work("u6", "depth", "(hef + hc) / h")
    w.utilisation("max(u1, u2, u3, u4, u5, u6)")


WORKERS: dict[str, Worker] = {
    "bending": _bending,
    "one-way-shear": _one_way_shear,
    "punching": _punching,
    "dowels": _dowels,
    "anchor-bolts": _anchor_bolts,
}
