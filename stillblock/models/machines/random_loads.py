"""Loads that are known only by their spectral density, as a crusher's are."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stillblock.models.arrays import Array, Vector
from stillblock.models.axes import point_motion

# The spectrum is summed in such steps of log frequency.
_STEP = 2e-4


@dataclass(frozen=True)
class RandomLoad:
    """A stationary Gaussian force along the axis `direction`, with no mean.

    Its one-sided `densities` in N^2/Hz at `frequencies` in Hz are joined by straight lines on log
    scales, and are zero beyond their ends. Its peaks are those expected in `time` s.
    """

    name: str
    at: Vector
    direction: int
    frequencies: tuple[float, ...]
    densities: tuple[float, ...]
    time: float

    @property
    def unit_load(self) -> Array:
        """Six components about the project's origin, for 1 N."""
        return np.asarray(point_motion(np.array(self.at))[self.direction])

    @cached_property
    def bands(self) -> tuple[Array, Array]:
        """The middles of narrow bands in Hz, and the mean square force in each."""
        places = np.log(self.frequencies)
        edges = np.union1d(np.arange(places[0], places[-1], _STEP), places)
        middles = (edges[1:] + edges[:-1]) / 2
        density = np.exp(np.interp(middles, places, np.log(self.densities)))
        return np.exp(middles), density * np.diff(np.exp(edges))

    @property
    def rms(self) -> float:
        return float(np.sqrt(self.bands[1].sum()))

    @property
    def peak(self) -> float:
        hz, squares = self.bands
        return float(expected_peak(squares.sum(), squares @ (2 * np.pi * hz) ** 2, self.time))


def expected_peak(mean_square: Array, of_its_rate: Array, time: float) -> Array:
    """The mean of the greatest size, of either sign, in `time` s (Davenport 1964, second-hand)."""
    crossings = time / np.pi * np.sqrt(of_its_rate / np.maximum(mean_square, 1e-300))
    root = np.sqrt(2 * np.log(np.maximum(crossings, np.e)))
    return np.asarray((root + np.euler_gamma / root) * np.sqrt(mean_square))
