"""Vibration that was measured on a foundation which stands."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Vector
from stillblock.models.machines.machine import Machine

# A reading this near a machine's range of speed counts as taken while it runs.
_NEAR_RUNNING = 0.05


@dataclass(frozen=True)
class Measured:
    """One reading. `kind` is "amplitude" (m, zero-to-peak), or "rms" or "peak" velocity (m/s).

    `value` is None where only the speed of a resonance was noted. `machine` is an index into the
    installation's machines. `order` picks one of its orders, and None is the overall reading.
    `speed` is the shaft's, in Hz.
    """

    machine: int
    speed: float
    at: Vector
    direction: int
    kind: str
    value: float | None
    resonance: bool = False
    order: float | None = None

    def while_running(self, machine: Machine) -> bool:
        low, high = machine.speed.low, machine.speed.high
        return (1 - _NEAR_RUNNING) * low <= self.speed <= (1 + _NEAR_RUNNING) * high

    def as_measures(self, machine: Machine) -> dict[str, float]:
        """What the reading shows of each measure of a Vibration, taking it to be a sine wave.

        Displacement, velocity and acceleration convert only where the frequency is known.
        """
        if self.value is None:
            return {}
        orders = [self.order] if self.order else [harmonic.order for harmonic in machine.harmonics]
        omega = 2 * np.pi * orders[0] * self.speed
        amplitude = (
            self.value * {"amplitude": 1, "peak": 1 / omega, "rms": 2**0.5 / omega}[self.kind]
        )
        measures = {
            "amplitude": amplitude,
            "mean_square_amplitude": amplitude**2 / 2,
            "peak_velocity": omega * amplitude,
            "mean_square_velocity": (omega * amplitude) ** 2 / 2,
            "acceleration": omega**2 * amplitude,
        }
        if len(orders) == 1:
            return measures
        measured = "amplitude" if self.kind == "amplitude" else "velocity"
        return {name: value for name, value in measures.items() if name.endswith(measured)}
