"""The bars of one design."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stillblock.models.analysis.interface import Analysis
from stillblock.studies.reinforcing.bars import Bars
from stillblock.studies.reinforcing.footing import Detailer
from stillblock.studies.reinforcing.frame import FrameDetailer


@dataclass(frozen=True)
class Schedule:
    bars: tuple[Bars, ...]

    @property
    def mass_kg(self) -> float:
        return sum((each.mass for each in self.bars), 0.0)

    def to_dict(self) -> dict[str, Any]:
        return {"mass_kg": self.mass_kg, "bars": [each.to_dict() for each in self.bars]}


def schedule_of(models: Sequence[Analysis]) -> Schedule:
    """For a batch of one, of the new concrete alone. Piles have their own steel."""
    detailer, structure, design = (
        Detailer(models),
        models[0].installation.structure,
        models[0].designs,
    )
    found = [
        each for each in (detailer.added() if structure.stands else detailer.new()) if each.paths
    ]
    if not structure.stands:
        volume = float(structure.footing.volume(design)[0])
        found += detailer.inside(sum(each.mass for each in found), volume)
    if structure.frame:
        drop = np.append([0.0, 0.0], structure.drop(design))
        found = [
            replace(
                each,
                where=each.where.replace("block", "slab"),
                paths=[p - drop for p in each.paths],
            )
            for each in found
        ]
        found += [] if structure.stands else [b for b in FrameDetailer(models).frame() if b.paths]
    return Schedule(tuple(replace(each, mark=f"{n:02}") for n, each in enumerate(found, start=1)))
