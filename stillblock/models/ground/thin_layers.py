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

# In diameters: an element at the end of a pile or an interface, and the longest along a pile.
_AT_AN_END, _AT_AN_INTERFACE, _LONGEST = 0.3, 1.0, 6.0
_GROWTH, _OF_A_WAVE = 1.4, 0.4
# Layers whose moduli differ by less than this factor need no finer mesh between them.
_CONTRAST, _MOST_LAYERS = 1.5, 16
# Echoes from so many wavelengths below the tips are left out.
_DEEPEST_WAVES = 4.0
# A half-space is a buffer of growing elements, whose complex thickness absorbs waves.
_BUFFER_GROWTH, _BUFFER_TURN, _BUFFER_WAVES, _BUFFER_LENGTHS = 2.2, 0.7, 0.75, 300.0


def _shapes(count: int) -> tuple[Array, Array, Array]:
    t, weights = np.polynomial.legendre.leggauss(count)
    values = np.column_stack([t * (t - 1) / 2, 1 - t**2, t * (t + 1) / 2])
    return values, np.column_stack([2 * t - 1, -4 * t, 2 * t + 1]), weights / 2


def line_integrals(count: int) -> tuple[Array, Array, Array]:
    """Of N N, N' N and N' N' over a unit element, by so many Gauss points."""
    values, slopes, weights = _shapes(count)
    return (
        (values.T * weights) @ values,
        (slopes.T * weights) @ values,
        (slopes.T * weights) @ slopes,
    )


FULL, REDUCED = line_integrals(3), line_integrals(2)


def assembled(factors: Complex | Array, element: Array) -> Complex:
    """A chain of elements, each this (3, 3) matrix times its own factor."""
    found = np.zeros((2 * len(factors) + 1,) * 2, dtype=complex)
    starts = 2 * np.arange(len(factors))
    for i, j in np.ndindex(3, 3):
        found[starts + i, starts + j] += factors * element[i, j]
    return found


@dataclass(frozen=True)
class Column:
    """Elements from the surface down, of which the first `along` lie beside the piles. Under the
    last is a half-space like it, unless it is `on_rock`.
    """

    elements: tuple[Stratum, ...]
    along: int
    on_rock: bool

    @property
    def depths(self) -> Array:
        """Of the nodes beside the piles, in m."""
        return np.cumsum(
            [0.0, *np.repeat([e.thickness / 2 for e in self.elements[: self.along]], 2)]
        )

    @property
    def pinned(self) -> bool:
        """Whether the piles stand on the rock."""
        return self.on_rock and self.along == len(self.elements)


def _fewer(layers: list[Stratum]) -> list[Stratum]:
    """Neighbours that are most alike are joined, as springs in series."""
    while len(layers) > _MOST_LAYERS:
        unlike = [
            (abs(math.log(a.modulus / b.modulus)) + abs(a.poisson - b.poisson) + 0.01)
            * (a.thickness + b.thickness)
            for a, b in pairwise(layers)
        ]
        at = int(np.round(unlike, 9).argmin())
        a, b = layers[at : at + 2]
        whole = a.thickness + b.thickness
        own, other = a.thickness / whole, b.thickness / whole
        means = (
            own * getattr(a, n) + other * getattr(b, n) for n in ("poisson", "density", "damping")
        )
        layers[at : at + 2] = [Stratum(whole, 1 / (own / a.modulus + other / b.modulus), *means)]
    return layers


def _felt(strata: Strata, length: float, omega: float) -> Strata:
    """The layers that piles feel at up to `omega` rad/s."""
    layers, time = list(strata.layers), 0.0
    for number, (layer, bottom) in enumerate(zip(strata.layers, strata.bottoms, strict=True)):
        time += min(layer.thickness, max(bottom - length, 0.0)) / layer.shear_wave
        if time * omega > math.tau * _DEEPEST_WAVES:
            layers = [*layers[:number], replace(layer, thickness=math.inf)]
            break
    return Strata(tuple(_fewer(layers)))


