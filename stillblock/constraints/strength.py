"""Rules on whether the block and its mat can be reinforced to carry their loads."""

import numpy as np

from stillblock.concrete.codes.registry import code_of
from stillblock.concrete.dowels import most_dowels, needed_dowels, work_needed_dowels
from stillblock.concrete.punching import punch_of
from stillblock.concrete.slabs import Slab, most_steel, work_loads
from stillblock.concrete.structures.table import slabs_of
from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import Governs, Rule, RuleCheck, Stage, WorstCheck, compare
from stillblock.models.analysis.interface import Analysis
from stillblock.models.installation import Installation
from stillblock.models.working import Working


def _named(slabs: tuple[Slab, ...]) -> list[Governs]:
    return [{"detail": f"the {slab.name}"} for slab in slabs]


def bending(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The factored moment against what the most steel gives, in N m/m."""
    detailing, code = analysis.installation.detailing, code_of(analysis.installation)
    slabs = slabs_of(analysis)
    moment = np.column_stack([slab.moment for slab in slabs])
    depth = np.column_stack([slab.depth for slab in slabs])
    strength = code.bending_strength(detailing, most_steel(detailing, depth), depth)
    return compare(moment, strength, _named(slabs))


def _work_bending(working: Working, check: WorstCheck) -> None:
    detailing, code = check.installation.detailing, code_of(check.installation)
    slab = slabs_of(check.analysis)[check.place]
    work_loads(working, check.analysis, slab)
    working.work("Mu", "factored moment", slab.moment_formula, "moment_flow")
    code.work_bending(working, detailing, most_steel(detailing, slab.depth), slab.depth)


def one_way_shear(analysis: Analysis, limits: Limits) -> RuleCheck:
    """One effective depth from the root, with the most steel and no stirrups, in N/m."""
    detailing, code = analysis.installation.detailing, code_of(analysis.installation)
    slabs = slabs_of(analysis)
    shear = np.column_stack([slab.shear(slab.depth) for slab in slabs])
    depth = np.column_stack([slab.depth for slab in slabs])
    strength = code.shear_strength(detailing, most_steel(detailing, depth), depth)
    return compare(shear, strength, _named(slabs))


def _work_one_way_shear(working: Working, check: WorstCheck) -> None:
    detailing, code = check.installation.detailing, code_of(check.installation)
    slab = slabs_of(check.analysis)[check.place]
    work_loads(working, check.analysis, slab)
    code.work_concrete_in_shear(working, detailing, slab.depth)
    working.work("Vu", "factored shear", slab.shear_formula(), "shear_flow")
    code.work_shear(working, most_steel(detailing, slab.depth))


def punching(analysis: Analysis, limits: Limits) -> RuleCheck:
    """In N."""
    detailing, code = analysis.installation.detailing, code_of(analysis.installation)
    punch = punch_of(analysis)
    strength = code.punching_strength(detailing, punch.perimeter, punch.depth, punch.aspect)
    return compare(punch.shear, strength, [{"detail": punch.name}])


def _work_punching(working: Working, check: WorstCheck) -> None:
    detailing, code = check.installation.detailing, code_of(check.installation)
    punch = punch_of(check.analysis)
    punch.work_shear(working, check.analysis)
    code.work_concrete_in_shear(working, detailing, punch.depth)
    code.work_punching(working, punch.perimeter, punch.aspect)


def _may_punch(installation: Installation) -> bool:
    return not installation.structure.stands and installation.support.checked_for_punching


def dowels(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The tension in the dowels of one face against that in the most that fit, in N/m."""
    yield_strength = analysis.installation.detailing.yield_strength
    return compare(needed_dowels(analysis) * yield_strength, most_dowels(analysis) * yield_strength)


def _work_dowels(working: Working, check: WorstCheck) -> None:
    work_needed_dowels(working, check.analysis)
    working.given("As", "the most that can be placed", most_dowels(check.analysis), "steel_area")
    working.utilisation("An / As")


RULES = (
    Rule(
        name="bending",
        title="Bending of the block and mat",
        clause=lambda clauses: clauses.bending,
        stage=Stage.RESPONSE,
        kind="moment_flow",
        judge=bending,
        working=_work_bending,
    ),
    Rule(
        name="one-way-shear",
        title="One-way shear in the block and mat",
        clause=lambda clauses: clauses.one_way_shear,
        stage=Stage.RESPONSE,
        kind="shear_flow",
        judge=one_way_shear,
        working=_work_one_way_shear,
    ),
    Rule(
        name="punching",
        title="Punching shear",
        clause=lambda clauses: clauses.punching,
        stage=Stage.RESPONSE,
        kind="force",
        judge=punching,
        working=_work_punching,
        applies=_may_punch,
    ),
    Rule(
        name="dowels",
        title="Dowels into the existing concrete",
        clause=lambda clauses: clauses.shear_friction,
        stage=Stage.RESPONSE,
        kind="shear_flow",
        judge=dowels,
        working=_work_dowels,
        applies=lambda installation: installation.structure.stands,
    ),
)
