"""From [deck], [columns] and their isolators to a table-top on its slab."""

from dataclasses import replace

import numpy as np
import shapely

from stillblock.models.machines.machine import Machine, Rider, nearest_rider
from stillblock.models.structures.frame.layout import ColumnIsolator, Layout, box_of
from stillblock.models.structures.outlines import Rectangle
from stillblock.models.structures.structure import Structure
from stillblock.models.structures.table_top import StandingTableTop, TableTop
from stillblock.project.readers.notes import Notes
from stillblock.project.schema.document import Document

_ISOLATOR_HEIGHT = 0.3
# The deck's motion at a bearing is its mean over a strip this long, in m.
_STRIP = 0.6
# A baseplate needs this share of its plan on concrete.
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


def _strips(document: Document, layout: Layout) -> tuple[Rectangle, ...]:
    """At each bearing, and at the ends and middle of each baseplate, where there is concrete."""
    riders = layout.riders
    strips: dict[float, Rectangle] = {}
    places = [point.at for point in document.point]
    for rider in riders:
        reach = max(rider.baseplate[0] - _STRIP, 0.0) / 2
        places += [(rider.at[0] + side * reach, *rider.at[1:]) for side in (-1, 0, 1)]
    for (x, *_), nearest in zip(places, nearest_rider(riders, np.array(places))[0], strict=True):
        under_baseplate = Rectangle(
            _STRIP, riders[nearest].baseplate[1], (x, riders[nearest].at[1])
        )
        for strip in (under_baseplate, Rectangle(_STRIP, layout.width, (x, 0.0))):
            if box_of(strip).intersection(layout.plan).area > _LEAST_BEARING * box_of(strip).area:
                strips.setdefault(round(x, 3), strip)
    return tuple(strips.values())


def _review(layout: Layout, machines: tuple[Machine, ...], notes: Notes) -> None:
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
        if machine.hammer:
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
    layout = Layout(
        deck.length,
        deck.width,
        columns.height,
        tuple(map(Rider.of, machines)),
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
