"""From [piles] and [soil] to a cap on piles."""

from dataclasses import replace
from typing import Any

from stillblock.models.ground.soil import Soil
from stillblock.models.supports.piles.on_piles import Piles
from stillblock.models.supports.piles.single_pile import Pile
from stillblock.models.supports.support import Support
from stillblock.project.build.notes import Notes
from stillblock.project.build.soil import build_soils, stated_layers
from stillblock.project.build.supports.reader import SupportReader
from stillblock.project.schema import ground as schema
from stillblock.project.schema.document import Document


def _supports(document: Document, notes: Notes) -> tuple[Support, ...]:
    assert document.piles is not None
    soils = build_soils(document, stated_layers(document, notes), notes)
    piles = _piles(document.piles, soils[0], notes) if soils else None
    return tuple(replace(piles, soil=soil) for soil in soils if piles)


def _capacities(document: Document, notes: Notes) -> dict[str, Any]:
    return {key: getattr(document.piles, key) for key in ("compression", "tension", "shear")}


def _piles(table: schema.Piles, soil: Soil, notes: Notes) -> Piles:
    if soil.profile is not None:
        notes.refuse(
            ("piles",),
            "piles need one modulus or shear_wave_velocity, for the soil along them.",
        )
    if soil.rock_depth is not None:
        notes.refuse(
            ("soil", "rock_depth"),
            'for piles that reach rock, remove this and write tip = "end-bearing".',
        )
    if soil.side_contact:
        notes.warnings.append("A pile cap gets no help from the soil, so side_contact is not used.")
    if table.least_spacing is None:
        notes.assume(("piles", "least_spacing"), 3 * table.diameter, "length", "three diameters")
    pile = Pile(
        table.diameter, table.length, table.modulus, table.unit_weight, table.tip == "end-bearing"
    )
    spacing = table.least_spacing or 3 * table.diameter
    return Piles(pile, soil, table.rows, table.columns, table.spacing, spacing, table.edge_distance)


READER = SupportReader(
    _supports,
    _capacities,
    priced=("piles",),
    ignored=("safety_factor",),
    verifying=lambda *_: (),
    not_verified="the elastic model does not yet stand on piles",
)
