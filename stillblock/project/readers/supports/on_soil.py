"""From [soil] and [analysis] to a base that bears on the soil."""

from typing import Any

from stillblock.models.ground.soil import Soil
from stillblock.models.supports.footings.on_soil import OnSoil
from stillblock.models.supports.layered.on_layers import LAYERED, OnLayers
from stillblock.models.supports.support import Support
from stillblock.project.cache import DiskCache
from stillblock.project.readers.layers import StatedLayer
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.soil import build_soils, soil_value, stated_layers
from stillblock.project.readers.strata import with_strata
from stillblock.project.readers.supports.reader import SupportReader
from stillblock.project.schema.document import Document


def _methods(document: Document, notes: Notes) -> tuple[str, ...]:
    table, methods = document.soil, document.analysis.methods
    tested = table is not None and table.given("block_test")
    if methods is None:
        why = (
            {LAYERED: "the soil has layers or rock"}
            if table and table.given("layer", "rock_depth")
            else {}
        )
        why |= {LAYERED: "a frame's modes reach beyond the hand methods"} if document.deck else {}
        why |= {LAYERED: "neighbours need it"} if document.given("neighbour") else {}
        why |= {"barkan": "a block test gives Barkan's coefficient"} if tested else {}
        methods = tuple(why) or ("half-space",)
        notes.assume(("analysis", "methods"), methods, why="; ".join(why.values()) or "default")
    elif tested and "barkan" not in methods:
        notes.warnings.append(
            "A block test gives Barkan's coefficient Cu, but Barkan's method is not used. The"
            ' modulus worked back from it is rough: add "barkan" to analysis.methods.'
        )
    return methods


def _on_layers(
    document: Document, layers: list[StatedLayer], soils: list[Soil], notes: Notes
) -> list[Support]:
    found: list[Support] = []
    for soil in soils:
        assert document.soil is not None
        # What the strata assume is the same at each end of the damping, so it is noted once.
        middle, each = with_strata(
            document.soil, layers, soil, Notes(notes.folder) if found else notes
        )
        found += [OnLayers(own, DiskCache(), middle) for own in each]
    return found


def _supports(document: Document, notes: Notes) -> tuple[Support, ...]:
    layers, methods = stated_layers(document, notes), _methods(document, notes)
    soils, found = build_soils(document, layers, notes, methods != (LAYERED,)), list[Support]()
    for method in methods:
        by_hand = [OnSoil(method, soil) for soil in soils]
        found += _on_layers(document, layers, soils, notes) if method == LAYERED else by_hand
    return tuple(found)


def _verifying(
    document: Document, supports: tuple[Support, ...], notes: Notes
) -> tuple[Support, ...]:
    """Rigorous ground, whatever the methods of the search."""
    if named := tuple(support for support in supports if support.name == LAYERED):
        return named
    soils = list(dict.fromkeys(support.soil for support in supports if support.soil))
    return tuple(_on_layers(document, stated_layers(document, Notes(notes.folder)), soils, notes))


def bearing_limits(document: Document, notes: Notes) -> dict[str, Any]:
    return {key: soil_value(document, key, notes) for key in ("allowable_pressure", "friction")}


READER = SupportReader(
    _supports,
    bearing_limits,
    verifying=_verifying,
    settling=lambda _, soil: OnLayers(soil, DiskCache()),
    takes_any_base=True,
)
