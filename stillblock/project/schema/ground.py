"""[soil], [site] and [isolators]."""

import math
from dataclasses import replace
from typing import Annotated, Self

from pydantic import PlainValidator, model_validator

from stillblock.models.arrays import Span
from stillblock.models.ground.correlations import BLOW_COUNT_FITS
from stillblock.project.schema import fields as f
from stillblock.project.schema.named_soils import NAMED_SOILS

SOIL_WEIGHT = f.Measure("unit_weight", 3e3, 4e4, (13e3, 24e3))
CONCRETE_WEIGHT = f.Measure("unit_weight", 8e3, 8e4, (21e3, 26e3))
_CAP = f.Measure("number", 1e-3, 10, (0.02, 1))

Modulus = Annotated[Span, f.ranged(f.MODULUS)]
WaveSpeed = Annotated[Span, f.ranged(f.WAVE_SPEED)]


def _cap(typed: object) -> float:
    return math.inf if str(typed).strip().lower() == "none" else _CAP.read(typed)


class Hardin(f.Table):
    void_ratio: Annotated[float, f.number(0.2, 2)]
    grains: Annotated[str, f.choice("round", "angular", "clay")]


class SeedIdriss(f.Table):
    relative_density: Annotated[float, f.number(0.3, 0.9)]


class BlockTest(f.Table):
    area: Annotated[float, f.one(f.Measure("area", 0.01, 1e4))]
    coefficient: Annotated[Span, f.ranged(f.Measure("subgrade", 1e6, 1e11))] | None = None
    frequency: f.Speed | None = None
    weight: f.Weight | None = None

    @model_validator(mode="after")
    def _one_result(self) -> Self:
        self.exactly_one("coefficient", "frequency")
        if self.frequency and not self.weight:
            raise ValueError("frequency needs the weight of the test block and its shaker.")
        return self


class BlowCount(f.Table):
    n60: Annotated[Span, f.ranged(f.Measure("number", 0.5, 200, (2, 60)))]
    soil: Annotated[str, f.choice(*BLOW_COUNT_FITS)] = "all"
    age: Annotated[str, f.choice("holocene", "pleistocene")] | None = None


STIFFNESS_KEYS = (
    "shear_modulus",
    "shear_wave_velocity",
    "youngs_modulus",
    "spt",
    "hardin",
    "seed_idriss",
    "block_test",
)
MODULUS_KEYS = (*STIFFNESS_KEYS, "layer")
_MaterialDamping = Annotated[float, f.number(0, 1, (0.01, 0.1))]


class Ground(f.Table):
    """What [soil] and each of its layers may say."""

    shear_modulus: Modulus | None = None
    shear_wave_velocity: WaveSpeed | None = None
    youngs_modulus: Annotated[Span, f.ranged(replace(f.MODULUS, usual=(2.5e7, 3e9)))] | None = None
    spt: BlowCount | None = None
    hardin: Hardin | None = None
    seed_idriss: SeedIdriss | None = None
    block_test: BlockTest | None = None
    spread: Annotated[float, f.number(0, 0.9)] | None = None
    poisson: Annotated[float, f.number(0, 0.5, (0.15, 0.5))] | None = None
    unit_weight: Annotated[float, f.one(SOIL_WEIGHT)] | None = None
    static_modulus: Annotated[float, f.one(f.Measure("modulus", 1e5, 1e11, (1e6, 1e9)))] | None = (
        None
    )


class Layer(Ground):
    thickness: Annotated[float, f.one(f.Measure("length", 1e-3, 1e4))] | None = None
    material_damping: _MaterialDamping | None = None

    @model_validator(mode="after")
    def _one_modulus(self) -> Self:
        self.exactly_one(*STIFFNESS_KEYS)
        return self


class Soil(Ground):
    type: Annotated[str, f.choice(*NAMED_SOILS)] | None = None
    layer: f.Tables[Layer] = []
    allowable_pressure: (
        Annotated[float, f.one(f.Measure("pressure", 1e3, 1e8, (2e4, 2e6)))] | None
    ) = None
    friction: Annotated[float, f.number(0.01, 2, (0.15, 0.75))] | None = None
    material_damping: _MaterialDamping = 0.05
    damping_cap: Annotated[float, f.Reads(_cap, measure=f.Measure("number"))] = 0.25
    damping: Annotated[Span, f.ranged(f.DAMPING)] | None = None
    radiation_share: Annotated[float, f.number(0, 1)] | None = None
    rock_depth: Annotated[float, f.one(f.Measure("length", 0.1, 1e4))] | None = None
    water_depth: f.Gap | None = None

    @model_validator(mode="after")
    def _one_modulus(self) -> Self:
        # Given springs need none, so the builder is the one to miss it.
        if self.given(*MODULUS_KEYS):
            self.exactly_one(*MODULUS_KEYS)
        if any(layer.thickness is None for layer in self.layer[:-1]):
            raise ValueError("every [[soil.layer]] but the last needs a thickness.")
        return self


class Site(f.Table):
    top_above_grade: f.Gap
    side_contact: Annotated[float, f.number(0, 1, (0, 0.75))] = 0
    backfill_unit_weight: Annotated[float, f.one(f.Measure("unit_weight", 0, 4e4))] | None = None


class IsolatorProperties(f.Table):
    horizontal_stiffness: f.Stiffness | None = None
    damping: f.Damping | None = None
    capacity: f.Weight | None = None


class IsolatorOption(IsolatorProperties):
    name: f.Text | None = None
    stiffness: f.Stiffness


class Mount(IsolatorProperties):
    at: f.PlanPlace
    stiffness: f.Stiffness | None = None

    @model_validator(mode="after")
    def _whole_isolator(self) -> Self:
        if self.stiffness is None and self.given("horizontal_stiffness", "damping", "capacity"):
            raise ValueError("a mount with properties of its own needs its stiffness too.")
        return self


class Isolators(f.Table):
    stiffness: Annotated[Span, f.ranged(f.STIFFNESS)] | None = None
    option: f.Tables[IsolatorOption] = []
    choice: Annotated[int, PlainValidator(f.whole(1, 500))] | None = None
    horizontal_ratio: f.Factor = 1
    damping: f.Damping = 0.05
    capacity: f.Weight | None = None
    mount: f.Tables[Mount] = []
    rows: Annotated[int, PlainValidator(f.whole(2, 12))] | None = None
    columns: Annotated[int, PlainValidator(f.whole(2, 12))] | None = None
    inset: f.Gap = "150 mm"  # type: ignore[assignment]

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.mount or any(mount.stiffness is None for mount in self.mount):
            self.exactly_one("stiffness", "option")
        if len(self.given("rows", "columns")) != (0 if self.mount else 2):
            raise ValueError("give either rows and columns, or [[isolators.mount]] tables.")
        if self.choice and self.choice > len(self.option):
            raise ValueError(f"choice is {self.choice}, but there are {len(self.option)} options.")
        own = [*self.option, *(mount for mount in self.mount if mount.stiffness)]
        if not self.capacity and (self.stiffness or any(not each.capacity for each in own)):
            raise ValueError("capacity is missing: the allowable load on one isolator.")
        return self
