"""What the studies say of a cap on piles."""

from typing import Any

import numpy as np

from stillblock.models.analysis import Analysis
from stillblock.studies.supports.findings import SupportFindings


def _layout(analysis: Analysis) -> dict[str, Any]:
    design = analysis.designs.row(0)
    counts = {name: int(design[f"pile_{name}"]) for name in ("rows", "columns")}
    return counts | {"spacing_m": design["pile_spacing"]}


def _document(analysis: Analysis) -> dict[str, Any]:
    volume = np.sum(analysis.installation.support.volume(analysis.designs))
    return {"piles": _layout(analysis) | {"volume_m3": float(volume)}}


def _row(analysis: Analysis) -> dict[str, Any]:
    return {f"pile_{name}": value for name, value in _layout(analysis).items()}


# The rule on tension says how near the piles are to lifting.
FINDINGS = SupportFindings(
    _document, _row, notes=lambda analysis, units: [], dimensions=("pile_spacing",)
)
