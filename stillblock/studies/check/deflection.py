"""How elastic concrete moves, and presses on the ground, where its amplitude is worst."""

import math
from dataclasses import dataclass

import numpy as np

from stillblock.models.analysis.elastic import ElasticAnalysis
from stillblock.models.arrays import Array, Complex
from stillblock.models.machines.loads import Harmonic
from stillblock.models.machines.machine import Machine
from stillblock.models.scenarios import Scenario
from stillblock.models.ties import first_greatest


@dataclass(frozen=True)
class Deflection:
    """Under the one order that adds most to the worst amplitude, with its machine at `speed` Hz.

    `motion` is (nodes, 3) in m, with the worst point at its peak at time zero. `pressure` is the
    zero-to-peak of each node, in Pa, if the support has one.
    """

    machine: Machine
    order: float
    speed: float
    motion: Complex
    pressure: Array | None


def governing_deflection(analysis: ElasticAnalysis) -> Deflection | None:
    """None if no harmonic load acts."""
    installation = analysis.installation
    if not installation.shafts:
        return None
    amplitudes = np.concatenate([vibration.amplitude[0] for vibration in analysis.vibrations])
    number, channel = divmod(first_greatest(amplitudes), 3 * len(installation.point_names))
    scenario = analysis.scenarios[number]
    sweep = analysis.worst_case(scenario, None, lambda motion, _: motion.amplitude)
    modulus, speeds = sweep.locate(channel)
    orders = [
        (machine, harmonic, speed)
        for machine, speed in zip(installation.shaking, speeds, strict=True)
        for harmonic in machine.harmonics
    ]
    moved = [_at_its_worst(analysis, scenario, channel, h, modulus, hz) for _, h, hz in orders]
    most = first_greatest([abs(analysis.point_rows[channel] @ order) for order in moved])
    machine, harmonic, speed = orders[most]

    model = analysis.models[number]
    omega = math.tau * harmonic.order * speed
    motion = analysis.reduction.shapes @ moved[most]
    share = scenario.support.radiation_share
    rigid = model.rigid_impedance(np.array([modulus]), np.array([omega]), share)
    pressure = model.bedding.pressure(motion, modulus, omega, rigid[0])
    size = None if pressure is None else np.abs(pressure)
    return Deflection(machine, harmonic.order, speed, motion.reshape(-1, 3), size)


def _at_its_worst(
    analysis: ElasticAnalysis,
    scenario: Scenario,
    channel: int,
    harmonic: Harmonic,
    modulus: float,
    speed: float,
) -> Complex:
    """The coordinates, with the unknown phases and sense that move one channel the most."""
    at = (np.array([x]) for x in (modulus, speed, math.tau * harmonic.order * speed))
    (moved,), _ = analysis.solve(scenario, harmonic, *at)
    senses = np.split(moved, harmonic.senses, axis=1)
    at_channel = [analysis.point_rows[channel] @ sense for sense in senses]
    worse = first_greatest([np.abs(columns).sum() for columns in at_channel])
    sizes = np.abs(at_channel[worse])
    # A load that leaves the channel still keeps its own phase, which round-off would else choose.
    phases = np.where(sizes > 1e-6 * sizes.max(), np.angle(at_channel[worse]), 0.0)
    return np.asarray(senses[worse] @ np.exp(-1j * phases))
