"""What the soil beside a buried base adds to its impedance: Novak's reactions, layer by layer."""

from functools import lru_cache, partial

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.ground import plane_strain
from stillblock.models.ground.strata import Strata
from stillblock.models.structures.plan import equivalent_radii
from stillblock.models.structures.rigid_body import Body

# Reactions are tabulated against w r/Vs. They are straight lines below the hold, and far above it.
_A0 = np.concatenate([[0.0], np.geomspace(plane_strain.HOLD, 100, 150), [1e5]])
# Over rock, the sides start to radiate at the cut-off, and do so fully this share above it.
_RAMP = 0.25


@lru_cache(maxsize=256)
def _reactions(damping: float, poisson: float) -> list[Complex]:
    """For each motion."""
    sliding = partial(plane_strain.horizontal, poisson=poisson)
    each = (
        sliding,
        sliding,
        plane_strain.vertical,
        *[plane_strain.rocking] * 2,
        plane_strain.torsion,
    )
    return [plane_strain.held(partial(f, damping=damping), _A0, damping) for f in each]


def side_terms(strata: Strata, body: Body, contact: float, omegas: Array) -> Complex:
    """(n, frequencies, 8), for soil that holds the lowest `contact` share of the buried depth.

    Each motion takes the circle of the base's own area or second moment.
    """
    radii, depth = equivalent_radii(body.base.area, body.base.ix, body.base.iy), body.depth[:, None]
    radiating = np.ones((1, 1, 6))
    if strata.on_rock:
        # A slice of soil knows nothing of the rock, and would radiate where the stratum cannot.
        radiating = np.clip((omegas[..., None] / strata.cutoffs(np.zeros(1)) - 1) / _RAMP, 0, 1)
    terms = np.zeros((*omegas.shape, 8), dtype=complex)
    for layer, top, bottom in zip(strata.layers, strata.tops, strata.bottoms, strict=True):
        low, high = (np.clip(depth - end, 0.0, contact * depth) for end in (bottom, top))
        if not (high > low).any():
            continue
        each, travel = np.empty((*omegas.shape, 6), dtype=complex), radii / layer.shear_wave
        for motion, table in enumerate(_reactions(layer.damping, layer.poisson)):
            each[..., motion] = (
                np.interp(omegas * travel[:, [motion]], _A0, table) if motion != 1 else each[..., 0]
            )
        material = 2 * layer.damping * each.real
        each.imag = material + radiating * (each.imag - material)
        sliding = layer.modulus * each[..., 0]
        arms = np.where(np.arange(6) > 2, radii**2, 1.0)
        terms[..., :6] += each * (layer.modulus * (high - low) * arms)[:, None]
        terms[..., 3:5] += (sliding * (high**3 - low**3) / 3)[..., None]
        terms[..., 6] += sliding * (high**2 - low**2) / 2
    terms[..., 7] = -terms[..., 6]
    return terms
