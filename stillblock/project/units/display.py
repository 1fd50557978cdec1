"""SI floats shown in the user's units."""

import math
from dataclasses import dataclass

from stillblock.models.constants import INCH as INCH

FOOT, POUND, POUND_FORCE = 0.3048, 0.45359237, 4.4482216152605

# For each kind: the label and SI size of its unit, in SI and in US units.
_UNITS = {
    "number": (("", 1.0), ("", 1.0)),
    "length": (("m", 1.0), ("ft", FOOT)),
    "amplitude": (("mm", 1e-3), ("mil", INCH / 1000)),
    "settlement": (("mm", 1e-3), ("in", INCH)),
    "detail": (("mm", 1e-3), ("in", INCH)),
    "steel_area": (("mm²/m", 1e-6), ("in²/ft", INCH**2 / FOOT)),
    "area": (("m²", 1.0), ("ft²", FOOT**2)),
    "volume": (("m³", 1.0), ("yd³", 27 * FOOT**3)),
    "second_moment": (("m⁴", 1.0), ("ft⁴", FOOT**4)),
    "speed": (("rpm", 1 / 60), ("rpm", 1 / 60)),
    "frequency": (("Hz", 1.0), ("Hz", 1.0)),
    "speed_rate": (("rpm/s", 1 / 60), ("rpm/s", 1 / 60)),
    "time": (("s", 1.0), ("s", 1.0)),
    "force_density": (("kN²/Hz", 1e6), ("kip²/Hz", (1e3 * POUND_FORCE) ** 2)),
    "angle": (("deg", math.pi / 180), ("deg", math.pi / 180)),
    "force": (("kN", 1e3), ("kip", 1e3 * POUND_FORCE)),
    "moment": (("kN·m", 1e3), ("kip·ft", 1e3 * POUND_FORCE * FOOT)),
    "pressure": (("kPa", 1e3), ("psf", POUND_FORCE / FOOT**2)),
    "modulus": (("MPa", 1e6), ("psi", POUND_FORCE / INCH**2)),
    "unit_weight": (("kN/m³", 1e3), ("pcf", POUND_FORCE / FOOT**3)),
    "subgrade": (("MN/m³", 1e6), ("pci", POUND_FORCE / INCH**3)),
    "stiffness": (("kN/m", 1e3), ("kip/ft", 1e3 * POUND_FORCE / FOOT)),
    "turning_stiffness": (("kN·m/rad", 1e3), ("kip·ft/rad", 1e3 * POUND_FORCE * FOOT)),
    "coupling_stiffness": (("kN/rad", 1e3), ("kip/rad", 1e3 * POUND_FORCE)),
    "coupling_dashpot": (("kN·s/rad", 1e3), ("kip·s/rad", 1e3 * POUND_FORCE)),
    "acceleration": (("m/s²", 1.0), ("in/s²", INCH)),
    "unbalance": (("g·mm", 1e-6), ("oz·in", POUND / 16 * INCH)),
    "dashpot": (("kN·s/m", 1e3), ("kip·s/ft", 1e3 * POUND_FORCE / FOOT)),
    "turning_dashpot": (("kN·m·s/rad", 1e3), ("kip·ft·s/rad", 1e3 * POUND_FORCE * FOOT)),
    "mass": (("t", 1e3), ("kip·s²/ft", 1e3 * POUND_FORCE / FOOT)),
    "first_moment": (("t·m", 1e3), ("kip·s²", 1e3 * POUND_FORCE)),
    "inertia": (("t·m²", 1e3), ("kip·ft·s²", 1e3 * POUND_FORCE * FOOT)),
    "steel": (("kg", 1.0), ("lb", POUND)),
    "velocity": (("mm/s", 1e-3), ("in/s", INCH)),
    "wave_speed": (("m/s", 1.0), ("ft/s", FOOT)),
    "power": (("kW", 1e3), ("hp", 550 * FOOT * POUND_FORCE)),
    "shear_flow": (("kN/m", 1e3), ("kip/ft", 1e3 * POUND_FORCE / FOOT)),
    "moment_flow": (("kN·m/m", 1e3), ("kip·ft/ft", 1e3 * POUND_FORCE)),
}


def figure(value: float, digits: int = 4) -> str:
    """To so many significant digits, with no exponent in the range that engineers meet."""
    if not math.isfinite(value):
        return "unbounded"
    if abs(value) < 1e-9:
        return "0"
    rounded = float(f"{value:.{digits}g}")
    if abs(rounded) >= 1e4:
        return f"{rounded:,.0f}".replace(",", " ") if abs(rounded) < 1e12 else f"{rounded:g}"
    return f"{rounded:g}"


@dataclass(frozen=True)
class Units:
    system: str = "si"

    def _unit(self, kind: str) -> tuple[str, float]:
        return _UNITS[kind.removeprefix("dynamic_")][1 if self.system == "us" else 0]

    def label(self, kind: str) -> str:
        return self._unit(kind)[0]

    def size(self, kind: str) -> float:
        return self._unit(kind)[1]

    def number(self, value: float, kind: str, digits: int = 4) -> str:
        return figure(value / self.size(kind), digits)

    def show(self, value: float, kind: str, digits: int = 4) -> str:
        return f"{self.number(value, kind, digits)} {self.label(kind)}".strip()

    def span(self, low: float, high: float, kind: str, digits: int = 4) -> str:
        top = self.show(high, kind, digits)
        return (
            top
            if self.show(low, kind, digits) == top
            else f"{self.number(low, kind, digits)} to {top}"
        )

    def place(self, at: tuple[float, ...], kind: str = "length") -> str:
        return f"({', '.join(self.number(x, kind) for x in at)}) {self.label(kind)}".strip()

    def dimension(self, metres: float) -> str:
        """As on a drawing: feet and inches where that is exact."""
        inches = round(abs(metres) / INCH, 3)
        if self.system == "si" or inches * 4 != round(inches * 4):
            return self.show(metres, "length", 5)
        feet, rest = divmod(inches, 12)
        parts = []
        if feet or not rest:
            parts.append(f"{feet:g} ft")
        if rest:
            parts.append(f"{rest:g} in")
        return ("-" if metres < 0 else "") + " ".join(parts)

    def typed_length(self, metres: float) -> str:
        """For a project file: a short form that reads back to the same length."""
        quarters = metres / INCH * 4
        whole_inches = abs(quarters - round(quarters)) < 1e-9
        whole_millimetres = abs(metres * 1000 - round(metres * 1000)) < 1e-9
        if whole_inches and (self.system == "us" or not whole_millimetres):
            return Units("us").dimension(metres)
        return f"{metres + 0.0:.12g} m"

    def typed(self, value: float, kind: str) -> str:
        """For a project file, to twelve digits."""
        digits = f"{value / self.size(kind) + 0.0:.12g}"
        # A fourth decimal keeps 1.234 from looking like thousands.
        if digits[-4:-3] == ".":
            digits += "0"
        return f"{digits} {self.label(kind)}".strip()
