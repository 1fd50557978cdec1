"""[[machine]] and the tables under it."""

import math
from typing import Annotated, Self

from pydantic import PlainValidator, model_validator

from stillblock.models.arrays import Span, Vector
from stillblock.models.axes import COMPONENTS
from stillblock.project.errors import suggestion
from stillblock.project.schema import fields as f
from stillblock.project.schema.unsteady import RandomLoad, Transient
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


class Baseplate(f.TomlTable):
    length: f.Size
    """Along the shaft."""
    width: f.Size
    """Across the shaft."""
    at: f.Place = [0, 0, 0]  # type: ignore[assignment]
    """The centre of the baseplate."""


class Mass(f.TomlTable):
    shown_first = "name size"

    name: f.Text | None = None
    """What the report calls this part."""
    weight: f.Weight
    """Of this part, with its rotors and other moving parts."""
    at: f.Place
    """Its centre of gravity."""
    size: f.Sides | None = None
    """The sides of a uniform box. With no size or inertia, it is a point mass."""
    inertia: Annotated[Vector, f.listed(f.Measure("inertia", 0, 1e12), "Ixx, Iyy, Izz")] | None = (
        None
    )
    """About its centre of gravity, in place of size."""

    @model_validator(mode="after")
    def _one_inertia(self) -> Self:
        if self.size and self.inertia:
            raise ValueError("size and inertia are both given. Give one.")
        return self


class Load(f.SixComponents):
    shown_first = "name order fx fy fz mx my mz"

    name: f.Text | None = None
    """What the report calls this load."""
    order: f.Order = 1
    """Its frequency over the machine's speed: 1 for a primary, 2 for a secondary."""
    at: f.Place
    """Where it acts."""
    fx: f.DynamicForce | None = None
    """Force along the shaft. Zero-to-peak, unless marked p-p or rms."""
    fy: f.DynamicForce | None = None
    """Horizontal force, across the shaft."""
    fz: f.DynamicForce | None = None
    """Vertical force."""
    mx: f.DynamicMoment | None = None
    """Torque about the shaft."""
    my: f.DynamicMoment | None = None
    """Vertical couple, about y."""
    mz: f.DynamicMoment | None = None
    """Horizontal couple, about z."""
    phase: (
        Annotated[dict[str, float], f.ValueReader(_phases, measure=f.Measure("angle"))] | None
    ) = None
    """One angle, or one each: { fy = "0 deg", fz = "90 deg" }. If none, the worst."""
    speed: f.Speed | None = None
    """The shaft's speed at which the load is stated. If none, the top speed."""
    constant: bool | None = None
    """Whether it stays the same at all speeds. If not, it grows with their square."""


class StaticLoad(f.SixComponents):
    shown_first = "name fx fy fz"

    name: f.Text | None = None
    """What the report calls this load."""
    at: f.Place
    """Where it acts."""
    fx: f.Force | None = None
    """Force along the shaft, with its sign."""
    fy: f.Force | None = None
    """Force across the shaft, with its sign."""
    fz: f.Force | None = None
    """Vertical force. A downward one is negative."""
    mx: f.Moment | None = None
    """Moment about x, by the right-hand rule."""
    my: f.Moment | None = None
    """Moment about y, by the right-hand rule."""
    mz: f.Moment | None = None
    """Moment about z, by the right-hand rule."""


class LoadSheet(f.TomlTable):
    file: f.Text
    """A CSV or xlsx file, relative to the project file."""
    at: f.Place
    """Where its loads act."""
    sheet: f.Text | None = None
    """Which sheet of the workbook."""
    speed: f.Speed | None = None
    """Replaces the speed that the sheet states."""


