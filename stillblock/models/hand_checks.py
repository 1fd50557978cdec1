"""Classical formulas for checks by hand. Units are SI, and frequencies and speeds are in Hz."""

from collections.abc import Sequence
from itertools import accumulate
from math import inf, log1p, pi, sqrt

from stillblock.models.constants import GRAVITY, STEEL_DENSITY

ALPAN_FACTORS = {"peat": 39_000, "plastic clay": 69_000, "sand": 82_000, "sandstone": 111_000}
# Cubic yards for each horsepower of a diesel engine, by its number of cylinders.
_YARDAGE = {3: 0.141, 4: 0.120, 5: 0.108, 6: 0.100, 7: 0.096, 8: 0.091}


def reduced_frequency(frequency: float, weight: float, area: float) -> float:
    """Tschebotarioff's f sqrt(W/A), in Hz sqrt(Pa) (through Agarwal 1989, equation 2.1).

    >>> round(reduced_frequency(12, weight=600e3, area=15))
    2400
    """
    return frequency * sqrt(weight / area)


def area_for_reduced_frequency(reduced: float, shear_modulus: float, poisson: float) -> float:
    """The base area in m^2 that has this reduced frequency, on a half-space's vertical spring.

    From Agarwal (1989), equations 2.1 and 2.7, as in Choudhury's NPTEL lecture 26.

    >>> round(area_for_reduced_frequency(4000, shear_modulus=80e6, poisson=0.3), 1)
    16.0
    """
    return (GRAVITY * shear_modulus / (pi**2.5 * (1 - poisson) * reduced**2)) ** 2


def alpan_frequency(weight: float, area: float, soil: str) -> float:
    """Alpan's vertical frequency, in Hz (through Agarwal 1989, equation 2.2).

    `soil` is a key of ALPAN_FACTORS.

    >>> round(alpan_frequency(weight=600e3, area=16, soil="sand"), 1)
    11.1
    """
    return ALPAN_FACTORS[soil] * sqrt(sqrt(area)) / sqrt(weight / GRAVITY) / 60


def frequency_from_deflection(deflection: float) -> float:
    """The natural frequency in Hz, from the static deflection (Newcomb 1951, equation 10).

    >>> round(frequency_from_deflection(0.001), 1)
    15.8
    """
    return sqrt(GRAVITY / deflection) / (2 * pi)


def free_amplitude(force: float, weight: float, frequency: float) -> float:
    """The amplitude of a mass that nothing restrains, in m (Newcomb 1951, equation 9).

    `frequency` is that of the force.

    >>> round(free_amplitude(force=20e3, weight=600e3, frequency=10), 6)
    8.3e-05
    """
    return force * GRAVITY / (weight * (2 * pi * frequency) ** 2)


def amplitude_ratio(frequency_ratio: float, damping: float) -> float:
    """A single mass's amplitude over its free amplitude (Newcomb 1951, equation 8).

    >>> round(amplitude_ratio(0.5, damping=0.25), 2)
    0.32
    """
    return frequency_ratio**2 / sqrt(
        (1 - frequency_ratio**2) ** 2 + (2 * damping * frequency_ratio) ** 2
    )


def transmissibility(frequency_ratio: float, damping: float = 0.0) -> float:
    """The share of a force that passes through a spring and a viscous dashpot.

    With no damping it is Van Strien (1951), the equation 24 of section VI B-2.

    >>> round(transmissibility(2), 2)
    0.33
    >>> round(transmissibility(2, damping=0.1), 2)
    0.36
    """
    loss = (2 * damping * frequency_ratio) ** 2
    return sqrt((1 + loss) / ((1 - frequency_ratio**2) ** 2 + loss))


def inertia_weight(
    force: float, speed: float, amplitude: float, machine_weight: float, soil_ratio: float = 0.0
) -> float:
    """The foundation's weight, in N, whose inertia alone holds the amplitude.

    Van Strien (1951), the equation 24 of section VI B-1. `soil_ratio` is the weight of soil that
    moves with it, over its own.

    >>> round(inertia_weight(force=20e3, speed=10, amplitude=1e-4, machine_weight=100e3), -3)
    397000.0
    """
    moving = force * GRAVITY / (amplitude * (2 * pi * speed) ** 2)
    return (moving - machine_weight) / (1 + soil_ratio)


