"""Where a foundation resonates: at its modes, or on rigorous ground at peaks of magnification."""

from dataclasses import dataclass, fields

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.dynamics.resonance.modes import Modes
from stillblock.models.supports.rigorous import Rigorous

# A peak under this, which is damping over about 0.25, forbids nothing.
STRONG = 2.0
# Stands for the frequency of a resonance that is not there, in rad/s.
NOWHERE = 1e9
# On piles, a peak rises about this share as far as the soil's own frequencies, in the log. It may
# stray so far beyond none and all of that.
_USUAL_RISE, _SLACK = 0.82, 0.05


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
        soft = np.where(magnification > 0, omegas, NOWHERE)
        stiff = soft * np.sqrt(support.modulus.high / support.modulus.low)
        share = min(support.soil.radiation_share, 1.0)
        damping = np.maximum(share / 2 / np.maximum(magnification, 1.0), support.least_damping)
        return cls(soft, stiff, soft, stiff, damping, magnification)

    @classmethod
    def between(cls, soft: "Resonances", stiff: "Resonances", ratio: float) -> "Resonances":
        """From the peaks on the softest soil and on one `ratio` times as stiff.

        A peak with no partner at the other end is taken to move as far as any could.
        """
        most = np.log(ratio) / 2
        rise = np.log(stiff.soft[:, None, :] / soft.soft[:, :, None])
        there = (soft.magnification[:, :, None] > 0) & (stiff.magnification[:, None, :] > 0)
        heights = np.log(
            (stiff.magnification[:, None, :] + 1) / (soft.magnification[:, :, None] + 1)
        )
        possible = there & (rise > -_SLACK) & (rise < most + _SLACK)
        unlike = np.where(
            possible, np.abs(rise - _USUAL_RISE * most) + _SLACK * np.abs(heights), np.inf
        )
        # Where both ends have as many peaks, they keep their order if they can.
        ranks = [
            np.argsort(np.argsort(e.soft, kind="stable"), kind="stable") for e in (soft, stiff)
        ]
        alike = np.equal(*((each.magnification > 0).sum(axis=1) for each in (soft, stiff)))
        in_order = alike[:, None, None] & (ranks[0][:, :, None] == ranks[1][:, None, :])
        unlike = unlike.round(9) - in_order
        partner = unlike.argmin(axis=2)
        chosen = np.take_along_axis(unlike.argmin(axis=1), partner, axis=1)
        paired = (chosen == np.arange(partner.shape[1])) & np.isfinite(unlike.min(axis=2))

        def partners(name: str) -> Array:
            return np.take_along_axis(getattr(stiff, name), partner, axis=1)

        left = stiff.magnification.copy()
        left[np.nonzero(paired)[0], partner[paired]] = 0.0
        height = np.hstack(
            [np.maximum(soft.magnification, paired * partners("magnification")), left]
        )
        first = np.where(height > 0, np.hstack([soft.soft, stiff.soft / np.exp(most)]), NOWHERE)
        last = np.hstack([np.where(paired, partners("soft"), soft.soft * np.exp(most)), stiff.soft])
        last = np.where(height > 0, last, NOWHERE)
        damping = np.hstack(
            [np.minimum(soft.damping, np.where(paired, partners("damping"), 1.0)), stiff.damping]
        )
        order = np.argsort(first, axis=1, kind="stable")[
            :, : max((height > 0).sum(axis=1).max(initial=0), 1)
        ]
        rows = (first, last, np.minimum(first, last), np.maximum(first, last), damping, height)
        return cls(*(np.take_along_axis(row, order, axis=1) for row in rows))

    def widened(self, count: int) -> "Resonances":
        """With empty places, up to `count`."""
        if not (more := count - self.soft.shape[1]):
            return self
        empty = {"damping": 1.0, "magnification": 0.0}
        return type(self)(
            *(
                np.pad(
                    getattr(self, f.name),
                    ((0, 0), (0, more)),
                    constant_values=empty.get(f.name, NOWHERE),
                )
                for f in fields(self)
            )
        )
