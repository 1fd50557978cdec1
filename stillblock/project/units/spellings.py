"""Units as engineers spell them.

General libraries of units read rpm as radians, mil as an angle and ton as a short ton, so the
table is our own. Letter case is ignored, which is safe because no quantity here
comes in millipascals or megametres.
"""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache

from stillblock.project.errors import nearest

# Each line is a name, its value as a factor and earlier units, and other spellings of it.
_DEFINITIONS = """
m = [length] = metre = meter
kg = [mass] = kilogram = kilogramme = kilo
s = [time] = sec = second
turn = [turn] = rev = revolution = cycle = cyc = c = blow = stroke = r = u = tr
rad = 0.15915494309189535 turn = radian
deg = 1/360 turn = degree
min = 60 s = minute
hour = 60 min = hr
millisecond = 0.001 s = msec
hz = 1 turn s^-1 = hertz = cps = rps
khz = 1000 hz
rpm = 1 turn min^-1 = cpm = spm = bpm
km = 1000 m = kilometre = kilometer
dm = 0.1 m
cm = 0.01 m = centimetre = centimeter
mm = 0.001 m = millimetre = millimeter
um = 1e-6 m = micron = micrometre = micrometer
nanometre = 1e-9 m = nanometer
inch = 0.0254 m = inches = ins
ft = 0.3048 m = foot = feet
yd = 0.9144 m = yard
mil = 0.001 inch = thou
ips = 1 inch s^-1
fps = 1 ft s^-1
cy = 1 yd^3
cc = 1 cm^3 = ml = ccm
litre = 1 dm^3 = l = liter
g = 0.001 kg = gram
t = 1000 kg = tonne = te = mg = metricton
lb = 0.45359237 kg = lbm = pound
oz = 1/16 lb = ounce
shortton = 2000 lb = uston
longton = 2240 lb = ukton
n = 1 kg m s^-2 = newton
dan = 10 n
kn = 1000 n = kilonewton
mn = 1000 kn = meganewton
gn = 1000 mn = giganewton
gravity = 9.80665 m s^-2
kgf = 1 kg gravity = kp
tf = 1 t gravity = tonnef = metrictonf
lbf = 1 lb gravity = poundf
shorttonf = 1 shortton gravity
longtonf = 1 longton gravity
kip = 1000 lbf = k = klb = klbf = kipf
slug = 1 lbf s^2 ft^-1
pa = 1 n m^-2 = pascal
kpa = 1000 pa = kilopascal
mpa = 1000 kpa = megapascal
gpa = 1000 mpa = gigapascal
bar = 100 kpa = barg
atm = 101325 pa
ksc = 1 kgf cm^-2
psi = 1 lbf inch^-2 = psig
ksi = 1000 psi = kpsi
psf = 1 lbf ft^-2
ksf = 1000 psf
tsf = 2000 psf
pcf = 1 lbf ft^-3
kcf = 1000 pcf
pci = 1 lbf inch^-3
w = 1 n m s^-1 = watt
kw = 1000 w = kilowatt
mw = 1000 kw = megawatt
hp = 550 ft lbf s^-1 = bhp = shp = horsepower
ps = 75 kgf m s^-1 = cv = ch
"""
_BASES = ("[length]", "[mass]", "[time]", "[turn]")

_NAMES = {
    name.strip(): line.split("=")[0].strip()
    for line in _DEFINITIONS.strip().splitlines()
    for name in (line.split("=")[0], *line.split("=")[2:])
} | {"in": "inch"}
_FORCES = {
    "n",
    "dan",
    "kn",
    "mn",
    "kg",
    "kgf",
    "kp",
    "t",
    "tf",
    "lb",
    "lbf",
    "kip",
    "k",
    "slug",
    "gn",
    "g",
    "oz",
}
_LENGTHS = {"m", "cm", "mm", "ft", "inch"}