def sliding_weight(
    force: float, moment: float, friction: float, area: float, turning: float
) -> float:
    """The whole weight, in N, that resists sliding and turning (Van Strien 1951, equation 10).

    `turning` is his K of equation 11, in m^3: 0.38 times the cube of a square base's side.

    >>> round(sliding_weight(force=10e3, moment=5e3, friction=0.2, area=4, turning=3.06), -2)
    82700.0
    """
    return (force + moment * area / turning) / friction


def volume_by_power(power: float, cylinders: int) -> float:
    """Larkin's average for diesel engines on firm soil, in m^3 (through Van Strien 1951, table IX).

    >>> round(volume_by_power(400e3, cylinders=6), 1)
    41.0
    """
    if cylinders not in _YARDAGE:
        raise ValueError("Larkin's table covers engines of 3 to 8 cylinders.")
    return _YARDAGE[cylinders] * 0.9144**3 * power / 745.69987


def beam_critical_speed(
    weight: float, span: float, rigidity: float, own_weight: float = 0.0
) -> float:
    """The critical speed of a machine at the middle of a simple beam of rigidity EI, in Hz.

    Van Strien (1951), equation 21. The beam's own weight counts by Rayleigh's 17/35, in place of
    the 5/8 that equation 21a takes from the static deflection.

    >>> round(beam_critical_speed(weight=20e3, span=4, rigidity=20e6), 1)
    13.6
    """
    return frequency_from_deflection((weight + 17 / 35 * own_weight) * span**3 / (48 * rigidity))


def column_critical_speed(
    weight: float, height: float, rigidity: float, own_weight: float = 0.0
) -> float:
    """The critical speed of a machine on a cantilever column of rigidity EI, in Hz.

    Van Strien (1951), equation 22. The column's own weight counts by Rayleigh's 33/140, in place of
    the 3/8 that equation 22a takes from the static deflection.

    >>> round(column_critical_speed(weight=20e3, height=3, rigidity=20e6), 1)
    5.3
    """
    return frequency_from_deflection((weight + 33 / 140 * own_weight) * height**3 / (3 * rigidity))


def nominal_reinforcement(surface: float, bar: float = 0.015875, spacing: float = 0.3048) -> float:
    """The kg of steel in a mesh near every face (Larkin, through Van Strien 1951, VII B).

    >>> round(nominal_reinforcement(surface=50))
    510
    """
    return 2 * surface / spacing * pi * bar**2 / 4 * STEEL_DENSITY


def pauw_pyramid(
    length: float, width: float, layers: Sequence[tuple[float, float, float]], spread: float = 1.0
) -> tuple[float, float]:
    """The vertical spring in N/m, and the apparent mass of soil in kg, of a truncated pyramid.

    Pauw (1954), through Agarwal (1989). Each side grows by `spread` times the depth. A layer is its
    thickness, Young's modulus and density, and the last stands on rock. If that one is infinitely
    thick, so is the mass.

    >>> spring, mass = pauw_pyramid(4, 4, [(float("inf"), 200e6, 1800)])
    >>> round(spring / 1e6), mass
    (800, inf)
    """
    from scipy.integrate import quad

    def area(depth: float) -> float:
        return (length + spread * depth) * (width + spread * depth)

    def below(depth: float) -> float:
        """The integral of 1/area, from this depth down without end."""
        side = width + spread * depth
        if length == width:
            return 1 / side / spread
        return log1p((length - width) / side) / (length - width) / spread

    def energy(depth: float, bottom: float, modulus: float, deeper: float) -> float:
        return area(depth) * (deeper + (below(depth) - below(bottom)) / modulus) ** 2

    bottoms = list(accumulate(thickness for thickness, _, _ in layers))
    tops = [0.0, *bottoms[:-1]]
    # From the rock upwards, `settlement` is that of each layer's top under a unit load.
    settlement = 0.0
    mass = 0.0
    for (_, modulus, density), top, bottom in reversed(
        list(zip(layers, tops, bottoms, strict=True))
    ):
        if bottom < inf:
            mass += density * quad(energy, top, bottom, (bottom, modulus, settlement))[0]
        else:
            mass = inf
        settlement += (below(top) - below(bottom)) / modulus
    return 1 / settlement, mass / settlement**2
