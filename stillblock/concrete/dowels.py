"""The dowels that join a new mat to concrete that stands."""

import numpy as np

from stillblock.concrete.codes.registry import code_of
from stillblock.concrete.slabs import (
    effective_depth,
    mat_slab,
    most_steel,
    work_loads,
)
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.working import Working

# A dowel goes so many diameters into old concrete, until its adhesive's maker says otherwise.
DRILLED_DIAMETERS = 20
# More than 25 mm dowels at 150 mm are hard to place, in m^2/m.
_MOST_DOWELS = 3.2e-3
# The lever arm of dowels, as a share of their effective depth.
_LEVER = 0.85


def joint_depth(analysis: Analysis) -> Array:
    """The effective depth of the thinner of the two parts that meet, in m."""
    thickness = mat_slab(analysis).thickness
    for old_part in analysis.installation.structure.cantilevers(analysis.designs)[1:]:
        thickness = np.minimum(thickness, old_part.thickness)
    return effective_depth(analysis.installation.detailing, thickness)


def most_dowels(analysis: Analysis) -> Array:
    """At each face of a joint, in m^2/m: Stillblock's own choice."""
    as_bars = most_steel(analysis.installation.detailing, joint_depth(analysis))
    return np.minimum(as_bars, _MOST_DOWELS)


def needed_dowels(analysis: Analysis) -> Array:
    """At each face of a joint, in m^2/m: for its moment, and half of that for shear friction."""
    mat, detailing = mat_slab(analysis), analysis.installation.detailing
    friction = code_of(analysis.installation).joint_friction
    tension = mat.moment / (detailing.bending_factor * _LEVER * joint_depth(analysis))
    clamping = mat.shear(0.0) / (detailing.shear_factor * friction)
    return (tension + clamping / 2) / detailing.yield_strength


def work_needed_dowels(working: Working, analysis: Analysis) -> None:
    """Works their area An."""
    detailing, code = analysis.installation.detailing, code_of(analysis.installation)
    mat = mat_slab(analysis)
    work_loads(working, analysis, mat)
    working.work("Mu", "factored moment", mat.moment_formula, "moment_flow")
    working.work("Vu", "factored shear", mat.shear_formula(at_root=True), "shear_flow")
    working.given("d", "effective depth of the joint", joint_depth(analysis), "length")
    working.given("phib", "strength factor in bending", detailing.bending_factor)
    working.given("phiv", "and in shear", detailing.shear_factor)
    working.given("mu", "friction of a roughened joint", code.joint_friction)
    working.given("fy", "strength of the steel", detailing.yield_strength, "pressure")
    needed = f"(Mu / (phib * {_LEVER} * d) + Vu / (2 * phiv * mu)) / fy"
    working.work("An", "dowels needed at each face", needed, "steel_area")
