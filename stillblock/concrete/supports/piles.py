"""How piles press on their cap."""

from stillblock.concrete.supports.bearing import Bearing, PileHeads
from stillblock.concrete.supports.pile_loads import AXIAL, head_loads
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.supports.piles.on_piles import Piles


def piles_of(analysis: Analysis) -> Piles:
    assert isinstance(analysis.installation.support, Piles)
    return analysis.installation.support


def bearing(analysis: Analysis) -> Bearing:
    piles, designs = piles_of(analysis), analysis.designs
    count = piles.piling.count(designs)

    def as_pressure(compressions: Array) -> Array:
        return compressions.reshape(len(designs), -1).max(axis=1) * count / analysis.body.base.area

    cases = [head_loads(analysis, case, AXIAL) for case in range(len(analysis.static_loadings))]
    static = [as_pressure(loads.swing - loads.static) for loads in cases]
    with_vibration = [as_pressure(loads.compressions[1]) for loads in cases]
    heads = PileHeads(count, piles.pile.width, piles.piling.edge_distance + piles.pile.width / 2)
    return Bearing.of(static, with_vibration, piles.piling.gaps(designs)[1], heads)
