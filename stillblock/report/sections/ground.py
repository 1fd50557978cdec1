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
    basis, body, soils = study.project.basis, study.body, dict[str, Strata]()
    for each in study.impedances:
        if strata := wording_for(basis.installation).strata(each.support, body, each.modulus):
            soils.setdefault(f"{each.soil} modulus", strata)
    if not soils:
        return Section("The ground", [])
    units, (least, *_), (*_, greatest) = basis.units, soils.values(), soils.values()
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
    caption = "The layers as they are solved." + " Rigid rock lies under them." * least.on_rock
    water, reach = basis.installation.structure.site.water_depth, 2 * math.sqrt(body.base.area[0])
    chart = figures.profile(soils, float(body.depth[0]), water, reach, units)
    return Section("The ground", [chart, Table(headings, rows, caption)])


def _named(study: Springs, each: Impedance) -> str:
    ranged = any(other.soil != each.soil for other in study.impedances) or each.damping is not None
    return each.support.name + f", {each.case.replace(each.soil, f'{each.soil} modulus')}" * ranged


def _tables(study: Springs, each: Impedance) -> list[Table]:
    units, own = study.project.basis.units, each.values.diagonal(0, 1, 2)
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
        for part, caption in zip((own.real, own.imag), captions, strict=True)
    ]


def impedances(study: Springs) -> list[Section]:
    formula = wording_for(study.project.basis.installation).formula
    return [
        Section(
            f"Impedance: {_named(study, each)}",
            [
                formula(each.support) * (each.soil == "least"),
                figures.impedance(study, number),
                *_tables(study, each),
            ],
        )
        for number, each in enumerate(study.impedances)
    ]


def _beside_hand_methods(result: Result) -> Table:
    installation, units, springs = result.basis.installation, result.basis.units, {}
    for method, (support, *_) in findings_for(installation).other_methods(installation).items():
        softest, still = np.array([support.modulus.low]), np.array([AT_REST])
        springs[method] = np.diag(support.modal_springs(result.analysis.body, softest, still)[0][0])
    rows = [
        (motion, *(units.show(each[i], _KINDS[i], 3) for each in springs.values()))
        for i, motion in enumerate(MOTIONS)
    ]
    caption = "On the softest soil. The hand methods take one equivalent modulus for each motion."
    return Table(("Springs at rest", *springs), rows if springs else [], caption)


def under_a_design(result: Result) -> list[Section]:
    """Where a method solves the layers: the profile, and that method's impedance."""
    installation = result.basis.installation
    strata, body = wording_for(installation).strata, result.analysis.body
    if not any(strata(each, body, 1.0) for each in installation.supports):
        return []
    study = springs_of(result.project, result.analysis)
    study = replace(study, impedances=[e for e in study.impedances if strata(e.support, body, 1.0)])
    words = "On the softest soil, as the response uses them. Stiffer soil moves them to the right."
    parts: list[Part] = [words, figures.impedance(study), _beside_hand_methods(result)]
    return [profile(study), Section("Stiffness and damping against frequency", parts)]


def resonances(peaks: list[ResonanceBand], units: Units) -> Table:
    rows = [
        (
            peak.method,
            peak.motion,
            units.span(peak.min_hz, peak.max_hz, "frequency"),
            units.span(peak.min_hz, peak.max_hz, "speed"),
            f"{peak.magnification:.2f}" + ", accepted as damped" * peak.accepted_as_damped,
        )
        for peak in peaks
    ]
    caption = (
        "Resonances are peaks of magnification at full radiation, from the softest to the stiffest"
        " soil. The frequency rule goes by these and not by the modes. A peak under 2 forbids"
        " nothing."
    )
    return Table(("Method", "Mostly", "Resonance", "As a speed", "Magnification"), rows, caption)
