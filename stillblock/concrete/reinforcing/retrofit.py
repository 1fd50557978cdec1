"""The bars of a retrofit: its new mat and its topping, with their dowels."""

from collections.abc import Iterator, Sequence

import numpy as np
from shapely.geometry.base import BaseGeometry

from stillblock.concrete.dowels import DRILLED_DIAMETERS, needed_dowels
from stillblock.concrete.reinforcing.bars import BarMesh, Bars
from stillblock.concrete.reinforcing.detailer import (
    AT_A_FACE,
    NOMINAL_SPACING,
    STRAIGHT_AT_THE_TOP,
    Detailer,
)
from stillblock.concrete.reinforcing.paths import grid_over, inset, stations, uprights
from stillblock.models.structures.solids import Solid

# In m, so that dowels clear the bars that they lap with: above a mat's bottom bars, below its top
# bars, and below those of a topping.
_ABOVE_BOTTOM_BARS, _BELOW_TOP_BARS, _BELOW_TOPPING_BARS = 0.05, 0.03, 0.012


def retrofit_bars(detailer: Detailer) -> Iterator[Bars]:
    old_mats = detailer.solids("old mat")
    old = old_mats[0] if old_mats else detailer.block
    for mat in detailer.solids("mat"):
        yield from detailer.mat(mat.footprint.difference(old.footprint), mat)
        area = max(float(needed_dowels(model)[0]) for model in detailer.models)
        top = min(mat.high[2], old.high[2]) - detailer.detailing.cover
        levels = (detailer.bottom_level + _ABOVE_BOTTOM_BARS, top - _BELOW_TOP_BARS)
        yield _dowels(detailer, "joint", old.footprint, mat.footprint, levels, area)
    if topping := detailer.design.row(0).get("topping"):
        yield from _topping(detailer, old, topping)


def _topping(detailer: Detailer, old_mat: Solid, thickness: float) -> Iterator[Bars]:
    """`old_mat` is as thick as it will be, with the topping on it."""
    cover, least_bar = detailer.detailing.cover, detailer.detailing.stock.bars[0]
    block = detailer.block.footprint
    plan = old_mat.footprint.difference(block)
    # In a thin topping, the two layers of bars lie about its middle.
    top = old_mat.high[2] - min(cover, thickness / 2 - least_bar.diameter)
    # Its one face takes all the steel against shrinkage.
    needs = detailer.least_needs(2 * thickness)
    yield from detailer.layer("topping", plan, top, needs, STRAIGHT_AT_THE_TOP)
    levels = (top - _BELOW_TOPPING_BARS,)
    yield _dowels(detailer, "topping to block", block, old_mat.footprint, levels, 0.0)

    mesh = BarMesh(least_bar, detailer.rounded(NOMINAL_SPACING), 0.0, "nominal")
    places = grid_over(inset(plan, 2 * cover), mesh.spacing)
    drilled_to = old_mat.high[2] - thickness - DRILLED_DIAMETERS * least_bar.diameter
    paths = uprights(places, max(drilled_to, detailer.bottom_level), top)
    yield detailer.bars("dowels, topping to old mat", mesh, paths, "dowel")


def _dowels(
    detailer: Detailer,
    where: str,
    old: BaseGeometry,
    new: BaseGeometry,
    levels: Sequence[float],
    area: float,
) -> Bars:
    """Through each face of the `old` plan that the `new` one reaches beyond."""
    cover = detailer.detailing.cover
    mesh = detailer.mesh(AT_A_FACE | {"moment and shear friction": area})
    drilled = DRILLED_DIAMETERS * mesh.size.diameter
    lap = detailer.code.lap_length(mesh.size.diameter)
    inner, outer = np.reshape(old.bounds, (2, 2)), np.reshape(new.bounds, (2, 2))
    paths = []
    for side, axis in np.ndindex(2, 2):
        reach = abs(outer[side, axis] - inner[side, axis])
        if reach <= 1e-6:
            continue
        outward = 1 if side else -1
        ends = inner[side, axis] + outward * np.array([-drilled, min(lap, reach - cover)])
        first, last = inner[0, 1 - axis] + 2 * cover, inner[1, 1 - axis] - 2 * cover
        for station in stations(first, last, mesh.spacing):
            line = np.full((2, 2), station)
            line[:, axis] = ends
            paths += [np.insert(line, 2, level, axis=1) for level in levels]
    return detailer.bars(f"dowels, {where}", mesh, paths, "dowel")
