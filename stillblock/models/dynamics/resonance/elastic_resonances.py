"""The resonances of an elastic solid, from its magnification.

The magnification is as for a rigid body, but K(0) now includes the concrete's own stiffness.
"""

import math
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.dynamics.reduction import ElasticModel
from stillblock.models.dynamics.resonance.magnification import lowest_scanned
from stillblock.models.dynamics.resonance.resonances import Resonances
from stillblock.models.dynamics.resonance.scan import (
    find_crests,
    scanned_frequencies,
    scanned_moduli,
)

# Shapes whose own frequency is this many times the highest scanned act only as springs.
_STATIC_BEYOND = 4.0
_FEWEST_SHAPES = 12


@dataclass(frozen=True)
class SolidResonances:
    """Each one's frequency, the modulus that it was found at, and its shape in coordinates."""

    omegas: Array
    moduli: Array
    shapes: Complex
    resonances: Resonances


def _at_one_modulus(
    model: ElasticModel, modulus: float, scanned: Array, highest: float
) -> tuple[Array, Array, Complex]:
    """Each resonance's frequency, magnification and shape."""
    from scipy.linalg import eigh

    at_rest = model.system(np.array([modulus]), np.zeros(1), 1.0)[0].real
    flexibilities, modes = eigh(model.reduction.mass, at_rest)
    kept = flexibilities > (_STATIC_BEYOND * highest) ** -2
    kept[-_FEWEST_SHAPES:] = True
    kept_modes = modes[:, kept]
    # With R R' = Re K(0), these are the columns of R for the modes that can resonate.
    loads = at_rest @ kept_modes

    def flexibility(omegas: Array) -> Complex:
        moduli = np.full(len(omegas), modulus)
        parts = model.in_parts(len(omegas))
        systems = (model.system(moduli[part], omegas[part], 1.0) for part in parts)
        return np.concatenate([loads.T @ np.linalg.solve(system, loads) for system in systems])

    sampled = flexibility(scanned)
    crests = find_crests(scanned, np.sqrt(np.linalg.eigvalsh(sampled @ sampled.conj())[:, -1]))
    if not len(crests.omegas):
        return np.empty(0), np.empty(0), np.empty((0, len(modes)), dtype=complex)
    vectors, values, _ = np.linalg.svd(flexibility(crests.omegas))
    return crests.omegas, np.maximum(values[:, 0], crests.sampled), vectors[..., 0] @ kept_modes.T


def solid_resonances(
    model: ElasticModel, lowest_root: float, listed: float, highest: float
) -> SolidResonances:
    """On the softest soil they are found up to `listed` rad/s, and on any soil up to `highest`."""
    support, solid = model.support, model.reduction.solid
    span = support.modulus
    damping = min(solid.structure.damping, support.least_damping)
    step = float(np.clip(damping, 0.004, 0.02))
    if_rigid = float(lowest_scanned(support, solid.body, np.array([lowest_root]))[0])
    # Bending lowers a resonance, and a thin slab's by far.
    low = min(if_rigid, lowest_root / 4)

    soils = scanned_moduli(span)
    on_each_soil = []
    for modulus in soils:
        high = max(listed * math.sqrt(modulus / span.low), highest)
        scanned = scanned_frequencies(low, high, step, beyond=1)
        on_each_soil.append(_at_one_modulus(model, modulus, scanned, high))
    omegas, heights, shapes = (np.concatenate(parts) for parts in zip(*on_each_soil, strict=True))
    moduli = np.repeat(soils, [len(places) for places, *_ in on_each_soil])

    sharpness = min(support.radiation_share, 1.0) / 2 / heights
    resonances = Resonances(
        soft=(omegas * np.sqrt(span.low / moduli))[None],
        stiff=(omegas * np.sqrt(span.high / moduli))[None],
        low=omegas[None],
        high=omegas[None],
        damping=np.maximum(sharpness, min(damping, 0.002))[None],
        magnification=heights[None],
        modulus=moduli[None],
    )
    return SolidResonances(omegas, moduli, shapes, resonances.widened(max(len(omegas), 1)))
