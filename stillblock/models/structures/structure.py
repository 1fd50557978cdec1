"""What every structure answers."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from stillblock.models.arrays import Array, Mask
from stillblock.models.machines.machine import Mass, Point
from stillblock.models.structures.designs import DIMENSIONS, Designs
from stillblock.models.structures.outlines import outermost
from stillblock.models.structures.plan import CORNER_NAMES, Base
from stillblock.models.structures.rigid_body import Body
from stillblock.models.structures.solids import Box, Solid


@dataclass(frozen=True)
class Site:
    """Where grade and groundwater are, in m. With no `top_above_grade`, the base is at grade."""

    top_above_grade: float | None = None
    backfill_unit_weight: float = 0.0
    water_depth: float | None = None

    def depth(self, designs: Designs) -> Array:
        """The depth of the base below grade, in m."""
        if self.top_above_grade is None:
            return np.zeros(len(designs))
        return np.maximum(designs.height - self.top_above_grade, 0.0)


@dataclass(frozen=True)
class Cantilever:
    """Concrete that reaches out from the block, in m. New concrete has a least thickness."""

    name: str
    reach: Array
    thickness: Array
    new: bool = True


@dataclass(frozen=True)
class Link:
    """An isolator between two parts of the concrete, along x, y and z, in N/m and N s/m."""

    solid: Solid
    springs: Array
    dashpots: Array


@dataclass(frozen=True)
class SearchCost:
    """What it costs to search for a structure, and how far the search's figures can be trusted.

    `added_work` is that of one design, where a block on plain springs takes 1. A screen of the grid
    takes one design in every `thinning`. If it is `estimated`, a search's figures may err either
    way. A search that is `slow` is not run a second time for the sake of a comparison.
    """

    added_work: float = 0.0
    thinning: int = 1
    estimated: bool = False
    slow: bool = False


@dataclass(frozen=True, kw_only=True)
class Structure(ABC):
    """The concrete, apart from the dimensions that change from one design to the next.

    One that `stands` is there already, and a design only adds to it. If it need not be `rigid`,
    the elastic model alone judges how it bends. Other layers look up their own part of a structure
    by its `kind`, each in one table: its analyses, its rules, its detailing and its words.
    """

    kind: ClassVar[str] = "block"
    # What results call the model that a search uses.
    model: ClassVar[str] = "rigid"
    search_cost: ClassVar[SearchCost] = SearchCost()
    stands: ClassVar[bool] = False

    rigid: bool = True
    unit_weight: float = 24e3
    modulus: float = 30e9
    poisson: float = 0.2
    damping: float = 0.02
    pedestals: tuple[Box, ...] = ()
    pits: tuple[Box, ...] = ()
    site: Site = field(default_factory=Site)

    @abstractmethod
    def body(self, masses: tuple[Mass, ...], designs: Designs) -> Body:
        """The foundation as a rigid body, with these masses of machinery on it."""

    @abstractmethod
    def volume(self, designs: Designs) -> Array:
        """The volume of all its concrete, in m^3. A search asks this first, so it is quick."""

    @abstractmethod
    def work(self, designs: Designs) -> dict[str, Array]:
        """New `concrete` (m^3), `formwork` (m^2), `excavation` (m^3) and the `underside` (m^2)."""

    @abstractmethod
    def surface(self, designs: Designs) -> Array:
        """The area of its top, underside and sides, in m^2."""

    @abstractmethod
    def solids(self, design: Designs) -> list[Solid]:
        """One design's solids, outermost first. A mat is a whole slab, with the block in it."""

    @abstractmethod
    def block_plan(self, designs: Designs) -> Base:
        """The plan of the part that carries the machines."""

    @abstractmethod
    def has_mat(self, designs: Designs) -> Mask:
        """Whether the design's mat exists. If not, its thickness means nothing."""

    @abstractmethod
    def cantilevers(self, designs: Designs) -> list[Cantilever]:
        """The parts that must be thick enough for their reach."""

    @abstractmethod
    def doubts(self, design: Designs, fastest: float) -> list[str]:
        """Warnings of where the model of one design may not hold, at up to `fastest` Hz."""

    @abstractmethod
    def plan_needed(self, designs: Designs, centres: Array, sizes: Array, margin: Array) -> Array:
        """The length and width, (n, 2), that hold these rectangles in plan with their margins."""

    def points_to_search(self, points: tuple[Point, ...]) -> tuple[Point, ...]:
        """The points that can govern. On a rigid body, the worst motion is at an outermost one."""
        places = np.array([point.at for point in points]).reshape(-1, 3)
        return tuple(points[number] for number in outermost(places))

    @property
    def judged_names(self) -> tuple[str, ...]:
        """The names of the places on the concrete whose vibration is judged."""
        return tuple(f"top corner {name}" for name in CORNER_NAMES)

    @property
    def footing(self) -> "Structure":
        """The part that bears on the support, with the origin on its own top."""
        return self

    def drop(self, designs: Designs) -> Array:
        """The distance from the origin down to the top of the footing, in m."""
        return np.zeros(len(designs))

    def grade(self, design: Designs) -> float | None:
        """The level of the ground for one design, if it is known."""
        above = self.site.top_above_grade
        return None if above is None else -above - float(self.drop(design)[0])

    @property
    def hollows(self) -> tuple[Box, ...]:
        """The pits or openings in the top of the concrete."""
        return self.pits

    def depth_under_machines(self, designs: Designs) -> Array:
        return designs.height

    def links(self, design: Designs) -> list[Link]:
        """The isolators between parts of the concrete, for one design."""
        return []

    def dimensions(self, design: Mapping[str, float]) -> dict[str, float]:
        """A design's dimensions by the names that results give them, in m."""
        return {name: design[name] for name in DIMENSIONS}

    def new_volume(self, designs: Designs) -> Array:
        """The volume of concrete to be poured, in m^3."""
        return self.volume(designs)

    def as_built(self, designs: Designs) -> Designs:
        """The part that stands, or all of a new foundation."""
        return designs

    def settled(self, designs: Designs) -> Designs:
        """The part that bears the static loads."""
        return designs
