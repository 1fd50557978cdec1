"""Steady vibration of frames, in the six motions of the slab and the modes on a slab held still.

Each mode is a single mass that the slab shakes, so only a 6 x 6 system is left to solve.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.axes import carry
from stillblock.models.dynamics.steady.motion import Coordinates, Motion
from stillblock.models.dynamics.transient.transfer import Driven
from stillblock.models.machines.loads import Harmonic
from stillblock.models.structures.frame.reduced import Frame
from stillblock.models.structures.rigid_body import Body


def _times(real: Array, values: Complex) -> Complex:
    """Real products on the interleaved parts of a complex array are much the faster."""
    return (real @ np.ascontiguousarray(values).view(float)).view(complex)


@dataclass(frozen=True)
class FrameCoordinates(Coordinates):
    """The rigid body's coordinates, and one more for each mode of its `Frame`.

    Each mode has the square of its frequency (`squares`), hysteretic `losses` and `dashpots`.
    `mass_coupling` (n, 6, modes) is its momentum about the base, `places` (n, any, modes) its
    motion at the judged places, and `seats` (n, machines, modes, 6) that at each machine.
    """

    squares: Array
    losses: Array
    dashpots: Array
    mass_coupling: Array
    places: Array
    seats: Array
    seat_of: Callable[[Harmonic], int]

    @classmethod
    def of_frames(
        cls,
        body: Body,
        frames: Sequence[Frame],
        points: Array,
        damping: float,
        seat_of: Callable[[Harmonic], int],
    ) -> "FrameCoordinates":
        rigid = Coordinates.of(body, points)
        places = body.judged_places(points)[0, : len(points) + 4]
        return cls(
            mass_matrix=rigid.mass_matrix,
            point_rows=rigid.point_rows,
            load_rows=rigid.load_rows,
            squares=np.array([frame.squares for frame in frames]),
            losses=2 * damping * np.array([frame.concrete_stiffness for frame in frames]),
            dashpots=np.array([frame.dashpots for frame in frames]),
            mass_coupling=carry(-body.origin)
            @ np.array([frame.mass_coupling for frame in frames]).mT,
            places=np.array([frame.point_rows(places) for frame in frames]),
            seats=np.ascontiguousarray(np.array([frame.seats for frame in frames]).mT),
            seat_of=seat_of,
        )

    def modal_impedance(self, omegas: Array) -> Complex:
        """(n, omegas, modes): each mode's impedance, for `omegas` (n or 1, any)."""
        lost = self.losses[:, None] + omegas[..., None] * self.dashpots[:, None]
        return np.asarray(self.squares[:, None] + 1j * lost)

    def under_unit_loads(self, ground: Complex, modal: Complex, squares: Array) -> Complex:
        """(n, k, channels, 6 x machines), at k frequencies whose `squares` are given: the motion of
        the judged places, and the six rigid momenta for each unit of velocity.

        The frequencies run last in each product, which makes a few large ones of many small.
        """
        count, modes = self.squares.shape
        on_base = np.tile(self.load_rows, self.seats.shape[1])
        on_modes = np.concatenate(list(self.seats.swapaxes(0, 1)), axis=-1)
        flexible = 1 / (modal.mT - squares)
        w2 = squares[:, None, None]
        pairs = (
            self.mass_coupling[:, :, None] * np.hstack([self.mass_coupling, on_modes.mT])[:, None]
        )
        sums = _times(pairs.reshape(count, -1, modes), flexible).mT.reshape(
            count, len(squares), 6, -1
        )
        system = ground - w2 * (self.mass_matrix[:, None] + w2 * sums[..., :6])
        solved = np.linalg.solve(system, on_base[:, None] + w2 * sums[..., 6:])
        base = np.asarray(np.moveaxis(solved, 1, -1), complex).reshape(count, 6, -1)
        moved = _times(self.mass_coupling.mT, base).reshape(count, modes, -1, len(squares))
        moved *= squares
        moved += on_modes[..., None]
        moved *= flexible[:, :, None]
        rows = np.block([[self.point_rows, self.places], [self.mass_matrix, self.mass_coupling]])
        channels = _times(rows, np.hstack([base, moved.reshape(count, modes, -1)]))
        return np.moveaxis(channels.reshape(*rows.shape[:2], -1, len(squares)), -1, 1)

    def motion(
        self, springs: tuple[Array, Array], harmonic: Harmonic, speed: Array, omega: Array
    ) -> Motion:
        load = harmonic.at(speed)
        w = omega[:, None, None]
        flexible = 1 / (self.modal_impedance(omega[:, None]).mT - w**2)
        on_base = _times(self.load_rows, load)
        # The modes move as the slab drags them, and as the load would on a slab held still.
        dragged = flexible * self.mass_coupling.mT
        free = flexible * _times(self.seats[:, self.seat_of(harmonic)], load)
        inertia = self.mass_matrix + w**2 * _times(self.mass_coupling, dragged)
        ground = springs[0] + 1j * w * springs[1]
        solved = np.linalg.solve(
            ground - w**2 * inertia, on_base + w**2 * _times(self.mass_coupling, free)
        )
        base = np.asarray(solved, complex)
        places = _times(self.point_rows, base) + _times(self.places, free + w**2 * (dragged @ base))
        return Motion(omega, *map(harmonic.combine, (places, ground @ base, on_base)))

    def undamped_modes(self, ground: Array) -> tuple[Array, Array, Array]:
        """On ground of stiffness (n, 6, 6): the circular frequencies, lowest first, their shapes
        (n, coordinates, modes) of unit mass, and the mass matrix.
        """
        count, modes = self.squares.shape
        mass = np.tile(np.eye(6 + modes), (count, 1, 1))
        mass[:, :6, :6] = self.mass_matrix
        mass[:, :6, 6:] = self.mass_coupling
        mass[:, 6:, :6] = self.mass_coupling.mT
        # A body that topples on its springs is failed elsewhere.
        sizes, axes = np.linalg.eigh(ground)
        scale = np.zeros_like(mass)
        scale[:, :6, :6] = axes / np.sqrt(np.maximum(sizes, 1.0))[:, None]
        scale[:, range(6, 6 + modes), range(6, 6 + modes)] = self.squares**-0.5
        flexibilities, shapes = np.linalg.eigh(scale.mT @ mass @ scale)
        omegas = np.maximum(flexibilities[:, ::-1], 1e-14) ** -0.5
        return omegas, scale @ shapes[..., ::-1] * omegas[:, None], mass


@dataclass(frozen=True)
class DrivenFrame(Driven):
    """`stiffness` is the support's alone."""

    coordinates: FrameCoordinates

    @property
    def rigid(self) -> bool:
        return False

    def _solved(self, omegas: Array) -> Complex:
        modal = self.held(lambda solved: self.coordinates.modal_impedance(solved[None]), omegas)
        ground = self.held(self.stiffness, omegas)
        return self.coordinates.under_unit_loads(ground, modal, omegas**2)
