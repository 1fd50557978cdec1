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
    """(count, orders, orders): x dlog(x) times each product of two, on a lattice from `first`.

    Where the lattice cannot follow a product, its mean over a wave stands for it.
    """
    from scipy.special import spherical_jn, spherical_yn

    x, n = first * np.exp(step * np.arange(count))[:, None], np.arange(orders)
    j, y = spherical_jn(n, x), spherical_yn(n, np.maximum(x, orders))
    whole = j[:, :, None] * j[:, None, :]
    mean, share = (whole + y[:, :, None] * y[:, None, :]) / 2, resolved(2 * x, step)[..., None]
    lost = (1 - share) * (x[..., None] > orders)
    return np.asarray(step * x[..., None] * (whole + lost * (mean - whole)))


def impedance(surface: Surface, radius: float, terms: int) -> Complex:
    """(frequencies, 6, 6), with `terms` shapes for each component of traction."""
    k, orders = surface.wavenumbers, 2 * terms + 1
    products = _products(k[0] * radius, surface.step, len(k), orders).reshape(len(k), -1)
    flexibility = surface.flexibility
    integrals = flexibility.real @ products + 1j * (flexibility.imag @ products)
    along, across, vertical, coupling = integrals.reshape(4, -1, orders, orders)
    even, odd, higher = (slice(first, first + 2 * terms, 2) for first in range(3))

    def first_terms(blocks: list[list[Complex]]) -> Complex:
        """Only the first shape of a component has a resultant."""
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
    found = np.zeros((len(along), 6, 6), dtype=complex)
    found[:, 0, 0] = found[:, 1, 1] = 2 * swaying[:, 0, 0]
    found[:, 2, 2] = settling[:, 0, 0]
    found[:, 3, 3] = found[:, 4, 4] = 2 * radius**2 / 9 * swaying[:, 1, 1]
    found[:, 5, 5] = 4 * radius**2 / 9 * first_terms([[across[:, odd, odd]]])[:, 0, 0]
    found[:, 0, 4] = found[:, 4, 0] = -2 * radius / 3 * swaying[:, 0, 1]
    found[:, 1, 3] = found[:, 3, 1] = -found[:, 0, 4]
    return np.asarray(2 * np.pi * radius * found)
