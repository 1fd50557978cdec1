"""How the surface of layered ground yields to a traction of one horizontal wavenumber.

Reflections are carried up from the bottom, using only waves that decay. The time factor is
exp(i w t). With z down, a plane wave has u = U sin kx and w = W cos kx.
"""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.ground.strata import Strata, Stratum

# A wave that has decayed by exp(-14) on its way down is not affected by anything deeper.
_FULL_DECAY = 14.0

# A 2 x 2 matrix at each frequency and wavenumber, row by row.
_Matrix = tuple[Complex, Complex, Complex, Complex]


@dataclass(frozen=True)
class _Waves:
    """The P and S waves that travel down in one soil. Arrays are (frequencies, wavenumbers).

    `k` is the horizontal wavenumber, and `p` and `s` are the vertical ones, in 1/m. `ratio` is
    (Vs/Vp)^2. `in_plane` and `across` are the soil's stiffness as a half-space, in and across the
    plane of the wave. `spread` is (k^2 - p s)/(w/Vs)^2, in a form that stays exact at rest.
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
    """k times the surface's displacement under a unit traction, (4, frequencies, k), in m^2/N.

    `k` must be in rising order. The four terms are: along the wave, across it, vertical, and the
    motion along the wave under a downward traction.
    """
    slowest = omega.max() / min(layer.shear_wave for layer in strata.layers)
    decay = np.sqrt(np.maximum(k**2 - slowest**2, 0.0))
    # Short waves die out near the surface. Count the wavenumbers that reach each layer's faces.
    bottoms = np.array(strata.bottoms)
    reach_bottom = np.where(np.isfinite(bottoms), np.searchsorted(decay, _FULL_DECAY / bottoms), 0)
    reach_top = [len(k), *reach_bottom[:-1]]
    below: Complex | None = None
    for layer, at_top, at_bottom in zip(
        strata.layers[::-1], reach_top[::-1], reach_bottom[::-1], strict=True
    ):
        waves = _Waves.of(layer, k[:at_top], omega)
        # To the waves that do not reach its bottom, the layer is a half-space.
        stiffness = np.stack([*waves.in_plane, waves.across])
        if at_bottom:
            stiffness[..., :at_bottom] = _stiffness_on_top(waves, at_bottom, layer.thickness, below)
        below = stiffness
    assert below is not None
    along, coupling, _, vertical = _inverse((below[0], below[1], below[2], below[3]))
    return np.asarray(k * np.stack([along, 1 / below[4], vertical, coupling]))


def _stiffness_on_top(
    waves: _Waves, count: int, thickness: float, below: Complex | None
) -> Complex:
    """The stiffness at the top of a layer for its first `count` wavenumbers, from that `below` it.

    The five terms are the 2 x 2 matrix in the plane of the wave, and the one across that plane.
    `below` is None on rock.
    """
    k = waves.k[:count]
    p, s = waves.p[:, :count], waves.s[:, :count]
    spread = waves.spread[:, :count]
    across = waves.across[:, :count]
    a, b, _, d = (term[:, :count] for term in waves.in_plane)
    # The factors by which each wave changes on its way through the layer.
    p_decay, s_decay = np.exp(-p * thickness), np.exp(-s * thickness)
    gap = (p - s) * thickness
    # P and S waves merge at rest, where their difference is taken by its series.
    merged = np.abs(gap) < 1e-4
    slope = np.where(
        merged, s_decay * (gap / 2 - 1), (p_decay - s_decay) / np.where(merged, 1.0, gap)
    )
    q = slope * thickness * (1 - waves.ratio) / ((p + s) * spread)
    down = (s_decay + q * k**2, -q * k * s, q * k * p, s_decay - q * p * s)
    up = (down[0], -down[1], -down[2], down[3])

    # The echo is what returns to the top, for a unit motion that leaves it.
    if below is None:
        echo = _product(up, (-down[0], -down[1], -down[2], -down[3]))
        echo_across = -(s_decay**2)
    else:
        joint_flexibility = _inverse((a + below[0], below[1] - b, below[2] - b, d + below[3]))
        reflection = _product(
            joint_flexibility, (a - below[0], b - below[1], b - below[2], d - below[3])
        )
        echo = _product(up, _product(reflection, down))
        echo_across = s_decay**2 * (across - below[4]) / (across + below[4])
    e = _inverse((1 + echo[0], echo[1], echo[2], 1 + echo[3]))
    coupling = 2 * a * e[1] + b
    across = across * (1 - echo_across) / (1 + echo_across)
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
