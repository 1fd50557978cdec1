"""A pile alone in the ground, and the few patterns of traction by which it acts on its neighbours.

The lone pile is solved in full. Only what it radiates is cut down to those patterns.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from stillblock.models.arrays import Array, Complex, Rows
from stillblock.models.ground.thin_layers import SoilColumn, Waves, waves_of
from stillblock.models.supports.piles.pile import Pile, beam, own_axes
from stillblock.models.supports.piles.rings import (
    TO_RINGS,
    Patterns,
    between,
    on_itself,
    under_the_tip,
)

# The near field, which turns with a raked pile and which softens, dies within so many diameters.
_NEAR = 2.0
# Patterns are learnt from neighbours so many diameters away.
_NEIGHBOURS = np.array([2.5, 5.0, 12.0])
# What is left of the soil's stiffness where contact is lost. It keeps the equations solvable.
_LEAST_SHARE = 1e-5

waves_at = lru_cache(maxsize=1500)(waves_of)


@dataclass(frozen=True)
class LoneResponse:
    """The response of one pile, in its own axes and in the order of the rings.

    Let its head move by u, in ground that moves by g. It then loads the ground by
    `driven` u - `resisting` g, and the force on its head is `head` u - transpose(`driven`) g.
    """

    head: Complex
    driven: Complex
    resisting: Complex


@dataclass(frozen=True)
class MeshedPile:
    """A pile in a column of ground, for frequencies up to `top` rad/s.

    The soil's moduli are multiplied by each of `scales`. Round the pile it keeps only `soft_share`
    of its stiffness, down to `soft_depth`. A pattern under the `tolerance` is dropped.
    """

    pile: Pile
    column: SoilColumn
    free_length: float
    soft_depth: float
    soft_share: float
    top: float
    scales: tuple[float, ...]
    tolerance: float

    @cached_property
    def depths(self) -> Array:
        """The depths of the nodes that have rings, in m. A tip on rock has none."""
        return self.column.depths[: -1 if self.column.pinned else None]

    @cached_property
    def lumped(self) -> Array:
        """The matrix (6 x nodes, tractions) that puts all the tractions on the rings.

        From afar, the disc under a tip acts as the last axial ring does.
        """
        count = len(self.depths)
        rings = np.eye(6 * count)
        return rings if self.column.pinned else np.column_stack([rings, rings[5 * count - 1]])

    @cached_property
    def _near_waves(self) -> Waves:
        return waves_of(self.column, 0.0, 1 / (_NEAR * self.pile.width))

    @cached_property
    def near(self) -> Complex:
        """The near field's flexibility among all the tractions."""
        waves = self._near_waves
        count = len(self.depths)
        rings = on_itself(waves, self.pile.radius)
        if self.column.pinned:
            return rings
        # The disc under the tip takes one more row and column.
        flexibility = np.pad(rings, (0, 1))
        axial = [*range(4 * count, 5 * count), -1]
        flexibility[axial, -1] = flexibility[-1, axial] = under_the_tip(waves, self.pile.radius)
        return flexibility

    def _far(self, omega: float, batter: float) -> Complex:
        """The rest of a pile's flexibility on itself, which is smooth, in its own axes."""
        radius = self.pile.radius
        count = len(self.depths)
        pair = waves_at(self.column, omega), self._near_waves
        centred = np.subtract(*(on_itself(waves, radius) for waves in pair))
        if not batter:
            return np.asarray(centred)
        offsets = (self.depths[:, None] - self.depths) * np.tan(batter)
        reach = np.linspace(
            2 * radius, max(offsets.max(), 3 * radius), 4 + int(offsets.max() / radius / 3)
        )
        apart = np.subtract(
            *(between(waves, radius, reach, Patterns.of_nodes(count)) for waves in pair)
        )
        # Rings that overlap in plan have no closed form, so a spline joins both sides through them.
        signs = np.repeat([-1, -1, -1, -1, 1, 1], count)
        known = np.concatenate([apart[::-1] * np.outer(signs, signs), centred[None], apart])
        weights = _spline(np.concatenate([-reach[::-1], [0.0], reach]), offsets)
        flexibility = np.einsum("ijr,raibj->aibj", weights, known.reshape(-1, 6, count, 6, count))
        turn = np.kron(ring_axes(batter, 0.0), np.eye(count))
        return np.asarray(turn.T @ flexibility.reshape(centred.shape) @ turn)

    def _stiffness(self, omega: float, batter: float) -> Complex:
        """The soil's dynamic stiffness among all the tractions."""
        soft = self.lumped.T @ np.tile(self.depths < self.soft_depth * (1 + 1e-9), 6)
        softened = 1 + np.outer(soft, soft) * (1 / max(self.soft_share, _LEAST_SHARE) - 1)
        # A raked pile spreads each node's load over a greater length.
        near = self.near * softened * np.cos(batter)
        return np.asarray(
            np.linalg.inv(near + self.lumped.T @ self._far(omega, batter) @ self.lumped),
            dtype=complex,
        )

    def _freedoms(self, nodes: int) -> tuple[Rows, Rows, Rows]:
        """The freedoms of a beam of so many nodes: the head's, the free ones, and the rings'."""
        every = np.arange(6 * nodes).reshape(6, nodes)
        # Rock holds a tip against all but its two slopes.
        held = every[[0, 2, 4, 5] if self.column.pinned else [], -1]
        first = nodes - len(self.column.depths)
        return (
            every[:, 0],
            np.setdiff1d(every[:, 1:], held),
            every[:, first:][:, : len(self.depths)].ravel(),
        )

    def alone(self, omega: float, batter: float, fields: Array) -> list[LoneResponse]:
        """The pile on each scale, with loads and motions measured by the columns of `fields`."""
        from scipy.linalg import block_diag

        soil = self._stiffness(omega, batter)
        on_rings = self.lumped @ soil @ self.lumped.T
        pulled = self.lumped @ soil @ fields
        by_scale = []
        for scale in self.scales:
            bending, axial, twist = beam(
                self.pile, self.column, self.free_length, batter, scale, omega
            )
            system = block_diag(bending, bending, axial, twist)
            head, free, rings = self._freedoms(len(system) // 6)
            system[np.ix_(rings, rings)] += on_rings
            load = np.zeros((len(system), fields.shape[1]), dtype=complex)
            load[rings] = pulled
            # The free freedoms are condensed out.
            sides = np.hstack([system[np.ix_(free, head)], load[free]])
            condensed = sides.T @ np.linalg.solve(system[np.ix_(free, free)], sides)
            by_scale.append(
                LoneResponse(
                    system[np.ix_(head, head)] - condensed[:6, :6],
                    load[head].T - condensed[6:, :6],
                    fields.T @ soil @ fields - condensed[6:, 6:],
                )
            )
        return by_scale

    def _snapshots(self, omega: float) -> tuple[Complex, Complex]:
        """Sample loads and motions from which the patterns are chosen, each (tractions, any).

        The loads are those of each motion of the head, and of its scattering by neighbours. The
        motions are those that the loads cause in the ground at a neighbour.
        """
        nodes = Patterns.of_nodes(len(self.depths))
        waves = waves_at(self.column, omega)
        distances = _NEIGHBOURS * self.pile.width
        loads, motions = [], []
        reaching = self.lumped.T @ between(waves, self.pile.radius, distances, nodes) @ self.lumped
        for pile in self.alone(omega, 0.0, np.eye(len(self.near))):
            direct = pile.driven / np.sqrt(np.abs(pile.head.diagonal()))
            scattered = pile.resisting @ reaching @ direct
            loads += [direct, *scattered]
            motions += [*(reaching @ direct), *(reaching[0] @ scattered)]
        return np.hstack(loads), np.hstack(motions)

    @cached_property
    def _basis(self) -> list[tuple[Array, Array]]:
        """Lateral, axial and twisting patterns, each with the motions that measure them.

        They are those through which most work passes from one pile to another (balanced
        truncation).
        """
        count = len(self.depths)
        snapshots = [self._snapshots(omega) for omega in (self.top / 2, self.top)]
        loads, motions = (
            np.hstack(part) / np.sqrt(len(self.scales)) for part in zip(*snapshots, strict=True)
        )
        rows = np.arange(len(loads))
        lateral = rows[: 2 * count], rows[2 * count : 4 * count]
        axial = np.concatenate([rows[4 * count : 5 * count], rows[6 * count :]])
        twist = rows[5 * count : 6 * count]
        basis = []
        for kind in (lateral, (axial,), (twist,)):
            pushing, moving = (
                _span(
                    np.hstack(
                        [part[block] for block in kind for part in (samples.real, samples.imag)]
                    )
                )
                for samples in (loads, motions)
            )
            left, sizes, right = np.linalg.svd(moving.T @ pushing)
            kept = slice(max((sizes > self.tolerance).sum(), 1))
            scale = sizes[kept] ** -0.5
            basis.append((pushing @ right[kept].T * scale, moving @ left[:, kept] * scale))
        return basis

    @cached_property
    def patterns(self) -> Patterns:
        """The patterns of load on the rings, with the disc under the tip added to the last."""
        lateral, axial, twist = (loads for loads, _ in self._basis)
        rings = axial[: len(self.depths)].copy()
        rings[-1] += axial[len(self.depths) :].sum(axis=0)
        return Patterns(lateral, rings, twist)

    @cached_property
    def fields(self) -> Array:
        """The motions (tractions, patterns) whose work measures each pattern's share in a load."""
        lateral, axial, twist = (motions for _, motions in self._basis)
        count = len(self.depths)
        whole = Patterns(lateral, axial[:count], twist).whole
        disc = np.pad(axial[count:], ((0, 0), (2 * lateral.shape[1], twist.shape[1])))
        return np.vstack([whole, disc])


def _span(columns: Array) -> Array:
    """A square matrix with the same product with its own transpose."""
    return np.asarray(np.linalg.qr(columns.T, "r")).T


def _spline(known: Array, wanted: Array) -> Array:
    from scipy.interpolate import CubicSpline

    return np.asarray(CubicSpline(known, np.eye(len(known)))(wanted))


def ring_axes(batter: float | Array, towards: float | Array) -> Array:
    """The rotation (..., 6, 6) from a pile's own rings to those of the project's axes."""
    axes = own_axes(batter, towards)
    both = np.zeros((*axes.shape[:-2], 6, 6))
    both[..., :3, :3] = both[..., 3:, 3:] = axes
    return np.asarray(TO_RINGS @ both @ TO_RINGS.T)
