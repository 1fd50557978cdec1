"""What the rules ask of each kind of structure."""

from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType

from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import WorstCheck
from stillblock.constraints.structures import block, table_top
from stillblock.constraints.structures.table_top import motion
from stillblock.models.analysis.interface import Analysis
from stillblock.models.installation import Installation
from stillblock.models.working import Working


@dataclass(frozen=True, kw_only=True)
class StructureRules:
    # The module or package that holds its own rules.
    module: ModuleType
    # The default limit on the amplitude through run-up, in m, or None for no limit.
    run_up_limit: Callable[[Installation, Limits], float | None]
    # Works one natural frequency by hand.
    frequency_by_hand: Callable[[Working, Analysis], None]
    # Works the amplitude under harmonic loads by hand. It returns the formula, or else empty text.
    amplitude_by_hand: Callable[[Working, WorstCheck], str]


STRUCTURES = {
    "block": StructureRules(
        module=block,
        run_up_limit=lambda installation, limits: None,
        frequency_by_hand=block.vertical_frequency,
        amplitude_by_hand=block.uncoupled_amplitude,
    ),
    "table-top": StructureRules(
        module=table_top,
        run_up_limit=motion.run_up_limit,
        frequency_by_hand=motion.sway_frequency,
        amplitude_by_hand=lambda working, check: "",
    ),
}


def structure_rules(installation: Installation) -> StructureRules:
    return STRUCTURES[installation.structure.kind]


def frequency_by_hand(working: Working, analysis: Analysis) -> None:
    structure_rules(analysis.installation).frequency_by_hand(working, analysis)
