"""Fitting the soil's modulus and damping, and perhaps the load, to measured vibration.

Errors are taken as normal in the logs, so all the work is in log modulus and log damping. The
best load factor for any soil has a closed form, which keeps the fit two-dimensional.
"""

from dataclasses import dataclass, replace

import numpy as np

from stillblock.models.arrays import Array, Span, chunks
from stillblock.models.installation import Installation
from stillblock.models.machines.measurements import Measured
from stillblock.models.supports.support import Support
from stillblock.studies.calibrate.measured_foundation import Surveyed

CONFIDENCE = 0.95
# The rise in chi-squared that bounds that confidence, for one value.
RISE = 3.841
BOUNDS = np.log([[2e6, 0.005], [2e9, 0.8]])
# A measured resonance is looked for in the model within this distance, in log speed.
_RESONANCE_WINDOW = 0.25
_SCANNED_READINGS = 40
_STARTS = 8


@dataclass(frozen=True)
class Fit:
    """`soil` holds the logs of modulus and damping."""

    soil: Array
    load_factor: float
    chi_squared: float


@dataclass(frozen=True)
class Survey:
    """A foundation, and what was measured on it."""

    installation: Installation
    model: Surveyed
    measured: tuple[Measured, ...]
    amplitude_error: float
    speed_error: float
    fit_load: bool

    @property
    def method(self) -> Support:
        return self.model.method

    def predict(self, reading: Measured, soils: Array, speeds: Array) -> Array:
        """What a meter would show, for each soil (n, 2) at each of its speeds (n, k)."""
        rows = np.repeat(np.arange(len(soils)), speeds.shape[1])
        parts = [
            self._predict(reading, np.exp(soils[rows[part]]), speeds.ravel()[part])
            for part in chunks(len(rows), 5000)
        ]
        return np.maximum(np.concatenate(parts), 1e-30).reshape(speeds.shape)

    def _predict(self, reading: Measured, soils: Array, speeds: Array) -> Array:
        total = np.zeros(len(speeds))
        for harmonic in self.installation.machines[reading.machine].harmonics:
            if reading.order is None or round(reading.order, 9) == harmonic.order:
                value = self.model.amplitude(reading, harmonic, soils, speeds)
                if reading.kind != "amplitude":
                    value = value * (2 * np.pi * harmonic.order * speeds)
                total += value**2 / 2 if reading.kind == "rms" else value
        return np.sqrt(total) if reading.kind == "rms" else total

    def resonance(self, reading: Measured, soils: Array) -> tuple[Array, Array]:
        """The speed and height of the model's resonance nearest to a measured one."""
        rows = np.arange(len(soils))
        offsets = np.linspace(-_RESONANCE_WINDOW, _RESONANCE_WINDOW, 21)
        curve = self.predict(
            reading, soils, reading.speed * np.exp(np.tile(offsets, (len(soils), 1)))
        )
        crest = (curve[:, 1:-1] >= curve[:, :-2]) & (curve[:, 1:-1] > curve[:, 2:])
        nearest = np.where(crest, np.abs(offsets[1:-1]), np.inf).argmin(axis=1) + 1
        has_crest = crest.any(axis=1)
        x = np.where(has_crest, offsets[nearest], _RESONANCE_WINDOW)
        step = offsets[1] - offsets[0]
        around = np.stack([curve[rows, nearest + k] for k in (-1, 0, 1)], axis=1)
        for narrower in (True, False):
            # Near a resonance, 1/amplitude^2 is a parabola.
            left, middle, right = ((around[:, 1:2] / around) ** 2).T
            shift = (left - right) / (2 * np.maximum(left - 2 * middle + right, 1e-12))
            x = x + np.where(has_crest, step * np.clip(shift, -1, 1), 0.0)
            step /= 5
            places = x[:, None] + step * (np.arange(-1, 2) if narrower else np.zeros(1))
            around = self.predict(reading, soils, reading.speed * np.exp(places))
        return reading.speed * np.exp(x), around[:, 0]

    def compare(self, soils: Array) -> tuple[Array, Array]:
        """The model's value (n, readings) and speed for each reading, before any load factor."""
        values = np.empty((len(soils), len(self.measured)))
        speeds = np.tile([reading.speed for reading in self.measured], (len(soils), 1))
        curves: dict[Measured, list[int]] = {}
        for column, reading in enumerate(self.measured):
            if reading.resonance:
                speeds[:, column], values[:, column] = self.resonance(reading, soils)
            else:
                curves.setdefault(replace(reading, speed=0.0, value=None), []).append(column)
        for reading, columns in curves.items():
            values[:, columns] = self.predict(reading, soils, speeds[:, columns])
        return values, speeds

    def misfit(self, soils: Array) -> tuple[Array, Array]:
        """Residuals (n, data) in standard errors, and the log of the best load factor (n,)."""
        values, speeds = self.compare(soils)
        sized = [reading.value is not None for reading in self.measured]
        resonant = [reading.resonance for reading in self.measured]
        read_sizes = [reading.value for reading in self.measured if reading.value is not None]
        read_speeds = [reading.speed for reading in self.measured if reading.resonance]
        of_size = np.log(read_sizes) - np.log(values[:, sized])
        of_speed = np.log(read_speeds) - np.log(speeds[:, resonant])
        load = of_size.mean(axis=1) if self.fit_load and any(sized) else np.zeros(len(soils))
        scaled = (of_size - load[:, None]) / self.amplitude_error, of_speed / self.speed_error
        return np.hstack(scaled), load

    def chi_squared(self, soils: Array) -> Array:
        return (self.misfit(soils)[0] ** 2).sum(axis=1)

    @property
    def data(self) -> int:
        return sum((r.value is not None) + r.resonance for r in self.measured)


