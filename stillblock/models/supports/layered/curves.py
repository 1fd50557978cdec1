"""The impedance of one base against frequency, solved octave by octave as it is asked for.

Each octave has the same frequencies whatever asks for it, so no result depends on what came before.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.ground.green import Surface
from stillblock.models.ground.strata import Strata
from stillblock.models.parallel import each_of
from stillblock.models.supports.layered import disc
from stillblock.models.supports.layered.footprints import Footprint
from stillblock.models.supports.terms import COLUMNS, ROWS, SYMMETRIC

# The first octave runs from rest up to waves about this long, in m.
_FIRST_WAVE = 7.0
# Frequencies are added until splines follow the impedance of discs of these radii, in m.
_PROBES, _PROBED_WAVES, _TOLERANCE = (0.5, 1.5, 4.0, 10.0), 10, 0.002
_MOST_REMEMBERED = 20_000


class Store(Protocol):
    """Somewhere to keep solutions from one run to the next. It may forget any of them."""

    def __hash__(self) -> int: ...

    def recall(self, keys: Sequence[str]) -> dict[str, Complex]: ...

    def keep(self, found: Mapping[str, Complex]) -> None: ...


def octave_top(octave: int) -> float:
    """In rad/s."""
    return 2.0**octave


def octave_of(omega: float) -> int:
    return math.ceil(math.log2(max(omega, 1.0)))


@lru_cache(maxsize=256)
def first_octave(strata: Strata) -> int:
    return octave_of(math.pi * min(layer.shear_wave for layer in strata.layers) / _FIRST_WAVE)


def _spline(omegas: Array, values: Complex) -> Callable[[Array], Complex]:
    from scipy.interpolate import CubicSpline

    return CubicSpline(omegas, values)


@lru_cache(maxsize=256)
def _frequencies(strata: Strata, octave: int) -> Array:
    high = octave_top(octave)
    low = 0.0 if octave == first_octave(strata) else high / 2
    longest = _PROBED_WAVES * strata.shortest_wave(high) / 2
    radii = [radius for radius in _PROBES if radius <= longest] or [longest]
    terms = slice(len(SYMMETRIC))

    def probed(omegas: Array) -> Complex:
        surface = Surface(strata, omegas)
        each = [disc.impedance(surface, radius, 5) for radius in radii]
        return np.stack(each, axis=1)[..., ROWS[terms], COLUMNS[terms]]

    omegas = np.linspace(low, high, 4 if low else 9)
    values, trials = probed(omegas), (omegas[1:] + omegas[:-1]) / 2
    reach = (omegas[1] - low) / 4
    while len(trials):
        found = probed(trials)
        size = np.sqrt(np.abs(found[..., ROWS[terms]] * found[..., COLUMNS[terms]]))
        size[..., 6:] /= 4
        missed = (np.abs(_spline(omegas, values)(trials) - found) > _TOLERANCE * size).any(
            axis=(1, 2)
        )
        order = np.argsort(omegas := np.concatenate([omegas, trials[missed]]))
        omegas, values = omegas[order], np.concatenate([values, found[missed]])[order]
        # Nothing is sharper than the damping allows.
        again = trials[missed & (reach > strata.least_damping * np.maximum(trials, high / 64) / 4)]
        trials, reach = np.concatenate([again - reach, again + reach]), reach / 2
    return omegas


@lru_cache(maxsize=24)
def surface_of(strata: Strata, octave: int) -> Surface:
    return Surface(strata, _frequencies(strata, octave))


@dataclass(frozen=True)
class Curve:
    """One base on the strata under it."""

    strata: Strata
    footprint: Footprint

    def last_octave(self, omega: float) -> int:
        """The last that is solved on the way to `omega`. Beyond it the waves are too short."""
        longest, first = (
            max(self.footprint.sizes) / self.footprint.most_waves,
            first_octave(self.strata),
        )
        octave = max(octave_of(omega), first)
        while octave > first and self.strata.shortest_wave(octave_top(octave)) < longest:
            octave -= 1
        return octave


# Each holds the frequencies in its first column, and then the terms.
_SOLVED: dict[tuple[Curve, int], Complex] = {}


def solve(
    curves: Sequence[Curve], omega: float, store: Store | None, step: str
) -> list[list[Complex]]:
    """The octaves of each curve, up to `omega`: from memory, from the store, or afresh."""
    if len(_SOLVED) > _MOST_REMEMBERED:
        _SOLVED.clear()
    wanted = [
        [(curve, n) for n in range(first_octave(curve.strata), curve.last_octave(omega) + 1)]
        for curve in curves
    ]
    known = {job: _SOLVED.get(job) for jobs in wanted for job in jobs}
    keys = {job: repr(job) for job, value in known.items() if value is None}
    stored = store.recall(list(keys.values())) if store and keys else {}
    groups: dict[tuple[Strata, int], list[Curve]] = {}
    for (curve, octave), key in keys.items():
        if key not in stored:
            groups.setdefault((curve.strata, octave), []).append(curve)

    def solved(group: tuple[Strata, int]) -> dict[str, Complex]:
        surface = surface_of(*group)
        return {
            keys[curve, group[1]]: np.column_stack(
                [surface.omegas, curve.footprint.solved(surface)]
            )
            for curve in groups[group]
        }

    # The high octaves take longest, so they go first.
    parts = each_of(step, solved, sorted(groups, key=lambda group: -group[1]))
    fresh = {key: value for part in parts for key, value in part.items()}
    if store and fresh:
        store.keep(fresh)
    stored |= fresh
    _SOLVED.update(
        found := {
            job: stored[keys[job]] if value is None else value for job, value in known.items()
        }
    )
    return [[found[job] for job in jobs] for jobs in wanted]


@lru_cache(maxsize=1024)
def _spline_weights(omegas: tuple[float, ...]) -> Array:
    """From values at these frequencies to the coefficients of their spline. Bases share them."""
    from scipy.interpolate import CubicSpline

    return np.asarray(CubicSpline(omegas, np.eye(len(omegas))).c)


def joined(octaves: Sequence[Complex]) -> Callable[[Array], Complex]:
    """From frequencies to terms. Beyond the last octave, springs and dashpots hold."""
    from scipy.interpolate import PPoly

    pieces, breaks, last = [], [0.0], octaves[0][0, 1:]
    for octave in octaves:
        omegas = octave[:, 0].real.tolist()
        # The mesh may change between octaves, so each starts from the end of the last.
        pieces.append(_spline_weights(tuple(omegas)) @ np.vstack([last, octave[1:, 1:]]))
        breaks, last = breaks + omegas[1:], octave[-1, 1:]
    dashpot = _absorbing(last.imag - octaves[0][0, 1:].imag) / breaks[-1]
    beyond = np.array([0 * last, 0 * last, 1j * dashpot, last])[:, None]
    coefficients = np.concatenate([*pieces, beyond], axis=1)
    return PPoly.construct_fast(coefficients, np.array([*breaks, 2 * breaks[-1]]))


def _absorbing(terms: Array) -> Array:
    """The nearest terms of a matrix that gives no energy back."""
    if not terms.any():
        return terms
    rows, columns, matrix = ROWS[: len(terms)], COLUMNS[: len(terms)], np.zeros((6, 6))
    matrix[rows, columns] = matrix[columns, rows] = terms
    values, vectors = np.linalg.eigh(matrix)
    return np.asarray(((vectors * np.maximum(values, 0.0)) @ vectors.T)[rows, columns])


@lru_cache(maxsize=512)
def impedance_curve(curve: Curve, octave: int, store: Store | None) -> Callable[[Array], Complex]:
    """Good up to the top of `octave`."""
    return joined(solve([curve], octave_top(octave), store, "Solving the ground")[0])
