"""Vibration that was measured on a foundation which stands."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Vector
from stillblock.models.machines.machine import Machine

# A reading this near a machine's range of speed counts as taken while it runs.
_NEAR_RUNNING = 0.05


@dataclass(frozen=True)
class Measured:
    """`kind` is amplitude (m, zero-to-peak), rms or peak (m/s); `value` is None at a bare peak.

    `machine` counts into the installation's. `order` picks one of its orders, and None is the
    overall reading. `speed` is the shaft's, in Hz.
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
        orders = [self.order] if self.order else [each.order for each in machine.harmonics]
        omega = 2 * np.pi * orders[0] * self.speed
        moved = self.value * {"amplitude": 1, "peak": 1 / omega, "rms": 2**0.5 / omega}[self.kind]
        found = {
            "amplitude": moved,
            "mean_square_amplitude": moved**2 / 2,
            "peak_velocity": omega * moved,
            "mean_square_velocity": (omega * moved) ** 2 / 2,
            "acceleration": omega**2 * moved,
        }
        own = "amplitude" if self.kind == "amplitude" else "velocity"
        return {name: x for name, x in found.items() if len(orders) == 1 or name.endswith(own)}
