"""The stiffness and mass of a mesh of 27-node bricks.

Each brick is square to the axes, so its matrices are products of those of a line. That is about a
hundred times as fast as scikit-fem's general assembly, against which it is tested.
"""

from functools import cache, reduce
from typing import Any

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.structures.elastic.mesh import Mesh

# Over a unit line, the integrals of each pair of shapes, with or without a slope of either.
_OF_A_LINE = {
    (False, False): np.array([[4, 2, -1], [2, 16, 2], [-1, 2, 4]]) / 30,
    (True, True): np.array([[7, -8, 1], [-8, 16, -8], [1, -8, 7]]) / 3,
    (False, True): np.array([[-3, 4, -1], [-4, 0, 4], [1, -4, 3]]) / 6,
    (True, False): np.array([[-3, -4, 1], [4, 0, -4], [-1, 4, 3]]) / 6,
}


def _of_a_cube(first: int | None, second: int | None) -> Array:
    """(27, 27), with the slopes along these axes."""
    return reduce(np.kron, (_OF_A_LINE[axis == first, axis == second] for axis in range(3)))


@cache
def _patterns(poisson: float) -> Array:
    """(3, 3, 27, 27, 3, 3): what each pair of slopes adds to a unit cube, for a unit modulus."""
    shear, lame, unit = (
        1 / (2 + 2 * poisson),
        poisson / (1 + poisson) / (1 - 2 * poisson),
        np.eye(3),
    )
    found = np.empty((3, 3, 27, 27, 3, 3))
    for i, j in np.ndindex(3, 3):
        pair = np.outer(unit[i], unit[j])
        found[i, j] = _of_a_cube(i, j)[..., None, None] * (
            lame * pair + shear * (pair.T + unit * (i == j))
        )
    return found


def _assembled(mesh: Mesh, scales: Array, patterns: Array) -> Any:
    """From (bricks, terms) and (terms, 27, 27, k, k), to a sparse matrix of k x k blocks."""
    from scipy.sparse import bsr_array, csr_array

    nodes, count, (terms, *_, k) = mesh.nodes_of(mesh.bricks), len(mesh.places), patterns.shape
    pairs, which = np.unique(
        (nodes[:, :, None] * count + nodes[:, None, :]).ravel(), return_inverse=True
    )
    summing = csr_array((np.ones(len(which)), which, np.arange(len(which) + 1))).T
    blocks = summing @ (scales @ patterns.reshape(terms, -1)).reshape(-1, k * k)
    starts = np.searchsorted(pairs, count * np.arange(count + 1))
    return bsr_array((blocks.reshape(-1, k, k), pairs % count, starts)).tocsr()


def stiffness_matrix(mesh: Mesh, modulus: float, poisson: float) -> Any:
    """Sparse, with three freedoms at each node, in N/m."""
    low, high = mesh.corners(mesh.bricks)
    sides = high - low
    scales = modulus * sides.prod(axis=1)[:, None, None] / (sides[:, :, None] * sides[:, None, :])
    return _assembled(mesh, scales.reshape(-1, 9), _patterns(poisson).reshape(9, 27, 27, 3, 3))


def mass_matrix(mesh: Mesh, density: float) -> Any:
    """Sparse (nodes, nodes) in kg. It is the same along each axis."""
    low, high = mesh.corners(mesh.bricks)
    scales = density * (high - low).prod(axis=1, keepdims=True)
    return _assembled(mesh, scales, _of_a_cube(None, None).reshape(1, 27, 27, 1, 1))
