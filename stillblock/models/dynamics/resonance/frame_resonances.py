"""The resonances of a frame that its loads can drive and its bearings feel.

The magnification is the bearings' motion under one order's load, over twice what they would have
with the sign of the inertia turned, which has no resonance. For one spring and mass, its peak is
the usual one. It is taken in each direction, at full radiation. The measure is Stillblock's own.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex, Span
from stillblock.models.dynamics.resonance.magnification import peak_among
from stillblock.models.dynamics.resonance.resonances import NOWHERE, Resonances
from stillblock.models.machines.loads import Harmonic

# Between one modulus and the next, a frequency moves by less than any forbidden band is wide.
_MODULUS_STEP = 1.52
# A direction in which the bearings hardly move is measured against this share of the greatest.
_FLOOR = 0.5
# A peak is listed from this height on. A lower one, or one that only the concrete feels, is kept
# with the least height, so that sweeps sample it.
LISTED, _LEAST = 1.0, 1e-3
_WIDEST = 0.04
# The motion with no resonance is smooth, and is solved at every so many frequencies.
_SMOOTH = 8

# From a modulus, frequencies and whether to turn the inertia, to (n, frequencies, channels,
# 6 x machines) under unit loads. The channels are the judged places, and six rigid momenta.
Response = Callable[[float, Array, bool], Complex]


@dataclass(frozen=True)
class Felt(Resonances):
    """Each peak stands alone, with the `modulus` that it was found at and its `direction`."""

    modulus: Array
    direction: Array


@dataclass(frozen=True)
class Drive:
    """A harmonic on the machine of a `seat`, at its top `speed` in Hz."""

    seat: int
    harmonic: Harmonic
    speed: float

    def motion(self, response: Complex) -> Array:
        load = self.harmonic.at(np.array([self.speed]))[0]
        own = np.moveaxis(response[..., 6 * self.seat : 6 * self.seat + 6], 1, -1)
        return self.harmonic.combine(np.moveaxis(load.T @ own, -1, 1))


def _curves(moved: Array, calm: Array, bearings: int) -> Array:
    """(n, 5, frequencies): the bearings along x, y and z, the concrete, and the base."""

    def gathered(each: Array) -> Array:
        places = each[..., :-6].reshape(*each.shape[:2], -1, 3)
        felt, concrete = (
            places[:, :, : bearings or 4].max(axis=2),
            places[:, :, bearings:].max(axis=(2, 3)),
        )
        return np.concatenate([felt, concrete[..., None], each[..., -6:].max(axis=2)[..., None]], 2)

    usual = gathered(calm)
    usual[..., :3] = np.maximum(usual[..., :3], _FLOOR * usual[..., :3].max(axis=2, keepdims=True))
    place = np.arange(moved.shape[1]) / _SMOOTH
    whole, logs = place.astype(np.intp), np.log(np.maximum(usual, 1e-300))
    between = logs[:, whole] + (place - whole)[:, None] * (logs[:, whole + 1] - logs[:, whole])
    return np.maximum(gathered(moved) / (2 * np.exp(between)), _LEAST).mT


def felt_peaks(
    respond: Response,
    drives: Sequence[Drive],
    bearings: int,
    span: Span,
    scanned: tuple[float, float, float],
    damping: float,
) -> Felt:
    """The first so many places are the `bearings`. With none, the deck's corners stand for them.

    It is `scanned` between two frequencies in rad/s, with a step in their log. No peak is sharper
    than the `damping` allows.
    """
    low, high, step = scanned
    first = np.floor(np.log(low) / step)
    omegas = np.exp(step * np.arange(first, np.log(high) / step + 1))
    coarse = np.exp(step * (first + np.arange(0, len(omegas) + _SMOOTH, _SMOOTH)))
    count = 1 + int(np.ceil(np.log(span.high / span.low) / np.log(_MODULUS_STEP) - 1e-9))
    found = []
    for modulus in np.geomspace(span.low, span.high, count).tolist():
        moved, calm = respond(modulus, omegas, False), respond(modulus, coarse, True)
        each = [_curves(d.motion(moved), d.motion(calm), bearings) for d in drives]
        curves = np.max(each, axis=0).round(9)
        inner = curves[..., 1:-1]
        design, curve, at = np.nonzero(
            (inner > curves[..., :-2]) & (inner >= curves[..., 2:]) & (inner > 0.6)
        )
        around = at[:, None] + np.arange(3)
        places, heights = peak_among(
            omegas[around], curves[design[:, None], curve[:, None], around]
        )
        heights = np.where(curve < 3, np.minimum(heights, 2 * inner[design, curve, at]), _LEAST)
        found.append((design, places, heights, np.full(len(at), modulus), curve))
    design, places, heights, moduli, curve = map(np.concatenate, zip(*found, strict=True))

    order = np.argsort(design, kind="stable")
    rank = np.arange(len(order)) - np.searchsorted(design[order], design[order])

    def padded(values: Array, empty: float) -> Array:
        whole = np.full((len(moved), rank.max(initial=0) + 1), empty)
        whole[design[order], rank] = values[order]
        return whole

    where = padded(places, NOWHERE)
    widths = np.clip(0.25 / heights, damping, max(_WIDEST, damping))
    return Felt(
        *(where, where, where, where),
        padded(widths, 1.0),
        padded(heights, 0.0),
        padded(moduli, span.low),
        padded(curve.astype(float), 0.0),
    )
