"""Workings of the rules on motion, with estimates by single masses on springs."""

import math

import numpy as np

from stillblock.concrete.structures.table_top.forces import table_top
from stillblock.constraints import neighbours, transients
from stillblock.constraints.resonance import frequency_ratios
from stillblock.models.arrays import diagonal
from stillblock.models.axes import DIRECTIONS
from stillblock.models.constants import GRAVITY
from stillblock.models.ties import first_greatest
from stillblock.report.workings.subject import Subject, Worker, ratio
from stillblock.report.workings.working import Working

_SOLVED = "the worst over the ranges, from (K + i w C - w² M) x = load"


def _sway_frequency(w: Working, s: Subject) -> None:
    structure, d = table_top(s.analysis), s.analysis.designs
    slab = structure.slab.body((), d).mass
    w.given("nc", "columns", structure.layout.count)
    w.given("E", "Young's modulus", structure.modulus, "pressure")
    w.given("c1", "a column's lesser side", structure.sections(d).min(), "length")
    w.given("c2", "its other side", structure.sections(d).max(), "length")
    w.given("H", "clear height", structure.layout.height, "length")
    w.given("m", "mass above the slab", s.analysis.body.mass - slab, "mass")
    words = "by hand: sway on columns that are fixed at both ends"
    w.work("fs", words, "sqrt(nc * E * c2 * c1^3 / (H^3 * m)) / (2 * pi)", "frequency")


def vertical_frequency(w: Working, s: Subject) -> None:
    """By hand: one mass, on a disc on a half-space (Lysmer 1966) or on the support's own spring."""
    if s.installation.structure.frame:
        _sway_frequency(w, s)
        return
    support, body = s.installation.support, s.analysis.body
    modulus = np.array([support.modulus.low])
    if support.soil is not None and support.kind == "soil":
        w.given(
            "G",
            "least shear modulus under the base",
            support.soil.moduli(body, modulus)[0, 2],
            "pressure",
        )
        w.given("nu", "Poisson's ratio", support.soil.poisson)
        w.given("A", "area of the base", body.base.area, "area")
        w.work(
            "Kz", "by hand: a disc on a half-space", "4 * G * sqrt(A / pi) / (1 - nu)", "stiffness"
        )
    else:
        spring = support.modal_springs(body, modulus, np.array([0.1]))[0][0, 2, 2]
        w.given("Kz", "vertical spring at rest", spring, "stiffness")
    w.given("m", "whole mass", body.mass, "mass")
    w.work("fz", "by hand: the vertical frequency", "sqrt(max(Kz, 0) / m) / (2 * pi)", "frequency")


def _frequency_ratio(w: Working, s: Subject) -> None:
    ratios, judgement = frequency_ratios(s.analysis, s.limits), s.judgement
    if "speed_hz" not in judgement.governs:
        what = str(judgement.governs.get("detail", "the resonance"))
        ratio(what, "the most that is accepted")(w, s)
    else:
        cell = np.unravel_index(s.place, ratios.least.shape[1:])
        below, order = ratios.below[0][cell], s.installation.orders[cell[1]][1]
        speed = float(judgement.governs["speed_hz"])
        w.given("N", "speed", speed, "frequency")
        w.given("n", "order", order)
        w.given("fn", "the resonance nearest to it", order * speed / judgement.demand, "frequency")
        w.work("r", "frequency ratio", "n * N / fn")
        w.given("rb", "edge of the forbidden band", judgement.limit)
        w.utilisation("rb / r" if below else "r / rb")
    vertical_frequency(w, s)


