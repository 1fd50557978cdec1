"""Barkan's (1962) weightless springs, through Agarwal (1989). They radiate nothing."""

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.supports.footings.footing import Footing
from stillblock.models.supports.springs import SixSprings

LARGEST_AREA = 10.0


def uniform_compression(modulus: Array | float, poisson: float, area: Array | float) -> Array:
    """Cu, in N/m^3 (Barkan, through Agarwal 1989, 3.2.2). It falls no further beyond 10 m^2."""
    return 2.26 * modulus / ((1 - poisson) * np.sqrt(np.minimum(area, LARGEST_AREA)))


def coefficients(footing: Footing) -> Array:
    """Cu from the modulus of each motion, (n, 6), in N/m^3."""
    modulus = footing.modulus * footing.soil.barkan_share
    return uniform_compression(modulus, footing.soil.poisson, footing.area[:, None])


def springs(footing: Footing, omega: Array) -> SixSprings:
    """The six springs (Barkan, through Agarwal 1989, equations 2.8, 2.10, 2.13 and 2.14).

    Sliding, rocking and torsion take 0.5, 2 and 0.75 Cu, and the weight takes W h from rocking.
    """
    area, ix, iy = footing.area, footing.ix, footing.iy
    cu = coefficients(footing)
    shape = np.column_stack([area / 2, area / 2, area, 2 * ix, 2 * iy, 0.75 * (ix + iy)])
    stiffness = cu * shape * footing.rock_stiffening()
    stiffness[:, 3:5] -= footing.toppling[:, None]
    return footing.damped(stiffness, 0.0)
