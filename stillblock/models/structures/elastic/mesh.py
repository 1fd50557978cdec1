"""A mesh of bricks whose faces are square to the axes, made from a foundation's solids."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from stillblock.models.arrays import Array, Mask, Rows
from stillblock.models.axes import point_motion
from stillblock.models.structures.outlines import Rectangle, union
from stillblock.models.structures.solids import Solid

# Results have converged with bricks of this size, in m.
BRICK = 0.85
# A base that would need more bricks than this gets larger ones.
_MOST_IN_PLAN = 400
# A frame has larger bricks, since its columns and openings cut them smaller where that matters.
_FRAME_BRICK = 1.4
# Faces closer than this count as one, in m.
SAME_FACE = 0.004
_GAUSS = np.polynomial.legendre.leggauss(3)
# Each node of a brick along x, y and z, with z counting fastest.
_OFFSETS = np.indices((3, 3, 3)).reshape(3, -1)


def quadratics(t: Array) -> Array:
    """The shape functions of the nodes at 0, 1/2 and 1, at each `t`, as (..., 3)."""
    return np.stack([(2 * t - 1) * (t - 1), 4 * t * (1 - t), t * (2 * t - 1)], axis=-1)


def by_axis(matrix: Any, values: Array) -> Array:
    """Applies a sparse matrix over nodes to the x, y and z parts of (freedoms, ...) values."""
    product = matrix @ values.reshape(matrix.shape[1], -1)
    return np.asarray(product).reshape(-1, *values.shape[1:])


def _dissected(points: Rows) -> list[Rows]:
    """Lattice points in the order of nested dissection: each half, then the plane between them.

    A matrix in that order factorises six times as fast as in the solver's own.
    """
    if len(points) <= 20 or np.ptp(points, axis=0).max() < 4:
        return [points]
    along = points[:, np.ptp(points, axis=0).argmax()]
    cut = 2 * np.clip(np.median(along) // 2, along.min() // 2 + 1, (along.max() - 1) // 2)
    return [
        *_dissected(points[along < cut]),
        *_dissected(points[along > cut]),
        points[along == cut],
    ]


@dataclass(frozen=True, eq=False)
class Mesh:
    """`lines` bound the bricks along x, y and z, and `filled` says which of them are concrete.

    A node has three freedoms, and node n's are numbered from 3 n.
    """

    lines: tuple[Array, ...]
    filled: Mask

    @cached_property
    def bricks(self) -> Rows:
        """The indices of each brick along x, y and z, (bricks, 3)."""
        return np.argwhere(self.filled)

    @cached_property
    def numbers(self) -> Rows:
        """The node's number at each point of the lattice of corners and middles; -1 for none."""
        used = np.zeros([2 * count + 1 for count in self.filled.shape], dtype=bool)
        used[*self._lattice(self.bricks)] = True
        numbers = np.full(used.shape, -1)
        numbers[*np.concatenate(_dissected(np.argwhere(used))).T] = np.arange(used.sum())
        return numbers

    def _lattice(self, bricks: Rows) -> Rows:
        return 2 * bricks.T[..., None] + _OFFSETS[:, None]

    def nodes_of(self, bricks: Rows) -> Rows:
        """The numbers of each brick's nodes, (bricks, 27)."""
        return self.numbers[*self._lattice(bricks)]

    @cached_property
    def places(self) -> Array:
        """The coordinates of the nodes, (nodes, 3), in m."""
        points = np.argwhere(self.numbers >= 0)[np.argsort(self.numbers[self.numbers >= 0])]
        return np.column_stack(
            [
                np.interp(index / 2, np.arange(len(lines)), lines)
                for index, lines in zip(points.T, self.lines, strict=True)
            ]
        )

    def corners(self, bricks: Rows) -> tuple[Array, Array]:
        """The lowest and the highest corner of each brick, each (bricks, 3)."""
        low, high = (
            np.column_stack(
                [lines[index + offset] for lines, index in zip(self.lines, bricks.T, strict=True)]
            )
            for offset in (0, 1)
        )
        return low, high

    def nearest(self, places: Array) -> tuple[Rows, Array]:
        """For each of (n, 3) places, the nearest brick and the nearest point of it."""
        inside = np.clip(places[:, None], *self.corners(self.bricks))
        closest = np.linalg.norm(inside - places[:, None], axis=2).round(9).argmin(axis=1)
        return self.bricks[closest], inside[np.arange(len(places)), closest]

    def interpolation(self, bricks: Rows, places: Array) -> Any:
        """The sparse matrix (places, nodes) that interpolates to one place in each brick."""
        from scipy.sparse import csr_array

        low, high = self.corners(bricks)
        x, y, z = quadratics((places - low) / (high - low)).transpose(1, 0, 2)
        weights = (x[:, :, None, None] * y[:, None, :, None] * z[:, None, None, :]).ravel()
        starts = 27 * np.arange(len(places) + 1)
        return csr_array(
            (weights, self.nodes_of(bricks).ravel(), starts), (len(places), len(self.places))
        )

    @cached_property
    def top_bricks(self) -> Rows:
        """The bricks with no concrete directly above them."""
        return np.argwhere(self.filled & ~np.pad(self.filled[..., 1:], ((0, 0), (0, 0), (0, 1))))

    @cached_property
    def skin(self) -> Rows:
        """The nodes of each face that is open to the air or the ground, (faces, 3, 3)."""
        faces = []
        for axis, side in np.ndindex(3, 2):
            beside = np.roll(np.pad(self.filled, 1), 1 - 2 * side, axis)[1:-1, 1:-1, 1:-1]
            nodes = self.nodes_of(np.argwhere(self.filled & ~beside)).reshape(-1, 3, 3, 3)
            faces.append(nodes.take(2 * side, axis=1 + axis))
        return np.concatenate(faces)

    def on_faces(
        self, bricks: Rows, top: bool, within: Array | None = None
    ) -> tuple[Any, Array, Array]:
        """Gauss points on the tops or undersides of bricks: their interpolation, places and areas.

        `within` (2, 2) cuts the faces to a rectangle, by its lowest and highest corners in plan.
        """
        low, high = self.corners(bricks)
        start, end = low[:, :2], high[:, :2]
        if within is not None:
            start, end = np.clip(start, *within), np.clip(end, *within)
        shares = (_GAUSS[0][np.indices((3, 3)).reshape(2, -1).T] + 1) / 2
        plan = start[:, None] + (end - start)[:, None] * shares
        level = (high if top else low)[:, 2].repeat(9)
        places = np.column_stack([plan.reshape(-1, 2), level])
        areas = np.outer((end - start).prod(axis=1), np.outer(_GAUSS[1], _GAUSS[1]) / 4).ravel()
        return self.interpolation(bricks.repeat(9, axis=0), places), places, areas

    def fitted(self, within: Array, top: bool, level: float | None = None) -> Array:
        """The matrix (6, freedoms) that fits a rigid motion to the faces in a rectangle in plan.

        The motion is about the rectangle's centre. The faces are the tops or the undersides of the
        bricks, and only those at `level` if it is given.
        """
        low, high = self.corners(self.bricks)
        covered = ((low[:, :2] < within[1] - 1e-9) & (high[:, :2] > within[0] + 1e-9)).all(axis=1)
        if level is not None:
            covered &= np.abs((high if top else low)[:, 2] - level) < SAME_FACE
        # A rectangle that is off the concrete is refused elsewhere.
        bricks, cut = (self.bricks[covered], within) if covered.any() else (self.bricks, None)
        shapes, places, areas = self.on_faces(bricks, top, cut)
        rows = point_motion((places - np.append(within.mean(axis=0), 0.0)) * [1, 1, 0])
        weighted = rows * areas[:, None, None]
        loads = by_axis(shapes.T, weighted.reshape(-1, 6))
        return np.asarray(np.linalg.solve(np.einsum("pai,paj->ij", rows, weighted), loads.T))

    @cached_property
    def underside(self) -> tuple[Any, Array, Array]:
        """The Gauss points on the underside of the base, as `on_faces` gives them."""
        return self.on_faces(self.bricks[self.bricks[:, 2] == 0], top=False)

    @property
    def outline(self) -> shapely.Polygon:
        low, high = self.corners(self.bricks[self.bricks[:, 2] == 0])
        return shapely.union_all(shapely.box(*low.T[:2], *high.T[:2])).simplify(0).normalize()  # type: ignore[return-value]


