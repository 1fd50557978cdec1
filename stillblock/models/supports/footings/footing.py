"""A base on soil, in the terms that the soil methods share, with the effect of rock below."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.ground.soil import Soil
from stillblock.models.structures.plan import equivalent_radii
from stillblock.models.supports.springs import SixSprings, critical_dashpot

# Radiation returns over this share of the layer's frequency above it, so that the response is
# continuous and its maximum can be found.
CUTOFF_RAMP = 0.05
_ROCK_STIFFENING = np.array([1 / 2, 1 / 2, 1.28, 1 / 6, 1 / 6, 0.0])


@dataclass(frozen=True)
class Footing:
    """A batch of bases, in their principal axes. `inertia`, `modulus` and `radius` are (n, 6).

    `embedded` is the depth in side contact, and `layer` the depth of soil between base and rock.
    """

    soil: Soil
    area: Array
    ix: Array
    iy: Array
    inertia: Array
    modulus: Array
    toppling: Array
    embedded: Array
    layer: Array | None

    @property
    def radius(self) -> Array:
        return equivalent_radii(self.area, self.ix, self.iy)

    @property
    def shear_wave_velocity(self) -> Array:
        """sqrt(G/rho), in m/s (ACI 351.3R-04, equation 3-32)."""
        return np.sqrt(self.modulus / self.soil.density)

    def rock_stiffening(self) -> Array | float:
        """Kausel's factors on stiffness for a layer over rock (second-hand), for r/H up to 0.5."""
        if self.layer is None:
            return 1.0
        return 1 + _ROCK_STIFFENING * self.radius / self.layer[:, None]

    def cutoffs(self) -> Array:
        """The layer's own frequency for each motion, in rad/s; (n, 0) on deep soil.

        A quarter of a wave fills the layer: a shear wave, or Lysmer's for vertical and rocking.
        """
        if self.layer is None:
            return np.empty((len(self.area), 0))
        lysmer = 3.4 / (np.pi * (1 - self.soil.poisson))
        waves = self.shear_wave_velocity * np.array([1, 1, lysmer, lysmer, lysmer, 1])
        return np.pi * waves / (2 * self.layer[:, None])

    def radiating(self, omega: Array) -> Array | float:
        """The share of radiation damping left at `omega` (n, 1 or 6): none below the cutoff.

        The ramp above it is Stillblock's own choice.
        """
        if self.layer is None:
            return 1.0
        return np.clip((omega / self.cutoffs() - 1) / CUTOFF_RAMP, 0.0, 1.0)

    def damped(self, stiffness: Array, radiation: Array | float) -> SixSprings:
        """Springs with viscous dashpots, from their radiation damping ratios.

        The cap is Stillblock's own choice; its default is Newcomb's (1951) average for soils.
        """
        soil = self.soil
        ratio = np.minimum(radiation + soil.material_damping, soil.damping_cap)
        chosen = ratio if soil.damping is None else soil.damping
        return SixSprings(stiffness, chosen * critical_dashpot(stiffness, self.inertia))
