"""Rules on a table-top's deck and columns, and on the slab under them."""

from functools import partial

import numpy as np

from stillblock.concrete.codes import aci_318
from stillblock.concrete.codes.aci_318 import CODE
from stillblock.concrete.structures.table_top.forces import (
    COLUMN_CHECKS,
    clear_spans,
    column_checks,
    member_forces,
    most_column_steel,
    sway_index,
    table_top,
)
from stillblock.constraints.limits import LimitKey, Limits, raised
from stillblock.constraints.rule import X_AND_Y, Governs, Rule, RuleCheck, Stage, compare
from stillblock.constraints.slabs import effective_depth
from stillblock.constraints.strength import most_steel
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.forces.frame_loads import bounds, combinations, statics_of
from stillblock.models.installation import Installation
from stillblock.models.structures.frame.layout import (
    COLUMN_LENGTH,
    COLUMN_WIDTH,
    DECK_THICKNESS,
    bounds_of,
)
from stillblock.models.structures.table_top import TableTop

# What a column's moment adds to the shear round it, as for one at a corner.
_WITH_A_MOMENT = 1.5
# Columns keep this far apart, so that each can be formed, in m.
_BETWEEN_COLUMNS = 0.1
_UNFACTORED = (1.0, 1.0, 1.0, 1.0)


