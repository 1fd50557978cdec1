"""The soil that explains what was measured."""

from dataclasses import dataclass, replace
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

from stillblock.constraints.measured import exceeds_a_limit, running_readings
from stillblock.models.arrays import Span
from stillblock.models.axes import DIRECTIONS
from stillblock.models.ground.soil import Soil
from stillblock.models.structures.designs import Designs
from stillblock.models.ties import ROUND_OFF, first_greatest
from stillblock.project.project import Project
from stillblock.project.schema.document import FORMAT
from stillblock.studies.calibrate.diagnosis import diagnose
from stillblock.studies.calibrate.fitted_soil import fitted_changes, keeps_layers, model_to_fit
from stillblock.studies.calibrate.fitting import (
    BOUNDS,
    CONFIDENCE,
    RISE,
    Fit,
    Survey,
    fitted_ranges,
    local_fits,
)
from stillblock.studies.check.job import judged
from stillblock.studies.results.data_frames import data_frame
from stillblock.studies.results.result import Result
from stillblock.studies.results.supports.table import findings_for

if TYPE_CHECKING:
    import pandas as pd

# Fits this close in chi-squared are told apart only by the project's first guess.
_DEAD_HEAT = 0.05
_PLAIN_MISS = 0.01


@dataclass(frozen=True)
class Fitted:
    value: float
    range: Span

    def to_dict(self) -> dict[str, float]:
        return {"value": self.value, "min": self.range.low, "max": self.range.high}


@dataclass(frozen=True, repr=False)
class Calibration:
    """Each fitted value has its 95 % range. `rivals` explain the measurements about as well."""

    project: Project
    survey: Survey
    fit: Fit
    shear_modulus: Fitted
    damping: Fitted
    load_factor: Fitted | None
    rivals: list[Fit]
    doubts: list[str]

    def changes(self, modulus: Span, damping: Span, load_factor: float) -> dict[str, Any]:
        """What puts this soil in the project, in place of whatever described it."""
        return fitted_changes(self.project, self.survey.method, modulus, damping, load_factor)

    def at(self, fit: Fit) -> dict[str, Any]:
        modulus, damping = np.exp(fit.soil).tolist()
        return self.changes(Span.at(modulus), Span.at(damping), fit.load_factor)

    @cached_property
    def calibrated(self) -> Project:
        """The project with the best fit in it."""
        return self.project.changed(self.at(self.fit))

    @cached_property
    def existing(self) -> Result:
        """The verdict on the foundation that was measured, on the fitted soil."""
        return judged(self.calibrated, as_built(self.project))

    @cached_property
    def diagnosis(self) -> list[str]:
        """Which order excites which mode, in sentences."""
        return diagnose(self.existing)[0]

    @property
    def elastic(self) -> bool:
        """Whether the concrete was fitted as an elastic solid, and not as a rigid body."""
        return bool(self.project.basis.installation.verifying)

    @property
    def warnings(self) -> list[str]:
        """Doubts about the input and about the fit."""
        return [*self.project.warnings, *self.doubts]

    @cached_property
    def residual_rows(self) -> list[dict[str, Any]]:
        values, speeds = self.survey.compare(self.fit.soil[None])
        return [
            {
                "speed_hz": reading.speed,
                "direction": DIRECTIONS[reading.direction],
                "quantity": (
                    "amplitude_m" if reading.kind == "amplitude" else f"velocity_{reading.kind}_m_s"
                ),
                "measured": reading.value,
                "fitted": fitted,
                "residual": None if reading.value is None else reading.value / fitted - 1,
                "fitted_peak_hz": speed if reading.resonance else None,
            }
            for reading, fitted, speed in zip(
                self.survey.measured,
                (values[0] * self.fit.load_factor).tolist(),
                speeds[0].tolist(),
                strict=True,
            )
        ]

    @property
    def shortfall(self) -> float:
        """The factor on the loads by which the fit reaches every reading that breaks a limit."""
        installation, limits = self.project.basis.installation, self.project.basis.limits
        rows = zip(self.survey.measured, self.residual_rows, strict=True)
        factors = [
            1 + row["residual"]
            for reading, row in rows
            if reading in running_readings(installation)
            and exceeds_a_limit(reading, installation, limits)
        ]
        return max([1.0, *factors])

    @property
    def residuals(self) -> "pd.DataFrame":
        """A row for each reading: what was measured, what the fit gives, and their ratio less 1."""
        return data_frame(self.residual_rows)

    @property
    def _modulus_name(self) -> str:
        layered = keeps_layers(self.survey.method.soil)
        return "shear modulus of the top layer" if layered else "shear modulus"

    def lines(self) -> list[tuple[str, str, str]]:
        """The name, best value and range of each fitted value, in the user's units."""
        units = self.project.basis.units
        fitted = (
            (self._modulus_name, self.shear_modulus, "modulus"),
            ("damping", self.damping, "number"),
            ("load factor", self.load_factor, "number"),
        )
        return [
            (
                name,
                units.show(estimate.value, kind, 3),
                units.span(estimate.range.low, estimate.range.high, kind, 3),
            )
            for name, estimate, kind in fitted
            if estimate is not None
        ]

    def to_toml(self) -> str:
        """The project file with the best fit in [soil], and the ranges in a comment."""
        ranges = "; ".join(f"{name} {span}" for name, _, span in self.lines())
        return (
            f"# [soil] holds the best fit. The {CONFIDENCE:.0%} ranges:"
            f" {ranges}.\n{self.calibrated.to_toml()}"
        )

    def to_dict(self) -> dict[str, Any]:
        """The JSON document."""
        return {
            "format": FORMAT,
            "method": self.survey.method.name,
            "elastic": self.elastic,
            "confidence": CONFIDENCE,
            "shear_modulus_pa": self.shear_modulus.to_dict(),
            "damping": self.damping.to_dict(),
            "load_factor": None if self.load_factor is None else self.load_factor.to_dict(),
            "residuals": self.residual_rows,
            "rival_fits": [
                {
                    "shear_modulus_pa": float(np.exp(f.soil[0])),
                    "damping": float(np.exp(f.soil[1])),
                    "load_factor": f.load_factor,
                }
                for f in self.rivals
            ],
            "diagnosis": self.diagnosis,
            "warnings": self.warnings,
        }

    def __repr__(self) -> str:
        return f"<Calibration: {', '.join(f'{name} {value}' for name, value, _ in self.lines())}>"

    def _repr_html_(self) -> str:
        rows = [
            dict(zip(("fitted", "value", "95 % range"), line, strict=True)) for line in self.lines()
        ]
        words = "".join(f"<p>{escape(text)}</p>" for text in (*self.diagnosis, *self.warnings))
        return data_frame(rows).to_html(index=False) + words


