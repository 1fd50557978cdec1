"""The waves of layered ground, by the thin-layer method (after Kausel and Peek 1982, second-hand).

Depth is cut into quadratic elements. At one frequency the ground then has a finite set of modes,
each of which spreads as K0(k r).
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.ground.strata import Strata, Stratum

# Sizes of elements, in pile diameters: at an end of a pile, at an interface, and at most.
_AT_AN_END = 0.3
_AT_AN_INTERFACE = 1.0
_LONGEST = 6.0
# Elements grow by this much for each unit of distance from those places.
_GROWTH = 1.4
# No element is longer than this share of a shear wavelength.
_SHARE_OF_A_WAVE = 0.4
# Layers whose moduli differ by less than this factor need no finer mesh between them.
_CONTRAST = 1.5
_MOST_LAYERS = 16
# Echoes from so many wavelengths below the tips are left out.
_DEEPEST_WAVES = 4.0
# A half-space is a buffer of growing elements, whose complex thickness absorbs waves.
_BUFFER_GROWTH = 2.2
# The angle of that thickness in the complex plane, in radians.
_BUFFER_TURN = 0.7
# The buffer's depth is the lesser of so many compression wavelengths and so many pile lengths.
_BUFFER_WAVES = 0.75
_BUFFER_LENGTHS = 300.0


def _shapes(count: int) -> tuple[Array, Array, Array]:
    t, weights = np.polynomial.legendre.leggauss(count)
    values = np.column_stack([t * (t - 1) / 2, 1 - t**2, t * (t + 1) / 2])
    return values, np.column_stack([2 * t - 1, -4 * t, 2 * t + 1]), weights / 2


def line_integrals(count: int) -> tuple[Array, Array, Array]:
    """The integrals of N N, N' N and N' N' over a unit element, by `count` Gauss points."""
    values, slopes, weights = _shapes(count)
    return (
        (values.T * weights) @ values,
        (slopes.T * weights) @ values,
        (slopes.T * weights) @ slopes,
    )


FULL, REDUCED = line_integrals(3), line_integrals(2)


def assembled(factors: Complex | Array, element: Array) -> Complex:
    """The matrix of a chain of elements, each of which is `element` (3, 3) times its factor."""
    matrix = np.zeros((2 * len(factors) + 1,) * 2, dtype=complex)
    starts = 2 * np.arange(len(factors))
    for i, j in np.ndindex(3, 3):
        matrix[starts + i, starts + j] += factors * element[i, j]
    return matrix


@dataclass(frozen=True)
class SoilColumn:
    """The ground cut into elements, from the surface down. The first `along` lie beside the piles.

    Under the last element is a half-space of the same soil, unless the column is `on_rock`.
    """

    elements: tuple[Stratum, ...]
    along: int
    on_rock: bool

    @property
    def depths(self) -> Array:
        """The depths of the nodes beside the piles, in m."""
        return np.cumsum(
            [0.0, *np.repeat([element.thickness / 2 for element in self.elements[: self.along]], 2)]
        )

    @property
    def pinned(self) -> bool:
        """Whether the piles stand on the rock."""
        return self.on_rock and self.along == len(self.elements)


def _merged(layers: list[Stratum]) -> list[Stratum]:
    """At most _MOST_LAYERS layers. Neighbours that are most alike are joined first."""
    while len(layers) > _MOST_LAYERS:
        differences = [
            (
                abs(math.log(upper.modulus / lower.modulus))
                + abs(upper.poisson - lower.poisson)
                + 0.01
            )
            * (upper.thickness + lower.thickness)
            for upper, lower in pairwise(layers)
        ]
        at = int(np.round(differences, 9).argmin())
        layers[at : at + 2] = [_joined(layers[at], layers[at + 1])]
    return layers


