"""What the block and the mat must carry as slabs, under factored loads.

Each is a cantilever under the support's greatest pressure all along it: the mat from the block's
face, and the block from the baseplates. Point supports add a row at its tip and a span between
them. A mat must also hang from its root, should the ground leave it. The model is Stillblock's own.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stillblock.concrete.structures.table_top.forces import clear_spans, member_forces, table_top
from stillblock.concrete.supports.bearing import Bearing
from stillblock.constraints.supports import isolators, piles, soil
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.installation import Installation

_BEARINGS: dict[str, Callable[[Analysis], Bearing]] = {
    "soil": soil.bearing,
    "springs": soil.bearing,
    "piles": piles.bearing,
    "isolators": isolators.bearing,
}
# From the cover to between the two layers of bars, and the least depth that counts, in m.
_TO_THE_BARS, _LEAST_DEPTH = 0.02, 0.02
# The strip along a line of columns takes this many times the mean moment.
_IN_A_STRIP = 1.5


@dataclass(frozen=True)
class Slab:
    """Each (n,), in m and Pa. `weight` is its own with any fill, and `gross`, `net` and `hanging`
    are factored pressures. `gathering` is the width of slab that each metre of its root carries.
    """

    name: str
    reach: Array
    thickness: Array
    depth: Array
    span: Array
    weight: Array
    gross: Array
    net: Array
    hanging: Array
    gathering: Array

    @property
    def sagging(self) -> Array:
        """In N m/m."""
        cantilever = self.gathering * self.net * self.reach * (self.reach + self.span) / 2
        return cantilever + self.gross * self.span**2 / 8

    @property
    def hogging(self) -> Array:
        return self.gathering * self.hanging * self.reach**2 / 2 + self.gross * self.span**2 / 8

    def shear(self, from_root: Array | float) -> Array:
        """In N/m."""
        beyond = self.gathering * np.maximum(self.reach - from_root, 0.0)
        return np.maximum(self.net, self.hanging) * beyond + self.gross * self.span


@dataclass(frozen=True)
class SlabUnderColumns(Slab):
    """It spans `between` columns, in m. Their feet add a `moment`, in N m/m."""

    between: Array
    moment: Array

    @property
    def sagging(self) -> Array:
        spanning = _IN_A_STRIP * self.net * self.between**2 / 10
        return np.maximum(super().sagging, spanning) + self.moment

    @property
    def hogging(self) -> Array:
        return super().hogging + _IN_A_STRIP * self.net * self.between**2 / 8 + self.moment

    def shear(self, from_root: Array | float) -> Array:
        spanning = self.net * np.maximum(0.6 * self.between - from_root, 0.0)
        return np.maximum(super().shear(from_root), spanning)


@lru_cache(maxsize=2)
def bearing_of(analysis: Analysis) -> Bearing:
    return _BEARINGS[analysis.installation.support.kind](analysis)


def effective_depth(installation: Installation, thickness: Array) -> Array:
    cover = max(installation.detailing.bottom_cover, installation.detailing.cover)
    return np.maximum(thickness - cover - _TO_THE_BARS, _LEAST_DEPTH)


def _beyond_baseplates(analysis: Analysis) -> Array:
    """The base's greatest reach from them, or half the widest gap between them, in m."""
    machines, base = analysis.installation.machines, analysis.body.base
    ends = np.array(
        [np.array(m.baseplate_at[:2]) + np.outer([-0.5, 0.5], m.baseplate) for m in machines]
    )
    low, high = np.sort(ends[:, 0], axis=0), np.sort(ends[:, 1], axis=0)
    corners = base.corners + base.centroid[:, None]
    reach = np.maximum(corners - high[-1], low[0] - corners).max(axis=(1, 2))
    return np.maximum(reach, (low[1:] - high[:-1]).max(initial=0.0) / 2)


def _under_columns(analysis: Analysis, slab: Slab) -> SlabUnderColumns:
    structure, d, base = table_top(analysis), analysis.designs, analysis.body.base
    centres, sides = np.sort(structure.centres(d), axis=1), structure.sections(d)
    corners, low, high = base.corners + base.centroid[:, None], centres[:, :1], centres[:, -1:]
    reach = (np.maximum(corners - high, low - corners) - sides[:, None] / 2).max(axis=(1, 2))
    # A foot's moment spreads over the column's side and one thickness of slab.
    moments = member_forces(analysis, False).moments.max(axis=(1, 2)) / (sides + d.height[:, None])
    own = vars(slab) | {"reach": np.maximum(reach, 0.0)}
    return SlabUnderColumns(**own, between=clear_spans(analysis), moment=moments.max(axis=1))


@lru_cache(maxsize=2)
def slabs_of(analysis: Analysis) -> tuple[Slab, ...]:
    """The mat, and then the block unless it stands."""
    installation, d, body = analysis.installation, analysis.designs, analysis.body
    structure, factors, own = installation.structure, installation.detailing, bearing_of(analysis)
    shaking = factors.live_factor * factors.fatigue_factor * own.dynamic
    gross = factors.dead_factor * own.steady + factors.live_factor * own.occasional + shaking
    reach = d.greatest_extent if structure.stands else structure.cantilevers(d)[0].reach
    there, old = reach > 1e-6, analysis.settled.base
    fill = np.maximum(body.depth - d.thickness, 0.0) * structure.site.backfill_unit_weight
    weight = np.where(
        there, d.thickness * structure.unit_weight + fill, d.height * structure.unit_weight
    )
    net, span = np.maximum(gross - factors.dead_factor * weight, 0.0), own.span + 0 * reach

    def slab(name: str, reach: Array, thickness: Array, span: Array, hanging: Array) -> Slab:
        depth, gathering = (
            effective_depth(installation, thickness),
            np.maximum(body.base.a / old.a, body.base.b / old.b),
        )
        return Slab(name, reach, thickness, depth, span, weight, gross, net, hanging, gathering)

    hanging = factors.dead_factor * weight + shaking * structure.stands
    mat = slab("mat", reach * there, np.where(there, d.thickness, d.height), span * there, hanging)
    if structure.stands:
        return (mat,)
    if structure.frame:
        return mat, _under_columns(analysis, slab("block", reach, d.height, span, 0 * hanging))
    return mat, slab("block", _beyond_baseplates(analysis), d.height, span, 0 * hanging)
