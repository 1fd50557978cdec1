"""How hard a support presses on the concrete, for the checks of its strength."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from stillblock.models.arrays import Array


@dataclass(frozen=True)
class PileHeads:
    """`count` (n,) piles, which may punch through the cap. Each is `width` across, and the outer
    ones have their centres `from_edge`, in m.
    """

    count: Array
    width: float
    from_edge: float


@dataclass(frozen=True)
class Bearing:
    """Each (n,). The greatest pressure, in Pa: under the `steady` loads, and then what the load
    cases and the vibration add.

    Point supports are spread at the load of the most loaded. `span` is the distance between them,
    in m.
    """

    steady: Array
    occasional: Array
    dynamic: Array
    span: Array | float
    piles: PileHeads | None

    @classmethod
    def of(
        cls,
        static: list[Array],
        with_vibration: list[Array],
        span: Array | float = 0.0,
        piles: PileHeads | None = None,
    ) -> "Bearing":
        """From the pressure in each load case. The first is normal running."""
        greatest_static = reduce(np.maximum, static)
        dynamic = np.maximum(reduce(np.maximum, with_vibration) - greatest_static, 0.0)
        return cls(static[0], greatest_static - static[0], dynamic, span, piles)
