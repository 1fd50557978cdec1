"""Pedestals as cantilevers under their share of a machine, to show whether they are rigid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.constants import GRAVITY
from stillblock.models.machines.machine import Machine
from stillblock.models.structures.solids import Box
from stillblock.models.structures.structure import Structure

# Shear modulus times shear area, over E A, for a rectangle of concrete with Poisson's ratio 0.2.
_SHEAR_SHARE = 5 / 6 / 2.4
# Rayleigh's share of a cantilever's own mass that moves with its tip.
_OWN_MASS = 33 / 140


@dataclass(frozen=True)
class Sway:
    """A pedestal's lowest frequency in Hz, with its top free to turn and with its top held."""

    name: str
    slenderness: float
    free: float
    held: float


def sways(structure: Structure, machines: Sequence[Machine]) -> list[Sway]:
    """The sway of each pedestal, as a Timoshenko beam that is fixed in the block."""
    results = []
    for box, carried in zip(
        structure.pedestals, _carried(structure.pedestals, machines), strict=True
    ):
        length, width, height = box.size
        area = length * width
        least_side = min(length, width)
        bending = height**3 / (structure.modulus * area * least_side**2 / 12)
        shear = height / (_SHEAR_SHARE * structure.modulus * area)
        mass = carried + _OWN_MASS * box.volume * structure.unit_weight / GRAVITY
        # The top deflects by h^3/(3 E I) if it is free to turn, and by h^3/(12 E I) if it is held.
        free, held = (1 / (math.tau * math.sqrt(mass * (bending / n + shear))) for n in (3, 12))
        results.append(Sway(box.name, height / least_side, free, held))
    return results


def _carried(pedestals: Sequence[Box], machines: Sequence[Machine]) -> Array:
    """The mass of machinery that each pedestal carries, in kg.

    Each pedestal belongs to the nearest machine. A machine's pedestals share, in proportion to
    their areas, those of its masses that are above their tops.
    """
    sizes = np.array([box.size for box in pedestals]).reshape(-1, 3)
    centres = np.array([box.at for box in pedestals]).reshape(-1, 3)
    areas = sizes[:, 0] * sizes[:, 1]
    tops = sizes[:, 2]
    # The gap in plan from each base plate to each pedestal: (machines, pedestals).
    gaps = np.array(
        [
            np.abs(centres[:, :2] - machine.baseplate_at[:2])
            - (sizes[:, :2] + machine.baseplate) / 2
            for machine in machines
        ]
    ).max(axis=2, initial=0.0)
    carried = np.zeros(len(pedestals))
    for machine, near in zip(machines, gaps <= gaps.min(axis=0) + 1e-6, strict=True):
        # A squat pedestal beside a baseplate that lies on the block takes no more than its area.
        beside = (machine.baseplate_at[2] < tops / 2) & (tops <= 2 * sizes[:, :2].min(axis=1))
        for part in machine.masses:
            under = areas * (near & (tops <= part.at[2] + 0.01))
            whole = np.maximum(under.sum(), beside * math.prod(machine.baseplate))
            carried += part.mass * under / np.maximum(whole, 1e-12)
    return carried
