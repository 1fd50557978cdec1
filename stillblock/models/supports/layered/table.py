"""A table of impedance over the size of the base, its depth and frequency, for searching on.

Bases are solved on a fixed, coarse lattice of sizes. Cubics fill a finer one, on which straight
lines are enough. The table grows when it is asked for something outside it.
"""

from dataclasses import replace
from functools import lru_cache
from itertools import product

import numpy as np

from stillblock.models.arrays import Array, Complex, Rows
from stillblock.models.ground.green import cubic
from stillblock.models.ground.strata import Strata
from stillblock.models.supports.layered.curves import (
    BaseCurve,
    Store,
    joined,
    octave_of,
    octave_top,
    solve,
)
from stillblock.models.supports.layered.footprints import Footprint
from stillblock.models.supports.terms import COLUMNS, ROWS

# The step in the log of a size between solved bases, and the finer steps in each.
_STEP, _FINER = 0.36, 4
# Frequencies are evenly spaced in log(1 + w/this), in rad/s.
_KNEE = 12.0
# Depths are solved at these distances above each interface, in m.
_ABOVE = np.array([0.0, 0.2, 0.5, 0.9, 1.4, 2.0, 2.8, 3.8, 5.0, 7.0, 10.0, 15.0])
# A rectangle turned through a right angle has its terms in this order, with these signs.
_TURNED = [1, 0, 2, 4, 3, 5, 7, 6]
_TURNED_SIGNS = np.array([1, 1, 1, 1, 1, 1, -1, -1])


def _growth(sizes: Array, terms: int) -> Array:
    """Roughly how each term grows with size, (n, terms). The table holds the terms over this."""
    if not sizes.shape[1]:
        return np.ones((len(sizes), terms))
    a, b = sizes[:, 0], sizes[:, -1]
    arms = np.column_stack([np.ones((len(a), 3)), b, a, np.hypot(a, b)])
    return np.asarray(np.sqrt(a * b)[:, None] * arms[:, ROWS[:terms]] * arms[:, COLUMNS[:terms]])


def solved_depths(strata: Strata, depths: tuple[float, ...]) -> tuple[float, ...]:
    """The depths to solve the table at, chosen from the `depths` of a search, in rising order."""
    interfaces = [bottom for bottom in strata.bottoms if np.isfinite(bottom)]
    candidates = np.array([depth for depth in depths if depth < strata.bottoms[-1] - 0.4] or [0.0])
    deepest = candidates[-1]
    if not strata.on_rock:
        deepest = min(deepest, max(interfaces, default=0.0))
    wanted = [candidates[0], deepest]
    for top, bottom in zip(strata.tops, interfaces, strict=False):
        wanted += [depth for depth in bottom - _ABOVE if depth > top + 0.1]
    # Below the last interface nothing changes, so the depth at or under it is the one to take.
    places = np.minimum(np.searchsorted(candidates, np.array(wanted) - 1e-6), len(candidates) - 1)
    return tuple(np.unique(candidates[places]).tolist())


