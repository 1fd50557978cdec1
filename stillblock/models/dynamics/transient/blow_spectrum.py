"""A hammer's blow on rigorous ground, as the inverse Fourier transform of the steady response.

Ground whose stiffness varies with frequency has no modes to add up. The response is taken as
straight between frequencies, and each piece is transformed exactly (Filon's method).
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stillblock.models.arrays import Array, Complex, Mask, chunks, take
from stillblock.models.axes import point_motion
from stillblock.models.dynamics.reduction import ElasticModel
from stillblock.models.dynamics.transient.anvils import pad_dashpot
from stillblock.models.machines.hammers import Hammer, struck_velocity
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.support import Support
from stillblock.models.supports.terms import matrices

# With less damping than this, the resonances are too sharp to sample.
LEAST_DAMPING = 0.004
# Resonances are sampled between the first two of these, and inertia up to the third, in rad/s.
_LOWEST, _HIGHEST, _LAST = 4.0, 3000.0, 1e6
# The stiffest shapes of elastic concrete resonate far higher, in rad/s.
_HIGHEST_ELASTIC = 30_000.0
# Above this the ground is a constant spring and dashpot, in rad/s.
_SOLVED_TO = 800.0
# The times at which crests are looked for, in s.
_TIMES = np.exp(np.arange(np.log(1e-4), np.log(0.8), 0.025))
_BETWEEN_SAMPLES = 1.005
_DESIGNS_AT_A_TIME = 200
# The step in log frequency for an elastic solid, over its damping ratio.
_ELASTIC_SAMPLING = 0.6


@dataclass(frozen=True)
class Struck:
    """A foundation under a hammer, in any coordinates of which the first six are its rigid motions.

    The rows of `points` (n, any, coordinates) give the motions that are judged. `at` and `centre`
    (n, coordinates) give the rise of the blow's place and of the anvil's centre. `stiffness` gives
    K + i w C (n, frequencies, coordinates, coordinates) at rest and then at some frequencies.
    """

    mass: Array
    points: Array
    at: Array
    centre: Array
    stiffness: Callable[[Array], Complex]


@lru_cache(maxsize=8)
def _transform(step: float, highest: float) -> tuple[Array, Array]:
    """The frequencies, and the weights from a spectrum's interleaved parts to its history."""
    close = np.exp(np.arange(np.log(_LOWEST), np.log(highest), step))
    omegas = np.concatenate([[0.01, _LOWEST / 2], close, np.geomspace(highest * 1.1, _LAST, 30)])
    t = _TIMES
    waves = np.exp(1j * omegas[:, None] * t)
    slopes = np.diff(waves, axis=0) / (np.diff(omegas)[:, None] * t**2)
    weights = -np.diff(slopes, axis=0, prepend=0, append=0)
    weights[0] -= waves[0] / (1j * t)
    weights[-1] += waves[-1] / (1j * t)
    parts = np.stack([weights.real, -weights.imag], axis=1).reshape(-1, len(t))
    return omegas, parts / np.pi


def peaks_of_rigid_bodies(
    support: Support, body: Body, points: Array, hammer: Hammer, period: float, modulus: float
) -> Array:
    """Of rigid bodies, as `peaks_after_a_blow` gives them."""

    def peaks(part: Body) -> Array:
        def stiffness(omegas: Array) -> Complex:
            count = len(part.origin)
            moduli, by_design = np.full(count, modulus), np.tile(omegas, (count, 1))
            return matrices(support.impedance(part, moduli, by_design, support.radiation_share))

        at = point_motion(np.array(hammer.at) - part.origin)[:, 2]
        centre = point_motion(np.array(hammer.centre) - part.origin)[:, 2]
        struck = Struck(part.mass_matrix, part.point_rows(points), at, centre, stiffness)
        return peaks_after_a_blow(struck, hammer, period, support.least_damping, support.sampling)

    parts = chunks(len(body.origin), _DESIGNS_AT_A_TIME)
    return np.concatenate([peaks(take(body, rows)) for rows in parts])


def peaks_of_solid(
    model: ElasticModel, point_rows: Array, seat: int, hammer: Hammer, period: float, modulus: float
) -> tuple[Array, Mask]:
    """Of one elastic foundation, and whether it has no damping at all."""
    reduction = model.reduction
    damping = min(reduction.solid.structure.damping, model.support.least_damping)

    def stiffness(omegas: Array) -> Complex:
        from_rest = np.append(0.0, omegas)
        return (model.ground(np.full(len(from_rest), modulus), from_rest) + model.concrete)[None]

    at = point_motion(np.array(hammer.at))[2] @ reduction.seats[seat]
    centre = point_motion(np.array(hammer.centre))[2] @ reduction.seats[seat]
    struck = Struck(reduction.mass[None], point_rows[None], at[None], centre[None], stiffness)
    peaks = peaks_after_a_blow(struck, hammer, period, damping, _ELASTIC_SAMPLING)
    return peaks, np.array([not damping])


