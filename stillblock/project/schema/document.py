"""The whole project file, with the tables that set limits and steer the studies."""

import math
import re
from typing import Annotated, Self

from pydantic import Field, PlainValidator, model_validator

from stillblock.constraints.criteria.catalogue import CRITERIA
from stillblock.constraints.rulebook import all_rules
from stillblock.models.constants import GRAVITY
from stillblock.models.supports.footings.on_soil import METHODS
from stillblock.models.supports.layered.on_layers import LAYERED
from stillblock.project.schema import fields as f
from stillblock.project.schema import foundation, ground
from stillblock.project.schema.machine import Machine, StaticLoad
from stillblock.project.schema.piles import Piles
from stillblock.project.schema.springs import Springs
from stillblock.project.units.display import Units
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


def _price(kind: str, example: str) -> f.ValueReader:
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

    per = "kg" if kind == "force" else Units().label(kind)
    return f.ValueReader(read, unit=f"per {per}", example=example)


class Point(f.TomlTable):
    shown_first = "name"

    name: f.Text | None = None
    """What the report calls it."""
    at: f.Place
    """Where vibration is judged."""


class Neighbour(f.TomlTable):
    shown_first = "name velocity amplitude"

    name: f.Text | None = None
    """What the report calls it."""
    at: Annotated[tuple[float, float], f.listed(f.Measure("length", -500, 500), "x, y")]
    """Its place in plan, on the surface of the ground."""
    velocity: f.Velocity | None = None
    """The greatest velocity of the ground there. It is rms, unless marked peak."""
    amplitude: Annotated[float, f.one(f.Measure("amplitude", 1e-10, 1))] | None = None
    """The greatest displacement of the ground there. Zero-to-peak, unless marked p-p or rms."""

    @model_validator(mode="after")
    def _has_a_limit(self) -> Self:
        if not self.given("velocity", "amplitude"):
            raise ValueError("a neighbour needs a limit on its velocity or its amplitude.")
        return self


class LoadCase(f.TomlTable):
    shown_first = "load seismic"

    name: f.Text
    """The case "short circuit" applies to the drives' short-circuit torques."""
    load: f.Tables[StaticLoad] = []
    """A wind, thermal or other load of this case."""
    reversible: bool = True
    """Whether its loads may act in either sense."""
    seismic: Annotated[float, f.number(0, 3, (0, 0.6))] | None = None
    """A horizontal force, as a share of the weight."""
    allowable_increase: Annotated[float, f.number(1, 3, (1, 1.5))] = 1
    """Multiplies the allowable pressure or loads."""
    safety_factor: f.SafetyFactor | None = None
    """Replaces the factors against sliding, overturning and uplift."""

    @model_validator(mode="after")
    def _has_a_load(self) -> Self:
        if not self.given("load", "seismic") and self.name.lower() != "short circuit":
            raise ValueError("a case needs [[load_case.load]] tables, or seismic.")
        return self


