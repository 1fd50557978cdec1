"""Checks that fit on an envelope. All take and give SI units; frequencies and speeds are in Hz."""

from math import pi, sqrt

from stillblock.models.constants import GRAVITY

ALPAN_FACTORS = {"peat": 39_000, "plastic clay": 69_000, "sand": 82_000, "sandstone": 111_000}
# Cubic yards for each horsepower of a diesel engine, by its number of cylinders.
_YARDAGE = {3: 0.141, 4: 0.120, 5: 0.108, 6: 0.100, 7: 0.096, 8: 0.091}


def reduced_frequency(frequency: float, weight: float, area: float) -> float:
    """Tschebotarioff's f sqrt(W/A), in Hz sqrt(Pa) (through Agarwal 1989, equation 2.1)."""
    return frequency * sqrt(weight / area)


def area_for_reduced_frequency(reduced: float, shear_modulus: float, poisson: float) -> float:
    """The base area in m^2 that has this reduced frequency, on a half-space's vertical spring."""
    return (GRAVITY * shear_modulus / (pi**2.5 * (1 - poisson) * reduced**2)) ** 2


def alpan_frequency(weight: float, area: float, soil: str) -> float:
    """Alpan's vertical frequency on a soil of ALPAN_FACTORS (through Agarwal 1989, eq. 2.2)."""
    return ALPAN_FACTORS[soil] * sqrt(sqrt(area)) / sqrt(weight / GRAVITY) / 60


def frequency_from_deflection(deflection: float) -> float:
    """Of a weight that deflects its support by so much (Newcomb 1951, equation 10)."""
    return sqrt(GRAVITY / deflection) / (2 * pi)


def free_amplitude(force: float, weight: float, frequency: float) -> float:
    """Of a mass that nothing restrains (Newcomb 1951, equation 9)."""
    return force * GRAVITY / (weight * (2 * pi * frequency) ** 2)


def amplitude_ratio(frequency_ratio: float, damping: float) -> float:
    """A single mass's amplitude over its free amplitude (Newcomb 1951, equation 8)."""
    return frequency_ratio**2 / sqrt(
        (1 - frequency_ratio**2) ** 2 + (2 * damping * frequency_ratio) ** 2
    )


def transmissibility(frequency_ratio: float, damping: float = 0.0) -> float:
    """The share of a force that passes through a spring (Van Strien 1951, VI B-2)."""
    loss = (2 * damping * frequency_ratio) ** 2
    return sqrt((1 + loss) / ((1 - frequency_ratio**2) ** 2 + loss))


def inertia_weight(
    force: float, speed: float, amplitude: float, machine_weight: float, soil_ratio: float = 0.0
) -> float:
    """The foundation's weight whose inertia alone holds the amplitude (Van Strien 1951, eq. 24).

    `soil_ratio` is the weight of soil that moves with it, over its own.
    """
    moving = force * GRAVITY / (amplitude * (2 * pi * speed) ** 2)
    return (moving - machine_weight) / (1 + soil_ratio)


def sliding_weight(
    force: float, moment: float, friction: float, area: float, turning: float
) -> float:
    """The whole weight that resists sliding and turning together (Van Strien 1951, equation 10)."""
    return (force + moment * area / turning) / friction


def volume_by_power(power: float, cylinders: int) -> float:
    """Larkin's average for diesel engines on firm soil (Van Strien 1951, table IX), in m^3."""
    if cylinders not in _YARDAGE:
        raise ValueError("Larkin's table covers engines of 3 to 8 cylinders.")
    return _YARDAGE[cylinders] * 0.9144**3 * power / 745.69987


def beam_critical_speed(
    weight: float, span: float, rigidity: float, own_weight: float = 0.0
) -> float:
    """Of a machine at the middle of a simple beam of rigidity EI (Van Strien 1951, eq. 21a)."""
    return frequency_from_deflection((weight + 17 / 35 * own_weight) * span**3 / (48 * rigidity))


def column_critical_speed(
    weight: float, height: float, rigidity: float, own_weight: float = 0.0
) -> float:
    """Of a machine on a cantilever column of rigidity EI (Van Strien 1951, equation 22a)."""
    return frequency_from_deflection((weight + 33 / 140 * own_weight) * height**3 / (3 * rigidity))


def nominal_reinforcement(surface: float, bar: float = 0.015875, spacing: float = 0.3048) -> float:
    """The kg of steel in a mesh near every face (Larkin, through Van Strien 1951, VII B)."""
    return 2 * surface / spacing * pi * bar**2 / 4 * 7850
