"""Why a foundation shakes, in plain words."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.axes import carry
from stillblock.models.dynamics.resonance.mode_shapes import Shape
from stillblock.models.ties import descending, exceeds
from stillblock.studies.results.result import Result


@dataclass(frozen=True)
class Resonance:
    """Where one order meets one mode: the machine's speed in Hz, and the amplitude there."""

    machine: int
    order: float
    mode: int
    speed: float
    amplitude: float
    share: float


def fitted_modes(result: Result) -> list[Shape]:
    """Those of the first method, which is the one that a calibration fits and keeps."""
    return result.shapes[result.basis.installation.support.name]


def _resonant(result: Result) -> Array:
    """Each mode's frequency in rad/s. On rigorous ground, that of its highest resonance, if any."""
    method = result.basis.installation.support.name
    omegas = []
    for shape in fitted_modes(result):
        bands = [
            b for b in result.resonance_bands if (b.method, b.motion) == (method, shape.motion)
        ]
        highest = max(bands, key=lambda band: band.magnification, default=None)
        omegas.append(2 * np.pi * highest.min_hz if highest else shape.omega)
    return np.array(omegas)


def resonances(result: Result) -> list[Resonance]:
    """On the first method and the softest soil. `share` is the mode's part of the motion there."""
    installation, body = result.basis.installation, result.analysis.body
    scenario = installation.scenarios[0]
    shapes, omegas = fitted_modes(result), _resonant(result)
    modulus = np.full(6, scenario.modulus.low)
    meetings = []
    moved = np.array([shape.vector if shape.deck is None else shape.deck for shape in shapes])
    for number, machine in enumerate(installation.machines):
        for harmonic in machine.harmonics:
            speeds = omegas / (2 * np.pi * harmonic.order)
            motion = result.analysis.steady(scenario, harmonic, modulus, speeds)
            # The work of a load on each mode's shape says how strongly it drives that mode.
            loads = carry(-body.origin) @ harmonic.at(np.array([machine.speed.high]))
            drive = harmonic.combine(moved @ loads)[0]
            meetings += [
                Resonance(
                    number,
                    harmonic.order,
                    m,
                    float(speeds[m]),
                    float(motion.amplitude[m].max()),
                    float(drive[m] / drive.max()),
                )
                for m in range(6)
            ]
    return meetings


def rocking_axis(result: Result, shape: Shape) -> str:
    """Where the line lies that the mode turns about, if it rocks."""
    units = result.basis.units
    slide, turn = shape.vector[:3], shape.vector[3:]
    if (
        np.hypot(*turn[:2]) <= abs(turn[2])
        or shape.shares[3:5].sum() < 0.05
        or shape.deck is not None
    ):
        return ""
    height = float(np.cross(turn, slide)[2] / (turn @ turn))
    along = (
        "x, parallel to the shaft" if exceeds(abs(turn[0]), abs(turn[1])) else "y, across the shaft"
    )
    side = "above" if height > 0 else "below"
    return (
        f" It rocks about an axis along {along}, {units.show(abs(height), 'length', 2)} {side} the"
        " base."
    )


def diagnose(result: Result) -> tuple[list[str], int]:
    """The sentences, and the number from 0 of the mode that is most to blame."""
    installation, units = result.basis.installation, result.basis.units

    shapes = fitted_modes(result)

    def threat(resonance: Resonance) -> float:
        span = installation.machines[resonance.machine].speed
        damping = shapes[resonance.mode].damping
        ratio = float(np.clip(resonance.speed, span.low, span.high)) / resonance.speed
        return (
            resonance.share
            / resonance.speed**2
            / max(np.hypot(1 - ratio**2, 2 * damping * ratio), 1e-6)
        )

    driven = [resonance for resonance in resonances(result) if resonance.share > 0.02]
    excited = [driven[place] for place in descending([threat(resonance) for resonance in driven])]
    if not excited:
        return ["No harmonic load acts, so no mode is excited steadily."], 0
    sentences = []
    for resonance in [e for e in excited if threat(e) > 0.5 * threat(excited[0])][:3]:
        machine = installation.machines[resonance.machine]
        shape = shapes[resonance.mode]
        sentences.append(
            f"Order {resonance.order:g} of {machine.name} excites mode {resonance.mode + 1},"
            f" {shape.motion}, at "
            f"{resonance.order * resonance.speed:.3g} Hz. They meet at"
            f" {units.show(resonance.speed, 'speed', 3)}, where the "
            f"amplitude reaches {units.show(resonance.amplitude, 'amplitude', 3)};"
            " the machine runs at "
            f"{units.span(machine.speed.low, machine.speed.high, 'speed')}."
            f"{rocking_axis(result, shape)}"
        )
    return sentences, excited[0].mode
