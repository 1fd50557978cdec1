"""What the soil beside a buried base adds to its impedance: Novak's reactions, layer by layer."""

from collections.abc import Callable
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
    """For each motion from the second on. Sliding is alike both ways."""

    def held(reaction: Callable[[Array, float], Complex]) -> Complex:
        return plane_strain.held(lambda a0: reaction(a0, damping), _A0, damping)

    sliding, rocking = (
        held(partial(plane_strain.horizontal, poisson=poisson)),
        held(plane_strain.rocking),
    )
    return [
        sliding,
        held(plane_strain.vertical),
        rocking,
        rocking,
        held(plane_strain.torsion),
    ]


def side_terms(strata: Strata, body: Body, contact: float, omegas: Array) -> Complex:
    """(n, frequencies, 8), for soil that holds the lowest `contact` share of the buried depth.

    Each motion takes the circle of the base's own area or second moment.
    """
    radii, depth = (
        equivalent_radii(body.base.area, body.base.ix, body.base.iy).T[..., None],
        body.depth[:, None],
    )
    # A slice of soil knows nothing of the rock, and would radiate where the stratum cannot.
    radiating = (
        np.clip((omegas / strata.cutoffs[1:3, None, None] - 1) / _RAMP, 0, 1)
        if strata.on_rock
        else None
    )
    terms = np.zeros((8, *omegas.shape), dtype=complex)
    for layer, top, bottom in zip(strata.layers, strata.tops, strata.bottoms, strict=True):
        if top >= depth.max(initial=0.0):
            break
        low, high = (np.clip(depth - end, 0.0, contact * depth) for end in (bottom, top))
        for motion, table in enumerate(_reactions(layer.damping, layer.poisson), start=1):
            each = np.interp(
                omegas * (radii[motion] / layer.shear_wave), _A0, layer.modulus * table
            )
            if radiating is not None:
                material = 2 * layer.damping * each.real
                each.imag = material + radiating[int(motion == 2)] * (each.imag - material)
            terms[motion] += each * ((high - low) * radii[motion] ** (2 * (motion > 2)))
            if motion == 1:
                terms[3:5] += each * ((high**3 - low**3) / 3)
                terms[6] += each * ((high**2 - low**2) / 2)
    terms[0], terms[7] = terms[1], -terms[6]
    return terms.transpose(1, 2, 0)
