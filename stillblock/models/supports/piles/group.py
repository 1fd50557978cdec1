"""All the piles of a group, solved together in the ground."""

from dataclasses import dataclass
from functools import cached_property
from threading import Lock
from typing import Any

import numpy as np
from cachetools import LRUCache, cached

from stillblock.models.arrays import Array, Complex, Rows
from stillblock.models.ground.green import cubic
from stillblock.models.supports.piles.layout import Layout
from stillblock.models.supports.piles.lone_pile import Alone, Setting, ring_axes, waves_at
from stillblock.models.supports.piles.rings import TO_RINGS, Patterns, between

# Distances are tabulated in steps of so much of their log, and of so many radians of a wave.
_LOG_STEP, _PHASE_STEP = 0.25, 0.6
# The bytes of tables that are kept, and the numbers that are worked on at a time.
_KEPT, _AT_A_TIME = 120e6, 100_000


def _place(setting: Setting, distances: Array) -> Array:
    """Along the table. Its first entry is for piles that touch."""
    slowest = min(each.shear_wave for each in setting.column.elements[: setting.column.along])
    touching = 2 * setting.pile.radius
    own = np.maximum(distances, touching)
    waves = (own - touching) * setting.top / slowest
    return np.asarray(np.log(own / touching) / _LOG_STEP + waves / _PHASE_STEP)


@cached(LRUCache(_KEPT, getsizeof=lambda table: table.nbytes), lock=Lock())
def _table(setting: Setting, omega: float, count: int, by_node: bool) -> Array:
    """(distances x stations x stations, the parts of a block). A station is a node, or a pile."""
    known = 2 * setting.pile.radius * np.geomspace(1, 1e5, 20_000)
    distances = np.interp(np.arange(count), _place(setting, known), known)
    nodes, waves = len(setting.depths), waves_at(setting.column, omega)
    patterns = Patterns.of_nodes(nodes) if by_node else setting.patterns
    found = between(waves, setting.pile.radius, distances, patterns)
    if by_node:
        found = found.reshape(count, 6, nodes, 6, nodes).transpose(0, 2, 4, 1, 3).reshape(-1, 36)
    return np.ascontiguousarray(found.reshape(len(found), -1)).view(float)


@cached(LRUCache(3000), lock=Lock())
def _alone(setting: Setting, omega: float, batter: float) -> list[Alone]:
    return setting.alone(omega, batter, setting.fields)


def _turn(blocks: Complex, lateral: int, cos: Array, sin: Array) -> None:
    """The first axis, from along and across the line between two piles, to x and y."""
    along, across = blocks[:lateral], blocks[lateral : 2 * lateral]
    other = sin * along
    along *= cos
    along -= sin * across
    across *= cos
    across += other


