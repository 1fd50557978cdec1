"""A support whose impedance is a rigorous solution: a full complex matrix against frequency."""

import math
from abc import abstractmethod
from dataclasses import replace

import numpy as np

from stillblock.models.arrays import Array, Complex, Span, diagonal
from stillblock.models.ground.profiles import Layered
from stillblock.models.ground.soil import REFERENCE_MODULUS, Soil
from stillblock.models.ground.strata import Strata
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.springs import critical_dashpot
from stillblock.models.supports.support import Support
from stillblock.models.supports.terms import COLUMNS, ROWS, matrices
from stillblock.models.ties import exceeds

MOST_LAYERS, HIGHEST_HZ = 200, 1000.0


def by_top_layer(soil: Soil, stiffening: float = 1.0) -> Soil:
    """The soil at the middle of its range, with the top layer's modulus as its reference."""
    assert soil.strata is not None
    top = soil.strata.layers[0].modulus / REFERENCE_MODULUS
    modulus = Span.at(soil.modulus.middle * top * stiffening)
    profile = soil.profile if isinstance(soil.profile, Layered) else None
    return replace(soil, modulus=modulus, profile=profile, strata=soil.strata.scaled(1 / top))


def beyond_the_solver(strata: Strata, fastest: float) -> str:
    """Why these layers cannot be solved at up to `fastest` rad/s, or else empty text."""
    if (count := len(strata.layers)) > MOST_LAYERS:
        return (
            f"layered ground may have at most {MOST_LAYERS} layers, and this soil has {count}."
            " Join layers that are alike."
        )
    if exceeds(hz := fastest / math.tau, HIGHEST_HZ):
        return (
            f"layered ground is solved up to {HIGHEST_HZ:g} Hz, and {hz:.5g} Hz is asked for."
            " Check the frequencies and their units."
        )
    return ""


class Rigorous(Support):
    """Layered ground or piles. The stiffness is positive at rest, but may then go negative."""

    resonates_at_modes = False
    may_topple = False
    stiffens_as_one = True

    soil: Soil

    @abstractmethod
    def at_modulus(self, body: Body, modulus: Array, omegas: Array) -> Complex:
        """The impedance (n, frequencies, terms) at `omegas` (n, frequencies), at full radiation."""

    @abstractmethod
    def to_fit(self, body: Body, moduli: Span) -> "Rigorous":
        """For a batch of one: itself on its middle soil, to be tried at any of these `moduli`."""

    @abstractmethod
    def strata_under(self, body: Body, modulus: float) -> Strata:
        """For a batch of one: the layers from grade, with their true moduli."""

    @property
    def radiation_share(self) -> float:
        return self.soil.radiation_share

    @property
    def damping_assumptions(self) -> dict[str, float]:
        assumptions = super().damping_assumptions
        if not self.soil.stated_cap:
            del assumptions["damping_cap"]
        return assumptions | {"radiation_share": self.radiation_share}

    @property
    def strata(self) -> Strata:
        assert self.soil.strata is not None
        return self.soil.strata

    def impedance(self, body: Body, modulus: Array, omegas: Array, share: float) -> Complex:
        """As `at_modulus`, with this `share` of radiation and any damping or cap that is stated.

        The result starts with the impedance at rest, and those at `omegas` follow it.
        """
        terms = self.at_modulus(body, modulus, np.pad(omegas, ((0, 0), (1, 0))))
        at_rest = terms[:, :1].copy()
        if self.soil.damping is not None:
            terms.imag = 2 * self.soil.damping * at_rest.real
            return terms
        if share != 1:
            terms.imag = at_rest.imag + share * (terms.imag - at_rest.imag)
        if self.soil.stated_cap is not None:
            factors = self.cap_factors(body, share)[:, None]
            count = terms.shape[2]
            terms.imag *= factors[..., ROWS[:count]] * factors[..., COLUMNS[:count]]
        return terms

    def cap_factors(self, body: Body, share: float) -> Array:
        """The square roots, (n, 6), of the factors that cut each motion's damping to the cap.

        The cap applies at each motion's own natural frequency.
        """
        modulus = np.full(len(body.origin), self.modulus.middle)
        inertia = diagonal(body.mass_matrix)
        at_rest = self.at_modulus(body, modulus, np.zeros((len(modulus), 1)))[:, 0, :6]
        natural = np.sqrt(at_rest.real / inertia)
        loss = diagonal(self.at_modulus(body, modulus, natural).imag[..., :6])
        dashpot = (share * loss + (1 - share) * at_rest.imag) / natural
        most = (self.soil.stated_cap or 0.0) * critical_dashpot(at_rest.real, inertia)
        return np.sqrt(most / np.maximum(dashpot, most))

    def damped_shapes(
        self, impedance: Complex, at_rest: Complex, body: Body, share: float
    ) -> Complex:
        """Damps the impedance (k, shapes, shapes) of an elastic base in place, as a rigid one's."""
        if self.soil.damping is not None:
            impedance.imag = 2 * self.soil.damping * at_rest.real
            return impedance
        impedance.imag = at_rest.imag + share * (impedance.imag - at_rest.imag)
        if self.soil.stated_cap is not None:
            # Bending gets no more of its damping than the motion that the cap cuts most.
            of_rigid_motions = self.cap_factors(body, share)[0]
            factors = np.append(
                of_rigid_motions, np.full(impedance.shape[1] - 6, of_rigid_motions.min())
            )
            impedance.imag *= np.outer(factors, factors)
        return impedance

    def _at_rest_and_at(self, body: Body, modulus: Array, omega: Array) -> Complex:
        return matrices(self.impedance(body, modulus, omega[:, None], self.soil.radiation_share))

    def springs(self, body: Body, modulus: Array, omega: Array) -> tuple[Array, Array]:
        moving = self._at_rest_and_at(body, modulus, omega)[:, 1]
        return moving.real, moving.imag / omega[:, None, None]

    def impedances(
        self, body: Body, modulus: float, omegas: Array, in_full: bool = False
    ) -> Complex:
        by_design = np.tile(omegas, (len(body.origin), 1))
        share = 1.0 if in_full else self.soil.radiation_share
        return matrices(
            self.impedance(body, np.full(len(by_design), modulus), by_design, share)[:, 1:]
        )

    def modal_springs(self, body: Body, modulus: Array, omega: Array) -> tuple[Array, Array]:
        both = self._at_rest_and_at(body, modulus, omega)
        return both[:, 0].real, both[:, 1].imag / omega[:, None, None]

    @property
    def roots_move(self) -> bool:
        return False

    @property
    def least_damping(self) -> float:
        """No resonance is much sharper than one with this damping ratio."""
        stated = (self.soil.damping, self.soil.stated_cap)
        return min([self.strata.least_damping, *(ratio for ratio in stated if ratio is not None)])

    @abstractmethod
    def lowest_feature(self, body: Body, modulus: Array) -> Array:
        """The lowest frequency at which the ground itself may resonate, (n,), in rad/s."""
