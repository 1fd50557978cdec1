"""The whole project file, with the tables that set limits and steer the studies."""

import math
import re
from typing import Annotated, Self

from pydantic import Field, PlainValidator, model_validator

from stillblock.constraints.codes.catalogue import CRITERIA
from stillblock.constraints.rulebook import RULES
from stillblock.models.constants import GRAVITY
from stillblock.models.supports.footings.on_soil import METHODS
from stillblock.models.supports.layered.on_layers import LAYERED
from stillblock.project.schema import fields as f
from stillblock.project.schema import foundation, ground
from stillblock.project.schema.machine import Machine, StaticLoad
from stillblock.project.schema.piles import Piles
from stillblock.project.schema.springs import Springs
from stillblock.project.units.numbers import split_number, tidy
from stillblock.project.units.quantities import parse, unit_size

FORMAT = 1
OBJECTIVES = ("volume", "cost", "amplitude", "velocity", "frequency-margin", "plan-area")


def _format(typed: object) -> int:
    if f.whole(1, 10**6)(typed) > FORMAT:
        raise ValueError(
            f"this release reads format {FORMAT}. Upgrade Stillblock to open the file."
        )
    return FORMAT


def _band(typed: object) -> tuple[float, float]:
    if isinstance(typed, list) and len(typed) == 2 and str(typed[1]).lower() in ("inf", "none"):
        return _band([typed[0], 1])[0], math.inf
    low, high = f.Measure("number", 0.01, 100).read_list(typed, "low, high")
    if not low <= 1 <= high or low == high:
        raise ValueError("the forbidden band must hold resonance: low below 1, and high above it.")
    return low, high


_TILT = f.Measure("number", 1e-6, 0.1, (1e-4, 0.01))


def _tilt(typed: object) -> float:
    """A slope, as 0.002, "1/500", "2 mm/m" or "0.1 deg"."""
    text = tidy(str(typed)).strip()
    if ratio := re.fullmatch(r"1\s*(?:/|:|in)\s*([1-9]\d*)", text):
        return _TILT.read(1 / int(ratio[1]))
    if over := re.fullmatch(r"(.*[a-z])\s*/\s*([a-z]+)", text, re.I):
        return _TILT.read(parse(over[1], "length") / parse(f"1 {over[2]}", "length"))
    return _TILT.read(parse(text, "angle") if re.search(r"[a-df-z]", text, re.I) else typed)


def _price(kind: str, example: str) -> PlainValidator:
    """A price per unit, such as "150 /m^3" or "115 USD per yd^3", as a price per SI unit."""

    def read(typed: object) -> float:
        amount, *per = re.split(r"/|\bper\b", tidy(str(typed)), maxsplit=1, flags=re.IGNORECASE)
        number = split_number(re.sub(r"^[^\d.,+-]+", "", amount).strip())
        if number and number.value == 0:
            return 0.0
        if (
            number is None
            or not per
            or not 0 < number.value < 1e15
            or re.search(r"\d|^[kKmM]$", number.rest)
        ):
            raise ValueError(f'a price needs the unit that it is for, as in "{example}".')
        if number.mark == ",":
            raise ValueError("the comma may be a decimal point or a thousands mark. Leave it out.")
        return number.value / unit_size(per[0], kind) * (GRAVITY if kind == "force" else 1)

    return PlainValidator(read)


class Point(f.Table):
    name: f.Text | None = None
    at: f.Place


class LoadCase(f.Table):
    name: f.Text
    load: f.Tables[StaticLoad] = []
    reversible: bool = True
    seismic: Annotated[float, f.number(0, 3, (0, 0.6))] | None = None
    allowable_increase: Annotated[float, f.number(1, 3, (1, 1.5))] = 1
    safety_factor: f.SafetyFactor | None = None

    @model_validator(mode="after")
    def _loaded(self) -> Self:
        if not self.given("load", "seismic") and self.name.lower() != "short circuit":
            raise ValueError("a case needs [[load_case.load]] tables, or seismic.")
        return self


class Limits(f.Table):
    criteria: Annotated[tuple[str, ...], f.choices(CRITERIA)] | None = None
    amplitude: f.Amplitude | None = None
    velocity: f.Velocity | None = None
    acceleration: (
        Annotated[float, f.one(f.Measure("acceleration", 1e-6, 1e5, (0.01, 100)))] | None
    ) = None
    frequency_ratio: (
        Annotated[tuple[float, float], f.Reads(_band, measure=f.Measure("number"))] | None
    ) = None
    resonance: Annotated[str, f.choice("avoid", "damped")] | None = None
    sliding_factor: f.SafetyFactor | None = None
    eccentricity: Annotated[float, f.number(1e-4, 0.5, (0, 0.17))] | None = None
    mass_ratio: Annotated[float, f.number(0, 1000, (1, 20))] | None = None
    edge_clearance: Annotated[float, f.one(f.Measure("length", 0, 50, (0, 1.5)))] | None = None
    mat_slenderness: Annotated[float, f.number(0.1, 100, (0.5, 5))] | None = None
    overturning_factor: f.SafetyFactor | None = None
    uplift_factor: f.SafetyFactor | None = None
    pressure_ratio: Annotated[float, f.number(1, 100)] | None = None
    founding_depth: f.Gap | None = None
    centre_below_top: bool | None = None
    width_to_shaft: f.Factor | None = None
    shaft_height: f.Coordinate | None = None
    anvil_amplitude: Annotated[float, f.one(f.Measure("amplitude", 1e-9, 1))] | None = None
    pad_stress: Annotated[float, f.one(f.Measure("pressure", 1e3, 1e9, (1e5, 3e7)))] | None = None
    transmissibility: Annotated[float, f.number(1e-4, 100, (0.01, 1))] | None = None
    run_up_amplitude: Annotated[float, f.one(f.Measure("amplitude", 1e-9, 1))] | None = None
    isolator_deflection: Annotated[float, f.one(f.Measure("amplitude", 1e-9, 1))] | None = None
    settlement: Annotated[float, f.one(f.Measure("length", 1e-5, 2, (1e-3, 0.1)))] | None = None
    tilt: Annotated[float, f.Reads(_tilt, measure=_TILT)] | None = None
    off: (
        Annotated[tuple[str, ...], f.choices([r.name for r in RULES if not r.essential])] | None
    ) = None


