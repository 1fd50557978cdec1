"""[springs]: stiffness and damping as a geotechnical engineer or another program gives them."""

from itertools import combinations
from typing import Annotated, Self

from pydantic import model_validator

from stillblock.models.arrays import Span
from stillblock.project.errors import suggestion
from stillblock.project.schema import fields as f

# The six motions, and then each pair of them, such as x_ry: the force along x for a turn about y.
COORDINATES = ("x", "y", "z", "rx", "ry", "rz")
TERMS = {name: (i, i) for i, name in enumerate(COORDINATES)} | {
    f"{COORDINATES[i]}_{COORDINATES[j]}": (i, j) for i, j in combinations(range(6), 2)
}


def measure_for(part: str, term: str) -> f.Measure:
    """Of one term of "stiffness", "imaginary", "dashpot" or "damping"."""
    if part == "damping":
        return f.Measure("number", 0, 3)
    turns = ("", "coupling_", "turning_")[sum(index > 2 for index in TERMS[term])]
    return f.Measure(turns + ("dashpot" if part == "dashpot" else "stiffness"), -1e16, 1e16)


def _terms(part: str) -> f.ValueReader:
    known = COORDINATES if part == "damping" else tuple(TERMS)

    def read(typed: object) -> dict[str, float]:
        if not isinstance(typed, dict):
            if part != "damping":
                raise ValueError(f"a table is needed, with the keys {', '.join(COORDINATES)}.")
            typed = dict.fromkeys(COORDINATES, typed)
        for term in typed:
            if term not in known:
                raise ValueError(f'"{term}" is not known. {suggestion(term, known)}')
        if missing := [term for term in COORDINATES if term not in typed]:
            raise ValueError(f"all six motions are needed, and {', '.join(missing)} is missing.")
        return {term: measure_for(part, term).read(value) for term, value in typed.items()}

    return f.ValueReader(read, unit="" if part == "damping" else "in SI units")


_Sliding = Annotated[Span, f.ranged(f.Measure("stiffness", 1, 1e14, (1e6, 1e12)))]
_Turning = Annotated[Span, f.ranged(f.Measure("turning_stiffness", 1, 1e16, (1e5, 1e14)))]
_Ratios = Annotated[dict[str, float], _terms("damping")]


class SixStiffnesses(f.TomlTable):
    x: _Sliding
    """Along the shaft."""
    y: _Sliding
    """Across the shaft."""
    z: _Sliding
    """Vertical."""
    rx: _Turning
    """For turning about x."""
    ry: _Turning
    """For turning about y."""
    rz: _Turning
    """For turning about z."""


class SpringRow(f.TomlTable):
    shown_first = "damping"

    frequency: Annotated[float, f.one(f.Measure("speed", 0, 1e4))]
    """At which this row holds."""
    case: f.Text | None = None
    """Rows with the same case belong together. The design must pass in every case."""
    stiffness: Annotated[dict[str, float], _terms("stiffness")]
    """All six: { x = "900 MN/m", ..., rz = "6000 MN*m/rad" }."""
    imaginary: Annotated[dict[str, float], _terms("imaginary")] | None = None
    """The imaginary part, as a table like the stiffness."""
    dashpot: Annotated[dict[str, float], _terms("dashpot")] | None = None
    """The dashpots, as a table like the stiffness."""
    damping: _Ratios | None = None
    """One ratio, or a table like the stiffness."""


class Springs(f.TomlTable):
    shown_first = "stiffness damping file"

    stiffness: SixStiffnesses | None = None
    """At the centroid of the base."""
    damping: _Ratios | None = None
    """One ratio, or all six: { x = 0.2, ..., rz = 0.05 }. If none, 0.05."""
    file: f.Text | None = None
    """A CSV or xlsx table against frequency, in place of one stiffness."""
    sheet: f.Text | None = None
    """Which sheet of the workbook."""
    row: f.Tables[SpringRow] = []
    """The springs at one frequency, in place of a file."""
    spread: Annotated[float, f.number(0, 0.9)] | None = None
    """Widens the stiffness by this share each way."""

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        self.exactly_one("stiffness", "file", "row")
        return self