def _grid(low: Array, high: Array, moduli: int, dampings: int) -> Array:
    axes = np.linspace(low[0], high[0], moduli), np.linspace(low[1], high[1], dampings)
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)


def local_fits(survey: Survey) -> list[Fit]:
    """A fit from each valley of a scan over every modulus, so that no mode is passed by."""
    from scipy.optimize import least_squares

    plain = [reading for reading in survey.measured if not reading.resonance]
    some = (
        *(r for r in survey.measured if r.resonance),
        *plain[:: len(plain) // _SCANNED_READINGS + 1],
    )
    grid = _grid(
        np.array([BOUNDS[0, 0], np.log(0.015)]), np.array([BOUNDS[1, 0], np.log(0.5)]), 170, 7
    )
    scan = replace(survey, measured=some).chi_squared(grid.reshape(-1, 2)).reshape(170, 7)
    padded = np.pad(scan, 1, constant_values=np.inf)
    around = [padded[i : i + 170, j : j + 7] for i in range(3) for j in range(3)]
    valleys = scan <= np.min(around, axis=0)

    def jacobian(soil: Array) -> Array:
        residuals = survey.misfit(soil + np.vstack([np.zeros(2), 1e-5 * np.eye(2)]))[0]
        return (residuals[1:] - residuals[0]).T / 1e-5

    fits = []
    for start in grid[valleys][np.argsort(scan[valleys], kind="stable")[:_STARTS]]:
        solution = least_squares(
            lambda x: survey.misfit(x[None])[0][0], start, jacobian, BOUNDS, max_nfev=40
        )
        load = float(np.exp(survey.misfit(solution.x[None])[1][0]))
        fits.append(Fit(solution.x, load, 2 * float(solution.cost)))
    return sorted(fits, key=lambda fit: fit.chi_squared)


def fitted_ranges(survey: Survey, fit: Fit, rise: float) -> tuple[Span, Span, Span]:
    """Of modulus, damping and load factor: the valley round a fit, up to `rise` in chi-squared."""
    from scipy.ndimage import label

    side = 31
    below, above = np.array([0.1, 0.3]), np.array([0.1, 0.3])
    for _ in range(12):
        low, high = np.maximum(fit.soil - below, BOUNDS[0]), np.minimum(fit.soil + above, BOUNDS[1])
        grid = _grid(low, high, side, side)
        cell = (high - low) / (side - 1)
        residuals, load = survey.misfit(grid.reshape(-1, 2))
        spare = (fit.chi_squared + rise - (residuals**2).sum(axis=1)).reshape(side, side)
        home = tuple(np.rint((fit.soil - low) / cell).astype(int))
        spare[home] = max(spare[home], 0.0)
        parts = label(spare >= 0, np.ones((3, 3)))[0]
        inside = parts == parts[home]
        least, greatest = grid[inside].min(axis=0), grid[inside].max(axis=0)
        cut = (least <= low) & (low > BOUNDS[0]), (greatest >= high) & (high < BOUNDS[1])
        coarse = greatest - least < 8 * cell
        if not (cut[0].any() or cut[1].any() or coarse.any()):
            break
        below = np.where(cut[0], 2.5 * below, np.maximum(fit.soil - least, 0) * 1.2 + 1.5 * cell)
        above = np.where(cut[1], 2.5 * above, np.maximum(greatest - fit.soil, 0) * 1.2 + 1.5 * cell)
    low = np.exp(np.maximum(least - cell / 2, BOUNDS[0]))
    high = np.exp(np.minimum(greatest + cell / 2, BOUNDS[1]))
    play = np.zeros(inside.sum())
    if survey.fit_load:
        sized = sum(reading.value is not None for reading in survey.measured)
        play = survey.amplitude_error * np.sqrt(spare[inside] / max(sized, 1))
    loads = np.exp([(load[inside.ravel()] - play).min(), (load[inside.ravel()] + play).max()])
    return (
        Span(float(low[0]), float(high[0])),
        Span(float(low[1]), float(high[1])),
        Span(*loads.tolist()),
    )
