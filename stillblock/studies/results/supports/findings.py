"""What a study asks of a kind of support. Each function takes a batch of one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from stillblock.constraints.limits import Limits
from stillblock.models.analysis.interface import Analysis
from stillblock.models.dynamics.resonance.bands import ResonanceBand
from stillblock.models.installation import Installation
from stillblock.models.supports.support import Support
from stillblock.project.units.display import Units
from stillblock.studies.results.modes import Mode

# From a design, its modes and its resonances, to notes on them.
OnModes = Callable[[Analysis, list[Mode], list[ResonanceBand], Units], list[str]]


def near_to_lifting(analysis: Analysis, units: Units) -> list[str]:
    pressing = analysis.loading(0).least_downward[0]
    if not 0 < pressing < analysis.body.weight[0] / 4:
        return []
    return [
        "Vertical forces take away over three quarters of the weight, so the base is near"
        " to lifting. Sand under it would settle: think of a heavier block."
    ]


@dataclass(frozen=True)
class SupportFindings:
    """`document` is its part of the JSON, and `row` its part of a table. `dimensions` names its
    variables that are lengths. `on_modes` gives notes on its modes and resonances. `other_methods`
    gives the supports of each method that could describe it, by name. A `plain_block` on it can be
    compared with the rule of thumb. Its soil may be `fitted` to measurements.
    """

    document: Callable[[Analysis], dict[str, Any]] = lambda analysis: {}
    row: Callable[[Analysis], dict[str, Any]] = lambda analysis: {}
    soil_pressure: Callable[[Analysis], float] = lambda analysis: 0.0
    warnings: Callable[[Analysis, Limits], list[str]] = lambda analysis, limits: []
    notes: Callable[[Analysis, Units], list[str]] = near_to_lifting
    on_modes: OnModes = lambda *_: []
    other_methods: Callable[[Installation], dict[str, tuple[Support, ...]]] = lambda _: {}
    dimensions: tuple[str, ...] = ()
    plain_block: bool = False
    fitted: bool = False
    # The table whose `spread` widens the stiffness, if that is uncertain.
    uncertain_table: str | None = "soil"
