"""The settlement of a flexible rectangle on a layer over rock (Steinbrenner 1934, second-hand)."""

import math

from stillblock.models.working import Working

# Of a rigid base over the centre of a flexible one, as textbooks take it. It errs high.
RIGIDITY = 0.93


def factors(aspect: float, depth: float) -> tuple[float, float]:
    """F1 and F2 under a corner, for length and depth over the width."""
    m, n = aspect, min(depth, 1e6)
    plan, side, whole = math.hypot(m, 1), math.hypot(m, n), math.hypot(m, n, 1)
    first = m * math.log((1 + plan) * side / (m * (1 + whole)))
    second = math.log((m + plan) * math.hypot(1, n) / (m + whole))
    return (first + second) / math.pi, n / math.tau * math.atan2(m, n * whole)


def work_centre_settlement(working: Working, aspect: float, depth: float) -> None:
    """Works the settlement sh of a rigid base: that of four corners, each with half the sides.

    `aspect` and `depth` are the base's length and the layer's thickness, over the base's width. The
    working must hold the load V, the area A, the width B, and the layer's E and nu.
    """
    first, second = factors(aspect, 2 * depth)
    working.given("F1", "Steinbrenner's first factor", first)
    working.given("F2", "and his second", second)
    working.work("Is", "shape factor", "F1 + F2 * (1 - 2 * nu) / (1 - nu)")
    formula = f"{RIGIDITY} * V / A * 2 * B * (1 - nu^2) * Is / E"
    working.work("sh", "by hand: the settlement (Steinbrenner 1934)", formula, "length")
