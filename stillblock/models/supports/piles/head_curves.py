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
from stillblock.models.ground.thin_layers import soil_column
from stillblock.models.parallel import map_in_threads
from stillblock.models.supports.piles.group import Group
from stillblock.models.supports.piles.layout import PileLayout
from stillblock.models.supports.piles.lone_pile import MeshedPile
from stillblock.models.supports.piles.pile import Pile

# The edges of the bands of w d/Vs, each of which has its own mesh. Three harmonics round a pile
# serve no higher.
_BANDS = (0.0, 0.2, 0.4, 0.8, 1.6)
# The soil within so many diameters of the heads sets those bands.
_TOP_ZONE = 10.0
_KEPT_BYTES = 100e6
# A search reads each curve at so many even steps of frequency.
_SAMPLES = 128
# The work grows as the cube of the patterns, so a group of more piles than this keeps fewer.
_LARGE = 36


@dataclass(frozen=True)
class _Accuracy:
    """How finely a group is solved.

    `coarseness` multiplies the size of the elements, and patterns under the `tolerance` are
    dropped. A band of frequency starts with so many `steps`, and a step is halved if a spline errs
    there by more than the share `miss`.
    """

    coarseness: float
    tolerance: float
    steps: int
    miss: float


_FINE = _Accuracy(coarseness=1.0, tolerance=1e-4, steps=4, miss=0.015)
_ROUGH = _Accuracy(coarseness=1.7, tolerance=6e-4, steps=2, miss=0.04)


@dataclass(frozen=True)
class EmbeddedPile:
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
    def accuracy(self) -> _Accuracy:
        return _ROUGH if self.rough else _FINE

    @cached_property
    def shear_wave(self) -> float:
        """The mean speed of shear waves in m/s: near the heads or along the pile, the slower."""
        speeds = []
        for depth in (min(_TOP_ZONE * self.pile.width, self.length), self.length):
            zone = self.strata.between(0.0, depth)
            time = sum(layer.thickness / layer.shear_wave for layer in zone.layers)
            speeds.append(zone.bottoms[-1] / time)
        return min(speeds)

    @property
    def edges(self) -> list[float]:
        """The edges of the bands to solve, in rad/s. A first band far beyond the reach is cut."""
        edges = np.array(_BANDS) * self.shear_wave / self.pile.width
        edges[1] /= 2 ** math.floor(math.log2(max(edges[1] / self.reach, 1.0)))
        return [float(f"{edge:.9g}") for edge in edges[: np.searchsorted(edges, self.reach) + 1]]


@lru_cache(maxsize=256)
def _meshed_pile(embedded: EmbeddedPile, top: float, large: bool) -> MeshedPile:
    ends: tuple[float, ...] = (embedded.length,)
    if 0 < embedded.soft_depth < embedded.length - 0.05 * embedded.pile.width:
        ends = (embedded.soft_depth, embedded.length)
    column = soil_column(
        embedded.strata, ends, embedded.pile.width, top, embedded.accuracy.coarseness
    )
    return MeshedPile(
        embedded.pile,
        column,
        embedded.free_length,
        embedded.soft_depth,
        embedded.soft_share,
        top,
        embedded.scales,
        _ROUGH.tolerance if large else embedded.accuracy.tolerance,
    )


def _spline(omegas: Array, values: Complex | Array) -> Any:
    from scipy.interpolate import CubicSpline

    return CubicSpline(omegas, values)


@lru_cache(maxsize=512)
def _spline_weights(omegas: tuple[float, ...]) -> Any:
    return _spline(np.array(omegas), np.eye(len(omegas)))


def lagrange(nodes: Array, at: Array, order: int) -> tuple[Rows, Array]:
    """For each of `at`, the indices of the nearest `order` nodes and Lagrange's weights on them."""
    order = min(order, len(nodes))
    middle = np.interp(at, nodes, np.arange(len(nodes))).round(9)
    first = np.clip(np.floor(middle + 1 - order / 2), 0, len(nodes) - order).astype(np.intp)
    near = first[:, None] + np.arange(order)
    x = nodes[near]
    weights = np.ones(near.shape)
    for i, j in np.ndindex(order, order):
        if i != j:
            weights[:, i] *= (at - x[:, j]) / (x[:, i] - x[:, j])
    return near, weights


