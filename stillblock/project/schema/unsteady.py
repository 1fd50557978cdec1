"""[[machine.transient]] and [[machine.random_load]]."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import PlainValidator, model_validator

from stillblock.models.arrays import Array, Span
from stillblock.models.axes import COMPONENTS
from stillblock.models.machines.signals import PULSES
from stillblock.project.schema import fields as f
from stillblock.project.units.quantities import TO_PEAK, parse_measured, unit_size

_FREQUENCY = f.Measure("frequency", 0.05, 1000, (0.5, 500))
_DENSITY = f.Measure("force_density", 1e-6, 1e16)
# For each kind: the keys that it needs, and the others that it takes.
_KEYS = {
    **dict.fromkeys(PULSES, ("at duration", f"count period {' '.join(COMPONENTS)}")),
    "history": ("at", "file sheet step samples"),
    "short-circuit": ("line_frequency coefficients time_constants", "torque duration"),
    "lost-blade": ("at unbalance", "rate"),
    "start": ("rate", ""),
    "coast-down": ("rate", ""),
}


@dataclass(frozen=True, eq=False)
class Series:
    """Samples of one component of a load, in SI units."""

    values: Array

    def __str__(self) -> str:
        return f"{len(self.values)} samples"


def _series(kind: str, example: str) -> f.ValueReader:
    def read(typed: object) -> Series:
        words = typed.split() if isinstance(typed, str) else []
        count = next((n for n, word in enumerate(words) if word[0] not in "0123456789+-."), 0)
        if not count or not all(
            re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d\d?)?", word, re.I)
            for word in words[:count]
        ):
            raise ValueError(
                f'give plain numbers with spaces between them, and one unit, as in "{example}".'
            )
        values = np.array(words[:count], dtype=float) * unit_size(" ".join(words[count:]), kind)
        if np.abs(values).max() > 1e11:
            raise ValueError("a sample is too large for any machine: check the unit.")
        return Series(values)

    return f.ValueReader(read, example=example, words=True)


_Forces = Annotated[Series, _series("force", "0 4.5 9 4.5 0 kN")]
_Moments = Annotated[Series, _series("moment", "0 4.5 9 4.5 0 kN*m")]


class Samples(f.TomlTable):
    shown_first = "fx fy fz"

    fx: _Forces | None = None
    """Force along the shaft, with its sign."""
    fy: _Forces | None = None
    """Force across the shaft, with its sign."""
    fz: _Forces | None = None
    """Vertical force. A downward one is negative."""
    mx: _Moments | None = None
    """Moment about x, by the right-hand rule."""
    my: _Moments | None = None
    """Moment about y, by the right-hand rule."""
    mz: _Moments | None = None
    """Moment about z, by the right-hand rule."""


def _peak_velocity(typed: object) -> float:
    value, measure = parse_measured(typed, "velocity")
    if measure == "rms":
        raise ValueError("a transient has no rms. Give the peak.")
    if not 1e-9 <= value <= 100:
        raise ValueError("it must be greater than zero, and no more than 100 m/s.")
    return value * TO_PEAK[measure or "peak"]


class Transient(f.SixComponents):
    shown_first = "name at fx fy fz duration amplitude"

    name: f.Text | None = None
    """What the report calls this case."""
    kind: Annotated[str, f.choice(*_KEYS)]
    """A pulse of one of three shapes, a history, a fault, or a change of speed."""
    at: f.Place | None = None
    """Where a pulse, a history or a lost blade acts."""
    fx: f.Force | None = None
    """A pulse's peak along the shaft, with its sign."""
    fy: f.Force | None = None
    """A pulse's peak across the shaft, with its sign."""
    fz: f.Force | None = None
    """A pulse's vertical peak. A downward one is negative."""
    mx: f.Moment | None = None
    """A pulse's peak about x, by the right-hand rule."""
    my: f.Moment | None = None
    """A pulse's peak about y, by the right-hand rule."""
    mz: f.Moment | None = None
    """A pulse's peak about z, by the right-hand rule."""
    duration: Annotated[float, f.one(f.Measure("time", 5e-4, 60, (1e-3, 5)))] | None = None
    """Of one pulse, or of a short circuit until the breaker opens."""
    count: Annotated[int, PlainValidator(f.whole(1, 1000))] | None = None
    """How many pulses follow one another. If none, one."""
    period: Annotated[float, f.one(f.Measure("time", 5e-4, 600))] | None = None
    """From the start of one pulse to that of the next."""
    file: f.Text | None = None
    """A CSV or xlsx file of a history, relative to the project file."""
    sheet: f.Text | None = None
    """Which sheet of the workbook."""
    step: Annotated[float, f.one(f.Measure("time", 1e-7, 600))] | None = None
    """Between the samples of a history that is written here, in place of a file."""
    samples: Samples | None = None
    """A history that is written here, in place of a file."""
    torque: Annotated[float, f.one(f.Measure("moment", 1e-3, 1e10))] | None = None
    """What a short circuit's coefficients multiply. If none, the driver's torque."""
    line_frequency: Annotated[float, f.one(f.Measure("frequency", 10, 400, (50, 60)))] | None = None
    """Of the grid, for a short circuit."""
    coefficients: (
        Annotated[
            tuple[float, ...], f.listed(f.Measure("number", -100, 100), "steady, once, twice")
        ]
        | None
    ) = None
    """Of a short circuit's steady term, and its sines at once and twice the line frequency."""
    time_constants: (
        Annotated[tuple[float, ...], f.listed(f.Measure("time", 1e-3, 10), "steady, once, twice")]
        | None
    ) = None
    """In which each of those terms falls by e."""
    unbalance: Annotated[float, f.one(f.Measure("unbalance", 1e-9, 1e5))] | None = None
    """A lost blade's mass times the radius of its centre of gravity."""
    rate: Annotated[float, f.one(f.Measure("speed_rate", 1e-4, 1e4, (5e-3, 50)))] | None = None
    """Of a start or a coast-down, or of that after a blade is lost."""
    amplitude: Annotated[float, f.one(f.Measure("amplitude", 1e-9, 1))] | None = None
    """The greatest displacement in this case, zero-to-peak."""
    velocity: (
        Annotated[float, f.ValueReader(_peak_velocity, measure=f.Measure("velocity"))] | None
    ) = None
    """The greatest velocity in this case, as a peak."""
    acceleration: Annotated[float, f.one(f.Measure("acceleration", 1e-6, 1e5))] | None = None
    """The greatest acceleration in this case, zero-to-peak."""
    allowable_increase: Annotated[float, f.number(1, 3, (1, 1.5))] = 1
    """Multiplies the allowable pressure or loads in this case."""
    safety_factor: f.SafetyFactor | None = None
    """Replaces the factors against sliding, overturning and uplift in this case."""

    @model_validator(mode="after")
    def _keys_of_its_kind(self) -> Self:
        needed, optional = (names.split() for names in _KEYS[self.kind])
        all_keys = dict.fromkeys(key for pair in _KEYS.values() for key in " ".join(pair).split())
        if missing := [key for key in needed if not self.given(key)]:
            raise ValueError(f"a {self.kind} load needs {' and '.join(missing)}.")
        if strays := [key for key in self.given(*all_keys) if key not in needed + optional]:
            raise ValueError(f"a {self.kind} load takes no {' or '.join(strays)}. Remove it.")
        if self.kind in PULSES and not any(self.six):
            raise ValueError(f"a pulse needs at least one of {', '.join(COMPONENTS)}.")
        if ((self.count or 1) > 1) != bool(self.period):
            raise ValueError("repeated pulses need both a count of 2 or more and a period.")
        if self.period and self.period < (self.duration or 0.0):
            raise ValueError("the period is shorter than the duration, so the pulses overlap.")
        if self.coefficients and not any(self.coefficients):
            raise ValueError("all three coefficients are zero.")
        if self.kind == "history":
            self.exactly_one("file", "samples")
            if bool(self.step) != bool(self.samples) or (self.sheet and not self.file):
                raise ValueError("step goes with samples, and sheet with file.")
        return self


