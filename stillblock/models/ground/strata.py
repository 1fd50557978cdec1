"""Horizontal layers of viscoelastic soil, over a half-space or rigid rock."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

import numpy as np

from stillblock.models.arrays import Array

# What a cut leaves of a layer counts only if it is thicker than this, in m.
_SLIVER = 1e-4
# The speed of compression waves in saturated soil, in m/s, which is that of the pore water.
_SATURATED_WAVE = 1500.0
_MOST_SATURATED_POISSON = 0.49


@dataclass(frozen=True)
class Stratum:
    """One layer, in m, Pa and kg/m^3. `modulus` is the shear modulus.

    Material damping multiplies both Lame constants by 1 + 2i `damping`.
    """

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
        """Lysmer's analogue velocity, of the waves under a base that moves vertically, in m/s."""
        return 3.4 * self.shear_wave / (math.pi * (1 - self.poisson))

    def saturated(self) -> "Stratum":
        """The same layer with its undrained Poisson's ratio, from the speeds of its two waves."""
        squared = max(_SATURATED_WAVE / self.shear_wave, 1.5) ** 2
        undrained = min((squared - 2) / (2 * squared - 2), _MOST_SATURATED_POISSON)
        return replace(self, poisson=max(self.poisson, undrained))


@dataclass(frozen=True)
class Strata:
    """Layers from the surface down. Rock lies under the last, unless that is infinitely thick."""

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
        return Strata(
            tuple(replace(layer, modulus=factor * layer.modulus) for layer in self.layers)
        )

    def between(self, top: float, bottom: float = math.inf) -> "Strata":
        """The part between two depths, in m."""
        parts = (
            (layer, min(end, bottom) - max(start, top))
            for layer, start, end in zip(self.layers, self.tops, self.bottoms, strict=True)
        )
        return Strata(
            tuple(
                replace(layer, thickness=round(thickness, 9))
                for layer, thickness in parts
                if thickness > _SLIVER
            )
        )

    def travel_time(self, depth: Array) -> Array:
        """The time that a shear wave takes from each depth down to the last interface, in s."""
        depths, times = self._times
        return np.asarray(np.interp(depth, depths, times))

    @cached_property
    def _times(self) -> tuple[Array, Array]:
        layers = self.layers if self.on_rock else self.layers[:-1]
        depths = np.cumsum([0.0, *(layer.thickness for layer in layers)])
        times = np.cumsum([0.0, *(layer.thickness / layer.shear_wave for layer in layers)])
        return depths, times[-1] - times

    @cached_property
    def cutoffs(self) -> Array:
        """For each motion, the first frequency of the layers above the last interface, in rad/s.

        Over rock, no waves leave below these. Rocking goes with sliding, and so with shear waves.
        """
        layers = self.layers if self.on_rock else self.layers[:-1]
        shear = _first_frequency(layers, [layer.shear_wave for layer in layers])
        vertical = _first_frequency(layers, [layer.lysmer_wave for layer in layers])
        return np.array([shear, shear, vertical, shear, shear, shear])

    def shortest_wave(self, omega: float) -> float:
        """The shortest wavelength along the surface, in m.

        A layer that is much thinner than its own wavelength carries no such wave.
        """
        speeds = (
            layer.shear_wave * max(1.0, layer.shear_wave / (omega * layer.thickness))
            for layer in self.layers
        )
        return math.tau * min(speeds) / omega


def _first_frequency(layers: tuple[Stratum, ...], speeds: list[float]) -> float:
    """The first natural frequency of a soil column with a free top and a fixed bottom, in rad/s.

    It is the frequency at which the phase of a standing wave reaches pi/2 at the bottom.
    """
    from scipy.optimize import brentq

    def beyond(omega: float) -> float:
        phase = 0.0
        impedance_above = 1.0
        for layer, speed in zip(layers, speeds, strict=True):
            impedance = layer.density * speed
            phase = (
                math.atan(impedance_above / impedance * math.tan(phase))
                + omega * layer.thickness / speed
            )
            if phase >= math.pi / 2:
                return 1.0
            impedance_above = impedance
        return phase - math.pi / 2

    return float(brentq(beyond, 0.0, 1e9, maxiter=500)) if layers else math.inf
