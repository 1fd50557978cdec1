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
    """One for each pedestal, as a Timoshenko beam that is fixed in the block."""
    found = []
    for box, carried in zip(
        structure.pedestals, _carried(structure.pedestals, machines), strict=True
    ):
        area, least, height = box.size[0] * box.size[1], min(box.size[:2]), box.size[2]
        bending = height**3 / (structure.modulus * area * least**2 / 12)
        shear = height / (_SHEAR_SHARE * structure.modulus * area)
        mass = carried + _OWN_MASS * box.volume * structure.unit_weight / GRAVITY
        free, held = (1 / (math.tau * math.sqrt(mass * (bending / n + shear))) for n in (3, 12))
        found.append(Sway(box.name, height / least, free, held))
    return found


def _carried(pedestals: Sequence[Box], machines: Sequence[Machine]) -> Array:
    """In kg. A machine's nearest pedestals share, by their areas, the masses above their tops."""
    sizes, centres = (
        np.array([getattr(b, x) for b in pedestals]).reshape(-1, 3) for x in ("size", "at")
    )
    areas, tops, carried = sizes[:, 0] * sizes[:, 1], sizes[:, 2], np.zeros(len(pedestals))
    gaps = np.array(
        [
            np.abs(centres[:, :2] - m.baseplate_at[:2]) - (sizes[:, :2] + m.baseplate) / 2
            for m in machines
        ]
    ).max(axis=2, initial=0.0)
    for machine, near in zip(machines, gaps <= gaps.min(axis=0) + 1e-6, strict=True):
        # A squat pedestal beside a baseplate that lies on the block takes no more than its area.
        beside = (machine.baseplate_at[2] < tops / 2) & (tops <= 2 * sizes[:, :2].min(axis=1))
        for part in machine.masses:
            under = areas * (near & (tops <= part.at[2] + 0.01))
            whole = np.maximum(under.sum(), beside * math.prod(machine.baseplate))
            carried += part.mass * under / np.maximum(whole, 1e-12)
    return carried
