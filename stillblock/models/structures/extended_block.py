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


def _topping(d: Designs) -> Array:
    return d.others.get(TOPPING, np.zeros(len(d)))


@dataclass(frozen=True, kw_only=True)
class ExtendedBlock(Block):
    """A design's extents are those of new concrete, measured from the old base. Its `topping` is
    new concrete on the old mat.
    """

    stands = True

    old_thickness: float = 0.0
    old_extents: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)

    def _mats(self, block: Base, d: Designs) -> list[Collar]:
        old = extended(block, self.old_extents)
        return [
            Collar("old mat", "old mat", old, self.old_thickness + _topping(d)),
            Collar("mat", "new mat", extended(old, d.extents), d.thickness),
        ]

    def _old_area(self, d: Designs) -> Array:
        return collar_area(d.length, d.width, self.old_extents)

    def _new_area(self, d: Designs) -> Array:
        old = self.old_extents
        return collar_area(d.length + sum(old[:2]), d.width + sum(old[2:]), d.extents)

    def _mat_volume(self, d: Designs) -> Array:
        return self._old_area(d) * self.old_thickness + self.new_volume(d)

    def new_volume(self, designs: Designs) -> Array:
        return self._new_area(designs) * designs.thickness + self._old_area(designs) * _topping(
            designs
        )

    def as_built(self, designs: Designs) -> Designs:
        others = {name: each for name, each in designs.others.items() if name != TOPPING}
        return replace(designs.bare(), others=others)

    def dimensions(self, design: Mapping[str, float]) -> dict[str, float]:
        own = {TOPPING: design[TOPPING]} if TOPPING in design else {}
        return super().dimensions(design) | own

    def settled(self, designs: Designs) -> Designs:
        return designs.bare()

    def work(self, designs: Designs) -> dict[str, Array]:
        """Of the new mat alone, formed at its outer edge: plain geometry, in m^3 and m^2."""
        edge, area = self.collars(designs)[-1].plan.perimeter, self._new_area(designs)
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
        from_block = np.where(new > 0, new + old * self.rigid, 0.0)
        found = [Cantilever("new mat", from_block.max(axis=1), designs.thickness)]
        if old.any():
            # The old mat must be rigid as it is, and becomes the root of the longer cantilever.
            reach = ((new + old) * (old > 0)).max(axis=1)
            thickness = self.old_thickness + _topping(designs)
            found.append(
                Cantilever("old mat, with any new that it carries", reach, thickness, new=False)
            )
        return found
