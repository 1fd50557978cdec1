"""The ground's vibration at each neighbour of one design, and where that is only an estimate."""

from typing import Any

from stillblock.constraints.neighbours import at_neighbours, places_of
from stillblock.models.analysis.ground_motion import distances
from stillblock.models.analysis.interface import Analysis
from stillblock.models.ties import exceeds

# Each key of the JSON, and the field of `GroundMotion` that gives it.
KEYS = {
    "amplitude_m": "amplitude",
    "velocity_m_s": "rms_velocity",
    "peak_velocity_m_s": "peak_velocity",
}
# A base that is buried by more than this share of its least side is not at the surface.
_SHALLOW = 0.25


def neighbours_document(analysis: Analysis) -> dict[str, Any]:
    """Each figure is the worst of the three directions."""
    installation = analysis.installation
    if not installation.neighbours:
        return {}
    motion = at_neighbours(analysis)
    apart = distances(analysis, places_of(installation))[0]
    rows = [
        {"name": neighbour.name, "distance_m": float(apart[n])}
        | {key: float(getattr(motion, measure)[0, n].max()) for key, measure in KEYS.items()}
        for n, neighbour in enumerate(installation.neighbours)
    ]
    return {"neighbours": rows}


def neighbour_warnings(analysis: Analysis) -> list[str]:
    installation, body = analysis.installation, analysis.body
    if not installation.neighbours:
        return []
    warnings = []
    buried = exceeds(float(body.depth[0]), _SHALLOW * min(body.base.a[0], body.base.b[0]))
    if buried or installation.support.reaches_below_base:
        warnings.append(
            "The waves that reach the neighbours are taken to start at the surface, though this"
            " foundation reaches well below it. Their figures are only estimates."
        )
    if installation.has_blows:
        warnings.append(
            "At the neighbours, a blow is taken as a steady ringing at about the vertical"
            " frequency. Their figures are only estimates."
        )
    if installation.transients:
        warnings.append("The neighbours are judged in normal running, and not under transients.")
    return warnings
