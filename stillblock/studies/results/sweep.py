"""The result of a sweep."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from stillblock.project.schema.document import FORMAT
from stillblock.studies.results.data_frames import data_frame

if TYPE_CHECKING:
    import pandas as pd

Row = dict[str, Any]


@dataclass(frozen=True, repr=False)
class Sweep:
    """`rows` are in SI units, but for the varied inputs, which stay as they were typed."""

    varied: list[str]
    rows: list[Row]
    units: str = "si"

    @property
    def passes(self) -> bool:
        return all(row["passes"] for row in self.rows)

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each case. One that could not be run has its cause under `error`."""
        table = data_frame(self.rows)
        last = [name for name in ("warnings", "error") if name in table]
        return table[[*table.columns.drop(last), *last]]

    def to_dict(self) -> dict[str, Any]:
        """The JSON document."""
        return {"format": FORMAT, "varied": self.varied, "cases": self.rows}

    def __repr__(self) -> str:
        return f"<Sweep: {len(self.rows)} cases>"

    def _repr_html_(self) -> str:
        return self.table.to_html(index=False, max_rows=40)
