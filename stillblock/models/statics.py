"""The loads that reach the support, as ranges of their six components."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.axes import carry
from stillblock.models.machines.loads import LoadCase, StaticLoad
from stillblock.models.structures.rigid_body import Body


@dataclass(frozen=True)
class Loading:
    """A range for each of the six components of a load, as (n, 6) arrays in N and N m.

    Each component may lie anywhere within `swing` of `mean`, independently of the other five.
    """

    mean: Array
    swing: Array

    @property
    def greatest(self) -> Array:
        return np.abs(self.mean) + self.swing

    @property
    def least_downward(self) -> Array:
        return -self.mean[:, 2] - self.swing[:, 2]

    def plus(self, swing: Array) -> "Loading":
        return Loading(self.mean, self.swing + swing)

    def effect(self, factors: Array) -> tuple[Array, Array]:
        """The least and the greatest value, each (n, k), of k effects such as forces in piles.

        Each effect is the sum of the six components times its `factors`, which are (n, k, 6).
        """
        mean = (factors @ self.mean[..., None])[..., 0]
        swing = (np.abs(factors) @ self.swing[..., None])[..., 0]
        return mean - swing, mean + swing


def static_loading(
    weight: Array, centre: Array, about: Array, loads: Iterable[StaticLoad], seismic: float = 0.0
) -> Loading:
    """The resultant of a weight at `centre` and of static loads, about the points `about` (n, 3).

    `seismic` is the horizontal force as a share of the weight.
    """
    # Column j holds the resultant of a force as large as the weight, acting along axis j.
    lever = carry(centre - about) * weight[:, None, None]
    mean = -lever[..., 2]
    swing = np.zeros((len(weight), 6))
    if seismic:
        # The full force acts along both axes at once, which covers every direction between them.
        swing += seismic * (np.abs(lever[..., 0]) + np.abs(lever[..., 1]))
    for load in loads:
        carried = carry(np.array(load.at) - about) @ np.array(load.values)
        mean = mean + carried * (load.factor.high + load.factor.low) / 2
        swing += np.abs(carried) * (load.factor.high - load.factor.low) / 2
    return Loading(mean, swing)


def case_loading(body: Body, running: tuple[StaticLoad, ...], case: LoadCase) -> Loading:
    """The loads of one case about the centroid of the base, with the buoyancy of groundwater."""
    loads = (*running, *case.loads)
    dry = static_loading(body.weight, body.centre, body.origin, loads, case.seismic)
    # Groundwater comes and goes, so it may lift the base but never relieves the soil.
    half_uplift = np.outer(body.water_pressure * body.base.area / 2, np.eye(6)[2])
    return Loading(dry.mean + half_uplift, dry.swing + half_uplift)
