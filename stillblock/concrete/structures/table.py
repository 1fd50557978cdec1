"""How each kind of structure is designed."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache

from stillblock.concrete.reinforcing.bars import Bars
from stillblock.concrete.reinforcing.detailer import Detailer
from stillblock.concrete.slabs import Slab, mat_slab
from stillblock.concrete.structures import block
from stillblock.concrete.structures.table_top.bars import table_top_bars
from stillblock.concrete.structures.table_top.slab import slab_under_columns
from stillblock.models.analysis.interface import Analysis
from stillblock.models.installation import Installation


@dataclass(frozen=True)
class StructureDesign:
    """`slab` is the part that spreads its load onto the support. `bars` are all the new ones."""

    slab: Callable[[Analysis], Slab]
    bars: Callable[[Detailer], Iterable[Bars]]


_DESIGNS = {
    "block": StructureDesign(block.slab_under_baseplates, block.block_bars),
    "table-top": StructureDesign(slab_under_columns, table_top_bars),
}


def design_for(installation: Installation) -> StructureDesign:
    return _DESIGNS[installation.structure.kind]


@lru_cache(maxsize=2)
def slabs_of(analysis: Analysis) -> tuple[Slab, ...]:
    """The mat, and then the block unless it stands."""
    if analysis.installation.structure.stands:
        return (mat_slab(analysis),)
    return mat_slab(analysis), design_for(analysis.installation).slab(analysis)