class SpectrumRow(f.TomlTable):
    frequency: Annotated[float, f.one(_FREQUENCY)]
    """Of this point of the spectrum."""
    density: Annotated[float, f.one(_DENSITY)]
    """The one-sided spectral density of the force there."""


class RandomLoad(f.TomlTable):
    shown_first = "name rms density band time"

    name: f.Text | None = None
    """What the report calls this load."""
    at: f.Place
    """Where it acts."""
    direction: Annotated[str, f.choice("x", "y", "z")]
    """Along which it acts."""
    rms: Annotated[float, f.one(f.Measure("force", 1e-3, 1e9))] | None = None
    """Of a force that is spread evenly over the band. Give this, density or a spectrum."""
    density: Annotated[float, f.one(_DENSITY)] | None = None
    """The one-sided spectral density, the same all through the band."""
    band: Annotated[Span, f.ranged(_FREQUENCY)] | None = None
    """The range of frequencies that it fills."""
    spectrum: f.Tables[SpectrumRow] = []
    """A point of a spectrum. They are joined by straight lines on log scales."""
    time: Annotated[float, f.one(f.Measure("time", 1, 1e10))] = "1 h"  # type: ignore[assignment]
    """The peaks that are judged are those expected in this time."""

    @model_validator(mode="after")
    def _one_spectrum(self) -> Self:
        self.exactly_one("rms", "density", "spectrum")
        if self.spectrum:
            rising = all(a.frequency < b.frequency for a, b in pairwise(self.spectrum))
            if self.band or len(self.spectrum) < 2 or not rising:
                raise ValueError("a spectrum needs two or more rising frequencies, and no band.")
        elif self.band is None or self.band.fixed:
            raise ValueError('a band of frequencies is needed, as in band = "2 to 60 Hz".')
        return self
