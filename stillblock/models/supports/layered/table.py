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
    Curve,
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
_TURNED, _TURNED_SIGNS = [1, 0, 2, 4, 3, 5, 7, 6], np.array([1, 1, 1, 1, 1, 1, -1, -1])


def _scale(sizes: Array, terms: int) -> Array:
    """(n, terms): how each term grows with size on uniform soil, roughly."""
    if not sizes.shape[1]:
        return np.ones((len(sizes), terms))
    a, b = sizes[:, 0], sizes[:, -1]
    arms = np.column_stack([np.ones((len(a), 3)), b, a, np.hypot(a, b)])
    return np.asarray(np.sqrt(a * b)[:, None] * arms[:, ROWS[:terms]] * arms[:, COLUMNS[:terms]])


def solved_depths(strata: Strata, depths: tuple[float, ...]) -> tuple[float, ...]:
    """Those of the rising `depths` that the table is solved at."""
    ends = [bottom for bottom in strata.bottoms if np.isfinite(bottom)]
    each = np.array([d for d in depths if d < strata.bottoms[-1] - 0.4] or [0.0])
    wanted = [each[0], min(each[-1], max(ends, default=0.0) if not strata.on_rock else np.inf)]
    for top, bottom in zip(strata.tops, ends, strict=False):
        wanted += [depth for depth in bottom - _ABOVE if depth > top + 0.1]
    # Below the last interface nothing changes, so the depth at or under it is the one to take.
    places = np.minimum(np.searchsorted(each, np.array(wanted) - 1e-6), len(each) - 1)
    return tuple(np.unique(each[places]).tolist())


class Table:
    def __init__(
        self, strata: Strata, footprint: Footprint, depths: tuple[float, ...], store: Store | None
    ) -> None:
        self._strata, self._footprint, self._store = strata, replace(footprint, rough=True), store
        self._depths = np.array(depths)
        self._step = (
            float(np.clip(0.7 * strata.least_damping, 0.02, 0.04)) if strata.on_rock else 0.05
        )
        # The first and last coarse cells of size that it covers, and its last octave.
        self._cells, self._octave = (10**6, -(10**6)), -1
        self._values = np.empty(0)

    def _time(self, depth: Array) -> Array:
        """Over rock, a cut-off moves with the depth. Frequency times this keeps it in place."""
        if not self._strata.on_rock:
            return np.ones(len(depth))
        return np.maximum(self._strata.travel_time(depth), 1e-4)

    def _cover(self, places: Array, omega: float) -> None:
        ends = (int(np.floor(places.min())), int(np.floor(places.max()))) if places.size else (0, 0)
        cells = min(ends[0], self._cells[0]), max(ends[1], self._cells[1])
        octave = max(octave_of(omega), self._octave)
        if (cells, octave) != (self._cells, self._octave):
            self._values = self._filled(cells, octave)
            self._cells, self._octave = cells, octave

    def _filled(self, cells: tuple[int, int], octave: int) -> Array:
        """(depths, finer sizes..., frequencies, 2 x terms)."""
        shared, top = self._footprint, octave_top(octave)
        lattice = np.exp(_STEP * np.arange(cells[0] - 1, cells[1] + 3)).round(9).tolist()
        bases = list(product(lattice, repeat=shared.free_sizes))
        distinct = sorted({tuple(sorted(sizes)) for sizes in bases})
        curves = [
            Curve(self._strata.between(depth), replace(shared, sizes=sizes or shared.sizes))
            for depth in self._depths.tolist()
            for sizes in distinct
        ]
        octaves = iter(solve(curves, top, self._store, "Tabulating the ground"))
        omegas = _KNEE * np.expm1(self._step * np.arange(np.log1p(top / _KNEE) // self._step + 2))
        finer = np.zeros((_FINER * (len(lattice) - 3) + 1, len(lattice) + 1))
        first, weights = cubic(1 + np.arange(len(finer)) / _FINER)
        np.put_along_axis(finer, first[:, None] + np.arange(4), weights, axis=1)

        shape = (len(finer),) * shared.free_sizes
        values = np.empty((len(self._depths), *shape, len(omegas), 2 * shared.terms))
        for sheet in range(len(self._depths)):
            own = {sizes: joined(next(octaves))(omegas) for sizes in distinct}
            each = [own[s] if s in own else own[s[::-1]][:, _TURNED] * _TURNED_SIGNS for s in bases]
            scaled = np.array(each) / _scale(np.array(bases), shared.terms)[:, None]
            coarse = scaled.view(float).reshape(*(len(lattice),) * len(shape), len(omegas), -1)
            for axis in range(len(shape)):
                coarse = np.moveaxis(np.tensordot(finer[:, :-1], coarse, (1, axis)), 0, axis)
            values[sheet] = coarse
        return values

    def _sheets(self, depth: Array) -> list[tuple[Rows, Array]]:
        if len(self._depths) == 1:
            return [(np.zeros(len(depth), dtype=np.intp), np.ones(len(depth)))]
        place = np.interp(depth, self._depths, np.arange(len(self._depths)))
        upper = np.minimum(place.astype(np.intp), len(self._depths) - 2)
        return [(upper, 1 - (place - upper)), (upper + 1, place - upper)]

    def terms(self, sizes: Array, depth: Array, omegas: Array) -> Complex:
        """(n, frequencies, terms), for bases of (n, free sizes)."""
        from scipy.sparse import csr_array

        sheets, places = self._sheets(depth), np.log(sizes) / _STEP
        moved = [
            omegas * (self._time(depth) / self._time(self._depths[s]))[:, None] for s, _ in sheets
        ]
        self._cover(places, max(float(each.max()) for each in moved))
        along, count, width = (self._values.shape[axis] for axis in (-3, -2, -1))

        corners, shares = np.zeros((len(sizes), 1), dtype=np.intp), np.ones((len(sizes), 1))
        for place in (_FINER * (places - self._cells[0])).T:
            whole = place.astype(np.intp)[:, None]
            part, corners = place[:, None] - whole, corners * along + whole
            corners, shares = (
                np.hstack([corners, corners + 1]),
                np.hstack([shares * (1 - part), shares * part]),
            )
        per_sheet = self._values[0].size // (count * width)
        columns = np.empty((*omegas.shape, len(sheets), 2, corners.shape[1]), dtype=np.int32)
        weights = np.empty(columns.shape)
        for number, ((sheet, share), omega) in enumerate(zip(sheets, moved, strict=True)):
            place = np.log1p(omega / _KNEE) / self._step
            whole = place.astype(np.intp)
            part, own = (place - whole)[..., None], (shares * share[:, None])[:, None]
            first = ((sheet[:, None] * per_sheet + corners) * count)[:, None] + whole[..., None]
            columns[:, :, number, 0], columns[:, :, number, 1] = first, first + 1
            weights[:, :, number, 0], weights[:, :, number, 1] = own * (1 - part), own * part
        flat = self._values.reshape(-1, width)
        starts = np.arange(omegas.size + 1, dtype=np.int32) * columns[0, 0].size
        found = (
            csr_array((weights.ravel(), columns.ravel(), starts), (omegas.size, len(flat))) @ flat
        )
        found = found.view(complex).reshape(*omegas.shape, -1)
        return np.asarray(found * _scale(sizes, width // 2)[:, None])


table_for = lru_cache(maxsize=4)(Table)
