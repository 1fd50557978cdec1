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


def _resonant(result: Result) -> Array:
    """Each mode's frequency in rad/s. On rigorous ground, that of its highest peak, if any."""
    method, found = result.basis.installation.support.name, []
    for shape in result.shapes[0]:
        own = [p for p in result.peaks if (p.method, p.motion) == (method, shape.motion)]
        highest = max(own, key=lambda peak: peak.magnification, default=None)
        found.append(2 * np.pi * highest.min_hz if highest else shape.omega)
    return np.array(found)


def resonances(result: Result) -> list[Resonance]:
    """On the first method and the softest soil. `share` is the mode's part of the motion there."""
    installation, body, shapes = result.basis.installation, result.analysis.body, result.shapes[0]
    omegas, modulus, found = _resonant(result), np.full(6, installation.support.modulus.low), []
    moved = np.array([shape.vector if shape.deck is None else shape.deck for shape in shapes])
    for number, machine in enumerate(installation.machines):
        for harmonic in machine.harmonics:
            speeds = omegas / (2 * np.pi * harmonic.order)
            motion = result.analysis.steady(0, harmonic, modulus, speeds)
            # The work of a load on each mode's shape says how strongly it drives that mode.
            loads = carry(-body.origin) @ harmonic.at(np.array([machine.speed.high]))
            drive = harmonic.combine(moved @ loads)[0]
            found += [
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
    return found


def rocking_axis(result: Result, shape: Shape) -> str:
    """Where the line lies that the mode turns about, if it rocks."""
    slide, turn, units = shape.vector[:3], shape.vector[3:], result.basis.units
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

    def threat(each: Resonance) -> float:
        span, damping = (
            installation.machines[each.machine].speed,
            result.shapes[0][each.mode].damping,
        )
        ratio = float(np.clip(each.speed, span.low, span.high)) / each.speed
        return each.share / each.speed**2 / max(np.hypot(1 - ratio**2, 2 * damping * ratio), 1e-6)

    driven = [each for each in resonances(result) if each.share > 0.02]
    excited = [driven[place] for place in descending([threat(each) for each in driven])]
    if not excited:
        return ["No harmonic load acts, so no mode is excited steadily."], 0
    sentences = []
    for each in [e for e in excited if threat(e) > 0.5 * threat(excited[0])][:3]:
        machine, shape = installation.machines[each.machine], result.shapes[0][each.mode]
        sentences.append(
            f"Order {each.order:g} of {machine.name} excites mode {each.mode + 1},"
            f" {shape.motion}, at "
            f"{each.order * each.speed:.3g} Hz. They meet at"
            f" {units.show(each.speed, 'speed', 3)}, where the "
            f"amplitude reaches {units.show(each.amplitude, 'amplitude', 3)}; the machine runs at "
            f"{units.span(machine.speed.low, machine.speed.high, 'speed')}."
            f"{rocking_axis(result, shape)}"
        )
    return sentences, excited[0].mode
