"""From a quantity as it was typed to an SI float, or to the reason why not."""

import math
import re
from dataclasses import dataclass

from stillblock.project.units.numbers import FEET_AND_INCHES, Number, split_number, tidy
from stillblock.project.units.spellings import Unit, UnitError, unit


@dataclass(frozen=True)
class Kind:
    """A kind of quantity, and how it may be typed."""

    noun: str
    si: str
    example: str
    # Whether a mass and a force may stand for each other, as in "13 t" for a weight.
    mass_or_force: bool = False
    # Whether it may be marked as peak, peak-to-peak or rms.
    oscillates: bool = False
    # Nobody states thousandths of a unit this small (in SI). With such a unit, "1,500" is 1500,
    small_unit: float = 0.0
    # unless that would make the value greater than this.
    plausible: float = math.inf


KINDS = {
    "length": Kind("a length", "m", "4.5 m", small_unit=1e-3, plausible=100),
    "amplitude": Kind("a length", "m", "0.2 mm", oscillates=True),
    "area": Kind("an area", "m^2", "10 m^2"),
    "volume": Kind("a volume", "m^3", "20 m^3"),
    "second_moment": Kind("a second moment of area", "m^4", "8400 cm^4", small_unit=1e-6),
    "speed": Kind(
        "a speed of rotation", "turn/s", "290 rpm", small_unit=1 / 60, plausible=1e5 / 60
    ),
    "frequency": Kind("a frequency", "turn/s", "50 Hz", small_unit=1 / 60, plausible=1e5 / 60),
    "speed_rate": Kind("a change of speed", "turn/s^2", "20 rpm/s", small_unit=1 / 3600),
    "time": Kind("a time", "s", "20 ms", small_unit=1e-3),
    "force_density": Kind("a spectral density of force", "N^2/Hz", "4 kN^2/Hz", small_unit=100),
    "angle": Kind("an angle", "rad", "90 deg"),
    "force": Kind("a force", "N", "12 kN", mass_or_force=True, small_unit=10),
    "moment": Kind("a moment", "N m", "6.4 kN*m", mass_or_force=True, small_unit=10),
    "pressure": Kind("a pressure", "Pa", "150 kPa", mass_or_force=True, small_unit=50),
    "modulus": Kind("a pressure", "Pa", "80 MPa", mass_or_force=True, small_unit=1e4),
    "unit_weight": Kind(
        "a unit weight", "N/m^3", "18 kN/m^3", mass_or_force=True, small_unit=10, plausible=1e5
    ),
    "subgrade": Kind(
        "a pressure per length", "N/m^3", "60 MN/m^3", mass_or_force=True, small_unit=1e4
    ),
    "stiffness": Kind("a stiffness", "N/m", "500 kN/m", mass_or_force=True, small_unit=200),
    "inertia": Kind(
        "a moment of inertia", "kg m^2", "900 kg*m^2", mass_or_force=True, small_unit=1
    ),
    "velocity": Kind("a velocity", "m/s", "4.5 mm/s", oscillates=True),
    "wave_speed": Kind("a velocity", "m/s", "200 m/s"),
    "power": Kind("a power", "W", "300 kW", small_unit=750),
    "acceleration": Kind("an acceleration", "m/s^2", "2 m/s^2", oscillates=True),
    "unbalance": Kind("an unbalance", "kg m", "500 g*mm", mass_or_force=True, small_unit=1e-6),
    "turning_stiffness": Kind(
        "a moment per radian", "N m/rad", "900 MN*m/rad", True, small_unit=200
    ),
    "coupling_stiffness": Kind("a force per radian", "N/rad", "90 MN/rad", True, small_unit=200),
    "dashpot": Kind("a dashpot", "N s/m", "900 kN*s/m", True, small_unit=200),
    "turning_dashpot": Kind(
        "a turning dashpot", "N m s/rad", "900 kN*m*s/rad", True, small_unit=200
    ),
    "coupling_dashpot": Kind("a coupling dashpot", "N s/rad", "90 kN*s/rad", True, small_unit=200),
    "dynamic_force": Kind(
        "a force", "N", "12 kN", mass_or_force=True, oscillates=True, small_unit=10
    ),
    "dynamic_moment": Kind(
        "a moment", "N m", "6.4 kN*m", mass_or_force=True, oscillates=True, small_unit=10
    ),
}

