"""The greatest of a machine's own dynamic loads."""

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.axes import carry
from stillblock.models.installation import Installation
from stillblock.models.machines.loads import LoadCase
from stillblock.models.machines.machine import Machine


def own_loads(installation: Installation, machine: Machine, case: LoadCase, about: Array) -> Array:
    """Of each of six components about a place, at top speed, in N and N m."""
    top_speed = np.array([machine.speed.high])
    greatest = np.zeros(6)
    for harmonic in machine.harmonics:
        greatest += harmonic.combine(carry(-about) @ harmonic.at(top_speed))[0]
    for load in machine.random_loads:
        greatest += load.peak * np.abs(carry(-about) @ load.unit_load)
    if case.transient is not None:
        owner, transient = installation.transients[case.transient]
        if owner is machine and not transient.changes_speed:
            greatest += transient.greatest(about)
    return greatest
