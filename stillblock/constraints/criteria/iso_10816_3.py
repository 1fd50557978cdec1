"""ISO 10816-3, for vibration at the bearings of rotating machines. It was read second-hand."""

from stillblock.constraints.criteria.criterion import Criterion
from stillblock.constraints.limits import VibrationLimit

# A support is rigid in a direction if its lowest mode that way is this far above the speed.
RIGID_SUPPORT = 1.25
# Zone boundaries A/B, B/C and C/D in mm/s rms, on a rigid and on a flexible support.
ZONE_VELOCITIES = {
    "large": ((2.3, 4.5, 7.1), (3.5, 7.1, 11.0)),
    "medium": ((1.4, 2.8, 4.5), (2.3, 4.5, 7.1)),
}


# The same boundaries in um rms. Both limits hold.
ZONE_DISPLACEMENTS = {
    "large": ((29, 57, 90), (45, 90, 140)),
    "medium": ((22, 45, 71), (37, 71, 113)),
}


def _criterion(size: str, zone: int) -> Criterion:
    velocity = (row[zone] / 1000 for row in ZONE_VELOCITIES[size])
    displacement = (row[zone] / 1e6 for row in ZONE_DISPLACEMENTS[size])
    limits = {
        "velocity": (VibrationLimit("mean_square_velocity", *velocity),),
        "displacement": (VibrationLimit("mean_square_amplitude", *displacement),),
    }
    source = f"ISO 10816-3 (second-hand), {size} machines, top of zone {'ABC'[zone]}"
    return Criterion(source, lambda _: limits)


CRITERIA = {
    f"ISO 10816-3 {size} {'ABC'[zone]}": _criterion(size, zone)
    for size in ZONE_VELOCITIES
    for zone in range(3)
}
