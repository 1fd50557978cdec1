"""A deck with its openings, as one layer of bricks in a few dozen shapes.

The first six are its rigid motions about its middle. The others span its lowest modes, and its
bending under each column and each machine. A shape keeps its strains through the thickness, so it
serves a somewhat thicker or thinner deck too. Each array therefore has two parts: one that holds
at any thickness, and one that goes as the thickness over the one that was solved.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import shapely

from stillblock.models.arrays import Array, Mask
from stillblock.models.axes import point_motion
from stillblock.models.structures.elastic.bricks import mass_matrix, stiffness_matrix
from stillblock.models.structures.elastic.mesh import BRICK, Mesh, by_axis, lines_through
from stillblock.models.structures.frame.beams import Material
from stillblock.models.structures.frame.layout import FrameLayout, bounds_of

_MODES = 18
# The deck is held by its own inertia at this frequency while its shapes are found, in rad/s.
_SHIFT = 30.0
# Shapes that differ by less than this share of their strain energy are one.
_DEPENDENT = 1e-7
# Stiffness and mass are cubics in the thickness with no constant, so these shares of it fix them.
_SOLVED_SHARES = np.array([0.7, 1.0, 1.4])
# Weights on the three nodes of a unit line, for the mean of a quadratic and of its slope.
_MEAN_WEIGHTS = np.array([1, 4, 1]) / 6
_SLOPE_WEIGHTS = np.array([-1.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class Deck:
    """A deck whose shapes were found at this `thickness`, on columns of this `section`, in m."""

    layout: FrameLayout
    material: Material
    thickness: float
    section: tuple[float, float]

    def _heads(self, section: tuple[float, float]) -> Array:
        """The lowest and the highest corner of each column in plan, (columns, 2, 2)."""
        centres = self.layout.centres(*np.array(section)[:, None])[0]
        return np.asarray(centres[:, None] + np.outer([-0.5, 0.5], section))

    @cached_property
    def mesh(self) -> Mesh:
        plan = self.layout.plan
        heads = np.clip(self._heads(self.section).reshape(-1, 2), plan.bounds[:2], plan.bounds[2:])
        x, y = (
            lines_through(faces, BRICK)
            for faces in np.vstack([shapely.get_coordinates(plan), heads]).T
        )
        filled = shapely.contains_xy(plan, (x[1:] + x[:-1])[:, None] / 2, (y[1:] + y[:-1]) / 2)
        return Mesh((x, y, np.array([-self.thickness, 0.0])), filled[..., None])

    @cached_property
    def _shapes(self) -> Array:
        """The two parts of each shape, (2, freedoms, shapes)."""
        from scipy.sparse import eye_array, kron

        mesh, material = self.mesh, self.material
        stiffness = stiffness_matrix(mesh, material.modulus, material.poisson)
        mass = kron(mass_matrix(mesh, material.density), eye_array(3), format="csr")
        rigid = point_motion(mesh.places + np.array([0, 0, self.thickness / 2])).reshape(-1, 6)
        bent = self._trial_shapes(stiffness, mass)
        bent -= rigid @ np.linalg.solve(rigid.T @ (mass @ rigid), (mass @ rigid).T @ bent)

        # Keep only independent mixtures of them, each with the same strain energy.
        energy = bent.T @ (stiffness @ bent)
        scale = np.diag(energy) ** -0.5
        sizes, mixes = np.linalg.eigh(energy * np.outer(scale, scale))
        kept = sizes > _DEPENDENT * sizes[-1]
        bent = bent @ (scale[:, None] * mixes[:, kept] * np.sqrt(material.modulus / sizes[kept]))

        # The motion of the middle plane holds at any thickness, and the rest grows with it.
        whole = np.hstack([rigid, bent]).reshape(len(mesh.places), 3, -1)
        levels = mesh.numbers[mesh.numbers[..., 1] >= 0]
        middle = np.empty_like(whole)
        middle[levels] = whole[levels[:, 1:2]]
        return np.stack([middle, whole - middle]).reshape(2, -1, whole.shape[2])

    def _trial_shapes(self, stiffness: Any, mass: Any) -> Array:
        """Its lowest elastic modes, and its bending under each column and each machine."""
        from scipy.sparse.linalg import LinearOperator, eigsh, splu

        held = (stiffness + _SHIFT**2 * mass).tocsc()
        solve = splu(held, "NATURAL", 0.0, options={"SymmetricMode": True}).solve
        start = np.random.default_rng(0).standard_normal(held.shape[0])
        inverse = LinearOperator(held.shape, solve, dtype=float)
        squares, modes = eigsh(held, _MODES, mass, sigma=0, OPinv=inverse, v0=start, tol=1e-6)
        loads = [self.mesh.fitted(head, top=False) for head in self._heads(self.section)]
        loads += [
            self.mesh.fitted(machine.bounds, top=True) for machine in self.layout.carried_machines
        ]
        return np.hstack([modes[:, np.argsort(squares)[6:]], solve(np.vstack(loads).T)])

    @cached_property
    def _cubics(self) -> Array:
        """Stiffness and mass as cubics in the thickness, (3 powers, 2, shapes, shapes)."""
        material = self.material
        solved = []
        for share in _SOLVED_SHARES:
            mesh = Mesh((*self.mesh.lines[:2], share * self.mesh.lines[2]), self.mesh.filled)
            shapes = self._shapes[0] + share * self._shapes[1]
            stiffness = shapes.T @ (
                stiffness_matrix(mesh, material.modulus, material.poisson) @ shapes
            )
            stiffness[:6] = stiffness[:, :6] = 0.0
            solved.append(
                [stiffness, shapes.T @ by_axis(mass_matrix(mesh, material.density), shapes)]
            )
        return np.asarray(
            np.tensordot(np.linalg.inv(_SOLVED_SHARES[:, None] ** [1, 2, 3]), solved, 1)
        )

    def matrices(self, thickness: float) -> Array:
        """Its stiffness and its mass at this thickness, (2, shapes, shapes)."""
        powers = (thickness / self.thickness) ** np.arange(1, 4)
        return np.asarray(np.tensordot(powers, self._cubics, 1))

    def at(self, parts: Array, thickness: float) -> Array:
        """The value at this thickness of an array that is given in its two parts."""
        return np.asarray(parts[0] + parts[1] * thickness / self.thickness)

    def _fitted(self, rectangles: Array, top: bool) -> Array:
        """The rigid motion of each rectangle about its centre, (2, rectangles, 6, shapes)."""
        rows = np.vstack([self.mesh.fitted(bounds, top) for bounds in rectangles])
        return np.asarray((rows @ self._shapes).reshape(2, len(rectangles), 6, -1))

    @cached_property
    def seats(self) -> Array:
        """The rigid motion of the deck under each machine's base plate."""
        return self._fitted(
            np.array([machine.bounds for machine in self.layout.carried_machines]), top=True
        )

    @cached_property
    def strips(self) -> Array:
        """The rigid motion of each strip along the shaft's line."""
        return self._fitted(np.array([bounds_of(strip) for strip in self.layout.strips]), top=True)

    @lru_cache(maxsize=1500)  # noqa: B019
    def heads(self, section: tuple[float, float]) -> Array:
        """The rigid motion of the deck over each column, for columns of this section."""
        return self._fitted(self._heads(section), top=False)

    @lru_cache(maxsize=200)  # noqa: B019
    def places(self, places: tuple[tuple[float, ...], ...]) -> Array:
        """The motion of the concrete nearest to each place, (2, places, 3, shapes)."""
        rows = self.mesh.interpolation(*self.mesh.nearest(np.array(places)))
        moved = np.array([by_axis(rows, part) for part in self._shapes])
        return moved.reshape(2, len(places), 3, -1)

    @cached_property
    def cells(self) -> tuple[Array, Mask]:
        """The sides (bricks, 2) of each brick, and whether it is clear of the columns."""
        low, high = (corner[:, :2] for corner in self.mesh.corners(self.mesh.bricks))
        heads = self._heads(self.section)
        middles = (low + high)[:, None] / 2
        within = np.asarray(((heads[:, 0] < middles) & (middles < heads[:, 1])).all(axis=2))
        return high - low, np.asarray(~within.any(axis=1))

    @cached_property
    def _strains(self) -> Array:
        """Each brick's two curvatures, twist and two shear strains, (2, bricks, 5, shapes)."""
        mesh = self.mesh
        sides, _ = self.cells
        nodes = mesh.nodes_of(mesh.bricks).reshape(-1, 3, 3, 3)
        moved = self._shapes.reshape(2, len(mesh.places), 3, -1)[:, nodes]

        def mean(values: Array, slope: int | None = None) -> Array:
            """The mean over each brick of the values, or of their slope along an axis."""
            x, y = (_SLOPE_WEIGHTS if axis == slope else _MEAN_WEIGHTS for axis in (0, 1))
            means = np.einsum("i,j,...bijs->...bs", x, y, values)
            return np.asarray(means if slope is None else means / sides[:, slope, None])

        turns = (moved[1, :, :, :, 2] - moved[1, :, :, :, 0]) / self.thickness
        x, y = turns[..., 0, :], turns[..., 1, :]
        rise = np.tensordot(moved[..., 2, :], _MEAN_WEIGHTS, (4, 0))
        from_turns = [mean(x, 0), mean(y, 1), mean(x, 1) + mean(y, 0), mean(x), mean(y)]
        strains = np.stack([np.stack(from_turns, axis=1), np.zeros((len(sides), 5, x.shape[-1]))])
        strains[:, :, 3:] += np.stack([mean(rise, 0), mean(rise, 1)], axis=2)
        return strains

    def forces(self, thickness: float, moved: Array) -> Array:
        """The plate's forces (bricks, 5, ...) in N m/m and N/m, when it has `moved` (shapes, ...).

        They are the moments that stretch the top along x and along y, the twisting moment, and the
        two shears.
        """
        nu, shear = self.material.poisson, self.material.shear_modulus
        rigidity = self.material.modulus * thickness**3 / 12 / (1 - nu**2)
        law = np.diag([rigidity, rigidity, rigidity * (1 - nu) / 2, *[shear * thickness] * 2])
        law[0, 1] = law[1, 0] = nu * rigidity
        return np.asarray(law @ self.at(self._strains @ moved, thickness))


deck_of = lru_cache(maxsize=64)(Deck)
