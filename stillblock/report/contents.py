"""Which sections make up the report of each study. A `brief` report is for the terminal."""

from dataclasses import replace
from typing import Any

from stillblock.project.project import Project
from stillblock.report.control import control_of
from stillblock.report.document import Report, Section
from stillblock.report.figures import front as front_figures
from stillblock.report.figures import shape, vibration
from stillblock.report.figures import sweep as sweep_figures
from stillblock.report.figures import verdict as verdict_figures
from stillblock.report.sections import (
    calculation,
    construction,
    cure,
    ground,
    inputs,
    search,
    studies,
    unsteady,
    verdict,
)
from stillblock.report.sections.dimensions import dimensions
from stillblock.report.sections.hand_checks import hand_checks
from stillblock.report.sections.neighbours import neighbours
from stillblock.report.sections.verification import verification
from stillblock.report.sections.workings import workings
from stillblock.report.supports.table import wording_for
from stillblock.studies.calibrate.diagnosis import diagnose
from stillblock.studies.calibrate.job import Calibration
from stillblock.studies.results.front import Front
from stillblock.studies.results.result import Result
from stillblock.studies.results.sweep import Sweep
from stillblock.studies.springs import Springs
from stillblock.studies.sweep.sensitivity import Sensitivity

Study = Result | Front | Calibration | Sweep | Sensitivity | Springs


def project_of(study: Study) -> Project | None:
    """None for a sweep, which has many projects."""
    return getattr(getattr(study, "result", study), "project", None)


def page(study: Study, brief: bool = False) -> Report:
    report = _page(study, brief)
    project = project_of(study)
    return report if brief or project is None else replace(report, control=control_of(project))


def _page(study: Study, brief: bool) -> Report:
    if isinstance(study, Result):
        return _design(study, brief)
    if isinstance(study, Front):
        return _design(study.nearest, brief) if study.nearest else _front(study, brief)
    if isinstance(study, Calibration):
        return _calibration(study, brief)
    if isinstance(study, Springs):
        return _springs(study, brief)
    return _sweep(study) if isinstance(study, Sweep) else _tornado(study)


def _opening(result: Result) -> list[Section]:
    return [*verdict.beside_the_verdict(result), Section("Dimensions", [dimensions(result)])]


def _design(result: Result, brief: bool) -> Report:
    sections = _opening(result) + (_brief_sections(result) if brief else _full_sections(result))
    return Report(result.project.title, verdict.headline(result), result.passes, sections)


def _brief_sections(result: Result) -> list[Section]:
    project = result.project
    sections = [
        Section("Rules", [verdict.rules(result, brief=True)]),
        *verification(result, brief=True),
        unsteady.transients(result, brief=True),
        unsteady.random_loads(result),
        neighbours(result, brief=True),
        Section("Resonances", [ground.resonances(result.resonance_bands, result.basis.units)]),
        *cure.retrofit(result),
        *search.why(result),
        construction.settlement(result, brief=True),
    ]
    if result.basis.rates:
        sections.append(calculation.cost(result))
    if any("load_sheet" in entry.key for entry in project.basis.entries):
        sections.append(Section("Read from load sheets", [inputs.dynamic_loads(project)]))
    return [*sections, inputs.assumed(project), verdict.site_notes(result)]


def _full_sections(result: Result) -> list[Section]:
    project = result.project
    alone = (
        "Each curve is one machine alone, at its worst point and direction, held at each speed"
        " until steady."
    )
    sections = [
        verdict.site_notes(result),
        *([] if result.passes else search.why(result)),
        Section("The foundation", [shape.foundation(result), shape.plan(result)]),
        Section("Rules", [verdict_figures.utilisation(result), verdict.rules(result)]),
        *verification(result),
        *cure.retrofit(result),
        *(search.why(result) if result.passes else []),
        Section(
            "Modes against the forbidden bands",
            [
                verdict_figures.modes(result),
                ground.resonances(result.resonance_bands, result.basis.units),
            ],
        ),
        *wording_for(result.basis.installation).sections(result),
        *ground.under_a_design(result),
    ]
    if project.basis.installation.orders:
        sections += [
            Section("Amplitude through run-up", [alone, vibration.response(result)]),
            Section(
                "Against published limits",
                [
                    "Each order alone. Only the rules above decide the verdict.",
                    vibration.limits(result),
                ],
            ),
        ]
    sections += [
        unsteady.transients(result),
        unsteady.random_loads(result),
        neighbours(result),
        calculation.methods(result),
        construction.settlement(result),
        construction.reinforcement(result),
        construction.anchor_bolts(result),
        calculation.cost(result),
        inputs.understood(project),
        inputs.assumed(project),
        inputs.loads(result),
        calculation.mass_properties(result),
        calculation.springs(result),
        calculation.motion(result),
        calculation.reactions(result),
        workings(result),
        hand_checks(result),
    ]
    return sections


