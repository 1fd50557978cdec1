"""The concrete: [block], [mat], [existing], pedestals, pits, [deck] and [columns]."""

from typing import Annotated, Self

from pydantic import PlainValidator, model_validator

from stillblock.concrete.codes.registry import DEFAULT_CODE
from stillblock.models.arrays import Span
from stillblock.models.structures.detailing import STOCKS
from stillblock.project.schema import fields as f
from stillblock.project.schema.ground import CONCRETE_WEIGHT

Side = Annotated[Span, f.ranged(f.SIZE)]
Offset = Annotated[Span, f.ranged(f.COORDINATE)]
Extent = Annotated[Span, f.ranged(f.GAP)]


class Concrete(f.TomlTable):
    unit_weight: Annotated[float, f.one(CONCRETE_WEIGHT)] = "24 kN/m^3"  # type: ignore[assignment]
    """Of the reinforced concrete."""
    modulus: Annotated[float, f.one(f.Measure("modulus", 1e9, 1e15, (15e9, 50e9)))] = "30 GPa"  # type: ignore[assignment]
    """Young's modulus."""
    poisson: Annotated[float, f.number(0, 0.45, (0.1, 0.3))] = 0.2
    """Poisson's ratio of the concrete."""
    damping: Annotated[float, f.number(0.001, 0.5, (0.005, 0.07))] = 0.02
    """Its damping ratio."""
    strength: Annotated[float, f.one(f.Measure("modulus", 1e7, 2e8, (2e7, 7e7)))] = "30 MPa"  # type: ignore[assignment]
    """The cylinder strength."""


Cover = Annotated[float, f.one(f.Measure("length", 0.01, 0.2, (0.025, 0.1)))]
LoadFactor = Annotated[float, f.number(0.5, 10, (1, 3))]
StrengthFactor = Annotated[float, f.number(0.1, 1, (0.5, 0.95))]


class Reinforcement(f.TomlTable):
    bars: Annotated[str, f.choice(*STOCKS)] | None = None
    """Which sizes of bar. If none, as the project's units."""
    yield_strength: f.SteelStrength = "420 MPa"  # type: ignore[assignment]
    """Of the bars."""
    cover: Cover = "50 mm"  # type: ignore[assignment]
    """At the top and sides."""
    bottom_cover: Cover = "75 mm"  # type: ignore[assignment]
    """Against the soil."""
    least_content: Annotated[float, f.one(f.Measure("unit_weight", 0, 1.5e3))] = "25 kg/m^3"  # type: ignore[assignment]
    """Of steel. 40 kg/m^3 is usual where explosive gas is pumped."""
    dead_factor: LoadFactor = DEFAULT_CODE.dead_factor
    """The factor on weights."""
    live_factor: LoadFactor = DEFAULT_CODE.live_factor
    """The factor on other loads."""
    fatigue_factor: LoadFactor = 1
    """A further factor on dynamic loads."""
    bending_factor: StrengthFactor = DEFAULT_CODE.bending_factor
    """The factor on bending strength."""
    shear_factor: StrengthFactor = DEFAULT_CODE.shear_factor
    """The factor on shear strength."""


class Block(f.TomlTable):
    shown_first = "length width height"

    length: Side | None = None
    """Along the shaft."""
    width: Side | None = None
    """Across the shaft."""
    diameter: Side | None = None
    """Of a round block, in place of length and width."""
    height: Side | None = None
    """From the top of the concrete to the soil. Under a deck, the slab's thickness."""
    offset_x: Offset | None = None
    """Of the block's centre from the origin, along the shaft."""
    offset_y: Offset | None = None
    """Of the block's centre from the origin, across the shaft."""

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        if self.diameter and self.given("length", "width"):
            raise ValueError("a block has either a diameter, or a length and a width.")
        return self


class Extents(f.TomlTable):
    shown_first = "thickness extent_x extent_y"

    thickness: Extent | None = None
    """Of the mat."""
    extent_x: Extent | None = None
    """How far it reaches out from each end of the block."""
    extent_y: Extent | None = None
    """How far it reaches out from each side of the block."""
    extent_x_plus: Extent | None = None
    """Its reach at the +x end alone."""
    extent_x_minus: Extent | None = None
    """Its reach at the -x end alone."""
    extent_y_plus: Extent | None = None
    """Its reach at the +y side alone."""
    extent_y_minus: Extent | None = None
    """Its reach at the -y side alone."""

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        for both in ("extent_x", "extent_y"):
            if self.given(both) and (sides := self.given(f"{both}_plus", f"{both}_minus")):
                raise ValueError(f"{both} sets both sides, so {sides[0]} cannot be given too.")
        return self

    def extent(self, side: str) -> Span:
        """Of one side, such as "extent_x_plus", however it was given."""
        return getattr(self, side) or getattr(self, side.rpartition("_")[0]) or Span.at(0)


