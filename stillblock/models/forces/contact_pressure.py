"""Pressure on the soil at the corners of the base, which is taken to stay in full contact."""

from dataclasses import dataclass, field, replace

import numpy as np

from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.statics import Loading, case_loading


@dataclass(frozen=True)
class Pressure:
    """(n, corners), in Pa. A corner lifts when `relief` exceeds `bearing`.

    The corners in `settled` are those of the concrete that bears the static loads.
    """

    greatest: Array
    bearing: Array
    relief: Array
    settled: slice = field(default_factory=lambda: slice(None))

    @property
    def least(self) -> Array:
        return self.bearing - self.relief


def _pressure(factors: Array, loading: Loading, area: Array) -> Pressure:
    least, greatest = loading.effect(factors)
    bearing = np.broadcast_to((loading.least_downward / area)[:, None], least.shape)
    return Pressure(greatest, bearing, bearing - least)


def corner_pressures(analysis: Analysis, case: int, reaction: Array) -> Pressure:
    """In Pa, varying in a plane (Van Strien 1951, equation 4)."""
    if analysis.settled is not analysis.body:
        return _retrofit_pressures(analysis, case, reaction)
    base = analysis.body.base
    loading = analysis.static_loadings[case].plus(reaction)
    return _pressure(base.pressure_factors(), loading, base.area)


def _retrofit_pressures(analysis: Analysis, case: int, reaction: Array) -> Pressure:
    """The old base's four corners, then the new mat's, in Pa.

    By Stillblock's own choice, static loads stay on the old concrete, which has settled, and the
    new mat bears only its own weight. Base reactions spread over the whole new base.
    """
    installation = analysis.installation
    new, old = analysis.body, analysis.settled
    shaking = Loading(np.zeros_like(reaction), reaction)

    static = case_loading(old, installation.static_loads, installation.load_cases[case])
    settled = _pressure(old.base.pressure_factors(), static, old.base.area)
    old_corners = old.base.corners + (old.base.centroid - new.base.centroid)[:, None, :]
    factors = replace(new.base, corners=old_corners).pressure_factors()
    on_old = _pressure(factors, shaking, new.base.area)
    on_new = _pressure(new.base.pressure_factors(), shaking, new.base.area)

    added = new.base.area - old.base.area
    has_mat = (added > 1e-9)[:, None]
    own_weight = (new.weight - old.weight)[:, None] / np.where(has_mat, added[:, None], 1.0)

    def at_all_corners(static: Array, at_old: Array, mat: Array | float, at_new: Array) -> Array:
        """With no new mat, the old corners stand twice."""
        inner = static + at_old
        return np.hstack([inner, np.where(has_mat, mat + at_new, inner)])

    afloat = own_weight - new.water_pressure[:, None]
    return Pressure(
        greatest=at_all_corners(settled.greatest, on_old.greatest, own_weight, on_new.greatest),
        bearing=at_all_corners(settled.bearing, on_old.bearing, afloat, on_new.bearing),
        relief=at_all_corners(settled.relief, on_old.relief, 0.0, on_new.relief),
        settled=slice(4),
    )
