"""ACI 318-19, for normal-weight concrete. It was read second-hand.

The functions give nominal strengths in N, m and Pa, for each metre of width where it is a slab's.
`Aci318` puts the factors on them, and writes their workings from the same constants.
"""

import numpy as np

from stillblock.concrete.codes.interface import Clauses, ConcreteCode
from stillblock.models.arrays import Array
from stillblock.models.machines.machine import Anchors
from stillblock.models.structures.detailing import Detailing
from stillblock.models.working import Working

NAME = "ACI 318-19"
MPA, MM = 1e6, 1e-3

# The stress in the rectangular block, as a share of f'c (22.2.2.4.1).
BLOCK_STRESS = 0.85
# The steel's modulus times the strain at which concrete crushes (22.2.2.1), in Pa.
CRUSHING_STRESS = 600e6
# The least steel at a beam's face in tension, times its yield strength, in Pa (9.6.1.2).
LEAST_IN_A_BEAM = 1.4e6
# The share of its squash load that a tied column may carry (22.4.2.1).
SQUASH_SHARE = 0.8

# The most that the root of f'c may count for in shear, in MPa (22.5.3.1).
MOST_ROOT_STRENGTH = 8.3
# The effective depth beyond which size weakens concrete in shear, in m (22.5.5.1.3).
SIZE_DEPTH = 0.25
# Shear stresses over the root of f'c: the concrete's without stirrups and with them (table
# 22.5.5.1), and the most that stirrups add at their usual spacing (table 9.7.6.2.2).
WITHOUT_STIRRUPS, WITH_STIRRUPS, BY_STIRRUPS = 0.66, 0.17, 0.33
# The greatest spacing of stirrups, in m (table 9.7.6.2.2).
WIDEST_STIRRUPS = 0.6
# The coefficients of rows (a), (b) and (c) of table 22.6.5.2, and its alpha_s at a corner.
PUNCHING_A, PUNCHING_B, PUNCHING_C, AT_A_CORNER = 0.33, 0.17, 0.083, 20

# The factors on an anchor's steel in tension and in shear, and on its concrete (17.5.3).
TENSION_FACTOR, ANCHOR_SHEAR_FACTOR, BREAKOUT_FACTOR = 0.75, 0.65, 0.7
# A bolt in shear has this share of its tensile strength, and this again on grout (17.7.1.2).
IN_SHEAR, ON_GROUT = 0.6, 0.8
# An anchor's cone reaches this many embedments to each side, and so has this area (17.6.2.1).
CONE_REACH = 1.5
WHOLE_CONE = (2 * CONE_REACH) ** 2
# k_c of a cast-in anchor, for N, mm and MPa (17.6.2.2.1).
CAST_IN = 10
# The factor for an edge, at the edge itself and for each embedment from it (17.6.2.4.1).
AT_AN_EDGE, FROM_AN_EDGE = 0.7, 0.2

# Bars lap by so many diameters. It is Stillblock's own choice, in place of clause 25.5.
LAP_DIAMETERS = 50

# The search for a column's neutral axis halves its range so many times.
_HALVINGS = 18


def root_strength(strength: float) -> float:
    """sqrt(f'c) in MPa, as a stress in Pa (22.5.3.1)."""
    return min(float(np.sqrt(strength / MPA)), MOST_ROOT_STRENGTH) * MPA


def size_factor(depth: Array) -> Array:
    """lambda_s, for an effective depth in m (22.5.5.1.3)."""
    return np.minimum(np.sqrt(2 / (1 + depth / SIZE_DEPTH)), 1.0)


def moment(steel: Array, depth: Array, strength: float, yield_strength: float) -> Array:
    """In N m/m, by the rectangular stress block (22.2 and 22.3)."""
    tension = steel * yield_strength
    return tension * (depth - tension / (2 * BLOCK_STRESS * strength))


def steel_for(needed: Array, depth: Array, strength: float, yield_strength: float) -> Array:
    """The inverse of `moment`, in m^2/m. It grows no more once the whole depth is compressed."""
    spare = np.maximum(1 - 2 * needed / (BLOCK_STRESS * strength * depth**2), 0.0)
    return np.asarray(BLOCK_STRESS * strength * depth / yield_strength * (1 - np.sqrt(spare)))


def one_way_shear(steel: Array, depth: Array, strength: float) -> Array:
    """In N/m, with no stirrups (table 22.5.5.1(c))."""
    factor = WITHOUT_STIRRUPS * size_factor(depth) * np.cbrt(steel / depth)
    return factor * root_strength(strength) * depth


