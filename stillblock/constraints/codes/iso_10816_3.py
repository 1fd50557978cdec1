"""ISO 10816-3, for vibration at the bearings of rotating machines. It was read second-hand."""

from stillblock.constraints.codes.criterion import Criterion
from stillblock.constraints.limits import VelocityLimit

# A support is rigid when its lowest mode is this far above the running speed.
RIGID_SUPPORT = 1.25
# Zone boundaries A/B, B/C and C/D in mm/s rms, on a rigid and on a flexible support.
ZONE_VELOCITIES = {
    "large": ((2.3, 4.5, 7.1), (3.5, 7.1, 11.0)),
    "medium": ((1.4, 2.8, 4.5), (2.3, 4.5, 7.1)),
}


def _criterion(size: str, zone: int) -> Criterion:
    rigid, flexible = (row[zone] / 1000 for row in ZONE_VELOCITIES[size])
    limit = VelocityLimit(rigid, flexible=flexible)
    source = f"ISO 10816-3 (second-hand), {size} machines, top of zone {'ABC'[zone]}"
    return Criterion(source, lambda _: {"velocity": (limit,)})


CRITERIA = {
    f"ISO 10816-3 {size} {'ABC'[zone]}": _criterion(size, zone)
    for size in ZONE_VELOCITIES
    for zone in range(3)
}
