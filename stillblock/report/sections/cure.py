"""The fitted soil, the diagnosis, and what a retrofit does."""

from stillblock.project.units.display import Units
from stillblock.report.document import Section, Table
from stillblock.report.figures import cure as figures
from stillblock.report.figures.shape import mode_shape
from stillblock.report.sections.verdict import failed_rules
from stillblock.studies.calibrate.job import Calibration
from stillblock.studies.results.result import Result
from stillblock.studies.retrofit.cure import Cure, CuredResult


def fitted_soil(calibration: Calibration) -> Section:
    units = calibration.project.basis.units
    survey = calibration.survey
    rows = []
    for reading, row in zip(survey.measured, calibration.residual_rows, strict=True):
        kind = "amplitude" if reading.kind == "amplitude" else "velocity"
        resonance = (
            f" (peak; fitted {units.show(row['fitted_peak_hz'], 'speed')})"
            if reading.resonance
            else ""
        )
        measured = "" if reading.value is None else units.show(reading.value, kind, 3)
        residual = "" if reading.value is None else f"{row['residual']:+.0%}"
        where = f"{row['direction']} at {units.place(reading.at)}"
        rows.append(
            (
                units.show(reading.speed, "speed") + resonance,
                where,
                measured,
                units.show(row["fitted"], kind, 3),
                residual,
            )
        )
    concrete = (
        "elastic" if calibration.elastic else calibration.project.basis.installation.structure.model
    )
    basis = (
        f"By the {survey.method.name} method, with {concrete} concrete. The ranges assume standard"
        f" errors of {100 * survey.amplitude_error:g} % in amplitude and"
        f" {100 * survey.speed_error:g} % in a resonant speed."
    )
    residuals = Table(
        ("Speed", "Where", "Measured", "Fitted", "Residual"),
        rows,
        "Amplitudes are zero-to-peak, however they were typed.",
    )
    return Section(
        "The fitted soil",
        [
            Table(("Fitted", "Value", "95 % range"), calibration.lines(), basis),
            figures.fit(calibration),
            residuals,
        ],
    )


def diagnosis(existing: Result, sentences: list[str], mode: int) -> Section:
    verdict = "passes" if existing.passes else f"FAILS {failed_rules(existing)}"
    stands = f"As it stands, the foundation {verdict}."
    return Section("Diagnosis", [stands, sentences, mode_shape(existing, mode)])


def retrofit(result: Result) -> list[Section]:
    if not isinstance(result, CuredResult):
        return []
    cure, units = result.cure, result.basis.units
    before = cure.before.verification or cure.before
    after = result.verification or result
    change = (
        "The worst amplitude while running goes from"
        f" {units.show(before.amplitude_m, 'amplitude', 3)} to"
        f" {units.show(after.amplitude_m, 'amplitude', 3)}"
    )
    if result.verified:
        change += ", by the elastic model"
    if cure.calibration:
        change += ", over the whole fitted range"
    change += "."
    if not result.passes:
        change = f"No mat that was tried cures it. This is the best that was found. {change}"
    return [
        *([fitted_soil(cure.calibration)] if cure.calibration else []),
        diagnosis(
            cure.before,
            cure.diagnosis,
            cure.troubled_mode,
        ),
        Section(
            "Before and after",
            [change, figures.before_and_after(result), figures.cure_front(result)],
        ),
        Section("The joint with the old concrete", [_joints(cure, units)]),
        Section("With no new concrete", [_safe_speeds(cure, units)]),
    ]


def _joints(cure: Cure, units: Units) -> Table:
    kinds = ("shear_flow", "moment_flow", "shear_flow", "shear_flow", "moment_flow")
    rows = []
    for joint in cure.joints:
        forces = (
            joint.shear,
            joint.moment,
            joint.in_plane,
            joint.hanging_shear,
            joint.hanging_moment,
        )
        cells = (units.show(force, kind, 3) for force, kind in zip(forces, kinds, strict=True))
        rows.append((joint.side, *cells))
    caption = (
        "Unfactored, for each length of joint. The first three alternate, so check the dowels for"
        " fatigue. The last two arise if the soil settles and leaves the mat hanging."
    )
    return Table(
        ("Side", "Shear", "Moment", "In plane", "Hanging shear", "Hanging moment"), rows, caption
    )


def _safe_speeds(cure: Cure, units: Units) -> list[str]:
    return [
        (
            f"{name} can run at {', or '.join(units.span(*span, 'speed') for span in spans)}."
            if spans
            else f"{name} passes at no speed from a tenth of its top speed up."
        )
        for name, spans in cure.safe_speeds.items()
    ]
