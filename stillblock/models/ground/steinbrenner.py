"""The settlement of a flexible rectangle on a layer over rock (Steinbrenner 1934, second-hand)."""

import math

# Of a rigid base over the centre of a flexible one, as textbooks take it. It errs high.
RIGIDITY = 0.93


def factors(aspect: float, depth: float) -> tuple[float, float]:
    """F1 and F2 under a corner, for length and depth over the width."""
    m, n = aspect, min(depth, 1e6)
    plan, side, whole = math.hypot(m, 1), math.hypot(m, n), math.hypot(m, n, 1)
    first = m * math.log((1 + plan) * side / (m * (1 + whole)))
    second = math.log((m + plan) * math.hypot(1, n) / (m + whole))
    return (first + second) / math.pi, n / math.tau * math.atan2(m, n * whole)


def centre_settlement(
    pressure: float, sides: tuple[float, float], depth: float, modulus: float, poisson: float
) -> float:
    """In m, from Pa and m: that of four corners, each with half the sides."""
    width = min(sides)
    first, second = factors(max(sides) / width, 2 * depth / width)
    shape = first + (1 - 2 * poisson) / (1 - poisson) * second
    return pressure * 2 * width * (1 - poisson**2) / modulus * shape
