"""Plans of any shape, such as L, T and I, as shapely polygons."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from stillblock.models.arrays import Array, Rows
from stillblock.models.structures.plan import Base

# Joins edges that differ only by a conversion of units, in m.
_SNAP = 1e-9


@dataclass(frozen=True)
class Rectangle:
    """A rectangle in plan, centred on `at`, in m."""

    length: float
    width: float
    at: tuple[float, float]


def union(rectangles: Iterable[Rectangle]) -> Polygon | None:
    """The plan that rectangles cover together, or None if they do not make one piece."""
    boxes = []
    for rectangle in rectangles:
        x, y = rectangle.at
        half_length, half_width = rectangle.length / 2, rectangle.width / 2
        boxes.append(shapely.box(x - half_length, y - half_width, x + half_length, y + half_width))
    whole = shapely.union_all(boxes, grid_size=_SNAP).simplify(0).normalize()
    return whole if isinstance(whole, Polygon) else None


def disc(x: float, y: float, diameter: float, sides: int = 24) -> Polygon:
    return shapely.Point(x, y).buffer(diameter / 2, quad_segs=sides // 4)


def rings(plan: Polygon) -> list[Array]:
    """The closed outer edge, anticlockwise, and then the edge of each hole, clockwise."""
    return [
        shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.orient_polygons(plan))
    ]


def triangles(plan: Polygon) -> Array:
    """The plan cut into triangles, as their corners (triangles, 3, 2)."""
    pieces = shapely.constrained_delaunay_triangles(plan)
    return shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]


def outermost(places: Array) -> Rows:
    """The indices of the (n, 3) places that are on their convex hull, seen along x, y or z.

    A rigid body's motion along an axis varies linearly across that axis, so it is greatest at one.
    """
    indices = set()
    for axis in range(3):
        projected = np.delete(places, axis, axis=1)
        hull = shapely.get_coordinates(shapely.MultiPoint(projected.tolist()).convex_hull)
        indices |= {int((projected == corner).all(axis=1).argmax()) for corner in hull}
    return np.array(sorted(indices), dtype=np.intp)


def polygonal_base(plan: Polygon) -> Base:
    """The base with this plan, as a batch of one.

    Each integral is a sum over the triangles from the centroid to the edges.
    """
    centroid = shapely.get_coordinates(plan.centroid)
    start = np.vstack([ring[:-1] for ring in rings(plan)]) - centroid
    end = np.vstack([ring[1:] for ring in rings(plan)]) - centroid
    (x0, y0), (x1, y1) = start.T, end.T
    twice_area = x0 * y1 - x1 * y0
    along = (end - start) / np.hypot(*(end - start).T)[:, None]
    height = x0 * along[:, 1] - y0 * along[:, 0]

    def turning_up_to(corner: Array) -> Array:
        run = (corner * along).sum(axis=1)
        slope = run / np.maximum(np.abs(height), 1e-12)
        return height * (run * np.hypot(run, height) + height**2 * np.arcsinh(slope)) / 6

    west, south, east, north = plan.bounds
    return Base(
        centroid=centroid,
        a=np.array([east - west]),
        b=np.array([north - south]),
        area=np.array([plan.area]),
        ix=np.array([twice_area @ (y0**2 + y0 * y1 + y1**2) / 12]),
        iy=np.array([twice_area @ (x0**2 + x0 * x1 + x1**2) / 12]),
        ixy=np.array([twice_area @ (2 * x0 * y0 + x0 * y1 + x1 * y0 + 2 * x1 * y1) / 24]),
        perimeter=np.array([plan.length]),
        turning=np.array([(turning_up_to(end) - turning_up_to(start)).sum()]),
        corners=np.unique(start, axis=0)[None],
        shape=plan,
    )
