"""[[machine]] and the tables under it."""

import math
from typing import Annotated, Self

from pydantic import PlainValidator, model_validator

from stillblock.models.arrays import Span, Vector
from stillblock.models.axes import COMPONENTS
from stillblock.project.errors import suggestion
from stillblock.project.schema import fields as f
from stillblock.project.units.quantities import parse, parse_ratio

_CYLINDERS = {"+y": 0.0, "+z": 90.0, "-y": 180.0, "-z": 270.0, "horizontal": 0.0, "vertical": 90.0}


def _phases(typed: object) -> dict[str, float]:
    if not isinstance(typed, dict):
        return dict.fromkeys(COMPONENTS, parse(typed, "angle"))
    for key in typed:
        if key not in COMPONENTS:
            raise ValueError(f'"{key}" is not known. {suggestion(key, COMPONENTS)}')
    return {key: parse(value, "angle") for key, value in typed.items()}


def _directions(typed: object) -> tuple[float, ...]:
    def angle(item: object) -> float:
        word = str(item).strip().lower()
        if word in _CYLINDERS:
            return math.radians(_CYLINDERS[word])
        if word[:1].isalpha():
            raise ValueError(
                f"give an angle from +y towards +z, or one of: {', '.join(_CYLINDERS)}."
            )
        return parse(item, "angle")

    if typed == []:
        raise ValueError("at least one direction is needed.")
    return tuple(angle(item) for item in f.as_list(typed))


def _grade(typed: object) -> float:
    text = str(typed).strip().lower().removeprefix("g").strip()
    grade = parse(text, "wave_speed") if "/" in text else parse_ratio(text) / 1000
    if not 1e-5 <= grade <= 5:
        raise ValueError('a grade lies between "G0.4" and "G4000".')
    return grade


_ECCENTRICITY = f.Measure("length", 1e-9, 100)


def _eccentricity(typed: object) -> float:
    try:
        parse(typed, "unbalance")
    except ValueError:
        return _ECCENTRICITY.read(typed)
    raise ValueError(
        f'"{typed}" is an unbalance, a mass times a length. Write unbalance = "{typed}".'
        if str(typed).strip("0. ")
        else "it must be greater than zero."
    )


class Baseplate(f.Table):
    length: f.Size
    width: f.Size
    at: f.Place = [0, 0, 0]  # type: ignore[assignment]


class Mass(f.Table):
    name: f.Text | None = None
    weight: f.Weight
    at: f.Place
    size: f.Sides | None = None
    inertia: Annotated[Vector, f.listed(f.Measure("inertia", 0, 1e12), "Ixx, Iyy, Izz")] | None = (
        None
    )

    @model_validator(mode="after")
    def _one_inertia(self) -> Self:
        if self.size and self.inertia:
            raise ValueError("size and inertia are both given. Give one.")
        return self


class _SixComponents(f.Table):
    @property
    def six(self) -> tuple[float, ...]:
        return tuple(getattr(self, name) or 0.0 for name in COMPONENTS)


class Load(_SixComponents):
    name: f.Text | None = None
    order: f.Order = 1
    at: f.Place
    fx: f.DynamicForce | None = None
    fy: f.DynamicForce | None = None
    fz: f.DynamicForce | None = None
    mx: f.DynamicMoment | None = None
    my: f.DynamicMoment | None = None
    mz: f.DynamicMoment | None = None
    phase: Annotated[dict[str, float], f.Reads(_phases, measure=f.Measure("angle"))] | None = None
    speed: f.Speed | None = None
    constant: bool | None = None


class StaticLoad(_SixComponents):
    name: f.Text | None = None
    at: f.Place
    fx: f.Force | None = None
    fy: f.Force | None = None
    fz: f.Force | None = None
    mx: f.Moment | None = None
    my: f.Moment | None = None
    mz: f.Moment | None = None


class LoadSheet(f.Table):
    file: f.Text
    at: f.Place
    sheet: f.Text | None = None
    speed: f.Speed | None = None


