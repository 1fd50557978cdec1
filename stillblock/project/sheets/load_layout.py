"""Which headings of a load sheet stand over each cell, whichever way its tables run."""

import re
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from stillblock.project.sheets.cells import Cell, holds_number
from stillblock.project.sheets.load_labels import NO_LOAD, NUMBER, Label, case_name, read_label

ROW, COLUMN = 0, 1
HIGHEST_ORDER = 1000


@dataclass
class Stretch:
    """Part of a row or column: its headings, then the numbers that they name."""

    headings: list[Cell] = field(default_factory=list)
    units: list[Cell] = field(default_factory=list)
    numbers: list[Cell] = field(default_factory=list)


class SheetLayout:
    """The headings and numbers of a sheet.

    A merged heading covers several cells. `origin` maps each of them to the cell with the text.
    """

    def __init__(self, cells: dict[Cell, str], merged: dict[Cell, Cell]) -> None:
        self.cells = cells
        label_of = {text: read_label(text) for text in set(cells.values())}
        self.labels = {cell: label for cell, text in cells.items() if (label := label_of[text])}
        self.lines = self._lines(list(cells))
        self._number_the_orders()
        self.numbers = {
            cell
            for cell, text in cells.items()
            if cell not in self.labels
            and not case_name(text)
            and (holds_number(text) or text.lower() in NO_LOAD)
        }
        # A heading that is merged across the whole table is a section's title, and heads no column.
        left = min((column for _, column in cells), default=0)
        spread = {cell for cell in self.labels if cell[1] > left or len(self.line(cell, ROW)) > 1}
        self.origin = {cell: first for cell, first in merged.items() if first in spread}
        self.labels |= {cell: self.labels[first] for cell, first in self.origin.items()}
        self._spread_headings()
        self.lines = self._lines(sorted({*cells, *self.labels}))
        self._stretches = {key: self._split(key[0], line) for key, line in self.lines.items()}
        self._sections = self._section_titles()

    @staticmethod
    def _lines(cells: list[Cell]) -> dict[tuple[int, int], list[Cell]]:
        lines: dict[tuple[int, int], list[Cell]] = {}
        for cell in cells:
            for axis in (ROW, COLUMN):
                lines.setdefault((axis, cell[axis]), []).append(cell)
        return lines

    def line(self, cell: Cell, axis: int) -> list[Cell]:
        return self.lines.get((axis, cell[axis]), [])

    def says(self, cell: Cell) -> set[str]:
        return self.labels[cell].says if cell in self.labels else set()

    def _number_the_orders(self) -> None:
        """Bare numbers beside or under the word "Order" are headings."""
        for cell, text in self.cells.items():
            if not re.fullmatch(r"(?:orders?|harmonics?)(?: no\.?)?:?", text.lower()):
                continue
            below = [place for place in self.line(cell, COLUMN) if place > cell]
            for line in (self.line(cell, ROW), below):
                numbers = [place for place in line if re.fullmatch(NUMBER, self.cells[place])]
                for place in numbers:
                    order = float(self.cells[place].replace(",", "."))
                    if order <= HIGHEST_ORDER:
                        self.labels[place] = Label(order=order)
                if numbers:
                    break

    def _spread_headings(self) -> None:
        """A CSV file keeps a merged heading in its first cell only.

        The headings under it show how far it reached.
        """
        places = [sorted({cell[axis] for cell in self.cells}) for axis in (ROW, COLUMN)]
        following = [dict(pairwise(indices)) for indices in places]

        def after(cell: Cell, axis: int) -> Cell:
            place = following[axis].get(cell[axis], -1)
            return (place, cell[1]) if axis == ROW else (cell[0], place)

        def is_inner(cell: Cell, outer: set[str]) -> bool:
            heading = cell in self.labels or case_name(self.cells.get(cell, ""))
            return bool(heading) and not outer & self.says(cell)

        # Inner headings first, as an outer one spreads over them.
        for cell in sorted(self.labels, reverse=True):
            says = self.says(cell)
            if not says - {"role"}:
                continue
            for along, inward in ((COLUMN, ROW), (ROW, COLUMN)):
                here = cell
                while is_inner(after(here, inward), says):
                    here = after(here, along)
                    taken = here in self.cells or here in self.labels
                    if taken or not is_inner(after(here, inward), says):
                        break
                    self.labels[here] = self.labels[cell]
                    self.origin[here] = self.origin.get(cell, cell)

    def _split(self, axis: int, line: list[Cell]) -> tuple[int, list[int], list[Stretch]]:
        """The sense in which a line reads, where each stretch starts, and the stretches."""
        named = [cell for cell in line if self.says(cell)]
        numbers = [cell for cell in line if cell in self.numbers]
        sense = -1 if named and numbers and numbers[-1] < named[0] else 1
        starts: list[int] = []
        stretches = [Stretch()]
        for cell in line[::sense]:
            if self.says(cell):
                if stretches[-1].numbers or not starts:
                    early = [] if stretches[-1].numbers else stretches[-1].units
                    starts.append(sense * cell[1 - axis])
                    stretches.append(Stretch(units=list(early)))
                stretches[-1].headings.append(cell)
            elif cell in self.labels:
                stretches[-1].units.append(cell)
            elif cell in self.numbers:
                stretches[-1].numbers.append(cell)
        return sense, starts, stretches

    def stretch(self, cell: Cell, axis: int) -> Stretch:
        sense, starts, stretches = self._stretches.get((axis, cell[axis]), (1, [], [Stretch()]))
        return stretches[bisect(starts, sense * cell[1 - axis])]

    def _section_titles(self) -> list[Cell]:
        """Cells alone in their row, such as "Secondary" or "Couples", with no numbers under."""
        titles = []
        for (axis, _), line in self.lines.items():
            filled = [cell for cell in line if cell in self.cells]
            if axis == ROW and len(filled) == 1 and not case_name(self.cells[filled[0]]):
                under = self.stretch(filled[0], COLUMN).numbers
                if not (self.says(filled[0]) and under and under[-1] > filled[0]):
                    titles.append(filled[0])
        return sorted(titles)

    def headings(self, cell: Cell) -> list[Cell]:
        """Those of its row and its column, and its section's title for what they leave unsaid."""
        in_row = self.stretch(cell, ROW).headings
        headings = [*in_row, *self.stretch(cell, COLUMN).headings]
        said = set().union(*map(self.says, headings))
        above = bisect(self._sections, cell) if in_row else 0
        for title in self._sections[max(above - 8, 0) : above][::-1]:
            if not self.says(title) or "role" in self.says(title):
                break
            if not self.says(title) & said:
                headings.append(title)
                said |= self.says(title)
        return headings

    def is_crossing(self, cell: Cell) -> bool:
        """Whether the cell's row and column each add to its name, as they do for a load."""
        said = [
            set().union(*map(self.says, self.stretch(cell, axis).headings))
            for axis in (ROW, COLUMN)
        ]
        return bool(said[0] - said[1] and said[1] - said[0])

    def gaps(self) -> Iterator[Cell]:
        """The empty cells where a row's heading meets a column's."""
        named = [cell for cell in self.labels if self.says(cell)]
        rows, columns = ({cell[axis] for cell in named} for axis in (ROW, COLUMN))
        for cell in ((row, column) for row in sorted(rows) for column in sorted(columns)):
            if cell not in self.cells and cell not in self.labels and self.is_crossing(cell):
                yield cell