_SPELLINGS = (
    (r"\*\*", "^"),
    (r"μ", "u"),
    (r"°|˚", " deg "),
    (r"#", " lb "),
    (r"''|\"", " in "),
    (r"'", " ft "),
    (r"\bper\b", "/"),
    (r"\b(short|long|metric|us|uk)[\s_-]*ton(?:ne)?s?", r"\1ton"),
    (r"(ton|tonne|pound|lb|kg|kip)s?[\s_-]+force\b", r"\1f"),
    (r"\b(?:sq|square)\.?\s*(?!uare)([a-z]+)", r"\1^2"),
    (r"\b(?:cubic|cu)\.?\s*(?!bic)([a-z]+)", r"\1^3"),
    (r"^1\s*/", "/"),
    (r"\bkns\b", "kn s"),
    (r"\b(k?n)ms\b", r"\1 m s"),
    (r"\s*\^\s*", "^"),
)
_FACTOR = re.compile(r"([a-z]+)(?:\^\(?(-?\d)\)?|(-?\d))?|(/)|[\s*·⋅∙•×.()-]+")  # noqa: RUF001


class UnitError(ValueError):
    pass


@dataclass(frozen=True)
class Unit:
    """Its exact size in SI units, and its powers of length, mass, time and turns."""

    size: Fraction = Fraction(1)
    powers: tuple[int, ...] = (0, 0, 0, 0)

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        powers = (a + power * b for a, b in zip(self.powers, other.powers, strict=True))
        return Unit(self.size * other.size**power, tuple(powers))


@cache
def _defined() -> dict[str, Unit]:
    units: dict[str, Unit] = {}
    for line in _DEFINITIONS.strip().splitlines():
        name, value, *_ = line.split(" = ")
        first, *factors = value.split()
        size = Fraction(first if factors else 1)
        units[name] = Unit(size, tuple(int(first == base) for base in _BASES))
        for known, _, power in (factor.partition("^") for factor in factors):
            units[name] = units[name].times(units[known], int(power or 1))
    return units


def _known(word: str) -> str | None:
    plural = word.endswith("s") and len(word) > 2
    return _NAMES.get(word) or (_NAMES.get(word[:-1]) if plural else None)


def _names(word: str) -> list[str]:
    """One unit, or a force and a length run together, as in kNm and ftlb."""
    if re.fullmatch(r"tons?f?", word):
        raise UnitError(
            '"ton" may mean 1000 kg, 2000 lb or 2240 lb: a ton may be metric or short or long. '
            'Write "t", "short ton" or "long ton".'
        )
    if word == "mt":
        raise UnitError('"mt" may be a metric ton or a metre-tonne. Write "t" or "t*m".')
    if name := _known(word):
        return [name]
    for cut in range(1, len(word)):
        pair = [_known(word[:cut]) or "", _known(word[cut:]) or ""]
        if _FORCES.intersection(pair) and _LENGTHS.intersection(pair):
            return pair
    # One letter's difference makes another unit of a short name, so only long ones get a hint.
    match = nearest(word, [name for name in _NAMES if len(name) > 4])
    raise UnitError(
        f'"{word}" is not a known unit.' + (f' Did you mean "{match}"?' if match else "")
    )


@lru_cache(maxsize=1024)
def unit(text: str) -> Unit:
    """All that follows a slash divides."""
    if re.search(r"(?<![A-Za-z])mN", text):
        raise UnitError('"mN" is a millinewton. Write "MN" for meganewtons, or "N m" for a moment.')
    text = text.lower().strip()
    if re.fullmatch(r"r\s*(?:/|per)\s*s(?:ec(?:ond)?)?\.?", text):
        raise UnitError(f'"{text}" may be revolutions or radians. Write "rev/s" or "rad/s".')
    for spelling, plain in _SPELLINGS:
        text = re.sub(spelling, plain, text)
    result = Unit()
    sign = 1
    at = 0
    while at < len(text):
        match = _FACTOR.match(text, at)
        if match is None:
            raise UnitError(f'"{text.strip()}" is not understood as a unit.')
        at = match.end()
        if match[4]:
            sign = -1
        elif match[1]:
            *first, last = (_defined()[name] for name in _names(match[1]))
            for factor in first:
                result = result.times(factor, sign)
            result = result.times(last, sign * int(match[2] or match[3] or 1))
    return result