def _single_masses(w: Working, s: Subject) -> str:
    """The amplitude under the order that adds most, with no coupling. Gives its symbol, if any."""
    own, body, governs = s.installation, s.analysis.body, s.judgement.governs
    if not own.shaking or "point" not in governs or own.structure.frame:
        return ""
    point, way = (
        own.point_names.index(str(governs["point"])),
        DIRECTIONS.index(str(governs["direction"])),
    )
    modulus = np.array([own.support.modulus.low])
    orders = [
        (harmonic, np.array([float(governs.get("speed_hz", machine.speed.high))]))
        for machine in own.shaking
        for harmonic in machine.harmonics
    ]
    motions = [
        s.analysis.steady(own.scenarios[0], harmonic, modulus, speed) for harmonic, speed in orders
    ]
    power = {"velocity": 1, "acceleration": 2}.get(s.judgement.rule.kind, 0)
    motion = motions[
        first_greatest([m.amplitude[0, 3 * point + way] * m.omega[0] ** power for m in motions])
    ]
    springs, dashpots = (
        diagonal(each)[0] for each in own.support.springs(body, modulus, motion.omega)
    )
    levers = np.abs(body.point_rows(own.point_places)[0, 3 * point + way])
    w.given("w", "the order that adds most, on the softest soil", motion.omega, "omega")
    terms = []
    for i in np.flatnonzero((levers > 1e-6) & (motion.load[0] > 1e-6 * motion.load.max())):
        name, turns = "xyz"[i % 3], i > 2
        tag, words = f"{'r' * int(turns)}{name}", f"{'about' if turns else 'along'} {name}"
        turning = "turning_" * int(turns)
        w.given(
            f"F{tag}",
            f"its load at the base, {words}",
            motion.load[0, i],
            "moment" if turns else "force",
        )
        w.given(f"K{tag}", "spring", springs[i], f"{turning}stiffness")
        w.given(f"C{tag}", "dashpot", dashpots[i], f"{turning}dashpot")
        w.given(f"M{tag}", "inertia", body.mass_matrix[0, i, i], "inertia" if turns else "mass")
        if turns:
            w.given(f"e{tag}", "lever to the point", levers[i], "length")
        dynamic = f"sqrt((K{tag} - M{tag} * w^2)^2 + (C{tag} * w)^2)"
        w.work(
            f"a{tag}",
            f"by hand: one mass, {words}",
            f"e{tag} * " * int(turns) + f"F{tag} / {dynamic}",
            "length",
        )
        terms.append(f"a{tag}")
    if not terms:
        w.lines.pop()
    return " + ".join(terms)


def _blow(w: Working, s: Subject) -> None:
    (_, hammer), *_ = s.installation.hammers
    vertical_frequency(w, s)
    w.given("mr", "ram", hammer.ram, "mass")
    w.given("v", "its velocity", hammer.velocity, "velocity")
    w.given("e", "restitution", hammer.restitution)
    w.work(
        "ah", "by hand: one undamped mass, struck", "(1 + e) * mr * v / (m * 2 * pi * fz)", "length"
    )


def _vibration(w: Working, s: Subject) -> None:
    kind, rms = s.judgement.rule.kind, s.judgement.governs.get("measure") == "rms"
    ratio(_SOLVED, "its limit", fine=True)(w, s)
    if summed := _single_masses(w, s):
        factor = {"velocity": " * w", "acceleration": " * w^2"}.get(kind, "") + " / sqrt(2)" * rms
        w.work(
            "Dh",
            "by hand: D from that order, with no coupling",
            f"({summed}){factor}" if factor else summed,
            kind,
        )
    elif s.installation.hammers and kind == "amplitude":
        _blow(w, s)


def _pad_stress(w: Working, s: Subject) -> None:
    hammers = [h for _, h in s.installation.hammers if h.pad and h.pad.area]
    hammer = hammers[s.place // len(s.installation.supports)]
    area, weight = (hammer.pad and hammer.pad.area) or 0.0, hammer.anvil * GRAVITY
    w.given("W", "weight on the pad", weight, "force")
    w.given("F", "its greatest force under the blows", s.judgement.demand * area - weight, "force")
    w.given("A", "its area", area, "area")
    w.given("L", "allowable stress", s.judgement.limit, "pressure")
    w.utilisation("(W + F) / (A * L)")


def _anvil_rigidity(w: Working, s: Subject) -> None:
    w.given(
        "f", "highest frequency of the loads", s.installation.forcing.max() / math.tau, "frequency"
    )
    w.given("fa", "frequency of the anvil on its pad", s.judgement.limit, "frequency")
    w.utilisation("2 * f / fa")


def _verification(w: Working, s: Subject) -> None:
    assert s.result.verification is not None
    each = s.result.verification.judgements
    for number, judgement in enumerate(each, start=1):
        w.given(
            f"u{number}",
            f"{judgement.rule.name}, with the elastic model's motion",
            judgement.utilisation,
        )
    w.utilisation(f"max({', '.join([f'u{n + 1}' for n in range(len(each))] + ['0'])})")


WORKERS: dict[str, Worker] = {
    "frequency-ratio": _frequency_ratio,
    **dict.fromkeys(
        ("amplitude", "velocity", "displacement", "acceleration", "run-up-amplitude"), _vibration
    ),
    **dict.fromkeys(
        (rule.name for rule in transients.RULES),
        ratio("the peak of its history, with that of normal running", "its limit", True),
    ),
    **dict.fromkeys(
        (rule.name for rule in neighbours.RULES),
        ratio("the ground's motion, from the base's six reactions", "its limit", True),
    ),
    "anvil-amplitude": ratio(
        "the anvil's greatest travel, as one of two masses", "its limit", True
    ),
    "pad-stress": _pad_stress,
    "anvil-rigidity": _anvil_rigidity,
    "measured-vibration": ratio(
        "the reading over its limit, times the change that new concrete makes", "limit"
    ),
    "verification": _verification,
}
