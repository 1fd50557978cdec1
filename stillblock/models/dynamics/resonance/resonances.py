"""Where a foundation resonates: at its modes, or at the crests of its magnification."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Mask, Rows
from stillblock.models.dynamics.resonance.modes import Modes
from stillblock.models.supports.support import Support

# A magnification under this, which is damping over about 0.25, forbids nothing.
STRONG = 2.0
# Stands for the frequency of a resonance that is not there, in rad/s.
NOWHERE = 1e9
# On piles, a resonance rises about this share as far as the soil's own frequencies, in the log.
_USUAL_RISE = 0.82
# It may fall by this much, or rise by this much more than they do.
_SLACK = 0.05


@dataclass(frozen=True)
class Resonances:
    """Each field is (n, any), with frequencies as in `Modes`.

    A mode of the hand methods has an infinite `magnification`, and an empty place has none.
    Where the concrete bends, a resonance is listed once for each `modulus` that it was found at,
    with `low` and `high` both its frequency there. A frame's also has the `direction` in which
    it moves the bearings.
    """

    soft: Array
    stiff: Array
    low: Array
    high: Array
    damping: Array
    magnification: Array
    modulus: Array | None = None
    direction: Array | None = None

    @classmethod
    def of_modes(cls, modes: Modes) -> "Resonances":
        unbounded = np.full(modes.soft.shape, np.inf)
        return cls(modes.soft, modes.stiff, modes.low, modes.high, modes.damping, unbounded)

    @classmethod
    def of_crests(cls, support: Support, omegas: Array, magnification: Array) -> "Resonances":
        """From those on the softest soil, which rise with the root of the modulus."""
        soft = np.where(magnification > 0, omegas, NOWHERE)
        stiff = soft * np.sqrt(support.modulus.high / support.modulus.low)
        share = min(support.radiation_share, 1.0)
        damping = np.maximum(share / 2 / np.maximum(magnification, 1.0), support.least_damping)
        return cls(soft, stiff, soft, stiff, damping, magnification)

    @classmethod
    def between(cls, soft: "Resonances", stiff: "Resonances", ratio: float) -> "Resonances":
        """From those on the softest soil, and on one `ratio` times as stiff.

        One with no partner at the other end is taken to move as far as any could.
        """
        most_rise = np.log(ratio) / 2
        partner, paired = _partners(soft, stiff, most_rise)

        def of_partners(values: Array) -> Array:
            return np.take_along_axis(values, partner, axis=1)

        unpaired = stiff.magnification.copy()
        unpaired[np.nonzero(paired)[0], partner[paired]] = 0.0
        higher = np.maximum(soft.magnification, paired * of_partners(stiff.magnification))
        height = np.hstack([higher, unpaired])

        risen = np.where(paired, of_partners(stiff.soft), soft.soft * np.exp(most_rise))
        fallen = stiff.soft / np.exp(most_rise)
        first = np.where(height > 0, np.hstack([soft.soft, fallen]), NOWHERE)
        last = np.where(height > 0, np.hstack([risen, stiff.soft]), NOWHERE)
        sharper = np.minimum(soft.damping, np.where(paired, of_partners(stiff.damping), 1.0))
        damping = np.hstack([sharper, stiff.damping])

        count = max((height > 0).sum(axis=1).max(initial=0), 1)
        order = np.argsort(first, axis=1, kind="stable")[:, :count]
        fields = (first, last, np.minimum(first, last), np.maximum(first, last), damping, height)
        return cls(*(np.take_along_axis(field, order, axis=1) for field in fields))

    def widened(self, count: int) -> "Resonances":
        """With empty places, up to `count`."""
        missing = count - self.soft.shape[1]
        if not missing:
            return self

        def padded(values: Array, empty: float = NOWHERE) -> Array:
            return np.pad(values, ((0, 0), (0, missing)), constant_values=empty)

        return Resonances(
            soft=padded(self.soft),
            stiff=padded(self.stiff),
            low=padded(self.low),
            high=padded(self.high),
            damping=padded(self.damping, 1.0),
            magnification=padded(self.magnification, 0.0),
            modulus=None if self.modulus is None else padded(self.modulus),
            direction=None if self.direction is None else padded(self.direction),
        )


def of_one_width(parts: list[Resonances]) -> list[Resonances]:
    """Each with as many places as the widest."""
    widest = max(part.soft.shape[1] for part in parts)
    return [part.widened(widest) for part in parts]


def _partners(soft: Resonances, stiff: Resonances, most_rise: float) -> tuple[Rows, Mask]:
    """For each resonance on the soft soil: the most like one on the stiff soil, and whether each
    of the two is the other's best match.
    """
    soft_height, stiff_height = soft.magnification[:, :, None], stiff.magnification[:, None, :]
    rise = np.log(stiff.soft[:, None, :] / soft.soft[:, :, None])
    growth = np.log((stiff_height + 1) / (soft_height + 1))
    possible = (soft_height > 0) & (stiff_height > 0)
    possible &= (rise > -_SLACK) & (rise < most_rise + _SLACK)
    mismatch = np.abs(rise - _USUAL_RISE * most_rise) + _SLACK * np.abs(growth)
    mismatch = np.where(possible, mismatch, np.inf)

    # Where both ends have as many resonances, they keep their order if they can.
    as_many = (soft.magnification > 0).sum(axis=1) == (stiff.magnification > 0).sum(axis=1)
    same_rank = _ranks(soft.soft)[:, :, None] == _ranks(stiff.soft)[:, None, :]
    mismatch = mismatch.round(9) - (as_many[:, None, None] & same_rank)

    partner = mismatch.argmin(axis=2)
    chosen_back = np.take_along_axis(mismatch.argmin(axis=1), partner, axis=1)
    mutual = chosen_back == np.arange(partner.shape[1])
    return partner, mutual & np.isfinite(mismatch.min(axis=2))


def _ranks(values: Array) -> Rows:
    return np.argsort(np.argsort(values, kind="stable"), kind="stable")
