"""The forces at a group's heads against frequency and modulus, solved where they are needed."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from threading import Lock
from typing import Any

import numpy as np
from cachetools import LRUCache, cached

from stillblock.models.arrays import Array, Complex, Rows
from stillblock.models.axes import carry
from stillblock.models.ground.strata import Strata
from stillblock.models.ground.thin_layers import column_of
from stillblock.models.parallel import each_of
from stillblock.models.supports.piles.group import Group
from stillblock.models.supports.piles.layout import Layout
from stillblock.models.supports.piles.lone_pile import Setting
from stillblock.models.supports.piles.pile import Pile

# The edges of the bands of w d/Vs, each of which has its own mesh. Three harmonics round a pile
# serve no higher.
_BANDS = (0.0, 0.2, 0.4, 0.8, 1.6)
# The soil within so many diameters of the heads sets those bands.
_TOP_ZONE = 10.0
_KEPT_BYTES, _SAMPLES = 100e6, 128
# The work grows as the cube of the patterns, so a group of more piles than this keeps fewer.
_LARGE = 36


@dataclass(frozen=True)
class _Care:
    """The `tolerance` on patterns, the first `steps` in a band, and the `miss` that halves one."""

    coarseness: float
    tolerance: float
    steps: int
    miss: float


_SOLVED, _ESTIMATED = _Care(1.0, 1e-4, 4, 0.015), _Care(1.7, 6e-4, 2, 0.04)


@dataclass(frozen=True)
class Sunk:
    """A pile in the ground, which starts where the pile enters it. Lengths are upright, in m.

    The soil's moduli are multiplied by each of `scales`, and frequencies are for a scale of 1. It
    is wanted up to `reach` rad/s. A `rough` one is an estimate, for a search.
    """

    pile: Pile
    strata: Strata
    length: float
    free_length: float
    soft_depth: float
    soft_share: float
    scales: tuple[float, ...]
    reach: float
    rough: bool

    @property
    def care(self) -> _Care:
        return _ESTIMATED if self.rough else _SOLVED

    @cached_property
    def shear_wave(self) -> float:
        """Near the heads or along the whole pile, whichever is the slower, in m/s."""
        zones = (
            self.strata.between(0.0, min(z, self.length))
            for z in (_TOP_ZONE * self.pile.width, math.inf)
        )
        return min(z.bottoms[-1] / sum(e.thickness / e.shear_wave for e in z.layers) for z in zones)

    @property
    def edges(self) -> list[float]:
        """Of the bands that are solved, in rad/s. A first band far beyond the reach is cut down."""
        edges = np.array(_BANDS) * self.shear_wave / self.pile.width
        edges[1] /= 2 ** math.floor(math.log2(max(edges[1] / self.reach, 1.0)))
        return [float(f"{edge:.9g}") for edge in edges[: np.searchsorted(edges, self.reach) + 1]]


@lru_cache(maxsize=256)
def _setting(sunk: Sunk, top: float, large: bool) -> Setting:
    soft = [sunk.soft_depth] * (0 < sunk.soft_depth < sunk.length - 0.05 * sunk.pile.width)
    column = column_of(
        sunk.strata, (*soft, sunk.length), sunk.pile.width, top, sunk.care.coarseness
    )
    return Setting(
        sunk.pile,
        column,
        sunk.free_length,
        sunk.soft_depth,
        sunk.soft_share,
        top,
        sunk.scales,
        _ESTIMATED.tolerance if large else sunk.care.tolerance,
    )


def _spline(omegas: Array, values: Complex | Array) -> Any:
    from scipy.interpolate import CubicSpline

    return CubicSpline(omegas, values)


@lru_cache(maxsize=512)
def _spline_weights(omegas: tuple[float, ...]) -> Any:
    return _spline(np.array(omegas), np.eye(len(omegas)))


def lagrange(nodes: Array, at: Array, order: int) -> tuple[Rows, Array]:
    """For each place, the nearest `order` nodes in a row and their weights."""
    order = min(order, len(nodes))
    middle = np.interp(at, nodes, np.arange(len(nodes))).round(9)
    first = np.clip(np.floor(middle + 1 - order / 2), 0, len(nodes) - order).astype(np.intp)
    near = first[:, None] + np.arange(order)
    x, weights = nodes[near], np.ones(near.shape)
    for own, other in np.ndindex(order, order):
        if own != other:
            weights[:, own] *= (at - x[:, other]) / (x[:, own] - x[:, other])
    return near, weights


@dataclass(frozen=True, eq=False)
class Curve:
    """`values` is (frequencies, scales, ...), each over its scale, from rest up."""

    omegas: Array
    scales: tuple[float, ...]
    values: Complex

    @cached_property
    def spline(self) -> Any:
        return _spline(self.omegas, self.values)

    def shares(self, scale: Array) -> Array:
        """(n, scales), which also multiply by the scale."""
        near, weights = lagrange(np.log(self.scales), np.log(scale), 4)
        shares = np.zeros((len(scale), len(self.scales)))
        np.put_along_axis(shares, near, weights * scale[:, None], axis=1)
        return shares

    def at(self, scale: Array, omegas: Array) -> Complex:
        """(n, frequencies, ...) for each scale (n,) at its own true `omegas` (n, frequencies).

        Beyond the last frequency, springs and dashpots hold.
        """
        top, own = self.omegas[-1], omegas / np.sqrt(scale)[:, None]
        found, rest = self.spline(np.minimum(own, top)), (1,) * (self.values.ndim - 2)
        if (beyond := own > top).any():
            growth = (own[beyond] / top - 1).reshape(-1, 1, *rest)
            found[beyond] += 1j * growth * (self.values[-1] - self.values[0]).imag
        flat = found.reshape(*found.shape[:3], -1).view(float)
        mixed = (self.shares(scale)[:, None, None] @ flat).view(complex)
        return np.asarray(mixed.reshape(*omegas.shape, *self.values.shape[2:]))

    @property
    def _weights(self) -> Any:
        return _spline_weights(tuple(self.omegas.tolist()))

    def sampled(self, omegas: Array) -> Complex:
        """At other frequencies for a scale of 1, and on every scale."""
        return np.tensordot(self._weights(omegas), self.values, 1)

    @cached_property
    def even(self) -> Complex:
        """At even steps from rest to its last frequency, and one step beyond."""
        found = self.sampled(np.linspace(0, self.omegas[-1], _SAMPLES + 1))
        beyond = found[-1] + 1j * (found[-1] - found[0]).imag / _SAMPLES
        return np.concatenate([found, beyond[None]])

    def by_weights(self, scale: Array, omega: Array) -> Complex:
        """(n, ...), as `at` with one frequency each. It suits large values."""
        top, own, shares = self.omegas[-1], omega / np.sqrt(scale), self.shares(scale)
        flat = np.ascontiguousarray(self.values).reshape(*self.values.shape[:2], -1).view(float)
        weights, found = self._weights(np.minimum(own, top)), np.zeros((len(own), flat.shape[2]))
        for at in np.flatnonzero(shares.any(axis=0)):
            rows = np.flatnonzero(shares[:, at])
            found[rows] += (weights[rows] * shares[rows, at, None]) @ flat[:, at]
        found[:, 1::2] += (shares * np.maximum(own / top - 1, 0.0)[:, None]) @ (flat[-1] - flat[0])[
            :, 1::2
        ]
        return found.view(complex).reshape(len(own), *self.values.shape[2:])

    def at_rest(self, scale: Array) -> Complex:
        return np.tensordot(self.shares(scale), self.values[0], 1)


def read_roughly(curves: Sequence[Curve], which: Rows, scale: Array, omegas: Array) -> Complex:
    """As `Curve.at`, by straight lines, for a batch in which each row has its own of `curves`."""
    tops = np.array([curve.omegas[-1] for curve in curves])[which] * np.sqrt(scale)
    place = _SAMPLES * omegas / tops[:, None]
    whole = np.minimum(place.astype(np.intp), _SAMPLES)
    table, rows = np.array([curve.even for curve in curves]), which[:, None]
    shares, found = (
        curves[0].shares(scale),
        np.zeros((*omegas.shape, table.shape[-1]), dtype=complex),
    )
    for at in np.flatnonzero(np.abs(shares).max(axis=0) > 1e-12 * scale.max()):
        before = table[rows, whole, at]
        own = before + (place - whole)[..., None] * (table[rows, whole + 1, at] - before)
        found += shares[:, at, None, None] * own
    return found


def rigid_motions(layout: Layout) -> Array:
    """(piles, 6, 6): each head's motion, for those of a rigid cap about the layout's origin."""
    return carry(np.pad(layout.heads, ((0, 0), (0, 1)))).mT


def _each(sunk: Sunk, work: Callable[[float], Complex], omegas: Array) -> Complex:
    if not sunk.rough:
        return np.array(each_of("Solving the piles", work, omegas.tolist()))
    return np.array([work(omega) for omega in omegas.tolist()])


def _band(sunk: Sunk, layout: Layout, low: float, high: float) -> tuple[Array, Complex]:
    """Steps are halved until a spline follows the cap's impedance."""
    group, motions = (
        Group(_setting(sunk, high, len(layout) > _LARGE), layout),
        rigid_motions(layout),
    )
    steps, tolerance = sunk.care.steps, sunk.care.miss

    def solved(omegas: Array) -> Complex:
        return _each(sunk, lambda omega: group.head_forces(omega, motions), omegas)

    def diagonal(forces: Complex) -> Complex:
        return np.asarray(np.einsum("pai,fspai->fsi", motions, forces))

    omegas, step = np.linspace(low, high, steps + 1), (high - low) / steps / 2
    omegas = omegas[: max(int(np.searchsorted(omegas, sunk.reach)), 1) + 1]
    forces, trials = solved(omegas), omegas[1:] - step
    while len(trials):
        found, step = solved(trials), step / 2
        expected, own = _spline(omegas, diagonal(forces))(trials), diagonal(found)
        missed = (np.abs(expected - own) > tolerance * np.abs(own)).any(axis=(1, 2))
        order = np.argsort(omegas := np.concatenate([omegas, trials]))
        omegas, forces = omegas[order], np.concatenate([forces, found])[order]
        # Nothing is sharper than the damping allows.
        again = trials[
            missed & (step > sunk.strata.least_damping * np.maximum(trials, high / 8) / 4)
        ]
        trials = np.concatenate([again - step, again + step])
    return omegas, forces


