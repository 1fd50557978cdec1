"""From [soil] and its layers to a column of thin, uniform ones."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from stillblock.models.arrays import Span
from stillblock.models.ground.profiles import effective_stress
from stillblock.project.readers.soil_stiffness import SoilStiffness

# Where a layer that stiffens with depth is cut into thinner ones, in m below grade.
_CUTS = (0.5, 1.2, 2.2, 3.6, 5.5, 8.0, 12.0, 18.0, 27.0, 40.0)


@dataclass(frozen=True)
class StatedLayer:
    """As the file gives it. `number` counts from 0, and is None for a soil with no layers."""

    number: int | None
    thickness: float
    stiffness: SoilStiffness
    poisson: float
    unit_weight: float
    damping: float
    states_poisson: bool = False


@dataclass(frozen=True)
class Slice:
    """Part of a layer, between two depths below grade, with one range of modulus."""

    layer: StatedLayer
    top: float
    bottom: float
    modulus: Span


def sliced(
    layers: list[StatedLayer], water_depth: float | None, surcharge: float = 0.0
) -> list[Slice]:
    """Cuts up each layer whose modulus grows with stress. A slice has the modulus at its middle."""
    slices = []
    top = 0.0
    overburden = surcharge
    for layer in layers:
        bottom = top + layer.thickness
        cuts = [cut for cut in _CUTS if layer.stiffness.power and top + 0.2 < cut < bottom - 0.2]
        for upper, lower in pairwise([top, *cuts, bottom]):
            depth = (upper + (lower if math.isfinite(lower) else 2 * max(upper, 1.0))) / 2
            total = np.array(overburden + layer.unit_weight * (depth - top))
            stress = float(effective_stress(total, np.array(depth), water_depth))
            slices.append(Slice(layer, upper, lower, layer.stiffness.under(stress, layer.poisson)))
        top = bottom
        overburden += layer.unit_weight * layer.thickness
    return slices
