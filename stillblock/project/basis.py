"""The basis of design: all that the studies and reports may know of a project, in SI units."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from stillblock.constraints.limits import Limits
from stillblock.models.cost import Rates
from stillblock.models.installation import Installation
from stillblock.models.structures.space import Space
from stillblock.project.schema.document import Calibration, Member
from stillblock.project.schema.entries import Entry
from stillblock.project.units.display import Units


@dataclass(frozen=True)
class DesignBasis:
    """`entries` are the inputs as understood, with the defaults, and `tables` names those that the
    file holds. `engines` gives the power and cylinders of each, for the hand checks.
    """

    title: str
    units: Units
    installation: Installation
    limits: Limits
    space: Space
    rates: Rates | None
    objective: str
    trade_objectives: tuple[str, ...]
    seed: int
    calibration: Calibration
    engines: tuple[tuple[float, int], ...]
    members: tuple[Member, ...]
    entries: tuple[Entry, ...]
    tables: frozenset[str]
    warnings: tuple[str, ...]
    input_files: tuple[Path, ...]

    def stated(self, *key: str | int) -> Any:
        """What the user gave at a key, or None."""
        return next((e.value for e in self.entries if e.key == key and not e.assumed), None)
