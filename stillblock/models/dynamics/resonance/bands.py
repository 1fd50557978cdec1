"""The resonances of one design, each as a named band over the range of the soil."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

BENDING = "bending of the concrete"


@dataclass(frozen=True)
class ResonanceBand:
    """A crest of the magnification, from the softest to the stiffest soil."""

    method: str
    min_hz: float
    max_hz: float
    magnification: float
    motion: str
    accepted_as_damped: bool

    def joined(self, same: "ResonanceBand") -> "ResonanceBand":
        """One band, with the same resonance on another soil."""
        return replace(
            self,
            min_hz=min(self.min_hz, same.min_hz),
            max_hz=max(self.max_hz, same.max_hz),
            magnification=max(self.magnification, same.magnification),
            accepted_as_damped=self.accepted_as_damped or same.accepted_as_damped,
        )


def joined_in_order(soils: Iterable[list[ResonanceBand]]) -> list[ResonanceBand]:
    """From the resonances on each soil. The first of one method and motion on every soil make one
    band, the second make another, and so on.
    """
    bands: dict[tuple[str, str, int], ResonanceBand] = {}
    for resonances in soils:
        seen = Counter[str]()
        for resonance in resonances:
            seen[resonance.motion] += 1
            key = (resonance.method, resonance.motion, seen[resonance.motion])
            bands[key] = resonance.joined(bands.get(key, resonance))
    return sorted(bands.values(), key=lambda band: band.min_hz)


def joined_by_nearness(soils: Iterable[list[ResonanceBand]]) -> list[ResonanceBand]:
    """From the resonances on each soil, softest first. Each joins the nearest band that it may
    have risen from. This suits a frame, whose many resonances come and go with the soil.
    """
    bands: list[ResonanceBand] = []
    for resonances in soils:
        unmatched = list(range(len(bands)))
        for resonance in resonances:
            like = [n for n in unmatched if _may_rise_to(bands[n], resonance)]
            if like:
                nearest = min(like, key=lambda n: abs(bands[n].max_hz - resonance.min_hz))
                unmatched.remove(nearest)
                bands[nearest] = resonance.joined(bands[nearest])
            else:
                bands.append(resonance)
    return sorted(bands, key=lambda band: (round(band.min_hz, 6), band.motion))


def _may_rise_to(softer: ResonanceBand, stiffer: ResonanceBand) -> bool:
    """From one scanned modulus to the next, no frequency rises by a quarter."""
    alike = (softer.method, softer.motion) == (stiffer.method, stiffer.motion)
    return alike and 0.97 * softer.min_hz < stiffer.min_hz < 1.25 * softer.max_hz
