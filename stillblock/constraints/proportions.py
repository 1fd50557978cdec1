"""Rules on shape and weight.

They keep the search honest: without them it finds thin, light slabs on which the rigid-body model
is false.
"""

from dataclasses import replace

import numpy as np

from stillblock.constraints.limits import LimitKey, Limits, lowered_to, raised
from stillblock.constraints.rule import (
    KEEPS_RIGID,
    PASS_MARK,
    RIGID_MARGIN,
    X_AND_Y,
    Governs,
    Rule,
    RuleCheck,
    Stage,
    compare,
)
from stillblock.models.analysis.interface import Analysis
from stillblock.models.analysis.table import analysis_of
from stillblock.models.arrays import Array
from stillblock.models.constants import GRAVITY
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.pedestals import Sway, sways
from stillblock.models.structures.round_block import MAT_DIAMETER, RoundBlock

THINNEST_BLOCK = 0.6
THINNEST_MAT = 0.45
# A pedestal's height over its least side.
_MOST_SLENDER = 4.0
# A base this near rock bears on rock, which no soil method describes.
LEAST_SOIL_OVER_ROCK = 0.5


def eccentricity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The weight's offset as a share of a side (IS 2974, through Choudhury's NPTEL lecture 26).

    The standard takes the least side; taking each side in turn is Stillblock's own default.
    """
    body = analysis.settled
    sides = np.column_stack([body.base.a, body.base.b])
    if limits["eccentricity_of_least_side"]:
        sides = sides.min(axis=1, keepdims=True)
    offset = np.abs(body.centre - body.origin)[:, :2]
    return compare(offset / sides, limits["eccentricity"], X_AND_Y)


def mass_ratio(analysis: Analysis, limits: Limits) -> RuleCheck:
    """A multiple of the machines' weight against the concrete's, in N (Van Strien 1951, VIII E)."""
    installation = analysis.installation
    needed = np.full(
        len(analysis.designs), limits["mass_ratio"] * installation.machine_mass * GRAVITY
    )
    structure = installation.structure
    return compare(
        needed, structure.volume(structure.settled(analysis.designs)) * structure.unit_weight
    )


def edge_clearance(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Concrete all round each baseplate, in m (IS 2974, through Choudhury's NPTEL lecture 26)."""
    machines, d = analysis.installation.machines, analysis.designs
    centres = np.array([machine.baseplate_at[:2] for machine in machines])
    sizes = np.array([machine.baseplate for machine in machines])
    needed = analysis.installation.structure.plan_needed(
        d, centres, sizes, np.full((1, 1), limits["edge_clearance"])
    )
    return compare(needed, np.column_stack([d.length, d.width]), X_AND_Y)


def _depth_for_span(d: Designs) -> Array:
    return np.maximum(np.minimum(d.length, d.width) / 5, np.maximum(d.length, d.width) / 10)


def block_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """A rule of thumb, in m: 0.6 m, a fifth of the shorter side and a tenth of the longer."""
    d = analysis.designs
    return compare(np.maximum(THINNEST_BLOCK, _depth_for_span(d)), d.height)


def old_block_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """A block that stands may fall a third short of that depth for its span. A slab may not."""
    return compare(_depth_for_span(analysis.designs) / 1.5, analysis.designs.height)


def column_utilisation(sway: Sway, installation: Installation) -> float:
    """Over 1, a pedestal is a column: too slender, or too near swaying with the machine."""
    fastest = installation.fastest / (2 * np.pi)
    return float(max(RIGID_MARGIN * fastest / sway.free, sway.slenderness / _MOST_SLENDER))


def pedestal_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    installation = analysis.installation
    each = sways(installation.structure, installation.machines)
    used = np.tile([column_utilisation(s, installation) for s in each], (len(analysis.designs), 1))
    return compare(used, 1.0, [{"detail": f"{sway.name}, as a column"} for sway in each])


def mat_cover(analysis: Analysis, limits: Limits) -> RuleCheck:
    structure, d = analysis.installation.structure, analysis.designs
    assert isinstance(structure, RoundBlock)
    return compare(structure.across(d), d[MAT_DIAMETER])