def _front_design(number: int, result: Result) -> dict[str, Any]:
    return {
        "name": f"Design {number}: {verdict.headline(result)}",
        "parts": [
            result.warnings + result.doubts,
            dimensions(result),
            verdict.rules(result, brief=True),
        ],
        "charts": [
            shape.foundation(result),
            shape.plan(result),
            vibration.response(result, steps=50),
        ],
        "toml": result.to_toml(),
    }


def _front(front: Front, brief: bool) -> Report:
    project = front.project
    count = len(front.designs)
    words = (
        f"{count} designs pass, and none beats another."
        if count > 1
        else "One design beats all others."
    )
    table = Section("Along the front", [studies.front_table(front)])
    warnings = list(project.warnings)
    doubtful = sum(
        len(design.warnings + design.doubts) > len(project.warnings) for design in front.designs
    )
    if doubtful:
        warnings.append(
            f"{doubtful} of the designs have doubts of their own, shown with each in report.html."
        )
    alert = Section("Warnings", [warnings], alert=True)
    if brief:
        sections = [
            Section("The trade", [studies.halving(front)]),
            table,
            inputs.assumed(project),
            alert,
        ]
        return Report(project.title, words, True, sections)
    charts = [front_figures.front_chart(front)]
    if len(front.objectives) > 2:
        charts.append(front_figures.parallel(front))
    lead = (
        f"{studies.halving(front)} In report.html, click a design to see it. The front is the"
        " best found, and is not proved."
    )
    sections = [
        Section("The front", [lead, *charts]),
        table,
        alert,
        inputs.understood(project),
        inputs.assumed(project),
    ]
    designs = [
        _front_design(number, design) for number, design in enumerate(front.designs, start=1)
    ]
    return Report(project.title, words, True, sections, designs, front.knee or 0)


def _calibration(study: Calibration, brief: bool) -> Report:
    fitted = ", ".join(f"{name} {value}" for name, value, _ in study.lines())
    sections = [
        Section("Warnings", [study.warnings], alert=True),
        cure.fitted_soil(study),
        cure.diagnosis(study.existing, *diagnose(study.existing)),
        *([] if brief else [inputs.understood(study.project)]),
        inputs.assumed(study.project),
    ]
    return Report(study.project.title, f"Fitted: {fitted}.", None, sections)


def _springs(study: Springs, brief: bool) -> Report:
    sections = [
        Section("Warnings", [study.warnings], alert=True),
        ground.profile(study),
        *ground.impedances(study),
        *([] if brief else [inputs.understood(study.project)]),
        inputs.assumed(study.project),
    ]
    words = "Impedance about the centroid of the base, with x along the shaft and z up."
    return Report(study.project.title, words, None, sections)


def _sweep(sweep: Sweep) -> Report:
    solved = [row for row in sweep.rows if row["error"] is None]
    passed = sum(row["passes"] for row in solved)
    words = f"{passed} of {len(sweep.rows)} cases pass."
    if errors := len(sweep.rows) - len(solved):
        words += f" {errors} could not be run."
    plotted = [
        name
        for name in ("volume_m3", "amplitude_m", "lowest_mode_hz")
        if len({row[name] for row in solved}) > 1
    ]
    if solved and not plotted:
        plotted = ["amplitude_m"]
    charts = [sweep_figures.sweep_chart(sweep, name) for name in plotted]
    warnings = [
        f"Case {number}: {row['warnings']}"
        for number, row in enumerate(sweep.rows, start=1)
        if row.get("warnings")
    ]
    sections = [
        Section("Cases", [*charts, studies.sweep_table(sweep)]),
        Section("Warnings", [warnings], alert=True),
    ]
    return Report("Sweep", words, sweep.passes, sections)


def _tornado(study: Sensitivity) -> Report:
    result = study.result
    charts = [sweep_figures.tornado(study, name) for name in study.base]
    sections = [
        *_opening(result),
        Section("What moves it", [*charts, studies.tornado_table(study)]),
        verdict.site_notes(result),
    ]
    return Report(result.project.title, verdict.headline(result), result.passes, sections)
