"""Horizontal layers of viscoelastic soil, over a half-space or rigid rock."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

import numpy as np

from stillblock.models.arrays import Array

# What a cut leaves of a layer counts only if it is thicker than this, in m.
_SLIVER = 1e-4
# Of compression waves in saturated soil, in m/s: those of the water in its pores.
_SATURATED_WAVE = 1500.0
_MOST_SATURATED = 0.49


@dataclass(frozen=True)
class Stratum:
    """In m, Pa and kg/m^3. `damping` multiplies both Lame constants by 1 + 2i damping."""

    thickness: float
    modulus: float
    poisson: float
    density: float
    damping: float

    @property
    def shear_wave(self) -> float:
        return math.sqrt(self.modulus / self.density)

    @property
    def lysmer_wave(self) -> float:
        """The speed of what a base sends down as it moves vertically, in m/s."""
        return 3.4 * self.shear_wave / (math.pi * (1 - self.poisson))

    def saturated(self) -> "Stratum":
        """With the Poisson's ratio of undrained soil, from the speeds of its two waves."""
        squared = max(_SATURATED_WAVE / self.shear_wave, 1.5) ** 2
        undrained = min((squared - 2) / (2 * squared - 2), _MOST_SATURATED)
        return replace(self, poisson=max(self.poisson, undrained))


@dataclass(frozen=True)
class Strata:
    """From the surface down. Rock lies under the last layer, unless that is infinitely thick."""

    layers: tuple[Stratum, ...]

    @property
    def bottoms(self) -> tuple[float, ...]:
        return tuple(accumulate(layer.thickness for layer in self.layers))

    @property
    def tops(self) -> tuple[float, ...]:
        return (0.0, *self.bottoms[:-1])

    @property
    def on_rock(self) -> bool:
        return math.isfinite(self.layers[-1].thickness)

    @property
    def least_damping(self) -> float:
        return min(layer.damping for layer in self.layers)

    def scaled(self, factor: float) -> "Strata":
        return Strata(tuple(replace(each, modulus=factor * each.modulus) for each in self.layers))

    def between(self, top: float, bottom: float = math.inf) -> "Strata":
        """The part between two depths, in m."""
        parts = (
            (layer, min(end, bottom) - max(start, top))
            for layer, start, end in zip(self.layers, self.tops, self.bottoms, strict=True)
        )
        return Strata(tuple(replace(a, thickness=round(h, 9)) for a, h in parts if h > _SLIVER))

    def travel_time(self, depth: Array) -> Array:
        """Of a shear wave, from each depth down to the last interface, in s."""
        depths, times = self._times
        return np.asarray(np.interp(depth, depths, times))

    @cached_property
    def _times(self) -> tuple[Array, Array]:
        layers = self.layers if self.on_rock else self.layers[:-1]
        depths = np.cumsum([0.0, *(each.thickness for each in layers)])
        times = np.cumsum([0.0, *(each.thickness / each.shear_wave for each in layers)])
        return depths, times[-1] - times

    @cached_property
    def cutoffs(self) -> Array:
        """For each motion, the first frequency of the layers above the last interface, in rad/s.

        Over rock, no waves leave below these. Rocking goes with sliding, and so with shear waves.
        """
        layers = self.layers if self.on_rock else self.layers[:-1]
        shear = _first_frequency(layers, [each.shear_wave for each in layers])
        vertical = _first_frequency(layers, [each.lysmer_wave for each in layers])
        return np.array([shear, shear, vertical, shear, shear, shear])

    def shortest_wave(self, omega: float) -> float:
        """Of the waves along the surface, in m. A layer much thinner than its own carries none."""
        speeds = (
            layer.shear_wave * max(1.0, layer.shear_wave / (omega * layer.thickness))
            for layer in self.layers
        )
        return math.tau * min(speeds) / omega


def _first_frequency(layers: tuple[Stratum, ...], speeds: list[float]) -> float:
    """Of a column that is free at the top and held at the bottom: its phase then reaches pi/2."""
    from scipy.optimize import brentq

    def beyond(omega: float) -> float:
        phase, above = 0.0, 1.0
        for layer, speed in zip(layers, speeds, strict=True):
            impedance = layer.density * speed
            phase = math.atan(above / impedance * math.tan(phase)) + omega * layer.thickness / speed
            if phase >= math.pi / 2:
                return 1.0
            above = impedance
        return phase - math.pi / 2

    return float(brentq(beyond, 0.0, 1e9, maxiter=500)) if layers else math.inf
