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
        every = np.concatenate([each.values for each in self.impedances])
        terms = {name: (i, j) for name, (i, j) in TERMS.items() if i == j or every[:, i, j].any()}
        return data_frame(
            [
                {"method": each.support.name, "soil": each.case, "Frequency (Hz)": hz}
                | {
                    f"{part} {name} ({_UNITS[(i > 2) + (j > 2)]})": float(values[i, j])
                    for part, values in (("Re", matrix.real), ("Im", matrix.imag))
                    for name, (i, j) in terms.items()
                }
                for each in self.impedances
                for hz, matrix in zip(self.hz.tolist(), each.values, strict=True)
            ]
        )

    def to_dict(self) -> dict[str, Any]:
        """The JSON document."""
        rows = [
            {"method": each.support.name, "soil": each.soil, "hz": hz}
            | ({} if each.damping is None else {"damping": each.damping})
            | {"real": matrix.real.tolist(), "imag": matrix.imag.tolist()}
            for each in self.impedances
            for hz, matrix in zip(self.hz.tolist(), each.values, strict=True)
        ]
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
    design, asked = fixed_design(project, "springs"), None if hz is None else _checked(hz)
    refuse_beyond_limits(project, None if asked is None else math.tau * asked.max(), verify=False)
    if error := impossibility(project, design):
        raise error
    own, fastest = project.basis.installation, math.inf if asked is None else math.tau * asked.max()
    if fastest > own.forcing.max(initial=0.0):
        own = replace(own, supports=tuple(each.up_to(fastest) for each in own.supports))
    return springs_of(project, analysis_of(own, Designs.of(**design)), asked)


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
    step = decade * max(each for each in (1, 2, 5) if each * decade <= top / 50 * (1 + ROUND_OFF))
    return (step * np.arange(math.ceil(top / step) + 1.0)).round(9)


def springs_of(project: Project, analysis: Analysis, hz: Array | None = None) -> Springs:
    """For a batch of one."""
    installation, hz = analysis.installation, _usual_frequencies(analysis) if hz is None else hz
    body, found = take(analysis.body, np.zeros(len(hz), dtype=np.intp)), []
    for scenarios in installation.methods.values():
        by_damping: dict[float | None, list[Scenario]] = {}
        for scenario in scenarios:
            ground = scenario.support.soil
            by_damping.setdefault(None if ground is None else ground.damping, []).append(scenario)
        for ratio, alike in by_damping.items():
            ends = soil_ends(alike)
            for soil, (scenario, modulus) in zip(("least", "greatest"), ends, strict=False):
                support = scenario.support
                values = _impedance(support, body, modulus, hz)
                found.append(
                    Impedance(
                        support, soil, modulus, values, ratio if len(by_damping) > 1 else None
                    )
                )
    doubts = (
        d for each in installation.supports for d in each.doubts(analysis.body, math.tau * hz.max())
    )
    warnings = list(dict.fromkeys([*project.warnings, *filter(None, doubts)]))
    return Springs(project, analysis.body, hz, found, warnings)


def _impedance(support: Support, body: Body, modulus: float, hz: Array) -> Complex:
    omega = np.maximum(math.tau * hz, _STILL)
    real, dashpot = support.springs(body, np.full(len(hz), modulus), omega)
    imag = omega[:, None, None] * dashpot
    size = np.sqrt(np.hypot(diagonal(real), diagonal(imag)))
    least = ROUND_OFF * size[:, :, None] * size[:, None, :]
    return np.asarray(real * (np.abs(real) > least) + 1j * imag * (np.abs(imag) > least) + 0.0)
