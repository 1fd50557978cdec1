"""The findings of each kind of support."""

from stillblock.models.installation import Installation
from stillblock.studies.results.supports import isolators, on_soil, piles, springs
from stillblock.studies.results.supports.findings import SupportFindings

_FINDINGS = {
    "soil": on_soil.FINDINGS,
    "piles": piles.FINDINGS,
    "isolators": isolators.FINDINGS,
    "springs": springs.FINDINGS,
}


def findings_for(installation: Installation) -> SupportFindings:
    return _FINDINGS[installation.support.kind]
