"""The impedance of a support against frequency, for use in other programs."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from html import escape
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np

from stillblock.models.analysis.interface import Analysis
from stillblock.models.analysis.table import analysis_of
from stillblock.models.arrays import Array, Complex, diagonal, take
from stillblock.models.scenarios import Scenario, soil_ends
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.support import Support
from stillblock.models.ties import ROUND_OFF
from stillblock.project.errors import InputError
from stillblock.project.project import Project
from stillblock.project.schema.document import FORMAT
from stillblock.project.schema.springs import TERMS
from stillblock.studies.check.job import fixed_design, impossibility, refuse_beyond_limits
from stillblock.studies.results.data_frames import data_frame
from stillblock.studies.sweep.values import MOST_FREQUENCIES

if TYPE_CHECKING:
    import pandas as pd

_HIGHEST_HZ = 1e4
# Stands for rest, where a dashpot is infinite if damping is hysteretic, in rad/s.
_STILL = 1e-9
# The unit of a term, by how many of its two motions are rotations.
_UNITS = ("N/m", "N/rad", "N m/rad")


@dataclass(frozen=True)
class Impedance:
    """(frequencies, 6, 6) on one support, with its `soil` at the "least" or the "greatest"."""

    support: Support
    soil: str
    modulus: float
    values: Complex
    # The stated damping ratio, where that is one end of a range.
    damping: float | None = None

    @property
    def case(self) -> str:
        return self.soil + ("" if self.damping is None else f", damping {self.damping:g}")


@dataclass(frozen=True, repr=False, eq=False)
class Springs:
    """The impedance K + i w C about the centroid of the base, as the response uses it, in SI units.

    Users need `table`, `warnings` and `to_dict`.
    """

    project: Project
    body: Body
    hz: Array
    impedances: list[Impedance]
    warnings: list[str]

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each method, soil and frequency. As a file, `[springs]` reads it back."""
        matrices = np.concatenate([impedance.values for impedance in self.impedances])
        # A coupling term that is zero throughout gets no column.
        terms = {
            name: (i, j) for name, (i, j) in TERMS.items() if i == j or matrices[:, i, j].any()
        }
        rows = []
        for impedance in self.impedances:
            for hz, matrix in zip(self.hz.tolist(), impedance.values, strict=True):
                row = {
                    "method": impedance.support.name,
                    "soil": impedance.case,
                    "Frequency (Hz)": hz,
                }
                for part, values in (("Re", matrix.real), ("Im", matrix.imag)):
                    for name, (i, j) in terms.items():
                        rotations = sum(axis > 2 for axis in (i, j))
                        row[f"{part} {name} ({_UNITS[rotations]})"] = float(values[i, j])
                rows.append(row)
        return data_frame(rows)

    def to_dict(self) -> dict[str, Any]:
        """The JSON document."""
        rows = []
        for impedance in self.impedances:
            for hz, matrix in zip(self.hz.tolist(), impedance.values, strict=True):
                row = {"method": impedance.support.name, "soil": impedance.soil, "hz": hz}
                if impedance.damping is not None:
                    row["damping"] = impedance.damping
                rows.append(row | {"real": matrix.real.tolist(), "imag": matrix.imag.tolist()})
        return {"format": FORMAT, "springs": rows, "warnings": self.warnings}

    def __repr__(self) -> str:
        return f"<Springs {self.project.title!r}: {len(self.hz)} frequencies>"

    def _repr_html_(self) -> str:
        words = "".join(f"<p>Warning: {escape(warning)}</p>" for warning in self.warnings)
        return self.table.to_html(index=False) + words


