"""The response to a transient load against time, by Fourier transform.

Each load is followed by as much rest as the vibration needs to die away, so that none wraps round.
A start or a stop is long, and a search has many designs. Those are worked out only at chosen
times, by weights on the transfer that serve every design.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from stillblock.models.arrays import Array, Complex, Rows
from stillblock.models.dynamics.transient.transfer import Frequencies, Transfer
from stillblock.models.machines.signals import Onset, Signal, SpeedRamp
from stillblock.models.machines.transients import Train

# A cycle of the highest rigid mode has between so many samples.
_IN_A_CYCLE = (32, 160)
# A history gets so many samples if that range allows, for the sake of a sharp corner in its load.
_USUAL_SAMPLES = 20_000
_MOST_SAMPLES = 2**20
# A search follows the load in steps of no more than this, in s.
_ROUGH_STEP = 2e-3
# A part of a spectrum under this share of its greatest is left out of the weights.
_NEGLIGIBLE = 1e-5


@dataclass(frozen=True)
class Clock:
    """`count` samples, each in the middle of its `step`, of which `lead` come before time zero.

    The foundation's vibration dies away in `decay_time`.
    """

    step: float
    lead: int
    count: int
    decay_time: float

    @classmethod
    def of(cls, signal: Signal, longest_step: float, decay_time: float) -> "Clock":
        from scipy.fft import next_fast_len

        # A load that ends up steady is faded in and out, and held until steady in between.
        before = (2 if isinstance(signal, SpeedRamp) else 0.05) * decay_time
        after = (3 if isinstance(signal, Onset | SpeedRamp) else 1) * decay_time
        whole = before + signal.length + after
        parts = 1 if isinstance(signal, SpeedRamp) else math.ceil(signal.step / longest_step - 1e-6)
        parts = max(min(parts, int(_MOST_SAMPLES * signal.step / whole)), 1)
        step = signal.step / (parts + 1 - parts % 2)
        return cls(
            step, math.ceil(before / step), next_fast_len(math.ceil(whole / step), True), decay_time
        )

    @property
    def times(self) -> Array:
        return (np.arange(self.count) - self.lead + 0.5) * self.step

    @property
    def omegas(self) -> Array:
        return math.tau * np.fft.rfftfreq(self.count, self.step)

    def judged(self, signal: Signal) -> Rows:
        """The samples from a little before the load until it has died away or become steady."""
        times = self.times
        first = 0.0 if isinstance(signal, SpeedRamp) else times[0]
        return np.flatnonzero((times >= first) & (times <= signal.length + self.decay_time))

    def spectra(self, signal: Signal) -> Complex:
        """Of its real part, and then of any imaginary part."""
        times = self.times
        values: Any = signal.at(times)
        if isinstance(signal, Onset | SpeedRamp):
            outside = np.maximum(-times, times - signal.length) / self.decay_time - 1
            values = values * np.cos(np.pi / 2 * np.clip(outside, 0, 1)) ** 2
        return np.fft.rfft([values.real, values.imag] if np.iscomplexobj(values) else [values])


def is_too_long(transfer: Transfer, train: Train) -> bool:
    """Whether the vibration lasts too long to be followed in the steps that the load needs."""
    signal = train[0][1]
    steady = isinstance(signal, SpeedRamp) and signal.steady
    return not steady and _clock(transfer, signal).count > 2 * _MOST_SAMPLES


def _clock(transfer: Transfer, signal: Signal) -> Clock:
    modes = transfer.driven.modes
    if modes is None:
        return Clock.of(signal, _ROUGH_STEP, transfer.decay_time)
    coarsest, finest = (math.tau / (count * float(modes.max())) for count in _IN_A_CYCLE)
    whole = signal.length + transfer.decay_time * (3 if isinstance(signal, Onset) else 1)
    step = min(max(whole / _USUAL_SAMPLES, finest), coarsest)
    return Clock.of(signal, step, transfer.decay_time)


def _terms(
    transfer: Transfer, seat: int, train: Train, from_rest: bool
) -> Iterator[tuple[Complex, complex, Signal]]:
    """The transfer under each real load, with its factor and its signal."""
    for load, signal in train:
        for part, factor in ((load.real, 1), (load.imag, 1j)):
            if part.any() or (factor == 1 and not load.any()):
                yield transfer.under(seat, part, from_rest), factor, signal


def history(
    transfer: Transfer, seat: int, train: Train, from_rest: bool = True
) -> tuple[Array, Iterator[Any]]:
    """The times, and (n, channels, times) in parts, as `Transfer.at_points` orders the channels.

    Under a turning load it is complex, and its size is the envelope over the shaft's angle. A
    change of speed has no sudden beginning, so it always keeps the steady transfer.
    """
    signal = train[0][1]
    grid = transfer.frequencies
    terms = list(_terms(transfer, seat, train, from_rest and not isinstance(signal, SpeedRamp)))
    clock = _clock(transfer, signal)
    if isinstance(signal, SpeedRamp) and signal.steady:
        times = _moments(signal, grid)
        passed = grid.interpolation(math.tau * signal.order * signal.speed(times)).toarray().T
        total = sum(factor * (unit @ passed) * np.abs(s.at(times)) for unit, factor, s in terms)
        return times, iter([transfer.at_points(total)])
    if transfer.driven.modes is not None and not isinstance(signal, SpeedRamp):
        return clock.times[clock.judged(signal)], _transformed(transfer, terms, clock)
    signals = tuple(part for _, part in train)
    total = sum(
        factor * _weighted(response, _weights(part, signals, clock, grid))
        for response, factor, part in terms
    )
    return clock.times[_chosen(signals, clock, grid)], iter([transfer.at_points(total)])


def _transformed(
    transfer: Transfer, terms: list[tuple[Complex, complex, Signal]], clock: Clock
) -> Iterator[Any]:
    """Every sample, a few channels at a time."""
    from scipy.fft import irfft

    to_bins = transfer.frequencies.interpolation(clock.omegas)
    kept = clock.judged(terms[0][2])
    spectra = [clock.spectra(signal) for _, _, signal in terms]
    if len(spectra[0]) == 2:
        # The real and the imaginary part of the load, each as a real history.
        turned = (np.array([[f.real, -f.imag], [f.imag, f.real]]) for _, f, _ in terms)
        spectra = [turn @ spectrum for turn, spectrum in zip(turned, spectra, strict=True)]
    count, channels = terms[0][0].shape[:2]
    for first in range(0, channels, 6):
        whole: Any = 0.0
        for (response, _, _), spectrum in zip(terms, spectra, strict=True):
            nodes = response[:, first : first + 6].reshape(-1, response.shape[2]).T.copy()
            whole += (to_bins @ nodes.view(float)).view(complex).T.copy() * spectrum[:, None]
        parts = irfft(whole, clock.count)[..., kept[0] : kept[-1] + 1]
        parts = parts.reshape(len(parts), count, -1, len(kept))
        if transfer.driven.rigid and first < channels - 6:
            parts = transfer.driven.points @ parts
        yield parts[0] + 1j * parts[1] if len(parts) == 2 else parts[0]


def _weighted(response: Complex, weights: Any) -> Any:
    flat = np.ascontiguousarray(response).view(float).reshape(-1, len(weights))
    return (flat @ weights.view(float)).view(weights.dtype).reshape(*response.shape[:2], -1)


def _moments(sweep: SpeedRamp, grid: Frequencies) -> Array:
    """The times at which it passes frequencies that are near enough to catch each resonance."""
    top = math.tau * sweep.order * sweep.top
    # No resonance is narrower than the root of the rate at which the frequency changes.
    width = 0.0 if sweep.steady else math.sqrt(top / sweep.length)
    omegas = [0.0, 0.5]
    while omegas[-1] < top:
        omegas.append(omegas[-1] + max(0.1 * width, grid.step * omegas[-1] / 3))
    shares = np.minimum(np.array(omegas) / top, 1.0)
    return np.asarray(sweep.length * (shares if sweep.rate > 0 else 1 - shares[::-1]))


@lru_cache(maxsize=32)
def _chosen(signals: tuple[Signal, ...], clock: Clock, grid: Frequencies) -> Rows:
    """The samples that are worked out. For a search, those at which some single mass peaks."""
    from scipy.fft import irfft

    first = signals[0]
    judged = clock.judged(first)
    if isinstance(first, SpeedRamp):
        after = first.length + np.geomspace(1e-3, 1, 80) * clock.decay_time
        times = np.append(_moments(first, grid), after)
        return np.unique(np.clip(np.searchsorted(clock.times, times), judged[0], judged[-1]))
    s = 1j * clock.omegas
    samples = []
    for signal in signals:
        spectrum = clock.spectra(signal)[0]
        for omega in np.geomspace(6, 800, 64 // len(signals)):
            for damping in (0.06, 0.3):
                moved = spectrum / (omega**2 + 2 * damping * omega * s + s**2)
                histories = irfft([moved, s * moved, s**2 * moved], clock.count)[:, judged]
                # The first of a tie, so that round-off does not choose.
                size = np.abs(histories)
                samples += list((size > (1 - 1e-6) * size.max(axis=1)[:, None]).argmax(axis=1))
    return np.asarray(judged[np.unique(samples)])


@lru_cache(maxsize=32)
def _weights(signal: Signal, among: tuple[Signal, ...], clock: Clock, grid: Frequencies) -> Any:
    """From a transfer's interleaved parts to the response at the chosen samples."""
    spectra = clock.spectra(signal)
    chosen = _chosen(among, clock, grid)
    spectra[:, 1 : (clock.count + 1) // 2] *= 2
    size = np.abs(spectra).max(axis=0)
    bins = np.flatnonzero(size >= _NEGLIGIBLE * size.max())
    turns = np.exp(1j * math.tau * np.arange(clock.count) / clock.count)
    totals = np.zeros((len(spectra), grid.count, len(chosen)), dtype=complex)
    omegas = clock.omegas
    for part in np.array_split(bins, 1 + len(bins) * len(chosen) // 500_000):
        waves = turns[np.outer(part, chosen) % clock.count]
        to_nodes = grid.interpolation(omegas[part]).T
        for total, spectrum in zip(totals, spectra, strict=True):
            total += (to_nodes * spectrum[part]) @ waves
    real, *imaginary = np.stack([totals.real, -totals.imag], 2).reshape(
        len(totals), -1, len(chosen)
    )
    return (real + 1j * imaginary[0] if imaginary else real) / clock.count
