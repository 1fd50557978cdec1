"""The bars of one design."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from stillblock.concrete.reinforcing.bars import Bars
from stillblock.concrete.reinforcing.detailer import Detailer
from stillblock.concrete.structures.table import design_for, slabs_of
from stillblock.models.analysis.interface import Analysis


@dataclass(frozen=True)
class Schedule:
    bars: tuple[Bars, ...]

    @property
    def mass_kg(self) -> float:
        return sum((bars.mass for bars in self.bars), 0.0)

    def to_dict(self) -> dict[str, Any]:
        return {"mass_kg": self.mass_kg, "bars": [bars.to_dict() for bars in self.bars]}


def schedule_of(models: Sequence[Analysis]) -> Schedule:
    """For a batch of one, of the new concrete alone. Piles have their own steel."""
    detailer = Detailer(models, [slab for model in models for slab in slabs_of(model)])
    placed = [bars for bars in design_for(detailer.installation).bars(detailer) if bars.paths]
    marked = (replace(bars, mark=f"{number:02}") for number, bars in enumerate(placed, start=1))
    return Schedule(tuple(marked))
