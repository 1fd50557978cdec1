"""Embedded rectangles, with springs and dashpots that vary with frequency.

Pais and Kausel (1988), second-hand from NIST GCR 12-917-21. In the formulas x runs along the long
side, `ratio` is L/B, `d` is embedded depth over B, and `a` is w B/Vs, where B <= L are half-sides.
"""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Mask
from stillblock.models.supports.footings.footing import Footing
from stillblock.models.supports.springs import SixSprings, critical_dashpot

# The order of the six motions when x and y change places.
_SWAPPED = [1, 0, 2, 4, 3, 5]


@dataclass(frozen=True)
class Coefficients:
    """The terms of the formulas for each motion, each (n, 6).

    The stiffness is G S `static` k(a), and the imaginary part of the impedance is G S a R(a).
    """

    static: Array
    softening: Array
    softening_knee: Array
    radiation_rising: Array
    radiation_knee: Array
    radiation_constant: Array

    def k(self, a: Array) -> Array:
        """Stiffness at the dimensionless frequency `a`, over that at rest."""
        return 1 - self.softening * a**2 / (self.softening_knee + a**2)

    def radiation(self, a: Array) -> Array:
        """R(a): the radiation dashpot over G S B/Vs, where S is B, or B^3 for a rotation."""
        rising = self.radiation_rising * a**2 / (self.radiation_knee + a**2)
        return rising + self.radiation_constant


def coefficients(ratio: Array, d: Array, nu: float, swap: Mask) -> Coefficients:
    """The dimensionless coefficients (Pais and Kausel 1988, through NIST GCR 12-917-21).

    `swap` marks the bases whose long side runs along y. By Stillblock's own choice, rocking about
    the long axis keeps its surface `radiation_knee` when embedded, so that it is continuous.
    """
    s, excess = ratio, ratio - 1
    p = 2.5 if nu >= 0.5 else min(np.sqrt(2 * (1 - nu) / (1 - 2 * nu)), 2.5)
    zero, one = np.zeros_like(s), np.ones_like(s)
    sliding = (1 + (0.33 + 1.34 / (1 + s)) * d**0.8) / (2 - nu)
    static = [
        (6.8 * s**0.65 + 2.4) * sliding,
        (6.8 * s**0.65 + 0.8 * s + 1.6) * sliding,
        (3.1 * s**0.75 + 1.6) / (1 - nu) * (1 + (0.25 + 0.25 / s) * d**0.8),
        (3.2 * s + 0.8) / (1 - nu) * (1 + d + 1.6 * d**2 / (0.35 + s)),
        (3.73 * s**2.4 + 0.27) / (1 - nu) * (1 + d + 1.6 * d**2 / (0.35 + s**4)),
        (4.25 * s**2.45 + 4.06) * (1 + (1.3 + 1.32 / s) * d**0.9),
    ]
    root = np.sqrt(excess)
    softening = [zero, zero, 0.4 + 0.2 / s, 0.55 + 0.01 * root, 0.55 * one, 0.33 - 0.03 * root]
    softening_knee = [
        one,
        one,
        10 / (1 + 3 * excess),
        2.4 - 0.4 / s**3,
        0.6 + 1.4 / s**3,
        0.8 / (1 + 0.33 * excess),
    ]
    rising = [
        *(zero, zero, zero),
        4 / 3 * (p * s + d + d**3 + p * s * d**3 + 3 * d * s),
        4 / 3 * (p * s**3 + s**3 * d + p * s * d**3 + d**3 + 3 * d * s**2),
        4 / 3 * (s**3 + s + d * (3 * s + p * s**3 + 3 * s**2 + p)),
    ]
    rising_knee = [
        *(one, one, one),
        2.2 - 0.4 / s**3,
        1.8 / (1 + 1.75 * excess),
        1.4 / (1 + 3 * excess**0.7),
    ]
    constant = [
        4 * (s + d * (p + s)),
        4 * (s + d * (1 + p * s)),
        4 * (p * s + d * (1 + s)),
        4 / 3 * (p * s + 1) * d**3,
        4 / 3 * (s + p) * d**3,
        zero,
    ]
    tables = map(
        np.column_stack, (static, softening, softening_knee, rising, rising_knee, constant)
    )
    return Coefficients(*(np.where(swap[:, None], table[:, _SWAPPED], table) for table in tables))


def springs(footing: Footing, omega: Array) -> SixSprings:
    """The springs and dashpots at `omega`. Those in sliding act a third of the way up the sides.

    The equivalent rectangle, and the cap at each motion's own frequency, are Stillblock's choices.
    """
    soil = footing.soil
    # The rectangle of the same area and ratio of second moments: the base itself, if it is one.
    along_x = np.sqrt(footing.iy / footing.ix)
    ratio = np.maximum(along_x, 1 / along_x)
    half_width = np.sqrt(footing.area / ratio) / 2
    table = coefficients(ratio, footing.embedded / half_width, soil.poisson, along_x < 1)

    scale = footing.modulus * half_width[:, None] ** np.array([1, 1, 1, 3, 3, 3])
    static = scale * table.static * footing.rock_stiffening()
    travel = half_width[:, None] / footing.shear_wave_velocity

    def at(frequency: Array) -> tuple[Array, Array]:
        stiffness = static * table.k(frequency * travel)
        radiation = scale * travel * table.radiation(frequency * travel)
        material = 2 * soil.material_damping * stiffness / frequency
        return stiffness, material + radiation * footing.radiating(frequency)

    # A stated damping ratio, or the cap on it, applies at each motion's natural frequency.
    natural = _natural_frequency(static / footing.inertia, travel, table)
    natural_stiffness, natural_dashpot = at(natural)
    critical = critical_dashpot(natural_stiffness, footing.inertia)
    stiffness, dashpot = at(omega[:, None])
    if soil.damping is not None:
        dashpot = soil.damping * critical
    else:
        dashpot = dashpot * np.minimum(
            1.0, soil.damping_cap * critical / np.maximum(natural_dashpot, 1e-9)
        )
    return SixSprings(stiffness, dashpot, footing.embedded / 3)


def _natural_frequency(static_squared: Array, travel: Array, table: Coefficients) -> Array:
    """The root of w^2 = w0^2 k(a) for each motion alone, in rad/s: a quadratic in a^2."""
    a0 = static_squared * travel**2
    half = (a0 * (1 - table.softening) - table.softening_knee) / 2
    return np.sqrt(half + np.sqrt(half**2 + a0 * table.softening_knee)) / travel