class Limits(f.TomlTable):
    shown_first = "criteria amplitude velocity frequency_ratio resonance"

    criteria: Annotated[tuple[str, ...], f.choices(CRITERIA)] | None = None
    """Published sets of limits. The strictest holds, unless you state that limit."""
    amplitude: f.Amplitude | None = None
    """The greatest displacement. Zero-to-peak, unless marked p-p or rms."""
    velocity: f.Velocity | None = None
    """The greatest velocity. It is rms, unless marked peak."""
    acceleration: (
        Annotated[float, f.one(f.Measure("acceleration", 1e-6, 1e5, (0.01, 100)))] | None
    ) = None
    """The greatest acceleration, zero-to-peak."""
    frequency_ratio: (
        Annotated[
            tuple[float, float],
            f.ValueReader(_band, measure=f.Measure("number"), parts=("low", "high")),
        ]
        | None
    ) = None
    """The forbidden band of forcing frequency over natural frequency."""
    resonance: Annotated[str, f.choice("avoid", "damped")] | None = None
    """Avoid allows no mode in that band. Damped allows one that keeps the limits."""
    sliding_factor: f.SafetyFactor | None = None
    """The factor of safety against sliding."""
    eccentricity: Annotated[float, f.number(1e-4, 0.5, (0, 0.17))] | None = None
    """Of the centre of gravity from the base's centroid, as a share of its side."""
    mass_ratio: Annotated[float, f.number(0, 1000, (1, 20))] | None = None
    """The least weight of concrete, as a multiple of the machines' weight."""
    edge_clearance: Annotated[float, f.one(f.Measure("length", 0, 50, (0, 1.5)))] | None = None
    """The least distance from a baseplate to the edge of the block."""
    mat_slenderness: Annotated[float, f.number(0.1, 100, (0.5, 5))] | None = None
    """The greatest extent of the mat, as a multiple of its thickness."""
    overturning_factor: f.SafetyFactor | None = None
    """The factor of safety against overturning."""
    uplift_factor: f.SafetyFactor | None = None
    """The factor of safety against uplift."""
    pressure_ratio: Annotated[float, f.number(1, 100)] | None = None
    """The limit on the greatest soil pressure over the least."""
    founding_depth: f.Gap | None = None
    """The least depth of the base below grade, for frost. It needs a site."""
    centre_below_top: bool | None = None
    """Keeps the centre of gravity below the top of the concrete."""
    width_to_shaft: f.Factor | None = None
    """The least width of the base, over the height from its underside to the shaft."""
    shaft_height: f.Coordinate | None = None
    """The level of the shaft. If none, that of the highest load."""
    anvil_amplitude: Annotated[float, f.one(f.Measure("amplitude", 1e-9, 1))] | None = None
    """The greatest movement of a hammer's anvil."""
    pad_stress: Annotated[float, f.one(f.Measure("pressure", 1e3, 1e9, (1e5, 3e7)))] | None = None
    """The greatest stress in the pad under an anvil."""
    transmissibility: Annotated[float, f.number(1e-4, 100, (0.01, 1))] | None = None
    """On isolators, the greatest share of the dynamic load that reaches the floor."""
    run_up_amplitude: Annotated[float, f.one(f.Measure("amplitude", 1e-9, 1))] | None = None
    """The greatest amplitude at any speed up to the top one."""
    isolator_deflection: Annotated[float, f.one(f.Measure("amplitude", 1e-9, 1))] | None = None
    """The greatest deflection of an isolator."""
    column_slenderness: Annotated[float, f.number(1, 40, (2, 15))] | None = None
    """The greatest clear height of a column, over its side."""
    deck_slenderness: Annotated[float, f.number(1, 40, (2, 12))] | None = None
    """The greatest clear span of a deck, over its thickness."""
    bearing_deflection: (
        Annotated[float, f.one(f.Measure("amplitude", 1e-6, 0.1, (1e-5, 2e-3)))] | None
    ) = None
    """The most that a deck may bend the shaft's line, between any two bearings."""
    settlement: Annotated[float, f.one(f.Measure("length", 1e-5, 2, (1e-3, 0.1)))] | None = None
    """The greatest settlement. It needs the soil's static modulus."""
    tilt: Annotated[float, f.ValueReader(_tilt, measure=_TILT)] | None = None
    """The greatest slope, as 1/500, 2 mm/m or an angle."""
    off: (
        Annotated[
            tuple[str, ...], f.choices([rule.name for rule in all_rules() if not rule.essential])
        ]
        | None
    ) = None
    """Rules to leave out. The report warns of them."""


class Analysis(f.TomlTable):
    methods: Annotated[tuple[str, ...], f.choices([*METHODS, LAYERED])] | None = None
    """The design must pass under each. If none, layered or half-space, as suits the soil."""
    verify: bool | None = None
    """Whether the elastic model judges the design too. If not stated, it does."""

    @model_validator(mode="after")
    def _has_a_method(self) -> Self:
        if self.methods == ():
            raise ValueError("methods is empty. Name at least one.")
        return self


