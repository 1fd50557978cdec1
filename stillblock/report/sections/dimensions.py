"""The dimensions of a design, as a table and in a line."""

from collections.abc import Callable
from typing import Any

from stillblock.models.structures.block import Block
from stillblock.models.structures.designs import BLOCK, EXTENTS
from stillblock.models.structures.extended_block import TOPPING, ExtendedBlock
from stillblock.models.structures.round_block import MAT_DIAMETER, RoundBlock
from stillblock.models.structures.shaped_block import ShapedBlock
from stillblock.models.structures.structure import Structure
from stillblock.project.basis import DesignBasis
from stillblock.project.units.display import Units
from stillblock.report.document import Table
from stillblock.report.structures.table import structure_wording
from stillblock.report.structures.wording import Row, rectangle_text
from stillblock.report.supports.table import wording_for
from stillblock.studies.results.result import Result


def _block_text(dimensions: dict[str, float], units: Units) -> str:
    sides = [units.dimension(dimensions[name]) for name in BLOCK[:3]]
    return f"diameter {sides[0]} x {sides[2]}" if "diameter" in dimensions else " x ".join(sides)


def size_text(dimensions: dict[str, float], basis: DesignBasis) -> str:
    """Such as: 4.5 m x 2.3 m x 1.2 m; mat 0.45 m thick, out by 0.1 m at +x."""
    units = basis.units
    above = structure_wording(basis.installation).in_a_line(dimensions, units)
    words = above + _block_text(dimensions, units)
    for name in (name for name in BLOCK[3:] if dimensions[name]):
        words += f", offset {units.dimension(dimensions[name])} along {name[-1]}"
    reaches = []
    for axis in "xy":
        plus, minus = (dimensions[f"extent_{axis}_{side}"] for side in ("plus", "minus"))
        sides = {f"±{axis}": plus} if plus == minus else {f"+{axis}": plus, f"-{axis}": minus}
        reaches += [f"{units.dimension(reach)} at {side}" for side, reach in sides.items() if reach]
    if MAT_DIAMETER in dimensions:
        size, thickness = (
            units.dimension(dimensions[name]) for name in (MAT_DIAMETER, "thickness")
        )
        words += f"; mat {thickness} thick, {size} in diameter"
    elif reaches:
        thickness = units.dimension(dimensions["thickness"])
        words += f"; mat {thickness} thick, out by {', '.join(reaches)}"
    if topping := dimensions.get(TOPPING):
        words += f"; {units.dimension(topping)} of topping on the old mat"
    return words


def _overall(result: Result) -> Row:
    size, base = result.basis.units.dimension, result.analysis.body.base
    return "Base overall: length x width", f"{size(base.a[0])} x {size(base.b[0])}"


def _mat_rows(result: Result, name: str = "Mat") -> list[Row]:
    size, design = result.basis.units.dimension, result.design
    if not any(design[side] for side in EXTENTS):
        return [(name, "none")]
    return [
        (f"{name}: thickness", size(design["thickness"])),
        (f"{name}: extents +x, -x, +y, -y", ", ".join(size(design[side]) for side in EXTENTS)),
        _overall(result),
    ]


def _shaped_mat_rows(result: Result, structure: ShapedBlock) -> list[Row]:
    units, size = result.basis.units, result.basis.units.dimension
    parts = [
        ("Mat: a rectangle", rectangle_text(rectangle, units)) for rectangle in structure.rectangles
    ]
    return [("Mat: thickness", size(result.design["thickness"])), *parts, _overall(result)]


def _round_mat_rows(result: Result, structure: RoundBlock) -> list[Row]:
    size, design = result.basis.units.dimension, result.design
    if not structure.round_mat:
        return [("Mat", "none")]
    return [
        ("Mat: diameter x thickness", f"{size(design[MAT_DIAMETER])} x {size(design['thickness'])}")
    ]


def _retrofit_mat_rows(result: Result, structure: ExtendedBlock) -> list[Row]:
    size, extents = result.basis.units.dimension, structure.old_extents
    old = f"{size(structure.old_thickness)}; {', '.join(map(size, extents))}"
    rows = [("Old mat: thickness; extents +x, -x, +y, -y", old)] if any(extents) else []
    if topping := result.design.get(TOPPING):
        rows.append(("New topping on the old mat", size(topping)))
    return rows + _mat_rows(result, "New mat")


_MAT_ROWS: dict[type[Structure], Callable[[Result, Any], list[Row]]] = {
    Block: lambda result, structure: _mat_rows(result),
    ShapedBlock: _shaped_mat_rows,
    ExtendedBlock: _retrofit_mat_rows,
    RoundBlock: _round_mat_rows,
}


def dimensions(result: Result) -> Table:
    units, design, installation = result.basis.units, result.design, result.basis.installation
    size = units.dimension
    structure = installation.structure
    wording = wording_for(installation)
    sides = "diameter" if "diameter" in result.dimensions_m else "length x width"
    words = structure_wording(installation)
    name, depth = words.footing, words.depth
    rows = words.dimensions(result)
    block = _block_text(result.dimensions_m, units).removeprefix("diameter ")
    rows.append((f"{name}: {sides} x {depth}", block))
    if design["offset_x"] or design["offset_y"]:
        offsets = ", ".join(size(design[offset]) for offset in BLOCK[3:])
        rows.append((f"{name}'s centre from the origin: x, y", offsets))
    rows += _MAT_ROWS[type(structure.footing)](result, structure.footing)
    if structure.site.top_above_grade is not None:
        rows.append(("Base below grade", size(result.analysis.body.depth[0])))
    rows += wording.dimensions(result)
    if result.new_volume_m3 != result.volume_m3:
        rows.append(("New concrete", units.show(result.new_volume_m3, "volume")))
    rows.append((wording.concrete_title, units.show(result.volume_m3, "volume")))
    if result.cost is not None and (rates := result.basis.rates):
        rows.append(("Cost", f"{units.number(result.cost, 'number')} {rates.currency}"))
    return Table((), rows)
