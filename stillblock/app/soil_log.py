"""The ground beside the picture, as a borehole log with the base and the piles on it."""

import math
from dataclasses import dataclass
from itertools import accumulate

from stillblock.app.picture import HEIGHT
from stillblock.app.shown_design import ShownDesign
from stillblock.project.errors import Key
from stillblock.project.schema.ground import STIFFNESS_KEYS

_TOP, _BOTTOM = 20, HEIGHT - 8
_SYMBOLS = {"shear_modulus": "G", "shear_wave_velocity": "Vs", "youngs_modulus": "E", "n60": "N60"}


@dataclass(frozen=True)
class Log:
    """Levels are in the view's units. A layer is its top, bottom, depth in words and stiffness."""

    layers: list[tuple[float, float, str, str]]
    base: float
    tips: float | None
    water: float | None
    rock: tuple[float, str] | None


def soil_log(shown_design: ShownDesign) -> Log | None:
    basis = shown_design.project.basis
    units = basis.units
    if basis.installation.soil is None:
        return None

    def stiffness(key: Key) -> str:
        stated = []
        for entry in basis.entries:
            is_here = entry.key[: len(key)] == key
            if is_here and entry.key[len(key)] in STIFFNESS_KEYS and not entry.assumed:
                name = str(entry.key[-1])
                stated.append(f"{_SYMBOLS.get(name, name.replace('_', ' '))} {entry.show(units)}")
        return ", ".join(stated)

    keys = list(
        dict.fromkeys(
            entry.key[:3] for entry in basis.entries if entry.key[:2] == ("soil", "layer")
        )
    )
    keys = [key for key in keys if len(key) == 3 and isinstance(key[2], int)] or [("soil",)]
    tops = [0.0, *accumulate(basis.stated(*key, "thickness") for key in keys[:-1])]
    above = basis.installation.structure.site.top_above_grade
    base = 0.0 if above is None else max(shown_design.design["height"] - above, 0.0)
    piles = shown_design.dimensions.get("piles.length")
    tips = base + piles.value - (basis.stated("piles", "free_length") or 0.0) if piles else None
    rock = basis.stated("soil", "rock_depth")
    water = basis.stated("soil", "water_depth")
    deepest = 1.25 * max(4.0, base, tips or 0.0, water or 0.0, rock or tops[-1])

    def level(depth: float) -> float:
        return round(_TOP + (_BOTTOM - _TOP) * min(depth / deepest, 1.0), 1)

    layers = [
        (level(top), level(bottom), units.show(top, "length", 3), stiffness(key))
        for key, top, bottom in zip(keys, tops, [*tops[1:], math.inf], strict=True)
        if top < (rock or math.inf)
    ]
    return Log(
        layers,
        level(base),
        None if tips is None else level(tips),
        None if water is None else level(water),
        (level(rock), units.show(rock, "length", 3)) if rock else None,
    )