class Rectangle(f.TomlTable):
    length: f.Size
    """Along the shaft."""
    width: f.Size
    """Across the shaft."""
    at: f.PlanPlace
    """Its centre in plan."""


class Mat(Extents):
    rectangle: f.Tables[Rectangle] = []
    """In place of extents. With the block's plan, these make an L, T or I base."""
    diameter: Side | None = None
    """Of a round mat, in place of extents."""
    topping: Extent | None = None
    """In a retrofit, the depth of new concrete on the old mat."""

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        shapes = self.given("rectangle", "diameter")
        if any(key.startswith("extent") for key in self.model_fields_set):
            shapes.append("extents")
        if len(shapes) > 1:
            raise ValueError("a mat has extents, a diameter or [[mat.rectangle]] tables: only one.")
        return self


class Existing(Extents):
    rigid: bool | None = None
    """If not, old concrete may be of any thinness, and the elastic model judges its bending."""

    @model_validator(mode="after")
    def _as_built(self) -> Self:
        spans = [getattr(self, key) for key in self.model_fields_set - {"rigid"}]
        if not all(span.fixed for span in spans):
            raise ValueError("the old mat stands, so its dimensions are values and not ranges.")
        if any(span.high for span in spans) and not (self.thickness and self.thickness.high):
            raise ValueError("the old mat needs its thickness.")
        return self


class Pedestal(f.TomlTable):
    name: f.Text | None = None
    """What the report calls it."""
    length: f.Size
    """Along the shaft."""
    width: f.Size
    """Across the shaft."""
    height: f.Size
    """Above the top of the block."""
    at: f.PlanPlace
    """Its centre in plan."""


class Pit(f.TomlTable):
    name: f.Text | None = None
    """What the report calls it."""
    length: f.Size
    """Along the shaft."""
    width: f.Size
    """Across the shaft."""
    depth: f.Size
    """Below the top of the block."""
    at: f.PlanPlace
    """Its centre in plan."""


class Deck(f.TomlTable):
    shown_first = "thickness opening"

    length: f.Size
    """Along the shaft. The origin is on top of the deck, in its middle."""
    width: f.Size
    """Across the shaft."""
    thickness: Annotated[Span, f.ranged(f.Measure("length", 0.15, 10, (0.3, 4)))] | None = None
    """A value, or a range to search."""
    opening: f.Tables[Rectangle] = []
    """A hole right through the deck."""


ColumnSide = Annotated[Span, f.ranged(f.Measure("length", 0.2, 10, (0.3, 3)))]


class Columns(f.TomlTable):
    shown_first = "rows per_row length width"

    rows: Annotated[int, PlainValidator(f.whole(1, 6))] | None = None
    """How many rows. Each runs along x, and the outer ones are flush with the deck's edges."""
    per_row: Annotated[int, PlainValidator(f.whole(1, 12))] | None = None
    """How many stand in each row, evenly spaced."""
    at: list[f.PlanPlace] = []
    """Each one's centre, in place of rows: [["3 m", "2 m"], ["3 m", "-2 m"], ["-3 m", 0]]."""
    length: ColumnSide | None = None
    """Of each, along the shaft: a value, or a range to search."""
    width: ColumnSide | None = None
    """Of each, across the shaft."""
    height: Annotated[float, f.one(f.Measure("length", 0.5, 40, (1.5, 20)))]
    """Clear, from the top of the slab to the underside of the deck or of its isolators."""

    @model_validator(mode="after")
    def _placed(self) -> Self:
        on_grid = (self.rows or 0) * (self.per_row or 0)
        count = len(self.at) or on_grid
        if not count or (self.at and self.given("rows", "per_row") and on_grid != count):
            raise ValueError("give rows and per_row, or else at, with the place of every column.")
        if not 2 <= count <= 24:
            raise ValueError(f"from 2 to 24 columns are needed, and these are {count}.")
        return self
