"""Loads of shafts, gears and belts. Speeds are in Hz, power in W and forces in N."""

from math import pi

# Van Strien's 30,000 P/(N D) pounds, against 10,504 P/(N D) for the driving force alone.
BELT_PULL_FACTOR = 30_000 * pi / 33_000


def drive_torque(power: float, speed: float) -> float:
    """P/w, in N m (ACI 351.3R-04, equation 3-1)."""
    return power / (2 * pi * speed)


def gear_pull(power: float, speed: float, diameter: float) -> float:
    """The tangential force on the teeth, in N (Van Strien 1951, equation 14)."""
    return 2 * drive_torque(power, speed) / diameter


def belt_pull(power: float, speed: float, diameter: float) -> float:
    """Tight and slack sides together, in N (Van Strien 1951, equation 15)."""
    return BELT_PULL_FACTOR * gear_pull(power, speed, diameter)
