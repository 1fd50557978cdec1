"""Steady vibration under one order's load, at given moduli and speeds."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex
from stillblock.models.machines.loads import Harmonic
from stillblock.models.structures.rigid_body import Body

# Keeps the equations solvable when an undamped body sits exactly on resonance.
_LEAST_LOSS = 1e-12


@dataclass(frozen=True)
class Motion:
    """Zero-to-peak magnitudes: `amplitude` (n, 3 x points), `reaction` and `load` (n, 6).

    A sweep adds the `modulus` of each.
    """

    omega: Array
    amplitude: Array
    reaction: Array
    load: Array
    modulus: Array | None = None


@dataclass(frozen=True)
class Coordinates:
    """What a response needs of a structure, in that structure's own coordinates."""

    mass_matrix: Array
    point_rows: Array
    load_rows: Array

    @classmethod
    def of(cls, body: Body, points: Array) -> "Coordinates":
        return cls(body.mass_matrix, body.point_rows(points), body.load_rows())

    def motion(
        self, springs: tuple[Array, Array], harmonic: Harmonic, speed: Array, omega: Array
    ) -> Motion:
        """Solves (K + i w C - w^2 M) u = load, for the load at `speed` in Hz.

        Plain linear dynamics, in m, N and N m. For one mass it is Newcomb 1951, equation 8.
        """
        load = self._load(harmonic, speed)
        motion = np.asarray(np.linalg.solve(self._system(springs, omega), load), dtype=complex)
        return self._magnitudes(motion, load, harmonic, omega)

    def flexibility(self, springs: tuple[Array, Array], omega: Array) -> Complex:
        return np.asarray(np.linalg.inv(self._system(springs, omega)), dtype=complex)

    def motion_by(
        self, flexibility: Complex, harmonic: Harmonic, speed: Array, omega: Array
    ) -> Motion:
        """As `motion`, where many loads act at the same frequency."""
        load = self._load(harmonic, speed)
        return self._magnitudes(flexibility @ load, load, harmonic, omega)

    def _system(self, springs: tuple[Array, Array], omega: Array) -> Complex:
        stiffness, dashpot = springs
        w = omega[:, None, None]
        system = np.empty(stiffness.shape, dtype=complex)
        system.real = stiffness - w**2 * self.mass_matrix
        system.imag = w * dashpot + _LEAST_LOSS * stiffness
        return system

    def _load(self, harmonic: Harmonic, speed: Array) -> Complex:
        # Real products on the interleaved parts of a complex array are much the faster.
        return (self.load_rows @ harmonic.at(speed).view(float)).view(complex)

    def _magnitudes(
        self, motion: Complex, load: Complex, harmonic: Harmonic, omega: Array
    ) -> Motion:
        parts = motion.view(float)
        reaction = load + omega[:, None, None] ** 2 * (self.mass_matrix @ parts).view(complex)
        return Motion(
            omega=omega,
            amplitude=harmonic.combine((self.point_rows @ parts).view(complex)),
            reaction=harmonic.combine(reaction),
            load=harmonic.combine(load),
        )
