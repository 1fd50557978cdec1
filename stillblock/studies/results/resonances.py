"""Resonances, as a result lists them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Peak:
    """A resonance on rigorous ground or of a frame, from the softest to the stiffest soil."""

    method: str
    min_hz: float
    max_hz: float
    magnification: float
    motion: str
    accepted_as_damped: bool

    def joined(self, other: "Peak") -> "Peak":
        """One band, with the same resonance on another soil."""
        return replace(
            self,
            min_hz=min(self.min_hz, other.min_hz),
            max_hz=max(self.max_hz, other.max_hz),
            magnification=max(self.magnification, other.magnification),
            accepted_as_damped=self.accepted_as_damped or other.accepted_as_damped,
        )


def as_bands(soils: Iterable[list[Peak]]) -> list[Peak]:
    """From the peaks on each soil. Those of one method and motion make one band, in their order."""
    found: dict[tuple[str, str, int], Peak] = {}
    for peaks in soils:
        seen = Counter[str]()
        for peak in peaks:
            seen[peak.motion] += 1
            other = found.setdefault(key := (peak.method, peak.motion, seen[peak.motion]), peak)
            found[key] = peak.joined(other)
    return sorted(found.values(), key=lambda peak: peak.min_hz)
