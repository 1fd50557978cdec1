"""Deck, columns and machines on a slab that is held still: their modes, and their statics.

Each column is four beams, reduced to its top and its own four lowest modes (Craig and Bampton
1968, second-hand). Its top follows the best-fitting rigid motion of the deck over it. The slab may
twist under their feet, with no inertia: that softens the frame's torsion by up to a tenth.
"""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.axes import carry, point_motion
from stillblock.models.machines.machine import nearest_rider
from stillblock.models.structures.frame.beams import Material, Member, frame_matrices
from stillblock.models.structures.frame.deck import Deck, deck_of
from stillblock.models.structures.frame.layout import Layout
from stillblock.models.structures.mass_matrix import mass_about_the_origin

_OWN_MODES, _BEAMS = 4, 4
# The slab yields under a column as much as this many of its sides more of column would.
_AT_THE_FOOT = 0.25
# Only the lever of a slab's twist needs its thickness, as a share of the deck's width.
_USUAL_SLAB = 0.25
# So many modes are kept, besides the columns' own.
_KEPT = 24
# A search shares the shapes of one deck among sizes that lie within this factor.
_RUNG = 1.6
# A point this near the concrete is on it, in m.
_ON = 0.05


@dataclass(frozen=True)
class _Column:
    """In its top's six motions and then its own modes. `swung` (coordinates, 6) is its inertia
    under the rigid motions of its foot, and `middle` (3, coordinates) moves it at mid-height.
    """

    stiffness: Array
    mass: Array
    swung: Array
    middle: Array


@lru_cache(maxsize=2000)
def _column(length: float, width: float, height: float, material: Material) -> _Column:
    from scipy.linalg import eigh

    nodes = np.outer(np.linspace(0, height, _BEAMS + 1), [0, 0, 1])
    members = [Member(n, n + 1, width, length) for n in range(_BEAMS)]
    stiffness, mass = frame_matrices(nodes, members, material)
    sides, shear = np.array([width, length]), material.shear_modulus / material.modulus
    foot = np.array([shear, shear, 1, *sides**2 / 12, shear * (sides**2).sum() / 12])
    give = _AT_THE_FOOT * np.sqrt(length * width)
    stiffness[range(6), range(6)] += material.modulus * length * width * foot / give
    inner = slice(6 * _BEAMS)
    shapes = np.zeros((len(mass), 6 + _OWN_MODES))
    shapes[-6:, :6] = np.eye(6)
    shapes[inner, :6] = -np.linalg.solve(stiffness[inner, inner], stiffness[inner, -6:])
    modes = eigh(stiffness[inner, inner], mass[inner, inner])[1]
    # Two of each way of bending. Stretching and twisting do not move the deck by themselves.
    sideways = np.linalg.norm(modes.reshape(_BEAMS, 6, -1)[:, :2], axis=(0, 1))
    shapes[inner, 6:] = modes[:, sideways > 1e-6 * sideways.max()][:, :_OWN_MODES]
    rigid = carry(nodes).mT.reshape(-1, 6)
    own, moving, swung = (shapes.T @ x for x in (stiffness @ shapes, mass @ shapes, mass @ rigid))
    return _Column(own, moving, swung, shapes[3 * _BEAMS : 3 * _BEAMS + 3])


@dataclass(frozen=True)
class Statics:
    """Under an acceleration of 1 m/s^2 along x, y and z, and then under each machine's six unit
    loads about the origin. That is the last axis of each.

    `heads` and `feet` (columns, 6, loads) are the forces that each column is given at its top, and
    gives at its foot. `deck` is as `Deck.forces`, where it is clear of the columns, and `cells` are
    the sides of its bricks. `strips` (strips, 3, loads) is the motion along the shaft's line.

    Under those accelerations, `swing` (3,) is the mean motion of the mass, and `drift` (3,) that of
    the columns' tops.
    """

    heads: Array
    feet: Array
    deck: Array
    cells: Array
    strips: Array
    swing: Array
    drift: Array


@dataclass(frozen=True, eq=False)
class Frame:
    """Each mode has a unit mass, and its circular frequency squared in `squares`. `strained` is the
    part of that which is the concrete's, and `dashpots` is what the isolators add to it.

    `swung` (modes, 6) is each one's inertia under the rigid motions about the origin, and `seats`
    (machines, 6, modes) moves each machine about the origin.
    """

    deck: Deck
    thickness: float
    centres: Array
    squares: Array
    strained: Array
    dashpots: Array
    swung: Array
    seats: Array
    of_deck: Array
    of_tops: Array
    of_middles: Array
    statics: Statics
    _rows: dict[bytes, Array] = field(default_factory=dict)

    @cached_property
    def deck_motion(self) -> Array:
        """(6, modes): the deck's rigid part, about the origin."""
        return np.asarray(carry(np.array([0, 0, self.thickness / 2])).T @ self.of_deck[:6])

    def point_rows(self, places: Array) -> Array:
        """(3 x places, modes). The last four are the deck's corners. Any other moves with the
        nearest machine, unless it lies on the concrete. The columns' middles follow them.
        """
        if (key := places.tobytes()) not in self._rows:
            self._rows[key] = np.vstack([*self._at(places), *self.of_middles])
        return self._rows[key]

    def _at(self, places: Array) -> Array:
        layout, (x, y, z) = self.deck.layout, places.T
        found = self.deck.at(self.deck.places(tuple(map(tuple, places.tolist()))), self.thickness)
        found = found @ self.of_deck
        nearest, apart = nearest_rider(layout.riders, places)
        on_deck = (
            (z < _ON) & (np.abs(x) < layout.length / 2 + _ON) & (np.abs(y) < layout.width / 2 + _ON)
        )
        rides = (z >= -_ON) & ~(on_deck & (apart > 1e-6))
        rides[-4:] = False
        found[rides] = point_motion(places[rides]) @ self.seats[nearest[rides]]
        for number in np.flatnonzero(z < -self.thickness - _ON):
            column = np.linalg.norm(self.centres - places[number, :2], axis=1).round(9).argmin()
            up = np.clip(1 + (z[number] + self.thickness + layout.gap) / layout.height, 0, 1)
            found[number] = self.of_tops[column] * up**2 * (3 - 2 * up)
        return np.asarray(found)


