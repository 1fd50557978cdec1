"""All the piles of a group, solved together in the ground.

Each pile loads the ground in a few patterns of traction, which `lone_pile` finds. Those loads move
the ground at the other piles, which resist and so load it again. Symmetry cuts the work: the
equations are written only for the "first" pile of each set of mirror images.
"""

from dataclasses import dataclass
from functools import cached_property
from threading import Lock
from typing import Any

import numpy as np
from cachetools import LRUCache, cached

from stillblock.models.arrays import Array, Complex, Rows, chunks
from stillblock.models.ground.green import cubic
from stillblock.models.supports.piles.layout import PileLayout
from stillblock.models.supports.piles.lone_pile import LoneResponse, MeshedPile, ring_axes, waves_at
from stillblock.models.supports.piles.rings import TO_RINGS, Patterns, between

# Distances are tabulated in steps of so much of their log, and of so many radians of a wave.
_LOG_STEP, _PHASE_STEP = 0.25, 0.6
# Limits on memory: for the tables that are kept, and for the arrays that are being worked on.
_KEPT_BYTES = 120e6
_NUMBERS_AT_ONCE = 100_000


def _table_position(meshed: MeshedPile, distances: Array) -> Array:
    """The fractional index of each distance in the table. Entry 0 is for piles that touch."""
    slowest = min(element.shear_wave for element in meshed.column.elements[: meshed.column.along])
    touching = 2 * meshed.pile.radius
    apart = np.maximum(distances, touching)
    waves = (apart - touching) * meshed.top / slowest
    return np.asarray(np.log(apart / touching) / _LOG_STEP + waves / _PHASE_STEP)


@cached(LRUCache(_KEPT_BYTES, getsizeof=lambda table: table.nbytes), lock=Lock())
def _table(meshed: MeshedPile, omega: float, count: int, by_node: bool) -> Array:
    """The ground's flexibility between two stations, at `count` distances.

    A station is a node if `by_node`, and otherwise a whole pile. The rows are distances x stations
    x stations, and each holds the real and imaginary parts of one block of the flexibility.
    """
    known = 2 * meshed.pile.radius * np.geomspace(1, 1e5, 20_000)
    distances = np.interp(np.arange(count), _table_position(meshed, known), known)
    nodes = len(meshed.depths)
    waves = waves_at(meshed.column, omega)
    patterns = Patterns.of_nodes(nodes) if by_node else meshed.patterns
    blocks = between(waves, meshed.pile.radius, distances, patterns)
    if by_node:
        blocks = blocks.reshape(count, 6, nodes, 6, nodes).transpose(0, 2, 4, 1, 3).reshape(-1, 36)
    return np.ascontiguousarray(blocks.reshape(len(blocks), -1)).view(float)


@cached(LRUCache(3000), lock=Lock())
def _alone(meshed: MeshedPile, omega: float, batter: float) -> list[LoneResponse]:
    return meshed.alone(omega, batter, meshed.fields)


def _turn(blocks: Complex, lateral: int, cos: Array, sin: Array) -> None:
    """Turns the first axis in place, from along and across the line between piles to x and y."""
    along, across = blocks[:lateral], blocks[lateral : 2 * lateral]
    along_into_y = sin * along
    along *= cos
    along -= sin * across
    across *= cos
    across += along_into_y


