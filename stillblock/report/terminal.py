"""A report in the terminal."""

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text

from stillblock.report.contents import Study, page
from stillblock.report.document import Table

_MOST_ROWS = 40


def _grid(table: Table) -> Grid:
    grid = Grid(
        box=box.SIMPLE_HEAD,
        show_header=bool(table.headings),
        show_edge=False,
        pad_edge=False,
        collapse_padding=True,
    )
    for heading in table.headings or [""] * len(table.rows[0]):
        grid.add_column(Text(heading), overflow="fold")
    for row in table.rows[:_MOST_ROWS]:
        # Text, so that brackets in users' names are not read as styles.
        grid.add_row(
            *map(Text, row), style="bold red" if "FAILS" in row or "ERROR" in row else None
        )
    return grid


def show(study: Study, console: Console) -> None:
    report = page(study, brief=True)
    verdict = Text(
        report.headline, style={True: "bold green", False: "bold red", None: "bold"}[report.passes]
    )
    console.print(Text(report.title, style="bold"), verdict, sep="\n")
    for section in report.sections:
        parts = [part for part in section.filled if not isinstance(part, dict)]
        if parts:
            console.print(
                Text(f"\n{section.title}", style="bold yellow" if section.alert else "bold")
            )
        for part in parts:
            if isinstance(part, Table):
                caption = part.caption
                if (more := len(part.rows) - _MOST_ROWS) > 0:
                    caption = f"{more} more rows are in the report. {caption}"
                console.print(Padding.indent(_grid(part), 2))
                if caption:
                    console.print(Padding.indent(Text(caption, style="dim"), 2))
            else:
                for words in [part] if isinstance(part, str) else (f"- {point}" for point in part):
                    console.print(Padding.indent(Text(words), 2))
    if len(report.sections) > 4:
        console.print("", verdict, sep="\n")
