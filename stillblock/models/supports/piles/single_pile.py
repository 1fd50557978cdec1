"""One vertical pile: a bar and a beam on Novak's plane-strain soil reactions."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.constants import GRAVITY
from stillblock.models.ground.plane_strain import HOLD, held, horizontal, vertical
from stillblock.models.ground.soil import Soil

# The axial reaction is held below the frequency of a wave about as long as the pile.
_AXIAL_HOLD = 2.0


@dataclass(frozen=True)
class Pile:
    """A solid round pile, in m, Pa and N/m^3."""

    diameter: float
    length: float
    modulus: float
    unit_weight: float
    end_bearing: bool

    @property
    def radius(self) -> float:
        return self.diameter / 2

    @property
    def area(self) -> float:
        return np.pi * self.radius**2

    @property
    def bending_stiffness(self) -> float:
        """EI of a solid circle, in N m^2."""
        return self.modulus * np.pi * self.radius**4 / 4

    @property
    def mass_per_length(self) -> float:
        return self.area * self.unit_weight / GRAVITY


def soil_reactions(pile: Pile, soil: Soil, modulus: Array, omega: Array) -> tuple[Complex, Complex]:
    """Vertical and horizontal, in N/m per m."""
    a0, beta = omega * pile.radius / np.sqrt(modulus / soil.density), soil.material_damping
    axial_hold = min(_AXIAL_HOLD * pile.radius / pile.length, HOLD)
    return (
        modulus * held(lambda a: vertical(a, beta), a0, beta, axial_hold),
        modulus * held(lambda a: horizontal(a, beta, soil.poisson), a0, beta),
    )


def tip_impedance(pile: Pile, soil: Soil, modulus: Array, omega: Array) -> Complex:
    """A disc under a floating pile, in N/m.

    Lysmer and Richart (1966), through Agarwal (1989), equations 2.6 and 2.7. Our scan of 2.6 lacks
    the density under its root.
    """
    spring = 4 * modulus * pile.radius * (1 + 2j * soil.material_damping)
    dashpot = 3.4 * pile.radius**2 * np.sqrt(modulus * soil.density)
    return (spring + 1j * omega * dashpot) / (1 - soil.poisson)


def axial_impedance(pile: Pile, reaction: Complex, tip: Complex, omega: Array) -> Complex:
    """At the head, in N/m: the exact solution for a bar on springs. An end-bearing tip is held."""
    stiffness = pile.modulus * pile.area
    decay = np.sqrt((reaction - pile.mass_per_length * omega**2) / stiffness)
    endless, fade = stiffness * decay, np.exp(-2 * decay * pile.length)
    tanh = (1 - fade) / (1 + fade)
    if pile.end_bearing:
        return endless / tanh
    return endless * (tip + endless * tanh) / (endless + tip * tanh)


def lateral_impedance(pile: Pile, reaction: Complex, omega: Array) -> Complex:
    """(n, 2, 2): head force and moment from head deflection and slope, with depth downward.

    The exact solution for an Euler-Bernoulli beam on springs, in N/m, N/rad and N m/rad. A floating
    tip is free and an end-bearing tip is pinned.
    """
    wave = ((reaction - pile.mass_per_length * omega**2) / (4 * pile.bending_stiffness)) ** 0.25
    # Two solutions fade from the head and two from the tip, so none overflows.
    roots = wave[:, None] * np.array([-1 - 1j, -1 + 1j, 1 + 1j, 1 - 1j])
    start = np.array([0, 0, pile.length, pile.length])
    head, tip = np.exp(-roots * start), np.exp(roots * (pile.length - start))
    held = tip if pile.end_bearing else tip * roots**3
    conditions = np.stack([head, head * roots, tip * roots**2, held], axis=1)
    weights = np.linalg.solve(conditions, np.eye(4, 2, dtype=complex)[None])
    return pile.bending_stiffness * np.stack([head * roots**3, -head * roots**2], axis=1) @ weights
