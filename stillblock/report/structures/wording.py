"""What a report asks of a kind of structure."""

from collections.abc import Callable
from dataclasses import dataclass

from stillblock.models.structures.outlines import Rectangle
from stillblock.project.units.display import Units
from stillblock.studies.results.result import Result

Row = tuple[str, str]


@dataclass(frozen=True)
class StructureWording:
    """`footing` names the part that bears on the support, and `depth` its vertical dimension.

    `dimensions` gives the table's rows for the parts above the footing, and `in_a_line` the same
    in a few words that lead up to the footing's size.
    """

    footing: str
    depth: str
    dimensions: Callable[[Result], list[Row]] = lambda result: []
    in_a_line: Callable[[dict[str, float], Units], str] = lambda dimensions, units: ""
    drawing_notes: Callable[[Result], list[str]] = lambda result: []


def rectangle_text(rectangle: Rectangle, units: Units) -> str:
    return (
        f"{units.dimension(rectangle.length)} x {units.dimension(rectangle.width)}, centred at"
        f" {units.place(rectangle.at)}"
    )
