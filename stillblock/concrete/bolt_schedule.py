"""The schedule of one design's anchor bolts, and what its cylinders put into the foundation."""

import math
from collections.abc import Sequence
from typing import Any

from stillblock.concrete.anchors import CHECKS, Bolting, boltings
from stillblock.models.analysis.interface import Analysis
from stillblock.models.installation import Installation

# A plate bears on this many times the concrete's strength: Stillblock's own choice, which is far
# under what would crush it, so that the preload does not creep away.
_PLATE_BEARING = 0.5
# Under a baseplate, where no [machine.anchors] says.
_USUAL_FRICTION = 0.2


def _row(bolting: Bolting, installation: Installation) -> dict[str, Any]:
    detailing = installation.detailing
    size = bolting.sizes[bolting.size[0]]
    preload = float(bolting.preload[0])
    bearing_area = preload / (_PLATE_BEARING * detailing.strength)
    plate = max(math.sqrt(bearing_area + size.area), 3 * size.diameter)
    plate_step = detailing.stock.step / 2
    return {
        "machine": bolting.machine.name,
        "count": len(bolting.anchors.at),
        "size": size.name,
        "diameter_m": size.diameter,
        "yield_strength_pa": bolting.anchors.yield_strength,
        "embedment_m": float(bolting.embedment[0]),
        "plate_m": plate_step * math.ceil(plate / plate_step - 1e-9),
        "preload_n": preload,
        "edge_distance_m": float(bolting.edge_distance[0]),
        "utilisation": dict(zip(CHECKS, bolting.utilisation[0].tolist(), strict=True)),
    }


def _severity(bolting: Bolting) -> tuple[int, float, float]:
    return bolting.size[0], bolting.embedment[0], round(bolting.preload[0], 3)


def bolt_schedule(models: Sequence[Analysis]) -> list[dict[str, Any]]:
    """For each machine, by the model that asks the most of its bolts."""
    by_machine = zip(*map(boltings, models), strict=True)
    return [_row(max(by_model, key=_severity), models[0].installation) for by_model in by_machine]


def gas_forces(installation: Installation) -> list[dict[str, Any]]:
    """Unfactored. The clamping is the preload at which friction just holds a guide."""
    return [
        {
            "machine": machine.name,
            "cylinder": gas.name,
            "rod_n": gas.rod_force,
            "block_n": gas.on_block,
            "guide_bolt_n": gas.on_guide_bolt,
            "frame_bolt_n": gas.on_frame_bolt,
            "guide_clamping_n": gas.on_guide_bolt
            / (machine.anchors.friction if machine.anchors else _USUAL_FRICTION),
        }
        for machine in installation.machines
        for gas in machine.gas_loads
    ]