@dataclass(frozen=True, eq=False)
class Group:
    """The piles of a layout, which can be solved at any frequency up to the top of their mesh."""

    meshed: MeshedPile
    layout: PileLayout

    @cached_property
    def _raked(self) -> bool:
        """Whether any pile is raked. The distance between two piles then differs by node."""
        return bool(self.layout.batters.any())

    @cached_property
    def _axes(self) -> Array:
        return ring_axes(self.layout.batters, self.layout.towards)

    @cached_property
    def _pairs(self) -> tuple[Rows, Rows, Rows]:
        """The two piles of each distinct pair, and the number of every pair, (firsts, piles)."""
        layout = self.layout
        near, far = (
            piles.ravel() for piles in np.meshgrid(layout.firsts, range(len(layout)), indexing="ij")
        )
        keys = np.hstack(
            [layout.heads[near] - layout.heads[far], layout.leaning[near], layout.leaning[far]]
        )
        # Adding zero turns -0.0 into 0.0, which would otherwise count as different.
        _, distinct, which = np.unique(
            keys.round(7) + 0.0, return_index=True, return_inverse=True, axis=0
        )
        return near[distinct], far[distinct], which.reshape(len(layout.firsts), -1)

    @cached_property
    def _geometry(self) -> tuple[Any, int, Array, Array]:
        """The sparse matrix that interpolates the table for each pair of stations.

        With it come the number of distances that the table needs, and the cosine and sine of the
        line between each pair.
        """
        from scipy.sparse import csr_array

        near, far, _ = self._pairs
        depths = self.meshed.depths + self.meshed.free_length if self._raked else np.zeros(1)
        places = self.layout.at_depths(depths)
        line = places[near, :, None] - places[far, None]
        distances = np.linalg.norm(line, axis=-1)
        first, weights = cubic(_table_position(self.meshed, distances))
        # The first step has no entry before it, so it takes the cubic of the second.
        early = first < 0
        t = _table_position(self.meshed, distances[early])[:, None]
        weights[early] = t ** np.arange(4) @ np.linalg.inv(
            np.vander(np.arange(4.0), increasing=True)
        )
        weights[near == far] = 0.0

        # The length is rounded up, so that groups of about the same size share a table.
        count = 16 * ((int(first.max()) + 3) // 16 + 1)
        stations = len(depths) ** 2
        rows = (np.maximum(first, 0)[..., None] + np.arange(4)) * stations
        rows += np.arange(stations).reshape(len(depths), -1, 1)
        starts = 4 * np.arange(distances.size + 1)
        reading = csr_array(
            (weights.ravel(), rows.ravel(), starts), (distances.size, count * stations)
        )
        cos, sin = np.moveaxis(line / np.maximum(distances, 1e-9)[..., None], -1, 0)
        return reading, count, np.ascontiguousarray(cos), np.ascontiguousarray(sin)

    @cached_property
    def _on_nodes(self) -> Array:
        """Each pile's patterns in the project's axes, (piles, 6 x nodes, patterns)."""
        patterns = self.meshed.patterns.whole.reshape(6, len(self.meshed.depths), -1)
        return np.einsum("pab,bnm->panm", self._axes, patterns).reshape(
            len(self.layout), -1, patterns.shape[2]
        )

    def _coupling(self, omega: float) -> Complex:
        """The ground's flexibility between piles, (firsts, piles, patterns, patterns)."""
        near, far, which = self._pairs
        reading, count, cos, sin = self._geometry
        table = _table(self.meshed, omega, count, self._raked)
        stations = cos.shape[1]
        size = int(np.sqrt(table.shape[1] // 2))
        lateral = 2 if self._raked else self.meshed.patterns.lateral.shape[1]
        step = max(_NUMBERS_AT_ONCE // (stations * size) ** 2, 1)
        parts = []
        for part in chunks(len(near), step):
            rows = slice(part.start * stations**2, part.stop * stations**2)
            read = ((reading if step >= len(near) else reading[rows]) @ table).view(complex)
            blocks = np.ascontiguousarray(read.T).reshape(size, size, -1, stations, stations)
            for side in (blocks, blocks.swapaxes(0, 1)):
                _turn(side, lateral, cos[part], sin[part])
            blocks = np.ascontiguousarray(blocks.transpose(2, 0, 3, 1, 4)).reshape(
                -1, *[size * stations] * 2
            )
            if self._raked:
                # The table is by node, so each side is reduced to its pile's patterns in turn.
                for piles in (near[part], far[part]):
                    half = (self._on_nodes[piles].mT @ blocks.view(float)).view(complex)
                    blocks = np.ascontiguousarray(half.mT)
            parts.append(blocks)
        return np.concatenate(parts)[which]

    @cached_property
    def _flips(self) -> Array:
        """The sign of each pattern in each pile's mirror image, (mirrors, piles, patterns)."""
        patterns = self.meshed.patterns
        lateral = patterns.lateral.shape[1]
        counts = [lateral, lateral, patterns.axial.shape[1], patterns.twist.shape[1]]
        # A raked pile's own x axis is mirrored with it, so only its y axis can flip.
        kinds = [
            [(1, x * y, 1, x * y) if batter else (x, y, 1, x * y) for batter in self.layout.batters]
            for x, y in (mirror.signs for mirror in self.layout.mirrors)
        ]
        return np.repeat(np.array(kinds, dtype=float), counts, axis=2)

    @cached_property
    def _classes(self) -> tuple[Rows, Array, Array]:
        """The classes of symmetry, into which any load on the group can be split.

        Gives the first piles' images (mirrors, firsts), the signs of their patterns in each class
        (classes, mirrors, firsts, patterns), and how often each pattern of each first pile is its
        own image in each class (classes, firsts x patterns).
        """
        mirrors, firsts = self.layout.mirrors, self.layout.firsts
        images = np.array([mirror.images[firsts] for mirror in mirrors])
        parities = {
            tuple(x**a * y**b for x, y in (mirror.signs for mirror in mirrors))
            for a, b in np.ndindex(2, 2)
        }
        signs = self._flips[:, firsts] * np.array(sorted(parities))[..., None, None]
        counts = (signs * (images == firsts)[..., None]).sum(axis=1).reshape(len(signs), -1)
        return images, signs, counts

    def _ground_motion(self, coupling: Complex, resisting: Complex, loads: Complex) -> Complex:
        """The ground's motion g at each pile, where g = `coupling` (`loads` - `resisting` g).

        It and `loads` are (scales, piles, patterns, any). Each class of symmetry is solved on the
        first piles alone.
        """
        images, signs_by_class, counts = self._classes
        firsts = self.layout.firsts
        scales = len(loads)
        size = counts.shape[1]
        motion = np.zeros_like(loads)
        to_images = [np.ascontiguousarray(coupling[:, piles].swapaxes(1, 2)) for piles in images]
        for signs, count in zip(signs_by_class, counts, strict=True):
            # A pile on a mirror is its own image, so half of its patterns vanish from a class.
            kept = np.flatnonzero(count)
            if not len(kept):
                continue
            joined = np.sum(
                [block * sign for block, sign in zip(to_images, signs, strict=True)], axis=0
            )
            joined = joined.reshape(size, size)[:, kept] / count[kept]
            system = resisting[:, firsts] @ joined.reshape(len(firsts), -1, len(kept))
            system = system.reshape(scales, size, -1)[:, kept]
            system[:, range(len(kept)), range(len(kept))] += 1
            load = (loads[:, images] * signs[..., None]).mean(axis=1).reshape(scales, size, -1)
            moved = np.zeros_like(load)
            moved[:, kept] = (joined[kept] / count[kept, None]) @ np.linalg.solve(
                system, load[:, kept]
            )
            for piles, sign in zip(images, signs, strict=True):
                motion[:, piles] += sign[..., None] * moved.reshape(
                    scales, len(firsts), *loads.shape[2:]
                )
        return motion

    def _lone(self, omega: float) -> list[Complex]:
        """The parts of `LoneResponse`, each (scales, piles, ...)."""
        batters, which = np.unique(self.layout.batters, return_inverse=True)
        kinds = [_alone(self.meshed, omega, batter) for batter in batters.tolist()]
        # The axes are (batters, scales, ...).
        head = np.array([[alone.head for alone in kind] for kind in kinds])
        driven = np.array([[alone.driven for alone in kind] for kind in kinds])
        resisting = np.array([[alone.resisting for alone in kind] for kind in kinds])
        return [part.swapaxes(0, 1)[:, which] for part in (head, driven, resisting)]

    def head_forces(self, omega: float, motions: Array) -> Complex:
        """The forces (scales, piles, 6, any) for `motions` (piles, 6, any), each over its scale.

        Both are at the heads, in the project's axes.
        """
        to_pile_axes = self._axes.mT @ TO_RINGS
        head, driven, resisting = self._lone(omega)
        moved = to_pile_axes @ motions
        ground_motion = self._ground_motion(self._coupling(omega), resisting, driven @ moved)
        return np.asarray(to_pile_axes.mT @ (head @ moved - driven.mT @ ground_motion))

    def alone(self, omega: float) -> Complex:
        """Each head's impedance if it stood far from the others, (scales, piles, 6, 6)."""
        to_pile_axes = self._axes.mT @ TO_RINGS
        return np.asarray(to_pile_axes.mT @ self._lone(omega)[0] @ to_pile_axes)
