"""What a table-top's columns can carry."""

import numpy as np

from stillblock.concrete.codes.registry import code_of
from stillblock.concrete.structures.table_top.forces import member_forces
from stillblock.concrete.structures.table_top.geometry import column_sides, table_top_of
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.constants import GRAVITY
from stillblock.models.forces.frame_loads import statics_of
from stillblock.models.structures.detailing import Detailing
from stillblock.models.working import Working

COLUMN_CHECKS = ("bending with its axial load", "axial load", "shear")
# From the cover to the middle of a column's bars, in m.
_TO_THE_BARS = 0.03
# More steel than this share of a column is hard to lap. So is more round its edge, in m^2/m.
_MOST_RATIO, _MOST_BARS = 0.03, 8e-3
# A column's own bowing adds this to the effect of its sway.
_BOWING = 1.2
# A stability index counts as no more than this, so that a magnified moment stays finite.
_MOST_INDEX = 0.95


def inset_of_bars(detailing: Detailing) -> float:
    return detailing.cover + _TO_THE_BARS


def most_column_steel(analysis: Analysis) -> Array:
    """(n,), in m^2: Stillblock's own choice."""
    sides = column_sides(analysis)
    perimeter = 2 * np.maximum(sides - 2 * analysis.installation.detailing.cover, 0.01).sum(axis=1)
    return np.minimum(_MOST_RATIO * sides.prod(axis=1), _MOST_BARS * perimeter)


def _sway_under_weight(analysis: Analysis) -> Array:
    """(n, 2): of the columns' tops along x and y, with the weight acting that way, in m."""
    return GRAVITY * np.array([frame.drift[:2] for frame in statics_of(analysis)])


def stability_index(analysis: Analysis) -> Array:
    """(n, 2): the factored weight over that which would buckle the cracked frame along x and y."""
    installation = analysis.installation
    lean = _sway_under_weight(analysis) / table_top_of(installation).layout.height
    cracked = code_of(installation).cracked_stiffness
    return np.asarray(installation.detailing.dead_factor * _BOWING * lean / cracked)


def work_stability_index(working: Working, analysis: Analysis, axis: int) -> None:
    """Works it as Q."""
    installation = analysis.installation
    sway = _sway_under_weight(analysis)[0, axis]
    working.given("d", "sway of the columns' tops, with the weight acting sideways", sway, "length")
    working.given("H", "clear height", table_top_of(installation).layout.height, "length")
    working.given("gD", "factor on weights", installation.detailing.dead_factor)
    index = f"{_BOWING} * gD * d / ({code_of(installation).cracked_stiffness} * H)"
    working.work("Q", "stability index, cracked and with the columns' bowing", index)


def _index_for_moments(analysis: Analysis) -> Array:
    """(n, 2): a moment about x grows with the sway along y, and the reverse."""
    return np.minimum(stability_index(analysis)[:, ::-1], _MOST_INDEX)


def _nominal_moments(analysis: Analysis, steel: Array) -> Array:
    """(n, combinations, columns, 2): about x and y, under the worse of the two axial loads."""
    detailing, code = analysis.installation.detailing, code_of(analysis.installation)
    axial = member_forces(analysis).axial
    sides = column_sides(analysis)[:, None, None]
    inset = inset_of_bars(detailing)
    under_least, under_greatest = (
        code.nominal_column_moment(detailing, load, sides, steel[:, None, None, None], inset)
        for load in (axial[..., :1], axial[..., 1:])
    )
    return np.minimum(under_least, under_greatest)


def column_checks(analysis: Analysis, steel: Array) -> Array:
    """(n, combinations, columns, checks): utilisations with (n,) m^2 of steel.

    The moments about the two axes are magnified for sway, and their utilisations are added.
    """
    detailing, code = analysis.installation.detailing, code_of(analysis.installation)
    forces = member_forces(analysis)
    least_axial, greatest_axial = forces.axial[..., :1], forces.axial[..., 1:]
    sides = column_sides(analysis)[:, None, None]
    area = sides.prod(axis=-1, keepdims=True)

    magnified = forces.moments / (1 - _index_for_moments(analysis)[:, None, None])
    in_bending = code.column_factor * np.maximum(_nominal_moments(analysis, steel), 1e-3)
    in_compression = code.column_axial_strength(detailing, area, steel[:, None, None, None])
    in_shear = code.column_shear_strength(detailing, least_axial, sides, inset_of_bars(detailing))
    checks = (magnified / in_bending, greatest_axial / in_compression, forces.shears / in_shear)
    return np.stack([by_axis.sum(axis=-1) for by_axis in checks], axis=-1)


def work_column_bending(
    working: Working, analysis: Analysis, steel: Array, case: int, column: int
) -> None:
    """The first of the checks, to its utilisation."""
    moments = member_forces(analysis).moments[0, case, column]
    indices = _index_for_moments(analysis)[0]
    strengths = _nominal_moments(analysis, steel)[0, case, column]
    for axis, name in enumerate("xy"):
        working.given(f"M{name}", f"factored moment about {name}", moments[axis], "moment")
        working.given(f"Q{name}", "stability index of that sway", indices[axis])
        working.given(f"R{name}", "nominal strength, at the worse push", strengths[axis], "moment")
    factor = code_of(analysis.installation).column_factor
    working.utilisation(f"(Mx / (1 - Qx) / Rx + My / (1 - Qy) / Ry) / {factor}")
