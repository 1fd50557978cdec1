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


def _methods_called_for(document: Document) -> dict[str, str]:
    """The methods that the input calls for when it names none, each with its reason."""
    soil = document.soil
    reasons = {}
    if document.given("neighbour"):
        reasons[LAYERED] = "neighbours need it"
    elif document.deck:
        reasons[LAYERED] = "a frame's modes reach beyond the hand methods"
    elif soil and soil.given("layer", "rock_depth"):
        reasons[LAYERED] = "the soil has layers or rock"
    if soil and soil.given("block_test"):
        reasons["barkan"] = "a block test gives Barkan's coefficient"
    return reasons


def _methods(document: Document, notes: Notes) -> tuple[str, ...]:
    methods = document.analysis.methods
    tested = document.soil is not None and document.soil.given("block_test")
    if methods is None:
        reasons = _methods_called_for(document)
        methods = tuple(reasons) or ("half-space",)
        notes.assume(("analysis", "methods"), methods, why="; ".join(reasons.values()) or "default")
    elif tested and "barkan" not in methods:
        notes.warnings.append(
            "A block test gives Barkan's coefficient Cu, but Barkan's method is not used. The"
            ' modulus worked back from it is rough: add "barkan" to analysis.methods.'
        )
    return methods


def _on_layers(
    document: Document, layers: list[StatedLayer], soils: list[Soil], notes: Notes
) -> list[Support]:
    supports: list[Support] = []
    for soil in soils:
        assert document.soil is not None
        # What the strata assume is the same at each end of the damping, so it is noted once.
        middle, variants = with_strata(
            document.soil, layers, soil, notes.discarded() if supports else notes
        )
        supports += [OnLayers(variant, DiskCache(), middle) for variant in variants]
    return supports


def _supports(document: Document, notes: Notes) -> tuple[Support, ...]:
    layers = stated_layers(document, notes)
    methods = _methods(document, notes)
    soils = build_soils(document, layers, notes, by_hand=methods != (LAYERED,))
    supports: list[Support] = []
    for method in methods:
        if method == LAYERED:
            supports += _on_layers(document, layers, soils, notes)
        else:
            supports += [OnSoil(method, soil) for soil in soils]
    return tuple(supports)


def _verifying(
    document: Document, supports: tuple[Support, ...], notes: Notes
) -> tuple[Support, ...]:
    """Verification uses the layered solution, whichever methods the search used."""
    if layered := tuple(support for support in supports if support.name == LAYERED):
        return layered
    soils = list(dict.fromkeys(support.soil for support in supports if support.soil))
    return tuple(_on_layers(document, stated_layers(document, notes.discarded()), soils, notes))


def bearing_limits(document: Document, notes: Notes) -> dict[str, Any]:
    return {key: soil_value(document, key, notes) for key in ("allowable_pressure", "friction")}


READER = SupportReader(
    _supports,
    bearing_limits,
    verifying=_verifying,
    settling=lambda _, soil: OnLayers(soil, DiskCache()),
    takes_any_base=True,
)
