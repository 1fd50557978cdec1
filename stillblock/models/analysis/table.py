"""The analyses that suit each kind of structure."""

from dataclasses import dataclass

from stillblock.models.analysis.elastic import ElasticAnalysis, ResonanceMeasure
from stillblock.models.analysis.frame import FrameAnalysis
from stillblock.models.analysis.interface import Shortcuts
from stillblock.models.analysis.resonance_measures import AtTheBearings, OfTheWholeSolid
from stillblock.models.analysis.rigid import RigidAnalysis
from stillblock.models.analysis.search_model import SearchModel
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import Designs


@dataclass(frozen=True)
class _Models:
    search_model: type[SearchModel]
    resonances_of_solid: ResonanceMeasure


_OF_STRUCTURE = {
    "block": _Models(RigidAnalysis, OfTheWholeSolid()),
    "table-top": _Models(FrameAnalysis, AtTheBearings()),
}


def analysis_of(
    installation: Installation, designs: Designs, shortcuts: Shortcuts | None = None
) -> SearchModel:
    """By the model that a search uses for this structure."""
    models = _OF_STRUCTURE[installation.structure.kind]
    return models.search_model(installation, designs, shortcuts)


def elastic_analysis_of(
    installation: Installation, design: Designs, highest: float, fineness: float = 1.0
) -> ElasticAnalysis:
    """A batch of one, as an elastic solid. Resonances matter up to `highest` rad/s."""
    measure = _OF_STRUCTURE[installation.structure.kind].resonances_of_solid
    return ElasticAnalysis(analysis_of(installation, design), measure, highest, fineness)
