"""What counts as a resonance of an elastic block, and of an elastic table-top."""

import math

import numpy as np

from stillblock.models.analysis.elastic import ElasticAnalysis, ResonanceMeasure
from stillblock.models.analysis.frame import (
    bands_at_bearings,
    resonances_at_bearings,
    widest_step,
    window_round_modes,
)
from stillblock.models.arrays import Array, Complex, Mask
from stillblock.models.dynamics.resonance.bands import BENDING, ResonanceBand, joined_in_order
from stillblock.models.dynamics.resonance.resonances import Resonances
from stillblock.models.dynamics.steady.worst_case import Shaft
from stillblock.models.scenarios import Scenario
from stillblock.models.ties import first_greatest


class OfTheWholeSolid(ResonanceMeasure):
    """Any crest of the magnification counts, whatever drives it."""

    def find(self, analysis: ElasticAnalysis, scenario: Scenario) -> Resonances:
        return analysis.solid_resonances[scenario.number].resonances

    def bands(self, analysis: ElasticAnalysis, accepted: Mask) -> list[ResonanceBand]:
        soils: list[list[ResonanceBand]] = []
        for scenario, solid in zip(analysis.scenarios, analysis.solid_resonances, strict=True):
            motions = _motions(analysis, scenario, solid.shapes)
            by_modulus: dict[float, list[ResonanceBand]] = {}
            for place, modulus in enumerate(solid.moduli.tolist()):
                hz = float(solid.omegas[place]) / math.tau
                height = float(solid.resonances.magnification[0, place])
                damped = bool(accepted[scenario.number, place])
                band = ResonanceBand(scenario.method, hz, hz, height, motions[place], damped)
                by_modulus.setdefault(modulus, []).append(band)
            soils += by_modulus.values()
        return joined_in_order(soils)


def _motions(analysis: ElasticAnalysis, scenario: Scenario, shapes: Complex) -> list[str]:
    """The name of each shape: bending, or else that of the rigid mode that it is most like."""
    modes = analysis.search_model.mode_shapes(scenario)
    strain = np.array([mode.vector * mode.omega for mode in modes]) @ analysis.body.mass_matrix[0]
    names = []
    for shape in shapes:
        # A resonance's shape has unit strain energy, of which this is the concrete's part.
        in_concrete = (shape.conj() @ analysis.reduction.stiffness @ shape).real
        likeness = np.abs(strain @ shape[:6])
        nearest = modes[first_greatest(likeness, 1e-3 * likeness.max())]
        names.append(BENDING if in_concrete > 0.5 else nearest.motion)
    return names


class AtTheBearings(ResonanceMeasure):
    """A frame has many modes. Only those count that its loads drive and that move its bearings."""

    def find(self, analysis: ElasticAnalysis, scenario: Scenario) -> Resonances:
        model, reduction = analysis.models[scenario.number], analysis.reduction
        channels = np.vstack([analysis.point_rows, reduction.mass[:6]])
        loads = np.vstack(list(reduction.seats)).T

        def respond(modulus: float, omegas: Array, reversed_inertia: bool) -> Complex:
            moduli = np.full(len(omegas), modulus)
            parts = model.in_parts(len(omegas))
            if reversed_inertia:
                at_rest = model.system(moduli[:1], np.zeros(1), 1.0).real
                squares = omegas[:, None, None] ** 2
                systems = (at_rest + squares[part] * reduction.mass + 0j for part in parts)
            else:
                systems = (model.system(moduli[part], omegas[part], 1.0) for part in parts)
            moved = [channels @ np.linalg.solve(system, loads) for system in systems]
            return np.concatenate(moved)[None]

        window = window_round_modes(analysis, scenario, analysis.highest)
        return resonances_at_bearings(analysis, scenario, respond, window)

    def bands(self, analysis: ElasticAnalysis, accepted: Mask) -> list[ResonanceBand]:
        return bands_at_bearings(analysis, accepted)

    def widest_step(self, shafts: tuple[Shaft, ...]) -> float:
        return widest_step(shafts)
