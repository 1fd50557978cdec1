"""DIN 4150-3, for vibration of buildings, second-hand from ACI 351.3R-04, table 3.5."""

import numpy as np

from stillblock.constraints.criteria.criterion import Criterion
from stillblock.constraints.limits import VibrationLimit

# Peak velocity at the foundation in mm/s, at 10, 50 and 100 Hz.
BUILDING_VELOCITIES = {
    "industrial": (20, 40, 50),
    "residential": (5, 15, 20),
    "sensitive": (3, 8, 10),
}


def building_velocity(building: str, frequency: float) -> float:
    """The peak velocity allowed at a frequency in Hz, in m/s.

    >>> building_velocity("industrial", 30)
    0.03
    """
    return float(np.interp(frequency, (10, 50, 100), BUILDING_VELOCITIES[building])) / 1000


def _criterion(building: str) -> Criterion:
    return Criterion(
        f"DIN 4150-3, {building} buildings, through ACI 351.3R-04 table 3.5",
        lambda hz: {
            "velocity": (VibrationLimit.on_velocity(building_velocity(building, hz), peak=True),)
        },
        "DIN 4150-3's values are for short-term vibration of buildings, not for steady running.",
    )


CRITERIA = {f"DIN 4150-3 {building}": _criterion(building) for building in BUILDING_VELOCITIES}
