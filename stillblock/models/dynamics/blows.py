"""A hammer's blow: the anvil on its pad, on the block, on its support."""

import numpy as np

from stillblock.models.arrays import Array, Complex, diagonal
from stillblock.models.axes import point_motion
from stillblock.models.dynamics.vibration import Vibration
from stillblock.models.machines.hammers import Hammer, struck_velocity
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.support import AT_REST, Support
from stillblock.models.ties import without_round_off

_STEPS = 96
# The samples can miss a crest by about this much.
_BETWEEN_SAMPLES = 1.005


def blow_peaks(
    support: Support, body: Body, points: Array, hammer: Hammer, period: float
) -> Vibration:
    """The worst over the range of the modulus, for blows `period` seconds apart, in SI units."""
    span = support.modulus
    peaks = [
        _peaks(support, body, points, hammer, period, np.full(len(body.origin), modulus))
        for modulus in sorted({span.low, span.middle, span.high})
    ]
    count = 3 * (len(points) + 4)
    ends = [count, 2 * count, 2 * count + 6]
    amplitude, velocity, reaction, anvil = np.split(np.max(peaks, axis=0), ends, axis=1)
    return Vibration(amplitude, velocity**2 / 2, velocity, reaction, anvil)


def _peaks(
    support: Support, body: Body, points: Array, hammer: Hammer, period: float, modulus: Array
) -> Array:
    """Free, damped vibration from the blow's impulse, by complex modes: m, m/s, N and N m.

    The linear pad, and springs taken at one frequency, are Stillblock's own choices.
    """
    count = len(modulus)
    omega = np.full(count, AT_REST)
    for _ in range(4):
        # A blow rings mostly at the vertical frequency, so the springs are taken there.
        springs, dashpots = support.springs(body, modulus, omega)
        omega = np.sqrt(np.maximum(diagonal(springs)[:, 2], 1.0) / body.mass)

    anvil = point_motion(np.array(hammer.at) - body.origin)[:, 2]
    mass, stiffness, damping = body.mass_matrix, springs, dashpots
    if hammer.pad_stiffness is not None:
        squeeze = np.column_stack([anvil, -np.ones(count)])
        pad = squeeze[:, :, None] * squeeze[:, None, :]
        mass = _bordered(mass - hammer.anvil * anvil[:, :, None] * anvil[:, None, :])
        mass[:, 6, 6] = hammer.anvil
        pad_dashpot = 2 * hammer.pad_damping * np.sqrt(hammer.pad_stiffness * hammer.anvil)
        stiffness = _bordered(stiffness) + hammer.pad_stiffness * pad
        damping = _bordered(damping) + pad_dashpot * pad
        anvil = np.tile(np.eye(7)[6], (count, 1))

    size = mass.shape[1]
    inverse = np.linalg.inv(mass)
    kick = (inverse @ anvil[..., None])[..., 0]
    struck_mass = 1 / (anvil * kick).sum(axis=1)
    start = np.zeros((count, 2 * size, 1))
    start[:, size:, 0] = -kick * (struck_mass * struck_velocity(hammer, struck_mass))[:, None]

    system = np.zeros((count, 2 * size, 2 * size))
    system[:, :size, size:] = np.eye(size)
    system[:, size:, :size], system[:, size:, size:] = -inverse @ stiffness, -inverse @ damping
    # LAPACK's balancing would enlarge round-off until it showed in the result.
    system[:, size:, :size] = without_round_off(system[:, size:, :size])
    system[:, size:, size:] = without_round_off(system[:, size:, size:])
    poles, vectors = np.linalg.eig(system)
    parts = vectors * np.linalg.solve(vectors, start).mT
    moved, moving, rows = parts[:, :size], parts[:, size:], body.point_rows(points)
    residues = np.concatenate(
        [
            rows @ moved[:, :6],
            rows @ moving[:, :6],
            springs @ moved[:, :6] + dashpots @ moving[:, :6],
            anvil[:, None, :] @ moved,
        ],
        axis=1,
    )
    return _crest(residues.astype(complex), poles.astype(complex), period)


def _crest(residues: Complex, poles: Complex, period: float) -> Array:
    """The greatest of sum(residue x exp(pole x t)), plus all that earlier blows can leave."""
    rates = np.maximum(np.abs(poles), 1e-3)
    peak = np.zeros(residues.shape[:2])
    # Time is sampled in doubling windows, from the quickest mode's first swings on.
    begin, end = np.zeros(len(poles)), 4 * np.pi / rates.max(axis=1)
    rows = np.arange(len(poles))
    for _ in range(8):
        # Even steps make each mode's history a geometric series, which needs two exponentials.
        decaying, step = _decaying(poles[rows]), (end[rows] - begin[rows]) / (_STEPS - 1)
        factors = np.exp(decaying * step[:, None])[..., None].repeat(_STEPS, axis=2)
        factors[..., 0] = np.exp(decaying * begin[rows, None])
        history = (residues[rows] @ factors.cumprod(axis=2)).real
        peak[rows] = np.maximum(peak[rows], np.abs(history).max(axis=2))
        begin[rows], end[rows] = end[rows], 2 * end[rows]
        later = _bound(residues[rows], np.exp(_decaying(poles[rows]).real * begin[rows, None]))
        rows = rows[(later > peak[rows] + 1e-12 * peak[rows].max(axis=1)[:, None]).any(axis=1)]
        if not len(rows):
            break
    decay = _decaying(poles).real
    peak = np.maximum(peak, _bound(residues, np.exp(decay * begin[:, None])))
    left = np.exp(decay * period)
    return peak * _BETWEEN_SAMPLES + _bound(residues, left / (1 - left))


def _decaying(poles: Complex) -> Complex:
    # An unstable body is rejected elsewhere; here it must only not overflow.
    return np.minimum(poles.real, -1e-6) + 1j * poles.imag


def _bound(residues: Complex, factors: Array) -> Array:
    return (np.abs(residues) @ factors[..., None])[..., 0]


def _bordered(matrices: Array) -> Array:
    return np.pad(matrices, ((0, 0), (0, 1), (0, 1)))
