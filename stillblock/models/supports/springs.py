"""One spring and one dashpot for each of the six motions."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array


@dataclass(frozen=True)
class SixSprings:
    """One spring and one dashpot (n, 6) for each motion.

    The horizontal ones act at `lever` above the base.
    """

    stiffness: Array
    dashpot: Array
    lever: Array | float = 0.0

    def matrices(self) -> tuple[Array, Array]:
        return self._matrix(self.stiffness), self._matrix(self.dashpot)

    def _matrix(self, values: Array) -> Array:
        """The six springs or dashpots as a matrix (n, 6, 6) about the centroid of the base."""
        matrix = np.zeros((len(values), 6, 6))
        matrix.reshape(-1, 36)[:, ::7] = values  # The diagonal.
        if np.any(self.lever):
            for slide, rock, lever in ((0, 4, self.lever), (1, 3, -self.lever)):
                matrix[:, slide, rock] = matrix[:, rock, slide] = values[:, slide] * lever
                matrix[:, rock, rock] += values[:, slide] * lever**2
        return matrix


def critical_dashpot(stiffness: Array, inertia: Array) -> Array:
    """2 sqrt(k m) of a single mass, in N s/m or N m s/rad."""
    return 2 * np.sqrt(np.maximum(stiffness, 0.0) * inertia)
