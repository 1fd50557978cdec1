"""What the studies say of an inertia block on isolators."""

from typing import Any

import numpy as np

from stillblock.models.analysis.interface import Analysis
from stillblock.models.supports.isolators import Isolators
from stillblock.models.ties import exceeds
from stillblock.project.units.display import Units
from stillblock.studies.results.supports.findings import SupportFindings


def _of(analysis: Analysis) -> Isolators:
    assert isinstance(analysis.installation.support, Isolators)
    return analysis.installation.support


def _document(analysis: Analysis) -> dict[str, Any]:
    chosen = _of(analysis).chosen(analysis.designs)
    reaction = analysis.reaction[0]
    return {
        "isolators": {
            "name": chosen.name,
            "count": _of(analysis).arms(analysis.body).shape[1],
            "stiffness_n_m": chosen.vertical,
            "floor_force_n": reaction[:3].tolist(),
            "floor_moment_n_m": reaction[3:].tolist(),
        }
    }


def _row(analysis: Analysis) -> dict[str, Any]:
    return {"isolator": _of(analysis).chosen(analysis.designs).name}


def _notes(analysis: Analysis, units: Units) -> list[str]:
    if not analysis.stable[0]:
        return []
    factors = _of(analysis).deflection_factors(analysis.body)
    squeeze = factors[0] @ analysis.static_loadings[0].mean[0]
    if not exceeds(np.ptp(squeeze), 0.2 * squeeze.max()):
        return []
    return [
        f"The isolators deflect by {units.span(squeeze.min(), squeeze.max(), 'amplitude', 2)}, so"
        " the block tilts. Centre them under the weight, or level it."
    ]


FINDINGS = SupportFindings(_document, _row, notes=_notes, uncertain_table=None)
