"""The worst that transient and random loads do, over the range of the modulus."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stillblock.models.arrays import Array, Complex, Mask, Span, chunks, joined
from stillblock.models.dynamics.maxima import Samples, greatest
from stillblock.models.dynamics.steady.vibration import Vibration
from stillblock.models.dynamics.transient.histories import history, is_too_long
from stillblock.models.dynamics.transient.transfer import Driven, Frequencies, Transfer, transfer_of
from stillblock.models.machines.machine import Machine
from stillblock.models.machines.random_loads import RandomLoad, expected_peak
from stillblock.models.machines.signals import SpeedRamp
from stillblock.models.machines.transients import Train, Transient, Way, leading_signal
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.support import Support

# Moduli start this far apart in their log: in full, and in a search.
_WIDEST, _ROUGHLY = 0.3, 0.45
# Their number doubles while a peak bends by over this share of itself between three of them.
_BENT = 0.04
_MOST_MODULI = 33


@dataclass(frozen=True)
class Unsteady:
    """On one support: all the `random` loads together, and each of the `transients` alone.

    A design that is `unresolved` has too little damping for these to be worked out.
    """

    random: Vibration
    transients: tuple[Vibration, ...]
    unresolved: Mask


def rigid_driven(
    support: Support, body: Body, points: Array, modulus: float, top: float, modes: Array | None
) -> Driven:
    """All machines share the one seat."""

    def stiffness(omegas: Array) -> Complex:
        return support.impedances(body, modulus, omegas)

    loads = body.load_rows()[:, :, None]
    return Driven(body.mass_matrix, body.point_rows(points), loads, stiffness, top, modes)


def way_peaks(transfer: Transfer, seat: int, way: Way) -> Array:
    """(n, channels), as `Transfer.at_points` orders them.

    Making the transfer causal may lower a peak by a tenth, so the steady transfer's counts too.
    """

    def peaks(train: Train, from_rest: bool) -> Array:
        parts = history(transfer, seat, train, from_rest)[1]
        return np.hstack([np.abs(part).max(axis=2) for part in parts])

    both = transfer.driven.modes is not None and not isinstance(leading_signal(way), SpeedRamp)
    by_transfer = [[peaks(train, from_rest) for train in way] for from_rest in {False, both}]
    return np.asarray(np.sum(by_transfer, axis=1).max(axis=0))


def transient_peaks(transfer: Transfer, seat: int, transient: Transient) -> Array:
    return np.asarray(np.max([way_peaks(transfer, seat, way) for way in transient.ways], axis=0))


@lru_cache(maxsize=32)
def shares_of(load: RandomLoad, grid: Frequencies) -> Array:
    """(frequencies, 2): from the squares of a transfer to the mean square, and that of its rate."""
    hz, squares = load.bands
    omegas = math.tau * hz
    return np.asarray(
        grid.interpolation(omegas).T @ np.column_stack([squares, squares * omegas**2])
    )


def random_response(transfer: Transfer, seat: int, load: RandomLoad) -> tuple[Array, Array]:
    """Each (n, channels): the expected peak, and the mean square."""
    response = transfer.at_points(transfer.under(seat, load.unit_load))
    squares = (response.real**2 + response.imag**2) @ shares_of(load, transfer.frequencies)
    mean_square, of_rate = np.moveaxis(np.maximum(squares, 0.0), -1, 0)
    return expected_peak(mean_square, of_rate, load.time), mean_square


def _columns(transfer: Transfer, machines: Sequence[Machine]) -> Array:
    """(n, 2 + transients, channels). The random loads' peaks and mean squares come first."""
    count, points = transfer.driven.points.shape[:2]
    random = np.zeros((2, count, 3 * points + 6))
    by_transient = []
    for seat, machine in enumerate(machines):
        for load in machine.random_loads:
            random += random_response(transfer, seat, load)
        for transient in machine.transients:
            if _too_long(transfer, transient):
                by_transient.append(np.zeros_like(random[0]))
            else:
                by_transient.append(transient_peaks(transfer, seat, transient))
    return np.stack([*random, *by_transient], axis=1)


