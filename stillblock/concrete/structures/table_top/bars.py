"""The bars of a table-top. In its deck and columns, the worst place sets each mark for all."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from shapely.geometry.base import BaseGeometry

from stillblock.concrete.reinforcing.bars import BarMesh, Bars
from stillblock.concrete.reinforcing.detailer import MASSIVE, SHRINKAGE, Detailer
from stillblock.concrete.reinforcing.footing import footing_bars
from stillblock.concrete.reinforcing.paths import (
    grid_over,
    hoops,
    inset,
    round_the_edge,
    stations,
    uprights,
)
from stillblock.concrete.reinforcing.retrofit import retrofit_bars
from stillblock.concrete.structures.table_top.columns import (
    column_checks,
    inset_of_bars,
    most_column_steel,
)
from stillblock.concrete.structures.table_top.forces import member_forces
from stillblock.concrete.structures.table_top.geometry import deck_depth
from stillblock.models.structures.solids import Solid

# So many amounts of steel are tried in a column, from the least to the most.
_AMOUNTS_TRIED = 21
# A stirrup is the least bar that need stand no closer than this share of the widest spacing.
_CLOSEST_STIRRUPS = 0.7
_LEAST_STIRRUPS = "the least links"


def table_top_bars(detailer: Detailer) -> Iterator[Bars]:
    """Their levels are from the top of the deck."""
    structure = detailer.installation.structure
    drop = float(structure.drop(detailer.design)[0])
    if structure.stands:
        yield from (_in_the_slab(bars, drop) for bars in retrofit_bars(detailer))
        return
    yield from (_in_the_slab(bars, drop) for bars in footing_bars(detailer, carries_machines=False))
    solids = structure.solids(detailer.design)
    columns = [solid for solid in solids if solid.kind == "column"]
    deck = solids[-1]
    yield from _columns(detailer, columns, deck, detailer.bottom_level - drop)
    yield from _deck(detailer, deck)


def _in_the_slab(bars: Bars, drop: float) -> Bars:
    """The slab is detailed as a block, and then lowered to its place."""
    paths = [path - np.array([0.0, 0.0, drop]) for path in bars.paths]
    return replace(bars, where=bars.where.replace("block", "slab"), paths=paths)


def _column_steel(detailer: Detailer, area: float) -> dict[str, float]:
    """In m^2, by the reason that it is needed. Shear asks for none, since ties carry it."""
    least = detailer.code.least_column_ratio * area
    most = max(most_column_steel(detailer.models[0])[0], least)
    for steel in np.linspace(least, most, _AMOUNTS_TRIED):
        by_model = (column_checks(model, np.array([steel])) for model in detailer.models)
        if all(checks[..., :2].max() <= 1 for checks in by_model):
            break
    return {"the least in a column": least, "bending with its axial load": float(steel)}


def _columns(detailer: Detailer, columns: list[Solid], deck: Solid, foot: float) -> Iterator[Bars]:
    detailing, code = detailer.detailing, detailer.code
    section = columns[0].footprint
    bottom, head = columns[0].low[2], columns[0].high[2]
    # The bars run on into the deck, unless isolators lie between.
    cast_with_the_deck = head > deck.low[2] - 1e-6
    top = (0.0 if cast_with_the_deck else head) - detailing.cover
    cages = [inset(column.footprint, detailing.cover) for column in columns]

    steel = _column_steel(detailer, section.area)
    mesh = detailer.mesh({why: area / cages[0].length for why, area in steel.items()})
    places = np.concatenate([round_the_edge(cage, mesh.spacing) for cage in cages])
    yield detailer.bars("columns, upright", mesh, uprights(places, foot, top))

    longer_side = float(np.ptp(np.reshape(section.bounds, (2, 2)), axis=0).max())
    in_each_leg = code.least_stirrup_stress * longer_side / 2 / detailing.yield_strength
    ties = detailer.mesh({_LEAST_STIRRUPS: in_each_leg})
    depth = section.area / longer_side - inset_of_bars(detailing)
    widest = code.widest_ties(mesh.size.diameter, ties.size.diameter, depth)
    ties = replace(ties, spacing=min(ties.spacing, detailer.rounded_down(widest)))
    levels = stations(bottom, top, ties.spacing)
    paths = [path for cage in cages for path in hoops(cage, levels)]
    yield detailer.bars("columns, links", ties, paths, "hoop")


def _deck(detailer: Detailer, deck: Solid) -> Iterator[Bars]:
    detailing, code, plan = detailer.detailing, detailer.code, deck.footprint
    thickness = -deck.low[2]
    depth = deck_depth(detailer.models[0])
    forces = np.max([member_forces(model).deck[0].max(axis=0) for model in detailer.models], axis=0)
    needed = code.steel_for_bending(detailing, forces[:, :2], depth)
    least = code.least_beam_steel(detailing, needed, depth)

    def needs(axis: int, face: int) -> dict[str, float]:
        return {
            SHRINKAGE: code.least_slab_ratio * thickness / 2,
            "bending": float(needed[axis, face]),
            "the least in bending": float(least[axis, face]),
        }

    bottom, top = detailing.cover - thickness, -detailing.cover
    leg = (thickness - 2 * detailing.cover) / 2
    yield from detailer.layer("deck, underside", plan, bottom, needs(0, 0), leg, needs(1, 0))
    across_the_top = needs(1, 1) | detailer.gas_ties(float(needed[1, 1]))
    yield from detailer.layer("deck, top", plan, top, needs(0, 1), -leg, across_the_top)
    cage = inset(plan, detailing.cover)
    yield from detailer.cage("deck, sides", cage, bottom, top, detailer.least_needs(MASSIVE / 2))
    yield _stirrups(detailer, cage, (bottom, top), float(forces[:, 2].max()), float(depth[0]))


def _stirrups(
    detailer: Detailer, plan: BaseGeometry, ends: tuple[float, float], shear: float, depth: float
) -> Bars:
    """Single legs on a square grid, all over the deck."""
    detailing, code = detailer.detailing, detailer.code
    stresses = {
        _LEAST_STIRRUPS: code.least_stirrup_stress,
        "shear": code.stirrup_stress(detailing, shear, depth),
    }
    why = max(stresses, key=stresses.__getitem__)
    steel_ratio = stresses[why] / detailing.yield_strength
    widest = code.widest_stirrups(depth)
    least_area = steel_ratio * (_CLOSEST_STIRRUPS * widest) ** 2
    sizes = detailing.stock.bars
    size = next((size for size in sizes if size.area >= least_area), sizes[-1])
    spacing = detailer.rounded_down(min(widest, np.sqrt(size.area / steel_ratio)))
    mesh = BarMesh(size, spacing, steel_ratio * spacing, why)
    return detailer.bars("deck, links", mesh, uprights(grid_over(plan, spacing), *ends))
