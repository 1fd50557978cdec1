"""Amplitude against speed, and order by order, for one design."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, take
from stillblock.models.dynamics.steady import steady_motion
from stillblock.models.dynamics.worst_case import Shaft
from stillblock.models.machines.machine import Machine
from stillblock.studies.results.result import Result


@dataclass(frozen=True)
class RunUp:
    """One machine alone, at the worst point and direction. Speeds are in Hz."""

    machine: Machine
    method: str
    modulus: float
    speeds: Array
    amplitudes: Array


def run_up(result: Result, beyond: float = 1.25, steps: int = 120) -> list[RunUp]:
    """On each method, at each end of the modulus, up to `beyond` times the top speed."""
    installation, analysis, curves = result.basis.installation, result.analysis, []
    names = [support.name for support in installation.supports]
    for machine in installation.shaking:
        top, orders = beyond * machine.speed.high, [h.order for h in machine.harmonics]
        for s in map(names.index, dict.fromkeys(names)):
            support, modes = installation.supports[s], analysis.modes[s]
            for modulus, roots in zip(
                support.modulus.ends, (modes.soft, modes.stiff), strict=False
            ):
                # Even steps would clip the peaks, so each resonance gets speeds of its own.
                meet = np.outer(roots[0] / (2 * np.pi), 1 / np.array(orders[:4]))
                near = np.outer(meet, 1 + np.array([-0.05, -0.02, 0, 0.02, 0.05])).ravel()
                even = np.linspace(top / steps, top, steps)
                speeds = np.unique(np.concatenate([even, near[near < top], machine.speed.ends]))
                body = take(analysis.body, np.zeros(len(speeds), dtype=np.intp))
                moduli = np.full(len(speeds), modulus)
                motions = (
                    steady_motion(
                        support, body, installation.point_places, h, moduli, speeds
                    ).amplitude
                    for h in machine.harmonics
                )
                felt = (
                    modulus
                    if installation.soil is None
                    else installation.soil.moduli(body, moduli)[0, 2]
                )
                worst = np.max(sum(motions), axis=1)
                curves.append(RunUp(machine, support.name, float(felt), speeds, worst))
    return curves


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