def _joined(upper: Stratum, lower: Stratum) -> Stratum:
    """One layer for two, which act as springs in series. The other properties are means."""
    thickness = upper.thickness + lower.thickness
    upper_share, lower_share = upper.thickness / thickness, lower.thickness / thickness
    return Stratum(
        thickness=thickness,
        modulus=1 / (upper_share / upper.modulus + lower_share / lower.modulus),
        poisson=upper_share * upper.poisson + lower_share * lower.poisson,
        density=upper_share * upper.density + lower_share * lower.density,
        damping=upper_share * upper.damping + lower_share * lower.damping,
    )


def _relevant_strata(strata: Strata, length: float, omega: float) -> Strata:
    """The layers that affect piles of this length, at up to `omega` rad/s."""
    layers = list(strata.layers)
    time = 0.0
    for number, (layer, bottom) in enumerate(zip(strata.layers, strata.bottoms, strict=True)):
        time += min(layer.thickness, max(bottom - length, 0.0)) / layer.shear_wave
        if time * omega > math.tau * _DEEPEST_WAVES:
            layers = [*layers[:number], replace(layer, thickness=math.inf)]
            break
    return Strata(tuple(_merged(layers)))


def soil_column(
    strata: Strata, ends: tuple[float, ...], diameter: float, omega: float, coarseness: float = 1.0
) -> SoilColumn:
    """The ground cut into elements that are fine enough for up to `omega` rad/s.

    `ends` are the depths in m at which a pile's sections end. The last is its tip.
    """
    length = ends[-1]
    strata = _relevant_strata(strata, length, omega)
    cuts, fine = _cuts(strata, ends, diameter)
    elements: list[Stratum] = []
    along = 0
    for top, end in pairwise(cuts):
        layer = strata.layers[int(np.searchsorted(strata.bottoms, (top + end) / 2))]
        beside_piles = end <= length
        # The size that an element should have, at depths that crowd towards both cuts.
        z = top + (end - top) * (1 - np.cos(np.linspace(0, np.pi, 129))) / 2
        size = np.min([least * diameter + _GROWTH * abs(z - at) for at, least in fine.items()], 0)
        if beside_piles:
            size = np.minimum(size, _LONGEST * diameter)
        longest = _SHARE_OF_A_WAVE * math.tau * layer.shear_wave / omega
        size = np.minimum(coarseness * size, longest)
        elements += [replace(layer, thickness=h) for h in _thicknesses(z, size)]
        if beside_piles:
            along = len(elements)
    # The last element stands for the half-space, so it must be of that soil.
    last, half_space = elements[-1], strata.layers[-1]
    if not strata.on_rock and last != replace(half_space, thickness=last.thickness):
        elements.append(replace(half_space, thickness=min(last.thickness, diameter)))
    return SoilColumn(tuple(elements), along, strata.on_rock)


def _cuts(
    strata: Strata, ends: tuple[float, ...], diameter: float
) -> tuple[list[float], dict[float, float]]:
    """The depths where elements must meet, and the size in diameters at those that need detail."""
    length = ends[-1]
    bottom = strata.bottoms[-1] if strata.on_rock else max(strata.tops[-1], length + 2 * diameter)
    cuts = {0.0, *ends, bottom}
    fine = dict.fromkeys((0.0, *ends), _AT_AN_END)
    for (above, below), depth in zip(pairwise(strata.layers), strata.bottoms, strict=False):
        if min(abs(depth - cut) for cut in cuts) > 0.05 * diameter:
            cuts.add(depth)
            alike = 1 / _CONTRAST < above.modulus / below.modulus < _CONTRAST
            if not alike and depth < 2 * length:
                fine[depth] = _AT_AN_INTERFACE
    return sorted(cuts), fine


def _thicknesses(z: Array, size: Array) -> list[float]:
    """A whole number of elements that span the depths `z`, each about as thick as `size` there."""
    elements_above = np.append(0.0, np.cumsum(np.diff(z) * 2 / (size[1:] + size[:-1])))
    count = max(math.ceil(elements_above[-1] - 0.05), 1)
    edges = np.interp(np.linspace(0, elements_above[-1], count + 1), elements_above, z)
    return list(np.diff(edges).tolist())


