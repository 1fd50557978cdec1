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

    def _matrix(self, six: Array) -> Array:
        """(n, 6, 6): the springs carried to the base by plain statics."""
        matrix = np.zeros((len(six), 6, 6))
        matrix.reshape(-1, 36)[:, ::7] = six
        if np.any(self.lever):
            for slide, rock, lever in ((0, 4, self.lever), (1, 3, -self.lever)):
                matrix[:, slide, rock] = matrix[:, rock, slide] = six[:, slide] * lever
                matrix[:, rock, rock] += six[:, slide] * lever**2
        return matrix


def critical_dashpot(stiffness: Array, inertia: Array) -> Array:
    """2 sqrt(k m) of a single mass, in N s/m or N m s/rad."""
    return 2 * np.sqrt(np.maximum(stiffness, 0.0) * inertia)
