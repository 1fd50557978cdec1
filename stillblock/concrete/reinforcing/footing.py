"""The bars of a new block, with its mat, pedestals and pits."""

from collections.abc import Iterator

import shapely
from shapely.geometry.base import BaseGeometry

from stillblock.concrete.reinforcing.bars import BarMesh, Bars
from stillblock.concrete.reinforcing.detailer import (
    AT_A_FACE,
    MASSIVE,
    NOMINAL_SPACING,
    SHRINKAGE,
    STRAIGHT_AT_THE_TOP,
    Detailer,
)
from stillblock.concrete.reinforcing.paths import across, grid_over, inset, stations, uprights
from stillblock.models.structures.solids import Solid

# Rules of thumb: the steel round a pit, as a share of its plan; and the height in m from which a
# block has bars inside it.
_ROUND_A_PIT, _DEEP = 0.005, 1.0


def footing_bars(detailer: Detailer, carries_machines: bool) -> list[Bars]:
    """If it `carries_machines` on its own top, their gas forces are tied across it."""
    at_faces = [bars for bars in _at_faces(detailer, carries_machines) if bars.paths]
    volume = float(detailer.installation.structure.footing.volume(detailer.design)[0])
    shortfall = detailer.detailing.least_content * volume - sum(bars.mass for bars in at_faces)
    return at_faces + _inside(detailer, shortfall)


def _without_pits(detailer: Detailer) -> BaseGeometry:
    pits = shapely.union_all([pit.footprint for pit in detailer.solids("pit")])
    return detailer.block.footprint.difference(pits)


def _at_faces(detailer: Detailer, carries_machines: bool) -> Iterator[Bars]:
    detailing, plan = detailer.detailing, detailer.block.footprint
    height = -detailer.block.low[2]
    bottom, top = detailer.bottom_level, -detailing.cover
    leg = min(height - detailing.cover - detailing.bottom_cover, MASSIVE / 2)

    mats = detailer.solids("mat")
    for mat in mats:
        yield from detailer.mat(mat.footprint, mat)
    if not mats:
        yield from detailer.layer("bottom", plan, bottom, detailer.bottom_needs(height), leg)

    top_needs = detailer.top_needs("block", height)
    ties = detailer.gas_ties(top_needs["bending"]) if carries_machines else {}
    yield from detailer.layer("block, top", _without_pits(detailer), top, top_needs, -leg, ties)

    sides = detailer.least_needs(min(height, MASSIVE / 2))
    yield from detailer.cage("block, sides", inset(plan, detailing.cover), bottom, top, sides)

    starter = max(-detailer.code.lap_length(detailing.stock.bars[0].diameter), bottom)
    for pedestal in detailer.solids("pedestal"):
        name, outline, rise = pedestal.name, pedestal.footprint, pedestal.high[2]
        level = rise - detailing.cover
        yield from detailer.cage(name, inset(outline, detailing.cover), starter, level, sides)
        yield from detailer.layer(f"{name}, top", outline, level, sides, -min(leg, rise))

    for pit in detailer.solids("pit"):
        yield from _round_a_pit(detailer, pit)


def _round_a_pit(detailer: Detailer, pit: Solid) -> Iterator[Bars]:
    cover = detailer.detailing.cover
    lining = inset(pit.footprint, -cover)
    level = pit.low[2] - cover
    needs = AT_A_FACE | {"round a pit": _ROUND_A_PIT * lining.area / lining.length}
    yield from detailer.cage(f"round {pit.name}", lining, level, -cover, needs)
    floor = inset(lining, -cover)
    yield from detailer.layer(f"under {pit.name}", floor, level, needs, STRAIGHT_AT_THE_TOP)


def _inside(detailer: Detailer, shortfall: float) -> list[Bars]:
    """Bars three ways through the block: against shrinkage, and to make up a `shortfall` in kg."""
    detailing = detailer.detailing
    if shortfall <= 0 and -detailer.block.low[2] <= _DEEP + 1e-9:
        return []
    why = "the least content" if shortfall > 0 else SHRINKAGE
    inside: list[Bars] = []
    for share in (1, 0.67, 0.5):
        spacing = detailer.rounded(share * NOMINAL_SPACING)
        plan = inset(_without_pits(detailer), detailing.cover + spacing / 2)
        levels = stations(detailer.bottom_level, -detailing.cover, spacing)
        ways = {
            f"along {name}": [
                path for level in levels[1:-1] for path in across(plan, axis, level, spacing)
            ]
            for axis, name in enumerate("xy")
        }
        ways["upright"] = uprights(grid_over(plan, spacing), levels[0], levels[-1])
        for size in detailing.stock.bars[:-1]:
            mesh = BarMesh(size, spacing, 0.0, why)
            inside = [
                detailer.bars(f"inside, {way}", mesh, paths) for way, paths in ways.items() if paths
            ]
            if sum(bars.mass for bars in inside) >= shortfall:
                return inside
    return inside
