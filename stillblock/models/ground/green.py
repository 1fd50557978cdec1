"""Green's functions: how the surface of layered ground moves under a point load on it.

Wavenumbers and distances stand on lattices with the same step in their logs, so each Hankel
transform is one convolution. Damping keeps the poles off the real axis, and sets the step.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from stillblock.models.arrays import Array, Complex, Rows
from stillblock.models.ground.flexibility import surface_flexibility
from stillblock.models.ground.strata import Strata

# With less material damping than this, the poles need too fine a lattice.
LEAST_DAMPING = 0.005
# The lattice's step is this multiple of the least damping ratio, up to the widest step.
_STEP_FOR_DAMPING = 0.6
_WIDEST_STEP = 0.03
# The ends of the lattices, in 1/m and m.
_WAVENUMBERS = (1e-5, 1.5e6)
_DISTANCES = (1e-4, 2e3)


def resolved(x: Array, step: float) -> Array:
    """A taper that falls from 1 to 0 where a lattice of this step is too coarse for cos(x)."""
    from scipy.special import erfc

    return np.asarray(erfc((x * step / np.pi - 0.9) / 0.12) / 2)


def _lattice(ends: tuple[float, float], step: float) -> Array:
    return ends[0] * np.exp(step * np.arange(np.log(ends[1] / ends[0]) // step))


@lru_cache(maxsize=8)
def _filters(step: float) -> Complex:
    """The spectra of x Jn(x) dlog(x)/(2 pi), for n = 0, 2, 0 and 1."""
    from scipy.fft import fft, next_fast_len
    from scipy.special import jv

    count = len(_lattice(_WAVENUMBERS, step)) + len(_lattice(_DISTANCES, step))
    x = _WAVENUMBERS[0] * _DISTANCES[0] * np.exp(step * np.arange(next_fast_len(count)))
    x = np.minimum(x, 10 / step)
    weights = step * x * resolved(x, step) / (2 * np.pi)
    return np.asarray(fft(weights * jv(np.array([0, 2, 0, 1])[:, None], x)))


@dataclass(frozen=True, eq=False)
class Surface:
    """The top of some strata, at each of `omegas` in rad/s.

    Waves are followed for about 0.5/step radians from the load, so far places need a finer step.
    """

    strata: Strata
    omegas: Array
    widest: float = _WIDEST_STEP

    @property
    def step(self) -> float:
        return min(_STEP_FOR_DAMPING * self.strata.least_damping, self.widest)

    @cached_property
    def wavenumbers(self) -> Array:
        return _lattice(_WAVENUMBERS, self.step)

    @cached_property
    def flexibility(self) -> Complex:
        """As `surface_flexibility` gives it."""
        # A few frequencies at a time stay in the processor's cache.
        parts = np.array_split(self.omegas, 1 + len(self.omegas) * len(self.wavenumbers) // 8000)
        flexibilities = [
            surface_flexibility(self.strata, self.wavenumbers, omegas)
            for omegas in parts
            if len(omegas)
        ]
        return np.concatenate(flexibilities, axis=1)

    @cached_property
    def _point_load(self) -> Complex:
        """The four Green's functions times the distance, as (4, distances, frequencies).

        Unlike the functions themselves, these products stay finite under the load.
        """
        from scipy.fft import ifft

        along, across, vertical, coupling = self.flexibility
        spectra = np.stack([(along + across) / 2, (across - along) / 2, vertical, coupling])
        filters = _filters(self.step)[:, None, :]
        transforms = ifft(ifft(spectra, filters.shape[-1], norm="forward") * filters)
        return np.ascontiguousarray(transforms[..., : len(_lattice(_DISTANCES, self.step))].mT)

    def displacements(self, x: Array, y: Array) -> dict[str, Complex]:
        """As `at`, on the grid of `x` by `y`. Each array is (x, y, frequencies)."""
        return self.at(x[:, None], y[None])

    def at(self, x: Array, y: Array) -> dict[str, Complex]:
        """The displacements at (x, y) from a unit load, with z up, as (..., frequencies) in m/N.

        "xz" is the motion along x for a load along z. "zx" is its negative, and "yx" equals "xy".
        """
        from scipy.sparse import csr_array

        distance = np.hypot(x, y)
        r = distance.ravel()
        count = self._point_load.shape[1]
        first, weights = cubic(np.clip(np.log(r / _DISTANCES[0]) / self.step, 1, count - 3))
        entries = (weights / r[:, None]).ravel(), (first[:, None] + np.arange(4)).ravel()
        interpolation = csr_array((*entries, 4 * np.arange(len(r) + 1)), (len(r), count))
        # Complex values are viewed as pairs of floats, which makes the real products faster.
        mean, skew, vertical, radial = (
            (interpolation @ function.view(float)).reshape(*distance.shape, -1)
            for function in self._point_load
        )
        cos, sin = (x / distance)[..., None], (y / distance)[..., None]
        turned = (cos**2 - sin**2) * skew
        components = {
            "xx": mean + turned,
            "yy": mean - turned,
            "zz": vertical,
            "xy": 2 * cos * sin * skew,
            "xz": -cos * radial,
            "yz": -sin * radial,
        }
        return {name: pairs.view(complex) for name, pairs in components.items()}


def cubic(place: Array) -> tuple[Rows, Array]:
    """Cubic interpolation at fractional indices: the first of four points, and their weights."""
    whole = np.floor(place)
    t = place - whole
    a, b, c = t + 1, t - 1, t - 2
    weights = np.stack([-t * b * c / 6, a * b * c / 2, -a * t * c / 2, a * t * b / 6], axis=-1)
    return whole.astype(np.intp) - 1, weights
