"""The anchor bolts that hold each machine, and the rule that some will do.

They are cast in with a plate at the foot, and tightened until friction carries the shear.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stillblock.concrete.codes import aci_318
from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import PASS_MARK, Governs, Rule, RuleCheck, Stage, compare
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array, Rows
from stillblock.models.forces.anchor_bolts import worst_bolt
from stillblock.models.machines.machine import Anchors, Machine
from stillblock.models.structures.detailing import Size

CHECKS = ("preload", "tension", "shear", "breakout", "edge distance", "spacing", "depth")
# Stillblock's own choices: the share of a bolt's section that is left at its thread, and of its
# yield strength that the preload may use; its least embedment in diameters; the concrete under it.
AT_THE_THREAD, TIGHTEST, LEAST_EMBEDMENT, UNDER_THE_PLATE = 0.73, 0.7, 12, 0.1
# A bolt in shear has this share of its tensile strength (17.7.1.2), and this again on a grout pad.
IN_SHEAR, ON_GROUT = 0.6, 0.8
_DEPTHS_TRIED = 1.25 ** np.arange(7)


@dataclass(frozen=True)
class Bolting:
    """One machine's bolts. Each array is (n,), in N and m, and the forces are factored.

    `size` counts into `sizes`. `cone` is the area in plan of the weakest bolt's cone, and
    `utilisation` is (n, checks).
    """

    machine: Machine
    anchors: Anchors
    sizes: tuple[Size, ...]
    size: Rows
    tension: Array
    shear: Array
    preload: Array
    embedment: Array
    cone: Array
    edge: Array
    spacing: float
    room: Array
    utilisation: Array


def ultimate(anchors: Anchors) -> float:
    """The tensile strength that may be counted, in Pa (17.6.1.2)."""
    return min(anchors.tensile_strength, 1.9 * anchors.yield_strength, 860e6)


def _clearances(analysis: Analysis, places: Array) -> tuple[Array, Array]:
    """(n, bolts, 2, 2): to the concrete's edge each way along x and y. And (n,) its least depth."""
    structure, d = analysis.installation.structure, analysis.designs
    plan = structure.block_plan(d)
    arms, half = places - plan.centroid[:, None], np.column_stack([plan.a, plan.b])[:, None] / 2
    clear = np.stack([half + arms, half - arms], axis=-1)
    if plan.shape == "disc":
        clear = np.minimum(clear, (half[..., 0] - np.linalg.norm(arms, axis=2))[..., None, None])
    rise = np.zeros(len(places))
    for box in structure.pedestals:
        own = np.array(box.size[:2])[:, None] / 2 + (places - box.at[:2])[..., None] * [1, -1]
        on = (own > 0).all(axis=(1, 2))
        clear[:, on], rise[on] = own[on], box.size[2]
    for box in structure.hollows:
        off = places - box.at[:2]
        gaps = np.abs(off) - np.array(box.size[:2]) / 2
        axis, rows = gaps.argmax(axis=1), np.arange(len(places))
        side = (off[rows, axis] < 0).astype(int)
        apart = np.linalg.norm(np.maximum(gaps, 0.0), axis=1)
        clear[:, rows, axis, side] = np.minimum(clear[:, rows, axis, side], apart)
    return np.maximum(clear, 1e-6), structure.depth_under_machines(d) + rise.min()


def _to_neighbours(places: Array) -> tuple[Array, float]:
    """(bolts, 2, 2): half way to the nearest bolt each way. And the least spacing."""
    off = places[None] - places[:, None]
    along = np.abs(off) >= np.abs(off[..., ::-1]) - 1e-9
    each = [
        np.where(along & (side * off > 1e-9), np.abs(off), np.inf).min(axis=1) for side in (-1, 1)
    ]
    apart = np.linalg.norm(off, axis=2)[~np.eye(len(places), dtype=bool)]
    return np.stack(each, axis=-1) / 2, max(float(apart.min()), 1e-6)


def _bolting(analysis: Analysis, machine: Machine, anchors: Anchors) -> Bolting:
    """The least bolt that passes, at the least depth; or else the one that fails least."""
    own, places = analysis.installation.detailing, np.array(anchors.at)
    factor = own.live_factor * own.fatigue_factor
    tension, shear, preload = factor * worst_bolt(analysis, machine, anchors).max(axis=1).T
    sizes = (Size("", anchors.diameter),) if anchors.diameter else own.stock.bolts
    diameter = np.array([size.diameter for size in sizes])[:, None]
    depths = own.stock.step * np.ceil(
        LEAST_EMBEDMENT * diameter * _DEPTHS_TRIED / own.stock.step - 1e-9
    )
    depths = np.full_like(diameter, anchors.embedment) if anchors.embedment else depths
    (clear, room), (shared, spacing) = _clearances(analysis, places), _to_neighbours(places)

    # The axes are designs, sizes and depths, and then bolts.
    reach = np.minimum(
        np.minimum(clear, shared)[:, None, None], 1.5 * depths[..., None, None, None]
    )
    cone, edge = reach.sum(axis=-1).prod(axis=-1).min(axis=-1), clear.min(axis=(1, 2, 3))
    steel, near = AT_THE_THREAD * np.pi * diameter**2 / 4, aci_318.CLEAR_DIAMETERS * diameter
    t, v, p, c, h = (each[:, None, None] for each in (tension, shear, preload, edge, room))
    used = np.stack(
        np.broadcast_arrays(
            p / (TIGHTEST * steel * anchors.yield_strength),
            t / (aci_318.ON_TENSION * steel * ultimate(anchors)),
            v / (aci_318.ON_SHEAR * IN_SHEAR * ON_GROUT * steel * ultimate(anchors)),
            t / (aci_318.ON_BREAKOUT * aci_318.breakout(depths, cone, c, own.strength)),
            near / c,
            near / spacing,
            (depths + UNDER_THE_PLATE) / h,
        ),
        axis=-1,
    ).reshape(len(edge), depths.size, -1)
    chosen = np.maximum(used.max(axis=2), PASS_MARK).round(9).argmin(axis=1)
    rows = np.arange(len(edge))
    return Bolting(
        machine,
        anchors,
        sizes,
        chosen // depths.shape[1],
        tension,
        shear,
        preload,
        depths.ravel()[chosen],
        cone.reshape(len(rows), -1)[rows, chosen],
        edge,
        spacing,
        room,
        used[rows, chosen],
    )


@lru_cache(maxsize=2)
def boltings(analysis: Analysis) -> tuple[Bolting, ...]:
    return tuple(
        _bolting(analysis, m, m.anchors) for m in analysis.installation.machines if m.anchors
    )


def anchor_bolts(analysis: Analysis, limits: Limits) -> RuleCheck:
    each = boltings(analysis)
    places: list[Governs] = [{"detail": f"{c}, on {b.machine.name}"} for b in each for c in CHECKS]
    return compare(np.hstack([bolting.utilisation for bolting in each]), 1.0, places)


RULES = (
    Rule(
        "anchor-bolts",
        Stage.RUN_UP,
        "number",
        f"{aci_318.CODE}, 17.6.1, 17.6.2, 17.7.1 and 17.9.2, read second-hand",
        anchor_bolts,
        applies=lambda installation: any(machine.anchors for machine in installation.machines),
        of_old_concrete=True,
    ),
)
