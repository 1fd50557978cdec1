"""Springs and dashpots that someone else worked out, as constants or against frequency."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Span, diagonal
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.springs import critical_dashpot
from stillblock.models.supports.support import AT_REST, Doubt, Support
from stillblock.models.ties import exceeds


@dataclass(frozen=True, eq=False)
class GivenSprings(Support):
    """A table with one row for each of `omegas`, interpolated linearly and held beyond its ends.

    `stiffness`, `dashpot` and `imaginary` are (rows, 6, 6) about the centroid of the base, and
    `ratios` (rows, 6) are damping ratios. The three kinds of damping add. The stiffness may be any
    multiple in `factor` of the one given, and that factor stands for the soil's modulus.
    """

    kind = "springs"
    soil = None

    omegas: Array
    stiffness: Array
    dashpot: Array
    imaginary: Array
    ratios: Array
    factor: Span
    name: str = "springs"

    @property
    def modulus(self) -> Span:
        return self.factor

    @property
    def frequency_step(self) -> float | None:
        if len(self.omegas) == 1:
            return None
        steps = np.diff(np.log(np.maximum(self.omegas, AT_REST)))
        return float(np.clip(steps.min(), 0.03, 0.3))

    def _at(self, rows: Array, omega: Array) -> Array:
        if len(self.omegas) == 1:
            return rows.repeat(len(omega), axis=0)
        from scipy.interpolate import make_interp_spline

        return make_interp_spline(self.omegas, rows, k=1)(np.clip(omega, *self.omegas[[0, -1]]))

    def doubts(self, body: Body, fastest: float) -> list[Doubt]:
        if len(self.omegas) == 1:
            return []
        stiffness = np.maximum(diagonal(self.stiffness[-1]), 0)
        highest_mode = np.sqrt(stiffness / diagonal(body.mass_matrix)[0]).max()
        return [
            Doubt(
                rank,
                f"The table of springs ends below the highest {what}, so its last row is used from"
                " there on. Extend it.",
            )
            for rank, what, omega in ((1, "mode", highest_mode), (2, "load", fastest))
            if exceeds(omega, self.omegas[-1])
        ]

    def springs(self, body: Body, modulus: Array, omega: Array) -> tuple[Array, Array]:
        factor = modulus[:, None, None]
        stiffness = factor * self._at(self.stiffness, omega)
        dashpot = np.sqrt(factor) * self._at(self.dashpot, omega)
        dashpot += factor * self._at(self.imaginary, omega) / omega[:, None, None]
        critical = critical_dashpot(diagonal(stiffness), diagonal(body.mass_matrix))
        dashpot[:, range(6), range(6)] += self._at(self.ratios, omega) * critical
        return stiffness, dashpot
