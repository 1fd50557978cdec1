"""What the block and the mat must carry as slabs, under factored loads.

Each is a cantilever under the support's greatest pressure all along it: the mat from the block's
face, and the block from the baseplates. Point supports add a row at its tip and a span between
them. A mat must also hang from its root, should the ground leave it. The model is Stillblock's own.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from stillblock.concrete.supports.table import bearing_of
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array, Mask
from stillblock.models.structures.detailing import Detailing
from stillblock.models.working import Working

# From the cover to between the two layers of bars, and the least depth that counts, in m.
_TO_THE_BARS, _LEAST_DEPTH = 0.02, 0.02
# More steel than this share of the effective depth is hard to place. So is more in m^2/m than
# 32 mm bars at 100 mm give.
_MOST_RATIO, _MOST_BARS = 0.01, 8e-3
# Steel of up to this share of f'c/fy yields well before the concrete crushes.
_DUCTILE = 0.2
# The strip along a line of columns takes this many times the mean moment.
_IN_A_STRIP = 1.5
# A column takes the load on this share of the span beside it.
_TO_A_COLUMN = 0.6


def effective_depth(detailing: Detailing, thickness: Array) -> Array:
    cover = max(detailing.bottom_cover, detailing.cover)
    return np.maximum(thickness - cover - _TO_THE_BARS, _LEAST_DEPTH)


def most_steel(detailing: Detailing, depth: Array) -> Array:
    """At one face and in one direction, in m^2/m: Stillblock's own choice."""
    ratio = min(_MOST_RATIO, _DUCTILE * detailing.strength / detailing.yield_strength)
    return np.minimum(ratio * depth, _MOST_BARS)


@dataclass(frozen=True)
class ColumnFeet:
    """Each (n,): the clear `span` between columns in m, and their feet's `moment` in N m/m."""

    span: Array
    moment: Array