class Analysis(f.Table):
    methods: Annotated[tuple[str, ...], f.choices([*METHODS, LAYERED])] | None = None
    verify: bool | None = None

    @model_validator(mode="after")
    def _some(self) -> Self:
        if self.methods == ():
            raise ValueError("methods is empty. Name at least one.")
        return self


class Search(f.Table):
    step: Annotated[float, f.one(f.Measure("length", 1e-3, 10, (0.01, 1)))] | None = None
    seed: Annotated[int, PlainValidator(f.whole(0, 2**53))] = 0
    objective: Annotated[str, f.choice("volume", "cost")] = "volume"


class Trade(f.Table):
    objectives: Annotated[tuple[str, ...], f.choices(OBJECTIVES)]


class Cost(f.Table):
    currency: f.Text | None = None
    concrete: Annotated[float, _price("volume", "150 /m^3")] = 0
    formwork: Annotated[float, _price("area", "60 /m^2")] = 0
    excavation: Annotated[float, _price("volume", "25 /m^3")] = 0
    reinforcement: Annotated[float, _price("force", "1.4 /kg")] = 0
    piles: Annotated[float, _price("length", "120 /m")] | None = None
    steel_content: Annotated[float, f.one(f.Measure("unit_weight", 0, 1e4))] | None = None


class Measurement(f.Table):
    file: f.Text | None = None
    sheet: f.Text | None = None
    speed: f.Speed | None = None
    at: f.Place
    direction: Annotated[str, f.choice("x", "y", "z")]
    amplitude: Annotated[float, f.one(f.Measure("amplitude", 1e-10, 1, (1e-7, 5e-3)))] | None = None
    velocity: f.Velocity | None = None
    resonance: bool | None = None
    order: f.Order | None = None
    machine: f.Text | None = None

    @model_validator(mode="after")
    def _something_measured(self) -> Self:
        self.exactly_one("speed", "file")
        if self.file and self.given("amplitude", "velocity", "resonance"):
            raise ValueError("with file, the readings come from the file.")
        if not self.file and (not self.resonance or self.given("amplitude", "velocity")):
            self.exactly_one("amplitude", "velocity")
        return self


class Calibration(f.Table):
    fit_load: bool = False
    amplitude_error: Annotated[float, f.number(1e-3, 1)] = 0.1
    speed_error: Annotated[float, f.number(1e-4, 0.3)] = 0.01


class Member(f.Table):
    name: f.Text | None = None
    kind: Annotated[str, f.choice("beam", "column")]
    length: f.Size
    modulus: Annotated[float, f.one(f.Measure("modulus", 1e8, 1e12))]
    second_moment: Annotated[float, f.one(f.Measure("second_moment", 1e-12, 1e4))]
    load: f.Weight
    own_weight: f.Capacity = 0


class HandChecks(f.Table):
    power: f.Power | None = None
    cylinders: Annotated[int, PlainValidator(f.whole(3, 8))] | None = None
    member: f.Tables[Member] = []

    @model_validator(mode="after")
    def _whole_engine(self) -> Self:
        if len(self.given("power", "cylinders")) == 1:
            raise ValueError("the volume by power needs both power and cylinders.")
        return self


class Control(f.Table):
    project: f.Text | None = None
    number: f.Text | None = None
    revision: f.Text | None = None
    date: f.Text | None = None
    prepared_by: f.Text | None = None
    checked_by: f.Text | None = None
    approved_by: f.Text | None = None


class Document(f.Table):
    format: Annotated[int, PlainValidator(_format)] | None = None
    title: f.Text | None = None
    units: Annotated[str, f.choice("si", "us")] = "si"
    document: Control | None = None
    machine: f.Tables[Machine]
    point: f.Tables[Point] = []
    load_case: f.Tables[LoadCase] = []
    soil: ground.Soil | None = None
    site: ground.Site | None = None
    piles: Piles | None = None
    isolators: ground.Isolators | None = None
    springs: Springs | None = None
    concrete: foundation.Concrete = Field(default_factory=foundation.Concrete)
    reinforcement: foundation.Reinforcement = Field(default_factory=foundation.Reinforcement)
    block: foundation.Block | None = None
    mat: foundation.Mat | None = None
    existing: foundation.Existing | None = None
    pedestal: f.Tables[foundation.Pedestal] = []
    pit: f.Tables[foundation.Pit] = []
    limits: Limits = Field(default_factory=Limits)
    analysis: Analysis = Field(default_factory=Analysis)
    search: Search = Field(default_factory=Search)
    trade: Trade | None = None
    cost: Cost | None = None
    hand_checks: HandChecks | None = None
    measurement: f.Tables[Measurement] = []
    calibration: Calibration = Field(default_factory=Calibration)
