"""From [mat], [existing], [site], pedestals and pits to the structure."""

from itertools import combinations
from typing import Any

import numpy as np
from shapely import Polygon

from stillblock.concrete.codes.registry import DEFAULT_CODE
from stillblock.models.arrays import Span
from stillblock.models.constants import GRAVITY
from stillblock.models.structures.block import Block
from stillblock.models.structures.designs import EXTENTS
from stillblock.models.structures.detailing import STOCKS, Detailing
from stillblock.models.structures.extended_block import ExtendedBlock
from stillblock.models.structures.outlines import Rectangle, union
from stillblock.models.structures.round_block import RoundBlock
from stillblock.models.structures.shaped_block import ShapedBlock
from stillblock.models.structures.solids import Box
from stillblock.models.structures.structure import Site, Structure
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.supports.reader import SupportReader
from stillblock.project.schema import foundation as schema
from stillblock.project.schema.document import Document


def _pedestals_and_pits(
    document: Document, notes: Notes
) -> tuple[tuple[Box, ...], tuple[Box, ...]]:
    pedestals = tuple(
        Box(
            table.name or "pedestal",
            (table.length, table.width, table.height),
            (*table.at, table.height / 2),
        )
        for table in document.pedestal
    )
    pits = tuple(
        Box(
            table.name or "pit",
            (table.length, table.width, table.depth),
            (*table.at, -table.depth / 2),
        )
        for table in document.pit
    )
    for first, second in combinations((*pedestals, *pits), 2):
        overlap = np.add(first.size, second.size) / 2 - np.abs(np.subtract(first.at, second.at))
        if (overlap[:2] > 1e-9).all():
            notes.refuse(
                ("pit" if second in pits else "pedestal",),
                f'"{first.name}" and "{second.name}" overlap in plan.',
            )
    return pedestals, pits


def build_structure(document: Document, support: SupportReader, notes: Notes) -> Structure:
    pedestals, pits = _pedestals_and_pits(document, notes)
    common: dict[str, Any] = {
        "unit_weight": document.concrete.unit_weight,
        "pedestals": pedestals,
        "pits": pits,
        "site": _site(document, notes),
    }
    if pedestals:
        common["modulus"] = document.concrete.modulus
    block = document.block or schema.Block()
    mat = document.mat or schema.Mat()
    added = tuple(Rectangle(table.length, table.width, table.at) for table in mat.rectangle)
    is_round = block.given("diameter") or mat.given("diameter")
    if (old := document.existing) is not None:
        if added or is_round or not support.takes_any_base:
            notes.refuse(("existing",), "a retrofit extends a rectangular base that bears on soil.")
        thickness = old.thickness.low if old.thickness else 0.0
        extents = tuple(old.extent(side).low for side in EXTENTS)
        return ExtendedBlock(
            **common, old_thickness=thickness, old_extents=extents, rigid=old.rigid is not False
        )
    if is_round:
        if not support.takes_any_base:
            notes.refuse(("block",), "a round base bears on soil, or on given springs.")
        if mat.model_fields_set and not mat.diameter:
            notes.refuse(("mat",), "the mat of a round block is round too. Give its diameter.")
        return RoundBlock(**common, round_block=bool(block.diameter), round_mat=bool(mat.diameter))
    if added and (outline := _outline(block, added, support, notes)):
        return ShapedBlock(**common, outline=outline, rectangles=added)
    return Block(**common)


def _site(document: Document, notes: Notes) -> Site:
    site, soil = document.site, document.soil
    if site and document.columns and site.top_above_grade > document.columns.height / 2:
        cause = "under a deck, give the height of the top of the slab, and not of the deck."
        notes.refuse(("site", "top_above_grade"), cause)
    if site is None or soil is None:
        return Site()
    backfill = site.backfill_unit_weight
    if backfill is None:
        backfill = (soil.layer[0].unit_weight if soil.given("layer") else None) or soil.unit_weight
        if backfill is None:
            notes.refuse(("soil", "unit_weight"), '"unit_weight" is missing.')
        notes.assume(("site", "backfill_unit_weight"), backfill, "unit_weight", "that of the soil")
    return Site(site.top_above_grade, backfill or 0.0, soil.water_depth)


def _outline(
    block: schema.Block, added: tuple[Rectangle, ...], support: SupportReader, notes: Notes
) -> Polygon | None:
    key = ("mat", "rectangle")
    x, y = block.offset_x or Span.at(0), block.offset_y or Span.at(0)
    if not (
        block.length
        and block.width
        and all(span.fixed for span in (block.length, block.width, x, y))
    ):
        notes.refuse(key, "a mat of rectangles needs a block of fixed length, width and offsets.")
    elif not support.takes_any_base or len(added) > 20:
        notes.refuse(key, "a mat of rectangles bears on soil, and has at most 20 of them.")
    elif plan := union((Rectangle(block.length.low, block.width.low, (x.low, y.low)), *added)):
        return plan
    else:
        notes.refuse(key, "the rectangles do not join the block and one another in one piece.")
    return None


def build_detailing(document: Document, units: str, notes: Notes) -> Detailing:
    """`units` are the file's own, so that showing others changes no bar."""
    table = document.reinforcement
    if (bars := table.bars) is None:
        bars = "us" if units == "us" else "metric"
        notes.assume(("reinforcement", "bars"), bars, why="as the file's units")
    return Detailing(
        code=DEFAULT_CODE.name,
        strength=document.concrete.strength,
        yield_strength=table.yield_strength,
        cover=table.cover,
        bottom_cover=table.bottom_cover,
        least_content=table.least_content / GRAVITY,
        stock=STOCKS[bars],
        dead_factor=table.dead_factor,
        live_factor=table.live_factor,
        fatigue_factor=table.fatigue_factor,
        bending_factor=table.bending_factor,
        shear_factor=table.shear_factor,
    )
