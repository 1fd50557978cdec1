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
# The numbers of two of the six motions. Rotations follow the vertical one.
_SLIDING, _VERTICAL = 1, 2


@lru_cache(maxsize=256)
def _reactions(damping: float, poisson: float) -> list[Complex]:
    """The reactions at each of _A0, for all motions but sliding along x, which is as along y."""

    def held(reaction: Callable[[Array, float], Complex]) -> Complex:
        return plane_strain.held(lambda a0: reaction(a0, damping), _A0, damping)

    sliding = held(partial(plane_strain.horizontal, poisson=poisson))
    rocking = held(plane_strain.rocking)
    return [
        sliding,
        held(plane_strain.vertical),
        rocking,
        rocking,
        held(plane_strain.torsion),
    ]


def side_terms(strata: Strata, body: Body, contact: float, omegas: Array) -> Complex:
    """The terms (n, frequencies, 8) that are added by soil on the lowest `contact` share of depth.

    Each motion takes the circle with the base's own area or second moment.
    """
    radii = equivalent_radii(body.base.area, body.base.ix, body.base.iy).T[..., None]
    depth = body.depth[:, None]
    # A slice of soil knows nothing of the rock, and would radiate where the stratum cannot.
    radiating = None
    if strata.on_rock:
        radiating = np.clip((omegas / strata.cutoffs[1:3, None, None] - 1) / _RAMP, 0, 1)
    terms = np.zeros((8, *omegas.shape), dtype=complex)
    for layer, top, bottom in zip(strata.layers, strata.tops, strata.bottoms, strict=True):
        if top >= depth.max(initial=0.0):
            break
        # The heights above the base between which this layer touches the sides.
        low, high = (np.clip(depth - end, 0.0, contact * depth) for end in (bottom, top))
        for motion, table in enumerate(_reactions(layer.damping, layer.poisson), start=1):
            reaction = np.interp(
                omegas * (radii[motion] / layer.shear_wave), _A0, layer.modulus * table
            )
            if radiating is not None:
                share = radiating[1] if motion == _VERTICAL else radiating[0]
                material = 2 * layer.damping * reaction.real
                reaction.imag = material + share * (reaction.imag - material)
            if motion > _VERTICAL:
                terms[motion] += reaction * ((high - low) * radii[motion] ** 2)
            else:
                terms[motion] += reaction * (high - low)
            if motion == _SLIDING:
                # Sliding reactions act above the base, so they resist rocking and couple with it.
                terms[3:5] += reaction * ((high**3 - low**3) / 3)
                terms[6] += reaction * ((high**2 - low**2) / 2)
    terms[0], terms[7] = terms[1], -terms[6]
    return terms.transpose(1, 2, 0)
