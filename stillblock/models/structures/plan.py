"""The base: the area where the foundation meets whatever holds it up."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from stillblock.models.arrays import Array

if TYPE_CHECKING:
    from shapely import Polygon

_CORNERS = np.array([[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]])
CORNER_NAMES = ("+x +y", "-x +y", "-x -y", "+x -y")


@dataclass(frozen=True)
class Base:
    """The geometry of a batch of bases, in powers of m.

    Second moments, `corners` (n, corners, 2) and `turning` are about the centroid (n, 2).

    `a` and `b` are the overall sides along x and y. `turning` is the integral of distance from
    the centroid over the area, in m^3. `shape` is "rectangle", "disc" or the outline itself.
    """

    centroid: Array
    a: Array
    b: Array
    area: Array
    ix: Array
    iy: Array
    ixy: Array
    perimeter: Array
    turning: Array
    corners: Array
    shape: "str | Polygon"

    def pressure_factors(self) -> Array:
        """The pressure at each corner under each unit load, (n, corners, 6), in Pa/N or Pa/(N m).

        The general formula for biaxial bending (Van Strien 1951, equation 4).
        """
        x, y = self.corners[..., 0], self.corners[..., 1]
        ix, iy, ixy = self.ix[:, None], self.iy[:, None], self.ixy[:, None]
        determinant = ix * iy - ixy**2
        factors = np.zeros((*x.shape, 6))
        factors[..., 2] = -1 / self.area[:, None]
        factors[..., 3] = (ixy * x - iy * y) / determinant
        factors[..., 4] = (ix * x - ixy * y) / determinant
        return factors


def corners_of(length: Array, width: Array) -> Array:
    """The corners of rectangles about their centres, (n, 4, 2)."""
    return _CORNERS * np.stack([length, width], axis=-1)[:, None, :] / 2


def rectangular_base(x: Array, y: Array, a: Array, b: Array) -> Base:
    """Rectangles of sides `a` and `b`, centred on (x, y).

    Closed forms take a whole batch at once, and shapely has no second moments.
    """
    area = a * b
    return Base(
        centroid=np.stack([x, y], axis=-1),
        a=a,
        b=b,
        area=area,
        ix=area * b**2 / 12,
        iy=area * a**2 / 12,
        ixy=np.zeros_like(area),
        perimeter=2 * (a + b),
        turning=4 * _quadrant_turning(a / 2, b / 2),
        corners=corners_of(a, b),
        shape="rectangle",
    )


def _quadrant_turning(s: Array, t: Array) -> Array:
    """Distance from the origin, integrated over [0, s] x [0, t], in m^3.

    A quarter of K in Van Strien (1951), equation 11.
    """
    s, t = np.maximum(s, 1e-12), np.maximum(t, 1e-12)
    c = np.hypot(s, t)
    return (2 * s * t * c + t**3 * np.log((c + s) / t) + s**3 * np.log((c + t) / s)) / 6


def extended(plan: Base, extents: Sequence[Array | float]) -> Base:
    """A rectangle grown at +x, -x, +y and -y."""
    x_plus, x_minus, y_plus, y_minus = extents
    return rectangular_base(
        plan.centroid[:, 0] + (x_plus - x_minus) / 2,
        plan.centroid[:, 1] + (y_plus - y_minus) / 2,
        plan.a + x_plus + x_minus,
        plan.b + y_plus + y_minus,
    )


def equivalent_radii(area: Array, ix: Array, iy: Array) -> Array:
    """For each motion, the radius of the disc with the base's area or second moment, (n, 6).

    In m (Agarwal 1989, 3.2.1).
    """
    plan = np.sqrt(area / np.pi)
    fourth = np.stack([4 * ix, 4 * iy, 2 * (ix + iy)], axis=-1) / np.pi
    return np.column_stack([plan, plan, plan, np.sqrt(np.sqrt(fourth))])


def circular_base(x: Array, y: Array, diameter: Array) -> Base:
    """Discs centred on (x, y). Points of the edge serve as corners, which loses under 0.03 %."""
    radius = diameter / 2
    angles = np.linspace(0, 2 * np.pi, 144, endpoint=False)
    second_moment = np.pi * radius**4 / 4
    return Base(
        centroid=np.stack([x, y], axis=-1),
        a=diameter,
        b=diameter,
        area=np.pi * radius**2,
        ix=second_moment,
        iy=second_moment,
        ixy=np.zeros_like(radius),
        perimeter=np.pi * diameter,
        turning=2 * np.pi * radius**3 / 3,
        corners=radius[:, None, None] * np.column_stack([np.cos(angles), np.sin(angles)]),
        shape="disc",
    )
