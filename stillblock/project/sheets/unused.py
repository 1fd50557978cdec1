"""The warning that names all that a file holds and a reader did not use."""

from collections.abc import Iterable

from stillblock.project.sheets.cells import Cell, address, holds_number
from stillblock.project.sheets.grid import Grid

_MOST_QUOTED, _MOST_LISTED = 20, 60


def warnings_of(grid: Grid, used: Iterable[Cell]) -> list[str]:
    """Lists everything but the `used` cells, so that nothing can be overlooked in silence."""
    taken = grid.cells.keys() & set(used)
    groups = _groups([cell for cell in grid.cells if cell not in taken], taken)
    names = [f"{_span(group)} {_quoted(grid, group)}" for group in groups[:_MOST_QUOTED]]
    names += [_span(group) for group in groups[_MOST_QUOTED:_MOST_LISTED]]
    if rest := [cell for group in groups[_MOST_LISTED:] for cell in group]:
        names.append(f"{len(rest)} more cells from {address(min(rest))} to {address(max(rest))}")
    names += [
        f'{note.place} "{_short(note.text)}"'
        for note in grid.worksheet.side_notes
        if not note.is_named
    ]
    names += grid.worksheet.unread
    sentences = [f"Not used: {'; '.join(names)}."] if names else []
    if hidden := _groups(sorted(taken & grid.worksheet.hidden), taken):
        sentences.append(f"Hidden, but used: {', '.join(map(_span, hidden))}.")
    return [
        *grid.worksheet.warnings,
        *([f"{grid.name}: {' '.join(sentences)}"] if sentences else []),
    ]


def _groups(cells: list[Cell], used: set[Cell]) -> list[list[Cell]]:
    """Whole rows as rows. What lies beside used cells goes by column, if that is shorter."""
    used_rows = {row for row, _ in used}
    beside = [cell for cell in cells if cell[0] in used_rows]
    apart = _lines([cell for cell in cells if cell[0] not in used_rows], 0)
    return sorted([*apart, *min(_lines(beside, 1), _lines(beside, 0), key=len)])


def _lines(cells: list[Cell], axis: int) -> list[list[Cell]]:
    lines: dict[int, list[Cell]] = {}
    for cell in cells:
        lines.setdefault(cell[axis], []).append(cell)
    return list(lines.values())


def _span(group: list[Cell]) -> str:
    first, last = group[0], group[-1]
    unbroken = last[0] - first[0] + last[1] - first[1] < len(group)
    if len(group) == 1 or (len(group) < 5 and not unbroken):
        return ", ".join(map(address, group))
    span = f"{address(first)}:{address(last)}"
    return span if unbroken else f"{len(group)} cells of {span}"


def _quoted(grid: Grid, group: list[Cell]) -> str:
    texts = list(dict.fromkeys(grid.cells[cell] for cell in group))
    if len(texts) > 5:
        texts = [texts[0], *[text for text in texts[1:] if not holds_number(text)][:2], "..."]
    return '"' + ", ".join(map(_short, texts)) + '"'


def _short(text: str) -> str:
    shown = "".join(sign if sign.isprintable() else " " for sign in text[:80])
    return f"{shown}..." if len(text) > 80 else shown
