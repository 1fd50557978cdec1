"""The worst vibration of a design, as the quantities that add over orders and machines.

Stillblock's own choice: peaks add, as if all came at once, and so do mean squares of velocity.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import nan

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.dynamics.steady.motion import Motion
from stillblock.models.ties import without_round_off

MEASURES: dict[str, Callable[[Motion], Array]] = {
    "amplitude": lambda motion: motion.amplitude,
    "mean_square_amplitude": lambda motion: motion.amplitude**2 / 2,
    "mean_square_velocity": lambda motion: (motion.omega[:, None] * motion.amplitude) ** 2 / 2,
    "peak_velocity": lambda motion: motion.omega[:, None] * motion.amplitude,
    "acceleration": lambda motion: motion.omega[:, None] ** 2 * motion.amplitude,
    "reaction": lambda motion: motion.reaction,
}


@dataclass(frozen=True)
class Vibration:
    """On one support, in SI units: (n, 3 x points) of each motion, (n, 6) of the base's reaction
    and (n, 1) of an anvil's travel. A measure that nobody asked for is not a number.
    """

    amplitude: Array
    mean_square_amplitude: Array
    mean_square_velocity: Array
    peak_velocity: Array
    acceleration: Array
    reaction: Array
    anvil: Array

    @classmethod
    def of(cls, columns: Array, measures: Sequence[str]) -> "Vibration":
        """From the columns of `measured`."""
        channels = (columns.shape[1] - 6) // (len(measures) - 1)
        parts = np.split(columns, channels * np.arange(1, len(measures)), axis=1)
        unknown = dict.fromkeys(MEASURES, np.full((len(columns), 1), nan))
        known = dict(zip(measures, parts, strict=True))
        return cls(**unknown | known, anvil=np.zeros((len(columns), 1)))

    def __add__(self, other: "Vibration") -> "Vibration":
        """As if both came at once. Each anvil has its own travel, so the greater counts."""
        sums = {name: getattr(self, name) + getattr(other, name) for name in MEASURES}
        return Vibration(**sums, anvil=np.maximum(self.anvil, other.anvil))

    def without_round_off(self) -> "Vibration":
        """With zero wherever symmetry leaves no motion and no reaction."""
        moves = without_round_off(self.amplitude) > 0
        motions = {name: getattr(self, name) * moves for name in MEASURES if name != "reaction"}
        return Vibration(**motions, reaction=without_round_off(self.reaction), anvil=self.anvil)


def measured(motion: Motion, measures: Sequence[str]) -> Array:
    """Those measures side by side. The reaction comes last."""
    return np.hstack([MEASURES[name](motion) for name in measures])