class Crank(f.TomlTable):
    shown_first = "angle rotating_weight"

    at: f.Place
    """Its place on the shaft."""
    stroke: f.SmallSize
    """Of the piston."""
    rod_length: f.SmallSize
    """Of the connecting rod."""
    reciprocating_weight: f.Weight
    """Of each cylinder."""
    rotating_weight: f.Capacity = 0
    """Taken as if at the crank pin."""
    counterweight: f.Capacity = 0
    """Taken as if at the crank pin."""
    angle: f.Angle = 0
    """The direction of the crank, from +y towards +z."""
    cylinder: Annotated[tuple[float, ...], f.ValueReader(_directions, measure=f.Measure("angle"))]
    """An angle, or +y, -y, +z or -z. A list makes a V: ["45 deg", "135 deg"]."""

    @model_validator(mode="after")
    def _rod_reaches(self) -> Self:
        if self.rod_length < self.stroke:
            raise ValueError("rod_length is shorter than the stroke. Real rods are about twice it.")
        return self


class GasTorque(f.TomlTable):
    order: f.Order
    """Its frequency over the machine's speed. It may be a half order, such as 1.5."""
    torque: f.DynamicMoment
    """The alternating torque. It does not grow with speed."""


class Rotor(f.TomlTable):
    shown_first = "name unbalance grade"

    name: f.Text | None = None
    """What the report calls this rotor."""
    weight: f.Weight
    """Of the rotor. The machine's masses must include it."""
    at: f.Place
    """Its centre of gravity."""
    ratio: f.Order = 1
    """Its speed over the machine's."""
    eccentricity: Annotated[float, f.ValueReader(_eccentricity, measure=_ECCENTRICITY)] | None = (
        None
    )
    """Of its centre of gravity from the axis."""
    unbalance: Annotated[float, f.one(f.Measure("unbalance", 1e-9, 1e5))] | None = None
    """Its mass times its eccentricity. Give this, eccentricity, grade or rule."""
    grade: (
        Annotated[float, f.ValueReader(_grade, measure=f.Measure("velocity"), example="G2.5")]
        | None
    ) = None
    """A balance grade, such as G2.5."""
    rule: Annotated[str, f.choice("API 617", "ACI 3-6", "ACI 3-7")] | None = None
    """A published rule for the unbalance."""
    service_factor: f.SafetyFactor | None = None
    """Multiplies the force: 2, or 1 with the ACI rules, which include their own."""
    vendor_force: Annotated[float, f.one(f.Measure("dynamic_force", 0, 1e10))] | None = None
    """It is used in place of the computed force, if it is larger."""

    @model_validator(mode="after")
    def _one_basis(self) -> Self:
        self.exactly_one("eccentricity", "unbalance", "grade", "rule")
        return self


class Drive(f.TomlTable):
    shown_first = "kind"

    power: f.Power
    """That the drive carries."""
    kind: Annotated[str, f.choice("shaft", "belt", "gear")] = "shaft"
    """A belt or a gear needs a position, a diameter and a direction."""
    at: f.Place | None = None
    """Where the belt or gear pulls."""
    diameter: f.SmallSize | None = None
    """Of the pulley or gear."""
    direction: (
        Annotated[tuple[float, ...], f.ValueReader(_directions, measure=f.Measure("angle"))] | None
    ) = None
    """Of the pull: an angle from +y towards +z, or +y, -y, +z or -z."""
    driver_on_block: bool = False
    """If so, torque and pull are internal and do not load the block."""
    short_circuit: f.Factor | None = None
    """The short-circuit torque, as a multiple of the driver's torque."""
    driver_speed: f.Speed | None = None
    """If none, the machine's speed."""

    @model_validator(mode="after")
    def _pull_is_placed(self) -> Self:
        if self.kind != "shaft" and len(self.given("at", "diameter", "direction")) < 3:
            raise ValueError(f"a {self.kind} drive needs at, diameter and direction.")
        if self.kind == "shaft" and self.given("diameter", "direction"):
            raise ValueError('diameter and direction need kind = "belt" or kind = "gear".')
        if len(self.direction or ()) > 1:
            raise ValueError("a drive pulls in one direction.")
        return self


