"""The check that a working is of."""

from collections.abc import Callable
from dataclasses import dataclass

from stillblock.constraints.limits import Limits
from stillblock.models.analysis.interface import Analysis
from stillblock.models.installation import Installation
from stillblock.report.workings.working import Working
from stillblock.studies.results.judgement import Judgement
from stillblock.studies.results.result import Result


@dataclass(frozen=True)
class Subject:
    """A rule's worst check, by the rigid model."""

    result: Result
    judgement: Judgement

    @property
    def analysis(self) -> Analysis:
        return self.result.analysis

    @property
    def installation(self) -> Installation:
        return self.result.basis.installation

    @property
    def limits(self) -> Limits:
        return self.result.basis.limits

    @property
    def place(self) -> int:
        return self.judgement.place

    def in_case(self, places: int) -> tuple[int, int]:
        """The load case, and which of so many places in each."""
        return divmod(self.place, places)


Worker = Callable[[Working, Subject], None]


def ratio(demand: str, limit: str, fine: bool = False) -> Worker:
    """For a rule that only compares two quantities, with these meanings."""

    def work(w: Working, s: Subject) -> None:
        w.fine = fine
        w.given("D", demand, s.judgement.demand, s.judgement.rule.kind)
        w.given("L", limit, s.judgement.limit, s.judgement.rule.kind)
        w.utilisation("D / L")

    return work
