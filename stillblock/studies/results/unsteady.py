"""What transient and random loads do to one design: their peaks, and histories to plot."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.axes import DIRECTIONS
from stillblock.models.dynamics.transient.histories import history
from stillblock.models.dynamics.transient.transfer import Transfer, transfer_of
from stillblock.models.dynamics.transient.unsteady import way_peaks
from stillblock.models.machines.transients import Transient
from stillblock.models.scenarios import Scenario, soil_ends
from stillblock.models.ties import first_greatest
from stillblock.studies.results.judgement import finite

# Each key of the JSON, and the field of `Vibration` that gives it.
PEAKS = {
    "amplitude_m": "amplitude",
    "peak_velocity_m_s": "peak_velocity",
    "acceleration_m_s2": "acceleration",
}
# A plot ends where the motion has fallen below this share of its peak for good.
_FADED = 0.02


def transient_rows(analysis: Analysis) -> list[dict[str, Any]]:
    """Each case's worst anywhere, with normal running."""
    installation = analysis.installation
    rows = []
    for number, case in enumerate(installation.load_cases):
        if case.transient is None:
            continue
        _, transient = installation.transients[case.transient]
        vibrations = analysis.vibrations_in(number)
        row: dict[str, Any] = {"name": case.name, "kind": transient.kind}
        for key, measure in PEAKS.items():
            row[key] = finite(max(getattr(vibration, measure).max() for vibration in vibrations))
        row["reaction"] = list(map(finite, analysis.reactions[number][0]))
        rows.append(row)
    return rows


def random_row(analysis: Analysis) -> dict[str, float]:
    """The worst anywhere, of the random loads alone. Peaks are the expected ones."""

    def worst(measure: str) -> float:
        return finite(max(getattr(u.random, measure).max() for u in analysis.unsteady))

    return {
        "rms_amplitude_m": worst("mean_square_amplitude") ** 0.5,
        "rms_velocity_m_s": worst("mean_square_velocity") ** 0.5,
    } | {key: worst(measure) for key, measure in PEAKS.items()}


def unsteady_document(analysis: Analysis) -> dict[str, Any]:
    document: dict[str, Any] = {}
    if analysis.installation.transients:
        document["transients"] = transient_rows(analysis)
    if analysis.installation.random_loads:
        document["random"] = random_row(analysis)
    return document


@dataclass(frozen=True)
class History:
    """The motion of a `place` in m, on one `modulus` of a `scenario`. It may be an `envelope`."""

    scenario: Scenario
    modulus: float
    place: str
    times: Array
    values: Array
    envelope: bool


def histories(analysis: Analysis, number: int) -> list[History]:
    """Of one transient alone, where it moves most: on the softest and on the stiffest soil."""
    installation = analysis.installation
    if any(unsteady.unresolved[0] for unsteady in analysis.unsteady):
        return []
    owner, transient = installation.transients[number]
    seat = next(n for n, machine in enumerate(installation.machines) if machine is owner)
    moved = np.array([unsteady.transients[number].amplitude[0] for unsteady in analysis.unsteady])
    worst, channel = divmod(first_greatest(moved.ravel(), 1e-6 * moved.max()), moved.shape[1])
    place = f"{installation.point_names[channel // 3]}, along {DIRECTIONS[channel % 3]}"
    on_each_soil = []
    for scenario, modulus in soil_ends(installation.methods[analysis.scenarios[worst].method]):
        transfer = transfer_of(analysis.driven(scenario, modulus))
        times, values, envelope = _worst_history(transfer, seat, transient, channel)
        last = np.flatnonzero(np.abs(values) >= _FADED * np.abs(values).max())[-1] + 1
        kept = (times >= -0.1 * times[last - 1]) & (np.arange(len(times)) < last)
        on_each_soil.append(History(scenario, modulus, place, times[kept], values[kept], envelope))
    return on_each_soil


def _worst_history(
    transfer: Transfer, seat: int, transient: Transient, channel: int
) -> tuple[Array, Array, bool]:
    """The times and the values in the worst way that it may act, and whether it is an envelope."""
    peaks = [way_peaks(transfer, seat, way)[0, channel] for way in transient.ways]
    by_train = []
    for train in transient.ways[first_greatest(peaks, 1e-6 * max(peaks))]:
        times, parts = history(transfer, seat, train)
        by_train.append((times, _channel(parts, channel)))
    times, values = by_train[0]
    if not (np.iscomplexobj(values) or transient.changes_speed):
        return times, values, False
    times = np.unique(np.concatenate([sampled_at for sampled_at, _ in by_train]))
    sizes = [np.interp(times, sampled_at, np.abs(motion)) for sampled_at, motion in by_train]
    return times, np.sum(sizes, axis=0), True


def _channel(parts: Any, channel: int) -> Any:
    for part in parts:
        if channel < part.shape[1]:
            break
        channel -= part.shape[1]
    return part[0, channel]
