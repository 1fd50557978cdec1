"""Quantities of work, and their cost."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import Designs

# In kg for each m^2 of the base and of the side faces, and for each m^3.
_IN_PLAN, _ON_THE_SIDES, _INSIDE = 24.0, 14.0, 15.0


@dataclass(frozen=True)
class Rates:
    """Prices per m^3, m^2, m^3 and kg. `steel_content`, in kg per m^3 of concrete, stands
    in place of the schedule of bars.

    `of_support` prices the items that a support adds to the work, such as metres of pile.
    """

    currency: str = ""
    concrete: float = 0.0
    formwork: float = 0.0
    excavation: float = 0.0
    reinforcement: float = 0.0
    steel_content: float | None = None
    of_support: Mapping[str, float] = field(default_factory=dict)

    def of(self, item: str) -> float:
        return self.of_support[item] if item in self.of_support else getattr(self, item)


def nominal_steel(installation: Installation, d: Designs) -> Array:
    """What a schedule of the least steel comes to, roughly, in kg. A search goes by this."""
    work = installation.structure.work(d)
    faces = _IN_PLAN * work["underside"] + _ON_THE_SIDES * work["formwork"]
    return np.maximum(
        faces + _INSIDE * work["concrete"], installation.detailing.least_content * work["concrete"]
    )


def quantities(
    installation: Installation, rates: Rates, d: Designs, steel: float | None = None
) -> dict[str, Array]:
    """Of new work only, by the name of its rate, in m^3, m^2, m^3, kg and m.

    `steel` is that of the schedule, if it is known.
    """
    support = installation.support
    work = support.work(installation.structure.work(d), d)
    # A support with no price of its own is priced as concrete.
    own = {item: work[item] for item in rates.of_support if item in work}
    concrete = work["concrete"] + (0.0 if own else support.volume(d))
    bars = nominal_steel(installation, d) if steel is None else np.full(len(d), steel)
    return {
        "concrete": concrete,
        "formwork": work["formwork"],
        "excavation": work["excavation"],
        "reinforcement": bars if rates.steel_content is None else concrete * rates.steel_content,
        **own,
    }


def total_cost(installation: Installation, rates: Rates, d: Designs) -> Array:
    """Each quantity times its rate, in the rates' currency."""
    items = quantities(installation, rates, d).items()
    return np.sum([rates.of(name) * amount for name, amount in items], axis=0)
