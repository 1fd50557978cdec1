"""The wording of each kind of support."""

from stillblock.models.installation import Installation
from stillblock.report.supports import isolators, on_soil, piles, springs
from stillblock.report.supports.wording import SupportWording

_WORDING = {
    "soil": on_soil.WORDING,
    "piles": piles.WORDING,
    "isolators": isolators.WORDING,
    "springs": springs.WORDING,
}


def wording_for(installation: Installation) -> SupportWording:
    return _WORDING[installation.support.kind]
