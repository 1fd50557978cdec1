"""What Stillblock asks of a design code for concrete.

Everything is in N, m and Pa. A slab's steel, moment and shear are for each metre of its width. A
strength is a design strength, with the code's factor on it, unless it is called nominal.

Each `work_` method writes the printed working of the strength beside it.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from stillblock.models.arrays import Array
from stillblock.models.machines.machine import Anchors
from stillblock.models.structures.detailing import Detailing
from stillblock.models.working import Working


@dataclass(frozen=True, kw_only=True)
class Clauses:
    """Where the code sets each check, in the words that a report prints."""

    bending: str
    one_way_shear: str
    shear_with_stirrups: str
    punching: str
    shear_friction: str
    sway: str
    column: str
    anchors: str
    least_steel: str


class ConcreteCode(ABC):
    """One edition of one code. `registry` lists them."""

    name: str
    clauses: Clauses

    # The factors on weights and on other loads, and on strength in bending and in shear. These
    # four are defaults: the values in force are those of the project's `Detailing`.
    dead_factor: float
    live_factor: float
    bending_factor: float
    shear_factor: float
    # The factor on a weight that helps.
    helping_factor: float
    # The factor on a column's nominal strength.
    column_factor: float

    # The least steel in a slab and in a column, as shares of the gross section.
    least_slab_ratio: float
    least_column_ratio: float
    # The least stirrups, as the shear stress that they carry.
    least_stirrup_stress: float
    # The coefficient of friction across a joint that is roughened on purpose.
    joint_friction: float
    # The share of its stiffness that a cracked column keeps.
    cracked_stiffness: float
    # The most that second-order effects may multiply a column's moment by.
    most_magnification: float
    # An anchor's least edge distance and spacing, in diameters.
    anchor_clearance: float
    # How far an anchor's cone of concrete reaches to each side, in embedments.
    cone_reach: float

    # Slabs and beams

    @abstractmethod
    def bending_strength(self, detailing: Detailing, steel: Array, depth: Array) -> Array:
        """With this `steel` in tension, at an effective `depth`."""

    @abstractmethod
    def steel_for_bending(self, detailing: Detailing, moment: Array, depth: Array) -> Array:
        """The inverse of `bending_strength`."""

    @abstractmethod
    def work_bending(
        self, working: Working, detailing: Detailing, most_steel: Array, depth: Array
    ) -> None:
        """From the factored moment Mu to the utilisation, and then the steel that Mu needs."""

    @abstractmethod
    def least_beam_steel(self, detailing: Detailing, needed: Array, depth: Array) -> Array:
        """At a face whose moment needs the `needed` steel."""

    @abstractmethod
    def shear_strength(self, detailing: Detailing, steel: Array, depth: Array) -> Array:
        """One way, with no stirrups, and with this `steel` in tension."""

    @abstractmethod
    def steel_for_shear(self, detailing: Detailing, shear: Array, depth: Array) -> Array:
        """The inverse of `shear_strength`."""

    @abstractmethod
    def work_concrete_in_shear(self, working: Working, detailing: Detailing, depth: Array) -> None:
        """Gives the effective depth d, and what `work_shear` and `work_punching` need."""

    @abstractmethod
    def work_shear(self, working: Working, most_steel: Array) -> None:
        """From the factored shear Vu to the utilisation."""

    @abstractmethod
    def punching_strength(
        self, detailing: Detailing, perimeter: Array, depth: Array, aspect: Array
    ) -> Array:
        """Round a loaded area whose long side is `aspect` times its short one."""

    @abstractmethod
    def work_punching(self, working: Working, perimeter: Array, aspect: Array) -> None:
        """From the factored shear Vu to the utilisation."""

    @abstractmethod
    def strength_with_stirrups(self, detailing: Detailing, depth: Array) -> Array:
        """In one-way shear, with the most stirrups."""

    @abstractmethod
    def stirrup_stress(self, detailing: Detailing, shear: float, depth: float) -> float:
        """The part of the shear stress that the concrete leaves to stirrups. It may be negative."""

    @abstractmethod
    def widest_stirrups(self, depth: float) -> float:
        """Their greatest spacing."""

    # Columns. The last axis of `sides` is along x and y, and `inset` is from a face to its bars.

    @abstractmethod
    def nominal_column_moment(
        self, detailing: Detailing, axial: Array, sides: Array, steel: Array, inset: float
    ) -> Array:
        """About x and y, under a factored `axial` compression."""

    @abstractmethod
    def column_axial_strength(self, detailing: Detailing, area: Array, steel: Array) -> Array:
        """In compression, of a gross `area`."""

    @abstractmethod
    def column_shear_strength(
        self, detailing: Detailing, axial: Array, sides: Array, inset: float
    ) -> Array:
        """Along x and y, with the least ties, under a factored `axial` compression."""

    @abstractmethod
    def widest_ties(self, bar_diameter: float, tie_diameter: float, depth: float) -> float:
        """Their greatest spacing."""

    # Cast-in anchors. `area` is that at the thread.

    @abstractmethod
    def anchor_tension_strength(self, anchors: Anchors, area: Array) -> Array:
        """Of the steel."""

    @abstractmethod
    def anchor_shear_strength(self, anchors: Anchors, area: Array) -> Array:
        """Of the steel, on a pad of grout."""

    @abstractmethod
    def work_anchor_steel(self, working: Working, anchors: Anchors) -> tuple[str, str]:
        """From the area As. Returns the formulas of the strengths in tension and in shear."""

    @abstractmethod
    def breakout_strength(
        self, detailing: Detailing, embedment: Array, cone_area: Array, edge_distance: Array
    ) -> Array:
        """Of the concrete round one anchor in tension, whose cone has this area in plan."""

    @abstractmethod
    def work_breakout(
        self,
        working: Working,
        detailing: Detailing,
        embedment: Array,
        cone_area: Array,
        edge_distance: Array,
    ) -> str:
        """Gives the embedment hef and the edge distance c. Returns the strength's formula."""

    # Laps

    @abstractmethod
    def lap_length(self, diameter: float) -> float:
        """Of two bars of this diameter."""

    @abstractmethod
    def lap_wording(self) -> str:
        """The same, as it follows "Lap bars by" on a drawing."""
