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
from stillblock.models.machines.machine import nearest_machine
from stillblock.models.structures.frame.beams import Beam, Material, frame_matrices
from stillblock.models.structures.frame.deck import Deck, deck_of
from stillblock.models.structures.frame.layout import FrameLayout
from stillblock.models.structures.mass_matrix import mass_about_the_origin

# Each column is cut into so many beams, and keeps so many of its own modes.
_BEAMS = 4
_COLUMN_MODES = 4
# The slab yields under a column as if the column were longer by this share of its side.
_FOOT_YIELD = 0.25
# Only the lever of a slab's twist needs its thickness, as a share of the deck's width.
_USUAL_SLAB = 0.25
# So many modes are kept, besides the columns' own.
_KEPT_MODES = 24
# A search shares the shapes of one deck among sizes that lie within this factor.
_SIZE_RATIO = 1.6
# A point this near the concrete is on it, in m.
_ON_CONCRETE = 0.05


@dataclass(frozen=True)
class _ReducedColumn:
    """A column whose coordinates are its top's six motions, and then its own modes.

    `mass_coupling` (coordinates, 6) is the mass that couples them to the rigid motions of its foot.
    `middle` (3, coordinates) gives its motion at mid-height.
    """

    stiffness: Array
    mass: Array
    mass_coupling: Array
    middle: Array


@lru_cache(maxsize=2000)
def _column(length: float, width: float, height: float, material: Material) -> _ReducedColumn:
    from scipy.linalg import eigh

    nodes = np.outer(np.linspace(0, height, _BEAMS + 1), [0, 0, 1])
    beams = [Beam(n, n + 1, width, length) for n in range(_BEAMS)]
    stiffness, mass = frame_matrices(nodes, beams, material)

    # The foot stands on six springs, each as stiff as a short length of the column.
    sides = np.array([width, length])
    shear = material.shear_modulus / material.modulus
    foot = np.array([shear, shear, 1, *sides**2 / 12, shear * (sides**2).sum() / 12])
    give = _FOOT_YIELD * np.sqrt(length * width)
    stiffness[range(6), range(6)] += material.modulus * length * width * foot / give

    # The first six shapes are static, each under one motion of the top.
    inner = slice(6 * _BEAMS)
    shapes = np.zeros((len(mass), 6 + _COLUMN_MODES))
    shapes[-6:, :6] = np.eye(6)
    shapes[inner, :6] = -np.linalg.solve(stiffness[inner, inner], stiffness[inner, -6:])
    modes = eigh(stiffness[inner, inner], mass[inner, inner])[1]
    # Two of each way of bending. Stretching and twisting do not move the deck by themselves.
    sideways = np.linalg.norm(modes.reshape(_BEAMS, 6, -1)[:, :2], axis=(0, 1))
    shapes[inner, 6:] = modes[:, sideways > 1e-6 * sideways.max()][:, :_COLUMN_MODES]
    rigid = carry(nodes).mT.reshape(-1, 6)
    return _ReducedColumn(
        stiffness=shapes.T @ (stiffness @ shapes),
        mass=shapes.T @ (mass @ shapes),
        mass_coupling=shapes.T @ (mass @ rigid),
        middle=shapes[3 * _BEAMS : 3 * _BEAMS + 3],
    )


@dataclass(frozen=True)
class Statics:
    """The frame's static response to unit loads, which are the last axis of each array.

    The loads are an acceleration of 1 m/s^2 along x, y and z, and then each machine's six unit
    loads about the origin.
    """

    # The forces on each column at its top, and from it at its foot: (columns, 6, loads).
    heads: Array
    feet: Array
    # `Deck.forces` in the bricks that are clear of the columns, and the sides of those bricks.
    deck: Array
    cells: Array
    # The motion along the shaft's line: (strips, 3, loads).
    strips: Array
    # Under the three accelerations: the mean motion of the mass, and the greatest of any column's
    # top. Each is (3,).
    swing: Array
    drift: Array


