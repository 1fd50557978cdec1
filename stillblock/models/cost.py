"""Quantities of work, and their cost."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import Designs

# Nominal steel, in kg for each m^2 of the base, each m^2 of side face and each m^3 of concrete.
_STEEL_PER_BASE_AREA = 24.0
_STEEL_PER_SIDE_AREA = 14.0
_STEEL_PER_VOLUME = 15.0


@dataclass(frozen=True)
class Rates:
    """Prices per m^3 of concrete, m^2 of formwork, m^3 of excavation and kg of reinforcement.

    `steel_content`, in kg per m^3 of concrete, replaces the bar schedule if it is given.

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


def nominal_steel(installation: Installation, designs: Designs) -> Array:
    """A rough mass of the minimum reinforcement, in kg. A search has no bar schedule to go by."""
    work = installation.structure.work(designs)
    faces = _STEEL_PER_BASE_AREA * work["underside"] + _STEEL_PER_SIDE_AREA * work["formwork"]
    return np.maximum(
        faces + _STEEL_PER_VOLUME * work["concrete"],
        installation.detailing.least_content * work["concrete"],
    )


def quantities(
    installation: Installation, rates: Rates, designs: Designs, steel: float | None = None
) -> dict[str, Array]:
    """The quantities of new work, each under the name of its rate and in that rate's unit.

    `steel` is the mass of the bar schedule in kg, if it is known.
    """
    support = installation.support
    work = support.work(installation.structure.work(designs), designs)
    # A support with no price of its own is priced as concrete.
    support_items = {item: work[item] for item in rates.of_support if item in work}
    concrete = work["concrete"] + (0.0 if support_items else support.volume(designs))
    bars = nominal_steel(installation, designs) if steel is None else np.full(len(designs), steel)
    return {
        "concrete": concrete,
        "formwork": work["formwork"],
        "excavation": work["excavation"],
        "reinforcement": bars if rates.steel_content is None else concrete * rates.steel_content,
        **support_items,
    }


def total_cost(installation: Installation, rates: Rates, designs: Designs) -> Array:
    """Each quantity times its rate, in the rates' currency."""
    items = quantities(installation, rates, designs).items()
    return np.sum([rates.of(name) * amount for name, amount in items], axis=0)