def springs(project: Project, *, hz: Iterable[float] | None = None) -> Springs:
    """The impedance of the support under a fixed design, at each of `hz`.

    By default the frequencies run from rest to beyond the loads and the modes.

    >>> import stillblock as sb
    >>> block = {"length": "5 m", "width": "4 m", "height": "1.2 m"}
    >>> fixed = sb.example("layered").changed({"block": block, "mat": None})
    >>> sb.springs(fixed, hz=[0, 5, 10]).table.shape
    (6, 19)
    """
    design = fixed_design(project, "springs")
    asked = None if hz is None else _checked(hz)
    refuse_beyond_limits(project, None if asked is None else math.tau * asked.max(), verify=False)
    if error := impossibility(project, design):
        raise error
    installation = project.basis.installation
    fastest = math.inf if asked is None else math.tau * asked.max()
    if fastest > installation.forcing.max(initial=0.0):
        supports = tuple(support.up_to(fastest) for support in installation.supports)
        installation = replace(installation, supports=supports)
    return springs_of(project, analysis_of(installation, Designs.of(**design)), asked)


def _checked(hz: Iterable[float]) -> Array:
    listed = [hz] if isinstance(hz, str | int | float) else hz
    try:
        # One more than the limit is enough to refuse, and there may be no end to them.
        values = [float(value) for value in islice(listed, MOST_FREQUENCIES + 1)]
    except (TypeError, ValueError):
        raise InputError("hz: give the frequencies as plain numbers, in Hz.") from None
    if not 0 < len(values) <= MOST_FREQUENCIES:
        raise InputError(f"hz: from 1 to {MOST_FREQUENCIES} frequencies are needed.")
    for value in values:
        if not 0 <= value <= _HIGHEST_HZ:
            raise InputError(f"hz: {value:g} is not a frequency from 0 to {_HIGHEST_HZ:g} Hz.")
    return np.array(list(dict.fromkeys(values)))


def _usual_frequencies(analysis: Analysis) -> Array:
    """From 50 to 125 round steps."""
    highest = max(float(modes.high.max()) for modes in analysis.modes)
    top = max(1.25 * analysis.installation.forcing.max(initial=0.0), 1.1 * highest) / math.tau
    decade = 10 ** math.floor(math.log10(top / 50))
    step = max(
        step for step in (decade, 2 * decade, 5 * decade) if step <= top / 50 * (1 + ROUND_OFF)
    )
    return (step * np.arange(math.ceil(top / step) + 1.0)).round(9)


def springs_of(project: Project, analysis: Analysis, hz: Array | None = None) -> Springs:
    """For a batch of one."""
    installation = analysis.installation
    if hz is None:
        hz = _usual_frequencies(analysis)
    body = take(analysis.body, np.zeros(len(hz), dtype=np.intp))
    impedances = []
    for scenarios in installation.methods.values():
        by_damping: dict[float | None, list[Scenario]] = {}
        for scenario in scenarios:
            soil = scenario.support.soil
            by_damping.setdefault(None if soil is None else soil.damping, []).append(scenario)
        for ratio, alike in by_damping.items():
            damping = ratio if len(by_damping) > 1 else None
            ends = zip(("least", "greatest"), soil_ends(alike), strict=False)
            for end, (scenario, modulus) in ends:
                values = _impedance(scenario.support, body, modulus, hz)
                impedances.append(Impedance(scenario.support, end, modulus, values, damping))
    warnings = list(project.warnings)
    for support in installation.supports:
        warnings += [doubt.text for doubt in support.doubts(analysis.body, math.tau * hz.max())]
    return Springs(project, analysis.body, hz, impedances, list(dict.fromkeys(warnings)))


def _impedance(support: Support, body: Body, modulus: float, hz: Array) -> Complex:
    omega = np.maximum(math.tau * hz, _STILL)
    real, dashpot = support.springs(body, np.full(len(hz), modulus), omega)
    imag = omega[:, None, None] * dashpot
    size = np.sqrt(np.hypot(diagonal(real), diagonal(imag)))
    least = ROUND_OFF * size[:, :, None] * size[:, None, :]
    # A coupling term that is only round-off becomes exactly zero.
    real = np.where(np.abs(real) > least, real, 0.0)
    imag = np.where(np.abs(imag) > least, imag, 0.0)
    return np.asarray(real + 1j * imag)
