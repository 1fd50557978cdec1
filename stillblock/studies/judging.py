"""From one design to its result."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from stillblock.constraints.limits import Limits
from stillblock.constraints.resonance import accepted_as_damped
from stillblock.constraints.rulebook import rules_for
from stillblock.models.analysis import Analysis
from stillblock.models.cost import Rates, quantities
from stillblock.models.dynamics.anvils import modes_with_anvils
from stillblock.models.dynamics.mode_shapes import Shape, mode_shapes
from stillblock.models.forces.anchor_bolts import bolt_forces
from stillblock.models.structures.designs import Designs
from stillblock.project.project import Project
from stillblock.studies import validity
from stillblock.studies.doubts import doubts
from stillblock.studies.results.judgement import Judgement, finite, most_used
from stillblock.studies.results.result import Mode, Result
from stillblock.studies.supports.table import findings_for

QUANTITY_KINDS = {
    "concrete": ("volume", "m^3"),
    "formwork": ("area", "m^2"),
    "excavation": ("volume", "m^3"),
    "reinforcement": ("steel", "kg"),
    "piles": ("length", "m"),
}


def judge(project: Project, design: dict[str, float], remarks: Sequence[str] = ()) -> Result:
    """`remarks` lead the warnings."""
    basis = project.basis
    installation, limits, designs = basis.installation, basis.limits, Designs.of(**design)
    analysis, own = Analysis(installation, designs), findings_for(installation)
    judgements = [Judgement.of(rule, analysis, limits) for rule in rules_for(installation, limits)]
    failures = [each for each in judgements if not (each.passes or each.advisory)]
    shapes = _shapes(analysis)
    modes = _modes_with_anvils(analysis, shapes) or _modes(analysis, limits, shapes)
    items = _cost_items(analysis, basis.rates) if basis.rates else []
    cautions = validity.warnings(basis, analysis, modes)
    return Result(
        project=project,
        passes=bool(analysis.stable[0]) and not failures,
        volume_m3=round(float(installation.volume(designs)[0]), 10),
        new_volume_m3=round(float(installation.new_volume(designs)[0]), 10),
        dimensions_m={
            name: round(value, 10) + 0.0
            for name, value in installation.structure.dimensions(design).items()
        },
        amplitude_m=finite(analysis.amplitude[0]),
        velocity_m_s=finite(analysis.velocity[0]),
        soil_pressure_pa=finite(own.soil_pressure(analysis)),
        frequency_margin=1 - float(analysis.nearness[0]),
        plan_area_m2=float(analysis.body.base.area[0]),
        cost=sum(item["cost"] for item in items) if items else None,
        warnings=list(dict.fromkeys([*remarks, *basis.warnings, *cautions])),
        notes=validity.site_notes(basis, analysis),
        design=design,
        analysis=analysis,
        judgements=judgements,
        failures=failures,
        governing=most_used(judgements),
        mode_list=modes,
        shapes=shapes,
        bolts=[
            forces
            for machine in installation.machines
            if machine.anchors
            for forces in bolt_forces(analysis, machine, machine.anchors)
        ],
        cost_items=items,
        of_support=own.document(analysis),
        find_doubts=lambda: doubts(project, analysis, judgements),
    )


def _shapes(analysis: Analysis) -> dict[int, list[Shape]]:
    supports = analysis.installation.supports
    names = [support.name for support in supports]
    return {
        s: mode_shapes(
            supports[s], analysis.body, supports[s].modulus.low, analysis.modes[s].soft[0]
        )
        for s in map(names.index, dict.fromkeys(names))
    }


def _modes(analysis: Analysis, limits: Limits, shapes: dict[int, list[Shape]]) -> list[Mode]:
    accepted = np.pad(accepted_as_damped(analysis, limits)[0], ((0, 0), (0, 6)))
    return [
        Mode(
            analysis.installation.supports[s].name,
            m + 1,
            float(analysis.modes[s].low[0, m]) / (2 * np.pi),
            float(analysis.modes[s].high[0, m]) / (2 * np.pi),
            shape.motion,
            shape.damping,
            bool(accepted[s, m]),
        )
        for s in shapes
        for m, shape in enumerate(shapes[s])
    ]


def _modes_with_anvils(analysis: Analysis, methods: Iterable[int]) -> list[Mode]:
    """Empty unless an anvil stands on a pad. Its own mode follows the six of each method."""
    installation, found = analysis.installation, []
    hammers = [hammer for _, hammer in installation.hammers if hammer.pad]
    # Harmonic loads are judged with the anvil fixed, so then those modes are the ones to show.
    for support in (
        installation.supports[s] for s in methods if hammers and not installation.orders
    ):
        ends = [modes_with_anvils(support, analysis.body, hammers, g) for g in support.modulus.ends]
        for number, (soft, stiff) in enumerate(zip(ends[0], ends[-1], strict=True), start=1):
            method = support.name if number <= 6 else f"{support.name} anvil"
            low, high = sorted(shape.omega / (2 * np.pi) for shape in (soft, stiff))
            found.append(Mode(method, number, low, high, soft.motion, soft.damping, False))
    return found


def _cost_items(analysis: Analysis, rates: Rates) -> list[dict[str, Any]]:
    return [
        {
            "item": item,
            "quantity": float(amount[0]),
            "unit": QUANTITY_KINDS[item][1],
            "rate": rates.of(item),
            "cost": float(amount[0]) * rates.of(item),
        }
        for item, amount in quantities(analysis.installation, rates, analysis.designs).items()
    ]
