"""A deck on columns, which stand on a slab. The slab is any of the blocks, with its mat."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Mask
from stillblock.models.constants import GRAVITY
from stillblock.models.machines.machine import Mass, Point
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.frame.beams import Material
from stillblock.models.structures.frame.layout import (
    COLUMN_LENGTH,
    COLUMN_WIDTH,
    DECK_THICKNESS,
    SECTIONS,
    FrameLayout,
)
from stillblock.models.structures.frame.reduced import Frame, frame_of
from stillblock.models.structures.mass_matrix import MassMoments
from stillblock.models.structures.plan import Base, corners_of, rectangular_base
from stillblock.models.structures.rigid_body import Body
from stillblock.models.structures.solids import Box, Solid
from stillblock.models.structures.structure import Cantilever, Link, SearchCost, Structure

# A search shares one frame among slabs whose stiffness in twisting lies within this factor.
_TWIST_RATIO = 4.0


@dataclass(frozen=True)
class FrameBody(Body):
    """The whole table-top as if it were rigid. `deck` (n, 2) holds its deck's sides.

    `columns` (n, any, 3) are the columns' middles, which are judged after the corners. Otherwise a
    search would tune the columns to the running speed, to absorb the vibration.
    """

    deck: Array
    columns: Array

    def judged_places(self, points: Array) -> Array:
        places = super().judged_places(points)
        places[:, -4:, :2] = corners_of(*self.deck.T)
        return np.concatenate([places, self.columns], axis=1)


def _rectangles(count: int, at: tuple[float, ...], length: float, width: float) -> Base:
    return rectangular_base(*(np.full(count, value) for value in (*at, length, width)))


@dataclass(frozen=True, kw_only=True)
class TableTop(Structure):
    """A design's length, width and height are those of the `slab`."""

    kind = "table-top"
    model = "frame"
    search_cost = SearchCost(added_work=20.0, thinning=3, estimated=True, slow=True)

    slab: Structure
    layout: FrameLayout

    @property
    def footing(self) -> Structure:
        return self.slab

    @property
    def judged_names(self) -> tuple[str, ...]:
        columns = (f"middle of column {n + 1}" for n in range(self.layout.count))
        return (*super().judged_names, *columns)

    def points_to_search(self, points: tuple[Point, ...]) -> tuple[Point, ...]:
        """The deck bends, so any point may move the most."""
        return points

    @property
    def material(self) -> Material:
        return Material(self.modulus, self.poisson, self.unit_weight / GRAVITY)

    def frames(self, designs: Designs, held: Array, rough: bool) -> list[Frame]:
        """The frame of each design. `held` (n,) is the support's stiffness in twist, in N m^3."""
        thin, wide = np.sort([designs.height, np.minimum(designs.length, designs.width)], axis=0)
        # Saint-Venant's torsion of a rectangle.
        section = wide * thin**3 / 3 * (1 - 0.63 * thin / wide)
        twist = held + self.material.shear_modulus * section * np.maximum(
            designs.length, designs.width
        )
        if rough:
            twist = _TWIST_RATIO ** np.rint(np.log(twist) / np.log(_TWIST_RATIO))
        sizes = np.column_stack([designs[name] for name in SECTIONS]).round(9).tolist()
        return [
            frame_of(self.layout, self.material, tuple(size), stiffness, rough)
            for size, stiffness in zip(sizes, twist.tolist(), strict=True)
        ]

    def centres(self, designs: Designs) -> Array:
        """The columns' centres in plan, (n, columns, 2)."""
        return self.layout.centres(designs[COLUMN_LENGTH], designs[COLUMN_WIDTH])

    def sections(self, designs: Designs) -> Array:
        """A column's sides along x and y, (n, 2)."""
        return np.column_stack([designs[COLUMN_LENGTH], designs[COLUMN_WIDTH]])

    def drop(self, designs: Designs) -> Array:
        return designs[DECK_THICKNESS] + self.layout.gap + self.layout.height

    @property
    def hollows(self) -> tuple[Box, ...]:
        return tuple(
            Box("opening", (opening.length, opening.width, 0.0), (*opening.at, 0.0))
            for opening in self.layout.openings
        )

    def depth_under_machines(self, designs: Designs) -> Array:
        return designs[DECK_THICKNESS]

    def _frame_volume(self, designs: Designs) -> Array:
        """The volume of the deck and the columns."""
        columns = self.layout.count * self.layout.height * self.sections(designs).prod(axis=1)
        return np.asarray(self.layout.plan.area * designs[DECK_THICKNESS] + columns)

    def volume(self, designs: Designs) -> Array:
        return self.slab.volume(designs) + self._frame_volume(designs)

    def new_volume(self, designs: Designs) -> Array:
        if self.stands:
            return self.slab.new_volume(designs)
        return self.slab.new_volume(designs) + self._frame_volume(designs)

    def body(self, masses: tuple[Mass, ...], designs: Designs) -> Body:
        layout = self.layout
        density = self.material.density
        count = len(designs)
        thickness = designs[DECK_THICKNESS]
        # The slab has its origin on its own top, and the table-top on top of the deck.
        slab = self.slab.body((), designs)
        drop = self.drop(designs)
        lowered = np.outer(drop, [0, 0, 1])
        origin = slab.origin - lowered

        moments = MassMoments(origin)
        moments.add_prism(density, self.block_plan(designs), -thickness, thickness)
        for opening in layout.openings:
            hole = _rectangles(count, opening.at, opening.length, opening.width)
            moments.add_prism(-density, hole, -thickness, thickness)
        for x, y in self.centres(designs).transpose(1, 2, 0):
            section = rectangular_base(x, y, *self.sections(designs).T)
            moments.add_prism(density, section, -drop, layout.height)
        for part in masses:
            moments.add_mass(part)
        first_moment = moments.first + slab.mass * (slab.centre - slab.origin).T
        arm = first_moment / (moments.mass + slab.mass)

        middles = np.pad(self.centres(designs), ((0, 0), (0, 0), (0, 1))) - lowered[:, None]
        middles[..., 2] += layout.height / 2
        return FrameBody(
            designs=slab.designs,
            base=slab.base,
            origin=origin,
            centre=origin + arm.T,
            mass_matrix=slab.mass_matrix + moments.matrix(),
            volume=self.volume(designs),
            depth=slab.depth,
            water_pressure=slab.water_pressure,
            deck=np.tile([layout.length, layout.width], (count, 1)),
            columns=middles,
        )

    def _frame_formwork(self, designs: Designs) -> Array:
        """The area of the deck's underside and edges, and of the columns' faces, in m^2."""
        layout = self.layout
        sections = self.sections(designs)
        column = 2 * sections.sum(axis=1) * layout.height - sections.prod(axis=1)
        deck = layout.plan.area + layout.plan.length * designs[DECK_THICKNESS]
        return np.asarray(deck + layout.count * column)

    def work(self, designs: Designs) -> dict[str, Array]:
        work = self.slab.work(designs)
        formwork = work["formwork"]
        if not self.stands:
            formwork = formwork + self._frame_formwork(designs)
        return work | {"concrete": self.new_volume(designs), "formwork": formwork}

    def surface(self, designs: Designs) -> Array:
        return self.slab.surface(designs) + self._frame_formwork(designs) + self.layout.plan.area

    def _on_columns(self, designs: Designs, kind: str, bottom: float, height: float) -> list[Solid]:
        """A box of the columns' section at each column, for one design."""
        size = (*self.sections(designs)[0], height)
        level = bottom + height / 2
        places = enumerate(self.centres(designs)[0].tolist(), start=1)
        return [Solid.box(kind, f"{kind} {n}", (x, y, level), size) for n, (x, y) in places]

    def solids(self, design: Designs) -> list[Solid]:
        drop = float(self.drop(design)[0])
        thickness = float(design[DECK_THICKNESS][0])
        return [
            *(solid.lowered(drop) for solid in self.slab.solids(design)),
            *self._on_columns(design, "column", -drop, self.layout.height),
            Solid.prism("deck", "deck", self.layout.plan, -thickness, 0.0),
        ]

    def links(self, design: Designs) -> list[Link]:
        layout = self.layout
        thickness = float(design[DECK_THICKNESS][0])
        if (isolator := layout.isolator) is None:
            return []
        machines = sum(part.mass for machine in layout.carried_machines for part in machine.masses)
        carried = (self.material.density * layout.plan.area * thickness + machines) / layout.count
        solids = self._on_columns(design, "isolator", -thickness - layout.gap, layout.gap)
        return [Link(solid, isolator.springs, isolator.dashpots(carried)) for solid in solids]

    def block_plan(self, designs: Designs) -> Base:
        return _rectangles(len(designs), (0.0, 0.0), self.layout.length, self.layout.width)

    def has_mat(self, designs: Designs) -> Mask:
        return self.slab.has_mat(designs)

    def cantilevers(self, designs: Designs) -> list[Cantilever]:
        return self.slab.cantilevers(designs)

    def doubts(self, design: Designs, fastest: float) -> list[str]:
        return [
            "The frame model takes the slab as rigid, and may be a tenth off in its frequencies."
            " Verify a table-top before it is built."
        ]

    def plan_needed(self, designs: Designs, centres: Array, sizes: Array, margin: Array) -> Array:
        reach = (np.abs(centres) + sizes / 2 + margin).max(axis=0)
        return np.tile(2 * reach, (len(designs), 1))

    def dimensions(self, design: Mapping[str, float]) -> dict[str, float]:
        layout = self.layout
        fixed = {
            "deck_length": layout.length,
            "deck_width": layout.width,
            "column_height": layout.height,
        }
        return self.slab.dimensions(design) | fixed | {name: design[name] for name in SECTIONS}

    def as_built(self, designs: Designs) -> Designs:
        return self.slab.as_built(designs)

    def settled(self, designs: Designs) -> Designs:
        return self.slab.settled(designs)


@dataclass(frozen=True, kw_only=True)
class StandingTableTop(TableTop):
    """A retrofit, which adds a mat round its slab."""

    stands = True
