"""A pile alone in the ground, and the few patterns of traction by which it acts on its neighbours.

The lone pile is solved in full. Only what it radiates is cut down to those patterns.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from stillblock.models.arrays import Array, Complex, Rows
from stillblock.models.ground.thin_layers import Column, Waves, waves_of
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
class Alone:
    """In the pile's own axes, and the order of the rings. Under a motion u of its head, in ground
    that moves by g, it loads the ground by `driven` u - `resisting` g. Its head needs `head` u -
    `driven`' g.
    """

    head: Complex
    driven: Complex
    resisting: Complex


@dataclass(frozen=True)
class Setting:
    """A pile in a column of ground, for frequencies up to `top` rad/s.

    The soil's moduli are multiplied by each of `scales`. Round the pile it keeps only `soft_share`
    of its stiffness, down to `soft_depth`. A pattern under the `tolerance` is dropped.
    """

    pile: Pile
    column: Column
    free_length: float
    soft_depth: float
    soft_share: float
    top: float
    scales: tuple[float, ...]
    tolerance: float

    @cached_property
    def depths(self) -> Array:
        """Of the nodes that have rings. Rock needs none."""
        return self.column.depths[: -1 if self.column.pinned else None]

    @cached_property
    def lumped(self) -> Array:
        """(6 x nodes, tractions). From afar, the disc under a tip acts as the last ring."""
        count = len(self.depths)
        rings = np.eye(6 * count)
        return rings if self.column.pinned else np.column_stack([rings, rings[5 * count - 1]])

    @cached_property
    def _near_waves(self) -> Waves:
        return waves_of(self.column, 0.0, 1 / (_NEAR * self.pile.width))

    @cached_property
    def near(self) -> Complex:
        """The near field's flexibility among all the tractions."""
        waves, count = self._near_waves, len(self.depths)
        rings = on_itself(waves, self.pile.radius)
        if self.column.pinned:
            return rings
        found, disc = np.pad(rings, (0, 1)), under_the_tip(waves, self.pile.radius)
        own = [*range(4 * count, 5 * count), -1]
        found[own, -1] = found[-1, own] = disc
        return found

    def _far(self, omega: float, batter: float) -> Complex:
        """The rest of a pile's flexibility on itself, which is smooth, in its own axes."""
        radius, count = self.pile.radius, len(self.depths)
        pair = waves_at(self.column, omega), self._near_waves
        centred = np.subtract(*(on_itself(each, radius) for each in pair))
        if not batter:
            return np.asarray(centred)
        offsets = (self.depths[:, None] - self.depths) * np.tan(batter)
        reach = np.linspace(
            2 * radius, max(offsets.max(), 3 * radius), 4 + int(offsets.max() / radius / 3)
        )
        apart = np.subtract(*(between(w, radius, reach, Patterns.of_nodes(count)) for w in pair))
        # Rings that overlap in plan have no closed form, so a spline joins both sides through them.
        signs = np.repeat([-1, -1, -1, -1, 1, 1], count)
        known = np.concatenate([apart[::-1] * np.outer(signs, signs), centred[None], apart])
        weights = _spline(np.concatenate([-reach[::-1], [0.0], reach]), offsets)
        found = np.einsum("ijr,raibj->aibj", weights, known.reshape(-1, 6, count, 6, count))
        turn = np.kron(ring_axes(batter, 0.0), np.eye(count))
        return np.asarray(turn.T @ found.reshape(centred.shape) @ turn)

    def _stiffness(self, omega: float, batter: float) -> Complex:
        """Of the soil at the rings."""
        soft = self.lumped.T @ np.tile(self.depths < self.soft_depth * (1 + 1e-9), 6)
        softened = 1 + np.outer(soft, soft) * (1 / max(self.soft_share, _LEAST_SHARE) - 1)
        # A raked pile spreads each node's load over a greater length.
        near = self.near * softened * np.cos(batter)
        return np.asarray(
            np.linalg.inv(near + self.lumped.T @ self._far(omega, batter) @ self.lumped),
            dtype=complex,
        )

    def _freedoms(self, nodes: int) -> tuple[Rows, Rows, Rows]:
        """Among those of a beam of so many nodes: the head's, the free ones, and the rings'."""
        every = np.arange(6 * nodes).reshape(6, nodes)
        held = every[[0, 2, 4, 5] * self.column.pinned, -1]
        first = nodes - len(self.column.depths)
        return (
            every[:, 0],
            np.setdiff1d(every[:, 1:], held),
            every[:, first:][:, : len(self.depths)].ravel(),
        )

    def alone(self, omega: float, batter: float, fields: Array) -> list[Alone]:
        """For each scale, with loads and motions measured by the columns of `fields`."""
        from scipy.linalg import block_diag

        soil, found = self._stiffness(omega, batter), []
        on_rings, pulled = self.lumped @ soil @ self.lumped.T, self.lumped @ soil @ fields
        for scale in self.scales:
            bending, *others = beam(self.pile, self.column, self.free_length, batter, scale, omega)
            system = block_diag(bending, bending, *others)
            head, free, rings = self._freedoms(len(system) // 6)
            system[np.ix_(rings, rings)] += on_rings
            load = np.zeros((len(system), fields.shape[1]), dtype=complex)
            load[rings] = pulled
            sides = np.hstack([system[np.ix_(free, head)], load[free]])
            eased = sides.T @ np.linalg.solve(system[np.ix_(free, free)], sides)
            found.append(
                Alone(
                    system[np.ix_(head, head)] - eased[:6, :6],
                    load[head].T - eased[6:, :6],
                    fields.T @ soil @ fields - eased[6:, 6:],
                )
            )
        return found

    def _snapshots(self, omega: float) -> tuple[Complex, Complex]:
        """Each (tractions, any): the loads of each motion of the head and of their scattering by
        neighbours, and the motions of the ground that those loads make at a neighbour.
        """
        nodes, loads, motions = Patterns.of_nodes(len(self.depths)), [], []
        waves, distances = waves_at(self.column, omega), _NEIGHBOURS * self.pile.width
        reaching = self.lumped.T @ between(waves, self.pile.radius, distances, nodes) @ self.lumped
        for each in self.alone(omega, 0.0, np.eye(len(self.near))):
            own = each.driven / np.sqrt(np.abs(each.head.diagonal()))
            once = each.resisting @ reaching @ own
            loads += [own, *once]
            motions += [*(reaching @ own), *(reaching[0] @ once)]
        return np.hstack(loads), np.hstack(motions)

    @cached_property
    def _basis(self) -> list[tuple[Array, Array]]:
        """Lateral, axial and twisting patterns, each with the motions that measure them.

        They are those through which most work passes from one pile to another (balanced
        truncation).
        """
        count, each = len(self.depths), [self._snapshots(w) for w in (self.top / 2, self.top)]
        loads, motions = (
            np.hstack(part) / np.sqrt(len(self.scales)) for part in zip(*each, strict=True)
        )
        rows, found = np.arange(len(loads)), []
        lateral = rows[: 2 * count], rows[2 * count : 4 * count]
        axial = np.concatenate([rows[4 * count : 5 * count], rows[6 * count :]])
        for kind in (lateral, (axial,), (rows[5 * count : 6 * count],)):
            pushing, moving = (
                _span(np.hstack([part[own] for own in kind for part in (a.real, a.imag)]))
                for a in (loads, motions)
            )
            left, sizes, right = np.linalg.svd(moving.T @ pushing)
            kept = slice(max((sizes > self.tolerance).sum(), 1))
            scale = sizes[kept] ** -0.5
            found.append((pushing @ right[kept].T * scale, moving @ left[:, kept] * scale))
        return found

    @cached_property
    def patterns(self) -> Patterns:
        """As they act on the rings."""
        lateral, axial, twist = (loads for loads, _ in self._basis)
        rings = axial[: len(self.depths)].copy()
        rings[-1] += axial[len(self.depths) :].sum(axis=0)
        return Patterns(lateral, rings, twist)

    @cached_property
    def fields(self) -> Array:
        """(tractions, patterns): what measures the share of each pattern in a load."""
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
    """(..., 6, 6): from a pile's own rings to those of the project's axes."""
    axes = own_axes(batter, towards)
    both = np.zeros((*axes.shape[:-2], 6, 6))
    both[..., :3, :3] = both[..., 3:, 3:] = axes
    return np.asarray(TO_RINGS @ both @ TO_RINGS.T)
