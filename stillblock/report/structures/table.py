"""The wording of each kind of structure."""

from stillblock.models.installation import Installation
from stillblock.report.structures import table_top
from stillblock.report.structures.wording import StructureWording

_WORDING = {
    "block": StructureWording(footing="Block", depth="height"),
    "table-top": table_top.WORDING,
}


def structure_wording(installation: Installation) -> StructureWording:
    return _WORDING[installation.structure.kind]
