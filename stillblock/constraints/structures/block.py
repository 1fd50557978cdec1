"""A block's own rule, and estimates of its motion by single masses on springs."""

import numpy as np

from stillblock.constraints.edge_clearance import EDGE_CLEARANCE, plan_for_baseplates
from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import X_AND_Y, Rule, RuleCheck, Stage, WorstCheck, compare
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array, diagonal
from stillblock.models.axes import DIRECTIONS
from stillblock.models.dynamics.steady.motion import Motion
from stillblock.models.ties import first_greatest
from stillblock.models.working import Working


def edge_clearance(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Concrete all round each baseplate, in m (IS 2974, through Choudhury's NPTEL lecture 26)."""
    sides = np.column_stack([analysis.designs.length, analysis.designs.width])
    return compare(plan_for_baseplates(analysis, limits), sides, X_AND_Y)


def _work_edge_clearance(working: Working, check: WorstCheck) -> None:
    clearance = check.limits["edge_clearance"]
    reach = check.demand / 2 - clearance
    working.given("a", "from the block's centre to a baseplate's far edge", reach, "length")
    working.given("c", "least clearance", clearance, "length")
    working.given("B", "side of the block", check.limit, "length")
    working.utilisation("2 * (a + c) / B")


RULES = (
    Rule(
        name="edge-clearance",
        title="Clearance round the baseplates",
        clause="IS 2974",
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=edge_clearance,
        working=_work_edge_clearance,
        keys=(EDGE_CLEARANCE,),
        sets=("length", "width"),
        of_old_concrete=True,
    ),
)


def vertical_frequency(working: Working, analysis: Analysis) -> None:
    """One mass, on a disc on a half-space (Lysmer 1966) or on the support's own spring."""
    support, body = analysis.installation.support, analysis.body
    modulus = np.array([support.modulus.low])
    if support.soil is not None and support.soil_under_base:
        under_the_base = support.soil.moduli(body, modulus)[0, 2]
        working.given("G", "least shear modulus under the base", under_the_base, "pressure")
        working.given("nu", "Poisson's ratio", support.soil.poisson)
        working.given("A", "area of the base", body.base.area, "area")
        disc = "4 * G * sqrt(A / pi) / (1 - nu)"
        working.work("Kz", "by hand: a disc on a half-space", disc, "stiffness")
    else:
        spring = support.modal_springs(body, modulus, np.array([0.1]))[0][0, 2, 2]
        working.given("Kz", "vertical spring at rest", spring, "stiffness")
    working.given("m", "whole mass", body.mass, "mass")
    frequency = "sqrt(max(Kz, 0) / m) / (2 * pi)"
    working.work("fz", "by hand: the vertical frequency", frequency, "frequency")


def _strongest_order(check: WorstCheck, channel: int, modulus: Array) -> Motion:
    """The motion under the order that adds most to one point in one direction."""
    motions = []
    for machine in check.installation.shaking:
        speed = np.array([float(check.governs.get("speed_hz", machine.speed.high))])
        motions += [
            check.analysis.steady(check.scenario, harmonic, modulus, speed)
            for harmonic in machine.harmonics
        ]
    power = {"velocity": 1, "acceleration": 2}.get(check.kind, 0)
    shares = [motion.amplitude[0, channel] * motion.omega[0] ** power for motion in motions]
    return motions[first_greatest(shares)]


def uncoupled_amplitude(working: Working, check: WorstCheck) -> str:
    """Under the order that adds most, with one mass for each motion. Returns their sum."""
    installation, body, governs = check.installation, check.analysis.body, check.governs
    if not installation.shaking or "point" not in governs:
        return ""
    point = installation.point_names.index(str(governs["point"]))
    channel = 3 * point + DIRECTIONS.index(str(governs["direction"]))
    modulus = np.array([check.scenario.modulus.low])
    motion = _strongest_order(check, channel, modulus)
    loads = motion.load[0]
    levers = np.abs(body.point_rows(installation.point_places)[0, channel])
    components = np.flatnonzero((levers > 1e-6) & (loads > 1e-6 * loads.max()))
    if not components.size:
        return ""

    springs, dashpots = check.scenario.support.springs(body, modulus, motion.omega)
    working.given("w", "the order that adds most, on the softest soil", motion.omega, "omega")
    terms = []
    for component in components:
        axis, turns = DIRECTIONS[component % 3], component > 2
        if turns:
            tag, way = f"r{axis}", f"about {axis}"
            load, spring, dashpot, mass = (
                "moment",
                "turning_stiffness",
                "turning_dashpot",
                "inertia",
            )
        else:
            tag, way = axis, f"along {axis}"
            load, spring, dashpot, mass = "force", "stiffness", "dashpot", "mass"
        working.given(f"F{tag}", f"its load at the base, {way}", loads[component], load)
        working.given(f"K{tag}", "spring", diagonal(springs)[0, component], spring)
        working.given(f"C{tag}", "dashpot", diagonal(dashpots)[0, component], dashpot)
        working.given(f"M{tag}", "inertia", diagonal(body.mass_matrix)[0, component], mass)
        amplitude = f"F{tag} / sqrt((K{tag} - M{tag} * w^2)^2 + (C{tag} * w)^2)"
        if turns:
            working.given(f"e{tag}", "lever to the point", levers[component], "length")
            amplitude = f"e{tag} * {amplitude}"
        working.work(f"a{tag}", f"by hand: one mass, {way}", amplitude, "length")
        terms.append(f"a{tag}")
    return " + ".join(terms)
