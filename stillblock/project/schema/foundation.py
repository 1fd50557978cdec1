"""The concrete: [block], [mat], [existing], pedestals and pits."""

from typing import Annotated, Self

from pydantic import model_validator

from stillblock.models.arrays import Span
from stillblock.models.structures.detailing import STOCKS
from stillblock.project.schema import fields as f
from stillblock.project.schema.ground import CONCRETE_WEIGHT

Side = Annotated[Span, f.ranged(f.SIZE)]
Offset = Annotated[Span, f.ranged(f.COORDINATE)]
Extent = Annotated[Span, f.ranged(f.GAP)]


class Concrete(f.Table):
    unit_weight: Annotated[float, f.one(CONCRETE_WEIGHT)] = "24 kN/m^3"  # type: ignore[assignment]
    modulus: Annotated[float, f.one(f.Measure("modulus", 1e9, 1e15, (15e9, 50e9)))] = "30 GPa"  # type: ignore[assignment]
    poisson: Annotated[float, f.number(0, 0.45, (0.1, 0.3))] = 0.2
    damping: Annotated[float, f.number(0.001, 0.5, (0.005, 0.07))] = 0.02
    strength: Annotated[float, f.one(f.Measure("modulus", 1e7, 2e8, (2e7, 7e7)))] = "30 MPa"  # type: ignore[assignment]


Cover = Annotated[float, f.one(f.Measure("length", 0.01, 0.2, (0.025, 0.1)))]
LoadFactor = Annotated[float, f.number(0.5, 10, (1, 3))]
StrengthFactor = Annotated[float, f.number(0.1, 1, (0.5, 0.95))]


class Reinforcement(f.Table):
    bars: Annotated[str, f.choice(*STOCKS)] | None = None
    yield_strength: f.SteelStrength = "420 MPa"  # type: ignore[assignment]
    cover: Cover = "50 mm"  # type: ignore[assignment]
    bottom_cover: Cover = "75 mm"  # type: ignore[assignment]
    least_content: Annotated[float, f.one(f.Measure("unit_weight", 0, 1.5e3))] = "25 kg/m^3"  # type: ignore[assignment]
    dead_factor: LoadFactor = 1.4
    live_factor: LoadFactor = 1.6
    fatigue_factor: LoadFactor = 1
    bending_factor: StrengthFactor = 0.9
    shear_factor: StrengthFactor = 0.75


class Block(f.Table):
    length: Side | None = None
    width: Side | None = None
    diameter: Side | None = None
    height: Side | None = None
    offset_x: Offset | None = None
    offset_y: Offset | None = None

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        if self.diameter and self.given("length", "width"):
            raise ValueError("a block has either a diameter, or a length and a width.")
        return self


class Extents(f.Table):
    thickness: Extent | None = None
    extent_x: Extent | None = None
    extent_y: Extent | None = None
    extent_x_plus: Extent | None = None
    extent_x_minus: Extent | None = None
    extent_y_plus: Extent | None = None
    extent_y_minus: Extent | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        for both in ("extent_x", "extent_y"):
            if self.given(both) and (sides := self.given(f"{both}_plus", f"{both}_minus")):
                raise ValueError(f"{both} sets both sides, so {sides[0]} cannot be given too.")
        return self

    def extent(self, side: str) -> Span:
        """Of one side, such as "extent_x_plus", however it was given."""
        return getattr(self, side) or getattr(self, side[:8]) or Span.at(0)


class Rectangle(f.Table):
    length: f.Size
    width: f.Size
    at: f.PlanPlace


class Mat(Extents):
    rectangle: f.Tables[Rectangle] = []
    diameter: Side | None = None
    topping: Extent | None = None

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        extents = any(key.startswith("extent") for key in self.model_fields_set)
        if extents + len(self.given("rectangle", "diameter")) > 1:
            raise ValueError("a mat has extents, a diameter or [[mat.rectangle]] tables: only one.")
        return self


class Existing(Extents):
    rigid: bool | None = None

    @model_validator(mode="after")
    def _as_built(self) -> Self:
        spans = [getattr(self, key) for key in self.model_fields_set - {"rigid"}]
        if not all(span.fixed for span in spans):
            raise ValueError("the old mat stands, so its dimensions are values and not ranges.")
        if any(span.high for span in spans) and not (self.thickness and self.thickness.high):
            raise ValueError("the old mat needs its thickness.")
        return self


class Pedestal(f.Table):
    name: f.Text | None = None
    length: f.Size
    width: f.Size
    height: f.Size
    at: f.PlanPlace


class Pit(f.Table):
    name: f.Text | None = None
    length: f.Size
    width: f.Size
    depth: f.Size
    at: f.PlanPlace
