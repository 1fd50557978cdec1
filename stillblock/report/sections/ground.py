"""The layers under a foundation, its impedance against frequency, and its resonances."""

import math
from dataclasses import replace

import numpy as np

from stillblock.models.axes import MOTIONS
from stillblock.models.constants import GRAVITY
from stillblock.models.dynamics.resonance.bands import ResonanceBand
from stillblock.models.ground.strata import Strata
from stillblock.models.supports.support import AT_REST
from stillblock.project.units.display import Units
from stillblock.report.document import Part, Section, Table
from stillblock.report.figures import ground as figures
from stillblock.report.supports.table import wording_for
from stillblock.studies.results.result import Result
from stillblock.studies.results.supports.table import findings_for
from stillblock.studies.springs import Impedance, Springs, springs_of

_KINDS = ("stiffness",) * 3 + ("turning_stiffness",) * 3


def profile(study: Springs) -> Section:
    """Empty unless a method solves the layers themselves."""
    basis = study.project.basis
    body = study.body
    soils: dict[str, Strata] = {}
    for impedance in study.impedances:
        if strata := wording_for(basis.installation).strata(
            impedance.support, body, impedance.modulus
        ):
            soils.setdefault(f"{impedance.soil} modulus", strata)
    if not soils:
        return Section("The ground", [])
    units = basis.units
    profiles = list(soils.values())
    least, greatest = profiles[0], profiles[-1]
    rows = [
        (
            units.span(top, bottom, "length", 3)
            if math.isfinite(bottom)
            else f"below {units.show(top, 'length', 3)}",
            units.span(soft.modulus, stiff.modulus, "modulus", 3),
            f"{soft.poisson:g}",
            units.show(soft.density * GRAVITY, "unit_weight", 3),
            f"{soft.damping:g}",
        )
        for soft, stiff, top, bottom in zip(
            least.layers, greatest.layers, least.tops, least.bottoms, strict=True
        )
    ]
    headings = ("Depth", "Shear modulus", "Poisson's ratio", "Unit weight", "Material damping")
    caption = "The layers as they are solved."
    if least.on_rock:
        caption += " Rigid rock lies under them."
    water = basis.installation.structure.site.water_depth
    reach = 2 * math.sqrt(body.base.area[0])
    chart = figures.profile(soils, float(body.depth[0]), water, reach, units)
    return Section("The ground", [chart, Table(headings, rows, caption)])


def _case_name(study: Springs, impedance: Impedance) -> str:
    """The method, and the soil and damping too if the study has more than one of them."""
    one_soil = all(case.soil == impedance.soil for case in study.impedances)
    if one_soil and impedance.damping is None:
        return impedance.support.name
    case = impedance.case.replace(impedance.soil, f"{impedance.soil} modulus")
    return f"{impedance.support.name}, {case}"


def _tables(study: Springs, impedance: Impedance) -> list[Table]:
    units = study.project.basis.units
    diagonal = impedance.values.diagonal(0, 1, 2)
    unit = f"in {units.label(_KINDS[0])} and {units.label(_KINDS[-1])}."
    captions = (
        f"Stiffness K, the real part, {unit}",
        f"Damping w C, the imaginary part, {unit} The JSON and springs.csv add the couplings.",
    )
    return [
        Table(
            ("Hz", *MOTIONS),
            [
                (f"{hz:g}", *map(units.number, row, _KINDS))
                for hz, row in zip(study.hz, part, strict=True)
            ],
            caption,
        )
        for part, caption in zip((diagonal.real, diagonal.imag), captions, strict=True)
    ]


def impedances(study: Springs) -> list[Section]:
    formula = wording_for(study.project.basis.installation).formula
    return [
        Section(
            f"Impedance: {_case_name(study, impedance)}",
            [
                formula(impedance.support) if impedance.soil == "least" else "",
                figures.impedance(study, number),
                *_tables(study, impedance),
            ],
        )
        for number, impedance in enumerate(study.impedances)
    ]


def _beside_hand_methods(result: Result) -> Table:
    installation, units = result.basis.installation, result.basis.units
    springs = {}
    for method, (support, *_) in findings_for(installation).other_methods(installation).items():
        softest = np.array([support.modulus.low])
        at_rest = np.array([AT_REST])
        springs[method] = np.diag(
            support.modal_springs(result.analysis.body, softest, at_rest)[0][0]
        )
    rows = [
        (motion, *(units.show(diagonal[i], _KINDS[i], 3) for diagonal in springs.values()))
        for i, motion in enumerate(MOTIONS)
    ]
    caption = "On the softest soil. The hand methods take one equivalent modulus for each motion."
    return Table(("Springs at rest", *springs), rows if springs else [], caption)


def under_a_design(result: Result) -> list[Section]:
    """Where a method solves the layers: the profile, and that method's impedance."""
    installation = result.basis.installation
    strata = wording_for(installation).strata
    body = result.analysis.body
    if not any(strata(support, body, 1.0) for support in installation.supports):
        return []
    study = springs_of(result.project, result.analysis)
    study = replace(
        study, impedances=[case for case in study.impedances if strata(case.support, body, 1.0)]
    )
    words = "On the softest soil, as the response uses them. Stiffer soil moves them to the right."
    parts: list[Part] = [words, figures.impedance(study), _beside_hand_methods(result)]
    return [profile(study), Section("Stiffness and damping against frequency", parts)]


def accepted_note(accepted_as_damped: bool) -> str:
    return ", accepted as damped" if accepted_as_damped else ""


def resonances(bands: list[ResonanceBand], units: Units) -> Table:
    rows = [
        (
            band.method,
            band.motion,
            units.span(band.min_hz, band.max_hz, "frequency"),
            units.span(band.min_hz, band.max_hz, "speed"),
            f"{band.magnification:.2f}" + accepted_note(band.accepted_as_damped),
        )
        for band in bands
    ]
    caption = (
        "Resonances are peaks of magnification at full radiation, from the softest to the stiffest"
        " soil. The frequency rule goes by these and not by the modes. A peak under 2 forbids"
        " nothing."
    )
    return Table(("Method", "Mostly", "Resonance", "As a speed", "Magnification"), rows, caption)
