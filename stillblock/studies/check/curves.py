"""Amplitude against speed, and order by order, for one design."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.dynamics.steady.worst_case import Shaft
from stillblock.models.machines.machine import Machine
from stillblock.models.scenarios import Scenario, soil_ends
from stillblock.studies.results.result import Result

# A curve gets speeds of its own where so many orders meet so many resonances.
_MOST_ORDERS, _MOST_RESONANCES = 4, 16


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
        _run_up(analysis, machine, scenario, modulus, beyond * machine.speed.high, steps)
        for machine in installation.shaking
        for scenarios in installation.methods.values()
        for scenario, modulus in soil_ends(scenarios)
    ]


def _run_up(
    analysis: Analysis, machine: Machine, scenario: Scenario, modulus: float, top: float, steps: int
) -> RunUp:
    resonances = analysis.resonances[scenario.number]
    omegas = resonances.soft if modulus == scenario.modulus.low else resonances.stiff
    orders = np.array([harmonic.order for harmonic in machine.harmonics[:_MOST_ORDERS]])
    # Even steps would clip the crests, so each resonance gets speeds of its own.
    critical = np.outer(omegas[0, :_MOST_RESONANCES] / (2 * np.pi), 1 / orders)
    near = np.outer(critical, 1 + np.array([-0.05, -0.02, 0, 0.02, 0.05])).ravel()
    even = np.linspace(top / steps, top, steps)
    speeds = np.unique(np.concatenate([even, near[near < top], machine.speed.ends]))
    moduli = np.full(len(speeds), modulus)
    motions = (analysis.steady(scenario, order, moduli, speeds) for order in machine.harmonics)
    worst = np.max(sum(motion.amplitude for motion in motions), axis=1)
    soil = scenario.support.soil
    under_base = modulus if soil is None else soil.moduli(analysis.body, moduli[:1])[0, 2]
    return RunUp(machine, scenario.method, float(under_base), speeds, worst)


def order_amplitudes(result: Result) -> list[tuple[Machine, float, float]]:
    """Each machine and order, with the worst amplitude that it causes alone."""
    analysis = result.analysis
    rows = []
    for machine in analysis.installation.shaking:
        for harmonic in machine.harmonics:
            alone = (Shaft(machine.speed, (harmonic,)),)
            sweeps = (
                analysis.worst_case(scenario, alone, lambda motion, _: motion.amplitude)
                for scenario in analysis.scenarios
            )
            worst = max(float(sweep.worst().max()) for sweep in sweeps)
            rows.append((machine, harmonic.order, worst))
    return rows
