"""What a result says of anvils that stand on pads."""

import math

from stillblock.models.analysis.interface import Analysis
from stillblock.models.dynamics.transient.anvils import modes_with_anvils
from stillblock.models.installation import Installation
from stillblock.models.machines.hammers import Hammer
from stillblock.studies.results.modes import Mode


def _on_pads(installation: Installation) -> list[Hammer]:
    return [hammer for _, hammer in installation.hammers if hammer.pad]


def modes_with_free_anvils(analysis: Analysis) -> list[Mode]:
    """Each anvil's own mode follows the six of each method.

    It is empty with no anvil on a pad. It is empty with harmonic loads too: those are judged with
    the anvil fixed, so the modes with it fixed are the ones to show.
    """
    installation = analysis.installation
    hammers = _on_pads(installation)
    if not hammers or installation.orders:
        return []
    listed = []
    for method, (scenario, *_) in installation.methods.items():
        ends = [
            modes_with_anvils(scenario.support, analysis.body, hammers, modulus)
            for modulus in scenario.modulus.ends
        ]
        for number, (soft, stiff) in enumerate(zip(ends[0], ends[-1], strict=True), start=1):
            name = method if number <= 6 else f"{method} anvil"
            low, high = sorted(shape.omega / math.tau for shape in (soft, stiff))
            listed.append(Mode(name, number, low, high, soft.motion, soft.damping, False))
    return listed


def anvil_notes(installation: Installation) -> list[str]:
    if not _on_pads(installation):
        return []
    return [
        "The anvil is taken to stay on its pad. One that is free to bounce can move the block"
        " a fifth more: hold it down, or leave that margin."
    ]
