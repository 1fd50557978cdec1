"""What transient and random loads do to one design: their peaks, and histories to plot."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stillblock.models.analysis.rigid import Analysis
from stillblock.models.arrays import Array
from stillblock.models.axes import DIRECTIONS
from stillblock.models.dynamics.transient.histories import history
from stillblock.models.dynamics.transient.transfer import transfer_of
from stillblock.models.dynamics.transient.unsteady import way_peaks
from stillblock.models.ties import first_greatest
from stillblock.studies.results.judgement import finite

PEAKS = {
    "amplitude_m": "amplitude",
    "peak_velocity_m_s": "peak_velocity",
    "acceleration_m_s2": "acceleration",
}
# A plot ends where the motion has fallen below this share of its peak for good.
_FADED = 0.02


def transient_rows(analysis: Analysis) -> list[dict[str, Any]]:
    """Each case's worst anywhere, with normal running."""
    own, rows = analysis.installation, []
    for number, case in enumerate(own.load_cases):
        if case.transient is not None:
            each = analysis.vibrations_in(number)
            row: dict[str, Any] = {
                "name": case.name,
                "kind": own.transients[case.transient][1].kind,
            }
            row |= {k: finite(max(getattr(v, m).max() for v in each)) for k, m in PEAKS.items()}
            rows.append(row | {"reaction": list(map(finite, analysis.reactions[number][0]))})
    return rows


def random_row(analysis: Analysis) -> dict[str, float]:
    """The worst anywhere, of the random loads alone. Peaks are the expected ones."""

    def worst(measure: str) -> float:
        return finite(max(getattr(each.random, measure).max() for each in analysis.unsteady))

    return {
        "rms_amplitude_m": worst("mean_square_amplitude") ** 0.5,
        "rms_velocity_m_s": worst("mean_square_velocity") ** 0.5,
    } | {key: worst(measure) for key, measure in PEAKS.items()}


def unsteady_document(analysis: Analysis) -> dict[str, Any]:
    own = analysis.installation
    found: dict[str, Any] = {"transients": transient_rows(analysis)} if own.transients else {}
    return found | ({"random": random_row(analysis)} if own.random_loads else {})


@dataclass(frozen=True)
class History:
    """The motion of a `place` in m, on the `modulus` of a `support`. It may be an `envelope`."""

    support: int
    modulus: float
    place: str
    times: Array
    values: Array
    envelope: bool


def histories(analysis: Analysis, number: int) -> list[History]:
    """Of one transient alone, where it moves most: on the softest and on the stiffest soil."""
    own, found = analysis.installation, []
    if any(each.unresolved[0] for each in analysis.unsteady):
        return []
    machine, transient = own.transients[number]
    seat = next(n for n, each in enumerate(own.machines) if each is machine)
    moved = np.array([each.transients[number].amplitude[0] for each in analysis.unsteady])
    worst, channel = divmod(first_greatest(moved.ravel(), 1e-6 * moved.max()), moved.shape[1])
    place = f"{own.point_names[channel // 3]}, along {DIRECTIONS[channel % 3]}"
    for support, modulus in own.soil_ends(own.methods[own.supports[worst].name]):
        transfer = transfer_of(analysis.driven(support, modulus))
        peaks = [way_peaks(transfer, seat, way)[0, channel] for way in transient.ways]
        each = []
        for train in transient.ways[first_greatest(peaks, 1e-6 * max(peaks))]:
            times, parts = history(transfer, seat, train)
            each.append((times, _channel(parts, channel)))
        times, values = each[0]
        if envelope := np.iscomplexobj(values) or transient.changes_speed:
            times = np.unique(np.concatenate([own_times for own_times, _ in each]))
            values = np.sum([np.interp(times, t, np.abs(v)) for t, v in each], axis=0)
        last = np.flatnonzero(np.abs(values) >= _FADED * np.abs(values).max())[-1] + 1
        kept = (times >= -0.1 * times[last - 1]) & (np.arange(len(times)) < last)
        found.append(History(support, modulus, place, times[kept], values[kept], bool(envelope)))
    return found


def _channel(parts: Any, channel: int) -> Any:
    for part in parts:
        if channel < part.shape[1]:
            break
        channel -= part.shape[1]
    return part[0, channel]