def two_way_shear(perimeter: Array, depth: Array, aspect: Array, strength: float) -> Array:
    """In N, as for a corner column, which is the weakest (table 22.6.5.2)."""
    by_shape = PUNCHING_B * (1 + 2 / aspect)
    by_perimeter = PUNCHING_C * (2 + AT_A_CORNER * depth / perimeter)
    factor = np.minimum(np.minimum(PUNCHING_A, by_shape), by_perimeter)
    return factor * size_factor(depth) * root_strength(strength) * perimeter * depth


def anchor_strength(anchors: Anchors) -> float:
    """The tensile strength that may be counted, in Pa (17.6.1.2)."""
    return min(anchors.tensile_strength, 1.9 * anchors.yield_strength, 860 * MPA)


def breakout(embedment: Array, cone_area: Array, edge_distance: Array, strength: float) -> Array:
    """In N, of one cast-in anchor in cracked concrete (17.6.2)."""
    basic = CAST_IN * root_strength(strength) / MPA * (embedment / MM) ** 1.5
    edge_factor = np.minimum(AT_AN_EDGE + FROM_AN_EDGE * edge_distance / embedment, 1.0)
    return np.asarray(cone_area / (WHOLE_CONE * embedment**2) * edge_factor * basic)


def block_depth_share(strength: float) -> float:
    """beta_1: the depth of the stress block over that of the neutral axis (table 22.2.2.4.3)."""
    return float(np.clip(0.85 - 0.05 * (strength / MPA - 28) / 7, 0.65, 0.85))


def column_moment(
    axial: Array,
    width: Array,
    depth: Array,
    steel: Array,
    inset: float,
    strengths: tuple[float, float],
) -> Array:
    """In N m, under an `axial` compression, by strain compatibility (22.2 and 22.4).

    The steel is spread evenly round the four faces, `inset` from them. `strengths` are f'c and fy.
    The moment is zero where the axial load alone is too much.
    """
    strength, yield_strength = strengths
    # The last axis is that of six layers of bars: one at each face, and four between.
    axial, width, depth, steel = (
        values[..., None] for values in np.broadcast_arrays(axial, width, depth, steel)
    )
    cage_width = np.maximum(width - 2 * inset, MM)
    cage_depth = np.maximum(depth - 2 * inset, MM)
    levels = (depth - cage_depth) / 2 + cage_depth * np.array([0, 1 / 8, 3 / 8, 5 / 8, 7 / 8, 1])
    shares = np.where([1, 0, 0, 0, 0, 1], cage_width / 2, cage_depth / 4)
    layers = steel * shares / (cage_width + cage_depth)
    block_stress = BLOCK_STRESS * strength
    block_share = block_depth_share(strength)

    low, high = np.zeros_like(depth), 4 * depth
    for _ in range(_HALVINGS):
        neutral = (low + high) / 2
        block = np.minimum(block_share * neutral, depth)
        stress = np.clip(CRUSHING_STRESS * (1 - levels / neutral), -yield_strength, yield_strength)
        # A bar displaces concrete as the block passes over it, and not all at once.
        displaced = np.clip((block - levels) / inset + 0.5, 0, 1)
        in_bars = layers * (stress - block_stress * displaced)
        in_concrete = block_stress * width * block
        too_deep = in_concrete + in_bars.sum(axis=-1, keepdims=True) > axial
        low, high = np.where(too_deep, low, neutral), np.where(too_deep, neutral, high)

    of_concrete = (in_concrete * (depth - block) / 2)[..., 0]
    of_bars = (in_bars * (depth / 2 - levels)).sum(axis=-1)
    balanced = ((low > 0) & (high < 4 * depth))[..., 0]
    return np.where(balanced, np.maximum(of_concrete + of_bars, 0.0), 0.0)


def _cited(clauses: str) -> str:
    return f"{NAME}, {clauses}, read second-hand"


def _give_root_strength(working: Working, detailing: Detailing) -> None:
    root = root_strength(detailing.strength)
    working.given("rc", "the root of f'c in MPa, as a stress", root, "pressure")