class Search(f.TomlTable):
    shown_first = "step objective"

    step: Annotated[float, f.one(f.Measure("length", 1e-3, 10, (0.01, 1)))] | None = None
    """The dimensions are whole multiples of this."""
    seed: Annotated[int, PlainValidator(f.whole(0, 2**53))] = 0
    """Sets the search's random numbers."""
    objective: Annotated[str, f.choice("volume", "cost")] = "volume"
    """What to make least."""


class Trade(f.TomlTable):
    objectives: Annotated[tuple[str, ...], f.choices(OBJECTIVES)]
    """Two or three things to trade against each other."""


class Cost(f.TomlTable):
    shown_first = "currency concrete formwork excavation reinforcement"

    currency: f.Text | None = None
    """It only labels the prices."""
    concrete: Annotated[float, _price("volume", "150 /m^3")] = 0
    """The price of placed concrete."""
    formwork: Annotated[float, _price("area", "60 /m^2")] = 0
    """The price of formwork."""
    excavation: Annotated[float, _price("volume", "25 /m^3")] = 0
    """The price of digging."""
    reinforcement: Annotated[float, _price("force", "1.4 /kg")] = 0
    """The price of fixed steel."""
    piles: Annotated[float, _price("length", "120 /m")] | None = None
    """The price of piles. If none, they are priced as concrete."""
    steel_content: Annotated[float, f.one(f.Measure("unit_weight", 0, 1e4))] | None = None
    """It is priced in place of the schedule of bars."""


class Measurement(f.TomlTable):
    shown_first = "speed amplitude velocity resonance file"

    file: f.Text | None = None
    """A CSV or xlsx file of readings, in place of one speed and its reading."""
    sheet: f.Text | None = None
    """Which sheet of the workbook."""
    speed: f.Speed | None = None
    """The machine's speed at this reading."""
    at: f.Place
    """Where the probe stood."""
    direction: Annotated[str, f.choice("x", "y", "z")]
    """Along which it measured."""
    amplitude: Annotated[float, f.one(f.Measure("amplitude", 1e-10, 1, (1e-7, 5e-3)))] | None = None
    """Zero-to-peak, unless marked p-p or rms."""
    velocity: f.Velocity | None = None
    """In place of the amplitude. It is rms, unless marked peak."""
    resonance: bool | None = None
    """Whether this reading is at a peak."""
    order: f.Order | None = None
    """Of a reading that is filtered to one order."""
    machine: f.Text | None = None
    """Its name, if several run."""

    @model_validator(mode="after")
    def _something_measured(self) -> Self:
        self.exactly_one("speed", "file")
        if self.file and self.given("amplitude", "velocity", "resonance"):
            raise ValueError("with file, the readings come from the file.")
        if not self.file and (not self.resonance or self.given("amplitude", "velocity")):
            self.exactly_one("amplitude", "velocity")
        return self


class Calibration(f.TomlTable):
    fit_load: bool = False
    """Whether to fit the size of the load as well as the soil."""
    amplitude_error: Annotated[float, f.number(1e-3, 1)] = 0.1
    """The standard error of the readings, as a share."""
    speed_error: Annotated[float, f.number(1e-4, 0.3)] = 0.01
    """The standard error of their speeds, as a share."""


class Member(f.TomlTable):
    name: f.Text | None = None
    """What the report calls it."""
    kind: Annotated[str, f.choice("beam", "column")]
    """A beam bends, and a column shortens."""
    length: f.Size
    """Its span or height."""
    modulus: Annotated[float, f.one(f.Measure("modulus", 1e8, 1e12))]
    """Young's modulus."""
    second_moment: Annotated[float, f.one(f.Measure("second_moment", 1e-12, 1e4))]
    """Of its section's area."""
    load: f.Weight
    """The weight that it carries."""
    own_weight: f.Capacity = 0
    """Of the member itself."""