def as_built(project: Project) -> dict[str, float]:
    """The foundation that stands. A mat that is still to be chosen, or is new, is no part of it."""
    variables = project.basis.space.variables
    if unknown := [
        v for v in variables if not v.key.startswith(("mat.extent", "mat.thickness", "mat.topping"))
    ]:
        cause = "this foundation stands, so this needs its one value."
        raise project.refusal(cause, *(variable.place for variable in unknown))
    design = Designs.of(**project.basis.space.fixed)
    structure = project.basis.installation.structure
    return structure.as_built(design.bare() if variables else design).row(0)


def calibrate(project: Project) -> Calibration:
    """Fit shear modulus and damping to the project's measurements.

    It fits elastic concrete on layered ground, or with `verify = false` the project's first method.
    Layers keep their proportions, and the modulus is the top one's.

    >>> import stillblock as sb
    >>> round(sb.calibrate(sb.example("old-mat")).shear_modulus.value / 1e6)
    55
    """
    from scipy.special import chdtri

    method = project.basis.installation.support
    settings = project.basis.calibration
    if not project.basis.installation.measurements:
        raise project.refusal("calibrate needs at least one [[measurement]].", ("measurement",))
    if not findings_for(project.basis.installation).fitted or method.soil is None:
        raise project.refusal(
            "calibrate fits soil, and there is none under isolators or given springs.",
            ("measurement",),
        )
    survey = Survey(
        project.basis.installation,
        model_to_fit(judged(project, as_built(project))),
        project.basis.installation.measurements,
        settings.amplitude_error,
        settings.speed_error,
        settings.fit_load,
    )
    _refuse_still_points(project, survey)
    fits = local_fits(survey)
    tied = [fit for fit in fits if fit.chi_squared <= fits[0].chi_squared + _DEAD_HEAT]
    first_guess = np.log(survey.method.modulus.middle)
    fit = min(tied, key=lambda candidate: round(abs(candidate.soil[0] - first_guess), 1))

    doubts = []
    rise = RISE
    unknowns = 3 if settings.fit_load else 2
    freedom = max(survey.data - unknowns, 1)
    if fit.chi_squared > chdtri(freedom, 1 - CONFIDENCE):
        miss = "The model misses the measurements by more than their assumed error"
        # One sound survey in twenty misses by this much, so only a plainer miss widens the ranges.
        if fit.chi_squared > chdtri(freedom, _PLAIN_MISS):
            rise *= fit.chi_squared / freedom
            miss += ", so the ranges are widened"
        doubts.append(f"{miss}. Check the loads, the masses, and peak against rms.")
    ranges = fitted_ranges(survey, fit, rise)
    rivals: list[Fit] = []
    for candidate in fits:
        apart = all(abs(candidate.soil[0] - rival.soil[0]) > 0.05 for rival in rivals)
        outside = not ranges[0].low <= np.exp(candidate.soil[0]) <= ranges[0].high
        if candidate.chi_squared <= fit.chi_squared + rise and outside and apart:
            rivals.append(candidate)
    modulus, damping, load = map(Fitted, (*np.exp(fit.soil).tolist(), fit.load_factor), ranges)
    if ranges[1].high > 10 * ranges[1].low and not any(r.value for r in survey.measured):
        modulus, damping, fit = _with_assumed_damping(survey, method.soil, modulus, damping, fit)
    result = Calibration(
        project, survey, fit, modulus, damping, load if settings.fit_load else None, rivals, doubts
    )
    return replace(result, doubts=doubts + _doubts(result))


