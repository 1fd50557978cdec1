"""How the surface of layered ground yields to a traction of one horizontal wavenumber.

Reflections are carried up from the bottom, using only waves that decay. The time factor is
exp(i w t). With z down, a plane wave has u = U sin kx and w = W cos kx.
"""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.ground.strata import Strata, Stratum

# A wave that has decayed through this many radians has not seen what lies below.
_UNSEEN = 14.0

# A 2 x 2 matrix at each frequency and wavenumber, row by row.
_Matrix = tuple[Complex, Complex, Complex, Complex]


@dataclass(frozen=True)
class _Waves:
    """Those that go down in one soil, with their vertical wavenumbers `p` and `s`.

    `in_plane` and `across` are its stiffness as a half-space. `spread` is (k^2 - p s) over the
    squared wavenumber of shear, in a form that stays exact at rest.
    """

    k: Array
    p: Complex
    s: Complex
    spread: Complex
    ratio: float
    in_plane: _Matrix
    across: Complex

    @classmethod
    def of(cls, soil: Stratum, k: Array, omega: Array) -> "_Waves":
        modulus = soil.modulus * (1 + 2j * soil.damping)
        ratio = (1 - 2 * soil.poisson) / (2 - 2 * soil.poisson)
        shear = omega[:, None] ** 2 * soil.density / modulus
        p, s = np.sqrt(k**2 - ratio * shear), np.sqrt(k**2 - shear)
        spread = (k**2 * (1 + ratio) - ratio * shear) / (k**2 + p * s)
        scale = modulus / spread
        coupling = k * (2 * modulus - scale)
        return cls(k, p, s, spread, ratio, (p * scale, coupling, coupling, s * scale), modulus * s)


def surface_flexibility(strata: Strata, k: Array, omega: Array) -> Complex:
    """(4, frequencies, k) in m^2/N, for rising `k`: k times the displacement for unit traction.

    The four are along the wave, across it, vertical, and along it for a downward traction.
    """
    slowest = omega.max() / min(layer.shear_wave for layer in strata.layers)
    decay = np.sqrt(np.maximum(k**2 - slowest**2, 0.0))
    seen = np.searchsorted(decay, _UNSEEN / np.array(strata.bottoms)) * np.isfinite(strata.bottoms)
    below: Complex | None = None
    for layer, count, deep in zip(
        strata.layers[::-1], [len(k), *seen][-2::-1], seen[::-1], strict=True
    ):
        waves = _Waves.of(layer, k[:count], omega)
        stiffness = np.stack([*waves.in_plane, waves.across])
        if deep:
            stiffness[..., :deep] = _through(waves, deep, layer.thickness, below)
        below = stiffness
    assert below is not None
    along, coupling, _, vertical = _inverse((below[0], below[1], below[2], below[3]))
    return np.asarray(k * np.stack([along, 1 / below[4], vertical, coupling]))


def _through(waves: _Waves, count: int, thickness: float, below: Complex | None) -> Complex:
    """The five stiffnesses at the top of a layer, from those `below` it; None stands for rock."""
    parts = (waves.p, waves.s, waves.spread, waves.across, *waves.in_plane)
    k, (p, s, spread, across, a, b, _, d) = waves.k[:count], (each[:, :count] for each in parts)
    of_p, of_s, gap = np.exp(-p * thickness), np.exp(-s * thickness), (p - s) * thickness
    # P and S waves merge at rest, where their difference is taken by its series.
    merged = np.abs(gap) < 1e-4
    slope = np.where(merged, of_s * (gap / 2 - 1), (of_p - of_s) / np.where(merged, 1.0, gap))
    q = slope * thickness * (1 - waves.ratio) / ((p + s) * spread)
    down = (of_s + q * k**2, -q * k * s, q * k * p, of_s - q * p * s)
    up = (down[0], -down[1], -down[2], down[3])

    if below is None:
        echo, sideways = _product(up, (-down[0], -down[1], -down[2], -down[3])), -(of_s**2)
    else:
        both = _inverse((a + below[0], below[1] - b, below[2] - b, d + below[3]))
        reflection = _product(both, (a - below[0], b - below[1], b - below[2], d - below[3]))
        echo = _product(up, _product(reflection, down))
        sideways = of_s**2 * (across - below[4]) / (across + below[4])
    e = _inverse((1 + echo[0], echo[1], echo[2], 1 + echo[3]))
    coupling = 2 * a * e[1] + b
    across = across * (1 - sideways) / (1 + sideways)
    return np.stack([a * (2 * e[0] - 1), coupling, coupling, d * (2 * e[3] - 1), across])


def _product(m: _Matrix, n: _Matrix) -> _Matrix:
    return (
        m[0] * n[0] + m[1] * n[2],
        m[0] * n[1] + m[1] * n[3],
        m[2] * n[0] + m[3] * n[2],
        m[2] * n[1] + m[3] * n[3],
    )


def _inverse(m: _Matrix) -> _Matrix:
    scale = 1 / (m[0] * m[3] - m[1] * m[2])
    return m[3] * scale, -m[1] * scale, -m[2] * scale, m[0] * scale
