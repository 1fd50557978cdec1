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
_LINE_INTEGRALS = {
    (False, False): np.array([[4, 2, -1], [2, 16, 2], [-1, 2, 4]]) / 30,
    (True, True): np.array([[7, -8, 1], [-8, 16, -8], [1, -8, 7]]) / 3,
    (False, True): np.array([[-3, 4, -1], [-4, 0, 4], [1, -4, 3]]) / 6,
    (True, False): np.array([[-3, -4, 1], [4, 0, -4], [-1, 4, 3]]) / 6,
}


def _cube_integrals(first: int | None, second: int | None) -> Array:
    """The integrals (27, 27) of each pair of shapes over a unit cube.

    Each shape of the pair is differentiated along its given axis, or not at all for None.
    """
    return reduce(np.kron, (_LINE_INTEGRALS[axis == first, axis == second] for axis in range(3)))


@cache
def _patterns(poisson: float) -> Array:
    """What each pair of slopes adds to the stiffness of a unit cube with a unit modulus.

    The axes are (slope, slope, node, node, direction, direction).
    """
    shear = 1 / (2 + 2 * poisson)
    lame = poisson / (1 + poisson) / (1 - 2 * poisson)
    unit = np.eye(3)
    patterns = np.empty((3, 3, 27, 27, 3, 3))
    for i, j in np.ndindex(3, 3):
        pair = np.outer(unit[i], unit[j])
        patterns[i, j] = _cube_integrals(i, j)[..., None, None] * (
            lame * pair + shear * (pair.T + unit * (i == j))
        )
    return patterns


def _assembled(mesh: Mesh, scales: Array, patterns: Array) -> Any:
    """The sparse matrix of the whole mesh, with a k x k block for each pair of nodes.

    A brick's matrix is the sum of the `patterns` (terms, 27, 27, k, k), each times the brick's
    entry in `scales` (bricks, terms).
    """
    from scipy.sparse import bsr_array, csr_array

    nodes = mesh.nodes_of(mesh.bricks)
    count = len(mesh.places)
    terms, *_, k = patterns.shape
    # Bricks that share a pair of nodes add into the same block.
    pairs, pair_numbers = np.unique(
        (nodes[:, :, None] * count + nodes[:, None, :]).ravel(), return_inverse=True
    )
    summing = csr_array(
        (np.ones(len(pair_numbers)), pair_numbers, np.arange(len(pair_numbers) + 1))
    ).T
    blocks = summing @ (scales @ patterns.reshape(terms, -1)).reshape(-1, k * k)
    starts = np.searchsorted(pairs, count * np.arange(count + 1))
    return bsr_array((blocks.reshape(-1, k, k), pairs % count, starts)).tocsr()


def stiffness_matrix(mesh: Mesh, modulus: float, poisson: float) -> Any:
    """The sparse stiffness matrix, with three freedoms at each node, in N/m."""
    low, high = mesh.corners(mesh.bricks)
    sides = high - low
    scales = modulus * sides.prod(axis=1)[:, None, None] / (sides[:, :, None] * sides[:, None, :])
    return _assembled(mesh, scales.reshape(-1, 9), _patterns(poisson).reshape(9, 27, 27, 3, 3))


def mass_matrix(mesh: Mesh, density: float) -> Any:
    """The sparse mass matrix (nodes, nodes), in kg. It is the same along each axis."""
    low, high = mesh.corners(mesh.bricks)
    scales = density * (high - low).prod(axis=1, keepdims=True)
    return _assembled(mesh, scales, _cube_integrals(None, None).reshape(1, 27, 27, 1, 1))