def deck_clearance(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Concrete beyond each baseplate, in m."""
    structure, machines = table_top(analysis), analysis.installation.machines
    centres, sizes = np.array([(m.baseplate_at[:2], m.baseplate) for m in machines]).swapaxes(0, 1)
    needed = structure.plan_needed(
        analysis.designs, centres, sizes, np.array(limits["edge_clearance"])
    )
    return compare(needed, np.array([[structure.layout.length, structure.layout.width]]), X_AND_Y)


def _column_faces(analysis: Analysis) -> tuple[Array, Array]:
    """(n, columns, 2): the lowest and the highest corner of each."""
    structure, d = table_top(analysis), analysis.designs
    centres, half = structure.centres(d), structure.sections(d)[:, None] / 2
    return centres - half, centres + half


def slab_cover(analysis: Analysis, limits: Limits, margin: float = 0.0) -> RuleCheck:
    """The slab that holds every column, in m."""
    d, (low, high) = analysis.designs, _column_faces(analysis)
    middle = np.column_stack([d.offset_x, d.offset_y])[:, None]
    needed = 2 * np.maximum(high - middle, middle - low).max(axis=1)
    return compare(needed + 2 * margin, np.column_stack([d.length, d.width]), X_AND_Y)


def slab_clearance(analysis: Analysis, limits: Limits) -> RuleCheck:
    """A column's bars need concrete round them where they turn into the slab."""
    return slab_cover(analysis, limits, limits["edge_clearance"])


def column_fit(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Nothing, or else 1 and the metres by which a column is out of place."""
    layout, (low, high) = table_top(analysis).layout, _column_faces(analysis)
    beyond = (np.maximum(high, -low) - np.array([layout.length, layout.width]) / 2).max(axis=(1, 2))
    apart = np.maximum(low[:, :, None] - high[:, None], low[:, None] - high[:, :, None]).max(axis=3)
    crowded = _BETWEEN_COLUMNS - apart[:, ~np.eye(layout.count, dtype=bool)].min(axis=1)
    holes = np.array([bounds_of(each) for each in layout.openings]).reshape(-1, 2, 2)
    under = np.minimum(high[:, :, None] - holes[:, 0], holes[:, 1] - low[:, :, None]).min(axis=3)
    breach = np.column_stack([beyond, crowded, under.max(axis=(1, 2), initial=-1.0)])
    words = ("within the deck's edges", "apart from one another", "clear of the openings")
    return compare(np.where(breach > 1e-6, 1 + breach, 0.0), 1.0, [{"detail": w} for w in words])


def column_slenderness(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The side that the clear height needs, in m."""
    structure = table_top(analysis)
    sides = structure.sections(analysis.designs)
    return compare(
        0 * sides + structure.layout.height / limits["column_slenderness"], sides, X_AND_Y
    )


def deck_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The thickness that the longest clear span or overhang needs, in m.

    It keeps a search from thin decks, which would flap between the places that are judged.
    """
    structure, d = table_top(analysis), analysis.designs
    reach = np.maximum(clear_spans(analysis), 2 * overhangs(analysis))
    return compare(reach / limits["deck_slenderness"], structure.depth_under_machines(d))


def overhangs(analysis: Analysis) -> Array:
    """(n,): the deck's greatest reach beyond its outer columns, in m."""
    layout, (low, high) = table_top(analysis).layout, _column_faces(analysis)
    outer = np.minimum(high.max(axis=1), -low.min(axis=1))
    return np.asarray((np.array([layout.length, layout.width]) / 2 - outer).max(axis=1))


def sway_stability(analysis: Analysis, limits: Limits) -> RuleCheck:
    return compare(sway_index(analysis), 1 - 1 / aci_318.MOST_MAGNIFIED, X_AND_Y)


def _by_combination(
    names: list[str], demand: Array, limit: Array | float, *axes: list[str]
) -> RuleCheck:
    """For a `demand` (n, combinations, ...), with a word for each place along its other axes."""

    def governs(check: int) -> Governs:
        case, *places = np.unravel_index(check, demand.shape[1:])
        words = ", ".join(axis[place] for axis, place in zip(axes, places, strict=True))
        return {"load_case": names[case], "detail": words}

    return compare(demand.reshape(len(demand), -1), limit, governs)


def _columns(analysis: Analysis, what: str = "column") -> list[str]:
    return [f"{what} {n + 1}" for n in range(table_top(analysis).layout.count)]


def column_strength(analysis: Analysis, limits: Limits) -> RuleCheck:
    """With the most steel."""
    used, names = (
        column_checks(analysis, most_column_steel(analysis)),
        member_forces(analysis).names,
    )
    return _by_combination(names, used, 1.0, _columns(analysis), list(COLUMN_CHECKS))


def deck_depth(analysis: Analysis) -> Array:
    """The effective depth, in m."""
    own = analysis.installation
    return effective_depth(own, own.structure.depth_under_machines(analysis.designs))


def deck_bending(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The greatest factored moment against what the most steel gives, in N m/m."""
    own, forces, depth = (
        analysis.installation.detailing,
        member_forces(analysis),
        deck_depth(analysis),
    )
    most = aci_318.moment(most_steel(own, depth), depth, own.strength, own.yield_strength)
    ways, faces = ["along x", "along y"], ["sagging", "hogging"]
    return _by_combination(
        forces.names, forces.deck[..., :2], own.bending_factor * most, ways, faces
    )


def deck_shear(analysis: Analysis, limits: Limits) -> RuleCheck:
    """With the most links, in N/m."""
    own, forces = analysis.installation.detailing, member_forces(analysis)
    stress = (aci_318.WITH_LINKS + aci_318.BY_LINKS) * aci_318.root_strength(own.strength)
    most = own.shear_factor * stress * deck_depth(analysis)
    return _by_combination(forces.names, forces.deck[..., :1, 2], most, ["at its worst place"])


def slab_punching(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Each column's push, with no relief from the support under it, in N."""
    own, d, forces = analysis.installation, analysis.designs, member_forces(analysis)
    depth, (low, high) = effective_depth(own, d.height)[:, None], _column_faces(analysis)
    middle, half = (
        np.column_stack(x)[:, None] for x in ((d.offset_x, d.offset_y), (d.length / 2, d.width / 2))
    )
    clear, sides = np.minimum(middle + half - high, low - middle + half), high - low
    closed, open_ = sides + depth[..., None], sides + depth[..., None] / 2 + np.maximum(clear, 0.0)
    perimeter = np.min(
        [2 * closed.sum(-1), *np.moveaxis(2 * open_ + closed[..., ::-1], -1, 0), open_.sum(-1)],
        axis=0,
    )
    aspect = sides.max(axis=2) / sides.min(axis=2)
    most = own.detailing.shear_factor * aci_318.two_way_shear(
        perimeter, depth, aspect, own.detailing.strength
    )
    limit = np.tile(most, len(forces.names))
    return _by_combination(
        forces.names, _WITH_A_MOMENT * forces.pushes[..., 1], limit, _columns(analysis)
    )


def bearing_deflection(analysis: Analysis, limits: Limits) -> RuleCheck:
    """How far the shaft's line bends out of straight under any load but the weight, in m.

    The weight is there when the shaft is aligned. Each load counts at its worst.
    """
    x = np.array([strip.at[0] for strip in table_top(analysis).layout.strips])
    line = np.column_stack([np.ones(len(x)), x])
    moved = np.array([each.strips[:, 1:] for each in statics_of(analysis)])
    bent = np.einsum("st,ntdl->nsdl", np.eye(len(x)) - line @ np.linalg.pinv(line), moved)
    between, each = bent[:, :, None] - bent[:, None], combinations(analysis, False)
    worst = [bounds(between, c, slice(None), (0, 0, 1, 0), False)[1].max(axis=(1, 2)) for c in each]
    names = [c.name for c in each]
    return _by_combination(
        names, np.stack(worst, axis=1), limits["bearing_deflection"], ["across", "vertical"]
    )


def _on_isolators(analysis: Analysis) -> tuple[list[str], Array, Array]:
    """The least and the greatest push on each, unfactored."""
    heads, each = (
        np.array([-s.heads[:, 2] for s in statics_of(analysis)]),
        combinations(analysis, True),
    )
    least, greatest = np.stack([bounds(heads, c, slice(None), _UNFACTORED, False) for c in each], 2)
    return [c.name for c in each], least, greatest


def isolator_load(analysis: Analysis, limits: Limits) -> RuleCheck:
    """In N. The special loads are for the concrete's strength, and do not count."""
    (names, least, greatest), own = _on_isolators(analysis), analysis.installation
    isolator, cases = table_top(analysis).layout.isolator, len(own.load_cases)
    assert isolator is not None
    kept = [*range(cases), *range(cases + 3, len(names))]
    increases = [case.allowable_increase for case in own.load_cases] + [1.0] * (len(kept) - cases)
    share = (least + greatest)[:, :1] / 2
    demand = np.stack([greatest[:, kept], share - least[:, kept]], axis=-1)
    capacity = isolator.capacity * np.array(increases)[:, None] + 0 * share
    limit = np.stack([capacity, share + 0 * capacity], axis=-1).reshape(len(demand), -1)
    words = ["against its capacity", "its relief, against its share of the weight"]
    return _by_combination(
        [names[n] for n in kept], demand, limit, _columns(analysis, "isolator"), words
    )


def is_a_frame(installation: Installation) -> bool:
    return installation.structure.frame


def _has_isolators(installation: Installation) -> bool:
    own = installation.structure
    return isinstance(own, TableTop) and own.layout.isolator is not None


def _key(name: str, default: float, kind: str, why: str) -> tuple[LimitKey]:
    def usual(installation: Installation, limits: Limits) -> float | None:
        return default if is_a_frame(installation) else None

    return (LimitKey(name, usual, "[deck] and [columns]", is_a_frame, raised, kind, why=why),)


_SECOND_HAND = "read second-hand"
_frame_rule = partial(Rule, applies=is_a_frame, of_old_concrete=True)

RULES = (
    _frame_rule(
        "deck-clearance",
        Stage.DIMENSIONS,
        "length",
        "IS 2974",
        deck_clearance,
        (LimitKey("edge_clearance", 0.15),),
    ),
    _frame_rule(
        "slab-cover",
        Stage.DIMENSIONS,
        "length",
        "the columns stand on the slab",
        slab_cover,
        essential=True,
        sets=("length", "width"),
    ),
    _frame_rule(
        "slab-clearance",
        Stage.DIMENSIONS,
        "length",
        "as round a baseplate",
        slab_clearance,
        (LimitKey("edge_clearance", 0.15),),
        sets=("length", "width"),
    ),
    _frame_rule(
        "column-fit",
        Stage.DIMENSIONS,
        "number",
        "the columns stand apart, wholly under the deck and clear of its openings",
        column_fit,
        essential=True,
        place=("columns",),
    ),
    _frame_rule(
        "column-slenderness",
        Stage.DIMENSIONS,
        "length",
        "a rule of thumb",
        column_slenderness,
        _key("column_slenderness", 10.0, "number", "a rule of thumb"),
        sets=(COLUMN_LENGTH, COLUMN_WIDTH),
    ),
    _frame_rule(
        "deck-rigidity",
        Stage.DIMENSIONS,
        "length",
        "a rule of thumb",
        deck_rigidity,
        _key("deck_slenderness", 6.0, "number", "a rule of thumb"),
        sets=(DECK_THICKNESS,),
    ),
    _frame_rule(
        "sway-stability",
        Stage.MODES,
        "number",
        f"{CODE}, 6.2.5.3 and 6.6.4.4, {_SECOND_HAND}",
        sway_stability,
    ),
    _frame_rule(
        "column-strength",
        Stage.RUN_UP,
        "number",
        f"{CODE}, 22.4 and 22.5, {_SECOND_HAND}",
        column_strength,
    ),
    _frame_rule(
        "deck-bending",
        Stage.RUN_UP,
        "moment_flow",
        f"{CODE}, 22.2 and 22.3, {_SECOND_HAND}",
        deck_bending,
    ),
    _frame_rule(
        "deck-shear", Stage.RUN_UP, "shear_flow", f"{CODE}, 22.5, {_SECOND_HAND}", deck_shear
    ),
    _frame_rule(
        "slab-punching",
        Stage.RUN_UP,
        "force",
        f"{CODE}, table 22.6.5.2, {_SECOND_HAND}",
        slab_punching,
    ),
    _frame_rule(
        "bearing-deflection",
        Stage.RESPONSE,
        "amplitude",
        "assumed, under the loads of ACI 351.3R-04, 3.2.1.6",
        bearing_deflection,
        _key("bearing_deflection", 0.25e-3, "amplitude", "assumed: ask the machine's maker"),
    ),
    _frame_rule(
        "deck-isolators",
        Stage.RUN_UP,
        "force",
        "the isolator's capacity, and it stays in compression",
        isolator_load,
        applies=_has_isolators,
    ),
)
