"""Rules on whether the concrete can be reinforced to carry its loads."""

from dataclasses import dataclass

import numpy as np
import shapely

from stillblock.concrete.codes import aci_318
from stillblock.concrete.codes.aci_318 import CODE
from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import Governs, Rule, RuleCheck, Stage, compare
from stillblock.constraints.slabs import Slab, bearing_of, effective_depth, slabs_of
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.structures.detailing import Detailing

# More steel than this share of the effective depth is hard to place. So is more in m^2/m than
# 32 mm bars at 100 mm give, or 25 mm dowels at 150 mm.
_MOST_RATIO, _MOST_BARS, _MOST_DOWELS = 0.01, 8e-3, 3.2e-3
# Steel of up to this share of f'c/fy yields well before the concrete crushes.
_DUCTILE = 0.2
# The lever arm of dowels, as a share of their effective depth.
LEVER = 0.85


def most_steel(detailing: Detailing, depth: Array) -> Array:
    """At one face and in one direction, in m^2/m: Stillblock's own choice."""
    ratio = min(_MOST_RATIO, _DUCTILE * detailing.strength / detailing.yield_strength)
    return np.minimum(ratio * depth, _MOST_BARS)


def _named(slabs: tuple[Slab, ...]) -> list[Governs]:
    return [{"detail": f"the {slab.name}"} for slab in slabs]


def bending(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The factored moment against what the most steel gives, in N m/m."""
    slabs, own = slabs_of(analysis), analysis.installation.detailing
    demand = np.column_stack([np.maximum(slab.sagging, slab.hogging) for slab in slabs])
    depth = np.column_stack([slab.depth for slab in slabs])
    most = aci_318.moment(most_steel(own, depth), depth, own.strength, own.yield_strength)
    return compare(demand, own.bending_factor * most, _named(slabs))


def one_way_shear(analysis: Analysis, limits: Limits) -> RuleCheck:
    """One effective depth from the root, with the most steel and no stirrups, in N/m."""
    slabs, own = slabs_of(analysis), analysis.installation.detailing
    depth = np.column_stack([slab.depth for slab in slabs])
    most = own.shear_factor * aci_318.one_way_shear(most_steel(own, depth), depth, own.strength)
    return compare(np.column_stack([s.shear(s.depth) for s in slabs]), most, _named(slabs))


@dataclass(frozen=True)
class Punch:
    """Each (n,): a factored `pressure` on an `area`, and what resists it, in Pa and m."""

    name: str
    pressure: Array
    area: Array
    perimeter: Array
    depth: Array
    aspect: Array


def punch_of(analysis: Analysis) -> Punch:
    """A corner pile through the cap, or else the block through its mat."""
    own, mat, d, base = (
        bearing_of(analysis),
        slabs_of(analysis)[0],
        analysis.designs,
        analysis.body.base,
    )
    if own.count is not None:
        whole = np.pi * (own.width + mat.depth)
        perimeter = np.minimum(whole, whole / 4 + 2 * own.from_edge)
        return Punch(
            "a pile", mat.gross, base.area / own.count, perimeter, mat.depth, np.ones(len(d))
        )
    block = analysis.installation.structure.footing.block_plan(d)
    sides = sum(
        (e > 0) * side for e, side in zip(d.extents, [d.width] * 2 + [d.length] * 2, strict=True)
    )
    perimeter = np.where(d.greatest_extent > 0, sides, block.perimeter)
    if not isinstance(base.shape, str):
        # A shaped plan is fixed. Only the faces that its mat adjoins carry shear.
        half = np.array([block.a[0], block.b[0]]) / 2
        (west, south), (east, north) = block.centroid[0] - half, block.centroid[0] + half
        faces = shapely.box(west, south, east, north).exterior
        perimeter = np.full(
            len(d), faces.intersection(base.shape.buffer(-1e-8)).length or faces.length
        )
    area = np.maximum(base.area - block.area, 0.0) * (mat.reach > mat.depth / 2)
    aspect = np.maximum(d.length / d.width, d.width / d.length)
    return Punch("the block, through its mat", mat.net, area, perimeter, mat.depth, aspect)


def punching(analysis: Analysis, limits: Limits) -> RuleCheck:
    """In N."""
    punch, own = punch_of(analysis), analysis.installation.detailing
    most = aci_318.two_way_shear(punch.perimeter, punch.depth, punch.aspect, own.strength)
    return compare(punch.pressure * punch.area, own.shear_factor * most, [{"detail": punch.name}])


def joint_depth(analysis: Analysis) -> Array:
    """The effective depth of the thinner of the two parts that meet, in m."""
    thickness = slabs_of(analysis)[0].thickness
    for old in analysis.installation.structure.cantilevers(analysis.designs)[1:]:
        thickness = np.minimum(thickness, old.thickness)
    return effective_depth(analysis.installation, thickness)


def dowel_area(analysis: Analysis) -> Array:
    """At each face of a joint, in m^2/m: for its moment, and half of that for shear friction."""
    (mat,), own = slabs_of(analysis), analysis.installation.detailing
    pull = np.maximum(mat.sagging, mat.hogging) / (
        own.bending_factor * LEVER * joint_depth(analysis)
    )
    clamp = mat.shear(0.0) / (own.shear_factor * aci_318.JOINT_FRICTION)
    return (pull + clamp / 2) / own.yield_strength


def most_dowels(analysis: Analysis) -> Array:
    own = analysis.installation.detailing
    return np.minimum(most_steel(own, joint_depth(analysis)), _MOST_DOWELS)


def dowels(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The pull in the dowels of one face against the most that fit, in N/m."""
    strength = analysis.installation.detailing.yield_strength
    return compare(dowel_area(analysis) * strength, most_dowels(analysis) * strength)


_SECOND_HAND = "read second-hand"
RULES = (
    Rule(
        "bending", Stage.RESPONSE, "moment_flow", f"{CODE}, 22.2 and 22.3, {_SECOND_HAND}", bending
    ),
    Rule(
        "one-way-shear",
        Stage.RESPONSE,
        "shear_flow",
        f"{CODE}, table 22.5.5.1(c), {_SECOND_HAND}",
        one_way_shear,
    ),
    Rule(
        "punching",
        Stage.RESPONSE,
        "force",
        f"{CODE}, table 22.6.5.2, {_SECOND_HAND}",
        punching,
        applies=lambda own: not own.structure.stands and own.support.kind != "isolators",
    ),
    Rule(
        "dowels",
        Stage.RESPONSE,
        "shear_flow",
        f"{CODE}, 22.9.4.2, {_SECOND_HAND}",
        dowels,
        applies=lambda installation: installation.structure.stands,
    ),
)
