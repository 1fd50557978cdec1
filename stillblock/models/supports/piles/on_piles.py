"""A cap on piles in layered ground. The soil under the cap gives no help (Newcomb 1951)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from threading import Lock

import numpy as np
from cachetools import LRUCache, cached
from shapely import box

from stillblock.models.arrays import Array, Complex, Rows, Span
from stillblock.models.axes import carry
from stillblock.models.ground.soil import REFERENCE_MODULUS, Soil
from stillblock.models.ground.strata import Strata
from stillblock.models.parallel import map_in_threads
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.elastic.solid import ElasticSolid
from stillblock.models.structures.outlines import disc
from stillblock.models.structures.rigid_body import Body
from stillblock.models.structures.solids import Solid
from stillblock.models.structures.space import Space
from stillblock.models.supports.bedding import Bedding
from stillblock.models.supports.piles.bedding import PileBedding
from stillblock.models.supports.piles.head_curves import (
    EmbeddedPile,
    HeadCurve,
    blended,
    head_forces,
    lagrange,
    read_roughly,
    rigid_motions,
)
from stillblock.models.supports.piles.layout import PileLayout
from stillblock.models.supports.piles.pile import Pile
from stillblock.models.supports.piles.plan import BATTER, COLUMNS, LENGTH, ROWS, SPACING, Piling
from stillblock.models.supports.rigorous import Rigorous, beyond_the_solver, by_top_layer
from stillblock.models.supports.support import Doubt
from stillblock.models.supports.terms import matrices, terms_of
from stillblock.models.ties import exceeds

# How much of a pile is drawn, in m.
_DRAWN = 1.5
# The steps in the log of the soil's modulus between solutions.
_MODULUS_STEP = 0.5
# A search interpolates between spacings that differ by this much in their log, or in the phase of a
# shear wave. If that would take too many, it solves each spacing.
_SPACING_STEP, _PHASE_STEP = 0.25, 0.5
_MOST_SPACINGS = 9
# A search rounds the depth of the heads to this, in m.
_DEPTH_STEP = 0.4
# Piles are solved to this many times the highest load, which is beyond any usual forbidden band.
_BEYOND_THE_LOADS = 2.5
# And at least to this, in rad/s, so that the lower resonances are listed truly.
_LEAST_REACH = math.tau * 30
# A tip within this share of its length from the rock stands on it.
_ON_ROCK = 0.02

# Rows, columns, spacing, batter, length, free length, and the depth at which the soil starts.
Key = tuple[float, ...]


@dataclass(frozen=True, eq=False)
class SolvedGroup:
    """One group: the `forces` at its heads, and the `terms` of its impedance about its middle."""

    embedded: EmbeddedPile
    layout: PileLayout
    forces: HeadCurve
    terms: HeadCurve


@dataclass(frozen=True)
class Piles(Rigorous):
    """A group of piles as a support.

    Round the heads the soil keeps only `soft_share` of its stiffness, down to `soft_depth` m.

    With no rock in the soil, `end_bearing` piles have it at their tips. `top_above_grade` is the
    cap's, if grade is known. The piles are solved for the moduli of `solved_over`, and at least
    up to `reach` rad/s. A search has them `rough`, with their shallowest start at `least_depth`.
    """

    kind = "piles"
    reaches_below_base = True
    stiffens_as_one = False

    pile: Pile
    piling: Piling
    soil: Soil
    middle: Soil
    solved_over: Span
    end_bearing: bool = False
    free_length: float = 0.0
    top_above_grade: float | None = None
    soft_depth: float = 0.0
    soft_share: float = 1.0
    reach: float = math.inf
    rough: bool = False
    least_depth: float | None = None
    name: str = "piles"

    @property
    def frequency_step(self) -> float:
        return 0.15 if self.rough else max(self.least_damping, 0.02)

    @property
    def relative_work(self) -> float:
        return 10.0

    def roughly(self, highest: float) -> "Piles":
        return replace(self, reach=highest or math.inf, rough=True)

    def for_search(self, depths: tuple[float, ...], highest: float) -> "Piles":
        return replace(self.roughly(highest), least_depth=depths[0] + self.free_length)

    def up_to(self, fastest: float) -> "Piles":
        return replace(self, reach=max(_BEYOND_THE_LOADS * fastest, _LEAST_REACH))

    def to_fit(self, body: Body, moduli: Span) -> "Piles":
        return replace(self, soil=by_top_layer(self.middle), solved_over=moduli, reach=math.inf)

    def space(self, step: float) -> Space:
        return self.piling.space(step)

    def _free_length(self, designs: Designs) -> Array:
        """A cap that stands above grade leaves that much free, if no more is stated."""
        return np.maximum((self.top_above_grade or 0.0) - designs.height, self.free_length)

    def metres(self, designs: Designs) -> Array:
        """The total length of the piles along their axes, in m."""
        longer = self.piling.raked(designs) * (1 / np.cos(designs[BATTER]) - 1)
        return np.asarray(
            (self.piling.count(designs) + longer) * (designs[LENGTH] + self._free_length(designs))
        )

    def volume(self, designs: Designs) -> Array:
        return self.metres(designs) * self.pile.area

    def work(self, concrete: dict[str, Array], designs: Designs) -> dict[str, Array]:
        return concrete | {"piles": self.metres(designs)}

    def start(self, designs: Designs) -> Array:
        """The depth below grade at which the piles enter the soil, in m."""
        if self.top_above_grade is None:
            return np.zeros(len(designs))
        return np.maximum(designs.height - self.top_above_grade + self._free_length(designs), 0.0)

    def _keys(self, designs: Designs) -> Array:
        """Each design's `Key`, as a row. Designs with the same key share one solution."""
        start = self.start(designs)
        if not self.strata.on_rock:
            # Under the last interface nothing changes.
            start = np.minimum(start, self.strata.tops[-1])
        if self.least_depth is not None and start.any():
            start = self.least_depth + _DEPTH_STEP * np.rint(
                (start - self.least_depth) / _DEPTH_STEP
            )
        names = (ROWS, COLUMNS, SPACING, BATTER, LENGTH)
        columns = [
            *(designs[name] for name in names),
            self._free_length(designs),
            np.maximum(start, 0.0),
        ]
        # Rounded, so that a design that is read back from its file finds its solution.
        return np.column_stack(columns).round(9)

    @cached_property
    def _scales(self) -> tuple[float, ...]:
        low, high = (
            end / REFERENCE_MODULUS for end in (self.solved_over.low, self.solved_over.high)
        )
        count = 1 + math.ceil(math.log(high / low) / _MODULUS_STEP)
        if count == 2 and not self.rough:
            # A straight line between two moduli is good enough only for a search.
            count = 3
        return tuple(np.geomspace(low, high, count).tolist())

    def _sunk(self, length: float, free: float, start: float) -> EmbeddedPile:
        strata = self.strata.between(min(start, self.strata.bottoms[-1] - self.pile.width))
        if self.end_bearing and not strata.on_rock:
            strata = strata.between(0.0, length)
        rock = strata.bottoms[-1]
        length = rock if rock < (1 + _ON_ROCK) * length else length
        reach = self.reach / math.sqrt(self._scales[0])
        soft = min(self.soft_depth, length), self.soft_share
        return EmbeddedPile(self.pile, strata, length, free, *soft, self._scales, reach, self.rough)

    def _stand_ins(
        self, key: Key
    ) -> tuple[EmbeddedPile, PileLayout, tuple[tuple[PileLayout, float], ...]]:
        """A key's pile and layout, and the weighted layouts that are solved in place of that."""
        rows, columns, spacing, batter, *ground = key
        embedded = self._sunk(*ground)
        layout = self.piling.layout(rows, columns, spacing, batter)
        span = self.piling.spacing
        if self.least_depth is None or span.fixed:
            return embedded, layout, ((layout, 1.0),)
        phase = (
            (span.high - span.low) * min(embedded.reach, embedded.edges[-1]) / embedded.shear_wave
        )
        steps = max(math.log(span.high / span.low) / _SPACING_STEP, phase / _PHASE_STEP, 2)
        if steps >= _MOST_SPACINGS:
            return embedded, layout, ((layout, 1.0),)
        solved = np.geomspace(span.low, span.high, 1 + math.ceil(steps))
        (near,), (weights,) = lagrange(solved, np.array([spacing]), 3)
        layouts = (
            self.piling.layout(rows, columns, near_spacing, batter)
            for near_spacing in solved[near].tolist()
        )
        return embedded, layout, tuple(zip(layouts, weights.tolist(), strict=True))

    @cached_property
    def _known(self) -> LRUCache[Key, SolvedGroup]:
        return LRUCache(3000)

    def groups(self, designs: Designs) -> Iterator[tuple[SolvedGroup, Rows]]:
        """Each distinct group of a batch, with the designs that have it."""
        keys = self._keys(designs)
        order = np.lexsort(keys.T)
        firsts = np.flatnonzero(np.append(True, np.diff(keys[order], axis=0).any(axis=1)))[
            : len(designs)
        ]
        distinct = [tuple(key) for key in keys[order[firsts]].tolist()]
        solved = {key: self._known[key] for key in distinct if key in self._known}
        missing = {key: self._stand_ins(key) for key in distinct if key not in solved}
        if self.rough:
            jobs = dict.fromkeys(
                (embedded, layout) for embedded, _, near in missing.values() for layout, _ in near
            )
            map_in_threads("Screening layouts of piles", lambda job: head_forces(*job), list(jobs))
        solved |= {key: _solved(*group, bool(self.piling.places)) for key, group in missing.items()}
        self._known.update(solved)
        return zip((solved[key] for key in distinct), np.split(order, firsts[1:]), strict=False)

    def group(self, design: Designs) -> SolvedGroup:
        """The solved group of one design."""
        return next(self.groups(design))[0]

    def from_centroid(self, body: Body) -> Array:
        """The offset (n, 3) of the middle of the group from the centroid of the base."""
        return np.pad(self.piling.middle(body.base.centroid) - body.base.centroid, ((0, 0), (0, 1)))

    def at_modulus(self, body: Body, modulus: Array, omegas: Array) -> Complex:
        terms = np.empty((*omegas.shape, _term_count(bool(self.piling.places))), dtype=complex)
        groups = list(self.groups(body.designs))
        scale = modulus / REFERENCE_MODULUS
        which = np.empty(len(scale), dtype=np.intp)
        for number, (solved, rows) in enumerate(groups):
            which[rows] = number
            if not self.rough:
                terms[rows] = solved.terms.at(scale[rows], omegas[rows])
        if self.rough and groups:
            terms = read_roughly([solved.terms for solved, _ in groups], which, scale, omegas)
        if not self.piling.places:
            return terms
        moved = carry(self.from_centroid(body))[:, None]
        return terms_of(moved @ matrices(terms) @ moved.mT)

    def lowest_feature(self, body: Body, modulus: Array) -> Array:
        time = self.strata.travel_time(self.start(body.designs))
        if self.end_bearing and not self.strata.on_rock:
            time = time + body.designs[LENGTH] / self.strata.layers[-1].shear_wave
        return np.asarray(np.pi / 4 / np.maximum(time, 1e-9) * np.sqrt(modulus / REFERENCE_MODULUS))

    def bedding(self, solid: ElasticSolid) -> Bedding:
        solved = self.group(solid.body.designs)
        places = solved.layout.heads + self.piling.middle(solid.body.base.centroid)
        return PileBedding(
            solid,
            self.at_rest(solid.body),
            self,
            solved.embedded,
            solved.layout,
            solved.forces,
            places,
        )

    def strata_under(self, body: Body, modulus: float) -> Strata:
        tip = float(self.start(body.designs)[0] + body.designs[LENGTH][0])
        assumed = self.end_bearing and not self.strata.on_rock
        return self.strata.between(0.0, tip if assumed else math.inf).scaled(
            modulus / REFERENCE_MODULUS
        )

    def solids(self, body: Body) -> list[Solid]:
        top = float(body.origin[0, 2])
        half = self.pile.width / 2
        layout = self.piling.layout_of(body.designs)
        solids = []
        heads = layout.heads + self.piling.middle(body.base.centroid)
        for number, ((x, y), way) in enumerate(zip(heads, layout.leaning, strict=True), start=1):
            plan = (
                box(x - half, y - half, x + half, y + half)
                if self.pile.square
                else disc(x, y, 2 * half)
            )
            east, north = (_DRAWN * math.tan(layout.batter) * way).tolist()
            prism = Solid.prism("pile", f"pile {number}", plan, top - _DRAWN, top)
            solids.append(replace(prism, bears=True, lean=(east, north)))
        return solids

    def beyond_limits(self, fastest: float) -> str:
        return beyond_the_solver(self.strata, fastest)

    def doubts(self, body: Body, fastest: float) -> list[Doubt]:
        solved = self.group(body.designs)
        embedded = solved.embedded
        top = solved.terms.omegas[-1] * math.sqrt(self.modulus.low / REFERENCE_MODULUS)
        on_rock = embedded.length == embedded.strata.bottoms[-1]
        cut_short = exceeds(float(body.designs[LENGTH][0]), (1 + _ON_ROCK) * embedded.length)

        doubts = []
        if exceeds(fastest, top):
            text = (
                f"Above {top / math.tau:.3g} Hz the waves in the soil are too short for piles of"
                " this size, so the springs and dashpots there are carried on unchanged."
            )
            doubts.append(Doubt(1, text))
        if exceeds(2 * self.pile.width, float(solved.layout.to_nearest.min())):
            text = (
                "The piles are under two diameters apart, where their action on one another is"
                " rough."
            )
            doubts.append(Doubt(2, text))
        if exceeds(5 * self.pile.width, embedded.length):
            text = "The piles are under five diameters long, and so more like piers than beams."
            doubts.append(Doubt(3, text))
        if self.end_bearing and not on_rock:
            text = (
                "The piles are said to be end-bearing, but do not reach the rock. They are taken"
                " to float."
            )
            doubts.append(Doubt(4, text))
        if on_rock and (not self.end_bearing or cut_short):
            text = "The piles reach the rock, so they are taken to be pinned to it, with no socket."
            doubts.append(Doubt(5, text))
        return doubts


def _term_count(lopsided: bool) -> int:
    """A regular grid is doubly symmetric. Piles at stated places may need every term."""
    return 21 if lopsided else 8


@cached(LRUCache(100e6, getsizeof=lambda solved: 6 * solved.forces.values.nbytes), lock=Lock())
def _solved(
    embedded: EmbeddedPile,
    layout: PileLayout,
    near: tuple[tuple[PileLayout, float], ...],
    lopsided: bool,
) -> SolvedGroup:
    curves = [head_forces(embedded, stand_in) for stand_in, _ in near]
    forces = (
        curves[0] if len(near) == 1 else blended(curves, np.array([weight for _, weight in near]))
    )
    whole = np.einsum("pai,fspaj->fsij", rigid_motions(layout), forces.values)
    terms = terms_of((whole + whole.mT) / 2, _term_count(lopsided))
    return SolvedGroup(embedded, layout, forces, replace(forces, values=terms))