def squat(analysis: Analysis, limits: Limits) -> RuleCheck:
    d = analysis.designs
    tall = d.height - (limits["founding_depth"] or 0.0)
    return compare(np.column_stack([tall, tall]), np.column_stack([d.length, d.width]), X_AND_Y)


def mat_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The least thickness for the mat's reach, in m: Stillblock's own choice."""
    structure = analysis.installation.structure
    parts = [
        part for part in structure.cantilevers(analysis.designs) if part.new or structure.rigid
    ]
    reach, thickness = (
        np.column_stack(x) for x in zip(*((p.reach, p.thickness) for p in parts), strict=True)
    )
    least = [THINNEST_MAT * part.new for part in parts]
    needed = np.where(reach > 1e-6, np.maximum(least, reach / limits["mat_slenderness"]), 0.0)
    names: list[Governs] = [{"detail": part.name} if len(parts) > 1 else {} for part in parts]
    return compare(needed, thickness, names, needed / np.maximum(thickness, 1e-12))


def too_thin_to_be_rigid(analysis: Analysis, limits: Limits) -> bool:
    """For a batch of one: whether its old concrete breaks the proportions of a rigid body."""
    own = analysis.installation
    held = analysis_of(replace(own, structure=replace(own.structure, rigid=True)), analysis.designs)
    return any(
        rule(held, limits).worst[0] > PASS_MARK for rule in (mat_rigidity, old_block_rigidity)
    )


def mat_depth(analysis: Analysis, limits: Limits) -> RuleCheck:
    d = analysis.designs
    return compare(d.thickness * analysis.installation.structure.has_mat(d), d.height)


def fit(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Pedestals stand on the block, and pits keep a wall and a floor, in m: Stillblock's choice."""
    structure, d = analysis.installation.structure, analysis.designs
    boxes = (*structure.pedestals, *structure.pits)
    walls = np.array([[0.0]] * len(structure.pedestals) + [[0.15]] * len(structure.pits))
    centres, sizes = np.array([b.at for b in boxes]), np.array([b.size for b in boxes])
    floor = max((pit.size[2] / 2 - pit.at[2] + THINNEST_MAT for pit in structure.pits), default=0.0)
    needed = structure.plan_needed(d, centres[:, :2], sizes[:, :2], walls)
    return compare(
        np.column_stack([needed, np.full(len(d), floor)]),
        np.column_stack([d.length, d.width, d.height]),
        [*X_AND_Y, {"direction": "z"}],
    )


def founding_depth(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The height that takes the base below grade and frost, in m (Van Strien 1951, II A-2)."""
    above = analysis.installation.structure.site.top_above_grade or 0.0
    height = analysis.designs.height
    datum: Governs = {"detail": "as the block's height, from its top"}
    return compare(np.full(len(height), above + (limits["founding_depth"])), height, [datum])


def _rock_depth(installation: Installation) -> float | None:
    return None if installation.soil is None else installation.soil.rock_depth


def soil_over_rock(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The depth of rock that leaves soil under the base, in m: Stillblock's own choice."""
    rock = _rock_depth(analysis.installation) or 0.0
    return compare(analysis.body.depth + LEAST_SOIL_OVER_ROCK, rock)


def centre_of_gravity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Its height against the block's, in m (after IS 2974, through Choudhury's NPTEL lecture 26).

    The lecture asks only that it be low. The top of the concrete is Stillblock's reading of that.
    """
    body = analysis.body
    return compare(body.centre[:, 2] - body.origin[:, 2], -body.origin[:, 2])


def width_to_shaft(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Width against the shaft's height, in m (Larkin 1942, through Van Strien 1951, VIII I)."""
    needed = limits["width_to_shaft"] * (limits["shaft_height"] - analysis.body.origin[:, 2])
    datum: Governs = {"detail": "height from the underside of the base to the shaft"}
    return compare(needed, analysis.body.base.b, [datum])


def _has_grade(installation: Installation) -> bool:
    return installation.structure.site.top_above_grade is not None


def _shaft_height(installation: Installation, limits: Limits) -> float | None:
    """The highest load, or else the highest mass."""
    loads = [load for machine in installation.machines for load in machine.loads]
    highest = max(part.at[2] for part in loads or installation.masses)
    return None if limits["width_to_shaft"] is None else highest


