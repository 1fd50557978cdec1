"""Which cells of a load sheet give each load its unit, and say if it is peak, p-p or rms."""

from stillblock.project.sheets.cells import Cell
from stillblock.project.sheets.grid import Grid
from stillblock.project.sheets.load_layout import COLUMN, ROW, SheetLayout
from stillblock.project.units.quantities import split_measure


def units_over(
    grid: Grid, layout: SheetLayout, loads: dict[Cell, list[Cell]]
) -> dict[Cell, list[Cell]]:
    """The cells that may give each load its unit. `loads` maps each load to its headings."""
    lines_with_loads = [{cell[axis] for cell in loads} for axis in (ROW, COLUMN)]
    unit_cells = {cell: list(headings) for cell, headings in loads.items()}
    # Words such as "p-p" above or below a column, which may be meant for the whole table.
    loose_measures = []
    for cell in loads:
        for axis in (ROW, COLUMN):
            stretch = layout.stretch(cell, axis)
            numbers = [number for number in stretch.numbers if number in loads] or [cell]
            units = []
            for unit in stretch.units:
                before = (unit[0], unit[1] - 1)
                if unit[1 - axis] in lines_with_loads[1 - axis]:
                    if layout.is_crossing(unit):
                        raise grid.error(unit, "a number belongs here. Is the row shifted?")
                elif not split_measure(layout.labels[unit].unit)[0]:
                    unit_cells[cell].append(unit)
                    table = [*stretch.headings, *numbers]
                    if axis == COLUMN and not min(table) < unit < max(table):
                        loose_measures.append(unit)
                # A unit that follows a number of the title block belongs to that number.
                elif before not in layout.numbers or before in loads or axis == ROW:
                    units.append(unit)
            unit_cells[cell] += _nearest(cell, units, numbers)

    def measure(cell: Cell) -> str | None:
        return split_measure(layout.labels[cell].unit)[1]

    if not all(any(map(measure, cells)) for cells in unit_cells.values()):
        for cell in loose_measures:
            if measure(cell) != "peak":
                raise grid.error(
                    cell,
                    "this remark may change the scale of its column, or of all. Put it in the"
                    ' units, as in "kN p-p", or write "All values are p-p".',
                )
    return unit_cells


def _nearest(cell: Cell, units: list[Cell], numbers: list[Cell]) -> list[Cell]:
    """The units of a load, in a line that gives its loads in two sets of units.

    Either every unit stands before its numbers, or every unit stands after them.
    """
    if len(units) < 2 or (min(units) < min(numbers) and max(units) > max(numbers)):
        return units
    leading = min(units) < min(numbers)
    side = sorted((place for place in units if (place < cell) == leading), reverse=leading)
    beyond = sorted(
        (place for place in numbers if side and (place < side[0]) == leading), reverse=leading
    )
    return [place for place in side if not beyond or (place > beyond[0]) == leading]
