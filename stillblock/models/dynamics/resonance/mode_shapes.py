"""The shape of each mode of one design, and the motion that it is named after."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, diagonal, take
from stillblock.models.axes import MOTIONS
from stillblock.models.dynamics.resonance.modes import unit_mass_axes
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.support import Support
from stillblock.models.ties import ROUND_OFF, descending, exceeds, first_greatest, without_round_off

# Squared frequencies closer than this share leave their shapes to round-off.
_SAME = 1e-7
# Sliding along x goes with rocking about y, and sliding along y with rocking about x.
_PREFERENCE = np.array([1.0, 2.0, 3.0, 2.0, 1.0, 4.0])


@dataclass(frozen=True)
class Shape:
    """One mode of one design: its six motions, and each spring's share of its strain energy.

    A table-top's `deck` has six motions of its own, about the same place.
    """

    omega: float
    motion: str
    vector: Array
    shares: Array
    damping: float
    deck: Array | None = None


def mode_shapes(support: Support, body: Body, modulus: float, omegas: Array) -> list[Shape]:
    """The six modes of a batch of one.

    A damping ratio is the usual v' C v/(2 w) at unit modal mass. The naming is Stillblock's own.
    """
    for_each_mode = take(body, np.zeros(6, dtype=np.intp))
    stiffness, dashpot = support.modal_springs(for_each_mode, np.full(6, modulus), omegas)
    vectors = np.array([mode_vector(body.mass_matrix[0], stiffness[m], m) for m in range(6)])
    return named_shapes(omegas, vectors, np.abs(diagonal(stiffness)) * vectors**2, dashpot, MOTIONS)


def named_shapes(
    omegas: Array, vectors: Array, energy: Array, dashpot: Array, motions: Sequence[str]
) -> list[Shape]:
    """Each mode is named by a different motion, after the strain `energy` of each in each spring.

    Its damping ratio is v' C v/(2 w), for a shape v of unit modal mass.
    """
    shares = energy / energy.sum(axis=1, keepdims=True)
    damping = np.einsum("mi,mij,mj->m", vectors, dashpot, vectors) / (2 * omegas)
    named: dict[int, int] = {}
    for flat in descending(shares, ROUND_OFF):
        mode, motion = divmod(flat, len(motions))
        if motion not in named and mode not in named.values():
            named[motion] = mode
    for slide, rock in ((0, 4), (1, 3)):
        # Of a coupled pair, engineers call the lower one rocking once it plainly rocks.
        if named[slide] < named[rock] and exceeds(shares[named[slide], rock], 0.2):
            named[slide], named[rock] = named[rock], named[slide]
    names = {mode: motions[motion] for motion, mode in named.items()}
    return [
        Shape(float(omegas[m]), names[m], vectors[m], shares[m], float(damping[m]))
        for m in range(len(motions))
    ]


def mode_vector(mass: Array, stiffness: Array, mode: int) -> Array:
    """Of unit modal mass. Modes of one frequency, as on a square base, mix in any proportion, so
    they are turned to the plainest: those that move most along x, then along y.
    """
    axes = unit_mass_axes(mass[None])[0]
    preference = np.r_[_PREFERENCE, 6 : len(mass)]
    squares, vectors = np.linalg.eigh(axes @ stiffness @ axes.T)
    same = np.flatnonzero(np.abs(squares - squares[mode]) <= _SAME * abs(squares[mode]))
    turn = np.linalg.eigh((vectors[:, same].T * preference) @ vectors[:, same])[1]
    vector = without_round_off(axes.T @ vectors[:, same] @ turn[:, mode - same[0]])
    return vector * np.sign(vector[first_greatest(np.abs(vector))])
