"""How the ground yields to tractions on the rings of a pile.

Each node has six rings, which work on the six motions of a rigid section. In this package they are
ordered by kind: deflection and slope along x, the same along y, then axial motion, then twist.
"""

import math
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.ground.thin_layers import Waves

# From x, y, z, rx, ry, rz to the order of the rings. A slope along x is minus a turn about y.
TO_RINGS = np.eye(6)[[0, 4, 1, 3, 2, 5]] * np.array([1, -1, 1, 1, 1, 1])[:, None]
# The factor on K0(k r) in the wave that spreads from a unit point load.
_SPREAD = -1 / math.tau


@dataclass(frozen=True)
class Patterns:
    """Loads on one pile, each a column: `lateral` has forces and then couples at the nodes."""

    lateral: Array
    axial: Array
    twist: Array

    @classmethod
    def of_nodes(cls, count: int) -> "Patterns":
        return cls(np.eye(2 * count), np.eye(count), np.eye(count))

    @property
    def whole(self) -> Array:
        from scipy.linalg import block_diag

        return np.asarray(block_diag(self.lateral, self.lateral, self.axial, self.twist))


def _bessel_pair(order: int, outer: int, x: Complex) -> Complex:
    """I(x) K(x), of these orders."""
    from scipy.special import ive, kve

    return np.asarray(ive(order, x) * kve(outer, x) * np.exp(x.real - x))


def _summed(first: Complex, weights: Complex, second: Complex) -> Complex:
    """The weighted sum over the modes of first x second. The modes are each one's last axis."""
    weighted = first * (_SPREAD * weights)[..., None, :]
    return (weighted.reshape(-1, first.shape[1]) @ second.T).reshape(*weighted.shape[:-1], -1)


def on_itself(waves: Waves, radius: float) -> Complex:
    """The flexibility among the rings of one vertical pile, (6 x nodes, 6 x nodes)."""
    from scipy.linalg import block_diag

    x, z, y = waves.outward, waves.upward, waves.sideways
    ka, la = waves.rayleigh * radius, waves.love * radius
    even = _bessel_pair(0, 0, ka)
    sliding = -(_summed(x, even, x) + _summed(y, _bessel_pair(0, 0, la), y)) / 2
    coupled = -_summed(x, _bessel_pair(1, 0, ka), z) / radius
    tilting = 2 * _summed(z, _bessel_pair(1, 1, ka), z) / radius**2
    lateral = np.block([[sliding, coupled], [coupled.T, tilting]])
    twist = -_summed(y, _bessel_pair(1, 1, la), y) / radius**2
    return np.asarray(block_diag(lateral, lateral, _summed(z, even, z), twist))


def under_the_tip(waves: Waves, radius: float) -> Complex:
    """The axial motion of each ring, and last its own, under a unit force on a disc at the tip."""
    z = waves.upward
    ka = waves.rayleigh * radius
    rings = _summed(z, 2 * _bessel_pair(1, 0, ka) / ka, z[-1:])
    return np.append(rings, _summed(z[-1:], (2 - 4 * _bessel_pair(1, 1, ka)) / ka**2, z[-1:]))


def between(waves: Waves, radius: float, distances: Array, patterns: Patterns) -> Complex:
    """The motion of one pile under loads on another, (distances, patterns, patterns).

    The loaded pile stands each distance behind the first, along x. This is Graf's addition
    theorem, with the harmonics -1 to 1.
    """
    from scipy.special import ive, kve

    def spreading(k: Complex) -> tuple[Complex, Complex, Complex, Complex]:
        """K0, K1, and what a dipole gives in line with it and abreast of it."""
        kr = distances[:, None] * k
        zero, one = (kve(n, kr) * np.exp(2 * radius * k.real - kr) for n in (0, 1))
        return zero, one, -zero - one / kr, one / kr

    # How strongly each pattern excites each mode.
    ka, la = waves.rayleigh * radius, waves.love * radius
    nodes = len(waves.upward)
    pushed = np.vstack([waves.outward * ive(0, ka), waves.upward * 2 * ive(1, ka) / radius])
    lateral = patterns.lateral.T @ pushed
    axial = patterns.axial.T @ (waves.upward * ive(0, ka))
    sideways = patterns.lateral[:nodes].T @ (waves.sideways * ive(0, la))
    twist = patterns.twist.T @ (waves.sideways * -ive(1, la) / radius)

    zero, one, ahead, abreast = spreading(waves.rayleigh)
    love_zero, love_one, love_ahead, love_abreast = spreading(waves.love)

    ends = np.cumsum([0, len(lateral), len(lateral), len(axial), len(twist)])
    x, y, z, t = map(slice, ends[:-1], ends[1:])
    motion = np.zeros((len(distances), ends[-1], ends[-1]), dtype=complex)
    motion[:, x, x] = _summed(lateral, ahead, lateral) + _summed(sideways, love_abreast, sideways)
    motion[:, y, y] = _summed(lateral, abreast, lateral) + _summed(sideways, love_ahead, sideways)
    motion[:, z, z] = _summed(axial, zero, axial)
    motion[:, t, t] = _summed(twist, love_zero, twist)
    motion[:, x, z] = _summed(lateral, -one, axial)
    motion[:, y, t] = _summed(sideways, love_one, twist)
    motion[:, z, x] = -motion[:, x, z].mT
    motion[:, t, y] = -motion[:, y, t].mT
    return motion