@cached(LRUCache(_KEPT_BYTES, getsizeof=lambda curve: 2 * curve.values.nbytes), lock=Lock())
def head_forces(sunk: Sunk, layout: Layout) -> Curve:
    """(piles, 6, 6): the force at each head, in the project's axes, per motion of a rigid cap."""
    bands = [_band(sunk, layout, low, high) for low, high in pairwise(sunk.edges)]
    omegas, forces = (
        np.concatenate([part[0][:1], *(each[1:] for each in part)])
        for part in zip(*bands, strict=True)
    )
    return Curve(omegas, sunk.scales, forces)


def blended(curves: Sequence[Curve], weights: Array) -> Curve:
    omegas = np.unique(np.concatenate([curve.omegas for curve in curves]).round(6))
    each = [curve.sampled(omegas) for curve in curves]
    return Curve(omegas, curves[0].scales, np.tensordot(weights, each, 1))


def solved_again(sunk: Sunk, layout: Layout, work: Callable[[Group, float], Complex]) -> Curve:
    """Something else of the group, at the frequencies that its rigid cap needed."""
    omegas, edges = head_forces(sunk, layout).omegas, sunk.edges[1:]
    groups = [Group(_setting(sunk, edge, len(layout) > _LARGE), layout) for edge in edges]

    def solved(omega: float) -> Complex:
        return work(groups[int(np.searchsorted(edges, omega * (1 - 1e-12)))], omega)

    return Curve(omegas, sunk.scales, _each(sunk, solved, omegas))
