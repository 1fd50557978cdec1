"""A new foundation on a round base: a round block, a round mat, or both."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Mask
from stillblock.models.structures.block import Block, Collar
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.outlines import disc
from stillblock.models.structures.plan import Base, circular_base
from stillblock.models.structures.solids import Solid
from stillblock.models.structures.structure import Cantilever

MAT_DIAMETER = "mat_diameter"
_SIDES_DRAWN = 72


@dataclass(frozen=True, kw_only=True)
class RoundBlock(Block):
    """A round block's length and width are its diameter. A round mat is centred on the block."""

    round_block: bool
    round_mat: bool

    def across(self, designs: Designs) -> Array:
        """The diameter of the circle round the block."""
        return designs.length if self.round_block else np.hypot(designs.length, designs.width)

    def block_plan(self, designs: Designs) -> Base:
        if not self.round_block:
            return super().block_plan(designs)
        return circular_base(designs.offset_x, designs.offset_y, designs.length)

    def _plan_area(self, designs: Designs) -> Array:
        return designs.length * designs.width * (np.pi / 4 if self.round_block else 1.0)

    def _base_diameter(self, designs: Designs) -> Array:
        return designs[MAT_DIAMETER] if self.round_mat else designs.length

    def _mats(self, block: Base, designs: Designs) -> list[Collar]:
        plan = circular_base(designs.offset_x, designs.offset_y, self._base_diameter(designs))
        return [Collar("mat", "mat", plan, designs.thickness)]

    def _mat_volume(self, designs: Designs) -> Array:
        area = np.pi * self._base_diameter(designs) ** 2 / 4 - self._plan_area(designs)
        return np.maximum(area, 0.0) * designs.thickness

    def _slab(self, collar: Collar, bottom: float) -> Solid:
        if collar.kind == "block" and not self.round_block:
            return super()._slab(collar, bottom)
        x, y = collar.plan.centroid[0]
        top = bottom + float(collar.depth[0])
        plan = disc(x, y, collar.plan.a[0], _SIDES_DRAWN)
        return Solid.prism(collar.kind, collar.name, plan, bottom, top)

    def plan_needed(self, designs: Designs, centres: Array, sizes: Array, margin: Array) -> Array:
        if not self.round_block:
            return super().plan_needed(designs, centres, sizes, margin)
        middle = np.column_stack([designs.offset_x, designs.offset_y])[:, None]
        reach = np.linalg.norm(np.abs(centres - middle) + sizes / 2, axis=2) + margin[:, 0]
        return 2 * reach.max(axis=1, keepdims=True).repeat(2, axis=1)

    def has_mat(self, designs: Designs) -> Mask:
        return np.full(len(designs), self.round_mat)

    def cantilevers(self, designs: Designs) -> list[Cantilever]:
        reach = (self._base_diameter(designs) - np.minimum(designs.length, designs.width)) / 2
        return [Cantilever("mat", reach, designs.thickness)]

    def dimensions(self, design: Mapping[str, float]) -> dict[str, float]:
        dimensions = super().dimensions(design)
        if self.round_block:
            dimensions["diameter"] = design["length"]
        if self.round_mat:
            dimensions[MAT_DIAMETER] = design[MAT_DIAMETER]
        return dimensions
