"""From [soil] and [analysis] to a base that bears on the soil."""

from typing import Any

from stillblock.models.supports.footings.on_soil import OnSoil
from stillblock.models.supports.support import Support
from stillblock.project.build.notes import Notes
from stillblock.project.build.soil import build_soils, soil_value
from stillblock.project.build.supports.reader import SupportReader
from stillblock.project.schema.document import Document


def _supports(document: Document, notes: Notes) -> tuple[Support, ...]:
    soils, methods = build_soils(document, notes), document.analysis.methods
    tested = document.soil is not None and document.soil.given("block_test")
    if methods is None:
        methods = ("barkan",) if tested else ("half-space",)
        why = "a block test gives Barkan's coefficient" if tested else "default"
        notes.assume(("analysis", "methods"), methods, why=why)
    elif tested and "barkan" not in methods:
        notes.warnings.append(
            "A block test gives Barkan's coefficient Cu, but Barkan's method is not used. The"
            ' modulus worked back from it is rough: add "barkan" to analysis.methods.'
        )
    return tuple(OnSoil(method, soil) for method in methods for soil in soils)


def bearing_limits(document: Document, notes: Notes) -> dict[str, Any]:
    return {key: soil_value(document, key, notes) for key in ("allowable_pressure", "friction")}


READER = SupportReader(_supports, bearing_limits, takes_any_base=True)
