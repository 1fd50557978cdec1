"""What the reports say of an inertia block on isolators."""

from stillblock.models.supports.isolators import Isolators
from stillblock.report.supports.wording import SupportWording
from stillblock.studies.results.result import Result

_FORMULA = (
    "Isolators: the sum of each one's springs, carried to the centroid of the base, less"
    " W h in rocking."
)


def _dimensions(result: Result) -> list[tuple[str, str]]:
    isolators, analysis = result.basis.installation.support, result.analysis
    assert isinstance(isolators, Isolators)
    vertical = isolators.properties(analysis.body)[0, 0]
    stiffness = result.basis.units.span(vertical.min(), vertical.max(), "stiffness")
    return [
        (
            "Isolators",
            f"{len(vertical)}: {isolators.chosen(analysis.designs).name}; {stiffness} each",
        )
    ]


WORDING = SupportWording(
    "The force that reaches the floor",
    lambda support: _FORMULA,
    dimensions=_dimensions,
)
