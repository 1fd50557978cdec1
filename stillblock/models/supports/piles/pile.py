"""One pile: its section, and its stiffness as a Timoshenko beam."""

import math
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.constants import GRAVITY
from stillblock.models.ground.thin_layers import FULL, REDUCED, SoilColumn, assembled

_POISSON = 0.2
# A square resists in plan as a circle of this many sides in radius: its logarithmic capacity.
_SQUARE_RADIUS = 0.5902
# The free length has elements of about so many diameters.
_FREE_ELEMENT = 2.0
# Soil that is nearly as stiff as the pile is not all taken off it.
_MOST_DISPLACED = 0.5


@dataclass(frozen=True)
class Pile:
    """A pile's section and material, in m, Pa and N/m^3.

    `width` is a diameter or a side. With no `wall` thickness, the pile is solid.
    """

    width: float
    modulus: float
    unit_weight: float
    square: bool = False
    wall: float | None = None

    @property
    def radius(self) -> float:
        """The radius of the circle on which it meets the soil, in m."""
        return self.width * (_SQUARE_RADIUS if self.square else 0.5)

    @property
    def _hollow(self) -> float:
        """The bore over the width."""
        return 0.0 if self.wall is None else 1 - 2 * self.wall / self.width

    @property
    def area(self) -> float:
        return (1 if self.square else math.pi / 4) * self.width**2 * (1 - self._hollow**2)

    @property
    def second_moment(self) -> float:
        return (1 / 12 if self.square else math.pi / 64) * self.width**4 * (1 - self._hollow**4)

    @property
    def torsion_constant(self) -> float:
        """A square has 0.844 of its polar moment if solid, and 0.75 as a thin tube (Bredt)."""
        return 2 * self.second_moment * (0.844 - 0.094 * self._hollow**2 if self.square else 1.0)

    @property
    def shear_area(self) -> float:
        """By Cowper's (1966) factor for a round tube, second-hand. It serves for a square too."""
        ratio = self._hollow**2 / (1 + self._hollow**2) ** 2
        return self.area * 6 * (1 + _POISSON) / (7 + 6 * _POISSON + (20 + 12 * _POISSON) * ratio)


def beam(
    pile: Pile, column: SoilColumn, free_length: float, batter: float, scale: float, omega: float
) -> tuple[Complex, Complex, Complex]:
    """Its dynamic stiffness from the head down: in bending, along its axis and in torsion.

    Bending has each node's deflection, and then each node's slope of the section. The soil that
    the pile displaces is subtracted. The stiffness is divided by `scale`, the factor on the soil's
    moduli, and `omega` is for a `scale` of 1.
    """
    free_elements = math.ceil(free_length / pile.width / _FREE_ELEMENT - 1e-9)
    soil = column.elements[: column.along]

    def padded(values: list[complex], free: float = 0.0) -> Complex:
        """A value for every element: `free` above the ground, and then those in the soil."""
        return np.array([free] * free_elements + values, dtype=complex)

    h = padded([layer.thickness for layer in soil], free_length / max(free_elements, 1)) / math.cos(
        batter
    )
    young = pile.modulus / scale
    shear = young / (2 + 2 * _POISSON)
    displaced = padded(
        [min(layer.modulus, _MOST_DISPLACED * shear) * (1 + 2j * layer.damping) for layer in soil]
    )
    stretching = (young - displaced * padded([2 + 2 * layer.poisson for layer in soil])) / h
    shearing = shear - displaced
    density = pile.unit_weight / GRAVITY - padded([layer.density for layer in soil])

    mass = assembled(omega**2 * density * h, FULL[0])
    stretch = assembled(stretching, FULL[2])

    # Two Gauss points on shear keep a slender beam from locking.
    slide, couple, tilt = (
        pile.shear_area * assembled(shearing * h**power, REDUCED[1 - power]) for power in (-1, 0, 1)
    )
    turning = tilt + pile.second_moment * (stretch - mass)
    bending = np.block([[slide - pile.area * mass, -couple], [-couple.T, turning]])
    twist = pile.torsion_constant * assembled(shearing / h, FULL[2]) - 2 * pile.second_moment * mass
    return bending, pile.area * (stretch - mass), twist


def own_axes(batter: float | Array, towards: float | Array) -> Array:
    """A pile's own axes, as the columns of (..., 3, 3).

    z runs up the pile, and x is square to that in the vertical plane of its rake. Its tip lies
    `towards` an angle from the project's x axis.
    """
    batter, towards = np.broadcast_arrays(batter, towards)
    c, s = np.cos(batter), np.sin(batter)
    east, north = np.cos(towards), np.sin(towards)
    rows = [[c * east, -north, -s * east], [c * north, east, -s * north], [s, 0 * s, c]]
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))
