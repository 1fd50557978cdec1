"""The anchor bolts that hold each machine: the least size and depth that will do.

They are cast in with a plate at the foot, and tightened until friction carries the shear.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stillblock.concrete.codes.registry import code_of
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array, Rows
from stillblock.models.forces.anchor_bolts import worst_bolt
from stillblock.models.installation import Installation
from stillblock.models.machines.machine import Anchors, Machine
from stillblock.models.structures.detailing import Size
from stillblock.models.working import Working

CHECKS = ("preload", "tension", "shear", "breakout", "edge distance", "spacing", "depth")

# These are Stillblock's own choices.
# The share of a bolt's section that is left at its thread.
_AT_THE_THREAD = 0.73
# The share of its yield strength that the preload may use.
_TIGHTEST = 0.7
# The least embedment in diameters, and the multiples of it that are tried.
_LEAST_EMBEDMENT, _DEPTHS_TRIED = 12, 1.25 ** np.arange(7)
# The concrete under its plate, in m.
_UNDER_THE_PLATE = 0.1


@dataclass(frozen=True, kw_only=True)
class Bolting:
    """One machine's bolts. Each array is (n,), in N and m, and the forces are factored.

    `size` counts into `sizes`. `cone_area` is that of the weakest bolt's cone in plan, and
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
    cone_area: Array
    edge_distance: Array
    spacing: float
    concrete_depth: Array
    utilisation: Array


def _concrete_round(analysis: Analysis, places: Array) -> tuple[Array, Array]:
    """(n, bolts, 2, 2): to the concrete's edge each way along x and y. And (n,) its least depth."""
    structure, designs = analysis.installation.structure, analysis.designs
    plan = structure.block_plan(designs)
    arms = places - plan.centroid[:, None]
    half = np.column_stack([plan.a, plan.b])[:, None] / 2
    to_edge = np.stack([half + arms, half - arms], axis=-1)
    if plan.shape == "disc":
        to_rim = half[..., 0] - np.linalg.norm(arms, axis=2)
        to_edge = np.minimum(to_edge, to_rim[..., None, None])

    rise = np.zeros(len(places))
    for pedestal in structure.pedestals:
        offsets = (places - pedestal.at[:2])[..., None]
        to_faces = np.array(pedestal.size[:2])[:, None] / 2 + offsets * [1, -1]
        on_it = (to_faces > 0).all(axis=(1, 2))
        to_edge[:, on_it] = to_faces[on_it]
        rise[on_it] = pedestal.size[2]

    bolts = np.arange(len(places))
    for hollow in structure.hollows:
        offsets = places - hollow.at[:2]
        gaps = np.abs(offsets) - np.array(hollow.size[:2]) / 2
        axis = gaps.argmax(axis=1)
        side = (offsets[bolts, axis] < 0).astype(int)
        to_hollow = np.linalg.norm(np.maximum(gaps, 0.0), axis=1)
        to_edge[:, bolts, axis, side] = np.minimum(to_edge[:, bolts, axis, side], to_hollow)
    return np.maximum(to_edge, 1e-6), structure.depth_under_machines(designs) + rise.min()


def _between_bolts(places: Array) -> tuple[Array, float]:
    """(bolts, 2, 2): half way to the nearest bolt each way. And the least spacing."""
    offsets = places[None] - places[:, None]
    mostly_along = np.abs(offsets) >= np.abs(offsets[..., ::-1]) - 1e-9
    nearest = [
        np.where(mostly_along & (side * offsets > 1e-9), np.abs(offsets), np.inf).min(axis=1)
        for side in (-1, 1)
    ]
    spacings = np.linalg.norm(offsets, axis=2)[~np.eye(len(places), dtype=bool)]
    return np.stack(nearest, axis=-1) / 2, max(float(spacings.min()), 1e-6)


def _embedments(anchors: Anchors, diameters: Array, step: float) -> Array:
    """(sizes, depths): those to try, in m."""
    if anchors.embedment:
        return np.full_like(diameters, anchors.embedment)
    return step * np.ceil(_LEAST_EMBEDMENT * diameters * _DEPTHS_TRIED / step - 1e-9)