@dataclass(frozen=True, eq=False)
class HeadCurve:
    """A group's forces or impedance against frequency, from rest up, and against modulus.

    `scales` are factors on the soil's moduli. `values` is (frequencies, scales, ...), each divided
    by its scale. On a scale s, the true frequencies are `omegas` times the root of s.
    """

    omegas: Array
    scales: tuple[float, ...]
    values: Complex

    @cached_property
    def spline(self) -> Any:
        return _spline(self.omegas, self.values)

    def shares(self, scale: Array) -> Array:
        """The weights (n, scales) that interpolate to each scale, and also multiply by it."""
        near, weights = lagrange(np.log(self.scales), np.log(scale), 4)
        shares = np.zeros((len(scale), len(self.scales)))
        np.put_along_axis(shares, near, weights * scale[:, None], axis=1)
        return shares

    def at(self, scale: Array, omegas: Array) -> Complex:
        """The values (n, frequencies, ...) for each scale (n,), at true `omegas` (n, frequencies).

        Beyond the last frequency, springs and dashpots are constant.
        """
        top = self.omegas[-1]
        unscaled = omegas / np.sqrt(scale)[:, None]
        values = self.spline(np.minimum(unscaled, top))
        trailing = (1,) * (self.values.ndim - 2)
        if (beyond := unscaled > top).any():
            growth = (unscaled[beyond] / top - 1).reshape(-1, 1, *trailing)
            values[beyond] += 1j * growth * (self.values[-1] - self.values[0]).imag
        flat = values.reshape(*values.shape[:3], -1).view(float)
        mixed = (self.shares(scale)[:, None, None] @ flat).view(complex)
        return np.asarray(mixed.reshape(*omegas.shape, *self.values.shape[2:]))

    @property
    def _weights(self) -> Any:
        return _spline_weights(tuple(self.omegas.tolist()))

    def sampled(self, omegas: Array) -> Complex:
        """Its `values` on every scale, interpolated to other `omegas`."""
        return np.tensordot(self._weights(omegas), self.values, 1)

    @cached_property
    def even(self) -> Complex:
        """Its `values` at even steps from rest to its last frequency, and one step beyond."""
        values = self.sampled(np.linspace(0, self.omegas[-1], _SAMPLES + 1))
        beyond = values[-1] + 1j * (values[-1] - values[0]).imag / _SAMPLES
        return np.concatenate([values, beyond[None]])

    def at_one_frequency(self, scale: Array, omega: Array) -> Complex:
        """As `at`, with one frequency for each scale. It is the quicker where `values` is large."""
        top = self.omegas[-1]
        unscaled = omega / np.sqrt(scale)
        shares = self.shares(scale)
        weights = self._weights(np.minimum(unscaled, top))
        # Complex values are viewed as pairs of floats, so the odd columns are imaginary.
        flat = np.ascontiguousarray(self.values).reshape(*self.values.shape[:2], -1).view(float)
        values = np.zeros((len(unscaled), flat.shape[2]))
        for at in np.flatnonzero(shares.any(axis=0)):
            rows = np.flatnonzero(shares[:, at])
            values[rows] += (weights[rows] * shares[rows, at, None]) @ flat[:, at]
        beyond = shares * np.maximum(unscaled / top - 1, 0.0)[:, None]
        values[:, 1::2] += beyond @ (flat[-1] - flat[0])[:, 1::2]
        return values.view(complex).reshape(len(unscaled), *self.values.shape[2:])

    def at_rest(self, scale: Array) -> Complex:
        return np.tensordot(self.shares(scale), self.values[0], 1)


def read_roughly(curves: Sequence[HeadCurve], which: Rows, scale: Array, omegas: Array) -> Complex:
    """As `HeadCurve.at`, by linear interpolation. Row i of the batch reads `curves[which[i]]`."""
    tops = np.array([curve.omegas[-1] for curve in curves])[which] * np.sqrt(scale)
    place = _SAMPLES * omegas / tops[:, None]
    whole = np.minimum(place.astype(np.intp), _SAMPLES)
    table = np.array([curve.even for curve in curves])
    rows = which[:, None]
    shares = curves[0].shares(scale)
    values = np.zeros((*omegas.shape, table.shape[-1]), dtype=complex)
    for at in np.flatnonzero(np.abs(shares).max(axis=0) > 1e-12 * scale.max()):
        before = table[rows, whole, at]
        on_scale = before + (place - whole)[..., None] * (table[rows, whole + 1, at] - before)
        values += shares[:, at, None, None] * on_scale
    return values


