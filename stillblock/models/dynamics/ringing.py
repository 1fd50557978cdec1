"""A hammer's blow on rigorous ground, as the inverse Fourier transform of the steady response.

Ground whose stiffness varies with frequency has no modes to add up. The response is taken as
straight between frequencies, and each piece is transformed exactly (Filon's method).
"""

from functools import lru_cache

import numpy as np

from stillblock.models.arrays import Array, Complex, take
from stillblock.models.axes import point_motion
from stillblock.models.dynamics.anvils import pad_dashpot, pad_squeeze, with_anvils
from stillblock.models.machines.hammers import Hammer, struck_velocity
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.rigorous import Rigorous, matrices

# With less damping than this, the peaks are too sharp to sample.
LEAST_DAMPING = 0.004
# Resonances are sampled between the first two of these, and inertia up to the third, in rad/s.
_LOWEST, _HIGHEST, _LAST = 5.0, 3000.0, 1e6
# Above this the ground is a constant spring and dashpot, in rad/s.
_SOLVED_TO = 800.0
# The times at which crests are looked for, in s.
_TIMES = np.exp(np.arange(np.log(1e-4), np.log(0.8), 0.025))
_BETWEEN_SAMPLES = 1.005
_CHUNK = 40_000


@lru_cache(maxsize=8)
def _transform(step: float) -> tuple[Array, Array]:
    """The frequencies, and the weights from a spectrum's interleaved parts to its history."""
    close = np.exp(np.arange(np.log(_LOWEST), np.log(_HIGHEST), step))
    omegas = np.concatenate([[0.01, _LOWEST / 2], close, np.geomspace(_HIGHEST * 1.1, _LAST, 30)])
    waves, t = np.exp(1j * omegas[:, None] * _TIMES), _TIMES
    slopes = np.diff(waves, axis=0) / (np.diff(omegas)[:, None] * t**2)
    weights = -np.diff(slopes, axis=0, prepend=0, append=0)
    weights[0] -= waves[0] / (1j * t)
    weights[-1] += waves[-1] / (1j * t)
    parts = np.stack([weights.real, -weights.imag], axis=1).reshape(-1, len(t))
    return omegas, parts / np.pi


def ringing_peaks(
    support: Rigorous, body: Body, points: Array, hammer: Hammer, period: float, modulus: float
) -> Array:
    """(n, channels) in SI units: each point's motion, velocity and acceleration, the base's
    reaction, the anvil's travel and the pad's force. Blows come `period` seconds apart.
    """
    damping = min(support.least_damping, hammer.pad.damping if hammer.pad else 1.0)
    omegas, weights = _transform(float(np.clip(damping * support.sampling, 0.002, 0.06)))
    count = len(body.origin)
    parts = np.array_split(np.arange(count), min(count, 1 + count * len(omegas) // _CHUNK))
    found = []
    for part in (take(body, rows) for rows in parts):
        spectra, delay = _spectra(support, part, hammer, modulus, omegas)
        rows, histories = part.point_rows(points), spectra.view(float) @ weights
        # What is left of earlier blows dies away no slower than the sharpest resonance.
        left = 1 / np.expm1(np.minimum(period / delay, 50.0))[:, None]
        widths = 2 / np.pi * np.gradient(omegas) * (omegas < _HIGHEST)
        in_phase = np.concatenate(
            [spectra[:, :6].imag, spectra[:, 6:12].real, spectra[:, 12:].imag], axis=1
        )
        peaks = np.abs(_at_points(rows, histories)).max(axis=2) * _BETWEEN_SAMPLES
        found.append(peaks + left * (np.abs(_at_points(rows, in_phase)) @ widths))
    return np.concatenate(found)


def _at_points(rows: Array, channels: Array) -> Array:
    moved = [rows @ channels[:, first : first + 6] for first in (0, 6, 12)]
    return np.concatenate([*moved, channels[:, 18:]], axis=1)


def _spectra(
    support: Rigorous, body: Body, hammer: Hammer, modulus: float, omegas: Array
) -> tuple[Complex, Array]:
    """(n, 26, frequencies) after one blow, and (n,) the time in which its ringing falls by e."""
    count, solved = len(body.origin), omegas[omegas <= _SOLVED_TO]
    share, w = support.soil.radiation_share, omegas[:, None, None]
    terms = support.impedance(body, np.full(count, modulus), np.tile(solved, (count, 1)), share)
    growth = (
        1j * (terms[:, -1:] - terms[:, :1]).imag * (omegas[len(solved) :, None] / solved[-1] - 1)
    )
    ground = matrices(np.concatenate([terms[:, 1:], terms[:, -1:] + growth], axis=1))

    mass, anvil = body.mass_matrix, point_motion(np.array(hammer.at) - body.origin)[:, 2]
    system, squeeze = ground - w**2 * mass[:, None], np.zeros((count, 1, 6))
    if hammer.pad is not None:
        mass, stiffness, dashpot = with_anvils(body, (0 * mass, 0 * mass), [hammer])
        system = np.asarray(stiffness[:, None] + 1j * w * dashpot[:, None] - w**2 * mass[:, None])
        system[..., :6, :6] += ground
        anvil, squeeze = np.tile(np.eye(7)[6], (count, 1)), pad_squeeze(body, [hammer])
    kick = np.linalg.solve(mass, anvil[..., None])
    struck_mass = 1 / (anvil * kick[..., 0]).sum(axis=1)
    impulse = -(struck_mass * struck_velocity(hammer, struck_mass))[:, None, None]
    moved = np.linalg.solve(system, (impulse * anvil[..., None])[:, None])
    reaction, x = (ground @ moved[:, :, :6])[..., 0].mT, moved[..., 0].mT

    def size(motion: Complex) -> Array:
        return np.sqrt((motion.conj() * (mass @ motion)).real.sum(axis=1))

    change = size(np.diff(x)) / size(x[..., 1:] + x[..., :-1]) * 2 / np.diff(omegas)
    pad = (hammer.pad.stiffness if hammer.pad else 0.0) + 1j * omegas * pad_dashpot(hammer)
    # The impulse itself is left out of the acceleration.
    shaken = -(omegas**2) * x[:, :6] - (impulse * kick)[:, :6]
    channels = [
        x[:, :6],
        1j * omegas * x[:, :6],
        shaken,
        reaction,
        anvil[:, None] @ x,
        pad * (squeeze @ x),
    ]
    return np.ascontiguousarray(np.concatenate(channels, axis=1)), 1.05 * change.max(axis=1)
