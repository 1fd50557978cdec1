"""From [block], [mat] and their kin to the grid of designs."""

from dataclasses import replace

import numpy as np

from stillblock.constraints.limits import Limits
from stillblock.constraints.proportions import THINNEST_BLOCK, THINNEST_MAT
from stillblock.models.arrays import Span
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import BLOCK, EXTENTS
from stillblock.models.structures.extended_block import TOPPING, ExtendedBlock
from stillblock.models.structures.frame.layout import COLUMN_LENGTH, COLUMN_WIDTH, DECK_THICKNESS
from stillblock.models.structures.round_block import MAT_DIAMETER
from stillblock.models.structures.space import Space
from stillblock.models.structures.structure import Structure
from stillblock.models.structures.table_top import TableTop
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.supports.reader import SupportReader
from stillblock.project.schema.document import Document
from stillblock.project.schema.foundation import Block, Mat
from stillblock.project.units.display import INCH

_POURED = "what a contractor would pour"
# Less than this is a ledge, which costs more in formwork than it saves in concrete, in m.
_NARROWEST_WING = 0.3
_THINNEST_TOPPING, _THINNEST_COLUMN = 0.15, 0.4
# The concrete is at least as heavy as the machines, so it halves their eccentricity or better.
_OFF_CENTRE = 2.0
_CHOSEN = "wide bounds, chosen from the baseplate"


class _Grid:
    def __init__(self, step: float, notes: Notes) -> None:
        self.step, self.notes, self.space = step, notes, Space()

    def add(
        self,
        key: str,
        targets: tuple[str, ...],
        span: Span,
        chosen: bool = False,
        least: float | None = None,
    ) -> None:
        """Of `chosen` bounds, no choice but zero is under `least`."""
        part = Space.stepped(key, targets, span, self.step)
        if chosen and part.variables and len(choices := part.variables[0].choices):
            ends = Span(float(choices[0]), float(choices[-1]))
            self.notes.assume(tuple(key.split(".")), ends, "length", _CHOSEN)
            if least is not None:
                choices = choices[(choices == 0) | (choices > least - 1e-9)]
            part = Space((replace(part.variables[0], choices=choices, bounded_by_user=False),))
        self.space += part


def build_space(
    document: Document,
    units: str,
    installation: Installation,
    limits: Limits,
    support: SupportReader,
    notes: Notes,
) -> Space:
    step = document.search.step or (2 * INCH if units == "us" else 0.05)
    grid, wide = _Grid(step, notes), _wide_bounds(installation, limits, step)
    block = document.block or Block()
    if block.diameter:
        grid.add("block.diameter", BLOCK[:2], block.diameter)
    for name in BLOCK[2 if block.diameter else 0 :]:
        span = getattr(block, name)
        if span is None and document.block is not None and name.startswith("offset"):
            span = Span.at(0)
        if installation.structure.stands and not (span and span.fixed):
            notes.refuse(
                ("block", name), "in a retrofit the block stands, so this needs its one value."
            )
        grid.add(f"block.{name}", (name,), span or wide[name], chosen=span is None)

    if document.mat is not None:
        _add_mat(grid, document.mat, wide)
        _add_topping(grid, document, installation.structure.footing)
    elif document.block is None and support.takes_mat and not installation.structure.frame:
        grid.add("mat.thickness", ("thickness",), wide["thickness"], chosen=True)
        for axis in "xy":
            sides = (f"extent_{axis}_plus", f"extent_{axis}_minus")
            grid.add(f"mat.extent_{axis}", sides, wide["extent"], True, _NARROWEST_WING)
        notes.assume(("mat", "shape"), "alike on opposite sides, with no narrow ledge", why=_POURED)

    _add_frame(grid, document, installation.structure)
    space = grid.space + installation.support.space(step)
    for variable in (each for each in space.variables if not len(each.choices)):
        cause = "no whole multiple of search.step lies between min and max."
        notes.refuse(variable.place, cause)
    if space.variables and document.search.step is None:
        notes.assume(("search", "step"), step, "length")
    _check_depths(document, notes)
    return space


def _add_mat(grid: _Grid, mat: Mat, wide: dict[str, Span]) -> None:
    extents = mat.given("extent_x", "extent_y", *EXTENTS)
    for key in extents:
        grid.add(f"mat.{key}", tuple(s for s in EXTENTS if s.startswith(key)), getattr(mat, key))
    # A design that needs no mat is stored with its thickness, so that is never called unused.
    thickness = mat.thickness
    if mat.diameter:
        grid.add("mat.diameter", (MAT_DIAMETER,), mat.diameter)
    if mat.rectangle or mat.diameter or any(getattr(mat, key).high for key in extents):
        if thickness and not thickness.high:
            grid.notes.refuse(("mat", "thickness"), "a mat that reaches out needs a thickness.")
        grid.add("mat.thickness", ("thickness",), thickness or wide["thickness"], not thickness)
    elif not extents and not mat.given("topping"):
        grid.notes.warnings.append("[mat] gives no extent, so there is no mat.")


