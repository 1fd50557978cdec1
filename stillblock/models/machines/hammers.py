"""A forging hammer, and the velocities of its blow."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Vector
from stillblock.models.constants import GRAVITY


@dataclass(frozen=True)
class Pad:
    """The pad under an anvil: its stiffness in N/m, damping ratio and, if known, area in m^2."""

    stiffness: float
    damping: float
    area: float | None = None


@dataclass(frozen=True)
class Hammer:
    """A ram of `ram` kg strikes at `at`, with `velocity` in m/s.

    `anvil` is the mass that stands on the pad, with its centre at `centre`: the anvil, and the
    frame too if that is `on_anvil`. With no pad, the anvil is fixed to the block.
    """

    ram: float
    velocity: float
    restitution: float
    anvil: float
    at: Vector
    centre: Vector
    pad: Pad | None = None
    on_anvil: bool = False


def blow_velocity(drop: float, efficiency: float, ram: float, push: float = 0.0) -> float:
    """The velocity in m/s of a ram of `ram` kg after `drop` m, under `push` N of steam or air.

    It follows from work and energy. `efficiency` is a factor on the velocity, not on the energy.
    """
    return efficiency * float(np.sqrt(2 * (GRAVITY + push / ram) * drop))


def struck_velocity(hammer: Hammer, struck_mass: Array | float) -> Array | float:
    """The velocity of the struck mass just after the blow, from momentum and restitution, in m/s.

    ACI 351.3R-04, equation 3-29, with the ram counted in the mass that it divides by.
    """
    return (1 + hammer.restitution) * hammer.velocity * hammer.ram / (hammer.ram + struck_mass)
