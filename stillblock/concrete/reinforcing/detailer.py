"""What the bars of every part have in common: the steel that a face needs, layers and cages."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from shapely.geometry.base import BaseGeometry

from stillblock.concrete.codes.registry import code_of
from stillblock.concrete.reinforcing.bars import BarMesh, Bars, Needs, mesh_for
from stillblock.concrete.reinforcing.paths import (
    across,
    hoops,
    inset,
    round_the_edge,
    stations,
    uprights,
)
from stillblock.concrete.slabs import Slab
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.structures.solids import Solid

# These least amounts are rules of thumb that name no standard.
# Near every face go 12 mm bars at 250 mm.
AT_A_FACE: Needs = {"the least at a face": 4.5e-4}
# Beyond this thickness, a slab's least steel grows no more, in m.
MASSIVE = 1.2
# The spacing of bars that no calculation sets, in m.
NOMINAL_SPACING = 0.6

SHRINKAGE = "shrinkage"
# The leg of a top layer whose bars are straight. Only its sign counts.
STRAIGHT_AT_THE_TOP = -1e-9
# A shorter leg than this is left off, in m.
_SHORTEST_LEG = 0.1


class Detailer:
    """Lays out the bars of one design.

    `models` are that design by each model that judges it, and `slabs` are theirs. The worst counts.
    Levels are from the top of the footing.
    """

    def __init__(self, models: Sequence[Analysis], slabs: Sequence[Slab]) -> None:
        self.models = models
        self.slabs = slabs
        self.installation = models[0].installation
        self.design = models[0].designs
        self.detailing = self.installation.detailing
        self.code = code_of(self.installation)
        self._solids = self.installation.structure.footing.solids(self.design)
        (self.block,) = self.solids("block")
        self.bottom_level = self.block.low[2] + self.detailing.bottom_cover

    def solids(self, kind: str) -> list[Solid]:
        """Those of the footing."""
        return [solid for solid in self._solids if solid.kind == kind]

    def rounded(self, length: float) -> float:
        step = self.detailing.stock.step
        return step * round(length / step)

    def rounded_down(self, length: float) -> float:
        """To no less than one step."""
        step = self.detailing.stock.step
        return step * max(int(length / step), 1)

    def mesh(self, needs: Needs) -> BarMesh:
        return mesh_for(self.detailing.stock, needs)

    def bars(
        self, where: str, mesh: BarMesh, paths: Sequence[Array], shape: str = "straight"
    ) -> Bars:
        return Bars(where, mesh, paths, shape, self.code.lap_length(mesh.size.diameter))

    def least_needs(self, thickness: float) -> Needs:
        """Of a face that carries nothing. It takes half the steel against shrinkage."""
        return AT_A_FACE | {SHRINKAGE: self._least_in_a_slab(thickness) / 2}

    def top_needs(self, slab_name: str, thickness: float) -> Needs:
        slabs = [slab for slab in self.slabs if slab.name == slab_name]
        moments = [slab.hogging for slab in slabs]
        shears = [replace(slab, net=np.zeros(1)).shear(slab.depth) for slab in slabs]
        return self.least_needs(thickness) | self._for_strength(slabs, moments, shears)

    def bottom_needs(self, thickness: float) -> Needs:
        """One layer runs under the block and its mat."""
        moments = [slab.sagging for slab in self.slabs]
        shears = [replace(slab, hanging=np.zeros(1)).shear(slab.depth) for slab in self.slabs]
        least = AT_A_FACE | {"the least in bending": self._least_in_a_slab(thickness)}
        return least | self._for_strength(self.slabs, moments, shears)

    def _least_in_a_slab(self, thickness: float) -> float:
        return self.code.least_slab_ratio * min(thickness, MASSIVE)

    def _for_strength(
        self, slabs: Sequence[Slab], moments: list[Array], shears: list[Array]
    ) -> Needs:
        depths = np.array([slab.depth for slab in slabs])
        for_bending = self.code.steel_for_bending(self.detailing, np.array(moments), depths)
        for_shear = self.code.steel_for_shear(self.detailing, np.array(shears), depths)
        return {"bending": float(for_bending.max()), "one-way shear": float(for_shear.max())}

    def gas_ties(self, for_bending: float) -> Needs:
        """Across the top, for what the cylinders put into it as well as for its bending."""
        detailing = self.detailing
        tension = max(
            sum(gas.on_block for gas in machine.gas_loads) / machine.baseplate[0]
            for machine in self.installation.machines
        )
        if not tension:
            return {}
        factored = detailing.live_factor * detailing.fatigue_factor * tension
        ties = factored / (detailing.bending_factor * detailing.yield_strength)
        return {"gas forces": ties + for_bending}

    def layer(
        self,
        where: str,
        plan: BaseGeometry,
        level: float,
        needs: Needs,
        leg: float,
        along_y: Needs | None = None,
    ) -> Iterator[Bars]:
        """Bars both ways, with a `leg` that turns up or down into the concrete.

        Those along y lie inside those along x, and may have needs of their own.
        """
        within_cover = inset(plan, self.detailing.cover)
        inward = math.copysign(1.0, leg)
        meshes = {"x": self.mesh(needs), "y": self.mesh(needs | (along_y or {}))}
        for axis, (name, mesh) in enumerate(meshes.items()):
            shift = inward * mesh.size.diameter * (axis + 0.5)
            turned = leg - shift if abs(leg) > _SHORTEST_LEG else 0.0
            paths = across(within_cover, axis, level + shift, mesh.spacing, turned)
            yield self.bars(f"{where}, along {name}", mesh, paths, "U" if turned else "straight")

    def cage(
        self, where: str, plan: BaseGeometry, bottom: float, top: float, needs: Needs
    ) -> Iterator[Bars]:
        """Upright bars round a plan, and hoops round them."""
        mesh = self.mesh(needs)
        places = round_the_edge(plan, mesh.spacing)
        yield self.bars(f"{where}, upright", mesh, uprights(places, bottom, top))
        levels = stations(bottom, top, mesh.spacing)[1:-1]
        yield self.bars(f"{where}, level", mesh, hoops(plan, levels), "hoop")

    def mat(self, plan: BaseGeometry, solid: Solid) -> Iterator[Bars]:
        thickness = solid.high[2] - solid.low[2]
        bottom, top = self.bottom_level, solid.high[2] - self.detailing.cover
        yield from self.layer("bottom", plan, bottom, self.bottom_needs(thickness), top - bottom)
        top_needs = self.top_needs("mat", thickness)
        yield from self.layer("mat, top", plan, top, top_needs, STRAIGHT_AT_THE_TOP)