@dataclass(frozen=True, eq=False)
class Group:
    """It serves for every frequency of its setting."""

    setting: Setting
    layout: Layout

    @cached_property
    def _raked(self) -> bool:
        """Then the distance between two piles is not the same at each node."""
        return bool(self.layout.batters.any())

    @cached_property
    def _axes(self) -> Array:
        return ring_axes(self.layout.batters, self.layout.towards)

    @cached_property
    def _pairs(self) -> tuple[Rows, Rows, Rows]:
        """The piles of each distinct pair, and which pair each first pile makes with each pile."""
        layout = self.layout
        near, far = (
            each.ravel() for each in np.meshgrid(layout.firsts, range(len(layout)), indexing="ij")
        )
        keys = np.hstack(
            [layout.heads[near] - layout.heads[far], layout.leaning[near], layout.leaning[far]]
        )
        _, own, which = np.unique(keys.round(7) + 0.0, True, True, axis=0)
        return near[own], far[own], which.reshape(len(layout.firsts), -1)

    @cached_property
    def _geometry(self) -> tuple[Any, int, Array, Array]:
        """What reads the table for each pair of stations, its length, and their line's bearing."""
        from scipy.sparse import csr_array

        near, far, _ = self._pairs
        depths = self.setting.depths + self.setting.free_length if self._raked else np.zeros(1)
        places = self.layout.at_depths(depths)
        line = places[near, :, None] - places[far, None]
        distances = np.linalg.norm(line, axis=-1)
        first, weights = cubic(_place(self.setting, distances))
        # The first step has no entry before it, so it takes the cubic of the second.
        early = first < 0
        t = _place(self.setting, distances[early])[:, None]
        weights[early] = t ** np.arange(4) @ np.linalg.inv(
            np.vander(np.arange(4.0), increasing=True)
        )
        weights[near == far] = 0.0
        count, stations = 16 * ((int(first.max()) + 3) // 16 + 1), len(depths) ** 2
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
        """(piles, 6 x nodes, patterns): the patterns in the project's axes."""
        own = self.setting.patterns.whole.reshape(6, len(self.setting.depths), -1)
        return np.einsum("pab,bnm->panm", self._axes, own).reshape(
            len(self.layout), -1, own.shape[2]
        )

    def _coupling(self, omega: float) -> Complex:
        """(first piles, piles, patterns, patterns)."""
        (near, far, which), (reading, count, cos, sin) = self._pairs, self._geometry
        table, patterns = _table(self.setting, omega, count, self._raked), self.setting.patterns
        stations, size = cos.shape[1], int(np.sqrt(table.shape[1] // 2))
        lateral = 2 if self._raked else patterns.lateral.shape[1]
        found, step = [], max(_AT_A_TIME // (stations * size) ** 2, 1)
        for first in range(0, len(near), step):
            part, rows = (
                slice(first, first + step),
                slice(first * stations**2, (first + step) * stations**2),
            )
            read = ((reading if step >= len(near) else reading[rows]) @ table).view(complex)
            blocks = np.ascontiguousarray(read.T).reshape(size, size, -1, stations, stations)
            for each in (blocks, blocks.swapaxes(0, 1)):
                _turn(each, lateral, cos[part], sin[part])
            blocks = np.ascontiguousarray(blocks.transpose(2, 0, 3, 1, 4)).reshape(
                -1, *[size * stations] * 2
            )
            if self._raked:
                for piles in (near[part], far[part]):
                    half = (self._on_nodes[piles].mT @ blocks.view(float)).view(complex)
                    blocks = np.ascontiguousarray(half.mT)
            found.append(blocks)
        return np.concatenate(found)[which]

    @cached_property
    def _flips(self) -> Array:
        """(mirrors, piles, patterns): the sign of each pattern in the pile's mirror image."""
        patterns = self.setting.patterns
        counts = [patterns.lateral.shape[1]] * 2 + [
            patterns.axial.shape[1],
            patterns.twist.shape[1],
        ]
        # A raked pile's own x axis is mirrored with it, so only its y axis can flip.
        kinds = [
            [(1, x * y, 1, x * y) if batter else (x, y, 1, x * y) for batter in self.layout.batters]
            for x, y in (mirror.signs for mirror in self.layout.mirrors)
        ]
        return np.repeat(np.array(kinds, dtype=float), counts, axis=2)

    @cached_property
    def _classes(self) -> tuple[Rows, Array, Array]:
        """The first piles' images (mirrors, firsts). For each class of symmetry, their signs
        (mirrors, firsts, patterns), and how often each pattern stands for itself.
        """
        mirrors, firsts = self.layout.mirrors, self.layout.firsts
        images = np.array([mirror.images[firsts] for mirror in mirrors])
        parities = {
            tuple(x**a * y**b for x, y in (mirror.signs for mirror in mirrors))
            for a, b in np.ndindex(2, 2)
        }
        signs = self._flips[:, firsts] * np.array(sorted(parities))[..., None, None]
        return (
            images,
            signs,
            (signs * (images == firsts)[..., None]).sum(axis=1).reshape(len(signs), -1),
        )

    def _reached(self, coupling: Complex, resisting: Complex, loads: Complex) -> Complex:
        """The ground's motion g at each pile, where g = `coupling` (`loads` - `resisting` g).

        It and `loads` are (scales, piles, patterns, any). Each class of symmetry is solved on the
        first piles alone.
        """
        (images, every, counts), found = self._classes, np.zeros_like(loads)
        scales, size, firsts = len(loads), counts.shape[1], self.layout.firsts
        near = [np.ascontiguousarray(coupling[:, at].swapaxes(1, 2)) for at in images]
        for signs, own in zip(every, counts, strict=True):
            # A pile on a mirror is its own image, so half of its patterns vanish from a class.
            if not len(kept := np.flatnonzero(own)):
                continue
            joined = np.sum([a * sign for a, sign in zip(near, signs, strict=True)], axis=0)
            joined = joined.reshape(size, size)[:, kept] / own[kept]
            system = resisting[:, firsts] @ joined.reshape(len(firsts), -1, len(kept))
            system = system.reshape(scales, size, -1)[:, kept]
            system[:, range(len(kept)), range(len(kept))] += 1
            load = (loads[:, images] * signs[..., None]).mean(axis=1).reshape(scales, size, -1)
            moved = np.zeros_like(load)
            moved[:, kept] = (joined[kept] / own[kept, None]) @ np.linalg.solve(
                system, load[:, kept]
            )
            for at, sign in zip(images, signs, strict=True):
                found[:, at] += sign[..., None] * moved.reshape(
                    scales, len(firsts), *loads.shape[2:]
                )
        return found

    def _lone(self, omega: float) -> list[Complex]:
        """The parts of `Alone`, each (scales, piles, ...)."""
        batters, which = np.unique(self.layout.batters, return_inverse=True)
        kinds = [_alone(self.setting, omega, batter) for batter in batters.tolist()]
        return [
            np.array([[getattr(each, name) for each in kind] for kind in kinds]).swapaxes(0, 1)[
                :, which
            ]
            for name in ("head", "driven", "resisting")
        ]

    def head_forces(self, omega: float, motions: Array) -> Complex:
        """(scales, piles, 6, any), over the scale: the forces for `motions` (piles, 6, any).

        Both are at the heads, in the project's axes.
        """
        to_own, (head, driven, resisting) = self._axes.mT @ TO_RINGS, self._lone(omega)
        moved = to_own @ motions
        reached = self._reached(self._coupling(omega), resisting, driven @ moved)
        return np.asarray(to_own.mT @ (head @ moved - driven.mT @ reached))

    def alone(self, omega: float) -> Complex:
        """(scales, piles, 6, 6): each head's own impedance, were it far from the others."""
        to_own = self._axes.mT @ TO_RINGS
        return np.asarray(to_own.mT @ self._lone(omega)[0] @ to_own)
