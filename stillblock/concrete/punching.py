"""What may punch through a mat or a pile cap."""

from dataclasses import dataclass

import numpy as np
import shapely

from stillblock.concrete.slabs import mat_slab, work_pressures
from stillblock.concrete.supports.bearing import PileHeads
from stillblock.concrete.supports.table import bearing_of
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.structures.plan import Base
from stillblock.models.working import Working


@dataclass(frozen=True, kw_only=True)
class Punch:
    """Each (n,), in Pa and m: a factored `pressure` on an `area`, and the section that resists it.

    `symbol` is that of the pressure in a working, and `aspect` is the long side over the short.
    """

    name: str
    symbol: str
    pressure: Array
    area: Array
    perimeter: Array
    depth: Array
    aspect: Array

    @property
    def shear(self) -> Array:
        """In N."""
        return self.pressure * self.area

    def work_shear(self, working: Working, analysis: Analysis) -> None:
        work_pressures(working, analysis, mat_slab(analysis))
        working.given("A", "area that loads the perimeter", self.area, "area")
        working.work("Vu", "factored shear", f"{self.symbol} * A", "force")


def _corner_pile(analysis: Analysis, piles: PileHeads) -> Punch:
    cap = mat_slab(analysis)
    whole_circle = np.pi * (piles.width + cap.depth)
    return Punch(
        name="a pile",
        symbol="qu",
        pressure=cap.gross,
        area=analysis.body.base.area / piles.count,
        perimeter=np.minimum(whole_circle, whole_circle / 4 + 2 * piles.from_edge),
        depth=cap.depth,
        aspect=np.ones(len(analysis.designs)),
    )


def _faces_with_a_mat(analysis: Analysis, block: Base) -> Array:
    """The length of the block's faces that its mat adjoins, in m. Only they carry shear."""
    designs, base = analysis.designs, analysis.body.base
    if isinstance(base.shape, str):
        faces = (designs.width, designs.width, designs.length, designs.length)
        adjoined = sum(
            np.where(extent > 0, face, 0.0)
            for extent, face in zip(designs.extents, faces, strict=True)
        )
        return np.where(designs.greatest_extent > 0, adjoined, block.perimeter)
    # A shaped plan is the same in every design.
    half = np.array([block.a[0], block.b[0]]) / 2
    (west, south), (east, north) = block.centroid[0] - half, block.centroid[0] + half
    outline = shapely.box(west, south, east, north).exterior
    inside_the_mat = outline.intersection(base.shape.buffer(-1e-8))
    return np.full(len(designs), inside_the_mat.length or outline.length)


def _block_through_its_mat(analysis: Analysis) -> Punch:
    designs, mat = analysis.designs, mat_slab(analysis)
    block = analysis.installation.structure.footing.block_plan(designs)
    beyond_the_block = np.maximum(analysis.body.base.area - block.area, 0.0)
    return Punch(
        name="the block, through its mat",
        symbol="qn",
        pressure=mat.net,
        area=np.where(mat.reach > mat.depth / 2, beyond_the_block, 0.0),
        perimeter=_faces_with_a_mat(analysis, block),
        depth=mat.depth,
        aspect=np.maximum(designs.length / designs.width, designs.width / designs.length),
    )


def punch_of(analysis: Analysis) -> Punch:
    """A corner pile through the cap, or else the block through its mat."""
    piles = bearing_of(analysis).piles
    if piles is None:
        return _block_through_its_mat(analysis)
    return _corner_pile(analysis, piles)
