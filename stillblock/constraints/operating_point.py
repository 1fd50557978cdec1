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
    where: Governs = {"method": installation.supports[support].name}
    if not installation.shafts:
        return where
    sweep = analysis.worst_case(
        analysis.scenarios[support], None, lambda motion, _: MEASURES[measure](motion)
    )
    modulus, speeds = sweep.locate(column)
    where |= modulus_under(analysis, support, modulus)
    if len(speeds) == 1:
        return where | {"speed_hz": speeds[0]}
    listed = (
        f"{machine.name} at {60 * speed:.4g} rpm"
        for machine, speed in zip(installation.shaking, speeds, strict=True)
    )
    return where | {"speeds": ", ".join(listed)}


def modulus_under(analysis: Analysis, support: int, reference: float) -> Governs:
    """For vertical motion. Layers or confinement make it differ from the `reference`."""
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
    parts = [
        compare(*check(case, reaction)) for case, reaction in enumerate(analysis.reactions[:cases])
    ]

    def governs(column: int) -> Governs:
        case, place = divmod(column, parts[0].demand.shape[1])
        where: Governs = {"load_case": installation.load_cases[case].name} if len(parts) > 1 else {}
        # Each component has its own worst, so name that of the one which counts the most.
        alone = [
            compare(*check(case, vibration.reaction * only)).utilisation[0, place]
            for vibration in analysis.vibrations_in(case)
            for only in np.eye(6)
        ]
        support, component = divmod(first_greatest(alone, _NO_EFFECT), 6)
        if not analysis.reactions[case].any():
            return where
        detail: Governs = {"detail": f"mostly the reaction {COMPONENTS[component]}"}
        if installation.load_cases[case].transient is not None:
            return where | {"method": installation.supports[support].name} | detail
        return where | operating_point(analysis, support, "reaction", component) | detail

    demand = np.hstack([part.demand for part in parts])
    limit = np.hstack([part.limit for part in parts])
    return failing_if_unstable(analysis, compare(demand, limit, governs))


def allowable_increase(analysis: Analysis, case: int) -> float:
    return analysis.installation.load_cases[case].allowable_increase
