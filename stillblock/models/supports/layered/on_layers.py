"""A rigid base welded to horizontal layers: the method "layered"."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from stillblock.models.arrays import Array, Complex, Span
from stillblock.models.ground.profiles import Confined
from stillblock.models.ground.soil import REFERENCE_MODULUS, Soil
from stillblock.models.ground.strata import Strata
from stillblock.models.structures.elastic.solid import ElasticSolid
from stillblock.models.structures.plan import equivalent_radii
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.bedding import Bedding
from stillblock.models.supports.layered.bedding import LayeredBedding
from stillblock.models.supports.layered.curves import (
    BaseCurve,
    Store,
    impedance_curve,
    octave_of,
    octave_top,
)
from stillblock.models.supports.layered.footprints import Footprint, footprint_of
from stillblock.models.supports.layered.sides import side_terms
from stillblock.models.supports.layered.table import solved_depths, table_for
from stillblock.models.supports.rigorous import Rigorous, beyond_the_solver, by_top_layer
from stillblock.models.supports.support import Doubt
from stillblock.models.supports.terms import SYMMETRIC
from stillblock.models.ties import exceeds

LAYERED = "layered"
# The rules reject a base this close to rock; the floor only keeps the arithmetic finite, in m.
_THINNEST_STRATUM = 0.01


@dataclass(frozen=True)
class OnLayers(Rigorous):
    """A base on layered ground. It solves each base, or estimates from a table at `table_depths`.

    `middle` is the soil with each layer at the middle of its range.
    """

    kind = "soil"
    soil_under_base = True

    soil: Soil
    store: Store | None = field(default=None, compare=False)
    middle: Soil | None = None
    table_depths: tuple[float, ...] = ()
    name: str = LAYERED

    @property
    def frequency_step(self) -> float:
        if self.table_depths:
            return 0.15 if self.strata.on_rock else 0.3
        return max(self.least_damping, 0.005)

    @property
    def sampling(self) -> float:
        return 1.2 if self.table_depths else super().sampling

    @property
    def relative_work(self) -> float:
        return 5.0

    def for_search(self, depths: tuple[float, ...], highest: float) -> "OnLayers":
        return replace(self, table_depths=solved_depths(self.strata, depths))

    def bedding(self, solid: ElasticSolid) -> Bedding:
        body = solid.body
        under = self.strata.between(round(float(self._depth(body)[0]), 9))
        return LayeredBedding(
            solid, self.at_rest(body), self, under, float(self.stiffening(body)[0])
        )

    def to_fit(self, body: Body, moduli: Span) -> "OnLayers":
        soil = by_top_layer(self.middle or self.soil, float(self.stiffening(body)[0]))
        return OnLayers(soil, self.store)

    def stiffening(self, body: Body) -> Array:
        if isinstance(self.soil.profile, Confined):
            return self.soil.profile.stiffening(body)
        return super().stiffening(body)

    def strata_under(self, body: Body, modulus: float) -> Strata:
        factor = modulus * float(self.stiffening(body)[0]) / REFERENCE_MODULUS
        return self.strata.scaled(factor)

    def _speedup(self, body: Body, modulus: Array) -> Array:
        """The factor on the speeds of waves, over those at the reference modulus."""
        return np.sqrt(modulus * self.stiffening(body) / REFERENCE_MODULUS)

    def _depth(self, body: Body) -> Array:
        return np.minimum(body.depth, self.strata.bottoms[-1] - _THINNEST_STRATUM)

    def lowest_feature(self, body: Body, modulus: Array) -> Array:
        """Half the layers' quarter-wave frequency, since a stiff crust lowers their resonance."""
        time = np.maximum(self.strata.travel_time(self._depth(body)), 1e-9)
        return np.asarray(np.pi / 4 / time * self._speedup(body, modulus))

    def _curve(self, shared: Footprint, depth_and_sizes: list[float]) -> BaseCurve:
        depth, *sizes = depth_and_sizes
        return BaseCurve(
            self.strata.between(depth), replace(shared, sizes=tuple(sizes) or shared.sizes)
        )

    def at_modulus(self, body: Body, modulus: Array, omegas: Array) -> Complex:
        scale = modulus[:, None] / REFERENCE_MODULUS
        return self.solution(body, omegas / np.sqrt(scale)) * scale[..., None]

    def solution(self, body: Body, omegas: Array) -> Complex:
        """As `at_modulus`, for the reference modulus."""
        shared, sizes = footprint_of(body.base)
        depth = self._depth(body)
        factor = self.stiffening(body)[:, None]
        omegas = omegas / np.sqrt(factor)
        if self.table_depths and len(omegas):
            table = table_for(self.strata, shared, self.table_depths, self.store)
            terms = table.terms(sizes, depth, omegas)
        else:
            terms = self._solve_each(shared, sizes, depth, omegas)
        if self.soil.side_contact:
            terms[..., : len(SYMMETRIC)] += side_terms(
                self.strata, body, self.soil.side_contact, omegas
            )
        return terms * factor[..., None] if (factor != 1).any() else terms

    def _solve_each(self, shared: Footprint, sizes: Array, depth: Array, omegas: Array) -> Complex:
        """The terms of the impedance, with one solution for each distinct depth and size."""
        terms = np.empty((*omegas.shape, shared.terms), dtype=complex)
        bases = np.column_stack([depth, sizes]).round(9)
        unsolved = np.ones(len(bases), dtype=bool)
        while unsolved.any():
            base = bases[unsolved.argmax()]
            alike = (bases == base).all(axis=1)
            curve = self._curve(shared, base.tolist())
            octave = curve.last_octave(float(omegas[alike].max()))
            terms[alike] = impedance_curve(curve, octave, self.store)(omegas[alike])
            unsolved &= ~alike
        return terms

    def beyond_limits(self, fastest: float) -> str:
        cause = beyond_the_solver(self.strata, fastest)
        if not cause:
            return ""
        return f'{cause} Or write methods = ["half-space"] and verify = false in [analysis].'

    def doubts(self, body: Body, fastest: float) -> list[Doubt]:
        base = body.base
        shared, sizes = footprint_of(base)
        curve = self._curve(shared, [float(self._depth(body)[0]), *sizes[0].tolist()])
        speedup = float(self._speedup(body, np.array([self.modulus.low]))[0])
        last = curve.last_octave(fastest / speedup)
        radius = float(equivalent_radii(base.area, base.ix, base.iy)[0, 2])

        doubts = []
        if last < octave_of(fastest / speedup):
            text = (
                f"Above {octave_top(last) * speedup / math.tau:.3g} Hz the waves in the soil are"
                " too short to solve for, so the springs and dashpots there are carried on"
                " unchanged."
            )
            doubts.append(Doubt(1, text))
        if exceeds(self.soil.side_contact * float(body.depth[0]), 1.5 * radius):
            text = (
                "The depth in side contact is over 1.5 radii. The sides then do most of the work,"
                " and their plane-strain reactions are only approximate."
            )
            doubts.append(Doubt(2, text))
        return doubts