class ImpedanceTable:
    """The impedance of one kind of footprint on some strata, at any size and depth."""

    def __init__(
        self, strata: Strata, footprint: Footprint, depths: tuple[float, ...], store: Store | None
    ) -> None:
        self._strata = strata
        self._footprint = replace(footprint, rough=True)
        self._store = store
        self._depths = np.array(depths)
        self._step = (
            float(np.clip(0.7 * strata.least_damping, 0.02, 0.04)) if strata.on_rock else 0.05
        )
        # The first and last coarse cells of size that it covers, and its last octave.
        self._cells = (10**6, -(10**6))
        self._octave = -1
        self._values: Array = np.empty(0)

    def _time(self, depth: Array) -> Array:
        """The travel time to the rock, in s, or 1 if there is none.

        The cut-off frequency moves with the depth of the base, but frequency times this time does
        not. Depths are therefore interpolated at equal values of that product.
        """
        if not self._strata.on_rock:
            return np.ones(len(depth))
        return np.maximum(self._strata.travel_time(depth), 1e-4)

    def _cover(self, places: Array, omega: float) -> None:
        """Grows the table to cover these places on the coarse lattice, and up to `omega`."""
        ends = (int(np.floor(places.min())), int(np.floor(places.max()))) if places.size else (0, 0)
        cells = min(ends[0], self._cells[0]), max(ends[1], self._cells[1])
        octave = max(octave_of(omega), self._octave)
        if (cells, octave) != (self._cells, self._octave):
            self._values = self._filled(cells, octave)
            self._cells, self._octave = cells, octave

    def _filled(self, cells: tuple[int, int], octave: int) -> Array:
        """The table's values, (depths, finer sizes..., frequencies, 2 x terms)."""
        shared = self._footprint
        top = octave_top(octave)
        lattice = np.exp(_STEP * np.arange(cells[0] - 1, cells[1] + 3)).round(9).tolist()
        bases = list(product(lattice, repeat=shared.free_sizes))
        # A rectangle and its turned twin need only one solution.
        distinct = sorted({tuple(sorted(sizes)) for sizes in bases})
        curves = [
            BaseCurve(self._strata.between(depth), replace(shared, sizes=sizes or shared.sizes))
            for depth in self._depths.tolist()
            for sizes in distinct
        ]
        octaves = iter(solve(curves, top, self._store, "Tabulating the ground"))
        omegas = _KNEE * np.expm1(self._step * np.arange(np.log1p(top / _KNEE) // self._step + 2))

        # The cubic weights that take the coarse lattice of sizes to the finer one.
        finer = np.zeros((_FINER * (len(lattice) - 3) + 1, len(lattice) + 1))
        first, weights = cubic(1 + np.arange(len(finer)) / _FINER)
        np.put_along_axis(finer, first[:, None] + np.arange(4), weights, axis=1)

        shape = (len(finer),) * shared.free_sizes
        values = np.empty((len(self._depths), *shape, len(omegas), 2 * shared.terms))
        for level in range(len(self._depths)):
            solved = {sizes: joined(next(octaves))(omegas) for sizes in distinct}
            terms = [
                solved[sizes]
                if sizes in solved
                else solved[sizes[::-1]][:, _TURNED] * _TURNED_SIGNS
                for sizes in bases
            ]
            scaled = np.array(terms) / _growth(np.array(bases), shared.terms)[:, None]
            coarse = scaled.view(float).reshape(*(len(lattice),) * len(shape), len(omegas), -1)
            for axis in range(len(shape)):
                coarse = np.moveaxis(np.tensordot(finer[:, :-1], coarse, (1, axis)), 0, axis)
            values[level] = coarse
        return values

    def _bracketing_depths(self, depth: Array) -> list[tuple[Rows, Array]]:
        """The index and the weight of the solved depths above and below each depth."""
        if len(self._depths) == 1:
            return [(np.zeros(len(depth), dtype=np.intp), np.ones(len(depth)))]
        place = np.interp(depth, self._depths, np.arange(len(self._depths)))
        upper = np.minimum(place.astype(np.intp), len(self._depths) - 2)
        return [(upper, 1 - (place - upper)), (upper + 1, place - upper)]

    def _corners(self, places: Array) -> tuple[Rows, Array]:
        """The corners of each base's cell of sizes, as flat indices, and their weights."""
        along = self._values.shape[-3]
        corners = np.zeros((len(places), 1), dtype=np.intp)
        shares = np.ones((len(places), 1))
        for place in (_FINER * (places - self._cells[0])).T:
            whole = place.astype(np.intp)[:, None]
            part = place[:, None] - whole
            corners = corners * along + whole
            corners = np.hstack([corners, corners + 1])
            shares = np.hstack([shares * (1 - part), shares * part])
        return corners, shares

    def terms(self, sizes: Array, depth: Array, omegas: Array) -> Complex:
        """The impedance (n, frequencies, terms) of bases with `sizes` (n, free sizes)."""
        from scipy.sparse import csr_array

        levels = self._bracketing_depths(depth)
        places = np.log(sizes) / _STEP
        shifted = [
            omegas * (self._time(depth) / self._time(self._depths[level]))[:, None]
            for level, _ in levels
        ]
        self._cover(places, max(float(omega.max()) for omega in shifted))
        corners, shares = self._corners(places)

        # Linear interpolation in depth, frequency and size is one sparse product with the table.
        count, width = self._values.shape[-2:]
        per_level = self._values[0].size // (count * width)
        columns = np.empty((*omegas.shape, len(levels), 2, corners.shape[1]), dtype=np.int32)
        weights = np.empty(columns.shape)
        for number, ((level, share), omega) in enumerate(zip(levels, shifted, strict=True)):
            place = np.log1p(omega / _KNEE) / self._step
            whole = place.astype(np.intp)
            part = (place - whole)[..., None]
            weight = (shares * share[:, None])[:, None]
            first = ((level[:, None] * per_level + corners) * count)[:, None] + whole[..., None]
            columns[:, :, number, 0] = first
            columns[:, :, number, 1] = first + 1
            weights[:, :, number, 0] = weight * (1 - part)
            weights[:, :, number, 1] = weight * part
        flat = self._values.reshape(-1, width)
        starts = np.arange(omegas.size + 1, dtype=np.int32) * columns[0, 0].size
        interpolation = csr_array(
            (weights.ravel(), columns.ravel(), starts), (omegas.size, len(flat))
        )
        terms = (interpolation @ flat).view(complex).reshape(*omegas.shape, -1)
        return np.asarray(terms * _growth(sizes, width // 2)[:, None])


table_for = lru_cache(maxsize=4)(ImpedanceTable)
