"""Strength by ACI 318-19, in N, m and Pa, for normal-weight concrete. It was read second-hand.

Each is a nominal strength, for each metre of width where it is that of a slab.
"""

import numpy as np

from stillblock.models.arrays import Array

CODE = "ACI 318-19"
MPA = 1e6
# Of the gross section, against shrinkage (24.4.3.2) and at the tension face of a slab (7.6.1.1).
LEAST_RATIO = 0.0018
# Across a joint that is roughened on purpose (table 22.9.4.2).
JOINT_FRICTION = 1.0
# On an anchor's steel in tension and in shear, and on its concrete (17.5.3).
ON_TENSION, ON_SHEAR, ON_BREAKOUT = 0.75, 0.65, 0.7
# A tightened anchor's least edge distance and spacing, in diameters (table 17.9.2(a)).
CLEAR_DIAMETERS = 6.0


def root_strength(strength: float) -> float:
    """sqrt(f'c) in MPa, as a stress. It is at most 8.3 MPa (22.5.3.1)."""
    return min(float(np.sqrt(strength / MPA)), 8.3) * MPA


def size_factor(depth: Array) -> Array:
    """22.5.5.1.3."""
    return np.minimum(np.sqrt(2 / (1 + 4 * depth)), 1.0)


def moment(area: Array, depth: Array, strength: float, yield_strength: float) -> Array:
    """By the rectangular stress block (22.2 and 22.3)."""
    pull = area * yield_strength
    return pull * (depth - pull / (1.7 * strength))


def area_for(needed: Array, depth: Array, strength: float, yield_strength: float) -> Array:
    """The inverse of `moment`. Beyond what the concrete can give, it is that at its greatest."""
    spare = np.maximum(1 - 2 * needed / (0.85 * strength * depth**2), 0.0)
    return np.asarray(0.85 * strength * depth / yield_strength * (1 - np.sqrt(spare)))


def one_way_shear(area: Array, depth: Array, strength: float) -> Array:
    """With no stirrups (table 22.5.5.1(c))."""
    return 0.66 * size_factor(depth) * np.cbrt(area / depth) * root_strength(strength) * depth


def two_way_factor(perimeter: Array, depth: Array, aspect: Array) -> Array:
    """Of table 22.6.5.2, as for a corner column, which is the least."""
    return np.minimum(
        np.minimum(0.33, 0.17 * (1 + 2 / aspect)), 0.083 * (2 + 20 * depth / perimeter)
    )


def two_way_shear(perimeter: Array, depth: Array, aspect: Array, strength: float) -> Array:
    stress = two_way_factor(perimeter, depth, aspect) * size_factor(depth) * root_strength(strength)
    return stress * perimeter * depth


def breakout(embedment: Array, area: Array, edge: Array, strength: float) -> Array:
    """Of one cast-in anchor in cracked concrete, whose cone has this `area` in plan (17.6.2)."""
    basic = 10 * root_strength(strength) / MPA * (1000 * embedment) ** 1.5
    near_an_edge = np.minimum(0.7 + 0.2 * edge / embedment, 1.0)
    return np.asarray(area / (9 * embedment**2) * near_an_edge * basic)
