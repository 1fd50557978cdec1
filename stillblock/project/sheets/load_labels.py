"""What the headings of a load sheet say: a force or couple, its direction, order, unit and case."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from stillblock.project.sheets.cells import bare, is_unit
from stillblock.project.units.quantities import split_measure

LOAD_UNITS = ("force", "moment")
NO_LOAD = {"-", "--", "nil", "none", "zero"}

# With the shaft along x. A couple is named by the direction of the forces that make it, so an
# "axial" or "lateral" one, which may be named by its axis, has no place here.
_AXES = {
    "f": {"axial": "x", "lateral": "y", "horizontal": "y", "vertical": "z"},
    "m": {"rolling": "x", "pitching": "y", "vertical": "y", "yawing": "z", "horizontal": "z"},
}
_DIRECTIONS = {
    "axial": "axial|longitudinal",
    "lateral": "lateral|transverse",
    "horizontal": r"horizontal|horiz\.?",
    "vertical": r"vertical|vert\.?",
    "rolling": "rolling|torsional",
    "pitching": "pitching",
    "yawing": "yawing",
} | {axis: f"(?:about )?{axis}(?:[ -](?:axis|direction))?" for axis in "xyz"}
_ORDINALS = {
    "primary": 1,
    "first": 1,
    "secondary": 2,
    "second": 2,
    "tertiary": 3,
    "third": 3,
    "fourth": 4,
    "half": 0.5,
}
NUMBER = r"(\d+(?:[.,]\d+)?)"
_ORDER = (
    rf"\b(?:({'|'.join(_ORDINALS)})|{NUMBER} ?(?:x(?: ?rpm)?|\u00d7|st|nd|rd|th)(?![a-z])"
    rf"|(?:order|harmonic) {NUMBER})(?:[ -](?:order|harmonic))?"
)
_FILLER = r"\b(?:unbalanced?|inertia|shaking|free|dynamic|max(?:imum)?\b\.?|amplitude)(?![a-z])"
# Only states of one machine that exclude each other. Parts that act together must be added.
_CASE = (
    r"\b(?:(?:full|no|part(?:ial)?|half|rated|design|normal|min|max|minimum|maximum|\d+ ?%)"
    r"[ -]load(?:ed)?|(?:fully )?(?:un)?loaded|idle|idling|start[ -]?up|shut[ -]?down|summer|winter"
    r"|(?:normal|rated|design|alternate|upset|relief)(?: (?:operation|operating|running))?"
    r"|(?:load |operating )?(?:case|condition|step) (?:no\.? ?)?(?:\d+|[a-z]|i+)\b)"
    r"(?: (?:case|condition))?(?![a-z])"
)
_WHOLE_CASE = re.compile(
    rf"(?:(?:load |operating )?(?:case|condition|mode)\W+)?(?:{_CASE}|m(?:in|ax)(?:imum|\.)?)"
    r"|(?:load |operating )?(?:case|condition) (?:\d+|[a-z]|i+)\b.*",
    re.IGNORECASE,
)
_ROLES = {
    "phase": r"\b(?:phase(?: (?:angle|lag))?|angle)s?\b|^(?=deg(?:rees)?$|°$|rad$)",
    "frequency": r"\b(?:(?:forcing|exciting|excitation) )?freq(?:uency)?\b\.?",
    "total": r"\b(?:total|sum|resultant)\b",
    "index": r"^(?:no\.?|#|item(?: no\.?)?|pos\.?|line|row|s/n)$",
}
_ROLE_UNITS = {"phase": ("angle",), "frequency": ("speed",)}


@dataclass(frozen=True)
class Label:
    """`kind` is "f" or "m". A `role` marks numbers that are not loads, such as phases."""

    kind: str = ""
    directions: frozenset[str] = frozenset()
    order: float | None = None
    role: str = ""
    unit: str = ""
    case: str = ""

    @property
    def says(self) -> set[str]:
        """Which of the things that name a number it gives."""
        parts = {"kind": self.kind, "directions": self.directions, "role": self.role}
        return {name for name, x in (parts | {"order": self.order is not None}).items() if x}


def case_name(text: str) -> str:
    """The operating case that a whole cell names, if it does."""
    name = re.sub(r"(?i)(?: (?:at|speed))+$", "", bare(text).strip(" -@"))
    return name if _WHOLE_CASE.fullmatch(name) else ""


def read_label(text: str) -> Label | None:
    """None unless every word is understood."""
    if len(text) > 120:
        return None
    if text != "#" and is_unit(bare(text), LOAD_UNITS):
        return Label(unit=bare(text))
    rest = text.replace("_", " ")

    def take(pattern: str, count: int = 0) -> list[re.Match[str]]:
        nonlocal rest
        found = list(re.finditer(pattern, rest, re.IGNORECASE))
        rest = " ".join(re.sub(pattern, " ", rest, count=count, flags=re.IGNORECASE).split())
        return found

    case = " ".join(found[0] for found in take(_CASE))
    take(_FILLER)
    orders = {
        float(_ORDINALS.get(x[1].lower(), 0) if x[1] else (x[2] or x[3]).replace(",", "."))
        for x in take(_ORDER)
    }
    rest = bare(rest)
    letters = take(r"\b([fm]) ?([xyz])\b")
    kinds, directions = {x[1].lower() for x in letters}, {x[2].lower() for x in letters}
    if take(r"\btorque\b"):
        kinds, directions = kinds | {"m"}, directions | {"rolling"}
    if take(r"\b(?:couple|moment)s?\b"):
        kinds.add("m")
    elif not kinds - {"f"} and take(r"\bforces?\b", 1):
        kinds.add("f")
    directions |= {name for name, x in _DIRECTIONS.items() if take(rf"\b(?:{x})(?![a-z])")}
    role = next((name for name, spelling in _ROLES.items() if take(spelling)), "")
    unit = bare(re.sub(r"^[-/] ?", "", rest))
    known = not split_measure(unit)[0] or is_unit(unit, _ROLE_UNITS.get(role, LOAD_UNITS))
    # A rated torque is a steady one, and no operating case of a swinging one.
    if not known or len(orders) > 1 or len(kinds) > 1 or (case and "torque" in text.lower()):
        return None
    if role == "total" and directions:
        role = ""
    label = Label(
        "".join(kinds), frozenset(directions), min(orders, default=None), role, unit, case
    )
    return label if label.says or unit else None


def component_of(kind: str, directions: set[str], axes: Mapping[str, str]) -> str | None:
    """Such as "fy", if the directions agree on one. `axes` leads from the sheet's own to ours."""
    found = {axes.get(name) or _AXES[kind].get(name) for name in directions}
    axis = found.pop() if len(found) == 1 else None
    return kind + axis if axis else None
