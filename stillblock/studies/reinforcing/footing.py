"""The bars of a block and its mat. The least steel follows rules of thumb that name no standard."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from stillblock.concrete.codes import aci_318
from stillblock.constraints.slabs import Slab, slabs_of
from stillblock.constraints.strength import dowel_area
from stillblock.models.analysis.interface import Analysis
from stillblock.models.structures.solids import Solid
from stillblock.studies.reinforcing.bars import (
    LAP,
    Bars,
    Mesh,
    across,
    hoops,
    inset,
    mesh_for,
    round_the_edge,
    stations,
    uprights,
)

# Near every face, 12 mm bars at 250 mm, in m^2/m. Round a pit, this share of its plan.
_AT_A_FACE, _ROUND_A_PIT = 4.5e-4, 0.005
# In m: the depth beyond which a slab's least steel grows no more, the height from which a block has
# bars inside it, and their usual spacing.
_MASSIVE, _DEEP, _INSIDE = 1.2, 1.0, 0.6
# A dowel goes so many diameters into old concrete, until its adhesive's maker says otherwise.
DRILLED = 20
_FACE, _SHRINKAGE = "the least at a face", "shrinkage"


class Detailer:
    """`models` are the same design by each model that judges it. The worse of them counts."""

    def __init__(self, models: Sequence[Analysis]) -> None:
        self.models, self.installation, self.designs = (
            models,
            models[0].installation,
            models[0].designs,
        )
        self.own = self.installation.detailing
        self.solids = self.installation.structure.footing.solids(self.designs)
        self.pits = shapely.union_all([solid.footprint for solid in self.of("pit")])
        (self.block,) = self.of("block")
        self.floor = self.block.low[2] + self.own.bottom_cover

    def of(self, kind: str) -> list[Solid]:
        return [solid for solid in self.solids if solid.kind == kind]

    def needs(self, names: Sequence[str], bottom: bool, thickness: float) -> dict[str, float]:
        """Of one face of some slabs, in m^2/m."""
        least = aci_318.LEAST_RATIO * min(thickness, _MASSIVE)
        found = {
            _FACE: _AT_A_FACE,
            "the least in bending" if bottom else _SHRINKAGE: least / (2 - bottom),
        }
        slabs = [s for model in self.models for s in slabs_of(model) if s.name in names]
        for cause, area in (("bending", self._for_bending), ("one-way shear", self._for_shear)):
            found[cause] = max((area(slab, bottom) for slab in slabs), default=0.0)
        return found

    def _for_bending(self, slab: Slab, bottom: bool) -> float:
        needed = (slab.sagging if bottom else slab.hogging) / self.own.bending_factor
        return float(
            aci_318.area_for(needed, slab.depth, self.own.strength, self.own.yield_strength)[0]
        )

    def _for_shear(self, slab: Slab, bottom: bool) -> float:
        """The concrete's strength in shear grows as the cube root of the steel in tension."""
        own = replace(slab, hanging=0 * slab.net) if bottom else replace(slab, net=0 * slab.net)
        unit = self.own.shear_factor * aci_318.one_way_shear(
            np.ones(1), slab.depth, self.own.strength
        )
        return float((own.shear(slab.depth) / unit)[0] ** 3)

    def layer(
        self,
        where: str,
        plan: BaseGeometry,
        level: float,
        needs: dict[str, float],
        leg: float,
        more_y: dict[str, float] | None = None,
    ) -> Iterator[Bars]:
        """Bars both ways. Those along y lie inside those along x."""
        inner, inward = inset(plan, self.own.cover), math.copysign(1.0, leg)
        for axis, name in enumerate("xy"):
            mesh = mesh_for(self.own.stock, needs | ((more_y or {}) if axis else {}))
            shift = inward * mesh.size.diameter * (axis + 0.5)
            turned = leg - shift if abs(leg) > 0.1 else 0.0
            paths = across(inner, axis, level + shift, mesh.spacing, turned)
            yield Bars(f"{where}, along {name}", mesh, paths, "U" if turned else "straight")

    def cage(
        self, where: str, plan: BaseGeometry, bottom: float, top: float, needs: dict[str, float]
    ) -> Iterator[Bars]:
        mesh = mesh_for(self.own.stock, needs)
        yield Bars(
            f"{where}, upright", mesh, uprights(round_the_edge(plan, mesh.spacing), bottom, top)
        )
        levels = stations(bottom, top, mesh.spacing)[1:-1]
        yield Bars(f"{where}, level", mesh, hoops(plan, levels), "hoop")

    def mat(self, plan: BaseGeometry, solid: Solid) -> Iterator[Bars]:
        thickness, top = solid.high[2] - solid.low[2], solid.high[2] - self.own.cover
        yield from self.layer("bottom", plan, self.floor, self._bottom(thickness), top - self.floor)
        yield from self.layer("mat, top", plan, top, self.needs(["mat"], False, thickness), -1e-9)

    def _bottom(self, thickness: float) -> dict[str, float]:
        return self.needs(["mat", "block"], True, thickness)

    def gas(self) -> dict[str, float]:
        """Ties across the top of the block, for what each machine's cylinders put into it."""
        own = self.own
        pulls = (
            sum(g.on_block for g in m.gas_loads) / m.baseplate[0]
            for m in self.installation.machines
        )
        factor = own.live_factor * own.fatigue_factor / (own.bending_factor * own.yield_strength)
        return {"gas forces": factor * max(pulls)}

    def new(self) -> Iterator[Bars]:
        block, cover, height = self.block.footprint, self.own.cover, -self.block.low[2]
        leg = min(height - cover - self.own.bottom_cover, _MASSIVE / 2)
        for solid in self.of("mat"):
            yield from self.mat(solid.footprint, solid)
        if not self.of("mat"):
            yield from self.layer("bottom", block, self.floor, self._bottom(height), leg)
        needs = self.needs(["block"], False, height)
        gas = {} if self.installation.structure.frame else self.gas()
        gas = {cause: area + needs["bending"] for cause, area in gas.items() if area}
        yield from self.layer("block, top", block.difference(self.pits), -cover, needs, -leg, gas)
        sides = self.needs([], False, min(height, _MASSIVE / 2))
        yield from self.cage("block, sides", inset(block, cover), self.floor, -cover, sides)
        for box in self.of("pedestal"):
            plan, top, name = box.footprint, box.high[2] - cover, box.name
            foot = max(-LAP * self.own.stock.bars[0].diameter, self.floor)
            yield from self.cage(name, inset(plan, cover), foot, top, sides)
            yield from self.layer(f"{name}, top", plan, top, sides, -min(leg, box.high[2]))
        for box in self.of("pit"):
            lining, level = inset(box.footprint, -cover), box.low[2] - cover
            round_it = {
                _FACE: _AT_A_FACE,
                "round a pit": _ROUND_A_PIT * lining.area / lining.length,
            }
            yield from self.cage(f"round {box.name}", lining, level, -cover, round_it)
            yield from self.layer(
                f"under {box.name}", inset(lining, -cover), level, round_it, -1e-9
            )

    def inside(self, mass: float, volume: float) -> list[Bars]:
        """Bars three ways through the block: against shrinkage, and up to the least content."""
        short, height = self.own.least_content * volume - mass, -self.block.low[2]
        found: list[Bars] = []
        if short <= 0 and height <= _DEEP + 1e-9:
            return found
        for spacing in (
            self.own.stock.step * round(n * _INSIDE / self.own.stock.step) for n in (1, 0.67, 0.5)
        ):
            plan = inset(self.block.footprint.difference(self.pits), self.own.cover + spacing / 2)
            levels = stations(self.floor, -self.own.cover, spacing)
            ways = {
                f"along {name}": [p for z in levels[1:-1] for p in across(plan, axis, z, spacing)]
                for axis, name in enumerate("xy")
            }
            places = [
                (x, row[0, 1])
                for row in across(plan, 0, 0.0, spacing)
                for x in stations(row[:, 0].min(), row[:, 0].max(), spacing)
            ]
            ways["upright"] = uprights(np.array(places), levels[0], levels[-1])
            for size in self.own.stock.bars[:-1]:
                mesh = Mesh(size, spacing, 0.0, "the least content" if short > 0 else _SHRINKAGE)
                found = [
                    Bars(f"inside, {way}", mesh, paths) for way, paths in ways.items() if paths
                ]
                if sum(each.mass for each in found) >= short:
                    return found
        return found

    def added(self) -> Iterator[Bars]:
        """The new mat and the topping of a retrofit, with their dowels."""
        old = next(iter(self.of("old mat")), self.block)
        for solid in self.of("mat"):
            yield from self.mat(solid.footprint.difference(old.footprint), solid)
            area = max(float(dowel_area(model)[0]) for model in self.models)
            levels = (self.floor + 0.05, min(solid.high[2], old.high[2]) - self.own.cover - 0.03)
            yield self._dowels("joint", old.footprint, solid.footprint, levels, area)
        if topping := self.designs.row(0).get("topping"):
            plan = old.footprint.difference(self.block.footprint)
            # In a thin topping, the two layers of bars lie about its middle.
            top = old.high[2] - min(self.own.cover, topping / 2 - self.own.stock.bars[0].diameter)
            needs = self.needs([], False, 2 * topping)
            yield from self.layer("topping", plan, top, needs, -1e-9)
            yield self._dowels(
                "topping to block", self.block.footprint, old.footprint, (top - 0.012,), 0.0
            )
            mesh = Mesh(
                self.own.stock.bars[0],
                self.own.stock.step * round(_INSIDE / self.own.stock.step),
                0.0,
                "nominal",
            )
            rows = across(inset(plan, 2 * self.own.cover), 0, 0.0, mesh.spacing)
            places = np.array(
                [
                    (x, r[0, 1])
                    for r in rows
                    for x in stations(r[:, 0].min(), r[:, 0].max(), mesh.spacing)
                ]
            )
            foot = max(old.high[2] - topping - DRILLED * mesh.size.diameter, self.floor)
            yield Bars("dowels, topping to old mat", mesh, uprights(places, foot, top), "dowel")

    def _dowels(
        self, where: str, old: BaseGeometry, new: BaseGeometry, levels: Sequence[float], area: float
    ) -> Bars:
        mesh = mesh_for(self.own.stock, {_FACE: _AT_A_FACE, "moment and shear friction": area})
        inner, outer = (np.reshape(plan.bounds, (2, 2)) for plan in (old, new))
        paths, cover = [], self.own.cover
        for side, axis in np.ndindex(2, 2):
            way, reach = 2 * side - 1, abs(outer[side, axis] - inner[side, axis])
            ends = inner[side, axis] + way * np.array(
                [-DRILLED * mesh.size.diameter, min(LAP * mesh.size.diameter, reach - cover)]
            )
            for at in (
                stations(
                    inner[0, 1 - axis] + 2 * cover, inner[1, 1 - axis] - 2 * cover, mesh.spacing
                )
                if reach > 1e-6
                else ()
            ):
                line = np.column_stack([ends, [at, at]][:: 1 - 2 * axis])
                paths += [np.insert(line, 2, level, axis=1) for level in levels]
        return Bars(f"dowels, {where}", mesh, paths, "dowel")
