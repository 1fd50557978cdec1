"""What the joint between old concrete and a new mat must carry."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.analysis.interface import Analysis
from stillblock.models.constants import GRAVITY
from stillblock.models.structures.designs import EXTENTS
from stillblock.models.structures.plan import corners_of


@dataclass(frozen=True)
class Joint:
    """Unfactored, per m of joint, in N/m and N m/m.

    `shear` and `moment` alternate with the vibration. `hanging_shear` and `hanging_moment` are
    added if the soil settles away and leaves the mat hanging from the joint.
    """

    side: str
    shear: float
    moment: float
    in_plane: float
    hanging_shear: float
    hanging_moment: float


def joint_forces(analysis: Analysis) -> list[Joint]:
    """For a batch of one, by plain statics on Stillblock's own model.

    Each wing is a cantilever under the soil's reaction and its own inertia, both taken at their
    worst and added. Both vary in a straight line, from root to tip. A wing spans the whole new
    base, corners too, and hangs from the length of the old one.
    """
    body, old = analysis.body, analysis.settled
    base = body.base
    design = analysis.designs.row(0)
    dead = (body.weight - old.weight)[0] / max((base.area - old.base.area)[0], 1e-9)
    fx, fy, fz, mx, my, mz = np.max(analysis.reactions, axis=0)[0]
    joints = []
    for name in (name for name in EXTENTS if design[name] > 0):
        _, direction, side = name.split("_")
        axis = "xy".index(direction)
        sign = 1 if side == "plus" else -1
        reach = design[name]
        corners = corners_of(base.a, base.b)[0]
        tips = corners[np.sign(corners[:, axis]) == sign]
        places = np.vstack([tips - sign * reach * np.eye(2)[axis], tips])
        soil = (
            fz / base.area
            + mx * np.abs(places[:, 1]) / base.ix
            + my * np.abs(places[:, 0]) / base.iy
        )
        acceleration = analysis.accelerations(np.pad(places, ((0, 0), (0, 1))) + body.origin)[0]
        root, tip = (soil + dead / GRAVITY * acceleration[:, 2]).reshape(2, 2).max(axis=1)
        drag = np.hypot(fx, fy) / base.area + mz * np.hypot(*tips[0]) / (base.ix + base.iy)
        sideways = drag[0] + dead / GRAVITY * np.hypot(*acceleration[:, :2].T).max()
        strip = float(reach * (base.b / old.base.b, base.a / old.base.a)[axis][0])
        joints.append(
            Joint(
                side=f"{'+' if sign > 0 else '-'}{direction}",
                shear=float((root + tip) / 2 * strip),
                moment=float((root + 2 * tip) / 6 * strip * reach),
                in_plane=float(sideways * strip),
                hanging_shear=float(dead * strip),
                hanging_moment=float(dead * strip * reach / 2),
            )
        )
    return joints