class Crank(f.Table):
    at: f.Place
    stroke: f.SmallSize
    rod_length: f.SmallSize
    reciprocating_weight: f.Weight
    rotating_weight: f.Capacity = 0
    counterweight: f.Capacity = 0
    angle: f.Angle = 0
    cylinder: Annotated[tuple[float, ...], f.Reads(_directions, measure=f.Measure("angle"))]

    @model_validator(mode="after")
    def _rod_reaches(self) -> Self:
        if self.rod_length < self.stroke:
            raise ValueError("rod_length is shorter than the stroke. Real rods are about twice it.")
        return self


class GasTorque(f.Table):
    order: f.Order
    torque: f.DynamicMoment


class Rotor(f.Table):
    name: f.Text | None = None
    weight: f.Weight
    at: f.Place
    ratio: f.Order = 1
    eccentricity: Annotated[float, f.Reads(_eccentricity, measure=_ECCENTRICITY)] | None = None
    unbalance: Annotated[float, f.one(f.Measure("unbalance", 1e-9, 1e5))] | None = None
    grade: Annotated[float, f.Reads(_grade, measure=f.Measure("velocity"))] | None = None
    rule: Annotated[str, f.choice("API 617", "ACI 3-6", "ACI 3-7")] | None = None
    service_factor: f.SafetyFactor | None = None
    vendor_force: Annotated[float, f.one(f.Measure("dynamic_force", 0, 1e10))] | None = None

    @model_validator(mode="after")
    def _one_basis(self) -> Self:
        self.exactly_one("eccentricity", "unbalance", "grade", "rule")
        return self


class Drive(f.Table):
    power: f.Power
    kind: Annotated[str, f.choice("shaft", "belt", "gear")] = "shaft"
    at: f.Place | None = None
    diameter: f.SmallSize | None = None
    direction: (
        Annotated[tuple[float, ...], f.Reads(_directions, measure=f.Measure("angle"))] | None
    ) = None
    driver_on_block: bool = False
    short_circuit: f.Factor | None = None
    driver_speed: f.Speed | None = None

    @model_validator(mode="after")
    def _pull_is_placed(self) -> Self:
        if self.kind != "shaft" and len(self.given("at", "diameter", "direction")) < 3:
            raise ValueError(f"a {self.kind} drive needs at, diameter and direction.")
        if self.kind == "shaft" and self.given("diameter", "direction"):
            raise ValueError('diameter and direction need kind = "belt" or kind = "gear".')
        if len(self.direction or ()) > 1:
            raise ValueError("a drive pulls in one direction.")
        return self


class Hammer(f.Table):
    ram_weight: f.Weight
    at: f.Place
    velocity: Annotated[float, f.one(f.Measure("wave_speed", 0.01, 100, (1, 12)))] | None = None
    drop: f.Size | None = None
    push: f.Capacity | None = None
    pressure: Annotated[float, f.one(f.Measure("pressure", 1e3, 1e8, (1e5, 3e7)))] | None = None
    piston_area: Annotated[float, f.one(f.Measure("area", 1e-5, 10))] | None = None
    efficiency: Annotated[float, f.number(0.1, 1)] = 1
    restitution: Annotated[float, f.number(0, 1)] = 0.6
    anvil_weight: f.Weight
    pad_stiffness: f.Stiffness | None = None
    pad_modulus: Annotated[float, f.one(f.Measure("modulus", 1e5, 3e11, (2e6, 2e10)))] | None = None
    pad_area: Annotated[float, f.one(f.Measure("area", 1e-3, 1e3))] | None = None
    pad_thickness: f.SmallSize | None = None
    pad_damping: f.Damping = 0.05
    frame_on: Annotated[str, f.choice("block", "anvil")] | None = None

    @model_validator(mode="after")
    def _one_velocity(self) -> Self:
        self.exactly_one("velocity", "drop")
        if self.velocity and (driven := self.given("pressure") or ["push"] * bool(self.push)):
            raise ValueError(f"{driven[0]} goes with drop, not with velocity.")
        if len(self.given("pressure", "piston_area")) == 1 or (self.pressure and self.push):
            raise ValueError("give either push, or both pressure and piston_area.")
        made = self.given("pad_modulus", "pad_thickness")
        if made and (self.pad_stiffness or len(made) < 2 or not self.pad_area):
            raise ValueError(
                "give either pad_stiffness, or pad_modulus, pad_area and pad_thickness."
            )
        return self


