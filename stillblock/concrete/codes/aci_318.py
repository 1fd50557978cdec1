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
# Of a tied column: the factor on its strength (21.2.2), the share of its squash load that it may
# carry (22.4.2.1), its least steel (10.6.1.1), and its cracked stiffness (6.6.3.1.1).
ON_A_COLUMN, OF_THE_SQUASH, LEAST_IN_A_COLUMN, CRACKED = 0.65, 0.8, 0.01, 0.7
# Second-order effects may add this much to a moment (6.2.5.3).
MOST_MAGNIFIED = 1.4
# The steel's modulus times the strain at which concrete crushes (22.2.2.1), in Pa.
_CRUSHING, _HALVINGS = 600e6, 18
# On a weight that helps (5.3.1).
HELPING = 0.9
# Shear stresses, over the root of f'c: the concrete's where there are links (table 22.5.5.1(a)),
# and the most that links add at their usual spacing (table 9.7.6.2.2). Then the least links in Pa.
WITH_LINKS, BY_LINKS, LEAST_LINKS = 0.17, 0.33, 0.35e6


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


def column_moment(
    push: Array,
    width: Array,
    depth: Array,
    area: Array,
    inset: float,
    strengths: tuple[float, float],
) -> Array:
    """Of a column under a `push`, by strain compatibility (22.2 and 22.4). Its steel is spread
    evenly round its four faces, `inset` from them. It is nothing beyond the push or pull it takes.
    """
    strength, yield_strength = strengths
    push, width, depth, area = (x[..., None] for x in np.broadcast_arrays(push, width, depth, area))
    wide, deep = (np.maximum(side - 2 * inset, 1e-3) for side in (width, depth))
    levels = (depth - deep) / 2 + deep * np.array([0, 1 / 8, 3 / 8, 5 / 8, 7 / 8, 1])
    steel = area * np.where([1, 0, 0, 0, 0, 1], wide / 2, deep / 4) / (wide + deep)
    share = np.clip(0.85 - 0.05 * (strength / MPA - 28) / 7, 0.65, 0.85)
    low, high = 0 * depth, 4 * depth
    for _ in range(_HALVINGS):
        neutral = (low + high) / 2
        block = np.minimum(share * neutral, depth)
        stress = np.clip(_CRUSHING * (1 - levels / neutral), -yield_strength, yield_strength)
        # A bar displaces concrete as the block passes over it, and not all at once.
        bars = steel * (stress - 0.85 * strength * np.clip((block - levels) / inset + 0.5, 0, 1))
        concrete = 0.85 * strength * width * block
        over = concrete + bars.sum(axis=-1, keepdims=True) > push
        low, high = np.where(over, low, neutral), np.where(over, neutral, high)
    moment = (concrete * (depth - block) / 2)[..., 0] + (bars * (depth / 2 - levels)).sum(axis=-1)
    return np.asarray(np.maximum(moment, 0.0) * ((low > 0) & (high < 4 * depth))[..., 0])
