"""Where in the ranges, and in which load case, a demand is at its worst."""

from collections.abc import Callable

import numpy as np

from stillblock.constraints.rule import Governs, RuleCheck, compare, failing_if_unstable
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.axes import COMPONENTS
from stillblock.models.dynamics.steady.vibration import MEASURES
from stillblock.models.ties import first_greatest

# A difference in utilisation that only round-off makes.
_NO_EFFECT = 1e-12


def operating_point(analysis: Analysis, support: int, measure: str, column: int) -> Governs:
    """The method, and the modulus and speeds at which a column of a measure is worst."""
    installation = analysis.installation
    found: Governs = {"method": installation.supports[support].name}
    if not installation.shafts:
        return found
    sweep = analysis.worst_case(
        analysis.scenarios[support], None, lambda motion, _: MEASURES[measure](motion)
    )
    modulus, speeds = sweep.locate(column)
    found |= modulus_under(analysis, support, modulus)
    if len(speeds) == 1:
        return found | {"speed_hz": speeds[0]}
    listed = (
        f"{m.name} at {60 * hz:.4g} rpm" for m, hz in zip(installation.shaking, speeds, strict=True)
    )
    return found | {"speeds": ", ".join(listed)}


def modulus_under(analysis: Analysis, support: int, reference: float) -> Governs:
    """The modulus that vertical motion feels, which layers or confinement make its own."""
    soil = analysis.installation.supports[support].soil
    if soil is None:
        return {}
    return {"modulus_pa": float(soil.moduli(analysis.body, np.array([reference]))[0, 2])}


def by_load_case(
    analysis: Analysis,
    check: Callable[[int, Array], tuple[Array, Array | float]],
    cases: int | None = None,
) -> RuleCheck:
    """From `check(load case, base reaction)`: a demand and a limit, each (n,) or (n, places)."""
    installation = analysis.installation
    parts = [compare(*check(*each)) for each in enumerate(analysis.reactions[:cases])]

    def governs(column: int) -> Governs:
        case, place = divmod(column, parts[0].demand.shape[1])
        found: Governs = {"load_case": installation.load_cases[case].name} if len(parts) > 1 else {}
        # Each component has its own worst, so name that of the one which counts the most.
        alone = [
            compare(*check(case, vibration.reaction * only)).utilisation[0, place]
            for vibration in analysis.vibrations_in(case)
            for only in np.eye(6)
        ]
        support, component = divmod(first_greatest(alone, _NO_EFFECT), 6)
        if not analysis.reactions[case].any():
            return found
        detail: Governs = {"detail": f"mostly the reaction {COMPONENTS[component]}"}
        if installation.load_cases[case].transient is not None:
            return found | {"method": installation.supports[support].name} | detail
        return found | operating_point(analysis, support, "reaction", component) | detail

    demand, limit = np.hstack([p.demand for p in parts]), np.hstack([p.limit for p in parts])
    return failing_if_unstable(analysis, compare(demand, limit, governs))


def allowable_increase(analysis: Analysis, case: int) -> float:
    return analysis.installation.load_cases[case].allowable_increase
