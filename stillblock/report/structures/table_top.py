"""What the reports say of a deck on columns."""

from stillblock.models.structures.frame.layout import (
    COLUMN_LENGTH,
    COLUMN_WIDTH,
    DECK_THICKNESS,
    SECTIONS,
)
from stillblock.models.structures.table_top import TableTop
from stillblock.project.units.display import Units
from stillblock.report.structures.wording import Row, StructureWording, rectangle_text
from stillblock.studies.results.result import Result


def _dimensions(result: Result) -> list[Row]:
    units, structure = result.basis.units, result.basis.installation.structure
    assert isinstance(structure, TableTop)
    layout = structure.layout

    def sides(*names: str) -> str:
        return " x ".join(units.dimension(result.dimensions_m[name]) for name in names)

    deck = sides("deck_length", "deck_width", DECK_THICKNESS)
    columns = sides(COLUMN_LENGTH, COLUMN_WIDTH, "column_height")
    rows = [("Deck: length x width x thickness", deck)]
    rows += [("Deck: an opening", rectangle_text(opening, units)) for opening in layout.openings]
    rows.append((f"{layout.count} columns: length x width x clear height", columns))
    if isolator := layout.isolator:
        stiffness = units.show(isolator.vertical, "stiffness")
        rows.append(
            ("An isolator on each", f"{stiffness}, {units.dimension(isolator.height)} high")
        )
    return rows


def _in_a_line(dimensions: dict[str, float], units: Units) -> str:
    deck, length, width = (units.dimension(dimensions[name]) for name in SECTIONS)
    return f"deck {deck} thick; columns {length} x {width}; slab "


def _drawing_notes(result: Result) -> list[str]:
    if result.basis.installation.structure.stands:
        return []
    return [
        "Add cross-ties to every second upright bar of the columns, and hook the deck's links round"
        " its outer bars. Detail the joints for any earthquake."
    ]


WORDING = StructureWording("Slab", "thickness", _dimensions, _in_a_line, _drawing_notes)
