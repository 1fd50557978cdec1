"""Which cells of a load sheet give each load its unit, and say if it is peak, p-p or rms."""

from stillblock.project.sheets.cells import Cell
from stillblock.project.sheets.grid import Grid
from stillblock.project.sheets.load_layout import COLUMN, ROW, Layout
from stillblock.project.units.quantities import split_measure


def units_over(grid: Grid, layout: Layout, loads: dict[Cell, list[Cell]]) -> dict[Cell, list[Cell]]:
    """`loads` leads from each load to its headings, which may hold units too."""
    busy = [{cell[axis] for cell in loads} for axis in (ROW, COLUMN)]
    found = {cell: list(headings) for cell, headings in loads.items()}
    outside = []
    for cell in loads:
        for axis in (ROW, COLUMN):
            stretch, units = layout.stretch(cell, axis), []
            numbers = [x for x in stretch.numbers if x in loads] or [cell]
            for unit in stretch.units:
                before = (unit[0], unit[1] - 1)
                if unit[1 - axis] in busy[1 - axis]:
                    if layout.is_crossing(unit):
                        raise grid.error(unit, "a number belongs here. Is the row shifted?")
                elif not split_measure(layout.labels[unit].unit)[0]:
                    found[cell].append(unit)
                    ends = [*stretch.headings, *numbers]
                    outside += [unit] if axis == COLUMN and not min(ends) < unit < max(ends) else []
                # One that follows a number of the title block is that number's.
                elif before not in layout.numbers or before in loads or axis == ROW:
                    units.append(unit)
            found[cell] += _nearest(cell, units, numbers)
    measured = (any(split_measure(layout.labels[x].unit)[1] for x in xs) for xs in found.values())
    if not all(measured):
        for cell in (x for x in outside if split_measure(layout.labels[x].unit)[1] != "peak"):
            raise grid.error(
                cell,
                "this remark may change the scale of its column, or of all. Put it in the units,"
                ' as in "kN p-p", or write "All values are p-p".',
            )
    return found


def _nearest(cell: Cell, units: list[Cell], numbers: list[Cell]) -> list[Cell]:
    """A line in two sets of units has each before its numbers, or each after them."""
    if len(units) < 2 or (min(units) < min(numbers) and max(units) > max(numbers)):
        return units
    leading = min(units) < min(numbers)
    side = sorted((x for x in units if (x < cell) == leading), reverse=leading)
    beyond = sorted((x for x in numbers if side and (x < side[0]) == leading), reverse=leading)
    return [x for x in side if not beyond or (x > beyond[0]) == leading]