@dataclass(frozen=True, eq=False)
class Frame:
    """One size of frame, described by its modes. Each mode has a unit mass."""

    deck: Deck
    thickness: float
    # The columns' centres in plan: (columns, 2).
    centres: Array
    # For each mode: its circular frequency squared, the part of that which is the concrete's
    # stiffness, and the isolators' dashpot.
    squares: Array
    concrete_stiffness: Array
    dashpots: Array
    # The mass that couples each mode to the rigid motions about the origin: (modes, 6).
    mass_coupling: Array
    # Each machine's motion about the origin: (machines, 6, modes).
    seats: Array
    # How much of each of the deck's shapes is in each mode: (shapes, modes).
    deck_shapes: Array
    # The motion of each column's top and middle: (columns, 3, modes).
    column_tops: Array
    column_middles: Array
    statics: Statics
    _rows: dict[bytes, Array] = field(default_factory=dict)

    @cached_property
    def deck_motion(self) -> Array:
        """The rigid part of the deck's motion about the origin, (6, modes)."""
        return np.asarray(carry(np.array([0, 0, self.thickness / 2])).T @ self.deck_shapes[:6])

    def point_rows(self, places: Array) -> Array:
        """The motion of each place and then of each column's middle, (3 x those, modes).

        The last four places are the deck's corners. Any other moves with the nearest machine,
        unless it lies on the concrete.
        """
        if (key := places.tobytes()) not in self._rows:
            self._rows[key] = np.vstack([*self._at(places), *self.column_middles])
        return self._rows[key]

    def _at(self, places: Array) -> Array:
        layout = self.deck.layout
        x, y, z = places.T
        motions = self.deck.at(self.deck.places(tuple(map(tuple, places.tolist()))), self.thickness)
        motions = motions @ self.deck_shapes
        nearest, apart = nearest_machine(layout.carried_machines, places)
        on_deck = (
            (z < _ON_CONCRETE)
            & (np.abs(x) < layout.length / 2 + _ON_CONCRETE)
            & (np.abs(y) < layout.width / 2 + _ON_CONCRETE)
        )
        on_machine = (z >= -_ON_CONCRETE) & ~(on_deck & (apart > 1e-6))
        on_machine[-4:] = False
        motions[on_machine] = point_motion(places[on_machine]) @ self.seats[nearest[on_machine]]
        # A place under the deck is on the nearest column, which sways with both ends fixed.
        for number in np.flatnonzero(z < -self.thickness - _ON_CONCRETE):
            column = np.linalg.norm(self.centres - places[number, :2], axis=1).round(9).argmin()
            height_share = np.clip(
                1 + (z[number] + self.thickness + layout.gap) / layout.height, 0, 1
            )
            motions[number] = self.column_tops[column] * height_share**2 * (3 - 2 * height_share)
        return np.asarray(motions)


def _twisted(centres: Array, height: float, slab: float) -> Array:
    """The motion (columns, 6) of unbent columns' tops, if a `slab` this thick twists as z = x y."""
    x, y = (centres - centres.mean(axis=0)).T
    lever = height + slab / 2
    return np.column_stack([-lever * y, -lever * x, x * y, x, -y, 0 * x])


def _summed(rows: Array, forces: Array) -> Array:
    """The sum over the parts of rows' @ forces: each part's forces, on the frame's coordinates."""
    return np.asarray(rows.reshape(-1, rows.shape[-1]).T @ forces.reshape(-1, forces.shape[-1]))


