"""What the studies say of each kind of structure."""

from collections.abc import Callable
from dataclasses import dataclass

from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Mask
from stillblock.models.installation import Installation
from stillblock.models.ties import exceeds

# A block deeper than this, in m, is likely to be backfilled.
_DEEP = 2.0


@dataclass(frozen=True)
class StructureFindings:
    """Each function takes a batch of one.

    `island` says in words which resonances lie below the orders, from a mask (scenarios, orders,
    resonances). `if_tuned_low` gives the notes for a design that has some below.
    """

    island: Callable[[Analysis, Mask], str]
    if_tuned_low: Callable[[Analysis], list[str]] = lambda analysis: []


def _counted_island(analysis: Analysis, below: Mask) -> str:
    installation = analysis.installation
    by_modes = any(scenario.support.resonates_at_modes for scenario in analysis.scenarios)
    if not below.any():
        return "every mode above every order" if by_modes else "no resonance below any order"
    methods = [scenario.method for scenario in analysis.scenarios]
    by_order = below.sum(axis=-1).T.tolist()
    parts = []
    for counts, (machine, order) in zip(by_order, installation.orders, strict=True):
        count = str(counts[0])
        if len(set(counts)) > 1:
            by_method = dict(zip(methods, counts, strict=True))
            count = " or ".join(f"{number} ({method})" for method, number in by_method.items())
        what = "resonance" if count == "1" else "resonances"
        words = f"{count} {'of 6 modes' if by_modes else what} below order {order:g}"
        parts.append(f"{words} of {machine.name}" if len(installation.shaking) > 1 else words)
    return ", ".join(parts)


def _backfill_note(analysis: Analysis) -> list[str]:
    soil = analysis.installation.soil
    if soil is None or soil.side_contact or not exceeds(float(analysis.designs.height[0]), _DEEP):
        return []
    return [
        "This deep block relies on modes below the running speed. Backfill against its sides would"
        " raise them: keep the sides free, or check it again with site.side_contact."
    ]


def _uncounted_island(analysis: Analysis, below: Mask) -> str:
    """A frame lists a resonance once for each modulus and direction, so they are not counted."""
    return f"{'some' if below.any() else 'no'} resonance below an order"


_FINDINGS = {
    "block": StructureFindings(_counted_island, _backfill_note),
    "table-top": StructureFindings(_uncounted_island),
}


def structure_findings(installation: Installation) -> StructureFindings:
    return _FINDINGS[installation.structure.kind]
