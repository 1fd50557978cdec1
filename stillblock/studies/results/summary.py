"""A result as one row of a table."""

from typing import Any

import numpy as np

from stillblock.studies.results.result import Result
from stillblock.studies.results.supports.table import findings_for


def summary(result: Result) -> dict[str, Any]:
    installation = result.basis.installation
    governing = result.governing
    row: dict[str, Any] = {"passes": result.passes, "volume_m3": result.volume_m3}
    if installation.structure.stands:
        row["new_volume_m3"] = result.new_volume_m3
    if result.cost is not None:
        row["cost"] = result.cost
    for name in (
        "amplitude_m",
        "velocity_m_s",
        "frequency_margin",
        "plan_area_m2",
        "soil_pressure_pa",
    ):
        row[name] = getattr(result, name)
    lowest = min(float(modes.low[0, 0]) for modes in result.analysis.modes)
    row["lowest_mode_hz"] = lowest / (2 * np.pi)
    row |= {f"{name}_m": value for name, value in result.dimensions_m.items()}
    row |= findings_for(installation).row(result.analysis)
    if governing is not None:
        row |= {"governing_rule": governing.rule.name, "utilisation": governing.utilisation}
    row["verified"] = result.verified
    if result.verification is not None:
        row["verified_amplitude_m"] = result.verification.amplitude_m
    return row