class _Assembly:
    """The matrices of one frame.

    Its coordinates are the deck's shapes, then those of each column that the deck does not fix,
    and last the twist of the slab. The last axis of each matrix of motions counts them.
    """

    def __init__(
        self, deck: Deck, thickness: float, section: tuple[float, float], twist: float
    ) -> None:
        layout = deck.layout
        self.deck = deck
        self.thickness = thickness
        self.section = section
        self.column = _column(*section, layout.height, deck.material)
        self.centres = layout.centres(*np.array(section)[:, None])[0]
        self.machine_masses = np.array(
            [mass_about_the_origin(machine.masses) for machine in layout.carried_machines]
        )
        self.deck_stiffness, self.deck_mass = deck.matrices(thickness)
        self.shapes = len(self.deck_mass)
        # Under an isolator, a column's top moves apart from the deck.
        self.per_column = _COLUMN_MODES + 6 if layout.isolator else _COLUMN_MODES
        self.size = self.shapes + layout.count * self.per_column + 1
        self._connect()
        self._sum_matrices(twist)

    def _from_deck(self, parts: Array) -> Array:
        """A motion that is given in the deck's shapes, in all the coordinates."""
        rows = self.deck.at(parts, self.thickness)
        rest = np.zeros((*rows.shape[:-1], self.size - self.shapes))
        return np.concatenate([rows, rest], axis=-1)

    def _connect(self) -> None:
        """Finds how the coordinates move each column and each machine."""
        layout = self.deck.layout
        self.heads = self._from_deck(self.deck.heads(self.section))
        self.columns = np.eye(self.size)[self.shapes : -1].reshape(layout.count, -1, self.size)
        if not layout.isolator:
            self.columns = np.concatenate([self.heads, self.columns], axis=1)
        # A column is bent only by what its top does beyond following the slab's twist.
        self.bent = self.columns.copy()
        self.bent[:, :6, -1] -= _twisted(self.centres, layout.height, _USUAL_SLAB * layout.width)
        plates = np.array([(*machine.at[:2], 0.0) for machine in layout.carried_machines])
        self.seats = carry(-plates).mT @ self._from_deck(self.deck.seats)

    def _sum_matrices(self, twist: float) -> None:
        layout = self.deck.layout
        column, columns = self.column, self.columns
        seats, machines = self.seats, self.machine_masses
        deck = slice(self.shapes)

        self.concrete = np.zeros((self.size, self.size))
        self.concrete[deck, deck] = self.deck_stiffness
        self.concrete += _summed(self.bent, column.stiffness @ self.bent)
        self.concrete[-1, -1] += twist

        self.mass = np.zeros((self.size, self.size))
        self.mass[deck, deck] = self.deck_mass
        foot_level = -self.thickness - layout.gap - layout.height
        feet = np.column_stack([self.centres, np.full(layout.count, foot_level)])
        self.mass_coupling = self.mass[:, :6] @ carry(np.array([0, 0, -self.thickness / 2])).T
        self.mass_coupling += _summed(seats, machines)
        self.mass_coupling += _summed(columns, column.mass_coupling @ carry(feet).mT)
        self.mass += _summed(columns, column.mass @ columns) + _summed(seats, machines @ seats)

        self.stiffness = self.concrete
        self.dashpot = np.zeros_like(self.mass)
        if isolator := layout.isolator:
            under = point_motion(np.array([0, 0, layout.gap])) @ columns[:, :6]
            squeeze = self.heads[:, :3] - under
            carried = (self.deck_mass[0, 0] + machines[:, 0, 0].sum()) / layout.count
            self.stiffness = self.concrete + _summed(squeeze, isolator.springs[:, None] * squeeze)
            self.dashpot = _summed(squeeze, isolator.dashpots(carried)[:, None] * squeeze)

    def statics(self, vectors: Array) -> Statics:
        """`vectors` are all the modes, each with a unit stiffness."""
        deck = self.deck
        column = self.column
        height = deck.layout.height
        loads = np.hstack([self.mass_coupling[:, :3], self.seats.reshape(-1, self.size).T])
        moved = vectors @ (vectors.T @ loads)
        deck_moved = moved[: self.shapes]

        at_heads = (column.stiffness @ self.bent @ moved)[:, :6]
        at_heads[..., :3] -= column.mass_coupling[:6, :3]
        at_feet = carry(np.array([0, 0, height])) @ at_heads
        column_mass = deck.material.density * self.section[0] * self.section[1] * height
        at_feet[..., :3] += column_mass * point_motion(np.array([0, 0, height / 2])).T

        sides, clear = deck.cells
        tops = np.diagonal(self.columns[:, :3] @ moved[:, :3], axis1=1, axis2=2)
        return Statics(
            heads=at_heads,
            feet=at_feet,
            deck=deck.forces(self.thickness, deck_moved)[clear],
            cells=sides[clear],
            strips=deck.at(deck.strips, self.thickness)[:, :3] @ deck_moved,
            swing=np.diag(moved.T @ self.mass @ moved)[:3] / np.diag(moved.T @ loads)[:3],
            drift=np.abs(tops).max(axis=0),
        )


@lru_cache(maxsize=5000)
def frame_of(
    layout: FrameLayout, material: Material, sizes: tuple[float, ...], twist: float, rough: bool
) -> Frame:
    """The frame whose `sizes` are the deck's thickness and the columns' two sides, in m.

    `twist` is the stiffness of the slab and its support against twisting as z = x y, in N m^3.
    A `rough` frame, for a search, borrows the shapes of a deck of about the same sizes.
    """
    from scipy.linalg import eigh

    solved = sizes
    if rough:
        solved = (_SIZE_RATIO ** np.rint(np.log(sizes) / np.log(_SIZE_RATIO))).tolist()
    deck = deck_of(layout, material, solved[0], (solved[1], solved[2]))
    assembly = _Assembly(deck, sizes[0], (sizes[1], sizes[2]), twist)

    # The slab's twist has no mass, so the problem is solved for 1/w^2. The lowest modes come last.
    flexibilities, vectors = eigh(assembly.mass, assembly.stiffness, check_finite=False)
    kept = slice(-1, -1 - _KEPT_MODES - assembly.per_column * layout.count, -1)
    squares = 1 / np.maximum(flexibilities[kept], 1e-14)
    modes = vectors[:, kept] * np.sqrt(squares)
    columns = assembly.columns @ modes
    return Frame(
        deck=deck,
        thickness=assembly.thickness,
        centres=assembly.centres,
        squares=squares,
        concrete_stiffness=((assembly.concrete @ modes) * modes).sum(axis=0),
        dashpots=((assembly.dashpot @ modes) * modes).sum(axis=0),
        mass_coupling=modes.T @ assembly.mass_coupling,
        seats=assembly.seats @ modes,
        deck_shapes=modes[: assembly.shapes].copy(),
        column_tops=columns[:, :3],
        column_middles=assembly.column.middle @ columns,
        statics=assembly.statics(vectors),
    )
