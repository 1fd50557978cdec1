"""Where bars lie in a plan. A path is the (bends, 3) points of one bar, in m."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from stillblock.models.arrays import Array

# A shorter bar than this is left out.
_SHORTEST = 0.1


def inset(plan: BaseGeometry, by: float) -> BaseGeometry:
    return plan.buffer(-by, join_style="mitre")


def stations(low: float, high: float, spacing: float) -> Array:
    """From end to end, no further apart than the spacing."""
    return np.linspace(low, high, max(math.ceil((high - low) / spacing - 1e-6), 1) + 1)


def across(
    plan: BaseGeometry, axis: int, level: float, spacing: float, leg: float = 0.0
) -> list[Array]:
    """Bars along an axis that fill a plan, with a `leg` turned up or down at each end."""
    if plan.is_empty:
        return []
    bounds = np.reshape(plan.bounds, (2, 2))
    rows = stations(bounds[0, 1 - axis] + 1e-6, bounds[1, 1 - axis] - 1e-6, spacing)
    ends = np.tile(bounds + np.array([[-1], [1]]), (len(rows), 1, 1))
    ends[..., 1 - axis] = rows[:, None]
    paths = []
    for part in shapely.get_parts(shapely.intersection(shapely.linestrings(ends), plan)):
        if part.length > _SHORTEST:
            line = np.insert(shapely.get_coordinates(part)[[0, -1]], 2, level, axis=1)
            tips = line + np.array([0, 0, leg])
            paths.append(np.array([tips[0], *line, tips[1]]) if leg else line)
    return paths


def grid_over(plan: BaseGeometry, spacing: float) -> Array:
    """(places, 2) that fill a plan."""
    return np.array(
        [
            (x, row[0, 1])
            for row in across(plan, 0, 0.0, spacing)
            for x in stations(row[:, 0].min(), row[:, 0].max(), spacing)
        ]
    )


def round_the_edge(plan: BaseGeometry, spacing: float) -> Array:
    """(places, 2) along a plan's outlines."""
    points = [
        shapely.line_interpolate_point(ring, stations(0.0, ring.length, spacing)[:-1])
        for ring in shapely.get_parts(plan.boundary)
    ]
    return shapely.get_coordinates(np.concatenate(points)) if points else np.empty((0, 2))


def uprights(places: Array, bottom: float, top: float) -> list[Array]:
    return [np.array([[x, y, bottom], [x, y, top]]) for x, y in places]


def hoops(plan: BaseGeometry, levels: Array) -> list[Array]:
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_parts(plan.boundary)]
    return [np.insert(ring, 2, level, axis=1) for level in levels for ring in rings]