class HandChecks(f.TomlTable):
    shown_first = "power cylinders"

    power: f.Power | None = None
    """Of an engine, for the rule of thumb that gives a volume of concrete."""
    cylinders: Annotated[int, PlainValidator(f.whole(3, 8))] | None = None
    """How many that engine has."""
    member: f.Tables[Member] = []
    """A beam or column under a machine, whose critical speed is wanted."""

    @model_validator(mode="after")
    def _engine_is_complete(self) -> Self:
        if len(self.given("power", "cylinders")) == 1:
            raise ValueError("the volume by power needs both power and cylinders.")
        return self


class Control(f.TomlTable):
    shown_first = "project number revision date prepared_by checked_by approved_by"

    project: f.Text | None = None
    """The plant or contract."""
    number: f.Text | None = None
    """Of this calculation."""
    revision: f.Text | None = None
    """Of this calculation."""
    date: f.Text | None = None
    """Of this revision."""
    prepared_by: f.Text | None = None
    """The name beside the first signature."""
    checked_by: f.Text | None = None
    """The name beside the second signature."""
    approved_by: f.Text | None = None
    """The name beside the third signature."""


class Document(f.TomlTable):
    shown_first = "title units"

    format: Annotated[int, PlainValidator(_format)] | None = None
    """The version of the file's layout."""
    title: f.Text | None = None
    """Heads the report."""
    units: Annotated[str, f.choice("si", "us")] = "si"
    """In which results are shown. You may type any units."""
    document: Control | None = None
    """What identifies the PDF and the drawing."""
    machine: f.Tables[Machine]
    """A machine, with its masses and loads."""
    point: f.Tables[Point] = []
    """A place where vibration is judged, such as a bearing. The top corners always are."""
    neighbour: f.Tables[Neighbour] = []
    """A place on the ground, away from the foundation, whose vibration is limited."""
    load_case: f.Tables[LoadCase] = []
    """Static loads that act now and then, such as wind or an earthquake."""
    soil: ground.Soil | None = None
    """The ground. Give its stiffness as a range, since the design must suit all of it."""
    site: ground.Site | None = None
    """The level of the ground, for a buried base."""
    piles: Piles | None = None
    """Piles under the block."""
    isolators: ground.Isolators | None = None
    """Springs or pads between the block and a rigid floor, or between columns and a deck."""
    springs: Springs | None = None
    """Springs from a geotechnical engineer or another program."""
    concrete: foundation.Concrete = Field(default_factory=foundation.Concrete)
    """Its weight, stiffness and strength."""
    reinforcement: foundation.Reinforcement = Field(default_factory=foundation.Reinforcement)
    """The bars, their cover and the factors of the design."""
    block: foundation.Block | None = None
    """A value fixes a dimension, and a range lets the search choose. With no block, it has wide
    bounds.
    """
    mat: foundation.Mat | None = None
    """A slab round the foot of the block."""
    existing: foundation.Existing | None = None
    """Marks a retrofit. Leave it empty, or describe the old mat."""
    deck: foundation.Deck | None = None
    """Of a table-top. The block is then its base slab."""
    columns: foundation.Columns | None = None
    """Of a table-top."""
    pedestal: f.Tables[foundation.Pedestal] = []
    """Concrete that stands on the block."""
    pit: f.Tables[foundation.Pit] = []
    """A recess in the top of the block."""
    limits: Limits = Field(default_factory=Limits)
    """What the design must satisfy."""
    analysis: Analysis = Field(default_factory=Analysis)
    """The models that judge it."""
    search: Search = Field(default_factory=Search)
    """How the search goes."""
    trade: Trade | None = None
    """What a trade study weighs. If none, volume against amplitude."""
    cost: Cost | None = None
    """Prices, for the cost of a design."""
    hand_checks: HandChecks | None = None
    """Short checks by hand, beside the calculation."""
    measurement: f.Tables[Measurement] = []
    """A reading of vibration, to which the soil is fitted."""
    calibration: Calibration = Field(default_factory=Calibration)
    """How the soil is fitted to the readings."""
