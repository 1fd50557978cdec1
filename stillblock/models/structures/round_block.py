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

    def across(self, d: Designs) -> Array:
        """The diameter of the circle round the block."""
        return d.length if self.round_block else np.hypot(d.length, d.width)

    def block_plan(self, d: Designs) -> Base:
        if not self.round_block:
            return super().block_plan(d)
        return circular_base(d.offset_x, d.offset_y, d.length)

    def _plan_area(self, d: Designs) -> Array:
        return d.length * d.width * (np.pi / 4 if self.round_block else 1.0)

    def _diameter(self, d: Designs) -> Array:
        """Of the base."""
        return d[MAT_DIAMETER] if self.round_mat else d.length

    def _mats(self, block: Base, d: Designs) -> list[Collar]:
        plan = circular_base(d.offset_x, d.offset_y, self._diameter(d))
        return [Collar("mat", "mat", plan, d.thickness)]

    def _mat_volume(self, d: Designs) -> Array:
        area = np.pi * self._diameter(d) ** 2 / 4 - self._plan_area(d)
        return np.maximum(area, 0.0) * d.thickness

    def _slab(self, collar: Collar, bottom: float) -> Solid:
        if collar.kind == "block" and not self.round_block:
            return super()._slab(collar, bottom)
        (x, y), top = collar.plan.centroid[0], bottom + float(collar.depth[0])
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
        reach = (self._diameter(designs) - np.minimum(designs.length, designs.width)) / 2
        return [Cantilever("mat", reach, designs.thickness)]

    def dimensions(self, design: Mapping[str, float]) -> dict[str, float]:
        own = {"diameter": design["length"]} if self.round_block else {}
        own |= {MAT_DIAMETER: design[MAT_DIAMETER]} if self.round_mat else {}
        return super().dimensions(design) | own