def _too_long(transfer: Transfer, transient: Transient) -> bool:
    return any(is_too_long(transfer, train) for way in transient.ways for train in way)


def _is_smooth(peaks: Array) -> bool:
    """Whether (n, moduli, loads, channels) follow the greatest of each channel that counts."""
    most = peaks.max(axis=1, keepdims=True)
    near = np.maximum(np.maximum(peaks[:, 2:], peaks[:, :-2]), peaks[:, 1:-1]) > 0.9 * most
    motion, velocity, acceleration, reaction = _apart(most)
    parts = [motion, velocity, acceleration, *np.split(reaction, 2, axis=-1)]
    counts = np.concatenate([x > 0.3 * x.max(axis=-1, keepdims=True) for x in parts], axis=-1)
    return not (near & counts & (np.abs(np.diff(peaks, 2, axis=1)) > _BENT * most)).any()


def _apart(channels: Array) -> list[Array]:
    """Motion, velocity, acceleration and reaction."""
    return np.split(channels, (channels.shape[-1] - 6) // 3 * np.arange(1, 4), axis=-1)


def _vibration(peaks: Array, squares: Array) -> Vibration:
    motion, velocity, acceleration, reaction = _apart(peaks)
    square_motion, square_velocity, *_ = _apart(squares)
    return Vibration(
        amplitude=motion,
        mean_square_amplitude=square_motion,
        mean_square_velocity=square_velocity,
        peak_velocity=velocity,
        acceleration=acceleration,
        reaction=reaction,
        anvil=np.zeros((len(motion), 1)),
    )


def worst_unsteady(
    span: Span, machines: Sequence[Machine], driven: Callable[[float], Driven], rough: bool
) -> Unsteady:
    """`driven` gives the foundations on each modulus. A search has them `rough`."""
    transients = [transient for machine in machines for transient in machine.transients]
    unresolved = []

    def peaks_at(moduli: Array) -> Array:
        by_modulus = []
        for modulus in np.clip(np.exp(moduli), span.low, span.high).tolist():
            transfer = transfer_of(driven(modulus))
            by_modulus.append(_columns(transfer, machines))
            unresolved.append(transfer.unresolved | any(_too_long(transfer, t) for t in transients))
        return np.stack(by_modulus, axis=1)

    width = math.log(span.high / span.low)
    steps = math.ceil(width / _ROUGHLY) if rough else 2 * math.ceil(width / _WIDEST / 2)
    log_moduli = np.linspace(math.log(span.low), math.log(span.high), 1 + steps)
    peaks = peaks_at(log_moduli)
    while (
        not (rough or np.any(unresolved) or _is_smooth(peaks))
        and 2 * len(log_moduli) <= _MOST_MODULI + 1
    ):
        places = np.arange(1, len(log_moduli))
        middles = (log_moduli[1:] + log_moduli[:-1]) / 2
        log_moduli = np.insert(log_moduli, places, middles)
        peaks = np.insert(peaks, places, peaks_at(middles), axis=1)
    count = len(peaks)
    samples = Samples.alike(count, log_moduli)
    worst = greatest(samples, peaks.reshape(len(samples.x), -1)).reshape(count, *peaks.shape[2:])
    random, squares, *by_transient = worst.swapaxes(0, 1)
    alone = tuple(
        _vibration(alone_peaks, alone_peaks**2 / 2).without_round_off()
        for alone_peaks in by_transient
    )
    return Unsteady(_vibration(random, squares), alone, np.any(unresolved, axis=0))


def in_chunks(count: int, most: int, work: Callable[[slice], Unsteady]) -> Unsteady:
    parts = [work(rows) for rows in chunks(count, most)]
    return Unsteady(
        joined([part.random for part in parts]),
        tuple(map(joined, zip(*(part.transients for part in parts), strict=True))),
        np.concatenate([part.unresolved for part in parts]),
    )
