"""A report before it is set as a page or printed in a terminal. All text in it is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

Chart = dict[str, Any]


@dataclass(frozen=True)
class Table:
    """`widths` are the columns' shares of a printed page, where their text should not decide."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    title: str = ""
    widths: Sequence[float] = ()


Part = str | list[str] | Table | Chart


@dataclass(frozen=True)
class Section:
    """A part is a paragraph, a list of points, a table or a chart."""

    title: str
    parts: Sequence[Part]
    alert: bool = False
    new_page: bool = False

    @property
    def filled(self) -> list[Part]:
        return [part for part in self.parts if (part.rows if isinstance(part, Table) else part)]


@dataclass(frozen=True)
class DocumentControl:
    """What identifies an issued document: [document] by its labels, and the input's SHA-256."""

    fields: dict[str, str] = field(default_factory=dict)
    digest: str = ""


@dataclass(frozen=True)
class Report:
    """`passes` is None where there is no verdict. `designs` are what a front lets users pick."""

    title: str
    headline: str
    passes: bool | None
    sections: Sequence[Section]
    designs: list[dict[str, Any]] = field(default_factory=list)
    first_shown: int = 0
    control: DocumentControl = field(default_factory=DocumentControl)
