"""Frames of straight Timoshenko beams, with six freedoms at each node."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array

# Of a rectangle, the share of its area that carries shear (Cowper 1966, second-hand).
_IN_SHEAR = 5 / 6


@dataclass(frozen=True)
class Material:
    """In Pa and kg/m^3."""

    modulus: float
    poisson: float
    density: float

    @property
    def shear_modulus(self) -> float:
        return self.modulus / (2 + 2 * self.poisson)


@dataclass(frozen=True)
class Member:
    """A rectangular beam between two nodes. Its `width` lies level, and along y if it stands
    upright. In m.
    """

    start: int
    end: int
    width: float
    depth: float


def _in_bending(length: float, rigidity: float, shear: float) -> tuple[Array, Array]:
    """The stiffness, and the mass for 1 kg/m, of each end's deflection and slope."""
    lag, scale = 12 * rigidity / (shear * length**2), np.array([1, length, 1, length])
    stiffness = np.array(
        [[12, 6, -12, 6], [6, 4 + lag, -6, 2 - lag], [-12, -6, 12, -6], [6, 2 - lag, -6, 4 + lag]]
    )
    mass = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]])
    scales = np.outer(scale, scale)
    return stiffness * scales * rigidity / length**3 / (1 + lag), mass * scales * length / 420


def _along_x(length: float, member: Member, material: Material) -> Array:
    """(2, 12, 12): its stiffness and its mass."""
    width, depth, found = member.width, member.depth, np.zeros((2, 12, 12))
    area, (short, long) = width * depth, sorted((width, depth))
    # Saint-Venant's constant of a rectangle, by the usual fit.
    twist = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
    stretched, spread = (
        np.array([[1, -1], [-1, 1]]) / length,
        np.array([[2, 1], [1, 2]]) * length / 6,
    )
    for freedom, rigidity, inertia in (
        (0, material.modulus * area, area),
        (3, material.shear_modulus * twist, area * (width**2 + depth**2) / 12),
    ):
        own = np.ix_([freedom, freedom + 6], [freedom, freedom + 6])
        found[0][own], found[1][own] = rigidity * stretched, material.density * inertia * spread
    for freedoms, side, sense in (([1, 5, 7, 11], width, 1), ([2, 4, 8, 10], depth, -1)):
        rigidity, shear = material.modulus * area * side**2 / 12, material.shear_modulus * area
        stiffness, mass = _in_bending(length, rigidity, _IN_SHEAR * shear)
        own, signs = np.ix_(freedoms, freedoms), sense ** np.add.outer([0, 1] * 2, [0, 1] * 2)
        found[0][own], found[1][own] = signs * stiffness, signs * material.density * area * mass
    return found


def frame_matrices(nodes: Array, members: Sequence[Member], material: Material) -> Array:
    """(2, 6 x nodes, 6 x nodes): the stiffness and the mass, with nothing held."""
    found = np.zeros((2, 6 * len(nodes), 6 * len(nodes)))
    for member in members:
        span = nodes[member.end] - nodes[member.start]
        length, level = float(np.linalg.norm(span)), float(np.hypot(*span[:2]))
        across = np.array([-span[1], span[0], 0]) / level if level else np.array([0.0, 1.0, 0.0])
        turn = np.kron(np.eye(4), [span / length, across, np.cross(span / length, across)])
        own = np.add.outer([6 * member.start, 6 * member.end], np.arange(6)).ravel()
        found[:, own[:, None], own] += turn.T @ _along_x(length, member, material) @ turn
    return found