class Aci318(ConcreteCode):
    name = NAME
    clauses = Clauses(
        bending=_cited("22.2 and 22.3"),
        one_way_shear=_cited("table 22.5.5.1(c)"),
        shear_with_stirrups=_cited("22.5"),
        punching=_cited("table 22.6.5.2"),
        shear_friction=_cited("22.9.4.2"),
        sway=_cited("6.2.5.3 and 6.6.4.4"),
        column=_cited("22.4 and 22.5"),
        anchors=_cited("17.6.1, 17.6.2, 17.7.1 and 17.9.2"),
        least_steel=_cited("7.6.1.1 and 24.4.3.2"),
    )

    dead_factor = 1.4  # 5.3.1
    live_factor = 1.6  # 5.3.1
    helping_factor = 0.9  # 5.3.1
    bending_factor = 0.9  # 21.2.2
    shear_factor = 0.75  # 21.2.1
    column_factor = 0.65  # 21.2.2

    least_slab_ratio = 0.0018  # 7.6.1.1 and 24.4.3.2
    least_column_ratio = 0.01  # 10.6.1.1
    least_stirrup_stress = 0.35 * MPA  # 9.6.3.4 and 10.6.2.2
    joint_friction = 1.0  # Table 22.9.4.2
    cracked_stiffness = 0.7  # 6.6.3.1.1
    most_magnification = 1.4  # 6.2.5.3
    anchor_clearance = 6.0  # Table 17.9.2(a), for a tightened anchor
    cone_reach = CONE_REACH

    def bending_strength(self, detailing: Detailing, steel: Array, depth: Array) -> Array:
        nominal = moment(steel, depth, detailing.strength, detailing.yield_strength)
        return detailing.bending_factor * nominal

    def steel_for_bending(self, detailing: Detailing, moment: Array, depth: Array) -> Array:
        nominal = moment / detailing.bending_factor
        return steel_for(nominal, depth, detailing.strength, detailing.yield_strength)

    def work_bending(
        self, working: Working, detailing: Detailing, most_steel: Array, depth: Array
    ) -> None:
        working.given("d", "effective depth", depth, "length")
        working.given("fc", "strength of the concrete", detailing.strength, "pressure")
        working.given("fy", "and of the steel", detailing.yield_strength, "pressure")
        working.given("phi", "strength factor", detailing.bending_factor)
        working.given("As", "the most steel that can be placed", most_steel, "steel_area")
        strength = f"As * fy * (d - As * fy / ({2 * BLOCK_STRESS} * fc))"
        working.work("Mn", "its strength", strength, "moment_flow")
        working.utilisation("Mu / (phi * Mn)")
        spare = f"max(1 - 2 * Mu / ({BLOCK_STRESS} * phi * fc * d^2), 0)"
        needed = f"{BLOCK_STRESS} * fc * d / fy * (1 - sqrt({spare}))"
        working.work("An", "the steel that Mu needs", needed, "steel_area")

    def least_beam_steel(self, detailing: Detailing, needed: Array, depth: Array) -> Array:
        """A third more than is needed will do in place of the usual least (9.6.1.3)."""
        return np.minimum(LEAST_IN_A_BEAM / detailing.yield_strength * depth, 4 / 3 * needed)

    def shear_strength(self, detailing: Detailing, steel: Array, depth: Array) -> Array:
        return detailing.shear_factor * one_way_shear(steel, depth, detailing.strength)

    def steel_for_shear(self, detailing: Detailing, shear: Array, depth: Array) -> Array:
        """The strength grows as the cube root of the steel (table 22.5.5.1(c))."""
        return (shear / self.shear_strength(detailing, np.ones(1), depth)) ** 3

    def work_concrete_in_shear(self, working: Working, detailing: Detailing, depth: Array) -> None:
        working.given("d", "effective depth", depth, "length")
        working.given("d0", "depth at which size begins to tell", SIZE_DEPTH, "length")
        working.work("ls", "size factor", "min(sqrt(2 / (1 + d / d0)), 1)")
        _give_root_strength(working, detailing)
        working.given("phi", "strength factor", detailing.shear_factor)

    def work_shear(self, working: Working, most_steel: Array) -> None:
        working.given("As", "the most steel that can be placed", most_steel, "steel_area")
        strength = f"{WITHOUT_STIRRUPS} * ls * (As / d)^(1 / 3) * rc * d"
        working.work("Vc", "strength with no stirrups", strength, "shear_flow")
        working.utilisation("Vu / (phi * Vc)")

    def punching_strength(
        self, detailing: Detailing, perimeter: Array, depth: Array, aspect: Array
    ) -> Array:
        return detailing.shear_factor * two_way_shear(perimeter, depth, aspect, detailing.strength)

    def work_punching(self, working: Working, perimeter: Array, aspect: Array) -> None:
        working.given("b0", "perimeter", perimeter, "length")
        working.given("beta", "long side over short", aspect)
        by_shape = f"{PUNCHING_B} * (1 + 2 / beta)"
        by_perimeter = f"{PUNCHING_C} * (2 + {AT_A_CORNER} * d / b0)"
        working.work("c", "factor", f"min({PUNCHING_A}, {by_shape}, {by_perimeter})")
        working.utilisation("Vu / (phi * c * ls * rc * b0 * d)")

    def strength_with_stirrups(self, detailing: Detailing, depth: Array) -> Array:
        """Table 22.5.5.1(a) and table 9.7.6.2.2."""
        stress = (WITH_STIRRUPS + BY_STIRRUPS) * root_strength(detailing.strength)
        return detailing.shear_factor * stress * depth

    def stirrup_stress(self, detailing: Detailing, shear: float, depth: float) -> float:
        """Table 22.5.5.1(a)."""
        by_concrete = WITH_STIRRUPS * root_strength(detailing.strength)
        return shear / detailing.shear_factor / depth - by_concrete

    def widest_stirrups(self, depth: float) -> float:
        """Table 9.7.6.2.2."""
        return min(depth / 2, WIDEST_STIRRUPS)

    def nominal_column_moment(
        self, detailing: Detailing, axial: Array, sides: Array, steel: Array, inset: float
    ) -> Array:
        strengths = (detailing.strength, detailing.yield_strength)
        nominal_axial = axial / self.column_factor
        return column_moment(nominal_axial, sides, sides[..., ::-1], steel, inset, strengths)

    def column_axial_strength(self, detailing: Detailing, area: Array, steel: Array) -> Array:
        """22.4.2.1 and 22.4.2.2."""
        of_concrete = BLOCK_STRESS * detailing.strength * (area - steel)
        return self.column_factor * SQUASH_SHARE * (of_concrete + detailing.yield_strength * steel)

    def column_shear_strength(
        self, detailing: Detailing, axial: Array, sides: Array, inset: float
    ) -> Array:
        """Table 22.5.5.1(a). A column in tension has only its ties."""
        by_concrete = np.where(axial > 0, WITH_STIRRUPS * root_strength(detailing.strength), 0.0)
        section = sides[..., ::-1] * np.maximum(sides - inset, 0.01)
        return detailing.shear_factor * (by_concrete + self.least_stirrup_stress) * section

    def widest_ties(self, bar_diameter: float, tie_diameter: float, depth: float) -> float:
        """10.7.6.5.2 and 25.7.2.1."""
        return min(16 * bar_diameter, 48 * tie_diameter, depth / 2)

    def anchor_tension_strength(self, anchors: Anchors, area: Array) -> Array:
        """17.6.1.2."""
        return TENSION_FACTOR * area * anchor_strength(anchors)

    def anchor_shear_strength(self, anchors: Anchors, area: Array) -> Array:
        """17.7.1.2."""
        return ANCHOR_SHEAR_FACTOR * IN_SHEAR * ON_GROUT * area * anchor_strength(anchors)

    def work_anchor_steel(self, working: Working, anchors: Anchors) -> tuple[str, str]:
        working.given("fu", "tensile strength that counts", anchor_strength(anchors), "pressure")
        in_tension = f"{TENSION_FACTOR} * As * fu"
        in_shear = f"{ANCHOR_SHEAR_FACTOR} * {IN_SHEAR} * {ON_GROUT} * As * fu"
        return in_tension, in_shear

    def breakout_strength(
        self, detailing: Detailing, embedment: Array, cone_area: Array, edge_distance: Array
    ) -> Array:
        return BREAKOUT_FACTOR * breakout(embedment, cone_area, edge_distance, detailing.strength)

    def work_breakout(
        self,
        working: Working,
        detailing: Detailing,
        embedment: Array,
        cone_area: Array,
        edge_distance: Array,
    ) -> str:
        working.given("hef", "embedment", embedment, "length")
        working.given("h0", "one millimetre, the code's unit", MM, "length")
        working.given("Ac", "area in plan of the weakest cone", cone_area, "area")
        working.given("c", "least distance to an edge", edge_distance, "length")
        _give_root_strength(working, detailing)
        edge_factor = f"min({AT_AN_EDGE} + {FROM_AN_EDGE} * c / hef, 1)"
        basic = f"{CAST_IN} * rc * hef^1.5 * sqrt(h0)"
        cone = f"Ac / ({WHOLE_CONE:g} * hef^2) * {edge_factor} * {basic}"
        working.work("Ncb", "strength of the cone", cone, "force")
        return f"{BREAKOUT_FACTOR} * Ncb"

    def lap_length(self, diameter: float) -> float:
        return LAP_DIAMETERS * diameter

    def lap_wording(self) -> str:
        return f"{LAP_DIAMETERS} diameters"