@dataclass(frozen=True, kw_only=True)
class Slab:
    """Each (n,), in m and Pa.

    `weight` is its own with any fill, and `gross`, `net` and `hanging` are factored pressures.
    `span` is between point supports. `tributary` is the width that each metre of its root carries.
    If `columns` stand on it, it spans between them too.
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
    tributary: Array
    columns: ColumnFeet | None = None

    @property
    def sagging(self) -> Array:
        """In N m/m."""
        cantilever = self.tributary * self.net * self.reach * (self.reach + self.span) / 2
        moment = cantilever + self.gross * self.span**2 / 8
        if self.columns is None:
            return moment
        between_columns = _IN_A_STRIP * self.net * self.columns.span**2 / 10
        return np.maximum(moment, between_columns) + self.columns.moment

    @property
    def hogging(self) -> Array:
        """In N m/m."""
        moment = self.tributary * self.hanging * self.reach**2 / 2 + self.gross * self.span**2 / 8
        if self.columns is None:
            return moment
        between_columns = _IN_A_STRIP * self.net * self.columns.span**2 / 8
        return moment + between_columns + self.columns.moment

    @property
    def moment(self) -> Array:
        """The greater of the two."""
        return np.maximum(self.sagging, self.hogging)

    def shear(self, from_root: Array | float) -> Array:
        """In N/m."""
        beyond = self.tributary * np.maximum(self.reach - from_root, 0.0)
        shear = np.maximum(self.net, self.hanging) * beyond + self.gross * self.span
        if self.columns is None:
            return shear
        between_columns = self.net * np.maximum(_TO_A_COLUMN * self.columns.span - from_root, 0.0)
        return np.maximum(shear, between_columns)

    # These formulas are in the symbols of `work_loads`.

    @property
    def moment_formula(self) -> str:
        if self.columns is None:
            return "k * max(qn * a * (a + s), qh * a^2) / 2 + qu * s^2 / 8"
        hogging = f"k * qh * a^2 / 2 + {_IN_A_STRIP} * qn * Lc^2 / 8"
        return f"max(k * qn * a * (a + s) / 2, {hogging}) + qu * s^2 / 8 + Mc"

    def shear_formula(self, at_root: bool = False) -> str:
        """At the root, or else one effective depth d from it."""

        def beyond(length: str) -> str:
            return length if at_root else f"max({length} - d, 0)"

        shear = f"k * max(qn, qh) * {beyond('a')} + qu * s"
        if self.columns is None:
            return shear
        return f"max({shear}, qn * {beyond(f'{_TO_A_COLUMN} * Lc')})"


def _mat_reach(analysis: Analysis) -> tuple[Array, Mask]:
    """Its greatest reach in m, and whether there is a mat at all."""
    structure, designs = analysis.installation.structure, analysis.designs
    reach = designs.greatest_extent if structure.stands else structure.cantilevers(designs)[0].reach
    return reach, reach > 1e-6


@lru_cache(maxsize=2)
def mat_slab(analysis: Analysis) -> Slab:
    """Where a design has no mat, it is as thick as the block and carries nothing."""
    structure, detailing = analysis.installation.structure, analysis.installation.detailing
    designs, body = analysis.designs, analysis.body
    bearing = bearing_of(analysis)
    reach, has_mat = _mat_reach(analysis)
    thickness = np.where(has_mat, designs.thickness, designs.height)

    fill = np.maximum(body.depth - designs.thickness, 0.0) * structure.site.backfill_unit_weight
    weight = thickness * structure.unit_weight + np.where(has_mat, fill, 0.0)
    factored_weight = detailing.dead_factor * weight
    dynamic = detailing.live_factor * detailing.fatigue_factor * bearing.dynamic
    static = detailing.dead_factor * bearing.steady + detailing.live_factor * bearing.occasional
    gross = static + dynamic

    old_base = analysis.settled.base
    return Slab(
        name="mat",
        reach=np.where(has_mat, reach, 0.0),
        thickness=thickness,
        depth=effective_depth(detailing, thickness),
        span=np.where(has_mat, bearing.span, 0.0),
        weight=weight,
        gross=gross,
        net=np.maximum(gross - factored_weight, 0.0),
        # No weight of the old block presses a new mat down, so the vibration may lift it too.
        hanging=factored_weight + dynamic if structure.stands else factored_weight,
        tributary=np.maximum(body.base.a / old_base.a, body.base.b / old_base.b),
    )


def block_slab(analysis: Analysis, reach: Array, columns: ColumnFeet | None = None) -> Slab:
    """The block, under the same pressures as its mat. Its structure says how far it reaches."""
    height = analysis.designs.height
    return replace(
        mat_slab(analysis),
        name="block",
        reach=reach,
        thickness=height,
        depth=effective_depth(analysis.installation.detailing, height),
        span=bearing_of(analysis).span + np.zeros_like(height),
        hanging=np.zeros_like(height),
        columns=columns,
    )


def work_pressures(working: Working, analysis: Analysis, slab: Slab) -> None:
    """Works the factored pressure qu and the net pressure qn."""
    detailing, bearing = analysis.installation.detailing, bearing_of(analysis)
    dead, live, fatigue = detailing.dead_factor, detailing.live_factor, detailing.fatigue_factor
    working.small_units = True
    working.given("q1", "greatest pressure under the lasting loads", bearing.steady, "pressure")
    working.given("q2", "what the load cases add", bearing.occasional, "pressure")
    working.given("q3", "what the vibration adds", bearing.dynamic, "pressure")
    factored = f"{dead:g} * q1 + {live:g} * (q2 + {fatigue:g} * q3)"
    working.work("qu", "factored pressure", factored, "pressure")
    working.given("g", "own weight, with any fill", slab.weight, "pressure")
    working.work("qn", "net pressure", f"max(qu - {dead:g} * g, 0)", "pressure")


def work_loads(working: Working, analysis: Analysis, slab: Slab) -> None:
    """The pressures, and all else that the formulas of its moment and shear need but the depth."""
    work_pressures(working, analysis, slab)
    working.given("qh", "factored load if the ground leaves it hanging", slab.hanging, "pressure")
    working.given("a", f"reach of the {slab.name}", slab.reach, "length")
    working.given("s", "span between point supports", slab.span, "length")
    working.given("k", "width carried by each width of its root", slab.tributary)
    if slab.columns is not None:
        working.given("Lc", "clear span between columns", slab.columns.span, "length")
        working.given("Mc", "moment from a column's foot", slab.columns.moment, "moment_flow")