# The decimal mark of a table whose numbers do not show it.
UNSURE = "?"
# Anything larger would overflow as it is converted.
_LARGEST = 1e305

_MEASURES = {
    "peak-to-peak": (
        r"(?:peak|pk|p)[ -]*(?:to|[-/ ])[ -]*(?:peak|pk|p)|pp|ptp|p2p|pk ?pk|double amplitude"
    ),
    "rms": r"r\.?m\.?s\.?|eff",
    "peak": r"(?:zero|0|o)[ -]*(?:to|[-/ ])[ -]*(?:peak|pk|p)|peak|pk|single amplitude",
}
# What these mean for one kind, and for no other.
_SPELLINGS_BY_KIND = {
    "acceleration": {"g": "gravity", "gs": "gravity"},
    "time": {"ms": "msec", "h": "hour"},
}
TO_PEAK = {"peak": 1.0, "peak-to-peak": 0.5, "rms": math.sqrt(2)}


def split_measure(text: str) -> tuple[str, str | None]:
    """The text without its word for peak, peak-to-peak or rms, and which of those it was."""
    for measure, spelling in _MEASURES.items():
        pattern = rf"[,_(\[ ]*(?<![a-z])(?:{spelling})(?![a-z])[)\]]?"
        rest, matches = re.subn(pattern, " ", text, count=1, flags=re.IGNORECASE)
        if matches:
            return rest.strip(), measure
    return text, None


def _size(typed_unit: Unit, kind: Kind) -> float | None:
    """One of a unit in the kind's SI unit, or None if it measures something else."""
    readings = [typed_unit]
    if kind.mass_or_force:
        readings += [typed_unit.times(unit("gravity"), power) for power in (1, -1)]
    if kind is KINDS["force_density"]:
        readings.append(typed_unit.times(unit("gravity"), 2))
    if kind.si == "turn/s":
        readings.append(typed_unit.times(unit("turn")))
    if kind.si.endswith("/rad"):
        readings += [reading.times(unit("rad"), -1) for reading in readings]
    target = unit(kind.si)
    for reading in readings:
        if reading.powers == target.powers and 1e-100 < reading.size < 1e100:
            return float(reading.size / target.size)
    return None


def unit_size(text: str, kind: str) -> float:
    """The SI value of one of this unit."""
    wanted = KINDS[kind]
    try:
        typed_unit = unit(_SPELLINGS_BY_KIND.get(kind, {}).get(text.lower().strip(), text))
    except UnitError as error:
        vague = str(error).endswith("is not a known unit.")
        raise UnitError(f'{error} Write it as in "{wanted.example}".' if vague else error) from None
    size = _size(typed_unit, wanted)
    if size is not None:
        return size
    given = next(
        (
            candidate.noun
            for candidate in KINDS.values()
            if _size(typed_unit, candidate) is not None
        ),
        f'"{text}"',
    )
    raise UnitError(
        f'{given} was given where {wanted.noun} belongs. Write it as in "{wanted.example}".'
    )


def _with_thousands(number: Number, kind: Kind, size: float, decimal: str | None) -> float:
    """Decide whether 1,500 or 1.500 means thousands. `decimal` is the file's own mark, if known."""
    if number.mark is None:
        return number.value
    small_unit = size <= kind.small_unit * (1 + 1e-9)
    plausible = 1000 * abs(number.value) * size < kind.plausible
    mark_is_known = decimal in (".", ",")
    may_group = decimal == UNSURE or _dot_may_group(number)
    if mark_is_known and number.mark != decimal:
        return 1000 * number.value
    if number.mark == "," and not mark_is_known:
        if small_unit:
            return 1000 * number.value
    elif not (small_unit and plausible and (number.mark == "," or may_group)):
        return number.value
    name = "comma" if number.mark == "," else "dot"
    raise ValueError(
        f"the {name} may be a decimal point or a thousands mark. "
        f'Write "{number.value:g} {number.rest}" or "{1000 * number.value:g} {number.rest}".'
    )


def _dot_may_group(number: Number) -> bool:
    """With units that are usually given in thousands, or a last zero that no decimal needs."""
    usual = re.fullmatch(r"kg|mm|rpm|u/min|1/min|min\^?-1|kg/m\^?3", number.rest.lower())
    return usual is not None or round(1000 * number.value) % 10 == 0


