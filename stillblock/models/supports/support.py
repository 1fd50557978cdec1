"""What every support answers."""

import math
from abc import ABC, abstractmethod
from dataclasses import replace
from functools import lru_cache
from typing import Any, ClassVar, NamedTuple

import numpy as np

from stillblock.models.arrays import Array, Complex, Span, take
from stillblock.models.ground.soil import Soil
from stillblock.models.ground.strata import Strata
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.elastic.solid import ElasticSolid
from stillblock.models.structures.rigid_body import Body
from stillblock.models.structures.solids import Solid
from stillblock.models.structures.space import Space
from stillblock.models.supports.bedding import Bedding
from stillblock.models.supports.terms import terms_of

# Where a support is asked for its static springs, in rad/s: nearly at rest.
AT_REST = 0.1


class Doubt(NamedTuple):
    """A warning that a method is used beyond its range of validity.

    The warnings of several methods are listed together, in the order of their `rank`.
    """

    rank: int
    text: str


class Support(ABC):
    """Whatever holds the base up, as one method describes it.

    Its impedance about the centroid of the base is K + i w C. Only `springs` must be given; the
    other methods have defaults that suit plain springs and dashpots. Other layers look up their
    own part of a support by its `kind`, each in one table.
    """

    kind: ClassVar[str]
    # Whether it is the soil directly under the base, by one of the methods that a user can name.
    soil_under_base: ClassVar[bool] = False
    # Whether it carries the load down into the ground, as piles do.
    reaches_below_base: ClassVar[bool] = False
    # Whether the concrete on it is checked for punching.
    checked_for_punching: ClassVar[bool] = True
    # If not, K may vanish at some frequency, and resonances are found from the magnification.
    resonates_at_modes: ClassVar[bool] = True
    # Whether the weight of a tall body can overcome its rocking stiffness.
    may_topple: ClassVar[bool] = True
    # Whether K(s G, w) = s K(G, w/sqrt(s)), so that one solution serves every modulus.
    stiffens_as_one: ClassVar[bool] = False

    # The method, as results name it.
    name: str
    # None where no soil takes part.
    soil: Soil | None

    # Its impedance

    @abstractmethod
    def springs(self, body: Body, modulus: Array, omega: Array) -> tuple[Array, Array]:
        """K and C, each (n, 6, 6), at one modulus and circular frequency for each design."""

    def impedance(self, body: Body, modulus: Array, omegas: Array, share: float) -> Complex:
        """The terms of K + i w C, (n, 1 + frequencies, terms): at rest, and then at `omegas`
        (n, frequencies). `share` is the part of the radiation damping that counts, where the
        method tells that apart from other damping.
        """
        columns = []
        for omega in np.pad(omegas, ((0, 0), (1, 0))).T:
            stiffness, dashpot = self.springs(body, modulus, np.maximum(omega, 1e-9))
            columns.append(terms_of(stiffness + 1j * omega[:, None, None] * dashpot))
        return np.stack(columns, axis=1)

    def impedances(
        self, body: Body, modulus: float, omegas: Array, in_full: bool = False
    ) -> Complex:
        """K + i w C, (n, omegas, 6, 6), for designs that share one modulus and the frequencies.

        With `in_full`, all the radiation damping counts.
        """
        count = len(body.origin)
        asked = omegas[:1] if self.constant else omegas
        repeated = take(body, np.arange(count).repeat(len(asked)))
        moduli = np.full(len(repeated.origin), modulus)
        springs = self.springs(repeated, moduli, np.tile(asked, count))
        stiffness, dashpot = (matrix.reshape(count, -1, 6, 6) for matrix in springs)
        return np.asarray(stiffness + 1j * omegas[:, None, None] * dashpot)

    def at_rest(self, body: Body) -> Array:
        """K, (6, 6), for a batch of one at the middle of the range of modulus."""
        return self.modal_springs(body, np.array([self.modulus.middle]), np.array([AT_REST]))[0][0]

    def bedding(self, solid: ElasticSolid) -> Bedding:
        """How it holds up elastic concrete. By default its springs are spread over the base."""
        return Bedding(solid, self.at_rest(solid.body))

    @property
    def modulus(self) -> Span:
        """The range of the soil's reference shear modulus. With no soil, any one value serves."""
        return Span.at(1.0) if self.soil is None else self.soil.modulus

    @property
    def constant(self) -> bool:
        """Whether K and C are known to be the same at every frequency."""
        return False

    @property
    def frequency_step(self) -> float | None:
        """The step in log frequency that resolves K's changes; None if K never changes."""
        return None

    def cutoffs(self, body: Body, modulus: Array) -> Array:
        """The circular frequencies, (n, any), at which damping changes abruptly."""
        return np.empty((len(modulus), 0))

    # Its resonances and damping

    def modal_springs(self, body: Body, modulus: Array, omega: Array) -> tuple[Array, Array]:
        """K and C as its modes take them."""
        return self.springs(body, modulus, omega)

    @property
    def roots_move(self) -> bool:
        """Whether the K of its modes changes with frequency."""
        return self.frequency_step is not None

    def lowest_feature(self, body: Body, modulus: Array) -> Array:
        """The frequency in rad/s, (n,), below which the ground itself does not resonate."""
        return np.zeros(len(modulus))

    @property
    def least_damping(self) -> float:
        """The damping ratio of the ground's own sharpest resonance; infinite if it has none."""
        return math.inf

    @property
    def sampling(self) -> float:
        """The step in log frequency that a whole spectrum needs, over the damping ratio."""
        return 0.4

    @property
    def radiation_share(self) -> float:
        """The part of the radiation damping that the response counts."""
        return 1.0

    @property
    def damping_assumptions(self) -> dict[str, float]:
        """The values of the soil that set its damping, by their names in `Soil`."""
        if self.soil is None:
            return {}
        cap = min(self.soil.damping_cap, Soil.damping_cap)
        return {"material_damping": self.soil.material_damping, "damping_cap": cap}

    # Its ground

    @property
    def strata(self) -> Strata | None:
        """The layers that carry its waves away, at the reference modulus, if it solves any."""
        return None

    def strata_under(self, body: Body, modulus: float) -> Strata | None:
        """For a batch of one: those layers from grade down, with their true moduli."""
        return None

    def stiffening(self, body: Body) -> Array:
        """The factor (n,) on every layer's modulus, where that grows with the bearing pressure."""
        return np.ones(len(body.depth))

    def to_fit(self, body: Body, moduli: Span) -> "Support":
        """For a batch of one: the support that a calibration tries at any of these `moduli`."""
        return self

    # In a search

    def space(self, step: float) -> Space:
        """Its decision variables, with lengths in multiples of `step`."""
        return Space()

    def for_search(self, depths: tuple[float, ...], highest: float) -> "Support":
        """Itself, or a quicker estimate of itself, for many bases at these depths below grade.

        Nothing above `highest` rad/s can break a rule. That is zero if any frequency may.
        """
        return self

    def roughly(self, highest: float) -> "Support":
        """As `for_search`, for one design alone."""
        return self

    def up_to(self, fastest: float) -> "Support":
        """Itself, for loads of up to `fastest` rad/s, where that saves work."""
        return self

    @property
    def relative_work(self) -> float:
        """Roughly what a design costs a search, against one on plain soil springs."""
        return 20.0 if self.roots_move else 1.0

    # Its quantities and solids

    def volume(self, designs: Designs) -> Array | float:
        """Its own concrete, in m^3."""
        return 0.0

    def work(self, concrete: dict[str, Array], designs: Designs) -> dict[str, Array]:
        """The structure's quantities of work, as they are on this support, and its own."""
        return concrete

    def solids(self, body: Body) -> list[Solid]:
        """Its own parts, such as piles or isolators, for a batch of one."""
        return []

    # Its range of validity

    def beyond_limits(self, fastest: float) -> str:
        """Why it cannot be used at all at up to `fastest` rad/s, or else empty text."""
        return ""

    def doubts(self, body: Body, fastest: float) -> list[Doubt]:
        """For a batch of one: where it leaves its range of validity, at up to `fastest` rad/s."""
        return []


@lru_cache(maxsize=64)
def on_one_modulus(support: Any, modulus: float) -> Support:
    """The same support, on soil of one modulus in place of a range."""
    return replace(support, soil=replace(support.soil, modulus=Span.at(modulus)))
