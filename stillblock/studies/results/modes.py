"""The natural modes of one design, as a result lists them."""

import math
from dataclasses import dataclass

from stillblock.models.analysis.search_model import SearchModel
from stillblock.models.arrays import Mask
from stillblock.models.dynamics.resonance.bands import ResonanceBand
from stillblock.models.dynamics.resonance.mode_shapes import Shape


@dataclass(frozen=True)
class Mode:
    method: str
    number: int
    min_hz: float
    max_hz: float
    motion: str
    damping: float
    accepted_as_damped: bool


def shapes_of(analysis: SearchModel) -> dict[str, list[Shape]]:
    """For each method, in its first scenario and on the softest soil."""
    methods = analysis.installation.methods
    return {method: analysis.mode_shapes(scenarios[0]) for method, scenarios in methods.items()}


def modes_of(
    analysis: SearchModel,
    shapes: dict[str, list[Shape]],
    resonances: list[ResonanceBand],
    accepted: Mask,
) -> list[Mode]:
    """Six for each method. `accepted` (scenarios, resonances) marks those accepted as damped."""
    damped_motions = {band.motion for band in resonances if band.accepted_as_damped}
    listed = []
    for method, scenarios in analysis.installation.methods.items():
        bands = [analysis.modes[scenario.number] for scenario in scenarios]
        for place, shape in enumerate(shapes[method]):
            low = min(float(band.low[0, place]) for band in bands) / math.tau
            high = max(float(band.high[0, place]) for band in bands) / math.tau
            if analysis.resonates_at_modes(scenarios[0]):
                damped = bool(accepted[scenarios[0].number, place])
            else:
                damped = shape.motion in damped_motions
            listed.append(Mode(method, place + 1, low, high, shape.motion, shape.damping, damped))
    return listed
