"""What the concrete is reinforced with, and the factors on its loads and strength."""

import math
from dataclasses import dataclass

from stillblock.models.constants import INCH


@dataclass(frozen=True)
class Size:
    """The size of a bar or a bolt. Its diameter is in m."""

    name: str
    diameter: float

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4


@dataclass(frozen=True)
class Stock:
    """Bars and bolts in rising order, and the spacings of bars, in m, widest first."""

    bars: tuple[Size, ...]
    spacings: tuple[float, ...]
    bolts: tuple[Size, ...]
    # Lengths are rounded to this, in m.
    step: float


def _in_eighths(eighths: int) -> Size:
    whole, part = divmod(eighths, 8)
    common = math.gcd(part, 8)
    words = []
    if whole:
        words.append(str(whole))
    if part:
        words.append(f"{part // common}/{8 // common}")
    return Size(f"{' '.join(words)} in", eighths * INCH / 8)


# No bolt is under 5/8 in, since a smaller one twists as it is tightened (Van Strien 1951, VII C).
STOCKS = {
    "metric": Stock(
        tuple(Size(f"{mm} mm", mm / 1000) for mm in (12, 16, 20, 25, 32)),
        (0.25, 0.2, 0.15, 0.125, 0.1),
        tuple(Size(f"M{mm}", mm / 1000) for mm in (16, 20, 24, 30, 36, 42, 48, 56, 64)),
        0.05,
    ),
    "us": Stock(
        (*(Size(f"#{n}", n * INCH / 8) for n in (4, 5, 6, 8)), Size("#10", 1.27 * INCH)),
        tuple(inches * INCH for inches in (9, 8, 6, 5, 4)),
        tuple(map(_in_eighths, (5, 6, 8, 10, 12, 14, 16, 20))),
        2 * INCH,
    ),
}


@dataclass(frozen=True, kw_only=True)
class Detailing:
    """In Pa, m and kg/m^3. `code` is the name of the design code.

    Weights take the `dead_factor`, and all that varies the `live_factor`. The dynamic loads take
    the `fatigue_factor` as well.
    """

    code: str
    strength: float
    yield_strength: float
    cover: float
    bottom_cover: float
    least_content: float
    stock: Stock
    dead_factor: float
    live_factor: float
    fatigue_factor: float
    bending_factor: float
    shear_factor: float