def _bolting(analysis: Analysis, machine: Machine, anchors: Anchors) -> Bolting:
    """The least bolt that passes, at the least depth; or else the one that fails least."""
    detailing, code = analysis.installation.detailing, code_of(analysis.installation)
    load_factor = detailing.live_factor * detailing.fatigue_factor
    tension, shear, preload = load_factor * worst_bolt(analysis, machine, anchors).max(axis=1).T
    sizes = (Size("", anchors.diameter),) if anchors.diameter else detailing.stock.bolts
    diameters = np.array([size.diameter for size in sizes])[:, None]
    embedments = _embedments(anchors, diameters, detailing.stock.step)
    places = np.array(anchors.at)
    to_edge, concrete_depth = _concrete_round(analysis, places)
    to_next_bolt, spacing = _between_bolts(places)
    edge_distance = to_edge.min(axis=(1, 2, 3))

    # From here the axes are designs, sizes and depths, and then bolts.
    def by_design(values: Array) -> Array:
        return values[:, None, None]

    reach = np.minimum(
        by_design(np.minimum(to_edge, to_next_bolt)),
        code.cone_reach * embedments[..., None, None, None],
    )
    cone_areas = reach.sum(axis=-1).prod(axis=-1).min(axis=-1)
    areas = _AT_THE_THREAD * np.pi * diameters**2 / 4
    breakout = code.breakout_strength(detailing, embedments, cone_areas, by_design(edge_distance))
    clearance = code.anchor_clearance * diameters
    checks = np.broadcast_arrays(
        by_design(preload) / (_TIGHTEST * areas * anchors.yield_strength),
        by_design(tension) / code.anchor_tension_strength(anchors, areas),
        by_design(shear) / code.anchor_shear_strength(anchors, areas),
        by_design(tension) / breakout,
        clearance / by_design(edge_distance),
        clearance / spacing,
        (embedments + _UNDER_THE_PLATE) / by_design(concrete_depth),
    )
    rows = np.arange(len(edge_distance))
    utilisation = np.stack(checks, axis=-1).reshape(len(rows), embedments.size, -1)
    # All that pass to within round-off tie, so the first of them is chosen.
    chosen = np.maximum(utilisation.max(axis=2), 1 + 1e-9).round(9).argmin(axis=1)
    return Bolting(
        machine=machine,
        anchors=anchors,
        sizes=sizes,
        size=chosen // embedments.shape[1],
        tension=tension,
        shear=shear,
        preload=preload,
        embedment=embedments.ravel()[chosen],
        cone_area=cone_areas.reshape(len(rows), -1)[rows, chosen],
        edge_distance=edge_distance,
        spacing=spacing,
        concrete_depth=concrete_depth,
        utilisation=utilisation[rows, chosen],
    )


def work_bolting(working: Working, installation: Installation, bolting: Bolting) -> None:
    """Each of its checks, and then the greatest as the utilisation."""
    code = code_of(installation)
    working.small_units = True
    working.given("T", "factored tension on the worst bolt", bolting.tension, "force")
    working.given("V", "factored shear", bolting.shear, "force")
    working.given("P", "preload that holds both by friction", bolting.preload, "force")
    working.given("db", "diameter", bolting.sizes[bolting.size[0]].diameter, "length")
    working.work("As", "area at the thread", f"{_AT_THE_THREAD} * pi * db^2 / 4", "area")
    working.given("fy", "yield strength", bolting.anchors.yield_strength, "pressure")
    in_tension, in_shear = code.work_anchor_steel(working, bolting.anchors)
    working.work("u1", "preload", f"P / ({_TIGHTEST} * As * fy)")
    working.work("u2", "tension", f"T / ({in_tension})")
    working.work("u3", "shear", f"V / ({in_shear})")
    breakout = code.work_breakout(
        working, installation.detailing, bolting.embedment, bolting.cone_area, bolting.edge_distance
    )
    working.work("u4", "breakout", f"T / ({breakout})")
    working.given("sb", "least spacing", bolting.spacing, "length")
    working.work("u5", "edge distance and spacing", f"{code.anchor_clearance:g} * db / min(c, sb)")
    working.given("hc", "concrete under the plate", _UNDER_THE_PLATE, "length")
    working.given("h", "depth of the concrete", bolting.concrete_depth, "length")
    working.work("u6", "depth", "(hef + hc) / h")
    working.utilisation("max(u1, u2, u3, u4, u5, u6)")


@lru_cache(maxsize=2)
def boltings(analysis: Analysis) -> tuple[Bolting, ...]:
    """Of each machine that has anchors."""
    machines = analysis.installation.machines
    return tuple(
        _bolting(analysis, machine, machine.anchors) for machine in machines if machine.anchors
    )