def column_of(
    strata: Strata, ends: tuple[float, ...], diameter: float, omega: float, coarseness: float = 1.0
) -> Column:
    """For up to `omega` rad/s. The last of `ends` is the tip; the mesh is fine at each, in m."""
    strata, length = _felt(strata, ends[-1], omega), ends[-1]
    bottom = strata.bottoms[-1] if strata.on_rock else max(strata.tops[-1], length + 2 * diameter)
    fine = dict.fromkeys((0.0, *ends), _AT_AN_END)
    cuts = {0.0, *ends, bottom}
    for (above, below), depth in zip(pairwise(strata.layers), strata.bottoms, strict=False):
        if min(abs(depth - cut) for cut in cuts) > 0.05 * diameter:
            cuts.add(depth)
            if not 1 / _CONTRAST < above.modulus / below.modulus < _CONTRAST and depth < 2 * length:
                fine[depth] = _AT_AN_INTERFACE

    elements, along = list[Stratum](), 0
    for top, end in pairwise(sorted(cuts)):
        layer = strata.layers[int(np.searchsorted(strata.bottoms, (top + end) / 2))]
        z = top + (end - top) * (1 - np.cos(np.linspace(0, np.pi, 129))) / 2
        size = np.min([least * diameter + _GROWTH * abs(z - at) for at, least in fine.items()], 0)
        longest = _OF_A_WAVE * math.tau * layer.shear_wave / omega
        size = np.minimum(size, _LONGEST * diameter) if end <= length else size
        size = np.minimum(coarseness * size, longest)
        count = np.append(0.0, np.cumsum(np.diff(z) * 2 / (size[1:] + size[:-1])))
        edges = np.interp(
            np.linspace(0, count[-1], max(math.ceil(count[-1] - 0.05), 1) + 1), count, z
        )
        elements += [replace(layer, thickness=h) for h in np.diff(edges).tolist()]
        along = len(elements) if end <= length else along
    if not strata.on_rock and elements[-1] != replace(
        strata.layers[-1], thickness=elements[-1].thickness
    ):
        elements.append(replace(strata.layers[-1], thickness=min(elements[-1].thickness, diameter)))
    return Column(tuple(elements), along, strata.on_rock)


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


def _buffer(column: Column, omega: float) -> list[complex]:
    last = column.elements[-1]
    speed = last.shear_wave * math.sqrt((2 - 2 * last.poisson) / (1 - 2 * min(last.poisson, 0.49)))
    depth = _BUFFER_LENGTHS * float(column.depths[-1])
    depth = min(depth, _BUFFER_WAVES * math.tau * speed / omega) if omega else depth
    sizes = [
        min(_BUFFER_GROWTH * last.thickness, 0.25 * math.tau * last.shear_wave / max(omega, 1e-9))
    ]
    while sum(sizes) < depth:
        sizes.append(_BUFFER_GROWTH * sizes[-1])
    return [size * np.exp(-1j * _BUFFER_TURN * bool(omega)) for size in sizes]


def _modes(left: Complex, right: Complex, shift: complex) -> tuple[Complex, Complex]:
    """k and v of left v = k^2 right v. Scaled, shifted and inverted, since k spans many decades."""
    scale = np.abs(np.diag(left + shift * right)) ** -0.5
    left, right = (each * np.outer(scale, scale) for each in (left, right))
    values, vectors = np.linalg.eig(np.linalg.solve(left + shift * right, right))
    return np.sqrt(1 / values - shift), scale[:, None] * vectors


def waves_of(column: Column, omega: float, fading: float = 0.0) -> Waves:
    """At `omega` rad/s. With `fading`, in 1/m, all motion dies away within about its inverse."""
    extra = [] if column.on_rock else _buffer(column, omega)
    layers = [*column.elements, *[column.elements[-1]] * len(extra)]
    h = np.array([*(each.thickness for each in column.elements), *extra], dtype=complex)
    shear = np.array([each.modulus * (1 + 2j * each.damping) for each in layers])
    poisson = np.minimum([each.poisson for each in layers], 0.49)
    lame = shear * 2 * poisson / (1 - 2 * poisson)
    inertia = np.array([each.density for each in layers]) * omega**2 - shear * fading**2

    def matrix(factors: Complex, element: Array) -> Complex:
        return assembled(factors, element)[:-1, :-1]

    # Two Gauss points on Lame's constant keep nearly incompressible soil from locking.
    a_z, mass = matrix(shear * h, FULL[0]), matrix(inertia * h, FULL[0])
    a_x = 2 * a_z + matrix(lame * h, REDUCED[0])
    b = matrix(shear, FULL[1]) - matrix(lame, REDUCED[1].T)
    c_x = matrix(shear / h, FULL[2]) - mass
    c_z = matrix((lame + 2 * shear) / h, FULL[2]) - mass
    none, shift = np.zeros_like(b), (1 + 1j) / float(column.depths[-1]) ** 2

    k, v = _modes(np.block([[c_x, none], [-b.T, c_z]]), np.block([[a_x, -b], [none, a_z]]), shift)
    x, z = v[: len(b)], v[len(b) :] * k
    size = np.sqrt((x * (a_x @ x - b @ z / k) - z * (a_z @ z)).sum(axis=0))
    love, y = _modes(c_x, a_z, shift)
    y /= np.sqrt((y * (a_z @ y)).sum(axis=0))
    nodes = slice(2 * column.along + 1)
    return Waves(k, (x / size)[nodes], -(z / size)[nodes], love, y[nodes])
