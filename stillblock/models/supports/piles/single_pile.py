"""One vertical pile: a bar and a beam on Novak's plane-strain soil reactions."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.constants import GRAVITY
from stillblock.models.ground.soil import Soil

# Plane-strain stiffness falls to nothing at rest, which a real pile's does not. Below these
# dimensionless frequencies it is held: laterally at a fixed one, axially at that of a wave
# about as long as the pile.
_LATERAL_HOLD = 0.3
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


def _vertical(a0: Array, damping: float) -> Complex:
    """The reaction per length over G, at a0 = w r/Vs (Novak 1974, not confirmed in the paper)."""
    from scipy.special import kve

    loss = 1 + 2j * damping
    a = 1j * a0 / np.sqrt(loss)
    return 2 * np.pi * loss * a * kve(1, a) / kve(0, a)


def _horizontal(a0: Array, damping: float, poisson: float) -> Complex:
    """The same sideways (Novak, Nogami and Aboul-Ella 1978, not confirmed in the paper)."""
    from scipy.special import kve

    # Near 0.5 the compression wave of the theory grows far faster than any that a pile sends.
    nu = min(poisson, 0.4)
    a = 1j * a0 / np.sqrt(1 + 2j * damping)
    b = a / np.sqrt(2 * (1 - nu) / (1 - 2 * nu))
    of_a, of_b = a * kve(0, a) / kve(1, a), b * kve(0, b) / kve(1, b)
    return -np.pi * a0**2 * (4 + of_a + of_b) / (of_a + of_b + of_a * of_b)


def soil_reactions(pile: Pile, soil: Soil, modulus: Array, omega: Array) -> tuple[Complex, Complex]:
    """Vertical and horizontal, in N/m per m. The holds near rest are Stillblock's own choice."""
    a0, beta = omega * pile.radius / np.sqrt(modulus / soil.density), soil.material_damping
    axial_hold = min(_AXIAL_HOLD * pile.radius / pile.length, _LATERAL_HOLD)
    pairs = (
        (_vertical(np.maximum(a0, axial_hold), beta), axial_hold),
        (_horizontal(np.maximum(a0, _LATERAL_HOLD), beta, soil.poisson), _LATERAL_HOLD),
    )
    held: list[Complex] = []
    for reaction, hold in pairs:
        # Below the hold, radiation fades in step with frequency and material damping stays.
        material = 2 * beta * reaction.real
        loss = material + (reaction.imag - material) * np.minimum(a0 / hold, 1.0)
        held.append(np.asarray(modulus * (reaction.real + 1j * loss)))
    return held[0], held[1]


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
