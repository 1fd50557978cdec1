"""A hammer's blow: the anvil on its pad, on the block, on its support."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from stillblock.models.arrays import Array, Complex, Mask, Span, diagonal
from stillblock.models.axes import point_motion
from stillblock.models.dynamics.maxima import Samples, greatest
from stillblock.models.dynamics.reduction import ElasticModel
from stillblock.models.dynamics.steady.vibration import Vibration
from stillblock.models.dynamics.transient.anvils import pad_dashpot, pad_squeeze, with_anvils
from stillblock.models.dynamics.transient.blow_spectrum import (
    LEAST_DAMPING,
    peaks_of_rigid_bodies,
    peaks_of_solid,
)
from stillblock.models.machines.hammers import Hammer, struck_velocity
from stillblock.models.machines.machine import Machine
from stillblock.models.structures.rigid_body import Body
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
    and the figures are those of one blow. Where a machine's frame stands on its anvil, its bolts
    hold both down against the pad's rebound, and `pulls_on` is that machine's number.
    """

    vibration: Vibration
    pad_force: Array
    endless: Mask
    pulls_on: int | None


# From a machine's number, its hammer, the time between blows and a modulus, to the peaks
# (n, channels) as `peaks_after_a_blow` orders them, and whether the blows add up without end.
_Peaks = Callable[[int, Hammer, float, float], tuple[Array, Mask]]


def blows_on_rigid_body(
    support: Support, body: Body, points: Array, machines: Sequence[Machine]
) -> tuple[Blows, ...]:
    """What each machine that has a hammer does, at worst over the range of the modulus."""
    count = len(body.origin)
    by_spectrum = not support.resonates_at_modes and support.least_damping >= LEAST_DAMPING

    def peaks(seat: int, hammer: Hammer, period: float, modulus: float) -> tuple[Array, Mask]:
        if by_spectrum:
            never = np.zeros(count, dtype=bool)
            return peaks_of_rigid_bodies(support, body, points, hammer, period, modulus), never
        return _peaks_by_modes(support, body, points, hammer, period, np.full(count, modulus))

    return _of_each_hammer(machines, support.modulus, peaks)


def blows_on_solid(
    model: ElasticModel, point_rows: Array, machines: Sequence[Machine]
) -> tuple[Blows, ...]:
    """The same for one elastic foundation."""
    peaks = partial(peaks_of_solid, model, point_rows)
    return _of_each_hammer(machines, model.support.modulus, peaks)


def _of_each_hammer(machines: Sequence[Machine], span: Span, peaks: _Peaks) -> tuple[Blows, ...]:
    moduli = sorted({span.low, span.middle, span.high})
    by_hammer = []
    for seat, machine in enumerate(machines):
        if hammer := machine.hammer:
            period = 1 / machine.speed.high
            on_each_soil = [peaks(seat, hammer, period, modulus) for modulus in moduli]
            by_hammer.append(_worst(moduli, on_each_soil, seat if hammer.on_anvil else None))
    return tuple(by_hammer)


def _worst(
    moduli: list[float], on_each_soil: list[tuple[Array, Mask]], pulls_on: int | None
) -> Blows:
    peaks, endless = zip(*on_each_soil, strict=True)
    count, channels = peaks[0].shape
    samples = Samples.alike(count, np.log(moduli))
    worst = greatest(samples, np.stack(peaks, axis=1).reshape(len(samples.x), -1))
    ends = (channels - 8) // 3 * np.arange(1, 4)
    motion, velocity, acceleration, rest = np.split(worst, ends, axis=1)
    vibration = Vibration(
        amplitude=motion,
        mean_square_amplitude=motion**2 / 2,
        mean_square_velocity=velocity**2 / 2,
        peak_velocity=velocity,
        acceleration=acceleration,
        reaction=rest[:, :6],
        anvil=rest[:, 6:7],
    )
    return Blows(vibration, rest[:, 7], np.any(endless, axis=0), pulls_on)


def _peaks_by_modes(
    support: Support, body: Body, points: Array, hammer: Hammer, period: float, modulus: Array
) -> tuple[Array, Mask]:
    """Free, damped vibration from the blow's impulse, by complex modes, in SI units.

    The linear pad, and springs taken at one frequency, are Stillblock's own choices.
    """
    count = len(modulus)
    omega = np.full(count, AT_REST)
    for _ in range(4):
        # The block vibrates mostly at the vertical frequency, so the springs are taken there.
        springs, dashpots = support.modal_springs(body, modulus, omega)
        omega = np.sqrt(np.maximum(diagonal(springs)[:, 2], 1.0) / body.mass)

    anvil = point_motion(np.array(hammer.at) - body.origin)[:, 2]
    mass, stiffness, damping = body.mass_matrix, springs, dashpots
    squeeze = np.zeros((count, 1, 6))
    if hammer.pad is not None:
        mass, stiffness, damping = with_anvils(body, (springs, dashpots), [hammer])
        anvil = np.tile(np.eye(7)[6], (count, 1))
        squeeze = pad_squeeze(body, [hammer])

    size = mass.shape[1]
    inverse = np.linalg.inv(mass)
    kick = (inverse @ anvil[..., None])[..., 0]
    struck_mass = 1 / (anvil * kick).sum(axis=1)
    start = np.zeros((count, 2 * size, 1))
    start[:, size:, 0] = -kick * (struck_mass * struck_velocity(hammer, struck_mass))[:, None]

    system = np.zeros((count, 2 * size, 2 * size))
    system[:, :size, size:] = np.eye(size)
    # LAPACK's balancing would enlarge round-off until it showed in the result.
    system[:, size:, :size] = without_round_off(-inverse @ stiffness)
    system[:, size:, size:] = without_round_off(-inverse @ damping)
    poles, vectors = np.linalg.eig(system)
    parts = vectors * np.linalg.solve(vectors, start).mT
    motion, velocity = parts[:, :size], parts[:, size:]
    rows = body.point_rows(points)
    pad_stiffness = hammer.pad.stiffness if hammer.pad else 0.0
    residues = np.concatenate(
        [
            rows @ motion[:, :6],
            rows @ velocity[:, :6],
            rows @ (velocity[:, :6] * poles[:, None, :]),
            springs @ motion[:, :6] + dashpots @ velocity[:, :6],
            anvil[:, None, :] @ motion,
            squeeze @ (pad_stiffness * motion + pad_dashpot(hammer) * velocity),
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
        decaying = _decaying(poles[rows])
        step = (end[rows] - begin[rows]) / (_STEPS - 1)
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
