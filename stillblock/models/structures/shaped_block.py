"""A new block on a mat of a fixed shape, such as an L, a T or an I."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from shapely import Polygon

from stillblock.models.arrays import Array, Mask, take
from stillblock.models.structures.block import Block, Collar
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.outlines import Rectangle, polygonal_base
from stillblock.models.structures.plan import Base
from stillblock.models.structures.solids import Solid
from stillblock.models.structures.structure import Cantilever


@dataclass(frozen=True, kw_only=True)
class ShapedBlock(Block):
    """`outline` covers the block's plan and the `rectangles` that the user added to it."""

    outline: Polygon
    rectangles: tuple[Rectangle, ...] = ()

    @cached_property
    def _base(self) -> Base:
        return polygonal_base(self.outline)

    def _mats(self, block: Base, designs: Designs) -> list[Collar]:
        plan = take(self._base, np.zeros(len(designs), dtype=np.intp))
        return [Collar("mat", "mat", plan, designs.thickness)]

    def _mat_volume(self, designs: Designs) -> Array:
        return (self.outline.area - designs.length * designs.width) * designs.thickness

    def _slab(self, collar: Collar, bottom: float) -> Solid:
        if collar.kind == "block":
            return super()._slab(collar, bottom)
        return Solid.prism("mat", "mat", self.outline, bottom, bottom + float(collar.depth[0]))

    def has_mat(self, designs: Designs) -> Mask:
        return np.ones(len(designs), dtype=bool)

    def cantilevers(self, designs: Designs) -> list[Cantilever]:
        """The outline's greatest reach beyond a face of the block, in m."""
        west, south, east, north = self.outline.bounds
        along = np.maximum(east - designs.offset_x, designs.offset_x - west) - designs.length / 2
        across = np.maximum(north - designs.offset_y, designs.offset_y - south) - designs.width / 2
        return [Cantilever("mat", np.maximum(along, across), designs.thickness)]