def _add_frame(grid: _Grid, document: Document, structure: Structure) -> None:
    if not (isinstance(structure, TableTop) and document.deck and document.columns):
        return
    layout, step = structure.layout, grid.step
    thickest, stoutest = (
        max(2.5, layout.length / 8, 2 * step),
        max(1.5, layout.height / 5, 2 * step),
    )
    for key, target, span, wide in (
        ("deck.thickness", DECK_THICKNESS, document.deck.thickness, Span(THINNEST_BLOCK, thickest)),
        (
            "columns.length",
            COLUMN_LENGTH,
            document.columns.length,
            Span(_THINNEST_COLUMN, stoutest),
        ),
        ("columns.width", COLUMN_WIDTH, document.columns.width, Span(_THINNEST_COLUMN, stoutest)),
    ):
        if structure.stands and not (span and span.fixed):
            cause = "in a retrofit the frame stands, so this needs its one value."
            grid.notes.refuse(tuple(key.split(".")), cause)
        grid.add(key, (target,), span or wide, chosen=span is None)


def _add_topping(grid: _Grid, document: Document, structure: Structure) -> None:
    """Only an old mat can have one. A thin layer would not bond, so a search offers none."""
    height = document.block.height if document.block else None
    if not (isinstance(structure, ExtendedBlock) and any(structure.old_extents) and height):
        return
    if document.mat is None or (span := document.mat.topping) is None:
        return
    if span.high > height.high - structure.old_thickness + 1e-9:
        grid.notes.refuse(
            ("mat", "topping"), "with it the old mat is thicker than the block is high."
        )
    part = Space.stepped("mat.topping", (TOPPING,), span, grid.step)
    for variable in part.variables:
        bonding = (variable.choices == 0) | (
            variable.choices > min(_THINNEST_TOPPING, span.high) - 1e-9
        )
        part = Space((replace(variable, choices=variable.choices[bonding]),))
    grid.space += part


def _check_depths(document: Document, notes: Notes) -> None:
    height = document.block.height if document.block else None
    for name, mat in (("mat", document.mat), ("existing", document.existing)):
        reaches = mat and (
            any(mat.extent(side).low for side in EXTENTS) or getattr(mat, "rectangle", None)
        )
        if height and mat and reaches and mat.thickness and mat.thickness.low > height.high + 1e-9:
            notes.refuse((name, "thickness"), "the mat is thicker than the block is high.")


def _wide_bounds(installation: Installation, limits: Limits, step: float) -> dict[str, Span]:
    boxes = (*installation.structure.pedestals, *installation.structure.pits)
    centres = np.array(
        [m.baseplate_at[:2] for m in installation.machines] + [b.at[:2] for b in boxes]
    )
    sizes = np.array([m.baseplate for m in installation.machines] + [b.size[:2] for b in boxes])
    if isinstance(structure := installation.structure, TableTop):
        centres, sizes = (
            np.zeros((1, 2)),
            np.array([[structure.layout.length, structure.layout.width]]),
        )
        if structure.layout.places:
            centres = np.array(structure.layout.places)
            sizes = np.full(centres.shape, _THINNEST_COLUMN)
    least, greatest = (centres - sizes / 2).min(axis=0), (centres + sizes / 2).max(axis=0)
    weight = np.average(
        [m.at[:2] for m in installation.masses],
        axis=0,
        weights=[m.mass for m in installation.masses],
    )
    bounds = {
        "thickness": Span(THINNEST_MAT, max(1.5, 2 * step)),
        "extent": Span(0, max(3.5, step)),
    }
    for axis, (side, offset) in enumerate((("length", "offset_x"), ("width", "offset_y"))):
        needed = float(greatest[axis] - least[axis]) + 2 * limits["edge_clearance"]
        bounds[side] = Span(needed, max(2 * needed, needed + 5, needed + step))
        middle = float(greatest[axis] + least[axis]) / 2
        ends = (middle, float(weight[axis]))
        # The block is set off from the baseplates only for a weight that is well off their middle.
        centred = abs(weight[axis] - middle) < _OFF_CENTRE * limits["eccentricity"] * needed
        bounds[offset] = (
            Span.at(round(middle, 9))
            if centred
            else Span(min(ends) - max(0.5, step), max(ends) + 0.5)
        )
    deep = (installation.structure.site.top_above_grade or 0.0) + (limits["founding_depth"] or 0.0)
    bounds["height"] = Span(THINNEST_BLOCK, max(5.0, deep + 3, 2 * step))
    return bounds


def keeps_squat(document: Document, notes: Notes) -> bool:
    """The search keeps the block squat only where it chooses all three sides freely."""
    block = document.block
    if document.deck or (
        block is not None and block.given("length", "width", "height", "diameter")
    ):
        return False
    notes.assume(("block", "shape"), "no taller than it is wide", why=_POURED)
    return True
