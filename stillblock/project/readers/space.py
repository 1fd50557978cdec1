"""From [block], [mat], [deck] and [columns] to the grid of designs that the search may try."""

from dataclasses import replace

import numpy as np

from stillblock.constraints.limits import Limits
from stillblock.constraints.proportions.rigidity import THINNEST_BLOCK, THINNEST_MAT
from stillblock.models.arrays import Array, Span
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import BLOCK, EXTENTS
from stillblock.models.structures.extended_block import TOPPING, ExtendedBlock
from stillblock.models.structures.round_block import MAT_DIAMETER
from stillblock.models.structures.space import Space
from stillblock.models.structures.structure import Structure
from stillblock.project.readers import table_top
from stillblock.project.readers.bounds import SpaceBuilder, StructureBounds
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.supports.reader import SupportReader
from stillblock.project.schema.document import Document
from stillblock.project.schema.foundation import Block, Mat
from stillblock.project.units.display import INCH

_WHY_PRACTICAL = "what a contractor would pour"
# Less than this is a ledge, which costs more in formwork than it saves in concrete, in m.
_NARROWEST_WING = 0.3
_THINNEST_TOPPING = 0.15
# The concrete is at least as heavy as the machines, so it halves their eccentricity or better.
_OFF_CENTRE = 2.0


def _on_a_block(installation: Installation) -> tuple[Array, Array]:
    """The baseplates, the pedestals and the pits."""
    machines = installation.machines
    boxes = (*installation.structure.pedestals, *installation.structure.pits)
    centres = [machine.baseplate_at[:2] for machine in machines] + [box.at[:2] for box in boxes]
    sizes = [machine.baseplate for machine in machines] + [box.size[:2] for box in boxes]
    return np.array(centres), np.array(sizes)


_OF_STRUCTURE = {"block": StructureBounds(_on_a_block), "table-top": table_top.BOUNDS}


def build_space(
    document: Document,
    units: str,
    installation: Installation,
    limits: Limits,
    support: SupportReader,
    notes: Notes,
) -> Space:
    bounds = _OF_STRUCTURE[installation.structure.kind]
    step = document.search.step or (2 * INCH if units == "us" else 0.05)
    builder = SpaceBuilder(step, notes)
    wide = _wide_bounds(installation, limits, step)
    _add_block(builder, document, installation.structure, wide)
    if document.mat is not None:
        _add_mat(builder, document.mat, wide)
        _add_topping(builder, document, installation.structure.footing)
    elif document.block is None and support.takes_mat and bounds.mat_by_default:
        builder.add("mat.thickness", ("thickness",), wide["thickness"], chosen=True)
        for axis in "xy":
            sides = (f"extent_{axis}_plus", f"extent_{axis}_minus")
            builder.add(f"mat.extent_{axis}", sides, wide["extent"], True, _NARROWEST_WING)
        notes.assume(
            ("mat", "shape"), "alike on opposite sides, with no narrow ledge", why=_WHY_PRACTICAL
        )

    bounds.add_variables(builder, document, installation.structure)
    space = builder.space + installation.support.space(step)
    for variable in (variable for variable in space.variables if not len(variable.choices)):
        cause = "no whole multiple of search.step lies between min and max."
        notes.refuse(variable.place, cause)
    if space.variables and document.search.step is None:
        notes.assume(("search", "step"), step, "length")
    _check_depths(document, notes)
    return space


def _add_block(
    builder: SpaceBuilder, document: Document, structure: Structure, wide: dict[str, Span]
) -> None:
    block = document.block or Block()
    if block.diameter:
        builder.add("block.diameter", BLOCK[:2], block.diameter)
    for name in BLOCK[2:] if block.diameter else BLOCK:
        span = getattr(block, name)
        if span is None and document.block is not None and name.startswith("offset"):
            span = Span.at(0)
        if structure.stands and not (span and span.fixed):
            cause = "in a retrofit the block stands, so this needs its one value."
            builder.notes.refuse(("block", name), cause)
        builder.add(f"block.{name}", (name,), span or wide[name], chosen=span is None)


