"""What the rules on motion ask of a table-top."""

from stillblock.concrete.structures.table_top.geometry import column_sides, table_top_of
from stillblock.constraints.limits import Limits
from stillblock.models.analysis.interface import Analysis
from stillblock.models.installation import Installation
from stillblock.models.working import Working

# Through run-up, in m.
_MOST_AMPLITUDE = 0.2e-3


def run_up_limit(installation: Installation, limits: Limits) -> float:
    """A frame always passes through its low modes. Isolators are made to swing further."""
    allowed = float(5 * limits["amplitude"])
    if table_top_of(installation).layout.isolator:
        return allowed
    return min(allowed, _MOST_AMPLITUDE)


def sway_frequency(working: Working, analysis: Analysis) -> None:
    structure, sides = table_top_of(analysis.installation), column_sides(analysis)
    slab_mass = structure.slab.body((), analysis.designs).mass
    working.given("nc", "columns", structure.layout.count)
    working.given("E", "Young's modulus", structure.modulus, "pressure")
    working.given("c1", "a column's lesser side", sides.min(), "length")
    working.given("c2", "its other side", sides.max(), "length")
    working.given("H", "clear height", structure.layout.height, "length")
    working.given("m", "mass above the slab", analysis.body.mass - slab_mass, "mass")
    meaning = "by hand: sway on columns that are fixed at both ends"
    working.work("fs", meaning, "sqrt(nc * E * c2 * c1^3 / (H^3 * m)) / (2 * pi)", "frequency")
