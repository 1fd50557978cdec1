"""The clearance round a baseplate, which each structure judges on its own concrete."""

import numpy as np

from stillblock.constraints.limits import LimitKey, Limits
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array

EDGE_CLEARANCE = LimitKey("edge_clearance", 0.15)


def plan_for_baseplates(analysis: Analysis, limits: Limits) -> Array:
    """(n, 2): the length and width that hold every baseplate with its clearance, in m."""
    machines = analysis.installation.machines
    centres = np.array([machine.baseplate_at[:2] for machine in machines])
    sizes = np.array([machine.baseplate for machine in machines])
    margin = np.full((1, 1), limits[EDGE_CLEARANCE.name])
    return analysis.installation.structure.plan_needed(analysis.designs, centres, sizes, margin)
