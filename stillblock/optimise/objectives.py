"""What a search can minimise. Each is positive, and smaller is better."""

from collections.abc import Callable
from dataclasses import dataclass

from stillblock.constraints.rule import Stage
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.cost import Rates, total_cost


@dataclass(frozen=True)
class Objective:
    name: str
    stage: Stage
    value: Callable[[Analysis], Array]
    # Whether the value is only an estimate of the one that is reported.
    estimated: bool = False

    @property
    def measures(self) -> set[str]:
        """Those of a Vibration that it needs, besides amplitude."""
        return {"mean_square_velocity"} if self.name == "velocity" else set()


def objective(name: str, rates: Rates | None) -> Objective:
    known: dict[str, tuple[Stage, Callable[[Analysis], Array]]] = {
        "volume": (Stage.DIMENSIONS, lambda a: a.installation.new_volume(a.designs)),
        "cost": (
            Stage.DIMENSIONS,
            lambda a: total_cost(a.installation, rates or Rates(), a.designs),
        ),
        "plan-area": (Stage.BODY, lambda a: a.body.base.area),
        "frequency-margin": (Stage.MODES, lambda a: a.nearness),
        "amplitude": (Stage.RESPONSE, lambda a: a.amplitude),
        "velocity": (Stage.RESPONSE, lambda a: a.velocity),
    }
    scheduled = rates is not None and rates.steel_content is None and bool(rates.reinforcement)
    return Objective(name, *known[name], name == "cost" and scheduled)
