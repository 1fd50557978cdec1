"""What the headings of a load sheet say: a force or couple, its direction, order, unit and case."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from stillblock.project.sheets.cells import bare, is_unit
from stillblock.project.units.quantities import split_measure

LOAD_UNITS = ("force", "moment")
NO_LOAD = {"-", "--", "nil", "none", "zero"}

# The axis that each word means, with the shaft along x. A couple is named by the direction of the
# forces that make it. An "axial" or "lateral" couple might instead be named by its axis, so those
# words are ambiguous and are left out.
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
        """Which of "kind", "directions", "role" and "order" this label gives."""
        parts = {"kind": self.kind, "directions": self.directions, "role": self.role}
        return {
            name for name, value in (parts | {"order": self.order is not None}).items() if value
        }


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
        """Finds the pattern in what is left of the text, and removes it."""
        nonlocal rest
        matches = list(re.finditer(pattern, rest, re.IGNORECASE))
        rest = " ".join(re.sub(pattern, " ", rest, count=count, flags=re.IGNORECASE).split())
        return matches

    case = " ".join(match[0] for match in take(_CASE))
    take(_FILLER)
    orders = {
        float(
            _ORDINALS.get(match[1].lower(), 0)
            if match[1]
            else (match[2] or match[3]).replace(",", ".")
        )
        for match in take(_ORDER)
    }
    rest = bare(rest)
    letters = take(r"\b([fm]) ?([xyz])\b")
    kinds = {match[1].lower() for match in letters}
    directions = {match[2].lower() for match in letters}
    if take(r"\btorque\b"):
        kinds.add("m")
        directions.add("rolling")
    if take(r"\b(?:couple|moment)s?\b"):
        kinds.add("m")
    elif not kinds - {"f"} and take(r"\bforces?\b", 1):
        kinds.add("f")
    directions |= {
        name for name, spelling in _DIRECTIONS.items() if take(rf"\b(?:{spelling})(?![a-z])")
    }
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
    meant = {axes.get(name) or _AXES[kind].get(name) for name in directions}
    axis = meant.pop() if len(meant) == 1 else None
    return kind + axis if axis else None
