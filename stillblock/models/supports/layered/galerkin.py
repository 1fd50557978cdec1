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
class Partition:
    """A plan that is scaled to a unit square, and cut into rectangles.

    `breaks` are where its sides are cut along x and y, and `counts` are the numbers of shapes of
    traction on each part. `filled` lists the pairs of parts that the base covers. A plan of one
    rectangle is doubly symmetric.
    """

    breaks: tuple[tuple[float, ...], tuple[float, ...]]
    counts: tuple[tuple[int, ...], tuple[int, ...]]
    filled: tuple[tuple[int, int], ...]
    centroid: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class _System:
    """A set of unknown tractions that act only on one another, by symmetry.

    Each unknown is a direction, a shape along x and a shape along y. `entries` holds the index
    among the integrals of each term of their matrix, and `signs` holds its sign. They have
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
    row = np.zeros(side.even.shape[:2], dtype=np.intp)
    sign = np.ones(side.even.shape[:2])
    row[m, p] = row[p, m] = np.arange(len(m))
    sign[p, m] = -1.0 if odd else 1.0
    return (side.odd if odd else side.even)[m, p], row, sign


@lru_cache(maxsize=64)
def _scheme(partition: Partition, quadratures: tuple[Quadrature, Quadrature]) -> _Scheme:
    x, y = map(tractions, partition.breaks, partition.counts, quadratures)
    symmetric = len(partition.filled) == 1
    tables = [[_distinct(side, odd, symmetric) for odd in (0, 1)] for side in (x, y)]
    unknowns = np.array(
        [
            (direction, m, n)
            for direction, m, n in np.ndindex(3, len(x.order), len(y.order))
            if (int(x.segment[m]), int(y.segment[n])) in partition.filled
        ]
    )
    direction, m, n = unknowns.T
    if symmetric:
        # There are four classes of symmetry. A traction along x mirrors the other way in x from a
        # vertical one, and likewise for y.
        symmetry = (m + (direction == 0)) % 2 + 2 * ((n + (direction == 1)) % 2)
        classes = [unknowns[symmetry == number] for number in np.unique(symmetry)]
    else:
        classes = [unknowns]
    systems = [_system((x, y), tables, members, partition.centroid) for members in classes]
    return _Scheme((x, y), tuple((even[0], odd[0]) for even, odd in tables), tuple(systems))


def _system(
    sides: tuple[Tractions, Tractions],
    tables: list[list[tuple[Array, Rows, Array]]],
    unknowns: Rows,
    centroid: tuple[float, ...],
) -> _System:
    """`tables` holds `_distinct` for each side, for even and for odd kernels."""
    direction, m, n = unknowns.T
    kernel = _KERNEL_OF[np.ix_(direction, direction)]
    signs = _SIGN_OF[np.ix_(direction, direction)]
    pairs_x, pairs_y = np.ix_(m, m), np.ix_(n, n)
    entries = np.zeros_like(kernel)
    start = 0
    for number, (odd_x, odd_y) in enumerate(_KERNELS.values()):
        weights_x, row_x, sign_x = tables[0][odd_x]
        weights_y, row_y, sign_y = tables[1][odd_y]
        uses_kernel = kernel == number
        entries[uses_kernel] = (start + row_x[pairs_x] * len(weights_y) + row_y[pairs_y])[
            uses_kernel
        ]
        signs[uses_kernel] *= (sign_x[pairs_x] * sign_y[pairs_y])[uses_kernel]
        start += len(weights_x) * len(weights_y)
    resultants = _resultants(sides, (direction, m, n), np.array(centroid))
    motions = np.flatnonzero(np.abs(resultants).max(axis=(0, 1)) > 1e-9)
    return _System((direction, m, n), entries, signs, resultants[..., motions], motions)


def _resultants(
    sides: tuple[Tractions, Tractions], unknowns: tuple[Rows, Rows, Rows], centroid: Array
) -> Array:
    """The force and moment of each traction about the centroid, (unknowns, 3, 6).

    The three parts are: that which is constant, and those that grow with the sides along x and y.
    """
    x, y = sides
    direction, m, n = unknowns
    force = x.force[m] * y.force[n]
    unit = np.eye(3)[direction]
    first_moments = np.column_stack([x.moment[m] * y.force[n], x.force[m] * y.moment[n]])
    arms = first_moments - force[:, None] * centroid
    resultants = np.zeros((len(m), 3, 6))
    resultants[:, 0, :3] = force[:, None] * unit
    resultants[:, 1:, 3:] = arms[..., None] * np.cross(np.eye(3)[:2], unit[:, None])
    return resultants


def _flexibilities(
    surface: Surface, scheme: _Scheme, size: Array
) -> Iterator[tuple[_System, Rows, Complex]]:
    """The matrix of each system, for a few of the frequencies at a time."""
    x, y = scheme.sides
    kernels = surface.displacements(size[0] * x.nodes, size[1] * y.nodes)
    count = len(surface.omegas)
    parts = []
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

    partition: Partition
    size: Array
    quadratures: tuple[Quadrature, Quadrature]

    @property
    def sides(self) -> tuple[Tractions, Tractions]:
        return _scheme(self.partition, self.quadratures).sides

    def rigid(self, surface: Surface) -> Complex:
        """The impedance of the rigid base about its centroid, (frequencies, 6, 6)."""
        impedance = np.zeros((len(surface.omegas), 6, 6), dtype=complex)
        for system, rows, matrix in _flexibilities(
            surface, _scheme(self.partition, self.quadratures), self.size
        ):
            resultants = np.append(1.0, self.size) @ system.resultants
            solved = resultants.T @ np.linalg.solve(matrix, resultants)
            impedance[np.ix_(rows, system.motions, system.motions)] = solved
        return (impedance + impedance.mT) / 2

    def tractions(self, surface: Surface, work: Array | Complex) -> Complex:
        """The amount of each traction in some motions, (frequencies, 3, along x, along y, motions).

        `work` (3, along x, along y, motions) is that of each traction on each motion.
        """
        amounts = np.zeros((len(surface.omegas), *work.shape), dtype=complex)
        for system, rows, matrix in _flexibilities(
            surface, _scheme(self.partition, self.quadratures), self.size
        ):
            amounts[rows[:, None], *system.unknowns] = np.linalg.solve(
                matrix, work[system.unknowns]
            )
        return amounts
