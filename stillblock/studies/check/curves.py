"""Amplitude against speed, and order by order, for one design."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.analysis.rigid import Analysis
from stillblock.models.arrays import Array
from stillblock.models.dynamics.steady.worst_case import Shaft
from stillblock.models.machines.machine import Machine
from stillblock.studies.results.result import Result

_MOST_PEAKS = 16


@dataclass(frozen=True)
class RunUp:
    """One machine alone, at the worst point and direction. Speeds are in Hz."""

    machine: Machine
    method: str
    modulus: float
    speeds: Array
    amplitudes: Array


def run_up(analysis: Analysis, beyond: float = 1.25, steps: int = 120) -> list[RunUp]:
    """On each method, at each end of the modulus, up to `beyond` times the top speed."""
    installation = analysis.installation
    return [
        _run_up(analysis, machine, support, modulus, beyond * machine.speed.high, steps)
        for machine in installation.shaking
        for own in installation.methods.values()
        for support, modulus in installation.soil_ends(own)
    ]


def _run_up(
    analysis: Analysis, machine: Machine, number: int, modulus: float, top: float, steps: int
) -> RunUp:
    support, peaks = analysis.installation.supports[number], analysis.resonances[number]
    orders = np.array([h.order for h in machine.harmonics])
    roots = peaks.soft if modulus == support.modulus.low else peaks.stiff
    # Even steps would clip the peaks, so each resonance gets speeds of its own.
    meet = np.outer(roots[0, :_MOST_PEAKS] / (2 * np.pi), 1 / orders[:4])
    near = np.outer(meet, 1 + np.array([-0.05, -0.02, 0, 0.02, 0.05])).ravel()
    even = np.linspace(top / steps, top, steps)
    speeds = np.unique(np.concatenate([even, near[near < top], machine.speed.ends]))
    moduli = np.full(len(speeds), modulus)
    motions = (analysis.steady(number, h, moduli, speeds) for h in machine.harmonics)
    soil = support.soil
    felt = modulus if soil is None else soil.moduli(analysis.body, moduli[:1])[0, 2]
    worst = np.max(sum(motion.amplitude for motion in motions), axis=1)
    return RunUp(machine, support.name, float(felt), speeds, worst)


def order_amplitudes(result: Result) -> list[tuple[Machine, float, float]]:
    """Each machine and order, with the worst amplitude that it causes alone."""
    installation, found = result.basis.installation, []
    for machine in installation.shaking:
        for harmonic in machine.harmonics:
            alone = (Shaft(machine.speed, (harmonic,)),)
            worst = max(
                result.analysis.worst_case(s, alone, lambda motion, _: motion.amplitude)
                .worst()
                .max()
                for s in range(len(installation.supports))
            )
            found.append((machine, harmonic.order, float(worst)))
    return found
