"""The basis of design: all that the studies and reports may know of a project, in SI units."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from stillblock.constraints.limits import Limits
from stillblock.models.cost import Rates
from stillblock.models.installation import Installation
from stillblock.models.structures.space import Space
from stillblock.project.schema.entries import Entry
from stillblock.project.units.display import Units


@dataclass(frozen=True)
class FitSettings:
    """Whether a calibration fits the load too, and the standard errors of the readings."""

    fit_load: bool = False
    amplitude_error: float = 0.0
    speed_error: float = 0.0


@dataclass(frozen=True)
class SlenderMember:
    """A beam or a column whose critical speed is wanted. `rigidity` is its E I, in N m^2."""

    name: str | None
    kind: str
    length: float
    rigidity: float
    load: float
    own_weight: float


@dataclass(frozen=True)
class DesignBasis:
    """`entries` are the inputs as understood, with the defaults, and `tables` names those that the
    file holds. `engines` gives the power and cylinders of each, for the hand checks.
    `control` has each key of [document].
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
    calibration: FitSettings
    engines: tuple[tuple[float, int], ...]
    members: tuple[SlenderMember, ...]
    control: dict[str, str]
    entries: tuple[Entry, ...]
    tables: frozenset[str]
    warnings: tuple[str, ...]
    input_files: tuple[Path, ...]

    def stated(self, *key: str | int) -> Any:
        """What the user gave at a key, or None."""
        return next(
            (entry.value for entry in self.entries if entry.key == key and not entry.assumed), None
        )

    @property
    def silent_on_resonance(self) -> bool:
        """Whether the frequency rule is judged, and the user said nothing of how."""
        said = {"frequency_ratio", "resonance", "criteria"} & set(self.limits.origins)
        return bool(self.installation.orders) and not (said or "frequency-ratio" in self.limits.off)
