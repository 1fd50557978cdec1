"""Novak's reactions of a thin slice of soil on a rigid circle of radius r, at a0 = w r/Vs.

After Novak (1974), and Novak, Nogami and Aboul-Ella (1978); not confirmed in the papers. Each is
per length, over G for sliding and over G r^2 for turning.
"""

from collections.abc import Callable

import numpy as np

from stillblock.models.arrays import Array, Complex

# Plane-strain stiffness falls to nothing at rest, which a real one does not.
# Below this a0 it is therefore held constant.
HOLD = 0.3


def _bessel(a: Complex) -> Complex:
    from scipy.special import kve

    return np.asarray(a * kve(0, a) / kve(1, a))


def _argument(a0: Array, damping: float) -> Complex:
    return np.asarray(1j * a0 / np.sqrt(1 + 2j * damping))


def vertical(a0: Array, damping: float) -> Complex:
    return -2 * np.pi * a0**2 / _bessel(_argument(a0, damping))


def horizontal(a0: Array, damping: float, poisson: float) -> Complex:
    # Near 0.5 the compression wave of the theory grows far faster than any that is really sent.
    nu = min(poisson, 0.4)
    a = _argument(a0, damping)
    shear, compression = _bessel(a), _bessel(a / np.sqrt(2 * (1 - nu) / (1 - 2 * nu)))
    return -np.pi * a0**2 * (4 + shear + compression) / (shear + compression + shear * compression)


def rocking(a0: Array, damping: float) -> Complex:
    return np.pi * (1 + 2j * damping) * (1 + _bessel(_argument(a0, damping)))


def torsion(a0: Array, damping: float) -> Complex:
    return 2 * np.pi * (1 + 2j * damping) * (2 + _bessel(_argument(a0, damping)))


def held(reaction: Callable[[Array], Complex], a0: Array, damping: float) -> Complex:
    """A reaction that keeps its stiffness and material damping below a0 = HOLD.

    Its radiation damping falls there in proportion to frequency. This is Stillblock's own choice.
    """
    value = reaction(np.maximum(a0, HOLD))
    material = 2 * damping * value.real
    return value.real + 1j * (material + (value.imag - material) * np.minimum(a0 / HOLD, 1.0))
