"""A deck on columns, which stand on a slab. The slab is any of the blocks, with its mat."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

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
    Layout,
)
from stillblock.models.structures.frame.reduced import Frame, frame_of
from stillblock.models.structures.mass_matrix import MassMoments
from stillblock.models.structures.plan import Base, corners_of, rectangular_base
from stillblock.models.structures.rigid_body import Body
from stillblock.models.structures.solids import Box, Solid
from stillblock.models.structures.structure import Cantilever, Link, SearchCost, Structure

# A search shares one frame among slabs whose stiffness in twisting lies within this factor.
_TWIST_RUNG = 4.0


@dataclass(frozen=True)
class FrameBody(Body):
    """The whole table-top as if it were rigid. `deck` (n, 2) holds its deck's sides.

    Its `columns` (n, any, 3) are judged at mid-height, after the corners. Else a search would tune
    them to the running speed, to soak up the vibration.
    """

    deck: Array
    columns: Array

    def judged_places(self, points: Array) -> Array:
        places = super().judged_places(points)
        places[:, -4:, :2] = corners_of(*self.deck.T)
        return np.concatenate([places, self.columns], axis=1)


def _rectangles(count: int, at: tuple[float, ...], length: float, width: float) -> Base:
    return rectangular_base(*(np.full(count, each) for each in (*at, length, width)))


@dataclass(frozen=True, kw_only=True)
class TableTop(Structure):
    """A design's length, width and height are those of the `slab`."""

    kind = "table-top"
    model = "frame"
    search_cost = SearchCost(added_work=20.0, thinning=3, estimated=True, slow=True)

    slab: Structure
    layout: Layout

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

    def frames(self, d: Designs, held: Array, rough: bool) -> list[Frame]:
        """The support's stiffness against the slab's twist is `held` (n,), in N m^3."""
        thin, wide = np.sort([d.height, np.minimum(d.length, d.width)], axis=0)
        # Saint-Venant's torsion of a rectangle.
        section = wide * thin**3 / 3 * (1 - 0.63 * thin / wide)
        twist = held + self.material.shear_modulus * section * np.maximum(d.length, d.width)
        if rough:
            twist = _TWIST_RUNG ** np.rint(np.log(twist) / np.log(_TWIST_RUNG))
        sizes = np.column_stack([d[name] for name in SECTIONS]).round(9).tolist()
        each = zip(map(tuple, sizes), twist.tolist(), strict=True)
        return [frame_of(self.layout, self.material, *own, rough) for own in each]

    def centres(self, d: Designs) -> Array:
        """(n, columns, 2)."""
        return self.layout.centres(d[COLUMN_LENGTH], d[COLUMN_WIDTH])

    def sections(self, d: Designs) -> Array:
        """(n, 2): a column's sides."""
        return np.column_stack([d[COLUMN_LENGTH], d[COLUMN_WIDTH]])

    def drop(self, designs: Designs) -> Array:
        return designs[DECK_THICKNESS] + self.layout.gap + self.layout.height

    @property
    def hollows(self) -> tuple[Box, ...]:
        each = self.layout.openings
        return tuple(Box("opening", (r.length, r.width, 0.0), (*r.at, 0.0)) for r in each)

    def depth_under_machines(self, designs: Designs) -> Array:
        return designs[DECK_THICKNESS]

    def _above(self, d: Designs) -> Array:
        """The volume of the deck and the columns."""
        columns = self.layout.count * self.layout.height * self.sections(d).prod(axis=1)
        return np.asarray(self.layout.plan.area * d[DECK_THICKNESS] + columns)

    def volume(self, designs: Designs) -> Array:
        return self.slab.volume(designs) + self._above(designs)

    def new_volume(self, designs: Designs) -> Array:
        return self.slab.new_volume(designs) + self._above(designs) * (not self.stands)

    def body(self, masses: tuple[Mass, ...], designs: Designs) -> Body:
        slab, layout, density = self.slab.body((), designs), self.layout, self.material.density
        drop, thickness, count = self.drop(designs), designs[DECK_THICKNESS], len(designs)
        lowered = np.outer(drop, [0, 0, 1])
        moments = MassMoments(slab.origin - lowered)
        moments.add_prism(density, self.block_plan(designs), -thickness, thickness)
        for each in layout.openings:
            hole = _rectangles(count, each.at, each.length, each.width)
            moments.add_prism(-density, hole, -thickness, thickness)
        for x, y in self.centres(designs).transpose(1, 2, 0):
            section = rectangular_base(x, y, *self.sections(designs).T)
            moments.add_prism(density, section, -drop, layout.height)
        for part in masses:
            moments.add_mass(part)
        arm = (moments.first + slab.mass * (slab.centre - slab.origin).T) / (
            moments.mass + slab.mass
        )
        whole = replace(
            slab,
            origin=slab.origin - lowered,
            centre=slab.origin - lowered + arm.T,
            mass_matrix=slab.mass_matrix + moments.matrix(),
            volume=self.volume(designs),
        )
        middles = np.pad(self.centres(designs), ((0, 0), (0, 0), (0, 1))) - lowered[:, None]
        middles[..., 2] += layout.height / 2
        deck = np.tile([layout.length, layout.width], (count, 1))
        return FrameBody(**vars(whole), deck=deck, columns=middles)

    def _formed(self, d: Designs) -> Array:
        """The deck's underside and edges, and the columns' faces."""
        layout, sections = self.layout, self.sections(d)
        column = 2 * sections.sum(axis=1) * layout.height - sections.prod(axis=1)
        deck = layout.plan.area + layout.plan.length * d[DECK_THICKNESS]
        return np.asarray(deck + layout.count * column)

    def work(self, designs: Designs) -> dict[str, Array]:
        work = self.slab.work(designs)
        formwork = work["formwork"] + self._formed(designs) * (not self.stands)
        return work | {"concrete": self.new_volume(designs), "formwork": formwork}

    def surface(self, designs: Designs) -> Array:
        return self.slab.surface(designs) + self._formed(designs) + self.layout.plan.area

    def _on_columns(self, d: Designs, kind: str, bottom: float, height: float) -> list[Solid]:
        size, level = (*self.sections(d)[0], height), bottom + height / 2
        places = enumerate(self.centres(d)[0].tolist(), start=1)
        return [Solid.box(kind, f"{kind} {n}", (x, y, level), size) for n, (x, y) in places]

    def solids(self, design: Designs) -> list[Solid]:
        drop, thickness = float(self.drop(design)[0]), float(design[DECK_THICKNESS][0])
        return [
            *(solid.lowered(drop) for solid in self.slab.solids(design)),
            *self._on_columns(design, "column", -drop, self.layout.height),
            Solid.prism("deck", "deck", self.layout.plan, -thickness, 0.0),
        ]

    def links(self, design: Designs) -> list[Link]:
        layout, thickness = self.layout, float(design[DECK_THICKNESS][0])
        if (isolator := layout.isolator) is None:
            return []
        machines = sum(part.mass for rider in layout.riders for part in rider.masses)
        carried = (self.material.density * layout.plan.area * thickness + machines) / layout.count
        solids = self._on_columns(design, "isolator", -thickness - layout.gap, layout.gap)
        return [Link(solid, isolator.springs, isolator.dashpots(carried)) for solid in solids]

    def block_plan(self, d: Designs) -> Base:
        return _rectangles(len(d), (0.0, 0.0), self.layout.length, self.layout.width)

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
        own = self.layout
        fixed = {"deck_length": own.length, "deck_width": own.width, "column_height": own.height}
        return self.slab.dimensions(design) | fixed | {name: design[name] for name in SECTIONS}

    def as_built(self, designs: Designs) -> Designs:
        return self.slab.as_built(designs)

    def settled(self, designs: Designs) -> Designs:
        return self.slab.settled(designs)


@dataclass(frozen=True, kw_only=True)
class StandingTableTop(TableTop):
    """A retrofit, which adds a mat round its slab."""

    stands = True
