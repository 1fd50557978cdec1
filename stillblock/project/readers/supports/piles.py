"""From [piles] and [soil] to a cap on piles."""

import math
from dataclasses import replace
from typing import Any

from stillblock.constraints.verification import LARGEST_SIDE
from stillblock.models.arrays import Span
from stillblock.models.ground.profiles import Layered
from stillblock.models.ground.soil import Soil
from stillblock.models.installation import Installation
from stillblock.models.structures.space import Space
from stillblock.models.supports.piles.layout import OUTWARD
from stillblock.models.supports.piles.on_piles import Piles
from stillblock.models.supports.piles.pile import Pile
from stillblock.models.supports.piles.plan import Piling
from stillblock.models.supports.support import AT_REST, Support
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.soil import build_soils, stated_layers
from stillblock.project.readers.strata import with_strata
from stillblock.project.readers.supports.reader import SupportReader
from stillblock.project.schema import piles as schema
from stillblock.project.schema.document import Document

# A range of batter offers its ends, and the multiples of this between them.
_BATTER_STEP = math.radians(5)


def _supports(document: Document, notes: Notes) -> tuple[Support, ...]:
    table = document.piles
    layers = stated_layers(document, notes)
    assert table is not None
    width = table.diameter or table.side or 0.0
    pile = Pile(width, table.modulus, table.unit_weight, table.side is not None, table.wall)
    piling = _piling(table, width, notes)
    groups: list[Piles] = []
    top_above_grade = document.site.top_above_grade if document.site else None
    for soil in build_soils(document, layers, notes, by_hand=False):
        assert document.soil is not None
        # The cap does not press on the soil, so only its own weight confines it.
        soil = soil if isinstance(soil.profile, Layered) else replace(soil, profile=None)
        middle, variants = with_strata(
            document.soil, layers, soil, notes.discarded() if groups else notes
        )
        end_bearing = table.tip == "end-bearing"
        groups += [
            Piles(
                pile,
                piling,
                replace(variant, profile=None),
                middle,
                variant.modulus,
                end_bearing,
                table.free_length,
                top_above_grade,
            )
            for variant in variants
        ]
    if groups and groups[0].soil.side_contact:
        notes.warnings.append("A pile cap gets no help from the soil, so side_contact is not used.")
    if groups and groups[0].end_bearing and not groups[0].strata.on_rock:
        notes.assume(("soil", "rock_depth"), "at the tips of the piles", why="they are end-bearing")
    return (*groups, *_softened(table, groups, notes))


def _softened(table: schema.Piles, firm: list[Piles], notes: Notes) -> list[Piles]:
    """Soil may shrink from the heads or not, so a design must pass both ways."""
    if not table.soft_depth:
        return []
    if table.soft_share is None:
        notes.assume(("piles", "soft_share"), 0.0, "number", "no contact")
    share = table.soft_share or 0.0
    name = "piles, soft at the heads" if share else "piles, free at the heads"
    return [
        replace(piles, soft_depth=table.soft_depth, soft_share=share, name=name) for piles in firm
    ]


def _batters(stated: Span | tuple[float, ...]) -> tuple[float, ...]:
    if isinstance(stated, tuple):
        return stated
    steps = (_BATTER_STEP * n for n in range(math.ceil(stated.high / _BATTER_STEP)))
    between = (angle for angle in steps if stated.low + 0.02 < angle < stated.high - 0.02)
    return tuple(sorted({*stated.ends, *between}))


def _piling(table: schema.Piles, width: float, notes: Notes) -> Piling:
    if table.least_spacing is None:
        notes.assume(("piles", "least_spacing"), 3 * width, "length", "three diameters")
    batters = _batters(table.batter)
    direction = OUTWARD
    # The direction is read even if the batter is zero, so that it is not reported as unused.
    if "batter" in table.model_fields_set:
        direction = table.batter_direction or OUTWARD
        if not table.batter_direction and batters[-1]:
            notes.assume(("piles", "batter_direction"), OUTWARD, why="the piles at the edge lean")
    if not table.length.fixed and table.rated_length is None:
        notes.warnings.append(
            "The allowable loads are taken to hold for every length of pile in the range. If they"
            " are those of one length, give it as piles.rated_length."
        )
    return Piling(
        table.rows or Span.at(1),
        table.columns or Span.at(1),
        table.spacing or Span.at(0),
        tuple((x, y) for x, y in table.at or ()),
        table.length,
        batters,
        direction,
        table.least_spacing or 3 * width,
        table.edge_distance,
        table.rated_length,
    )


def _capacities(document: Document, notes: Notes) -> dict[str, Any]:
    keys = ("compression", "tension", "shear", "moment")
    return {key: getattr(document.piles, key) for key in keys}


def _settling(piles: Support, soil: Soil) -> Piles:
    assert isinstance(piles, Piles)
    return replace(piles, soil=soil, middle=soil, solved_over=soil.modulus, reach=AT_REST)


def _review(installation: Installation, space: Space, notes: Notes) -> None:
    """No cap that covers so wide a group could be verified, so a search for one would be wasted."""
    assert isinstance(installation.support, Piles)
    piling = installation.support.piling
    least_span = (max(piling.rows.low, piling.columns.low) - 1) * piling.spacing.low
    if installation.verifying and least_span > LARGEST_SIDE:
        notes.refuse(
            ("piles", "spacing"),
            f"the piles span at least {least_span:.4g} m, and a cap of over {LARGEST_SIDE:g} m"
            " cannot be verified. Check this value and its unit. If it is right, write"
            " verify = false in [analysis].",
        )


READER = SupportReader(
    _supports,
    _capacities,
    review=_review,
    settling=_settling,
    cost_keys=("piles",),
    ignored_case_keys=("safety_factor",),
)
