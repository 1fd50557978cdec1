"""How soil presses on the concrete."""

from stillblock.concrete.supports.bearing import Bearing
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.forces.contact_pressure import corner_pressures


def bearing(analysis: Analysis) -> Bearing:
    """In a retrofit it is under the new mat, whose corners follow the old base's four."""
    corners = slice(4, None) if analysis.installation.structure.stands else slice(None)

    def greatest(case: int, reaction: Array) -> Array:
        return corner_pressures(analysis, case, reaction).greatest[:, corners].max(axis=1)

    cases = list(enumerate(analysis.reactions))
    static = [greatest(case, 0 * reaction) for case, reaction in cases]
    with_vibration = [greatest(case, reaction) for case, reaction in cases]
    return Bearing.of(static, with_vibration)
