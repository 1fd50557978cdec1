"""Frames of straight Timoshenko beams, with six freedoms at each node."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array

# The share of a rectangle's area that carries shear (Cowper 1966, second-hand).
_SHEAR_AREA_SHARE = 5 / 6


@dataclass(frozen=True)
class Material:
    """An elastic material, in Pa and kg/m^3. `modulus` is Young's."""

    modulus: float
    poisson: float
    density: float

    @property
    def shear_modulus(self) -> float:
        return self.modulus / (2 + 2 * self.poisson)


@dataclass(frozen=True)
class Beam:
    """A rectangular beam between two nodes, with its sides in m.

    Its `width` is horizontal, and lies along y if the beam is vertical.
    """

    start: int
    end: int
    width: float
    depth: float


def _bending_matrices(length: float, rigidity: float, shear: float) -> tuple[Array, Array]:
    """The stiffness, and the mass for 1 kg/m, of each end's deflection and slope."""
    # Timoshenko's ratio of the flexibility in shear to that in bending.
    phi = 12 * rigidity / (shear * length**2)
    scale = np.array([1, length, 1, length])
    stiffness = np.array(
        [[12, 6, -12, 6], [6, 4 + phi, -6, 2 - phi], [-12, -6, 12, -6], [6, 2 - phi, -6, 4 + phi]]
    )
    mass = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]])
    scales = np.outer(scale, scale)
    return stiffness * scales * rigidity / length**3 / (1 + phi), mass * scales * length / 420


def _local_matrices(length: float, beam: Beam, material: Material) -> Array:
    """The stiffness and the mass, (2, 12, 12), of a beam that lies along x."""
    width, depth = beam.width, beam.depth
    area = width * depth
    short, long = sorted((width, depth))
    # Saint-Venant's constant of a rectangle, by the usual fit.
    twist = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
    matrices = np.zeros((2, 12, 12))
    stiffness, mass = matrices

    # Stretching and twisting both vary linearly along the beam.
    rod_stiffness = np.array([[1, -1], [-1, 1]]) / length
    rod_mass = np.array([[2, 1], [1, 2]]) * length / 6
    for freedom, rigidity, inertia in (
        (0, material.modulus * area, area),
        (3, material.shear_modulus * twist, area * (width**2 + depth**2) / 12),
    ):
        block = np.ix_([freedom, freedom + 6], [freedom, freedom + 6])
        stiffness[block] = rigidity * rod_stiffness
        mass[block] = material.density * inertia * rod_mass

    # Bending along y, and then along z, where the slope is minus the rotation.
    shear = material.shear_modulus * area
    for freedoms, side, sense in (([1, 5, 7, 11], width, 1), ([2, 4, 8, 10], depth, -1)):
        rigidity = material.modulus * area * side**2 / 12
        bending, unit_mass = _bending_matrices(length, rigidity, _SHEAR_AREA_SHARE * shear)
        signs = sense ** np.add.outer([0, 1] * 2, [0, 1] * 2)
        block = np.ix_(freedoms, freedoms)
        stiffness[block] = signs * bending
        mass[block] = signs * material.density * area * unit_mass
    return matrices


def frame_matrices(nodes: Array, beams: Sequence[Beam], material: Material) -> Array:
    """The stiffness and the mass, (2, 6 x nodes, 6 x nodes), of a frame with no supports."""
    matrices = np.zeros((2, 6 * len(nodes), 6 * len(nodes)))
    for beam in beams:
        span = nodes[beam.end] - nodes[beam.start]
        length, in_plan = float(np.linalg.norm(span)), float(np.hypot(*span[:2]))
        across = (
            np.array([-span[1], span[0], 0]) / in_plan if in_plan else np.array([0.0, 1.0, 0.0])
        )
        turn = np.kron(np.eye(4), [span / length, across, np.cross(span / length, across)])
        freedoms = np.add.outer([6 * beam.start, 6 * beam.end], np.arange(6)).ravel()
        matrices[:, freedoms[:, None], freedoms] += (
            turn.T @ _local_matrices(length, beam, material) @ turn
        )
    return matrices
