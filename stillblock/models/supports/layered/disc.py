"""The impedance of a rigid disc, by Galerkin's method among wavenumbers.

Tractions are Jacobi polynomials over sqrt(1 - r^2), whose Hankel transforms are spherical Bessel
functions (Sonine's integral). Vertical motion, torsion, and sliding with rocking are separate.
"""

from functools import lru_cache

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.ground.green import Surface, resolved


@lru_cache(maxsize=32)
def _products(first: float, step: float, count: int, orders: int) -> Array:
    """x dlog(x) times each product of two spherical Bessel functions, (count, orders, orders).

    The lattice of x starts at `first`. Where it is too coarse to follow a product, the product's
    mean over a wave is used.
    """
    from scipy.special import spherical_jn, spherical_yn

    x = first * np.exp(step * np.arange(count))[:, None]
    n = np.arange(orders)
    j, y = spherical_jn(n, x), spherical_yn(n, np.maximum(x, orders))
    whole = j[:, :, None] * j[:, None, :]
    mean = (whole + y[:, :, None] * y[:, None, :]) / 2
    share = resolved(2 * x, step)[..., None]
    lost = (1 - share) * (x[..., None] > orders)
    return np.asarray(step * x[..., None] * (whole + lost * (mean - whole)))


def impedance(surface: Surface, radius: float, terms: int) -> Complex:
    """The impedance (frequencies, 6, 6), with `terms` shapes for each component of traction."""
    k = surface.wavenumbers
    orders = 2 * terms + 1
    products = _products(k[0] * radius, surface.step, len(k), orders).reshape(len(k), -1)
    flexibility = surface.flexibility
    integrals = flexibility.real @ products + 1j * (flexibility.imag @ products)
    along, across, vertical, coupling = integrals.reshape(4, -1, orders, orders)
    even, odd, higher = (slice(first, first + 2 * terms, 2) for first in range(3))

    def first_terms(blocks: list[list[Complex]]) -> Complex:
        """The stiffness among the components' first shapes, which alone have resultants."""
        return np.asarray(np.linalg.inv(np.block(blocks))[:, ::terms, ::terms], dtype=complex)

    settling = first_terms(
        [
            [vertical[:, even, even], coupling[:, even, odd]],
            [coupling[:, odd, even], along[:, odd, odd]],
        ]
    )
    mean, skew = along + across, across - along
    swaying = first_terms(
        [
            [mean[:, even, even], coupling[:, even, odd], skew[:, even, higher]],
            [coupling[:, odd, even], vertical[:, odd, odd], -coupling[:, odd, higher]],
            [skew[:, higher, even], -coupling[:, higher, odd], mean[:, higher, higher]],
        ]
    )
    matrix = np.zeros((len(along), 6, 6), dtype=complex)
    matrix[:, 0, 0] = matrix[:, 1, 1] = 2 * swaying[:, 0, 0]
    matrix[:, 2, 2] = settling[:, 0, 0]
    matrix[:, 3, 3] = matrix[:, 4, 4] = 2 * radius**2 / 9 * swaying[:, 1, 1]
    matrix[:, 5, 5] = 4 * radius**2 / 9 * first_terms([[across[:, odd, odd]]])[:, 0, 0]
    matrix[:, 0, 4] = matrix[:, 4, 0] = -2 * radius / 3 * swaying[:, 0, 1]
    matrix[:, 1, 3] = matrix[:, 3, 1] = -matrix[:, 0, 4]
    return np.asarray(2 * np.pi * radius * matrix)
