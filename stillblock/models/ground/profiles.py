"""Soil whose modulus depends on the design: by confining pressure, or by layers."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.constants import WATER_UNIT_WEIGHT
from stillblock.models.structures.plan import equivalent_radii
from stillblock.models.structures.rigid_body import Body

REFERENCE_PRESSURE = 100e3
# Boussinesq's stress one radius below the edge of a loaded disc, over the load.
_EDGE_STRESS = 0.33
# That stress under a usual foundation, in Pa. Without it, sand would have no stiffness at its top.
USUAL_SURCHARGE = 12e3


def effective_stress(total: Array, depth: Array, water_depth: float | None) -> Array:
    """The vertical stress less the pore pressure, in Pa. A floor keeps the surface's stiffness."""
    head = 0.0 if water_depth is None else np.maximum(depth - water_depth, 0.0)
    return np.maximum(total - WATER_UNIT_WEIGHT * head, 1e3)


def mean_stress_share(poisson: float) -> float:
    """Mean over vertical stress, in elastic soil at rest."""
    return (1 + 2 * poisson / (1 - poisson)) / 3


@dataclass(frozen=True)
class Overburden:
    """The modulus grows as a `power` of the vertical effective stress, one radius below the base.

    Blow counts are taken before anything is built, so the foundation's weight adds nothing.
    """

    unit_weight: float
    power: float
    water_depth: float | None = None

    def _at(self, depth: Array) -> Array:
        stress = effective_stress(self.unit_weight * depth, depth, self.water_depth)
        return (stress / REFERENCE_PRESSURE) ** self.power

    def relative_modulus(self, body: Body) -> Array:
        return self._at(body.depth + np.sqrt(body.base.area / np.pi))[:, None].repeat(6, 1)

    def beside(self, body: Body) -> Array:
        return self._at(body.depth / 2)


@dataclass(frozen=True)
class Confined:
    """The modulus grows as the root of the mean effective stress, one radius below the edge.

    The root is that of ACI 351.3R-04, equations 3-33 to 3-35; the place is Stillblock's choice.
    """

    unit_weight: float
    poisson: float
    water_depth: float | None = None

    def confining_pressure(self, body: Body) -> Array:
        """In Pa, from the soil's own weight and Boussinesq's share of the net bearing pressure."""
        radius = np.sqrt(body.base.area / np.pi)
        net = np.maximum(body.weight / body.base.area - self.unit_weight * body.depth, 0.0)
        return self._mean_stress(body.depth + radius, _EDGE_STRESS * net)

    def stiffening(self, body: Body) -> Array:
        """The modulus under each foundation over that under the usual surcharge, (n,)."""
        depth = body.depth + np.sqrt(body.base.area / np.pi)
        return np.sqrt(self.confining_pressure(body) / self._mean_stress(depth, USUAL_SURCHARGE))

    def _mean_stress(self, depth: Array, surcharge: Array | float) -> Array:
        """The mean effective stress in Pa, in elastic soil that cannot spread sideways."""
        total = self.unit_weight * depth + surcharge
        return effective_stress(total, depth, self.water_depth) * mean_stress_share(self.poisson)

    def relative_modulus(self, body: Body) -> Array:
        return np.sqrt(self.confining_pressure(body) / REFERENCE_PRESSURE)[:, None].repeat(6, 1)

    def beside(self, body: Body) -> Array:
        """The relative modulus at half the depth of embedment, by Stillblock's own choice."""
        return np.sqrt(self._mean_stress(body.depth / 2, 0.0) / REFERENCE_PRESSURE)


def _share_below(depth: Array, poisson: float) -> Array:
    """The share of a rigid disc's motion that remains at a depth on its axis, in uniform soil.

    Boussinesq's and Cerruti's point loads, integrated under the disc. `depth` (n, 6, any) is in
    each motion's own radius. Vertical motion reaches deepest.
    """
    near = 1 / (1 + depth**2)
    linear = np.array([-0.5 / (2 - poisson)] * 2 + [0.5 / (1 - poisson)] + [-1.0] * 3)[:, None]
    rocking = np.array([0, 0, 0, 1, 1, 0])[:, None] / (1 - poisson)
    return (np.arctan2(1, depth) + depth * near * (linear + rocking * near)) * 2 / np.pi


@dataclass(frozen=True)
class Layered:
    """Layers from grade down, with moduli over the reference one. The last goes on for ever."""

    tops: tuple[float, ...]
    moduli: tuple[float, ...]
    poisson: float

    def relative_modulus(self, body: Body) -> Array:
        """Each layer counts by the motion lost across it on uniform soil: Stillblock's choice."""
        radii = equivalent_radii(body.base.area, body.base.ix, body.base.iy)
        tops = np.maximum(np.array(self.tops) - body.depth[:, None, None], 0.0) / radii[..., None]
        shares = -np.diff(_share_below(tops, self.poisson), axis=-1, append=0.0)
        # Layers act as springs in series, so a soft one counts for more than its share.
        return 1 / (shares @ (1 / np.array(self.moduli)))

    def beside(self, body: Body) -> Array:
        """The mean relative modulus over the depth of embedment, by Stillblock's own choice."""
        depth = np.maximum(body.depth, 1e-9)[:, None]
        shares = np.diff(np.minimum(np.array(self.tops) / depth, 1.0), axis=-1, append=1.0)
        return shares @ np.array(self.moduli)


def vertical_shares(tops: Sequence[float], radius: float) -> Array:
    """Each layer's share in the settlement of a disc at grade, on soil of Poisson's ratio 1/3."""
    return -np.diff(_share_below(np.array(tops)[None, None] / radius, 1 / 3)[0, 2], append=0.0)


def series_stiffening(tops: Sequence[float], soft: Array, stiff: Array) -> float:
    """The greatest factor by which a spring grows as the layers' moduli go from `soft` to `stiff`.

    The layers act as springs in series. Discs of radius 1, 2 and 4 m stand for the usual bases.
    """
    depths = np.array(tops) / np.array([1.0, 2.0, 4.0])[:, None, None]
    shares = -np.diff(_share_below(depths, 1 / 3), append=0.0)
    return float(((shares @ (1 / soft)) / (shares @ (1 / stiff))).max())