def parse_measured(
    typed: object, kind: str, decimal: str | None = None
) -> tuple[float, str | None]:
    """The SI value as written, and whether it was marked peak, peak-to-peak or rms."""
    wanted = KINDS[kind]
    if isinstance(typed, bool) or not isinstance(typed, str | int | float):
        raise ValueError(
            f'{wanted.noun} is needed, in quotes with its unit, as in "{wanted.example}".'
        )
    number = split_number(tidy(str(typed))[:200].removeprefix("±").removeprefix("+/-").strip())
    if number is None or not math.isfinite(number.value):
        raise ValueError(
            f'this is not a finite number with a unit. Write it as in "{wanted.example}".'
        )
    text, measure = split_measure(number.rest) if wanted.oscillates else (number.rest, None)
    if not text:
        if number.value == 0:
            return 0.0, measure
        raise ValueError(f'a unit is missing. Write it in quotes, as in "{wanted.example}".')
    size = unit_size(text, kind)
    value = _with_thousands(number, wanted, size, decimal) * size
    if not abs(value) < _LARGEST:
        raise ValueError("this number is too large.")
    return value, measure


def parse(typed: object, kind: str, decimal: str | None = None) -> float:
    """In SI units; speeds are in Hz, and an oscillating value is zero-to-peak."""
    value, measure = parse_measured(typed, kind, decimal)
    return value * TO_PEAK[measure or "peak"]


def parse_velocity(typed: object, decimal: str | None = None) -> tuple[float, bool]:
    """A vibration velocity in m/s, and whether it is a peak rather than rms."""
    value, measure = parse_measured(typed, "velocity", decimal)
    if measure is None and re.search(r"in|ips|mil|ft|fps|\"", tidy(str(typed)).lower()):
        raise ValueError(
            "in US units a velocity is as often peak as rms. "
            f'Write peak or rms after it, as in "{typed} rms".'
        )
    if measure in (None, "rms"):
        return value, False
    return value * TO_PEAK[measure or "peak"], True


def parse_ratio(typed: object) -> float:
    """A pure number, bare or in quotes, or a percentage."""
    if not isinstance(typed, bool) and isinstance(typed, str | int | float):
        number = split_number(tidy(str(typed))[:200])
        if number is not None and number.rest in ("", "%") and math.isfinite(number.value):
            if number.mark == ",":
                raise ValueError("the comma may be a decimal point or a thousands mark.")
            return number.value / 100 if number.rest else number.value
    raise ValueError("a finite number with no unit is needed.")


def split_range(typed: str) -> tuple[str, str] | None:
    """The two ends of "66 to 100 MPa", "66-100 MPa" or "80 ± 10 MPa", each with its unit.

    >>> split_range("66 - 100 MPa"), split_range("5'-6\\""), split_range("1-1/2 in")
    (('66 MPa', '100 MPa'), None, None)
    """
    text = tidy(typed)[:200]
    if around := re.fullmatch(r"(.+?)\s*(?:±|\+/-)\s*(.+)", text):
        return _either_side(around[1], around[2])
    # A dash also joins feet to inches, a whole number to a fraction, and an exponent to its base.
    ends = re.fullmatch(r"(?:from )?(.+?)\s*(?:(?<![a-z])to(?![a-z])|\.{2,3}|~)\s*(.+)", text, re.I)
    ends = ends or re.fullmatch(r"(.*?[^\^eE\s(])\s*-\s*(\d(?!\d*/\d).*)", text)
    if ends is None or FEET_AND_INCHES.fullmatch(text):
        return None
    first, last = split_number(ends[1]), split_number(ends[2])
    if first is None or last is None or (first.rest and not last.rest):
        return None
    return ends[1] if first.rest else f"{ends[1]} {last.rest}".strip(), ends[2]


def _either_side(middle: str, reach: str) -> tuple[str, str] | None:
    centre, apart = split_number(middle), split_number(reach)
    if centre is None or apart is None or centre.mark or apart.mark:
        return None
    share = apart.rest == "%" and centre.rest not in ("", "%")
    if not share and centre.rest not in ("", apart.rest):
        return None
    by = apart.value * (centre.value / 100 if share else 1)
    label = centre.rest or apart.rest
    return f"{centre.value - by:.12e} {label}", f"{centre.value + by:.12e} {label}"
