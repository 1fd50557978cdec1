"""A support whose impedance is a rigorous solution: a full complex matrix against frequency."""

from abc import abstractmethod

import numpy as np

from stillblock.models.arrays import Array, Complex, diagonal
from stillblock.models.ground.soil import REFERENCE_MODULUS, Soil
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.springs import critical_dashpot
from stillblock.models.supports.support import Support

# A symmetric matrix is kept as a list of terms. A doubly symmetric base has only the first eight.
SYMMETRIC = (*((i, i) for i in range(6)), (0, 4), (1, 3))
_TERMS = (*SYMMETRIC, *(t for t in np.ndindex(6, 6) if t[0] < t[1] and t not in SYMMETRIC))
ROWS, COLUMNS = np.array(_TERMS).T


def matrices(terms: Complex) -> Complex:
    """(..., 6, 6) from (..., terms)."""
    rows, columns = ROWS[: terms.shape[-1]], COLUMNS[: terms.shape[-1]]
    found = np.zeros((*terms.shape[:-1], 6, 6), dtype=complex)
    found[..., rows, columns] = found[..., columns, rows] = terms
    return found


class Rigorous(Support):
    """Its real part may vanish or go negative, so its resonances are peaks and not roots.

    Scaling every modulus by s needs no new solution: K(s G, w) = s K(G, w/sqrt(s)).
    """

    soil: Soil

    @abstractmethod
    def solution(self, body: Body, omegas: Array) -> Complex:
        """(n, frequencies, terms) at `omegas` (n, frequencies), on the reference modulus."""

    def impedance(self, body: Body, modulus: Array, omegas: Array, share: float) -> Complex:
        """As `solution`, with this `share` of radiation and with any damping or cap that is stated.

        The first of the frequencies that come back is rest, and `omegas` follow it.
        """
        scale = modulus[:, None] / REFERENCE_MODULUS
        with_rest = np.pad(omegas, ((0, 0), (1, 0)))
        terms = self.solution(body, with_rest / np.sqrt(scale)) * scale[..., None]
        at_rest = terms[:, :1].copy()
        if self.soil.damping is not None:
            terms.imag = 2 * self.soil.damping * at_rest.real
            return terms
        if share != 1:
            terms.imag = at_rest.imag + share * (terms.imag - at_rest.imag)
        if self.soil.stated_cap is not None:
            factors, count = self.cap_factors(body, share)[:, None], terms.shape[2]
            terms.imag *= factors[..., ROWS[:count]] * factors[..., COLUMNS[:count]]
        return terms

    def cap_factors(self, body: Body, share: float) -> Array:
        """(n, 6): roots of the factors that meet the cap at each motion's own frequency."""
        at_rest, inertia = (
            self.solution(body, np.zeros((len(body.origin), 1)))[:, 0, :6],
            diagonal(body.mass_matrix),
        )
        own = np.sqrt(at_rest.real / inertia)
        loss = diagonal(self.solution(body, own).imag[..., :6])
        dashpot = (share * loss + (1 - share) * at_rest.imag) / own
        most = (self.soil.stated_cap or 0.0) * critical_dashpot(at_rest.real, inertia)
        return np.sqrt(np.minimum(most / dashpot, 1.0))

    def _at_rest_and_at(self, body: Body, modulus: Array, omega: Array) -> Complex:
        return matrices(self.impedance(body, modulus, omega[:, None], self.soil.radiation_share))

    def springs(self, body: Body, modulus: Array, omega: Array) -> tuple[Array, Array]:
        moving = self._at_rest_and_at(body, modulus, omega)[:, 1]
        return moving.real, moving.imag / omega[:, None, None]

    def modal_springs(self, body: Body, modulus: Array, omega: Array) -> tuple[Array, Array]:
        both = self._at_rest_and_at(body, modulus, omega)
        return both[:, 0].real, both[:, 1].imag / omega[:, None, None]

    @property
    def roots_move(self) -> bool:
        return False

    @property
    @abstractmethod
    def least_damping(self) -> float:
        """No resonance is sharper than one with this damping ratio."""

    @property
    def sampling(self) -> float:
        """The step in log frequency that a whole spectrum needs, over the damping ratio."""
        return 0.4

    @abstractmethod
    def lowest_feature(self, body: Body, modulus: Array) -> Array:
        """(n,): the lowest frequency at which the ground itself may resonate, in rad/s."""
