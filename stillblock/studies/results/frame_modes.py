"""A table-top's modes and resonances, as a result lists them."""

import numpy as np

from stillblock.models.analysis.frame import FrameAnalysis
from stillblock.models.analysis.rigid import Analysis
from stillblock.models.arrays import Mask
from stillblock.models.axes import MOTIONS, carry
from stillblock.models.dynamics.resonance.frame_resonances import LISTED, Felt
from stillblock.models.dynamics.resonance.mode_shapes import Shape
from stillblock.models.ties import first_greatest
from stillblock.studies.results.resonances import Peak

_OF_THE_DECK = ("sway along x", "sway along y", *MOTIONS[2:])
BENDING = "bending of the concrete"


def frame_shapes(analysis: FrameAnalysis, number: int) -> list[Shape]:
    """The lowest six on the softest soil. Each is named after the motion of the deck or the slab
    that has the most of its kinetic energy.
    """
    own, body, (frame,) = analysis.installation, analysis.body, analysis.frames
    support, coordinates = own.supports[number], analysis.own_coordinates
    (omegas,), (vectors,), _ = analysis.undamped_modes(number, support.modulus.low)
    slab = own.structure.footing.body((), analysis.designs)
    above = body.mass_matrix[0] - slab.mass_matrix[0]
    level = above[0, 4] / above[0, 0] * np.eye(3)[2]
    inertia = np.diag(carry(-level) @ above @ carry(-level).T)
    found = []
    for omega, vector in zip(omegas[:6], vectors.T, strict=False):
        base, modes = vector[:6], vector[6:]
        deck = base + carry(body.origin[0]).T @ frame.deck_motion @ modes
        energies = inertia * (carry(level).T @ deck) ** 2, np.diag(slab.mass_matrix[0]) * base**2
        names = (*_OF_THE_DECK, *(f"{motion}, of the slab" for motion in MOTIONS), BENDING)
        each = np.append(energies, 1 - np.sum(energies))
        springs = support.modal_springs(body, np.array([support.modulus.low]), np.array([omega]))
        lost = (coordinates.losses[0] / omega + coordinates.dashpots[0]) @ modes**2
        damping = float((lost + base @ springs[1][0] @ base) / (2 * omega))
        shares = np.abs(np.diag(springs[0][0])) * base**2 / omega**2
        sign = np.sign(deck[first_greatest(np.abs(deck), 1e-3 * np.abs(deck).max())])
        name = names[first_greatest(each, 1e-3)]
        found.append(Shape(float(omega), name, sign * base, shares, damping, sign * deck))
    return found


def felt_peaks(analysis: Analysis, accepted: Mask) -> list[Peak]:
    """Each band runs from the softest to the stiffest soil. `accepted` is (supports, peaks)."""
    found: list[Peak] = []
    for number, own in enumerate(analysis.resonances):
        assert isinstance(own, Felt)
        name, listed = analysis.installation.supports[number].name, own.magnification[0] >= LISTED
        for modulus in np.unique(own.modulus[0, listed]):
            earlier = list(range(len(found)))
            for at in np.flatnonzero(listed & (own.modulus[0] == modulus)):
                hz, way = float(own.soft[0, at]) / (2 * np.pi), "xyz"[int(own.direction[0, at])]
                height, tamed = float(own.magnification[0, at]), bool(accepted[number, at])
                peak = Peak(name, hz, hz, height, f"the bearings along {way}", tamed)
                like = [n for n in earlier if _is_the_same(found[n], peak)]
                if not like:
                    found.append(peak)
                    continue
                earlier.remove(same := min(like, key=lambda n: abs(found[n].max_hz - hz)))
                found[same] = peak.joined(found[same])
    return sorted(found, key=lambda peak: (round(peak.min_hz, 6), peak.motion))


def _is_the_same(softer: Peak, stiffer: Peak) -> bool:
    """From one modulus to the next, no frequency rises by a quarter."""
    alike = (softer.method, softer.motion) == (stiffer.method, stiffer.motion)
    return alike and 0.97 * softer.min_hz < stiffer.min_hz < 1.25 * softer.max_hz
