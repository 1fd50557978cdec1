"""Axes, and how a rigid body's motions and loads carry from one point to another.

x runs along the shaft, y across it, and z up. The six motions are always in the order x, y, z, then
rotation about x, y, z, by the right-hand rule.
"""

import numpy as np

from stillblock.models.arrays import Array

COMPONENTS = ("fx", "fy", "fz", "mx", "my", "mz")
DIRECTIONS = ("x", "y", "z")
MOTIONS = (
    "sliding along x",
    "sliding along y",
    "vertical",
    "rocking about x",
    "rocking about y",
    "torsion",
)


def point_motion(arm: Array) -> Array:
    """The (..., 3, 6) matrix from a body's six small motions to those of a point at `arm` m."""
    matrix = np.zeros((*arm.shape[:-1], 3, 6))
    x, y, z = arm[..., 0], arm[..., 1], arm[..., 2]
    matrix[..., 0, 0] = matrix[..., 1, 1] = matrix[..., 2, 2] = 1
    matrix[..., 0, 4], matrix[..., 0, 5] = z, -y
    matrix[..., 1, 3], matrix[..., 1, 5] = -z, x
    matrix[..., 2, 3], matrix[..., 2, 4] = y, -x
    return matrix


def carry(arm: Array) -> Array:
    """The (..., 6, 6) matrix that carries a load at `arm` m to the reference point, by statics."""
    matrix = np.zeros((*arm.shape[:-1], 6, 6))
    matrix[..., :3] = point_motion(arm).mT
    matrix[..., 3, 3] = matrix[..., 4, 4] = matrix[..., 5, 5] = 1
    return matrix
