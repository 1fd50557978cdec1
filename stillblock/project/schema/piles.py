"""[piles]."""

import math
import re
from itertools import combinations
from typing import Annotated, Self

from pydantic import model_validator

from stillblock.models.arrays import Span
from stillblock.project.schema import fields as f
from stillblock.project.units.quantities import parse, parse_ratio, split_range

_STEEPEST = math.radians(30)
_BATTER = f.Measure("angle", 0, _STEEPEST * (1 + 1e-9), (0, math.radians(22)))
_SLOPE = re.compile(r"(\d+(?:\.\d+)?)\s*[hv]?\s*(?::|/|in|on)\s*(\d+(?:\.\d+)?)\s*[hv]?", re.I)
_WIDTH = f.Measure("length", 0.05, 5, (0.15, 1.5))
_WEIGHT = f.Measure("unit_weight", 3e3, 9e4, (5e3, 8e4))

# The group is solved as a whole, and a larger one would take many minutes.
MOST_PILES = 144


def _count_span(typed: object) -> Span:
    span = f.Measure("number", 1, MOST_PILES).read_span(typed)
    if any(end != int(end) for end in span.ends):
        raise ValueError("whole numbers are needed.")
    return span


def _one_batter(typed: object) -> float:
    """No pile leans by half a right angle, so "1:6" and "6:1" can only mean the same."""
    if slope := _SLOPE.fullmatch(str(typed).strip()):
        angle = math.atan2(*sorted(map(float, slope.groups())))
    elif re.search(r"[a-df-z°˚]", str(typed), re.I):
        angle = parse(typed, "angle")
    else:
        angle = math.atan(parse_ratio(typed))
    if not 0 <= angle <= _BATTER.most:
        raise ValueError(
            'a batter goes from 0 to 30 degrees off the upright. Write it as "10 deg", "1:6" or the'
            " slope 0.167."
        )
    return angle


def _batter(typed: object) -> Span | tuple[float, ...]:
    if isinstance(typed, list):
        if not 0 < len(typed) <= 12:
            raise ValueError("a list of batters has from 1 to 12 of them.")
        return tuple(sorted(set(map(_one_batter, typed))))
    ends = split_range(typed) if isinstance(typed, str) else None
    typed = dict(zip(("min", "max"), ends, strict=True)) if ends else typed
    if not isinstance(typed, dict):
        return Span.at(_one_batter(typed))
    return _BATTER.read_span({key: f"{_one_batter(end):.15e} rad" for key, end in typed.items()})


Count = Annotated[Span, f.ValueReader(_count_span, measure=f.Measure("number"), ranged=True)]


class Piles(f.TomlTable):
    shown_first = "diameter rows columns spacing"

    diameter: Annotated[float, f.one(_WIDTH)] | None = None
    """Of a round pile."""
    side: Annotated[float, f.one(_WIDTH)] | None = None
    """Of a square pile, in place of the diameter."""
    wall: Annotated[float, f.one(f.Measure("length", 1e-3, 2.5))] | None = None
    """The thickness of a hollow pile's wall."""
    length: Annotated[Span, f.ranged(f.Measure("length", 1, 200, (4, 60)))]
    """The depth that the piles reach in the soil."""
    free_length: Annotated[float, f.one(f.Measure("length", 0, 30, (0, 10)))] = 0
    """Their height above the soil."""
    tip: Annotated[str, f.choice("floating", "end-bearing")]
    """End-bearing piles have rock at their tips."""
    modulus: Annotated[float, f.one(f.Measure("modulus", 1e9, 3e11))] = "30 GPa"  # type: ignore[assignment]
    """Young's modulus of the pile."""
    unit_weight: Annotated[float, f.one(_WEIGHT)] = "24 kN/m^3"  # type: ignore[assignment]
    """Of the pile."""
    rows: Count | None = None
    """How many rows. Each runs along x."""
    columns: Count | None = None
    """How many piles in each row."""
    spacing: Annotated[Span, f.ranged(f.SIZE)] | None = None
    """From centre to centre."""
    at: list[f.PlanPlace] | None = None
    """In place of a grid, each pile in plan: [["1 m", "1 m"], ["-1 m", "1 m"]]."""
    batter: Annotated[
        Span | tuple[float, ...], f.ValueReader(_batter, measure=_BATTER, ranged=True)
    ] = 0  # type: ignore[assignment]
    """How far the piles at the edge lean outward, as an angle or as 1:6."""
    batter_direction: Annotated[str, f.choice("outward", "x", "y")] | None = None
    """Which piles lean: all round the edge, or the outermost along x or y."""
    soft_depth: Annotated[float, f.one(f.Measure("length", 0, 50, (0, 6)))] | None = None
    """The depth to which the soil may shrink or soften round the heads."""
    soft_share: Annotated[float, f.number(0, 1)] | None = None
    """The share of its stiffness that such soil keeps. If none, it has no contact."""
    compression: f.Weight
    """The allowable load at one head."""
    tension: f.Capacity = 0
    """The allowable pull at one head."""
    shear: f.Weight
    """The allowable shear at one head."""
    moment: Annotated[float, f.one(f.Measure("moment", 1, 1e9))] | None = None
    """The allowable moment at one head. It is judged only if given."""
    rated_length: Annotated[float, f.one(f.Measure("length", 1, 200))] | None = None
    """The length for which those loads hold. A shorter pile gets less."""
    least_spacing: f.Size | None = None
    """If none, three diameters."""
    edge_distance: f.Gap = "250 mm"  # type: ignore[assignment]
    """The least, from a pile's face to the edge of the cap."""

    @model_validator(mode="after")
    def _one_section(self) -> Self:
        self.exactly_one("diameter", "side")
        if self.wall and 2 * self.wall > (self.diameter or self.side or 0.0):
            raise ValueError("the wall is thicker than half the pile.")
        if self.soft_depth and self.soft_depth > 0.8 * self.length.low:
            raise ValueError("soft_depth leaves under a fifth of the pile in firm soil.")
        return self

    @model_validator(mode="after")
    def _one_plan(self) -> Self:
        width = self.diameter or self.side or 0.0
        on_grid = self.given("rows", "columns", "spacing")
        if self.at and on_grid:
            raise ValueError(f"at places each pile, so {on_grid[0]} cannot be given too.")
        if self.at:
            count = len(self.at)
        elif (
            self.rows and self.columns and (self.spacing or self.rows.high * self.columns.high == 1)
        ):
            count = round(self.rows.high * self.columns.high)
        else:
            raise ValueError("give rows, columns and spacing, or else list the places in at.")
        if count > MOST_PILES:
            raise ValueError(
                f"that is up to {count} piles, and a group may have at most {MOST_PILES}."
            )
        if self.spacing and self.spacing.low < width and count > 1:
            raise ValueError("spacing is less than the diameter, so the piles would overlap.")
        for (a, first), (b, second) in combinations(enumerate(self.at or [], start=1), 2):
            if math.dist(first, second) < width:
                raise ValueError(f"piles {a} and {b} overlap.")
        return self
