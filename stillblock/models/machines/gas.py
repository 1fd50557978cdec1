"""The gas force on a piston rod, and what it puts into the block and the bolts.

It is balanced within the machine, so it stretches the block and does not shake it. In N, m and Pa.
"""

import math
from dataclasses import dataclass


def rod_force(bore: float, rod: float, suction: float, discharge: float, factor: float) -> float:
    """The greatest rod force of a double-acting cylinder (ACI 351.3R-04, 3-22 to 3-24)."""
    head_area, crank_area = math.pi / 4 * bore**2, math.pi / 4 * (bore**2 - rod**2)
    return factor * max(
        abs(discharge * head_area - suction * crank_area),
        abs(suction * head_area - discharge * crank_area),
    )


@dataclass(frozen=True)
class GasLoad:
    """One cylinder. The frame carries all but one part in `frame_rigidity` of its loads."""

    name: str
    rod_force: float
    unbalance: float
    frame_rigidity: float
    guide_bolts: int
    frame_bolts: int

    @property
    def on_block(self) -> float:
        """The force that stretches the block (ACI 351.3R-04, 3-25)."""
        return self.rod_force / self.frame_rigidity

    @property
    def on_guide_bolt(self) -> float:
        """What friction must hold at each bolt of the crosshead guide (3-26)."""
        return self.rod_force / self.guide_bolts / self.frame_rigidity

    @property
    def on_frame_bolt(self) -> float:
        """The same at each bolt of the frame (3-27)."""
        return self.unbalance / self.frame_bolts / self.frame_rigidity