@dataclass(frozen=True)
class Waves:
    """Each mode's wavenumber, and its motion (nodes, modes) at the nodes beside the piles.

    A Rayleigh mode moves by `outward` grad(p)/k and `upward` p, where p is any wave of its
    wavenumber in plan. A Love mode moves by `sideways` grad(p) x z/k.
    """

    rayleigh: Complex
    outward: Complex
    upward: Complex
    love: Complex
    sideways: Complex


def _buffer(column: SoilColumn, omega: float) -> list[complex]:
    """The thicknesses of the elements that stand for the half-space, in m."""
    last = column.elements[-1]
    speed = last.shear_wave * math.sqrt((2 - 2 * last.poisson) / (1 - 2 * min(last.poisson, 0.49)))
    depth = _BUFFER_LENGTHS * float(column.depths[-1])
    if omega:
        depth = min(depth, _BUFFER_WAVES * math.tau * speed / omega)
    sizes = [
        min(_BUFFER_GROWTH * last.thickness, 0.25 * math.tau * last.shear_wave / max(omega, 1e-9))
    ]
    while sum(sizes) < depth:
        sizes.append(_BUFFER_GROWTH * sizes[-1])
    # At rest there are no waves to absorb.
    turn = _BUFFER_TURN if omega else 0.0
    return [size * np.exp(-1j * turn) for size in sizes]


def _modes(left: Complex, right: Complex, shift: complex) -> tuple[Complex, Complex]:
    """The wavenumbers k and the modes v for which left v = k^2 right v.

    The problem is scaled, shifted and inverted, since k spans many decades.
    """
    scale = np.abs(np.diag(left + shift * right)) ** -0.5
    left, right = (matrix * np.outer(scale, scale) for matrix in (left, right))
    values, vectors = np.linalg.eig(np.linalg.solve(left + shift * right, right))
    return np.sqrt(1 / values - shift), scale[:, None] * vectors


def waves_of(column: SoilColumn, omega: float, fading: float = 0.0) -> Waves:
    """The column's modes at `omega` rad/s.

    With `fading`, in 1/m, all motion dies away within a distance of about 1/fading.
    """
    buffer = [] if column.on_rock else _buffer(column, omega)
    layers = [*column.elements, *[column.elements[-1]] * len(buffer)]
    h = np.array([*(layer.thickness for layer in column.elements), *buffer], dtype=complex)
    shear = np.array([layer.modulus * (1 + 2j * layer.damping) for layer in layers])
    poisson = np.minimum([layer.poisson for layer in layers], 0.49)
    lame = shear * 2 * poisson / (1 - 2 * poisson)
    inertia = np.array([layer.density for layer in layers]) * omega**2 - shear * fading**2

    def matrix(factors: Complex, element: Array) -> Complex:
        return assembled(factors, element)[:-1, :-1]

    # Two Gauss points on Lame's constant keep nearly incompressible soil from locking.
    a_z, mass = matrix(shear * h, FULL[0]), matrix(inertia * h, FULL[0])
    a_x = 2 * a_z + matrix(lame * h, REDUCED[0])
    b = matrix(shear, FULL[1]) - matrix(lame, REDUCED[1].T)
    c_x = matrix(shear / h, FULL[2]) - mass
    c_z = matrix((lame + 2 * shear) / h, FULL[2]) - mass
    zero = np.zeros_like(b)
    shift = (1 + 1j) / float(column.depths[-1]) ** 2

    # Rayleigh modes move along x and z, and Love modes along y. Both are then normalised.
    k, v = _modes(np.block([[c_x, zero], [-b.T, c_z]]), np.block([[a_x, -b], [zero, a_z]]), shift)
    x, z = v[: len(b)], v[len(b) :] * k
    size = np.sqrt((x * (a_x @ x - b @ z / k) - z * (a_z @ z)).sum(axis=0))
    love, y = _modes(c_x, a_z, shift)
    y /= np.sqrt((y * (a_z @ y)).sum(axis=0))
    nodes = slice(2 * column.along + 1)
    return Waves(k, (x / size)[nodes], -(z / size)[nodes], love, y[nodes])
