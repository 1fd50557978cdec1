"""What a heading of a soil table means."""

import re
from dataclasses import dataclass

from stillblock.project.sheets.cells import bare, is_unit

_STRAIN = r"(?:(?:dynamic|dyn\.?|(?:small|low)[ -]strain) )"
# For each key: its kind of quantity, and its names. A bare E may be static, and a bare N raw.
_NAMES = {
    "shear_wave_velocity": ("wave_speed", r"(?:shear|s)[ -]wave (?:velocity|speed)|v ?s"),
    "shear_modulus": ("modulus", rf"{_STRAIN}?shear modulus|g ?(?:max|0|dyn)?"),
    "youngs_modulus": ("modulus", rf"{_STRAIN}(?:young'?s |elastic )?modulus|e ?(?:dyn|max|0)"),
    "static_modulus": ("modulus", r"static (?:young'?s |elastic )?modulus|e ?stat(?:ic)?"),
    "n60": ("number", r"(?:spt[ -]?)?n ?60"),
    "unit_weight": (
        "unit_weight",
        r"(?:bulk |total )?(?:unit weight|density)|gamma|rho|[\u03b3\u03c1]",
    ),
    "poisson": ("number", r"poisson(?:'?s)?(?: ratio)?|nu|\u03bd"),
    "material_damping": ("number", r"(?:material )?damping(?: ratio)?"),
    "allowable_pressure": ("pressure", r"allowable (?:bearing |soil )?(?:pressure|capacity)"),
    "friction": ("number", r"(?:base )?friction(?: coefficient)?|coefficient of friction"),
    "water_depth": ("length", r"(?:ground ?)?water (?:table )?depth|depth to (?:ground ?)?water"),
    "rock_depth": ("length", r"(?:bed)?rock depth|depth to (?:bed)?rock"),
    "thickness": ("length", r"(?:layer )?thickness|h"),
    "top": ("length", r"(?:depth (?:to |of )?)?(?:from|top)(?: depth)?"),
    "bottom": ("length", r"(?:depth (?:to |of )?)?(?:bottom|base)(?: depth)?|(?:depth )?to"),
    "depths": ("length", r"depths?(?: range)?"),
}
_ENDS = {"min": r"min(?:imum)?|lower(?: bound)?|lb", "max": r"max(?:imum)?|upper(?: bound)?|ub"}
_SYMBOL = r"(?: (?:e|es|d|xi|mu|qa|[\u03be\u03b6\u03b2\u03bc]))?"


@dataclass(frozen=True)
class Heading:
    """`end` is "min" or "max" where a range takes two columns."""

    key: str
    kind: str
    unit: str = ""
    end: str = ""


def is_unit_of(text: str, kind: str) -> bool:
    return bare(text) in ("-", "%") if kind == "number" else is_unit(bare(text), (kind,))


def heading_of(text: str) -> Heading | None:
    """Only where every word of it is understood.

    >>> heading_of("Vs, lower bound (ft/s)")
    Heading(key='shear_wave_velocity', kind='wave_speed', unit='ft/s', end='min')
    """
    words = bare(text[:100].replace("_", " "))
    readings = [(words, "")]
    for end, spelling in _ENDS.items():
        rest, matches = re.subn(rf"\b(?:{spelling})\b\.?", "", words, count=1, flags=re.IGNORECASE)
        if matches:
            readings.append((" ".join(rest.split()), end))
    for rest, end in readings:
        for key, (kind, names) in _NAMES.items():
            pattern = rf"(?:{names})(?: (?:{names}))?{_SYMBOL}(?: (.+))?"
            named = re.fullmatch(pattern, rest, re.IGNORECASE)
            if named and (not named[1] or is_unit_of(named[1], kind)):
                return Heading(key, kind, bare(named[1] or ""), end)
    return None
