"""A retrofit: a block that stands, perhaps on an old mat, with a new mat round it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.structures.block import Block, Collar, collar_area
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.plan import Base, extended
from stillblock.models.structures.structure import Cantilever

TOPPING = "topping"


def _topping(designs: Designs) -> Array:
    return designs.others.get(TOPPING, np.zeros(len(designs)))


@dataclass(frozen=True, kw_only=True)
class ExtendedBlock(Block):
    """An existing block and mat, with new concrete added.

    A design's extents are those of the new mat, measured from the old base. Its `topping` is the
    thickness of new concrete on the old mat.
    """

    stands = True

    old_thickness: float = 0.0
    old_extents: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)

    def _mats(self, block: Base, designs: Designs) -> list[Collar]:
        old = extended(block, self.old_extents)
        return [
            Collar("old mat", "old mat", old, self.old_thickness + _topping(designs)),
            Collar("mat", "new mat", extended(old, designs.extents), designs.thickness),
        ]

    def _old_area(self, designs: Designs) -> Array:
        return collar_area(designs.length, designs.width, self.old_extents)

    def _new_area(self, designs: Designs) -> Array:
        old = self.old_extents
        return collar_area(
            designs.length + sum(old[:2]), designs.width + sum(old[2:]), designs.extents
        )

    def _mat_volume(self, designs: Designs) -> Array:
        return self._old_area(designs) * self.old_thickness + self.new_volume(designs)

    def new_volume(self, designs: Designs) -> Array:
        new_mat = self._new_area(designs) * designs.thickness
        return new_mat + self._old_area(designs) * _topping(designs)

    def as_built(self, designs: Designs) -> Designs:
        others = {name: values for name, values in designs.others.items() if name != TOPPING}
        return replace(designs.bare(), others=others)

    def dimensions(self, design: Mapping[str, float]) -> dict[str, float]:
        dimensions = super().dimensions(design)
        if TOPPING in design:
            dimensions[TOPPING] = design[TOPPING]
        return dimensions

    def settled(self, designs: Designs) -> Designs:
        return designs.bare()

    def work(self, designs: Designs) -> dict[str, Array]:
        """The work of the new mat alone, which is formed at its outer edge, in m^3 and m^2."""
        edge = self.collars(designs)[-1].plan.perimeter
        area = self._new_area(designs)
        # The backfill must come off the old mat before it can be topped.
        cover = np.maximum(self.site.depth(designs) - self.old_thickness, 0.0)
        uncovered = self._old_area(designs) * cover * (_topping(designs) > 0)
        return {
            "concrete": self.new_volume(designs),
            "formwork": edge * designs.thickness * self.has_mat(designs),
            "excavation": area * self._dug_depth(designs) + uncovered,
            "underside": area,
        }

    def cantilevers(self, designs: Designs) -> list[Cantilever]:
        new, old = np.column_stack(designs.extents), np.array(self.old_extents)
        from_block = np.where(new > 0, new + old if self.rigid else new, 0.0)
        cantilevers = [Cantilever("new mat", from_block.max(axis=1), designs.thickness)]
        if old.any():
            # The old mat must be rigid as it is, and becomes the root of the longer cantilever.
            reach = ((new + old) * (old > 0)).max(axis=1)
            thickness = self.old_thickness + _topping(designs)
            cantilevers.append(
                Cantilever("old mat, with any new that it carries", reach, thickness, new=False)
            )
        return cantilevers
