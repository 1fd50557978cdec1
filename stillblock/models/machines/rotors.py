"""Unbalance of rotors. Masses are in kg, speeds in Hz and forces in N."""

from math import pi

from stillblock.models.constants import GRAVITY


def unbalance_force(mass: float, eccentricity: float, speed: float) -> float:
    """m e w^2, in N (ACI 351.3R-04, equation 3-3, before the service factor)."""
    return mass * eccentricity * (2 * pi * speed) ** 2


def grade_eccentricity(grade: float, speed: float) -> float:
    """e in m, for a balance grade e w in m/s (ISO 1940, through ACI 351.3R-04, equation 3-4)."""
    return grade / (2 * pi * speed)


def api_617_eccentricity(speed: float) -> float:
    """6.35 mm/rpm, and 250 nm above 25,000 rpm, in m (through ACI 351.3R-04, equation 3-5)."""
    rpm = 60 * speed
    return 6.35e-3 / rpm if rpm <= 25_000 else 250e-9


def vibration_limit_force(mass: float, speed: float) -> float:
    """W rpm^1.5/322,000, in N, which holds a service factor of 2 (ACI 351.3R-04, equation 3-6)."""
    return float(mass * GRAVITY * (60 * speed) ** 1.5 / 322_000)


def empirical_force(mass: float, speed: float) -> float:
    """W rpm/6000, in N, which holds a service factor of 2.5 (ACI 351.3R-04, equation 3-7)."""
    return mass * GRAVITY * 60 * speed / 6000
