"""The ground's vibration at each neighbour of one design, and where that is only an estimate."""

from typing import Any

from stillblock.constraints.neighbours import at_neighbours, places_of
from stillblock.models.analysis.ground_motion import distances
from stillblock.models.analysis.rigid import Analysis
from stillblock.models.ties import exceeds

KEYS = {
    "amplitude_m": "amplitude",
    "velocity_m_s": "rms_velocity",
    "peak_velocity_m_s": "peak_velocity",
}
# A base that is buried by more than this share of its least side is not at the surface.
_SHALLOW = 0.25


def neighbours_document(analysis: Analysis) -> dict[str, Any]:
    """Each figure is the worst of the three directions."""
    own = analysis.installation
    if not own.neighbours:
        return {}
    found, apart = at_neighbours(analysis), distances(analysis, places_of(own))[0]
    rows = [
        {"name": each.name, "distance_m": float(apart[n])}
        | {key: float(getattr(found, measure)[0, n].max()) for key, measure in KEYS.items()}
        for n, each in enumerate(own.neighbours)
    ]
    return {"neighbours": rows}


def neighbour_warnings(analysis: Analysis) -> list[str]:
    own, body = analysis.installation, analysis.body
    buried = exceeds(float(body.depth[0]), _SHALLOW * min(body.base.a[0], body.base.b[0]))
    doubts = {
        "The waves that reach the neighbours are taken to start at the surface, though this"
        " foundation reaches well below it. Their figures are only estimates.": (
            buried or own.support.kind == "piles"
        ),
        "At the neighbours, a blow is taken as a steady ringing at about the vertical frequency."
        " Their figures are only estimates.": own.hammers,
        "The neighbours are judged in normal running, and not under transients.": own.transients,
    }
    return [words for words, holds in doubts.items() if holds and own.neighbours]
