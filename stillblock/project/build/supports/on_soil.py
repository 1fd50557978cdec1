"""From [soil] and [analysis] to a base that bears on the soil."""

from typing import Any

from stillblock.models.supports.footings.on_soil import OnSoil
from stillblock.models.supports.support import Support
from stillblock.project.build.notes import Notes
from stillblock.project.build.soil import build_soils, soil_value
from stillblock.project.build.supports.reader import SupportReader
from stillblock.project.schema.document import Document


def _supports(document: Document, notes: Notes) -> tuple[Support, ...]:
    soils = build_soils(document, notes)
    return tuple(OnSoil(method, soil) for method in document.analysis.methods for soil in soils)


def bearing_limits(document: Document, notes: Notes) -> dict[str, Any]:
    return {key: soil_value(document, key, notes) for key in ("allowable_pressure", "friction")}


READER = SupportReader(_supports, bearing_limits, unread=(), takes_any_base=True)
