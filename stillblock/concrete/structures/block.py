"""The design of a block, which carries its machines on its own top."""

from collections.abc import Iterable

import numpy as np

from stillblock.concrete.reinforcing.bars import Bars
from stillblock.concrete.reinforcing.detailer import Detailer
from stillblock.concrete.reinforcing.footing import footing_bars
from stillblock.concrete.reinforcing.retrofit import retrofit_bars
from stillblock.concrete.slabs import Slab, block_slab
from stillblock.models.analysis.interface import Analysis


def slab_under_baseplates(analysis: Analysis) -> Slab:
    """It reaches from them to the base's furthest edge, or half way across their widest gap."""
    base = analysis.body.base
    plates = np.array(
        [
            np.array(machine.baseplate_at[:2]) + np.outer([-0.5, 0.5], machine.baseplate)
            for machine in analysis.installation.machines
        ]
    )
    starts, ends = np.sort(plates[:, 0], axis=0), np.sort(plates[:, 1], axis=0)
    corners = base.corners + base.centroid[:, None]
    to_edge = np.maximum(corners - ends[-1], starts[0] - corners).max(axis=(1, 2))
    widest_gap = (starts[1:] - ends[:-1]).max(initial=0.0)
    return block_slab(analysis, np.maximum(to_edge, widest_gap / 2))


def block_bars(detailer: Detailer) -> Iterable[Bars]:
    if detailer.installation.structure.stands:
        return retrofit_bars(detailer)
    return footing_bars(detailer, carries_machines=True)