def _with_assumed_damping(
    survey: Survey, soil: Soil, modulus: Fitted, damping: Fitted, fit: Fit
) -> tuple[Fitted, Fitted, Fit]:
    """A resonant speed alone says nothing of damping, so the project's own is kept."""
    assumed = float(np.clip(soil.damping or soil.material_damping, 0.01, damping.range.high))
    soils = np.log([[g, assumed] for g in np.geomspace(modulus.range.low, modulus.range.high, 400)])
    scores = survey.chi_squared(soils)
    chosen = Fit(soils[first_greatest(-scores, ROUND_OFF)], 1.0, float(scores.min()))
    return (
        Fitted(float(np.exp(chosen.soil[0])), modulus.range),
        Fitted(assumed, damping.range),
        chosen,
    )


def _refuse_still_points(project: Project, survey: Survey) -> None:
    soil = np.log([[survey.method.modulus.middle, 0.1]])
    for reading in dict.fromkeys(replace(r, speed=1.0, value=None) for r in survey.measured):
        speed = np.array([[project.basis.installation.machines[reading.machine].speed.high]])
        by_direction = [
            survey.predict(replace(reading, direction=d), soil, speed)[0, 0] for d in range(3)
        ]
        if by_direction[reading.direction] <= 1e-9 * max(by_direction) or max(by_direction) < 1e-20:
            raise project.refusal(
                f"the stated loads cause no motion along {DIRECTIONS[reading.direction]} at "
                f"{project.basis.units.place(reading.at)}, so no soil can explain a reading there. "
                "Check the direction (x runs along the shaft) and the loads.",
                ("measurement",),
            )


def _doubts(result: Calibration) -> list[str]:
    units = result.project.basis.units
    sentences = []
    if result.shortfall > 1.01:
        sentences.append(
            f"A reading at running speed is over the limit, and {result.shortfall - 1:.0%} above"
            " the fitted model. A retrofit raises the loads by as much."
        )
    for rival in result.rivals:
        modulus, damping = np.exp(rival.soil).tolist()
        sentences.append(
            "Another fit explains the measurements about equally well: a shear modulus of"
            f" {units.show(modulus, 'modulus', 3)} with damping {damping:.2g}. Measure at more"
            " speeds or points to tell them apart."
        )
    fitted = (
        ("shear modulus", result.shear_modulus, 1.6),
        ("damping", result.damping, 3.0),
        ("load factor", result.load_factor, 2.5),
    )
    for column, (name, estimate, widest) in enumerate(fitted):
        if estimate is None:
            continue
        on_edge = (
            column < 2
            and np.isclose(
                np.log([estimate.range.low, estimate.range.high]), BOUNDS[:, column]
            ).any()
        )
        if on_edge or estimate.range.high > widest * estimate.range.low:
            sentences.append(
                f"The measurements cannot fix the {name}. Add readings at the peak and on both"
                " sides of it."
            )
    basis = result.project.basis
    kept = [result.survey.method.name]
    named = len(basis.installation.methods) > 1 or basis.stated("analysis", "methods")
    if named and result.survey.method.soil_under_base and list(basis.installation.methods) != kept:
        sentences.append(
            "A fitted soil holds only for the method that it was fitted by, so only"
            f" {result.survey.method.name} is kept."
        )
    return sentences
