"""A foundation's steady response to unit loads at every frequency, from which its response to a
transient or a random load follows.

Ground that varies with frequency has no modes to add up. The response is solved at frequencies
with even steps in their log, and the steps are halved until cubics follow it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from stillblock.models.arrays import Array, Complex, Mask
from stillblock.models.ground.green import cubic

# Above this all damping is a constant dashpot, unless a load is faster, in rad/s.
SOLVED_TO = 800.0
# Cubics through every second frequency may miss the others by this share of the greatest response.
# Those through all of them then miss by a sixteenth of it.
_MISSED, _ROUGHLY_MISSED = 0.04, 0.4
# Vibration has died away once it has fallen by e so many times.
_DIED_AWAY = 7.0


@dataclass(frozen=True)
class Frequencies:
    """From `lowest` rad/s, with this `step` in their log."""

    lowest: float
    step: float
    count: int

    @classmethod
    def between(cls, lowest: float, highest: float, step: float) -> "Frequencies":
        return cls(lowest, step, 2 * math.ceil(math.log(highest / lowest) / step / 2) + 1)

    @property
    def omegas(self) -> Array:
        return self.lowest * np.exp(self.step * np.arange(self.count))

    @property
    def halved(self) -> "Frequencies":
        return Frequencies(self.lowest, self.step / 2, 2 * self.count - 1)

    def interpolation(self, omegas: Array) -> Any:
        """Sparse, (omegas, count): from values at these frequencies to those at `omegas`.

        Beyond the ends, the last value holds.
        """
        from scipy.sparse import csr_array

        place = np.log(np.maximum(omegas, self.lowest) / self.lowest) / self.step
        first, weights = cubic(np.clip(place, 1, self.count - 3))
        entries = weights.ravel(), (first[:, None] + np.arange(4)).ravel()
        return csr_array((*entries, 4 * np.arange(len(omegas) + 1)), (len(omegas), self.count))


@dataclass(frozen=True)
class Driven:
    """A batch of foundations, in any coordinates of which the first six are the rigid motions.

    `points` (n, any, coordinates) gives the motions that are judged, and `loads` (n, coordinates,
    seats, 6) the work of a load on each machine's seat. `stiffness` gives K + i w C at some
    frequencies, and is asked up to `solved_to`. `modes` (n, any) are the rigid ones, in rad/s. A
    search has none, and gets an estimate.
    """

    mass: Array
    points: Array
    loads: Array
    stiffness: Callable[[Array], Complex]
    solved_to: float
    modes: Array | None

    @property
    def rigid(self) -> bool:
        return self.mass.shape[1] == 6

    def moved(self, omegas: Array) -> Complex:
        """(n, channels, seats, 6, omegas). A rigid body's channels are its coordinates. Else they
        are the points, and then the six rigid momenta per unit of velocity.
        """
        count, size = self.mass.shape[:2]
        parts = np.array_split(omegas, 1 + len(omegas) * size**2 // 400_000)
        solved = np.moveaxis(np.concatenate([self._solved(part) for part in parts], axis=1), 1, -1)
        return np.asarray(solved.reshape(count, -1, *self.loads.shape[2:], len(omegas)), complex)

    def held(self, impedance: Callable[[Array], Complex], omegas: Array) -> Complex:
        """(n, omegas, ...), with a constant spring and dashpot beyond `solved_to`."""
        solved, back = np.unique(np.minimum(omegas, self.solved_to), return_inverse=True)
        values = impedance(solved)[:, back]
        values.imag *= np.maximum(omegas / self.solved_to, 1.0).reshape(
            -1, *[1] * (values.ndim - 2)
        )
        return values

    def _solved(self, omegas: Array) -> Complex:
        system = self.held(self.stiffness, omegas)
        system.real -= omegas[:, None, None] ** 2 * self.mass[:, None]
        moved = np.linalg.solve(system, self.loads.reshape(len(system), 1, system.shape[-1], -1))
        rows = np.concatenate([self.points, self.mass[:, :6]], axis=1)[:, None]
        return np.asarray(moved if self.rigid else rows @ moved, complex)


@dataclass(frozen=True, eq=False)
class Transfer:
    """`moved` is as `Driven.moved` gives it. Some designs may be too lightly damped for the finest
    step, and are `unresolved`.
    """

    driven: Driven
    frequencies: Frequencies
    moved: Complex
    unresolved: Mask

    @cached_property
    def decay_time(self) -> float:
        """The time in which vibration dies away, as a power of 2 in s."""
        response = self.moved.swapaxes(1, -2)
        omegas = self.frequencies.omegas
        change = np.linalg.norm(np.diff(response), axis=-2) / np.diff(omegas)
        delay = change / np.linalg.norm(response[..., 1:] + response[..., :-1], axis=-2) * 2
        longest = np.nan_to_num(delay).max(axis=(1, 2, 3))
        # One design of a search that vibrates for long must not slow all the others.
        typical = longest.max() if self.driven.modes is not None else np.median(longest)
        return float(2.0 ** np.clip(np.ceil(np.log2(_DIED_AWAY * typical + 1e-9)), 0, 8))

    def under(self, seat: int, load: Array, from_rest: bool = False) -> Complex:
        """(n, channels, frequencies) under six components about the project's origin: the motion,
        the velocity, the acceleration and then the base's reaction. `from_rest` makes it causal.
        """
        driven = self.driven
        s = 1j * self.frequencies.omegas
        # On a rigid body, all the machines share one seat.
        seat %= self.moved.shape[2]
        moved = load @ self.moved[:, :, seat]
        if driven.rigid:
            inertia = driven.mass @ moved
        else:
            moved, inertia = np.split(moved, [-6], 1)
        reaction = (driven.loads[:, :6, seat] @ load)[..., None] - s**2 * inertia
        if from_rest and driven.modes is not None:
            knee = np.exp(np.log(driven.modes).mean(axis=1))[:, None, None]
            moved = causal(moved, self.frequencies, knee, 2)
            reaction = causal(reaction, self.frequencies, knee, 1)
        return np.concatenate([moved, s * moved, s**2 * moved, reaction], axis=1)

    def at_points(self, channels: Any) -> Any:
        """Channels as `under` orders them, with each motion at the points that are judged."""
        if not self.driven.rigid:
            return channels
        moved = (self.driven.points @ channels[:, n : n + 6] for n in (0, 6, 12))
        return np.concatenate([*moved, channels[:, 18:]], axis=1)


def transfer_of(driven: Driven) -> Transfer:
    if driven.modes is None:
        grid = Frequencies.between(1.5, 2 * driven.solved_to, 0.08)
        allowed, finest = _ROUGHLY_MISSED, 0.02
    else:
        grid = Frequencies.between(0.02, max(3e4, 8 * driven.solved_to), 0.04)
        allowed, finest = _MISSED, 0.001
    moved = driven.moved(grid.omegas)
    while (unresolved := ~(_missed(moved, grid) < allowed)).any() and grid.step > 1.5 * finest:
        grid = grid.halved
        finer = np.empty((*moved.shape[:-1], grid.count), dtype=complex)
        finer[..., ::2], finer[..., 1::2] = moved, driven.moved(grid.omegas[1::2])
        moved = finer
    return Transfer(driven, grid, moved, unresolved & (driven.modes is not None))


def _missed(moved: Complex, grid: Frequencies) -> Array:
    """(n,): as a share of the greatest velocity under each load, which weighs all modes alike."""
    velocity = moved * grid.omegas
    known, between = velocity[..., ::2], velocity[..., 3:-3:2]
    guess = (9 * (known[..., 1:-2] + known[..., 2:-1]) - known[..., :-3] - known[..., 3:]) / 16
    missed, most = (np.linalg.norm(x, axis=1).max(axis=-1) for x in (guess - between, velocity))
    return np.asarray((missed / most).max(axis=(1, 2)))


def causal(response: Complex, grid: Frequencies, knee: Array, falling: int) -> Complex:
    """The like response that does not start before its load.

    Hysteretic damping and a share of radiation both would. So the real part is kept, and the
    imaginary part is made to follow from it by the Kramers-Kronig relation. Well above the `knee`
    the response falls as the power `falling` of frequency. It is first weighted to be level at both
    ends, so that the spring at rest and the mass stay true. A causal response comes back as it was.
    """
    from scipy.signal import fftconvolve

    lag = 1 / (1 + 1j * grid.omegas / knee)
    real = (response / lag**falling).real
    ends = real[..., :1] * lag + real[..., -1:] * (1 - lag)
    # The trapezium rule on every second frequency steps over the kernel's pole.
    offsets = np.arange(1 - grid.count, grid.count)
    odd = offsets % 2 == 1
    kernel = np.zeros(len(offsets))
    kernel[odd] = -2 * grid.step / (np.pi * np.sinh(grid.step * offsets[odd]))
    rest = fftconvolve(real - ends.real, kernel[None, None], "full", -1)
    imaginary = ends.imag + rest[..., grid.count - 1 : 2 * grid.count - 1]
    return np.asarray((real + 1j * imaginary) * lag**falling)
