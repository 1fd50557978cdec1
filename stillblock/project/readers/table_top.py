"""From [deck], [columns] and their isolators to a table-top on its slab."""

from dataclasses import replace

import numpy as np
import shapely

from stillblock.constraints.proportions.rigidity import THINNEST_BLOCK
from stillblock.models.arrays import Array, Span
from stillblock.models.installation import Installation
from stillblock.models.machines.machine import CarriedMachine, Machine, nearest_machine
from stillblock.models.structures.frame.layout import (
    COLUMN_LENGTH,
    COLUMN_WIDTH,
    DECK_THICKNESS,
    ColumnIsolator,
    FrameLayout,
    box_of,
)
from stillblock.models.structures.outlines import Rectangle
from stillblock.models.structures.structure import Structure
from stillblock.models.structures.table_top import StandingTableTop, TableTop
from stillblock.project.readers.bounds import SpaceBuilder, StructureBounds
from stillblock.project.readers.notes import Notes
from stillblock.project.schema.document import Document

_ISOLATOR_HEIGHT = 0.3
# The deck's motion at a bearing is its mean over a strip this long, in m.
_STRIP = 0.6
# A baseplate needs this share of its plan on concrete.
_THINNEST_COLUMN = 0.4
_LEAST_BEARING = 0.05
# In m².
_LARGEST_DECK = 600.0
_MOST_OPENINGS = 12


def _isolator(document: Document, notes: Notes) -> ColumnIsolator | None:
    if (table := document.isolators) is None:
        return None
    if table.given("rows", "columns", "mount", "option") or not (
        table.stiffness and table.stiffness.fixed
    ):
        notes.refuse(
            ("isolators",),
            "under a deck, one isolator stands on each column. Give its stiffness as one value,"
            " with no rows, columns, mounts or options.",
        )
        return None
    if table.height is None:
        notes.assume(("isolators", "height"), _ISOLATOR_HEIGHT, "length")
    vertical = table.stiffness.low
    height = table.height or _ISOLATOR_HEIGHT
    return ColumnIsolator(
        vertical, table.horizontal_ratio * vertical, table.damping, table.capacity or 0.0, height
    )


def _strips(document: Document, layout: FrameLayout) -> tuple[Rectangle, ...]:
    """At each bearing, and at the ends and middle of each baseplate, where there is concrete."""
    carried_machines = layout.carried_machines
    strips: dict[float, Rectangle] = {}
    places = [point.at for point in document.point]
    for machine in carried_machines:
        reach = max(machine.baseplate[0] - _STRIP, 0.0) / 2
        places += [(machine.at[0] + side * reach, *machine.at[1:]) for side in (-1, 0, 1)]
    for (x, *_), nearest in zip(
        places, nearest_machine(carried_machines, np.array(places))[0], strict=True
    ):
        under_baseplate = Rectangle(
            _STRIP, carried_machines[nearest].baseplate[1], (x, carried_machines[nearest].at[1])
        )
        for strip in (under_baseplate, Rectangle(_STRIP, layout.width, (x, 0.0))):
            if box_of(strip).intersection(layout.plan).area > _LEAST_BEARING * box_of(strip).area:
                strips.setdefault(round(x, 3), strip)
    return tuple(strips.values())


