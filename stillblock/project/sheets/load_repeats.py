"""A load that a sheet gives more than once: in two sets of units, or for two operating cases."""

from dataclasses import dataclass

from stillblock.project.sheets.cells import Cell, address
from stillblock.project.sheets.grid import Grid


@dataclass(frozen=True)
class StatedLoad:
    """One number in SI. `unit` is the size of its unit, and `rounding` half of its last digit."""

    cell: Cell
    value: float
    unit: float | None
    rounding: float
    case: str


def governing(grid: Grid, name: str, repeats: list[StatedLoad]) -> float:
    """The largest. They are never added, so repeats that may act together are refused."""
    cases: dict[str, list[StatedLoad]] = {}
    for stated in repeats:
        key = stated.case.lower() if all(repeat.case for repeat in repeats) else ""
        for earlier in cases.setdefault(key, []):
            _refuse_unless_converted(grid, name, earlier, stated)
        cases[key].append(stated)
    return max((stated.value for stated in repeats), key=abs)


def _refuse_unless_converted(grid: Grid, name: str, first: StatedLoad, second: StatedLoad) -> None:
    if first.unit == second.unit and (first.value or second.value):
        raise grid.error(
            second.cell,
            f"{name} is given twice, here and in {address(first.cell)}. If these are operating"
            ' cases, head each as in "Full load" or "Case 2". If they act together, give their sum,'
            " or a sheet for each.",
        )
    larger, smaller = sorted((abs(first.value), abs(second.value)), reverse=True)
    if larger - smaller > min(first.rounding + second.rounding, 0.1 * larger) + 0.01 * larger:
        raise grid.error(
            second.cell,
            f"{name} is given twice, in different units, and this does not agree with"
            f' {address(first.cell)} = "{grid.cells[first.cell]}". Correct or remove one of them.',
        )
