"""How hard a support presses on the concrete, for the checks of its strength."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from stillblock.models.arrays import Array


@dataclass(frozen=True)
class Bearing:
    """Each (n,). The greatest pressure, in Pa: under the `steady` loads, and then what the load
    cases and the vibration add. Point supports are spread at the load of the most loaded.

    `span` is the distance between them, in m. Those that may punch through the concrete are `count`
    in number and `width` across, with their centres `from_edge`.
    """

    steady: Array
    occasional: Array
    dynamic: Array
    span: Array | float = 0.0
    count: Array | None = None
    width: float = 0.0
    from_edge: float = 0.0

    @classmethod
    def of(cls, still: list[Array], shaken: list[Array], **more: Array | float) -> "Bearing":
        """From the pressure in each load case, without the vibration and with it."""
        worst, shaking = (reduce(np.maximum, each) for each in (still, shaken))
        return cls(still[0], worst - still[0], np.maximum(shaking - worst, 0.0), **more)  # type: ignore[arg-type]