class Hammer(f.TomlTable):
    shown_first = "velocity drop pad_stiffness"

    ram_weight: f.Weight
    """Of the falling parts."""
    at: f.Place
    """Where the ram strikes."""
    velocity: Annotated[float, f.one(f.Measure("wave_speed", 0.01, 100, (1, 12)))] | None = None
    """Of the ram at impact. Give this or the drop."""
    drop: f.Size | None = None
    """The height from which the ram falls."""
    push: f.Capacity | None = None
    """The force that steam or air adds during the drop."""
    pressure: Annotated[float, f.one(f.Measure("pressure", 1e3, 1e8, (1e5, 3e7)))] | None = None
    """Of the steam or air, in place of push."""
    piston_area: Annotated[float, f.one(f.Measure("area", 1e-5, 10))] | None = None
    """On which the pressure acts."""
    efficiency: Annotated[float, f.number(0.1, 1)] = 1
    """The share of the ideal velocity that the ram reaches."""
    restitution: Annotated[float, f.number(0, 1)] = 0.6
    """The coefficient of restitution of the blow."""
    anvil_weight: f.Weight
    """Of the anvil alone."""
    pad_stiffness: f.Stiffness | None = None
    """Of the pad under the anvil. Or give its modulus, area and thickness."""
    pad_modulus: Annotated[float, f.one(f.Measure("modulus", 1e5, 3e11, (2e6, 2e10)))] | None = None
    """Young's modulus of the pad."""
    pad_area: Annotated[float, f.one(f.Measure("area", 1e-3, 1e3))] | None = None
    """With it, the stress in the pad is judged."""
    pad_thickness: f.SmallSize | None = None
    """Of the pad."""
    pad_damping: f.Damping = 0.05
    """The pad's damping ratio."""
    frame_on: Annotated[str, f.choice("block", "anvil")] | None = None
    """What the machine's masses stand on. If none, the block."""

    @model_validator(mode="after")
    def _one_velocity(self) -> Self:
        self.exactly_one("velocity", "drop")
        if self.velocity and (self.given("pressure") or self.push):
            key = "pressure" if self.given("pressure") else "push"
            raise ValueError(f"{key} goes with drop, not with velocity.")
        if len(self.given("pressure", "piston_area")) == 1 or (self.pressure and self.push):
            raise ValueError("give either push, or both pressure and piston_area.")
        pad_keys = self.given("pad_modulus", "pad_thickness")
        if pad_keys and (self.pad_stiffness or len(pad_keys) < 2 or not self.pad_area):
            raise ValueError(
                "give either pad_stiffness, or pad_modulus, pad_area and pad_thickness."
            )
        return self


class Press(f.TomlTable):
    slide_weight: f.Weight
    """Of the moving slide."""
    stroke: f.SmallSize
    """Of the slide."""
    at: f.Place
    """Where the slide's force acts."""


GasPressure = Annotated[float, f.one(f.Measure("pressure", 0, 1e9, (0, 4e8)))]
Bolts = Annotated[int, PlainValidator(f.whole(1, 100))]


class GasLoad(f.TomlTable):
    shown_first = "rod_force"

    name: f.Text | None = None
    """What the report calls this cylinder."""
    rod_force: f.Weight | None = None
    """The gas force. Or give bore, rod diameter, suction and discharge."""
    bore: f.SmallSize | None = None
    """Of the cylinder."""
    rod_diameter: Annotated[float, f.one(f.Measure("length", 0, 2))] | None = None
    """Of the piston rod."""
    suction: GasPressure | None = None
    """The pressure at suction."""
    discharge: GasPressure | None = None
    """The pressure at discharge."""
    pulsation_factor: Annotated[float, f.number(1, 3, (1.1, 1.5))] | None = None
    """Multiplies the gas force. If none, 1.2."""
    unbalance: f.Capacity | None = None
    """The cylinder's inertia force. If none, the greatest of one crank."""
    frame_rigidity: Annotated[float, f.number(1, 20, (1, 4))] = 2
    """The block takes one part in this many of the gas force."""
    guide_bolts: Bolts = 2
    """How many bolts hold the crosshead guide."""
    frame_bolts: Bolts = 2
    """How many bolts hold the frame at this cylinder."""

    @model_validator(mode="after")
    def _one_force(self) -> Self:
        given = self.given("bore", "rod_diameter", "suction", "discharge")
        if len(given) != (0 if self.rod_force else 4):
            raise ValueError("give rod_force, or else bore, rod_diameter, suction and discharge.")
        if self.bore and (self.rod_diameter or 0.0) >= self.bore:
            raise ValueError("the rod is as wide as the bore.")
        return self


