"""The ground, as the supports see it."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from stillblock.models.arrays import Array, Span
from stillblock.models.constants import GRAVITY
from stillblock.models.ground.strata import Strata
from stillblock.models.structures.rigid_body import Body

REFERENCE_MODULUS = 100e6


class Profile(Protocol):
    """Soil whose stiffness depends on the foundation that stands on it."""

    def relative_modulus(self, body: Body) -> Array:
        """The effective modulus for each motion over the reference modulus, (n, 6)."""
        ...

    def beside(self, body: Body) -> Array:
        """The modulus against the embedded sides over the reference modulus, (n,)."""
        ...


@dataclass(frozen=True)
class Soil:
    """The soil's properties, in Pa, N/m^3 and m.

    `modulus` is the range of the shear modulus, which `profile` may scale for each design.
    `damping`, if given, replaces the computed ratios. `side_contact` is the share of the embedment
    that bears on the soil. `rock_depth` is below grade.
    """

    modulus: Span
    poisson: float
    unit_weight: float
    material_damping: float = 0.05
    damping_cap: float = 0.25
    damping: float | None = None
    side_contact: float = 0.0
    rock_depth: float | None = None
    profile: Profile | None = None
    # Barkan holds Cu constant beyond 10 m^2, so a larger test block implies less G to him.
    barkan_share: float = 1.0
    # For rigorous methods: the layers from grade when the reference modulus is REFERENCE_MODULUS.
    strata: Strata | None = None
    radiation_share: float = 1.0
    stated_cap: float | None = None

    @property
    def density(self) -> float:
        return self.unit_weight / GRAVITY

    def moduli(self, body: Body, modulus: Array) -> Array:
        """The shear modulus for each motion, (n, 6), in Pa."""
        relative = np.ones(6) if self.profile is None else self.profile.relative_modulus(body)
        return modulus[:, None] * relative

    def embedded(self, body: Body) -> Array:
        """The depth in side contact, in m.

        By Stillblock's own choice, it is cut down where the sides meet softer soil than the base.
        """
        depth = self.side_contact * body.depth
        if self.profile is None or not self.side_contact:
            return depth
        softer = self.profile.beside(body) / self.profile.relative_modulus(body).max(axis=1)
        return depth * np.minimum(softer, 1.0)
