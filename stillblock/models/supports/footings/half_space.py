"""Rigid discs on an elastic half-space (Richart, Hall and Woods 1970, through Agarwal 1989)."""

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.supports.footings.footing import Footing
from stillblock.models.supports.springs import SixSprings


def disc_stiffness(modulus: Array, poisson: float, radius: Array) -> Array:
    """The static stiffness of each motion, (n, 6), in N/m and N m/rad.

    Through Agarwal (1989), equations 2.7, 2.9 and 2.12, and table 3.1.
    """
    sliding = 32 * (1 - poisson) / (7 - 8 * poisson)
    rocking = 8 / (3 * (1 - poisson))
    factors = np.array([sliding, sliding, 4 / (1 - poisson), rocking, rocking, 16 / 3])
    stiffness = factors * modulus * radius
    stiffness[:, 3:] *= radius[:, 3:] ** 2
    return stiffness


def mass_ratios(inertia: Array, poisson: float, density: float, radius: Array) -> Array:
    """The mass ratio B of each motion, (n, 6) (through Agarwal 1989, table 3.1)."""
    sliding = (7 - 8 * poisson) / (32 * (1 - poisson))
    rocking = 3 * (1 - poisson) / 8
    factors = np.array([sliding, sliding, (1 - poisson) / 4, rocking, rocking, 1.0])
    ratios = factors * inertia / (density * radius * radius**2)
    ratios[:, 3:] /= radius[:, 3:] ** 2
    return ratios


def radiation_damping(mass_ratio: Array) -> Array:
    """The radiation damping ratio of each motion, (n, 6) (through Agarwal 1989, table 3.1).

    Both translations go as 1/sqrt(B), as in his program; our scan of the table lacks the root.
    """
    ratios = np.array([0.2875, 0.2875, 0.425, 0.15, 0.15, 0.0]) / np.sqrt(mass_ratio)
    ratios[:, 3:5] /= 1 + mass_ratio[:, 3:5]
    ratios[:, 5] = 0.5 / (1 + 2 * mass_ratio[:, 5])
    return ratios


def embedment_factors(e: Array, nu: float) -> tuple[Array, Array]:
    """Whitman's factors on stiffness and on the radiation ratio; `e` is depth over radius.

    Those on stiffness are second-hand, and those on damping are not confirmed. He gives none for
    torsion, where Kausel's stiffness factor (not confirmed) stands in and the dashpot is kept.
    """
    linear = np.array([0.55 * (2 - nu)] * 2 + [0.6 * (1 - nu)] + [1.2 * (1 - nu)] * 2 + [2.67])
    damping = np.array([1.9 * (2 - nu)] * 2 + [1.9 * (1 - nu)] + [0.7 * (1 - nu)] * 2 + [0.0])
    cubic = np.array([0, 0, 0, 1, 1, 0]) * (2 - nu) * e**3
    stiffening = 1 + linear * e + 0.2 * cubic
    return stiffening, (1 + damping * e + 0.6 * cubic) / np.sqrt(stiffening)


def springs(footing: Footing, omega: Array) -> SixSprings:
    soil, radius = footing.soil, footing.radius
    stiffness = disc_stiffness(footing.modulus, soil.poisson, radius) * footing.rock_stiffening()
    radiation = radiation_damping(mass_ratios(footing.inertia, soil.poisson, soil.density, radius))
    if soil.side_contact:
        stiffening, damping = embedment_factors(footing.embedded[:, None] / radius, soil.poisson)
        stiffness = stiffness * stiffening
        radiation = radiation * damping
    return footing.damped(stiffness, radiation * footing.radiating(omega[:, None]))