def rigid_motions(layout: PileLayout) -> Array:
    """Each head's motion, (piles, 6, 6), for those of a rigid cap about the layout's origin."""
    return carry(np.pad(layout.heads, ((0, 0), (0, 1)))).mT


def _at_each_frequency(
    embedded: EmbeddedPile, work: Callable[[float], Complex], omegas: Array
) -> Complex:
    # A search solves whole layouts in parallel, so it takes their frequencies in turn.
    if not embedded.rough:
        return np.array(map_in_threads("Solving the piles", work, omegas.tolist()))
    return np.array([work(omega) for omega in omegas.tolist()])


def _band(
    embedded: EmbeddedPile, layout: PileLayout, low: float, high: float
) -> tuple[Array, Complex]:
    """The frequencies of one band, and the forces at the heads at each.

    Steps are halved until a spline follows the cap's impedance.
    """
    group = Group(_meshed_pile(embedded, high, len(layout) > _LARGE), layout)
    motions = rigid_motions(layout)
    steps = embedded.accuracy.steps

    def solved(omegas: Array) -> Complex:
        return _at_each_frequency(embedded, lambda omega: group.head_forces(omega, motions), omegas)

    def diagonal(forces: Complex) -> Complex:
        return np.asarray(np.einsum("pai,fspai->fsi", motions, forces))

    omegas = np.linspace(low, high, steps + 1)
    omegas = omegas[: max(int(np.searchsorted(omegas, embedded.reach)), 1) + 1]
    forces = solved(omegas)
    step = (high - low) / steps / 2
    trials = omegas[1:] - step
    while len(trials):
        trial_forces = solved(trials)
        expected = _spline(omegas, diagonal(forces))(trials)
        actual = diagonal(trial_forces)
        missed = (np.abs(expected - actual) > embedded.accuracy.miss * np.abs(actual)).any(
            axis=(1, 2)
        )

        omegas = np.concatenate([omegas, trials])
        order = np.argsort(omegas)
        omegas = omegas[order]
        forces = np.concatenate([forces, trial_forces])[order]

        # Try on both sides of each miss, but no resonance is sharper than the damping allows.
        step = step / 2
        again = trials[
            missed & (step > embedded.strata.least_damping * np.maximum(trials, high / 8) / 4)
        ]
        trials = np.concatenate([again - step, again + step])
    return omegas, forces


@cached(LRUCache(_KEPT_BYTES, getsizeof=lambda curve: 2 * curve.values.nbytes), lock=Lock())
def head_forces(embedded: EmbeddedPile, layout: PileLayout) -> HeadCurve:
    """The forces (piles, 6, 6) at the heads, in the project's axes, per motion of a rigid cap."""
    bands = [_band(embedded, layout, low, high) for low, high in pairwise(embedded.edges)]
    # Each band starts at the frequency where the last one ended, which is kept only once.
    omegas, forces = (
        np.concatenate([part[0][:1], *(band[1:] for band in part)])
        for part in zip(*bands, strict=True)
    )
    return HeadCurve(omegas, embedded.scales, forces)


def blended(curves: Sequence[HeadCurve], weights: Array) -> HeadCurve:
    """The weighted sum of some curves, at all of their frequencies."""
    omegas = np.unique(np.concatenate([curve.omegas for curve in curves]).round(6))
    values = [curve.sampled(omegas) for curve in curves]
    return HeadCurve(omegas, curves[0].scales, np.tensordot(weights, values, 1))


def solve_at_cap_frequencies(
    embedded: EmbeddedPile, layout: PileLayout, work: Callable[[Group, float], Complex]
) -> HeadCurve:
    """The curve of `work(group, omega)`, at the frequencies that the rigid cap needed."""
    omegas = head_forces(embedded, layout).omegas
    edges = embedded.edges[1:]
    groups = [Group(_meshed_pile(embedded, edge, len(layout) > _LARGE), layout) for edge in edges]

    def solved(omega: float) -> Complex:
        return work(groups[int(np.searchsorted(edges, omega * (1 - 1e-12)))], omega)

    return HeadCurve(omegas, embedded.scales, _at_each_frequency(embedded, solved, omegas))