def _twisted(centres: Array, height: float, slab: float) -> Array:
    """(columns, 6): where their tops would go, unbent, if a `slab` this thick rose by x y."""
    x, y = (centres - centres.mean(axis=0)).T
    lever = height + slab / 2
    return np.column_stack([-lever * y, -lever * x, x * y, x, -y, 0 * x])


@lru_cache(maxsize=5000)
def frame_of(
    layout: Layout, material: Material, sizes: tuple[float, ...], twist: float, rough: bool
) -> Frame:
    """`sizes` are the deck's thickness and the columns' sides, and `twist` is the stiffness of the
    slab and its support against a rise of x y, in N m^3. A `rough` frame is for a search.
    """
    from scipy.linalg import block_diag, eigh

    thickness, section, isolator = sizes[0], (sizes[1], sizes[2]), layout.isolator
    solved = (_RUNG ** np.rint(np.log(sizes) / np.log(_RUNG))).tolist() if rough else sizes
    deck = deck_of(layout, material, solved[0], (solved[1], solved[2]))
    column, centres = (
        _column(*section, layout.height, material),
        layout.centres(*np.array(section)[:, None])[0],
    )
    own, count = deck.matrices(thickness), layout.count
    shapes, free = own.shape[1], _OWN_MODES + 6 * bool(isolator)
    size = shapes + count * free + 1

    def widened(rows: Array) -> Array:
        return np.concatenate([rows, np.zeros((*rows.shape[:-1], size - shapes))], axis=-1)

    heads = widened(deck.at(deck.heads(section), thickness))
    columns = np.eye(size)[shapes:-1].reshape(count, free, size)
    columns = columns if isolator else np.concatenate([heads, columns], axis=1)
    bent = columns.copy()
    bent[:, :6, -1] -= _twisted(centres, layout.height, _USUAL_SLAB * layout.width)
    plates = np.array([(*rider.at[:2], 0.0) for rider in layout.riders])
    seats = carry(-plates).mT @ widened(deck.at(deck.seats, thickness))
    machines = np.array([mass_about_the_origin(rider.masses) for rider in layout.riders])
    feet = np.column_stack([centres, np.full(count, -thickness - layout.gap - layout.height)])

    def summed(rows: Array, middle: Array) -> Array:
        return np.asarray(rows.reshape(-1, size).T @ middle.reshape(-1, middle.shape[-1]))

    stiffness, mass = (block_diag(each, np.zeros((size - shapes,) * 2)) for each in own)
    swung = mass[:, :6] @ carry(np.array([0, 0, -thickness / 2])).T + summed(seats, machines)
    swung += summed(columns, column.swung @ carry(feet).mT)
    stiffness += summed(bent, column.stiffness @ bent)
    stiffness[-1, -1] += twist
    mass += summed(columns, column.mass @ columns) + summed(seats, machines @ seats)
    concrete, dashpot = stiffness, np.zeros_like(mass)
    if isolator:
        squeeze = heads[:, :3] - point_motion(np.array([0, 0, layout.gap])) @ columns[:, :6]
        carried = (own[1, 0, 0] + machines[:, 0, 0].sum()) / count
        stiffness = concrete + summed(squeeze, isolator.springs[:, None] * squeeze)
        dashpot = summed(squeeze, isolator.dashpots(carried)[:, None] * squeeze)

    flexibilities, vectors = eigh(mass, stiffness, check_finite=False)
    loads = np.hstack([swung[:, :3], seats.reshape(-1, size).T])
    moved = vectors @ (vectors.T @ loads)
    at_heads = (column.stiffness @ bent @ moved)[:, :6]
    at_heads[..., :3] -= column.swung[:6, :3]
    at_feet = carry(np.array([0, 0, layout.height])) @ at_heads
    weight = material.density * section[0] * section[1] * layout.height
    at_feet[..., :3] += weight * point_motion(np.array([0, 0, layout.height / 2])).T
    sides, clear = deck.cells
    statics = Statics(
        at_heads,
        at_feet,
        deck.forces(thickness, moved[:shapes])[clear],
        sides[clear],
        deck.at(deck.strips, thickness)[:, :3] @ moved[:shapes],
        np.diag(moved.T @ mass @ moved)[:3] / np.diag(moved.T @ loads)[:3],
        np.abs(np.diagonal(columns[:, :3] @ moved[:, :3], axis1=1, axis2=2)).max(axis=0),
    )

    kept = slice(-1, -1 - _KEPT - free * count, -1)
    squares = 1 / np.maximum(flexibilities[kept], 1e-14)
    modes = vectors[:, kept] * np.sqrt(squares)
    strained, dashpots = (((each @ modes) * modes).sum(axis=0) for each in (concrete, dashpot))
    moving = columns @ modes
    parts = (
        modes.T @ swung,
        seats @ modes,
        modes[:shapes].copy(),
        moving[:, :3],
        column.middle @ moving,
    )
    return Frame(deck, thickness, centres, squares, strained, dashpots, *parts, statics)