RULES = (
    Rule(
        "eccentricity",
        Stage.BODY,
        "number",
        "after IS 2974, but over each side",
        eccentricity,
        (LimitKey("eccentricity", 0.05, eased=raised),),
        of_old_concrete=True,
    ),
    Rule(
        "mass-ratio",
        Stage.DIMENSIONS,
        "force",
        "Van Strien 1951, VIII E",
        mass_ratio,
        (LimitKey("mass_ratio", 3.0, eased=lowered_to(1.0)),),
        of_old_concrete=True,
    ),
    Rule(
        "edge-clearance",
        Stage.DIMENSIONS,
        "length",
        "IS 2974",
        edge_clearance,
        (LimitKey("edge_clearance", 0.15),),
        lambda installation: not installation.structure.frame,
        sets=("length", "width"),
        of_old_concrete=True,
    ),
    Rule(
        "block-rigidity",
        Stage.DIMENSIONS,
        "length",
        KEEPS_RIGID,
        block_rigidity,
        sets=("height",),
        of_old_concrete=True,
    ),
    Rule(
        "mat-rigidity",
        Stage.DIMENSIONS,
        "length",
        KEEPS_RIGID,
        mat_rigidity,
        (LimitKey("mat_slenderness", 2.5),),
        sets=("thickness",),
    ),
    Rule(
        "old-block-rigidity",
        Stage.DIMENSIONS,
        "length",
        KEEPS_RIGID,
        old_block_rigidity,
        applies=lambda installation: installation.structure.stands and installation.structure.rigid,
    ),
    Rule(
        "pedestal-rigidity",
        Stage.DIMENSIONS,
        "number",
        KEEPS_RIGID,
        pedestal_rigidity,
        applies=lambda installation: bool(installation.structure.pedestals),
    ),
    Rule(
        "mat-cover",
        Stage.DIMENSIONS,
        "length",
        "a round mat covers the block",
        mat_cover,
        applies=lambda installation: getattr(installation.structure.footing, "round_mat", False),
        essential=True,
        place=("mat", "diameter"),
        sets=(MAT_DIAMETER,),
    ),
    Rule(
        "fit",
        Stage.DIMENSIONS,
        "length",
        "pedestals stand on the block; pits keep a 150 mm wall and a 450 mm floor",
        fit,
        applies=lambda installation: bool(
            installation.structure.pedestals or installation.structure.pits
        ),
        essential=True,
        sets=("length", "width", "height"),
    ),
    Rule(
        "founding-depth",
        Stage.DIMENSIONS,
        "length",
        "Van Strien 1951, II A-2: the base lies below grade and frost",
        founding_depth,
        (
            LimitKey(
                "founding_depth",
                lambda installation, _: 0.0 if _has_grade(installation) else None,
                "[site], to say where grade is",
                _has_grade,
            ),
        ),
        keeps_clause=True,
        sets=("height",),
        of_old_concrete=True,
    ),
    Rule(
        "soil-over-rock",
        Stage.BODY,
        "length",
        "the soil methods need 0.5 m of soil between base and rock",
        soil_over_rock,
        applies=lambda installation: _rock_depth(installation) is not None,
        place=("soil", "rock_depth"),
        essential=True,
    ),
    Rule(
        "centre-of-gravity",
        Stage.BODY,
        "length",
        "IS 2974: below the top of the concrete",
        centre_of_gravity,
        (LimitKey("centre_below_top"),),
        keeps_clause=True,
        of_old_concrete=True,
    ),
    Rule(
        "width-to-shaft",
        Stage.BODY,
        "length",
        "Larkin 1942, through Van Strien 1951, VIII I",
        width_to_shaft,
        (LimitKey("width_to_shaft"), LimitKey("shaft_height", _shaft_height)),
        keeps_clause=True,
    ),
)

# A project file cannot break this rule, so only the search needs it.
MAT_DEPTH = Rule(
    "mat-depth",
    Stage.DIMENSIONS,
    "length",
    "the mat is no deeper than the block",
    mat_depth,
    place=("mat", "thickness"),
    essential=True,
    sets=("height",),
)


# Where the bounds are assumed, the search keeps to what a contractor would pour.
SQUAT = Rule(
    "squat",
    Stage.DIMENSIONS,
    "length",
    "the block is no taller than it is wide",
    squat,
    essential=True,
    sets=("length", "width"),
)
