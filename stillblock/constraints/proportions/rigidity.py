"""Rules of thumb that keep the block, its mat and its pedestals rigid."""

from dataclasses import replace

import numpy as np

from stillblock.constraints.limits import LimitKey, Limits
from stillblock.constraints.rule import (
    KEEPS_RIGID,
    PASS_MARK,
    RIGID_MARGIN,
    Governs,
    Rule,
    RuleCheck,
    Stage,
    WorstCheck,
    compare,
)
from stillblock.models.analysis.interface import Analysis
from stillblock.models.analysis.table import analysis_of
from stillblock.models.arrays import Array
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.pedestals import Sway, sways
from stillblock.models.structures.structure import Cantilever
from stillblock.models.working import Working

# In m.
THINNEST_BLOCK, THINNEST_MAT = 0.6, 0.45
# The most that a block's shorter and longer sides may be, in heights.
_SHORTER_SPAN, _LONGER_SPAN = 5, 10
# A block that stands may span this many times as far.
_IF_IT_STANDS = 1.5
# A pedestal's height over its least side.
_MOST_SLENDER = 4


def _height_for_span(designs: Designs) -> Array:
    shorter = np.minimum(designs.length, designs.width)
    longer = np.maximum(designs.length, designs.width)
    return np.maximum(shorter / _SHORTER_SPAN, longer / _LONGER_SPAN)


def _work_height_for_span(working: Working, designs: Designs) -> str:
    """Returns the two heights that the sides need."""
    working.given("B", "shorter side", np.minimum(designs.length, designs.width), "length")
    working.given("L", "longer side", np.maximum(designs.length, designs.width), "length")
    working.given("h", "height", designs.height, "length")
    return f"B / {_SHORTER_SPAN}, L / {_LONGER_SPAN}"


def block_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The least height for the block's sides, in m."""
    designs = analysis.designs
    return compare(np.maximum(THINNEST_BLOCK, _height_for_span(designs)), designs.height)


def _work_block_rigidity(working: Working, check: WorstCheck) -> None:
    for_span = _work_height_for_span(working, check.analysis.designs)
    working.given("h0", "least height", THINNEST_BLOCK, "length")
    working.utilisation(f"max(h0, {for_span}) / h")


def old_block_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """A block that stands may fall a third short of that height. Any thinner, it is a slab."""
    return compare(_height_for_span(analysis.designs) / _IF_IT_STANDS, analysis.designs.height)


def _work_old_block_rigidity(working: Working, check: WorstCheck) -> None:
    for_span = _work_height_for_span(working, check.analysis.designs)
    working.utilisation(f"max({for_span}) / ({_IF_IT_STANDS} * h)")


def _rigid_cantilevers(analysis: Analysis) -> list[Cantilever]:
    structure = analysis.installation.structure
    return [part for part in structure.cantilevers(analysis.designs) if part.new or structure.rigid]


def _least_thickness(part: Cantilever) -> float:
    return THINNEST_MAT if part.new else 0.0


def mat_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The least thickness for the mat's reach, in m: Stillblock's own choice."""
    parts = _rigid_cantilevers(analysis)
    reach = np.column_stack([part.reach for part in parts])
    thickness = np.column_stack([part.thickness for part in parts])
    least = [_least_thickness(part) for part in parts]
    needed = np.where(reach > 1e-6, np.maximum(least, reach / limits["mat_slenderness"]), 0.0)
    names: list[Governs] = [{"detail": part.name} if len(parts) > 1 else {} for part in parts]
    return compare(needed, thickness, names, needed / np.maximum(thickness, 1e-12))


def _work_mat_rigidity(working: Working, check: WorstCheck) -> None:
    part = _rigid_cantilevers(check.analysis)[check.place]
    working.given("a", f"greatest reach of the {part.name}", part.reach, "length")
    if not check.demand:
        working.utilisation("0")
        return
    working.given("k", "greatest reach for each thickness", check.limits["mat_slenderness"])
    working.given("t0", "least thickness", _least_thickness(part), "length")
    working.given("t", "thickness", part.thickness, "length")
    working.utilisation("max(t0, a / k) / t")


def too_thin_to_be_rigid(analysis: Analysis, limits: Limits) -> bool:
    """For a batch of one: whether its old concrete breaks the proportions of a rigid body."""
    structure = replace(analysis.installation.structure, rigid=True)
    as_rigid = analysis_of(replace(analysis.installation, structure=structure), analysis.designs)
    judges = (mat_rigidity, old_block_rigidity)
    return any(judge(as_rigid, limits).worst[0] > PASS_MARK for judge in judges)


def column_utilisation(sway: Sway, installation: Installation) -> float:
    """Over 1, a pedestal is a column: too slender, or too near swaying with the machine."""
    fastest = installation.fastest / (2 * np.pi)
    return float(max(RIGID_MARGIN * fastest / sway.free, sway.slenderness / _MOST_SLENDER))


def pedestal_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    installation = analysis.installation
    pedestals = sways(installation.structure, installation.machines)
    utilisations = [column_utilisation(sway, installation) for sway in pedestals]
    names: list[Governs] = [{"detail": f"{sway.name}, as a column"} for sway in pedestals]
    return compare(np.tile(utilisations, (len(analysis.designs), 1)), 1.0, names)


def _work_pedestal_rigidity(working: Working, check: WorstCheck) -> None:
    installation = check.installation
    sway = sways(installation.structure, installation.machines)[check.place]
    working.given("w", "highest frequency of the loads", installation.fastest, "omega")
    working.given("fp", "the pedestal's own, as a cantilever with its load", sway.free, "frequency")
    working.given("k", "its height over its least side", sway.slenderness)
    working.utilisation(f"max({RIGID_MARGIN:g} * w / (2 * pi * fp), k / {_MOST_SLENDER})")


RULES = (
    Rule(
        name="block-rigidity",
        title="Height of the block for its span",
        clause=KEEPS_RIGID,
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=block_rigidity,
        working=_work_block_rigidity,
        sets=("height",),
        of_old_concrete=True,
    ),
    Rule(
        name="mat-rigidity",
        title="Thickness of the mat for its reach",
        clause=KEEPS_RIGID,
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=mat_rigidity,
        working=_work_mat_rigidity,
        keys=(LimitKey("mat_slenderness", 2.5),),
        sets=("thickness",),
    ),
    Rule(
        name="old-block-rigidity",
        title="Height of the existing block for its span",
        clause=KEEPS_RIGID,
        stage=Stage.DIMENSIONS,
        kind="length",
        judge=old_block_rigidity,
        working=_work_old_block_rigidity,
        applies=lambda installation: installation.structure.stands and installation.structure.rigid,
    ),
    Rule(
        name="pedestal-rigidity",
        title="Stiffness of the pedestals",
        clause=KEEPS_RIGID,
        stage=Stage.DIMENSIONS,
        kind="number",
        judge=pedestal_rigidity,
        working=_work_pedestal_rigidity,
        applies=lambda installation: bool(installation.structure.pedestals),
    ),
)
