"""Peaks of magnification of an elastic foundation. K(0) now includes the concrete's own stiffness.

The concrete does not stiffen with the soil, so peaks are found at several moduli in turn.
"""

import math
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.dynamics.reduction import ElasticModel
from stillblock.models.dynamics.resonance.magnification import crests, lowest_scanned, peak_among
from stillblock.models.dynamics.resonance.resonances import Resonances
from stillblock.models.supports.rigorous import Rigorous

# Between one modulus and the next, a frequency moves by less than any forbidden band is wide.
_MODULUS_STEP = 1.52
# Shapes whose own frequency is this many times the highest scanned act only as springs.
_STATIC_BEYOND = 4.0


@dataclass(frozen=True)
class ElasticPeaks:
    """Each peak's frequency, the modulus that it was found at, and its shape in coordinates."""

    omegas: Array
    moduli: Array
    shapes: Complex
    resonances: Resonances


def _at_one_modulus(
    model: ElasticModel, modulus: float, low: float, high: float, step: float
) -> tuple[Array, Array, Complex]:
    from scipy.linalg import eigh

    at_rest = model.system(np.array([modulus]), np.zeros(1), 1.0)[0].real
    flexibilities, modes = eigh(model.reduction.mass, at_rest)
    kept = flexibilities > (_STATIC_BEYOND * high) ** -2
    kept[-12:] = True
    kept_modes = modes[:, kept]
    # With R R' = Re K(0), these are the columns of R for the modes that can resonate.
    loads = at_rest @ kept_modes

    def flexibility(omegas: Array) -> Complex:
        moduli = np.full(len(omegas), modulus)
        each = (
            model.system(moduli[part], omegas[part], 1.0) for part in model.in_parts(len(omegas))
        )
        return np.concatenate([loads.T @ np.linalg.solve(system, loads) for system in each])

    def heights(omegas: Array) -> Array:
        each = flexibility(omegas)
        return np.asarray(np.sqrt(np.linalg.eigvalsh(each @ each.conj())[:, -1]))

    omegas = np.exp(step * np.arange(np.floor(np.log(low) / step), np.log(high) / step + 1))
    curve = heights(omegas)
    around = crests(curve)[0][:, None] + np.arange(3)
    if not len(around):
        return np.empty(0), np.empty(0), np.empty((0, len(modes)), dtype=complex)
    places = peak_among(omegas[around], curve[around])[0]
    vectors, values, _ = np.linalg.svd(flexibility(places))
    return places, np.maximum(values[:, 0], curve[around[:, 1]]), vectors[..., 0] @ kept_modes.T


def elastic_peaks(
    model: ElasticModel, lowest_root: float, listed: float, highest: float
) -> ElasticPeaks:
    """On the softest soil they are found up to `listed` rad/s, and on any up to `highest`."""
    support, body = model.support, model.reduction.solid.body
    span, damping, low = support.modulus, model.reduction.solid.structure.damping, lowest_root / 8
    if isinstance(support, Rigorous):
        damping = min(damping, support.least_damping)
        # Bending lowers a resonance, and a thin slab's by far.
        low = min(float(lowest_scanned(support, body, np.array([lowest_root]))[0]), lowest_root / 4)
    moduli = np.geomspace(
        span.low, span.high, 1 + math.ceil(math.log(span.high / span.low, _MODULUS_STEP) - 1e-9)
    )
    step = float(np.clip(damping, 0.004, 0.02))
    each = [
        _at_one_modulus(model, g, low, max(listed * math.sqrt(g / span.low), highest), step)
        for g in moduli.tolist()
    ]
    omegas, heights, shapes = (np.concatenate(parts) for parts in zip(*each, strict=True))
    own = np.repeat(moduli, [len(places) for places, *_ in each])
    sharpness = min(model.radiation_share, 1.0) / 2 / heights
    rows = (
        omegas * np.sqrt(span.low / own),
        omegas * np.sqrt(span.high / own),
        omegas,
        omegas,
        np.maximum(sharpness, min(damping, 0.002)),
        heights,
    )
    resonances = Resonances(*(row[None] for row in rows)).widened(max(len(omegas), 1))
    return ElasticPeaks(omegas, own, shapes, resonances)
