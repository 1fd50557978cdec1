"""Finding the crests of a curve of magnification. Every model finds its resonances this way."""

import math
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Rows, Span

# Between one modulus and the next, a frequency moves by less than any forbidden band is wide.
_MODULUS_STEP = 1.52


@dataclass(frozen=True)
class Crests:
    """The crests of some curves. `curves` holds the index of the curve that each belongs to.

    `omegas` and `heights` are estimated between the samples; `sampled` is the highest sample.
    """

    curves: tuple[Rows, ...]
    omegas: Array
    heights: Array
    sampled: Array


def scanned_moduli(span: Span) -> list[float]:
    """Concrete does not stiffen with the soil, so its resonances are found on each of these."""
    steps = math.ceil(math.log(span.high / span.low, _MODULUS_STEP) - 1e-9)
    return list(np.geomspace(span.low, span.high, 1 + steps).tolist())


def scanned_frequencies(low: float, high: float, step: float, beyond: int = 0) -> Array:
    """From `low` to `high` rad/s and so many steps `beyond`, with an even `step` in their log.

    They stand on fixed rungs, so that a design's result does not depend on its batch.
    """
    return np.exp(step * np.arange(np.floor(np.log(low) / step), np.log(high) / step + beyond))


def find_crests(omegas: Array, heights: Array, least: float = 1.0) -> Crests:
    """Where curves of `heights` along the last axis, sampled at `omegas`, crest above `least`."""
    inner = heights[..., 1:-1]
    is_crest = (inner > np.maximum(heights[..., :-2], least)) & (inner >= heights[..., 2:])
    *curves, before = np.nonzero(is_crest)
    around = (*(curve[:, None] for curve in curves), before[:, None] + np.arange(3))
    places, tops = crest_among(np.broadcast_to(omegas, heights.shape)[around], heights[around])
    return Crests(tuple(curves), places, tops, heights[around][:, 1])


def crest_among(omegas: Array, heights: Array) -> tuple[Array, Array]:
    """The frequency and the height of a crest, from three samples along the last axis.

    For one mass on a spring, 1/height^2 is a parabola in w^2.
    """
    x, y = omegas**2, heights**-2.0
    before, after = np.moveaxis(np.diff(y) / np.diff(x), -1, 0)
    span = x[..., 2] - x[..., 0]
    bend = np.maximum((after - before) / span, 1e-30)
    slope = before + bend * (x[..., 1] - x[..., 0])
    shift = np.clip(-slope / (2 * bend), -span, span)
    lowest = np.maximum(y[..., 1] + slope * shift + bend * shift**2, y.min(axis=-1) / 100)
    return np.sqrt(np.maximum(x[..., 1] + shift, x[..., 0] / 4)), lowest**-0.5
