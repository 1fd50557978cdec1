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
        log_hz = np.log(self.frequencies)
        edges = np.union1d(np.arange(log_hz[0], log_hz[-1], _STEP), log_hz)
        middles = (edges[1:] + edges[:-1]) / 2
        density = np.exp(np.interp(middles, log_hz, np.log(self.densities)))
        return np.exp(middles), density * np.diff(np.exp(edges))

    @property
    def rms(self) -> float:
        return float(np.sqrt(self.bands[1].sum()))

    @property
    def peak(self) -> float:
        hz, squares = self.bands
        return float(expected_peak(squares.sum(), squares @ (2 * np.pi * hz) ** 2, self.time))


def expected_peak(mean_square: Array, mean_square_rate: Array, time: float) -> Array:
    """The expected greatest magnitude in `time` s (Davenport 1964, second-hand).

    It takes the mean squares of a Gaussian signal and of its rate of change.
    """
    crossings = time / np.pi * np.sqrt(mean_square_rate / np.maximum(mean_square, 1e-300))
    root = np.sqrt(2 * np.log(np.maximum(crossings, np.e)))
    return np.asarray((root + np.euler_gamma / root) * np.sqrt(mean_square))
