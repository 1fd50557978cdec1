"""Where a foundation resonates: at its modes, or on rigorous ground at peaks of magnification."""

from dataclasses import dataclass, fields

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.dynamics.modes import Modes
from stillblock.models.supports.rigorous import Rigorous

# A peak under this, which is damping over about 0.25, forbids nothing.
STRONG = 2.0
# Stands for the frequency of a resonance that is not there, in rad/s.
_NOWHERE = 1e9


@dataclass(frozen=True)
class Resonances:
    """Each (n, any), with frequencies as in `Modes`. A mode of the hand methods has an infinite
    `magnification`, and an empty place has none.
    """

    soft: Array
    stiff: Array
    low: Array
    high: Array
    damping: Array
    magnification: Array

    @classmethod
    def of_modes(cls, modes: Modes) -> "Resonances":
        return cls(
            modes.soft,
            modes.stiff,
            modes.low,
            modes.high,
            modes.damping,
            np.full(modes.soft.shape, np.inf),
        )

    @classmethod
    def of_peaks(cls, support: Rigorous, omegas: Array, magnification: Array) -> "Resonances":
        soft = np.where(magnification > 0, omegas, _NOWHERE)
        stiff = soft * np.sqrt(support.modulus.high / support.modulus.low)
        share = min(support.soil.radiation_share, 1.0)
        damping = np.maximum(share / 2 / np.maximum(magnification, 1.0), support.least_damping)
        return cls(soft, stiff, soft, stiff, damping, magnification)

    def widened(self, count: int) -> "Resonances":
        """With empty places, up to `count`."""
        if not (more := count - self.soft.shape[1]):
            return self
        empty = {"damping": 1.0, "magnification": 0.0}
        return Resonances(
            *(
                np.pad(
                    getattr(self, f.name),
                    ((0, 0), (0, more)),
                    constant_values=empty.get(f.name, _NOWHERE),
                )
                for f in fields(self)
            )
        )
