"""One design by each soil method in turn, so that a checker sees their spread."""

from dataclasses import dataclass, replace

import numpy as np

from stillblock.constraints.rule import PASS_MARK
from stillblock.constraints.rulebook import binding_rules
from stillblock.models.analysis.table import analysis_of
from stillblock.studies.results.result import Result
from stillblock.studies.results.supports.table import findings_for


@dataclass(frozen=True)
class ByMethod:
    method: str
    chosen: bool
    lowest_mode_hz: float
    highest_mode_hz: float
    amplitude_m: float
    velocity_m_s: float
    fails: list[str]


def compare_methods(result: Result) -> list[ByMethod]:
    """Empty on a support that has only one method."""
    installation, limits = result.basis.installation, result.basis.limits
    rows = []
    for method, supports in findings_for(installation).other_methods(installation).items():
        # The hand methods know nothing of the waves that reach a neighbour.
        alone = replace(installation, supports=supports, neighbours=())
        analysis = analysis_of(alone, result.analysis.designs)
        rules = binding_rules(alone, limits)
        rows.append(
            ByMethod(
                method,
                any(support.name == method for support in installation.supports),
                min(float(modes.low.min()) for modes in analysis.modes) / (2 * np.pi),
                max(float(modes.high.max()) for modes in analysis.modes) / (2 * np.pi),
                float(analysis.amplitude[0]),
                float(analysis.velocity[0]),
                [rule.name for rule in rules if rule.judge(analysis, limits).worst[0] > PASS_MARK],
            )
        )
    return rows