class Anchors(f.TomlTable):
    at: list[f.PlanPlace]
    """Each bolt in plan: [["1 m", "0.5 m"], ["1 m", "-0.5 m"], ["-1 m", 0]]."""
    friction: Annotated[float, f.number(0.01, 1, (0.1, 0.5))] = 0.2
    """The coefficient of friction under the baseplate."""
    diameter: Annotated[float, f.one(f.Measure("length", 4e-3, 0.2, (0.012, 0.1)))] | None = None
    """Of a bolt. If none, the least that passes."""
    embedment: Annotated[float, f.one(f.Measure("length", 0.03, 10, (0.1, 3)))] | None = None
    """Of a bolt. If none, the least that passes."""
    yield_strength: f.SteelStrength = "640 MPa"  # type: ignore[assignment]
    """Of the bolts' steel."""
    tensile_strength: f.SteelStrength | None = None
    """If none, 1.25 times the yield strength."""

    @model_validator(mode="after")
    def _not_in_line(self) -> Self:
        (x0, y0), *others = self.at or [(0, 0)]
        arms = [(x - x0, y - y0) for x, y in others]
        if all(abs(a[0] * b[1] - a[1] * b[0]) < 1e-6 for a in arms for b in arms):
            raise ValueError("at least three bolts are needed, not all in one line.")
        return self


def _crank_orders(typed: object) -> tuple[int, ...]:
    return tuple(sorted({1, 2, *map(f.whole(1, 6), f.as_list(typed))}))


class Machine(f.TomlTable):
    shown_first = "name load rotor"

    name: f.Text | None = None
    """What the report calls it."""
    speed: Annotated[Span, f.ranged(f.SPEED)]
    """The running speed. For a hammer, the rate of blows."""
    baseplate: Baseplate
    """The steel that stands on the concrete."""
    idle: bool | None = None
    """An idle machine keeps its weight and static loads, and has no others."""
    rotation: Annotated[str, f.choice("+x", "-x")] | None = None
    """The sense of the shaft, by the right-hand rule. If none, the worse."""
    load_factor: f.Factor | None = None
    """Multiplies all of its dynamic loads."""
    crank_orders: Annotated[tuple[int, ...], PlainValidator(_crank_orders)] | None = None
    """Orders to take from the cranks besides 1 and 2, such as [4, 6]."""
    mass: f.Tables[Mass]
    """A part of the machine. The origin is on top of the concrete, with x along the shaft and z up.
    """
    load: f.Tables[Load] = []
    """A dynamic load, as the vendor states it."""
    static_load: f.Tables[StaticLoad] = []
    """A steady load, such as a pipe's reaction."""
    load_sheet: f.Tables[LoadSheet] = []
    """A vendor's sheet of loads, read from its file each time."""
    crank: f.Tables[Crank] = []
    """One crank with its pistons, from which the loads are worked out."""
    gas_torque: f.Tables[GasTorque] = []
    """An alternating torque from gas pressure."""
    rotor: f.Tables[Rotor] = []
    """An unbalanced rotor, from which the load is worked out."""
    transient: f.Tables[Transient] = []
    """A pulse, a history, a short circuit, a lost blade, a start or a coast-down."""
    random_load: f.Tables[RandomLoad] = []
    """A force that is known by its spectral density, as a crusher's is."""
    drive: Drive | None = None
    """The torque and pull of a drive."""
    hammer: Hammer | None = None
    """A forging hammer."""
    press: Press | None = None
    """The slide of a press."""
    anchors: Anchors | None = None
    """The anchor bolts."""
    gas_load: f.Tables[GasLoad] = []
    """The gas force of one cylinder."""

    @model_validator(mode="after")
    def _has_mass(self) -> Self:
        if not self.mass:
            raise ValueError("at least one [[machine.mass]] is needed.")
        return self