def peaks_after_a_blow(
    struck: Struck, hammer: Hammer, period: float, damping: float, sampling: float
) -> Array:
    """(n, channels) in SI units: each point's motion, velocity and acceleration, the base's
    reaction, the anvil's travel and the pad's force. Blows come `period` seconds apart.

    Frequencies are a `sampling` share of the least `damping` apart.
    """
    step = np.clip(sampling * min(damping, hammer.pad.damping if hammer.pad else 1.0), 0.002, 0.06)
    highest = _HIGHEST if struck.mass.shape[1] == 6 else _HIGHEST_ELASTIC
    omegas, weights = _transform(float(step), highest)
    spectra, delay = _spectra(struck, hammer, omegas)
    size = struck.mass.shape[1]

    def at_points(channels: Array) -> Array:
        moved = [struck.points @ channels[:, n * size : (n + 1) * size] for n in range(3)]
        return np.abs(np.concatenate([*moved, channels[:, 3 * size :]], axis=1))

    # What is left of earlier blows dies away no slower than the sharpest resonance.
    left = 1 / np.expm1(np.minimum(period / delay, 50.0))[:, None]
    is_velocity = np.arange(spectra.shape[1]) // size == 1
    in_phase = np.where(is_velocity[:, None], spectra.real, spectra.imag)
    envelope = at_points(in_phase) @ (2 / np.pi * np.gradient(omegas) * (omegas < highest))
    first_blow = at_points(spectra.view(float) @ weights).max(axis=2) * _BETWEEN_SAMPLES
    return np.asarray(first_blow + left * envelope)


def _spectra(struck: Struck, hammer: Hammer, omegas: Array) -> tuple[Complex, Array]:
    """(n, channels, frequencies) after one blow, and (n,) the time in which it falls by e."""
    size = struck.mass.shape[1]
    w = omegas[:, None, None]
    solved = omegas[omegas <= _SOLVED_TO]
    known = struck.stiffness(solved)
    growth = 1j * (known[:, -1:] - known[:, :1]).imag * (w[len(solved) :] / solved[-1] - 1)
    impedance = np.concatenate([known[:, 1:], known[:, -1:] + growth], axis=1)

    mass, anvil = struck.mass, struck.at
    pad = np.zeros(len(omegas), dtype=complex)
    squeeze = np.zeros_like(anvil)
    system = impedance - w**2 * mass[:, None]
    # The ram is taken to meet the whole rigid body, or else the anvil alone.
    per_impulse = np.linalg.solve(mass[:, :6, :6], anvil[:, :6, None])[..., 0]
    struck_mass = 1 / (anvil[:, :6] * per_impulse).sum(axis=1)
    if hammer.pad is not None:
        mass = mass - hammer.anvil * struck.centre[:, :, None] * struck.centre[:, None, :]
        mass = np.pad(mass, ((0, 0), (0, 1), (0, 1)))
        mass[:, size, size] = hammer.anvil
        struck_mass = np.full(len(mass), hammer.anvil)
        squeeze = np.pad(anvil, ((0, 0), (0, 1)), constant_values=-1.0)
        anvil = np.tile(np.eye(size + 1)[size], (len(mass), 1))
        pad += hammer.pad.stiffness + 1j * omegas * pad_dashpot(hammer)
        pattern = (squeeze[:, :, None] * squeeze[:, None, :])[:, None]
        system = np.asarray(pad[:, None, None] * pattern - w**2 * mass[:, None])
        system[..., :size, :size] += impedance
    impulse = (
        -(struck_mass * struck_velocity(hammer, struck_mass))[:, None, None] * anvil[..., None]
    )
    moved = np.linalg.solve(system, impulse[:, None])
    reaction = (impedance[:, :, :6] @ moved[:, :, :size])[..., 0].mT
    x = moved[..., 0].mT

    def energy(motion: Complex) -> Array:
        return np.sqrt((motion.conj() * (mass @ motion)).real.sum(axis=1))

    change = energy(np.diff(x)) / energy(x[..., 1:] + x[..., :-1]) * 2 / np.diff(omegas)
    # The impulse itself is left out of the acceleration.
    acceleration = -(omegas**2) * x - np.linalg.solve(mass, impulse)
    motions = [rate[:, :size] for rate in (x, 1j * omegas * x, acceleration)]
    channels = [*motions, reaction, anvil[:, None] @ x, pad * (squeeze[:, None] @ x)]
    return np.ascontiguousarray(np.concatenate(channels, axis=1)), 1.05 * change.max(axis=1)