def _add_mat(builder: SpaceBuilder, mat: Mat, wide: dict[str, Span]) -> None:
    extents = mat.given("extent_x", "extent_y", *EXTENTS)
    for key in extents:
        builder.add(
            f"mat.{key}", tuple(side for side in EXTENTS if side.startswith(key)), getattr(mat, key)
        )
    # A saved design keeps its thickness even with no mat, so it is always read here. Otherwise
    # it would be reported as unused.
    thickness = mat.thickness
    if mat.diameter:
        builder.add("mat.diameter", (MAT_DIAMETER,), mat.diameter)
    if mat.rectangle or mat.diameter or any(getattr(mat, key).high for key in extents):
        if thickness and not thickness.high:
            builder.notes.refuse(("mat", "thickness"), "a mat that reaches out needs a thickness.")
        builder.add("mat.thickness", ("thickness",), thickness or wide["thickness"], not thickness)
    elif not extents and not mat.given("topping"):
        builder.notes.warnings.append("[mat] gives no extent, so there is no mat.")


def _add_topping(builder: SpaceBuilder, document: Document, structure: Structure) -> None:
    """Only an old mat can have one. A thin layer would not bond, so a search offers none."""
    height = document.block.height if document.block else None
    if not (isinstance(structure, ExtendedBlock) and any(structure.old_extents) and height):
        return
    if document.mat is None or (span := document.mat.topping) is None:
        return
    if span.high > height.high - structure.old_thickness + 1e-9:
        builder.notes.refuse(
            ("mat", "topping"), "with it the old mat is thicker than the block is high."
        )
    part = Space.stepped("mat.topping", (TOPPING,), span, builder.step)
    for variable in part.variables:
        bonding = (variable.choices == 0) | (
            variable.choices > min(_THINNEST_TOPPING, span.high) - 1e-9
        )
        part = Space((replace(variable, choices=variable.choices[bonding]),))
    builder.space += part


def _check_depths(document: Document, notes: Notes) -> None:
    height = document.block.height if document.block else None
    for name, mat in (("mat", document.mat), ("existing", document.existing)):
        reaches = mat and (
            any(mat.extent(side).low for side in EXTENTS) or getattr(mat, "rectangle", None)
        )
        if height and mat and reaches and mat.thickness and mat.thickness.low > height.high + 1e-9:
            notes.refuse((name, "thickness"), "the mat is thicker than the block is high.")


def _wide_bounds(installation: Installation, limits: Limits, step: float) -> dict[str, Span]:
    centres, sizes = _OF_STRUCTURE[installation.structure.kind].carried(installation)
    least, greatest = (centres - sizes / 2).min(axis=0), (centres + sizes / 2).max(axis=0)
    centre_of_mass = np.average(
        [item.at[:2] for item in installation.masses],
        axis=0,
        weights=[item.mass for item in installation.masses],
    )
    bounds = {
        "thickness": Span(THINNEST_MAT, max(1.5, 2 * step)),
        "extent": Span(0, max(3.5, step)),
    }
    for axis, (side, offset) in enumerate((("length", "offset_x"), ("width", "offset_y"))):
        needed = float(greatest[axis] - least[axis]) + 2 * limits["edge_clearance"]
        bounds[side] = Span(needed, max(2 * needed, needed + 5, needed + step))
        middle = float(greatest[axis] + least[axis]) / 2
        ends = (middle, float(centre_of_mass[axis]))
        # The block is set off from the baseplates only for a weight that is well off their middle.
        centred = abs(centre_of_mass[axis] - middle) < _OFF_CENTRE * limits["eccentricity"] * needed
        bounds[offset] = (
            Span.at(round(middle, 9))
            if centred
            else Span(min(ends) - max(0.5, step), max(ends) + 0.5)
        )
    founding_height = (installation.structure.site.top_above_grade or 0.0) + (
        limits["founding_depth"] or 0.0
    )
    bounds["height"] = Span(THINNEST_BLOCK, max(5.0, founding_height + 3, 2 * step))
    return bounds


def keeps_squat(document: Document, notes: Notes) -> bool:
    """The search keeps the block squat only where it chooses all three sides freely."""
    block = document.block
    if document.deck or (
        block is not None and block.given("length", "width", "height", "diameter")
    ):
        return False
    notes.assume(("block", "shape"), "no taller than it is wide", why=_WHY_PRACTICAL)
    return True
