"""The result of a trade study."""

from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING, Any

from stillblock.project.project import Project
from stillblock.project.schema.document import FORMAT
from stillblock.studies.results.data_frames import data_frame
from stillblock.studies.results.result import Result
from stillblock.studies.results.summary import summary

if TYPE_CHECKING:
    import pandas as pd

# The attribute of a Result that holds each objective.
VALUES = {
    "volume": "new_volume_m3",
    "cost": "cost",
    "amplitude": "amplitude_m",
    "velocity": "velocity_m_s",
    "frequency-margin": "frequency_margin",
    "plan-area": "plan_area_m2",
}


def value_of(result: Result, objective: str) -> float:
    return float(getattr(result, VALUES[objective]))


@dataclass(frozen=True, repr=False)
class Front:
    """`designs` run from the best in the first objective. If none passes, see `nearest`."""

    project: Project
    objectives: tuple[str, ...]
    designs: list[Result]
    knee: int | None
    compared: Result | None = None
    rule_of_thumb: Result | None = None
    nearest: Result | None = None

    @property
    def passes(self) -> bool:
        return bool(self.designs)

    @property
    def table(self) -> "pd.DataFrame":
        """One row for each design, in SI units."""
        return data_frame(
            [
                {"design": n + 1, **summary(r), "knee": n == self.knee}
                for n, r in enumerate(self.designs)
            ]
        )

    def to_dict(self) -> dict[str, Any]:
        """The JSON document."""
        others = {
            "compared": self.compared,
            "rule_of_thumb": self.rule_of_thumb,
            "nearest": self.nearest,
        }
        return {
            "format": FORMAT,
            "objectives": list(self.objectives),
            "knee": self.knee,
            "front": [design.to_dict() for design in self.designs],
            **{name: result.to_dict() for name, result in others.items() if result is not None},
        }

    def __repr__(self) -> str:
        return f"<Front {self.project.title!r}: {len(self.designs)} designs>"

    def _repr_html_(self) -> str:
        table = self.table.to_html(index=False, max_rows=20)
        return f"<p><b>{escape(self.project.title)}</b></p>{table}"
