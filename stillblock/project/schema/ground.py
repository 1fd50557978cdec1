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


class Hardin(f.TomlTable):
    void_ratio: Annotated[float, f.number(0.2, 2)]
    """Of the soil."""
    grains: Annotated[str, f.choice("round", "angular", "clay")]
    """Their shape, or clay."""


class SeedIdriss(f.TomlTable):
    relative_density: Annotated[float, f.number(0.3, 0.9)]
    """Of the sand, from 30 to 90 %."""


class BlockTest(f.TomlTable):
    shown_first = "coefficient frequency weight"

    area: Annotated[float, f.one(f.Measure("area", 0.01, 1e4))]
    """Of the test block's base."""
    coefficient: Annotated[Span, f.ranged(f.Measure("subgrade", 1e6, 1e11))] | None = None
    """Barkan's coefficient of uniform compression, Cu."""
    frequency: f.Speed | None = None
    """The test block's resonant frequency, in place of the coefficient."""
    weight: f.Weight | None = None
    """Of the test block and its shaker."""

    @model_validator(mode="after")
    def _one_result(self) -> Self:
        self.exactly_one("coefficient", "frequency")
        if self.frequency and not self.weight:
            raise ValueError("frequency needs the weight of the test block and its shaker.")
        return self


class BlowCount(f.TomlTable):
    shown_first = "soil"

    n60: Annotated[Span, f.ranged(f.Measure("number", 0.5, 200, (2, 60)))]
    """The blow count, corrected to 60 % of the hammer's energy."""
    soil: Annotated[str, f.choice(*BLOW_COUNT_FITS)] = "all"
    """Chooses the correlation."""
    age: Annotated[str, f.choice("holocene", "pleistocene")] | None = None
    """Of the deposit, if it is known."""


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


class Ground(f.TomlTable):
    """What [soil] and each of its layers may say."""

    shear_modulus: Modulus | None = None
    """At small strains. Give this, or one other measure of stiffness."""
    shear_wave_velocity: WaveSpeed | None = None
    """In place of the shear modulus."""
    youngs_modulus: Annotated[Span, f.ranged(replace(f.MODULUS, usual=(2.5e7, 3e9)))] | None = None
    """At small strains, in place of the shear modulus."""
    spt: BlowCount | None = None
    """The stiffness from a blow count."""
    hardin: Hardin | None = None
    """The stiffness from Hardin's correlation."""
    seed_idriss: SeedIdriss | None = None
    """The stiffness of sand, from Seed and Idriss's correlation."""
    block_test: BlockTest | None = None
    """The stiffness from a test on a small block."""
    spread: Annotated[float, f.number(0, 0.9)] | None = None
    """Widens the modulus by this share each way."""
    poisson: Annotated[float, f.number(0, 0.5, (0.15, 0.5))] | None = None
    """Poisson's ratio of the soil."""
    unit_weight: Annotated[float, f.one(SOIL_WEIGHT)] | None = None
    """Of the soil."""
    static_modulus: Annotated[float, f.one(f.Measure("modulus", 1e5, 1e11, (1e6, 1e9)))] | None = (
        None
    )
    """Young's modulus under lasting load. It gives the settlement and tilt."""


class Layer(Ground):
    shown_first = "thickness shear_modulus shear_wave_velocity poisson unit_weight"

    thickness: Annotated[float, f.one(f.Measure("length", 1e-3, 1e4))] | None = None
    """The last layer has no bottom, and needs none."""
    material_damping: _MaterialDamping | None = None
    """This layer's own damping ratio."""

    @model_validator(mode="after")
    def _one_modulus(self) -> Self:
        self.exactly_one(*STIFFNESS_KEYS)
        return self


