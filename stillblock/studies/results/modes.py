"""The modes and resonances of one design, as a result lists them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stillblock.constraints.limits import Limits
from stillblock.constraints.resonance import accepted_as_damped
from stillblock.models.analysis.frame import FrameAnalysis
from stillblock.models.analysis.rigid import Analysis
from stillblock.models.dynamics.resonance.magnification import modes_behind
from stillblock.models.dynamics.resonance.mode_shapes import Shape, mode_shapes
from stillblock.models.dynamics.transient.anvils import modes_with_anvils
from stillblock.models.supports.rigorous import Rigorous
from stillblock.studies.results.frame_modes import felt_peaks, frame_shapes
from stillblock.studies.results.resonances import Peak, as_bands


@dataclass(frozen=True)
class Mode:
    method: str
    number: int
    min_hz: float
    max_hz: float
    motion: str
    damping: float
    accepted_as_damped: bool


def _shapes_on(analysis: Analysis, number: int) -> list[Shape]:
    if isinstance(analysis, FrameAnalysis):
        return frame_shapes(analysis, number)
    support = analysis.installation.supports[number]
    return mode_shapes(support, analysis.body, support.modulus.low, analysis.modes[number].soft[0])


def shapes_of(analysis: Analysis) -> dict[int, list[Shape]]:
    """On the softest soil, by the number of the first support of each method."""
    return {own[0]: _shapes_on(analysis, own[0]) for own in analysis.installation.methods.values()}


def _peaks_on(analysis: Analysis, limits: Limits, number: int) -> list[Peak]:
    support, peaks, found = analysis.installation.supports[number], analysis.resonances[number], []
    if not isinstance(support, Rigorous):
        return []
    shapes, real = _shapes_on(analysis, number), np.flatnonzero(peaks.magnification[0])
    accepted = accepted_as_damped(analysis, limits)[0, number]
    for at, mode in zip(
        real, modes_behind(support, analysis.body, shapes, peaks.soft[0, real]), strict=True
    ):
        low, high = (float(each[0, at]) / (2 * np.pi) for each in (peaks.low, peaks.high))
        height = float(peaks.magnification[0, at])
        found.append(Peak(support.name, low, high, height, shapes[mode].motion, bool(accepted[at])))
    return found


def peaks_of(analysis: Analysis, limits: Limits) -> list[Peak]:
    """On rigorous ground, or of a frame."""
    if analysis.of_a_frame:
        return felt_peaks(analysis, accepted_as_damped(analysis, limits)[0])
    return as_bands(_peaks_on(analysis, limits, n) for n in range(len(analysis.resonances)))


def modes_of(
    analysis: Analysis, limits: Limits, shapes: dict[int, list[Shape]], peaks: list[Peak]
) -> list[Mode]:
    if with_anvils := _modes_with_anvils(analysis, shapes):
        return with_anvils
    installation, accepted, found = (
        analysis.installation,
        accepted_as_damped(analysis, limits)[0],
        [],
    )
    tamed = {peak.motion for peak in peaks if peak.accepted_as_damped}
    for method, own in installation.methods.items():
        by_peaks = analysis.of_a_frame or isinstance(installation.supports[own[0]], Rigorous)
        for m, shape in enumerate(shapes[own[0]]):
            low = min(float(analysis.modes[s].low[0, m]) for s in own) / (2 * np.pi)
            high = max(float(analysis.modes[s].high[0, m]) for s in own) / (2 * np.pi)
            damped = shape.motion in tamed if by_peaks else bool(accepted[own[0], m])
            found.append(Mode(method, m + 1, low, high, shape.motion, shape.damping, damped))
    return found


def _modes_with_anvils(analysis: Analysis, methods: Iterable[int]) -> list[Mode]:
    """Empty unless an anvil stands on a pad. Its own mode follows the six of each method."""
    installation, found = analysis.installation, []
    hammers = [hammer for _, hammer in installation.hammers if hammer.pad]
    # Harmonic loads are judged with the anvil fixed, so then those modes are the ones to show.
    for support in (
        installation.supports[s] for s in methods if hammers and not installation.orders
    ):
        ends = [modes_with_anvils(support, analysis.body, hammers, g) for g in support.modulus.ends]
        for number, (soft, stiff) in enumerate(zip(ends[0], ends[-1], strict=True), start=1):
            method = support.name if number <= 6 else f"{support.name} anvil"
            low, high = sorted(shape.omega / (2 * np.pi) for shape in (soft, stiff))
            found.append(Mode(method, number, low, high, soft.motion, soft.damping, False))
    return found
