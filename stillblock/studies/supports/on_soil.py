"""What the studies say of a base that bears on the soil."""

from stillblock.constraints.limits import Limits
from stillblock.constraints.supports.soil import middle_third
from stillblock.models.analysis import Analysis
from stillblock.models.forces.contact_pressure import corner_pressures
from stillblock.models.installation import Installation
from stillblock.models.supports.footings.on_soil import METHODS, OnSoil
from stillblock.models.supports.support import Support
from stillblock.models.ties import exceeds
from stillblock.studies.supports.findings import SupportFindings


def _soil_pressure(analysis: Analysis) -> float:
    """The greatest in normal running, in Pa."""
    return float(corner_pressures(analysis, 0, analysis.reaction).greatest.max())


def _warnings(analysis: Analysis, limits: Limits) -> list[str]:
    return [
        "Part of the base lifts. Springs and soil pressure assume full contact, so they are not"
        " safe."
    ] * ("middle-third" in limits.off and exceeds(middle_third(analysis, limits).worst[0], 1))


def _other_methods(installation: Installation) -> dict[str, tuple[Support, ...]]:
    soils = dict.fromkeys(support.soil for support in installation.supports if support.soil)
    return {method: tuple(OnSoil(method, soil) for soil in soils) for method in METHODS}


FINDINGS = SupportFindings(
    soil_pressure=_soil_pressure, warnings=_warnings, other_methods=_other_methods, plain_block=True
)
