"""The impedance of a base made of rectangles, by Galerkin's method on its tractions."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stillblock.models.arrays import Array, Complex, Rows
from stillblock.models.ground.green import Surface
from stillblock.models.supports.layered.tractions import Quadrature, Tractions, tractions

# The kernels in their order of storage, and whether each is odd along x and along y.
_KERNELS = {"xx": (0, 0), "yy": (0, 0), "zz": (0, 0), "xy": (1, 1), "xz": (1, 0), "yz": (0, 1)}
_KERNEL_OF = np.array([[0, 3, 4], [3, 1, 5], [4, 5, 2]])
_SIGN_OF = np.array([[1.0, 1.0, 1.0], [1.0, 1.0, 1.0], [-1.0, -1.0, 1.0]])


@dataclass(frozen=True)
class Layout:
    """A plan on a unit square: where its sides are cut along x and y, the number of shapes on each
    part, and the pairs of parts that are `filled`. One filled part alone is doubly symmetric.
    """

    breaks: tuple[tuple[float, ...], tuple[float, ...]]
    counts: tuple[tuple[int, ...], tuple[int, ...]]
    filled: tuple[tuple[int, int], ...]
    centroid: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class _System:
    """Unknowns that act only on one another: each a direction and a shape along x and along y.

    `entries` finds each term of their matrix among the integrals, and `signs` signs it. They have
    `resultants` only in some of the six `motions`.
    """

    unknowns: tuple[Rows, Rows, Rows]
    entries: Rows
    signs: Array
    resultants: Array
    motions: Rows


@dataclass(frozen=True, eq=False)
class _Scheme:
    """`weights` are those of even and of odd kernels, along x and along y, with no repeats."""

    sides: tuple[Tractions, Tractions]
    weights: tuple[tuple[Array, Array], ...]
    systems: tuple[_System, ...]


def _distinct(side: Tractions, odd: int, symmetric: bool) -> tuple[Array, Rows, Array]:
    """The weights of each pair of shapes once, and for every pair its row and its sign."""
    m, p = np.triu_indices(len(side.order))
    if symmetric:
        m, p = m[(m + p) % 2 == odd], p[(m + p) % 2 == odd]
    row, sign = np.zeros(side.even.shape[:2], dtype=np.intp), np.ones(side.even.shape[:2])
    row[m, p] = row[p, m] = np.arange(len(m))
    sign[p, m] = -1.0 if odd else 1.0
    return (side.odd if odd else side.even)[m, p], row, sign


@lru_cache(maxsize=64)
def _scheme(layout: Layout, quadratures: tuple[Quadrature, Quadrature]) -> _Scheme:
    x, y = map(tractions, layout.breaks, layout.counts, quadratures)
    symmetric = len(layout.filled) == 1
    tables = [[_distinct(side, odd, symmetric) for odd in (0, 1)] for side in (x, y)]
    unknowns = np.array(
        [
            (direction, m, n)
            for direction, m, n in np.ndindex(3, len(x.order), len(y.order))
            if (int(x.segment[m]), int(y.segment[n])) in layout.filled
        ]
    )
    direction, m, n = unknowns.T
    # A traction along x mirrors the other way from a vertical one.
    symmetry = symmetric * ((m + (direction == 0)) % 2 + 2 * ((n + (direction == 1)) % 2))
    systems = []
    for direction, m, n in (unknowns[symmetry == each].T for each in np.unique(symmetry)):
        kernel, signs = (each[np.ix_(direction, direction)] for each in (_KERNEL_OF, _SIGN_OF))
        entries, start = np.zeros_like(kernel), 0
        for number, (odd_x, odd_y) in enumerate(_KERNELS.values()):
            (of_x, row_x, sign_x), (of_y, row_y, sign_y) = tables[0][odd_x], tables[1][odd_y]
            own, mm, nn = kernel == number, np.ix_(m, m), np.ix_(n, n)
            entries[own] = (start + row_x[mm] * len(of_y) + row_y[nn])[own]
            signs[own] *= (sign_x[mm] * sign_y[nn])[own]
            start += len(of_x) * len(of_y)
        resultants = _resultants((x, y), (direction, m, n), np.array(layout.centroid))
        motions = np.flatnonzero(np.abs(resultants).max(axis=(0, 1)) > 1e-9)
        systems.append(
            _System((direction, m, n), entries, signs, resultants[..., motions], motions)
        )
    return _Scheme((x, y), tuple((even[0], odd[0]) for even, odd in tables), tuple(systems))


def _resultants(
    sides: tuple[Tractions, Tractions], unknowns: tuple[Rows, Rows, Rows], centroid: Array
) -> Array:
    """(unknowns, 3, 6): the force and moment of each traction about the centroid, as the parts that
    are constant and that grow with each side.
    """
    (x, y), (direction, m, n) = sides, unknowns
    force, unit = x.force[m] * y.force[n], np.eye(3)[direction]
    first = np.column_stack([x.moment[m] * y.force[n], x.force[m] * y.moment[n]])
    arms, found = first - force[:, None] * centroid, np.zeros((len(m), 3, 6))
    found[:, 0, :3] = force[:, None] * unit
    found[:, 1:, 3:] = arms[..., None] * np.cross(np.eye(3)[:2], unit[:, None])
    return found


def _flexibilities(
    surface: Surface, scheme: _Scheme, size: Array
) -> Iterator[tuple[_System, Rows, Complex]]:
    """The matrix of each system, for a few of the frequencies at a time."""
    kernels = surface.displacements(*(a * s.nodes for a, s in zip(size, scheme.sides, strict=True)))
    parts, count = [], len(surface.omegas)
    for name, (odd_x, odd_y) in _KERNELS.items():
        kernel = kernels[name].view(float)
        along_x = scheme.weights[0][odd_x] @ kernel.reshape(len(kernel), -1)
        both = scheme.weights[1][odd_y] @ along_x.reshape(-1, *kernel.shape[1:])
        parts.append(both.view(complex).reshape(-1, count))
    integrals = np.ascontiguousarray(np.concatenate(parts).T)
    for system in scheme.systems:
        chunks = min(count, 1 + count * system.entries.size // 200_000)
        for rows in np.array_split(np.arange(count), chunks):
            yield system, rows, integrals[rows].take(system.entries, axis=1) * system.signs


@dataclass(frozen=True, eq=False)
class Contact:
    """A base with overall sides of `size` m, and the tractions under it."""

    layout: Layout
    size: Array
    quadratures: tuple[Quadrature, Quadrature]

    @property
    def sides(self) -> tuple[Tractions, Tractions]:
        return _scheme(self.layout, self.quadratures).sides

    def rigid(self, surface: Surface) -> Complex:
        """(frequencies, 6, 6): the impedance of the rigid base, about its centroid."""
        found = np.zeros((len(surface.omegas), 6, 6), dtype=complex)
        for system, rows, matrix in _flexibilities(
            surface, _scheme(self.layout, self.quadratures), self.size
        ):
            resultants = np.append(1.0, self.size) @ system.resultants
            solved = resultants.T @ np.linalg.solve(matrix, resultants)
            found[np.ix_(rows, system.motions, system.motions)] = solved
        return (found + found.mT) / 2

    def tractions(self, surface: Surface, work: Array | Complex) -> Complex:
        """(frequencies, 3, along x, along y, motions): how much of each traction some motions need.

        `work` (3, along x, along y, motions) is that of each traction on each motion.
        """
        found = np.zeros((len(surface.omegas), *work.shape), dtype=complex)
        for system, rows, matrix in _flexibilities(
            surface, _scheme(self.layout, self.quadratures), self.size
        ):
            found[rows[:, None], *system.unknowns] = np.linalg.solve(matrix, work[system.unknowns])
        return found