class Soil(Ground):
    shown_first = (
        "shear_modulus shear_wave_velocity poisson unit_weight layer allowable_pressure friction"
    )

    type: Annotated[str, f.choice(*NAMED_SOILS)] | None = None
    """Supplies Poisson's ratio, allowable pressure and friction, for a first estimate only."""
    layer: f.Tables[Layer] = []
    """Layers from the ground surface down, in place of one stiffness."""
    allowable_pressure: (
        Annotated[float, f.one(f.Measure("pressure", 1e3, 1e8, (2e4, 2e6)))] | None
    ) = None
    """The allowable bearing pressure."""
    friction: Annotated[float, f.number(0.01, 2, (0.15, 0.75))] | None = None
    """The coefficient of friction under the base."""
    material_damping: _MaterialDamping = 0.05
    """The damping ratio of the soil itself. That of radiating waves is added."""
    damping_cap: Annotated[float, f.ValueReader(_cap, measure=f.Measure("number"))] = 0.25
    """The greatest damping ratio of any spring, or none."""
    damping: Annotated[Span, f.ranged(f.DAMPING)] | None = None
    """A damping ratio that replaces the computed ones."""
    radiation_share: Annotated[float, f.number(0, 1)] | None = None
    """The share of the theory's radiation damping that layered ground is given."""
    rock_depth: Annotated[float, f.one(f.Measure("length", 0.1, 1e4))] | None = None
    """Below the ground surface, or below the base if there is no site."""
    water_depth: f.Gap | None = None
    """Of the highest groundwater, below the ground surface."""

    @model_validator(mode="after")
    def _one_modulus(self) -> Self:
        # Given springs need no modulus, so a missing one is refused later, by the soil's reader.
        if self.given(*MODULUS_KEYS):
            self.exactly_one(*MODULUS_KEYS)
        if any(layer.thickness is None for layer in self.layer[:-1]):
            raise ValueError("every [[soil.layer]] but the last needs a thickness.")
        return self


class Site(f.TomlTable):
    top_above_grade: f.Gap
    """The height of the top of the concrete above the ground. Under a deck, that of the slab."""
    side_contact: Annotated[float, f.number(0, 1, (0, 0.75))] = 0
    """The share of the buried depth over which the soil holds the sides."""
    backfill_unit_weight: Annotated[float, f.one(f.Measure("unit_weight", 0, 4e4))] | None = None
    """Of the fill on the mat. If none, the soil's."""


class IsolatorProperties(f.TomlTable):
    horizontal_stiffness: f.Stiffness | None = None
    """Of this isolator."""
    damping: f.Damping | None = None
    """Its damping ratio."""
    capacity: f.Weight | None = None
    """The load that it may carry."""


class IsolatorOption(IsolatorProperties):
    shown_first = "name capacity"

    name: f.Text | None = None
    """The maker's name for it."""
    stiffness: f.Stiffness
    """Its vertical stiffness."""


class Mount(IsolatorProperties):
    at: f.PlanPlace
    """Its place in plan."""
    stiffness: f.Stiffness | None = None
    """Its own vertical stiffness."""

    @model_validator(mode="after")
    def _whole_isolator(self) -> Self:
        if self.stiffness is None and self.given("horizontal_stiffness", "damping", "capacity"):
            raise ValueError("a mount with properties of its own needs its stiffness too.")
        return self


class Isolators(f.TomlTable):
    shown_first = "stiffness capacity rows columns"

    stiffness: Annotated[Span, f.ranged(f.STIFFNESS)] | None = None
    """The vertical stiffness of each. Or list options."""
    option: f.Tables[IsolatorOption] = []
    """One product for the search to choose from."""
    choice: Annotated[int, PlainValidator(f.whole(1, 500))] | None = None
    """Fixes an option by its number."""
    horizontal_ratio: f.Factor = 1
    """Horizontal over vertical stiffness."""
    damping: f.Damping = 0.05
    """Their damping ratio."""
    capacity: f.Weight | None = None
    """The load that one may carry."""
    mount: f.Tables[Mount] = []
    """One isolator at a stated place, in place of rows and columns."""
    rows: Annotated[int, PlainValidator(f.whole(2, 12))] | None = None
    """How many rows. Each runs along x."""
    columns: Annotated[int, PlainValidator(f.whole(2, 12))] | None = None
    """How many in each row."""
    inset: f.Gap = "150 mm"  # type: ignore[assignment]
    """From the edge of the block."""
    height: Annotated[float, f.one(f.Measure("length", 0.02, 2))] | None = None
    """Of those between columns and a deck. If none, 0.3 m."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.mount or any(mount.stiffness is None for mount in self.mount):
            self.exactly_one("stiffness", "option")
        if self.choice and self.choice > len(self.option):
            raise ValueError(f"choice is {self.choice}, but there are {len(self.option)} options.")
        kinds = [*self.option, *(mount for mount in self.mount if mount.stiffness)]
        if not self.capacity and (self.stiffness or any(not kind.capacity for kind in kinds)):
            raise ValueError("capacity is missing: the allowable load on one isolator.")
        return self