def _squared(plan: shapely.Polygon) -> shapely.Polygon:
    """A round plan becomes a cross of three rectangles, with the same area."""
    if (np.diff(shapely.get_coordinates(plan.exterior), axis=0) == 0).any(axis=1).all():
        return plan
    long, square, short = math.sqrt(plan.area / 0.7989) * np.array([0.97, 0.77, 0.515])
    at = (plan.centroid.x, plan.centroid.y)
    cross = union(Rectangle(a, b, at) for a, b in ((long, short), (square, square), (short, long)))
    assert cross is not None
    return cross


def lines_through(faces: Array, size: float, times: int = 1) -> Array:
    """Mesh lines through every face and at most `size` apart, each gap then cut in `times`."""
    ends = [faces.min()]
    for face in np.sort(faces):
        if face - ends[-1] > SAME_FACE:
            ends.append(face)
    parts = (
        np.linspace(a, b, times * math.ceil((b - a) / size - 1e-6), endpoint=False)
        for a, b in pairwise(ends)
    )
    return np.concatenate([*parts, ends[-1:]])


def mesh_of(solids: Sequence[Solid], fineness: float = 1.0) -> Mesh:
    """Meshes solids that are listed outermost first. A `fineness` of 2 halves bricks each way."""
    plans = [_squared(solid.footprint) for solid in solids]
    usual = _FRAME_BRICK if any(solid.kind == "column" for solid in solids) else BRICK
    size = max(usual, math.sqrt(max(plan.area for plan in plans) / _MOST_IN_PLAN))
    levels = np.array([end[2] for solid in solids for end in (solid.low, solid.high)])
    faces = (*shapely.get_coordinates(plans).T, levels)
    lines = tuple(
        lines_through(along, size / min(fineness, 1.0), math.ceil(fineness)) for along in faces
    )

    # A brick is concrete if its centre is.
    x, y, z = ((along[1:] + along[:-1]) / 2 for along in lines)
    filled = np.zeros((len(x), len(y), len(z)), dtype=bool)
    pits_last = sorted(zip(solids, plans, strict=True), key=lambda pair: pair[0].kind == "pit")
    for solid, plan in pits_last:
        in_plan = shapely.contains_xy(plan, x[:, None], y)
        in_height = (solid.low[2] < z) & (z < solid.high[2])
        if solid.kind == "pit":
            filled[in_plan] &= ~in_height
        elif in_height[0]:
            # A solid on the base replaces the slab round it, which may be the thicker.
            filled[in_plan] = in_height
        else:
            filled[in_plan] |= in_height
    return Mesh(lines, filled)