def _review(layout: FrameLayout, machines: tuple[Machine, ...], notes: Notes) -> None:
    whole = Rectangle(layout.length, layout.width, (0.0, 0.0))
    if layout.length * layout.width > _LARGEST_DECK or len(layout.openings) > _MOST_OPENINGS:
        cause = f"a deck may have at most {_LARGEST_DECK:g} m² and {_MOST_OPENINGS} openings."
        notes.refuse(("deck",), cause)
    for number, opening in enumerate(layout.openings):
        if not box_of(whole).buffer(1e-6).contains(box_of(opening)):
            notes.refuse(("deck", "opening", number), "it reaches beyond the deck.")
    if not isinstance(layout.plan, shapely.Polygon) or layout.plan.is_empty:
        notes.refuse(("deck", "opening"), "the openings cut the deck into pieces.")
    for number, machine in enumerate(machines):
        plate = box_of(Rectangle(*machine.baseplate, machine.baseplate_at[:2]))
        if plate.intersection(layout.plan).area < _LEAST_BEARING * plate.area:
            notes.refuse(("machine", number, "baseplate"), "it hardly bears on the deck.")
        if machine.blow_places:
            notes.refuse(("machine", number, "hammer"), "a hammer needs a block, and not a deck.")
        if machine.baseplate_at[2] > layout.height / 2:
            notes.refuse(
                ("machine", number, "baseplate", "at"),
                "it is far above the deck. Heights are measured from the top of the deck.",
            )
    centres = layout.centres(*np.zeros((2, 1)))[0]
    if layout.isolator and np.linalg.matrix_rank(centres - centres[0], 1e-6) < 2:
        notes.refuse(("columns",), "isolators need three or more columns, not all in one line.")


def on_its_slab(
    slab: Structure, document: Document, machines: tuple[Machine, ...], notes: Notes
) -> Structure:
    """The table-top that stands on `slab`, or `slab` itself if the file has no deck."""
    if not (given := document.given("deck", "columns")) or not machines:
        return slab
    deck, columns, concrete = document.deck, document.columns, document.concrete
    if deck is None or columns is None:
        notes.refuse((given[0],), "a table-top needs both [deck] and [columns].")
        return slab
    for name in document.given("pedestal", "pit"):
        notes.refuse((name,), "a table-top has none. Give a hole as a [[deck.opening]].")
    if any(table and table.given("diameter") for table in (document.block, document.mat)):
        notes.refuse(("block",), "the slab of a table-top has a length and a width.")
    layout = FrameLayout(
        deck.length,
        deck.width,
        columns.height,
        tuple(map(CarriedMachine.of, machines)),
        tuple(Rectangle(opening.length, opening.width, opening.at) for opening in deck.opening),
        columns.rows or 2,
        columns.per_row or 2,
        tuple(columns.at),
        _isolator(document, notes),
    )
    _review(layout, machines, notes)
    return (StandingTableTop if slab.stands else TableTop)(
        slab=slab,
        layout=replace(layout, strips=_strips(document, layout)),
        rigid=slab.rigid,
        unit_weight=slab.unit_weight,
        modulus=concrete.modulus,
        poisson=concrete.poisson,
        damping=concrete.damping,
        site=slab.site,
    )


def _columns_in_plan(installation: Installation) -> tuple[Array, Array]:
    """Columns with no stated places stand under the deck's edges."""
    assert isinstance(installation.structure, TableTop)
    layout = installation.structure.layout
    if not layout.places:
        return np.zeros((1, 2)), np.array([[layout.length, layout.width]])
    centres = np.array(layout.places)
    return centres, np.full(centres.shape, _THINNEST_COLUMN)


def _add_deck_and_columns(builder: SpaceBuilder, document: Document, structure: Structure) -> None:
    assert isinstance(structure, TableTop) and document.deck and document.columns
    layout = structure.layout
    wide_deck = Span(THINNEST_BLOCK, max(2.5, layout.length / 8, 2 * builder.step))
    wide_column = Span(_THINNEST_COLUMN, max(1.5, layout.height / 5, 2 * builder.step))
    for key, target, span, wide in (
        ("deck.thickness", DECK_THICKNESS, document.deck.thickness, wide_deck),
        ("columns.length", COLUMN_LENGTH, document.columns.length, wide_column),
        ("columns.width", COLUMN_WIDTH, document.columns.width, wide_column),
    ):
        if structure.stands and not (span and span.fixed):
            cause = "in a retrofit the frame stands, so this needs its one value."
            builder.notes.refuse(tuple(key.split(".")), cause)
        builder.add(key, (target,), span or wide, chosen=span is None)


BOUNDS = StructureBounds(_columns_in_plan, _add_deck_and_columns, mat_by_default=False)
