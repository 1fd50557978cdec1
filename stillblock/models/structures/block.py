"""A new block, with a mat as a rectangular collar round its foot."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from stillblock.models.arrays import Array, Mask
from stillblock.models.constants import GRAVITY, WATER_UNIT_WEIGHT
from stillblock.models.machines.machine import Mass
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.mass_matrix import MassMoments
from stillblock.models.structures.plan import Base, extended, rectangular_base
from stillblock.models.structures.rigid_body import Body
from stillblock.models.structures.solids import Solid
from stillblock.models.structures.structure import Cantilever, Structure
from stillblock.models.ties import exceeds

# The speed of compression waves along a bar of concrete, in m/s.
_CONCRETE_WAVE = 3500.0
# Less than this is no concrete, in m^2.
_NO_AREA = 1e-9


@dataclass(frozen=True)
class Collar:
    """A layer of concrete that stands on the base: all of `plan`, less the collars inside it."""

    kind: str
    name: str
    plan: Base
    depth: Array


@dataclass(frozen=True, kw_only=True)
class Block(Structure):
    """A rectangular block, which the other shapes of block specialise."""

    def collars(self, designs: Designs) -> list[Collar]:
        """The block, then each mat round it, from the inside out."""
        plan = self.block_plan(designs)
        block = Collar("block", "block", plan, designs.height)
        return [block, *self._mats(plan, designs)]

    def block_plan(self, designs: Designs) -> Base:
        return rectangular_base(designs.offset_x, designs.offset_y, designs.length, designs.width)

    def _plan_area(self, designs: Designs) -> Array:
        return designs.length * designs.width

    def _mats(self, block: Base, designs: Designs) -> list[Collar]:
        return [Collar("mat", "mat", extended(block, designs.extents), designs.thickness)]

    def _mat_volume(self, designs: Designs) -> Array:
        return collar_area(designs.length, designs.width, designs.extents) * designs.thickness

    def volume(self, designs: Designs) -> Array:
        """The volume of the block, its mat and its pedestals, less its pits, in m^3."""
        fixed = sum(box.volume for box in self.pedestals) - sum(box.volume for box in self.pits)
        return self._plan_area(designs) * designs.height + self._mat_volume(designs) + fixed

    def body(self, masses: tuple[Mass, ...], designs: Designs) -> Body:
        """Concrete, backfill on the mat and machines, with still groundwater under the base."""
        site = self.site
        collars = self.collars(designs)
        base = collars[-1].plan
        bottom = -designs.height
        depth = site.depth(designs)
        density = self.unit_weight / GRAVITY

        origin = np.column_stack([base.centroid, bottom])

        moments = MassMoments(origin)
        moments.add_prism(density, collars[0].plan, bottom, designs.height)
        for inner, mat in pairwise(collars):
            moments.add_collar(density, mat.plan, inner.plan, bottom, mat.depth)
            if site.top_above_grade is not None:
                fill_depth = np.maximum(depth - mat.depth, 0.0)
                fill_density = site.backfill_unit_weight / GRAVITY
                mat_top = bottom + mat.depth
                moments.add_collar(fill_density, mat.plan, inner.plan, mat_top, fill_depth)
        for box in self.pedestals:
            moments.add_box(density, box)
        for box in self.pits:
            moments.add_box(-density, box)
        for part in masses:
            moments.add_mass(part)

        centre = origin + (moments.first / moments.mass).T
        head = 0 * depth if site.water_depth is None else np.maximum(depth - site.water_depth, 0.0)
        return Body(
            designs=designs,
            base=base,
            origin=origin,
            centre=centre,
            mass_matrix=moments.matrix(),
            volume=self.volume(designs),
            depth=depth,
            water_pressure=WATER_UNIT_WEIGHT * head,
        )

    def work(self, designs: Designs) -> dict[str, Array]:
        """In m^3 and m^2. The excavation has vertical sides and no working space."""
        block, *_, mat = self.collars(designs)
        mat_depth = np.where(mat.plan.area > block.plan.area + _NO_AREA, mat.depth, 0.0)
        box_faces = sum(
            2 * (box.size[0] + box.size[1]) * box.size[2] for box in self.pedestals + self.pits
        )
        faces = mat.plan.perimeter * mat_depth + block.plan.perimeter * (block.depth - mat_depth)
        return {
            "concrete": self.volume(designs),
            "formwork": faces + box_faces,
            "excavation": mat.plan.area * self._dug_depth(designs),
            "underside": mat.plan.area,
        }

    def surface(self, designs: Designs) -> Array:
        block, *_, mat = self.collars(designs)
        sides = mat.plan.perimeter * mat.depth + block.plan.perimeter * (block.depth - mat.depth)
        return 2 * mat.plan.area + sides

    def _dug_depth(self, designs: Designs) -> Array:
        # With no grade given, all of the foundation is taken to be dug for.
        return designs.height if self.site.top_above_grade is None else self.site.depth(designs)

    def solids(self, design: Designs) -> list[Solid]:
        collars = self.collars(design)
        mats = [
            mat
            for inner, mat in pairwise(collars)
            if mat.plan.area[0] > inner.plan.area[0] + _NO_AREA
        ]
        bottom = -float(design.height[0])
        return [
            *(self._slab(collar, bottom) for collar in (*mats[::-1], collars[0])),
            *(Solid.box("pedestal", box.name, box.at, box.size) for box in self.pedestals),
            *(Solid.box("pit", box.name, box.at, box.size) for box in self.pits),
        ]

    def _slab(self, collar: Collar, bottom: float) -> Solid:
        plan, depth = collar.plan, float(collar.depth[0])
        centre = (*plan.centroid[0], bottom + depth / 2)
        return Solid.box(collar.kind, collar.name, centre, (plan.a[0], plan.b[0], depth))

    def plan_needed(self, designs: Designs, centres: Array, sizes: Array, margin: Array) -> Array:
        least = (centres - sizes / 2 - margin).min(0)
        greatest = (centres + sizes / 2 + margin).max(0)
        middle = np.column_stack([designs.offset_x, designs.offset_y])
        return 2 * np.maximum(greatest - middle, middle - least)

    def has_mat(self, designs: Designs) -> Mask:
        return designs.greatest_extent > 0

    def cantilevers(self, designs: Designs) -> list[Cantilever]:
        return [Cantilever("mat", designs.greatest_extent, designs.thickness)]

    def doubts(self, design: Designs, fastest: float) -> list[str]:
        length, width, height = (float(design[name][0]) for name in ("length", "width", "height"))
        bending = {"block": free_beam_frequency(max(length, width), min(length, width, height))}
        mats = [mat for mat in self.cantilevers(design) if mat.reach[0] > 1e-6]
        if mats:
            bending["mat"] = min(
                cantilever_frequency(mat.reach[0], mat.thickness[0]) for mat in mats
            )
        return [
            f"The {part} itself bends at about {frequency:.0f} Hz, under twice the highest"
            f" forcing frequency of {fastest:.1f} Hz. It may not act as a rigid body."
            for part, frequency in bending.items()
            if exceeds(fastest, frequency / 2)
        ]


def collar_area(a: Array, b: Array, extents: Sequence[Array | float]) -> Array:
    """What an a by b rectangle gains by growing at +x, -x, +y and -y, in m^2."""
    return (a + extents[0] + extents[1]) * (b + extents[2] + extents[3]) - a * b


def free_beam_frequency(span: float, depth: float) -> float:
    """The first bending mode of a free Euler-Bernoulli beam of concrete, in Hz.

    The factor is 4.730^2/(2 pi sqrt(12)), for a rectangular section.
    """
    return 1.03 * _CONCRETE_WAVE * depth / span**2


def cantilever_frequency(reach: float, depth: float) -> float:
    """The first bending mode of an Euler-Bernoulli cantilever of concrete, in Hz.

    The factor is 1.875^2/(2 pi sqrt(12)), rounded down.
    """
    return 0.16 * _CONCRETE_WAVE * depth / reach**2