class Press(f.Table):
    slide_weight: f.Weight
    stroke: f.SmallSize
    at: f.Place


GasPressure = Annotated[float, f.one(f.Measure("pressure", 0, 1e9, (0, 4e8)))]
Bolts = Annotated[int, PlainValidator(f.whole(1, 100))]


class GasLoad(f.Table):
    name: f.Text | None = None
    rod_force: f.Weight | None = None
    bore: f.SmallSize | None = None
    rod_diameter: Annotated[float, f.one(f.Measure("length", 0, 2))] | None = None
    suction: GasPressure | None = None
    discharge: GasPressure | None = None
    pulsation_factor: Annotated[float, f.number(1, 3, (1.1, 1.5))] | None = None
    unbalance: f.Capacity | None = None
    frame_rigidity: Annotated[float, f.number(1, 20, (1, 4))] = 2
    guide_bolts: Bolts = 2
    frame_bolts: Bolts = 2

    @model_validator(mode="after")
    def _one_force(self) -> Self:
        given = self.given("bore", "rod_diameter", "suction", "discharge")
        if len(given) != (0 if self.rod_force else 4):
            raise ValueError("give rod_force, or else bore, rod_diameter, suction and discharge.")
        if self.bore and (self.rod_diameter or 0.0) >= self.bore:
            raise ValueError("the rod is as wide as the bore.")
        return self


class Anchors(f.Table):
    at: list[f.PlanPlace]
    friction: Annotated[float, f.number(0.01, 1, (0.1, 0.5))] = 0.2
    diameter: Annotated[float, f.one(f.Measure("length", 4e-3, 0.2, (0.012, 0.1)))] | None = None
    embedment: Annotated[float, f.one(f.Measure("length", 0.03, 10, (0.1, 3)))] | None = None
    yield_strength: f.SteelStrength = "640 MPa"  # type: ignore[assignment]
    tensile_strength: f.SteelStrength | None = None

    @model_validator(mode="after")
    def _not_in_line(self) -> Self:
        (x0, y0), *others = self.at or [(0, 0)]
        arms = [(x - x0, y - y0) for x, y in others]
        if all(abs(a[0] * b[1] - a[1] * b[0]) < 1e-6 for a in arms for b in arms):
            raise ValueError("at least three bolts are needed, not all in one line.")
        return self


def _crank_orders(typed: object) -> tuple[int, ...]:
    return tuple(sorted({1, 2, *map(f.whole(1, 6), f.as_list(typed))}))


class Machine(f.Table):
    name: f.Text | None = None
    speed: Annotated[Span, f.ranged(f.SPEED)]
    baseplate: Baseplate
    idle: bool | None = None
    rotation: Annotated[str, f.choice("+x", "-x")] | None = None
    load_factor: f.Factor | None = None
    crank_orders: Annotated[tuple[int, ...], PlainValidator(_crank_orders)] | None = None
    mass: f.Tables[Mass]
    load: f.Tables[Load] = []
    static_load: f.Tables[StaticLoad] = []
    load_sheet: f.Tables[LoadSheet] = []
    crank: f.Tables[Crank] = []
    gas_torque: f.Tables[GasTorque] = []
    rotor: f.Tables[Rotor] = []
    drive: Drive | None = None
    hammer: Hammer | None = None
    press: Press | None = None
    anchors: Anchors | None = None
    gas_load: f.Tables[GasLoad] = []

    @model_validator(mode="after")
    def _has_mass(self) -> Self:
        if not self.mass:
            raise ValueError("at least one [[machine.mass]] is needed.")
        return self
