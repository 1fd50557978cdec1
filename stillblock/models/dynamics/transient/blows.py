"""A hammer's blow: the anvil on its pad, on the block, on its support."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex, Mask, Span, diagonal
from stillblock.models.axes import point_motion
from stillblock.models.dynamics.maxima import Samples, greatest
from stillblock.models.dynamics.steady.vibration import Vibration
from stillblock.models.dynamics.transient.anvils import pad_dashpot, pad_squeeze, with_anvils
from stillblock.models.dynamics.transient.blow_spectrum import LEAST_DAMPING, ringing_peaks
from stillblock.models.machines.hammers import Hammer, struck_velocity
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.rigorous import Rigorous
from stillblock.models.supports.support import AT_REST, Support
from stillblock.models.ties import without_round_off

_STEPS = 96
# A damping ratio below this is round-off.
_NO_DAMPING = 1e-8
# The samples can miss a crest by about this much.
_BETWEEN_SAMPLES = 1.005


@dataclass(frozen=True)
class Blows:
    """What one hammer does. `pad_force` (n,) is the most that its pad carries beyond the weight.

    Where nothing damps a mode that is struck, the blows are `endless`: they add up without limit,
    and the figures are those of one blow.
    """

    vibration: Vibration
    pad_force: Array
    endless: Mask


def blow_peaks(support: Support, body: Body, points: Array, hammer: Hammer, period: float) -> Blows:
    """The worst over the range of the modulus, for blows `period` seconds apart."""
    count = len(body.origin)

    def peaks(modulus: float) -> tuple[Array, Mask]:
        if isinstance(support, Rigorous) and support.least_damping >= LEAST_DAMPING:
            never = np.zeros(count, dtype=bool)
            return ringing_peaks(support, body, points, hammer, period, modulus), never
        return _peaks(support, body, points, hammer, period, np.full(count, modulus))

    return worst_blows(support.modulus, peaks)


def worst_blows(span: Span, peaks_at: Callable[[float], tuple[Array, Mask]]) -> Blows:
    """From each modulus's peaks (n, channels), and whether its blows add up without end."""
    moduli = sorted({span.low, span.middle, span.high})
    each = [peaks_at(modulus) for modulus in moduli]
    count, channels = each[0][0].shape
    samples = Samples(np.arange(count).repeat(len(moduli)), np.tile(np.log(moduli), count))
    peaks = greatest(samples, np.stack([p for p, _ in each], axis=1).reshape(len(samples.x), -1))
    moved, moving, shaken, rest = np.split(peaks, (channels - 8) // 3 * np.arange(1, 4), axis=1)
    vibration = Vibration(
        amplitude=moved,
        mean_square_amplitude=moved**2 / 2,
        mean_square_velocity=moving**2 / 2,
        peak_velocity=moving,
        acceleration=shaken,
        reaction=rest[:, :6],
        anvil=rest[:, 6:7],
    )
    return Blows(vibration, rest[:, 7], np.any([endless for _, endless in each], axis=0))


def _peaks(
    support: Support, body: Body, points: Array, hammer: Hammer, period: float, modulus: Array
) -> tuple[Array, Mask]:
    """Free, damped vibration from the blow's impulse, by complex modes, in SI units.

    The linear pad, and springs taken at one frequency, are Stillblock's own choices.
    """
    count = len(modulus)
    omega = np.full(count, AT_REST)
    for _ in range(4):
        # A blow rings mostly at the vertical frequency, so the springs are taken there.
        springs, dashpots = support.modal_springs(body, modulus, omega)
        omega = np.sqrt(np.maximum(diagonal(springs)[:, 2], 1.0) / body.mass)

    anvil = point_motion(np.array(hammer.at) - body.origin)[:, 2]
    mass, stiffness, damping, squeeze = body.mass_matrix, springs, dashpots, np.zeros((count, 1, 6))
    if hammer.pad is not None:
        mass, stiffness, damping = with_anvils(body, (springs, dashpots), [hammer])
        anvil, squeeze = np.tile(np.eye(7)[6], (count, 1)), pad_squeeze(body, [hammer])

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
    pad_stiffness = hammer.pad.stiffness if hammer.pad else 0.0
    residues = np.concatenate(
        [
            rows @ moved[:, :6],
            rows @ moving[:, :6],
            rows @ (moving[:, :6] * poles[:, None, :]),
            springs @ moved[:, :6] + dashpots @ moving[:, :6],
            anvil[:, None, :] @ moved,
            squeeze @ (pad_stiffness * moved + pad_dashpot(hammer) * moving),
        ],
        axis=1,
    )
    struck = without_round_off(np.abs(parts[:, :size]).max(axis=1)) > 0
    endless = np.asarray((struck & _undamped(poles)).any(axis=1))
    return _crest(residues.astype(complex), poles.astype(complex), period), endless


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
    left = np.exp(decay * period) * ~_undamped(poles)
    return peak * _BETWEEN_SAMPLES + _bound(residues, left / (1 - left))


def _undamped(poles: Complex) -> Mask:
    return poles.real > -_NO_DAMPING * np.abs(poles)


def _decaying(poles: Complex) -> Complex:
    # An unstable body is rejected elsewhere; here it must only not overflow.
    return np.minimum(poles.real, -1e-6) + 1j * poles.imag


def _bound(residues: Complex, factors: Array) -> Array:
    return (np.abs(residues) @ factors[..., None])[..., 0]
