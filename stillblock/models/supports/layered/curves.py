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
from stillblock.models.parallel import map_in_threads
from stillblock.models.supports.layered import disc
from stillblock.models.supports.layered.footprints import Footprint
from stillblock.models.supports.terms import COLUMNS, ROWS, SYMMETRIC

# The first octave runs from rest up to waves about this long, in m.
_FIRST_WAVE = 7.0
# Frequencies are added until splines follow the impedance of discs of these radii, in m.
_PROBES = (0.5, 1.5, 4.0, 10.0)
# A disc that is more wavelengths across than this is left out.
_PROBED_WAVES = 10
_TOLERANCE = 0.002
_MOST_REMEMBERED = 20_000


class Store(Protocol):
    """Somewhere to keep solutions from one run to the next. It may forget any of them."""

    def __hash__(self) -> int: ...

    def recall(self, keys: Sequence[str]) -> dict[str, Complex]: ...

    def keep(self, solutions: Mapping[str, Complex], /) -> None: ...


def octave_top(octave: int) -> float:
    """The highest frequency of an octave, in rad/s."""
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
    """The frequencies at which an octave is solved, in rad/s. They crowd round resonances."""
    high = octave_top(octave)
    low = 0.0 if octave == first_octave(strata) else high / 2
    longest = _PROBED_WAVES * strata.shortest_wave(high) / 2
    radii = [radius for radius in _PROBES if radius <= longest] or [longest]
    terms = slice(len(SYMMETRIC))

    def probed(omegas: Array) -> Complex:
        surface = Surface(strata, omegas)
        impedances = [disc.impedance(surface, radius, 5) for radius in radii]
        return np.stack(impedances, axis=1)[..., ROWS[terms], COLUMNS[terms]]

    omegas = np.linspace(low, high, 4 if low else 9)
    values = probed(omegas)
    trials = (omegas[1:] + omegas[:-1]) / 2
    step = (omegas[1] - low) / 4
    while len(trials):
        solved = probed(trials)
        size = np.sqrt(np.abs(solved[..., ROWS[terms]] * solved[..., COLUMNS[terms]]))
        # The terms that couple sliding with rocking are small, so they are held more tightly.
        size[..., 6:] /= 4
        error = np.abs(_spline(omegas, values)(trials) - solved)
        missed = (error > _TOLERANCE * size).any(axis=(1, 2))

        omegas = np.concatenate([omegas, trials[missed]])
        order = np.argsort(omegas)
        omegas = omegas[order]
        values = np.concatenate([values, solved[missed]])[order]

        # Try on both sides of each miss, but no resonance is sharper than the damping allows.
        again = trials[missed & (step > strata.least_damping * np.maximum(trials, high / 64) / 4)]
        trials = np.concatenate([again - step, again + step])
        step = step / 2
    return omegas


@lru_cache(maxsize=24)
def surface_of(strata: Strata, octave: int) -> Surface:
    return Surface(strata, _frequencies(strata, octave))


@dataclass(frozen=True)
class BaseCurve:
    """One base on the strata under it."""

    strata: Strata
    footprint: Footprint

    def last_octave(self, omega: float) -> int:
        """The last octave to solve for `omega`, which is lower if its waves are too short."""
        least_wavelength = max(self.footprint.sizes) / self.footprint.most_waves
        first = first_octave(self.strata)
        octave = max(octave_of(omega), first)
        while octave > first and self.strata.shortest_wave(octave_top(octave)) < least_wavelength:
            octave -= 1
        return octave


# Solutions by base and octave. Each holds the frequencies in its first column, and then the terms.
_SOLVED: dict[tuple[BaseCurve, int], Complex] = {}


def solve(
    curves: Sequence[BaseCurve], omega: float, store: Store | None, step: str
) -> list[list[Complex]]:
    """The octaves of each curve, up to `omega`: from memory, from the store, or afresh."""
    if len(_SOLVED) > _MOST_REMEMBERED:
        _SOLVED.clear()
    wanted = [
        [
            (curve, octave)
            for octave in range(first_octave(curve.strata), curve.last_octave(omega) + 1)
        ]
        for curve in curves
    ]
    known = {job: _SOLVED.get(job) for jobs in wanted for job in jobs}
    keys = {job: repr(job) for job, value in known.items() if value is None}
    stored = store.recall(list(keys.values())) if store and keys else {}

    # Bases on the same strata share the ground's solution in each octave.
    groups: dict[tuple[Strata, int], list[BaseCurve]] = {}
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
    parts = map_in_threads(step, solved, sorted(groups, key=lambda group: -group[1]))
    fresh = {key: value for part in parts for key, value in part.items()}
    if store and fresh:
        store.keep(fresh)
    stored |= fresh
    solutions = {job: stored[keys[job]] if value is None else value for job, value in known.items()}
    _SOLVED.update(solutions)
    return [[solutions[job] for job in jobs] for jobs in wanted]


@lru_cache(maxsize=1024)
def _spline_weights(omegas: tuple[float, ...]) -> Array:
    """The weights that turn values at these frequencies into the coefficients of their spline."""
    from scipy.interpolate import CubicSpline

    return np.asarray(CubicSpline(omegas, np.eye(len(omegas))).c)


def joined(octaves: Sequence[Complex]) -> Callable[[Array], Complex]:
    """The terms as one function of frequency. Springs and dashpots are constant beyond the end."""
    from scipy.interpolate import PPoly

    at_rest = octaves[0][0, 1:]
    pieces = []
    breaks = [0.0]
    last = at_rest
    for octave in octaves:
        omegas = octave[:, 0].real.tolist()
        # The mesh may change between octaves, so each starts from the end of the last.
        pieces.append(_spline_weights(tuple(omegas)) @ np.vstack([last, octave[1:, 1:]]))
        breaks += omegas[1:]
        last = octave[-1, 1:]
    dashpot = _absorbing(last.imag - at_rest.imag) / breaks[-1]
    beyond = np.array([0 * last, 0 * last, 1j * dashpot, last])[:, None]
    coefficients = np.concatenate([*pieces, beyond], axis=1)
    return PPoly.construct_fast(coefficients, np.array([*breaks, 2 * breaks[-1]]))


def _absorbing(terms: Array) -> Array:
    """The terms of the nearest positive semidefinite matrix, since damping gives no energy back."""
    if not terms.any():
        return terms
    rows, columns = ROWS[: len(terms)], COLUMNS[: len(terms)]
    matrix = np.zeros((6, 6))
    matrix[rows, columns] = matrix[columns, rows] = terms
    values, vectors = np.linalg.eigh(matrix)
    return np.asarray(((vectors * np.maximum(values, 0.0)) @ vectors.T)[rows, columns])


@lru_cache(maxsize=512)
def impedance_curve(
    curve: BaseCurve, octave: int, store: Store | None
) -> Callable[[Array], Complex]:
    """The terms of a base's impedance against frequency, solved up to the top of `octave`."""
    return joined(solve([curve], octave_top(octave), store, "Solving the ground")[0])
