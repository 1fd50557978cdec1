"""Anvils on their pads. Each adds one coordinate to the body's six: its own vertical motion."""

import math
from collections.abc import Sequence

import numpy as np

from stillblock.models.arrays import Array, Rows, diagonal, take
from stillblock.models.axes import MOTIONS, point_motion
from stillblock.models.dynamics.resonance.mode_shapes import Shape, mode_vector, named_shapes
from stillblock.models.dynamics.resonance.modes import undamped_roots, unit_mass_axes
from stillblock.models.machines.hammers import Hammer
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.support import AT_REST, Support

_ANVIL = "anvil on its pad"


def pad_squeeze(body: Body, hammers: Sequence[Hammer]) -> Array:
    """(n, hammers, 6 + hammers): how far each pad is squeezed by a unit of each coordinate."""
    rises = [point_motion(np.array(hammer.at) - body.origin)[:, 2] for hammer in hammers]
    anvils = np.broadcast_to(-np.eye(len(hammers)), (len(body.origin), len(hammers), len(hammers)))
    return np.concatenate([np.stack(rises, axis=1), anvils], axis=2)


def with_anvils(
    body: Body, springs: tuple[Array, Array], hammers: Sequence[Hammer]
) -> tuple[Array, Array, Array]:
    """M, K and C, each (n, 6 + hammers, 6 + hammers), for hammers that have pads."""
    border = ((0, 0), (0, len(hammers)), (0, len(hammers)))
    mass, stiffness, dashpot = (np.pad(matrix, border) for matrix in (body.mass_matrix, *springs))
    for number, hammer in enumerate(hammers):
        assert hammer.pad is not None
        rise = point_motion(np.array(hammer.centre) - body.origin)[:, 2]
        mass[:, :6, :6] -= hammer.anvil * rise[:, :, None] * rise[:, None, :]
        mass[:, 6 + number, 6 + number] = hammer.anvil
        squeeze = pad_squeeze(body, hammers)[:, number]
        pattern = squeeze[:, :, None] * squeeze[:, None, :]
        stiffness += hammer.pad.stiffness * pattern
        dashpot += pad_dashpot(hammer) * pattern
    return mass, stiffness, dashpot


def pad_dashpot(hammer: Hammer) -> float:
    """From the damping ratio of the anvil alone on its pad, in N s/m."""
    pad = hammer.pad
    return 0.0 if pad is None else 2 * pad.damping * math.sqrt(pad.stiffness * hammer.anvil)


def modes_with_anvils(
    support: Support, body: Body, hammers: Sequence[Hammer], modulus: float
) -> list[Shape]:
    """For a batch of one: the body's six modes, lowest first, and then each anvil's."""
    count = 6 + len(hammers)

    def system(omegas: Array) -> tuple[Array, Array, Array]:
        bodies = take(body, np.zeros(len(omegas), dtype=np.intp))
        return with_anvils(
            bodies, support.modal_springs(bodies, np.full(len(omegas), modulus), omegas), hammers
        )

    def roots(omegas: Array, modes: Rows) -> Array:
        mass, stiffness, _ = system(omegas)
        return undamped_roots(unit_mass_axes(mass), stiffness)[np.arange(len(modes)), modes]

    omegas = roots(np.full(count, AT_REST), np.arange(count))
    if support.roots_move:
        from scipy.optimize.elementwise import find_root

        bracket = (omegas / 30, omegas * 30)
        solution = find_root(
            lambda x, m: roots(x, m.astype(int)) - x, bracket, args=(np.arange(count),)
        )
        omegas = np.where(solution.success, solution.x, omegas)

    mass, stiffness, dashpot = system(omegas)
    vectors = np.array([mode_vector(mass[m], stiffness[m], m) for m in range(count)])
    pads = np.array([hammer.pad.stiffness for hammer in hammers if hammer.pad])
    squeeze = pad_squeeze(body, hammers)[0]
    in_springs = np.abs(diagonal(stiffness) - pads @ squeeze**2)[:, :6] * vectors[:, :6] ** 2
    energy = np.hstack([in_springs, pads * (vectors @ squeeze.T) ** 2])
    names = (*MOTIONS, *[_ANVIL] * len(hammers))
    shapes = named_shapes(omegas, vectors, energy, dashpot, names)
    return sorted(shapes, key=lambda shape: shape.motion == _ANVIL)
