"""What every support answers."""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

from stillblock.models.arrays import Array, Complex, Span, take
from stillblock.models.ground.soil import Soil
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.elastic.solid import ElasticSolid
from stillblock.models.structures.rigid_body import Body
from stillblock.models.structures.solids import Solid
from stillblock.models.structures.space import Space
from stillblock.models.supports.bedding import Bedding

# Where a support is asked for its static springs, in rad/s: nearly at rest.
AT_REST = 0.1


class Support(ABC):
    """Whatever holds the base up, as one method describes it.

    Its impedance about the centroid of the base is K + i w C. Other layers look up their own part
    of a support by its `kind`, each in one table.
    """

    kind: ClassVar[str]
    # The method, as results name it.
    name: str
    # None where no soil takes part.
    soil: Soil | None

    @abstractmethod
    def springs(self, body: Body, modulus: Array, omega: Array) -> tuple[Array, Array]:
        """K and C, each (n, 6, 6), at one modulus and circular frequency for each design."""

    def impedances(
        self, body: Body, modulus: float, omegas: Array, in_full: bool = False
    ) -> Complex:
        """K + i w C, (n, omegas, 6, 6). Where a share of radiation counts, it may be `in_full`."""
        count, asked = len(body.origin), omegas[:1] if self.constant else omegas
        each = take(body, np.arange(count).repeat(len(asked)))
        springs = self.springs(each, np.full(len(each.origin), modulus), np.tile(asked, count))
        stiffness, dashpot = (own.reshape(count, -1, 6, 6) for own in springs)
        return np.asarray(stiffness + 1j * omegas[:, None, None] * dashpot)

    @property
    def constant(self) -> bool:
        """Whether K and C are known to be the same at every frequency."""
        return False

    def modal_springs(self, body: Body, modulus: Array, omega: Array) -> tuple[Array, Array]:
        """K and C as its modes take them."""
        return self.springs(body, modulus, omega)

    @property
    def roots_move(self) -> bool:
        """Whether the K of its modes changes with frequency."""
        return self.frequency_step is not None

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

    def bedding(self, solid: ElasticSolid) -> Bedding:
        """How it holds up elastic concrete. By default its springs are spread over the base."""
        return Bedding(solid, self.at_rest(solid.body))

    def at_rest(self, body: Body) -> Array:
        """(6, 6) for a batch of one, at the middle of the range of modulus."""
        return self.modal_springs(body, np.array([self.modulus.middle]), np.array([AT_REST]))[0][0]

    @property
    def relative_work(self) -> float:
        """Roughly what a design costs a search, against one on plain soil springs."""
        return 20.0 if self.roots_move else 1.0

    def beyond_limits(self, fastest: float) -> str:
        """Why it cannot be used at all at up to `fastest` rad/s, or else empty text."""
        return ""

    @property
    def modulus(self) -> Span:
        """The range of the soil's reference shear modulus. With no soil, any one value serves."""
        return Span.at(1.0) if self.soil is None else self.soil.modulus

    @property
    def frequency_step(self) -> float | None:
        """The step in log frequency that resolves K's changes; None if K never changes."""
        return None

    def cutoffs(self, body: Body, modulus: Array) -> Array:
        """(n, any): the circular frequencies at which damping changes abruptly."""
        return np.empty((len(modulus), 0))

    def space(self, step: float) -> Space:
        """Its decision variables, with lengths in multiples of `step`."""
        return Space()

    def volume(self, designs: Designs) -> Array | float:
        """Its own concrete, in m^3."""
        return 0.0

    def work(self, concrete: dict[str, Array], designs: Designs) -> dict[str, Array]:
        """The structure's quantities of work, as they are on this support, and its own."""
        return concrete

    def solids(self, body: Body) -> list[Solid]:
        """For a batch of one."""
        return []

    def doubts(self, body: Body, fastest: float) -> list[str]:
        """For a batch of one: where it leaves its range of validity, at up to `fastest` rad/s.

        Each test has its own place in the list, which is empty text if the test is met.
        """
        return []
