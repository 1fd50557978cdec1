"""The resonances of a frame that its loads can drive and that move its bearings.

The magnification is the bearings' motion under one order's load, over twice what they would have
with the sign of the inertia reversed, which has no resonance. For one spring and mass, its crest
is the usual one. It is taken in each direction, at full radiation. The measure is Stillblock's own.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex, Mask, Span
from stillblock.models.axes import DIRECTIONS
from stillblock.models.dynamics.resonance.bands import ResonanceBand
from stillblock.models.dynamics.resonance.resonances import NOWHERE, Resonances
from stillblock.models.dynamics.resonance.scan import (
    find_crests,
    scanned_frequencies,
    scanned_moduli,
)
from stillblock.models.machines.loads import UNPHASED, Harmonic, Load, components, harmonics_of
from stillblock.models.machines.machine import Machine

# A direction in which the bearings hardly move is measured against this share of the greatest.
_FLOOR = 0.5
# A crest counts from the first of these heights on, and is listed in results from the second.
_COUNTED, _LISTED = 0.6, 1.0
# A resonance that moves only the concrete is kept with this height, so that sweeps sample it.
_LEAST = 1e-3
# The most damping that is ascribed to a resonance, unless the concrete has more.
_WIDEST = 0.04
# The motion with reversed inertia is smooth, and is solved at every so many frequencies.
_SMOOTH = 8

# From a modulus, frequencies and whether to reverse the inertia, to (n, frequencies, channels,
# 6 x machines) under unit loads. The channels are the judged places, and six rigid momenta.
Response = Callable[[float, Array, bool], Complex]


@dataclass(frozen=True)
class _Excitation:
    """A harmonic load on the machine of a `seat`, at its top `speed` in Hz."""

    seat: int
    harmonic: Harmonic
    speed: float

    def motion(self, response: Complex) -> Array:
        load = self.harmonic.at(np.array([self.speed]))[0]
        under_seat = np.moveaxis(response[..., 6 * self.seat : 6 * self.seat + 6], 1, -1)
        return self.harmonic.combine(np.moveaxis(load.T @ under_seat, -1, 1))


def _excitations(machines: Sequence[Machine]) -> list[_Excitation]:
    """With no harmonic load at all, a unit force each way on each machine."""
    excitations = [
        _Excitation(seat, harmonic, machine.speed.high)
        for seat, machine in enumerate(machines)
        for harmonic in machine.harmonics
    ]
    if excitations:
        return excitations
    for seat, machine in enumerate(machines):
        unit = Load("", 1, machine.masses[0].at, components(fx=1, fy=1, fz=1), UNPHASED, 1.0)
        excitations.append(_Excitation(seat, harmonics_of([unit], 1)[0], 1.0))
    return excitations


def _curves(moved: Array, reference: Array, bearings: int) -> Array:
    """(n, 5, frequencies): the magnification of the bearings along x, y and z, of the concrete,
    and of the base. `reference` is the motion with reversed inertia.
    """

    def greatest_in_each_group(motion: Array) -> Array:
        places = motion[..., :-6].reshape(*motion.shape[:2], -1, 3)
        at_bearings = places[:, :, : bearings or 4].max(axis=2)
        concrete = places[:, :, bearings:].max(axis=(2, 3))
        base = motion[..., -6:].max(axis=2)
        return np.concatenate([at_bearings, concrete[..., None], base[..., None]], axis=2)

    usual = greatest_in_each_group(reference)
    usual[..., :3] = np.maximum(usual[..., :3], _FLOOR * usual[..., :3].max(axis=2, keepdims=True))
    logs = np.log(np.maximum(usual, 1e-300))
    place = np.arange(moved.shape[1]) / _SMOOTH
    before = place.astype(np.intp)
    between = logs[:, before] + (place - before)[:, None] * (logs[:, before + 1] - logs[:, before])
    return np.maximum(greatest_in_each_group(moved) / (2 * np.exp(between)), _LEAST).mT


def frame_resonances(
    respond: Response,
    machines: Sequence[Machine],
    bearings: int,
    moduli: Span,
    frequencies: Span,
    step: float,
    damping: float,
) -> Resonances:
    """The first so many places are the `bearings`. With none, the deck's corners stand for them.

    The `frequencies`, in rad/s, are scanned with this `step` in their log. No resonance is sharper
    than the concrete's `damping` allows.
    """
    omegas = scanned_frequencies(frequencies.low, frequencies.high, step, beyond=1)
    first = np.floor(np.log(frequencies.low) / step)
    coarse = np.exp(step * (first + np.arange(0, len(omegas) + _SMOOTH, _SMOOTH)))
    excitations = _excitations(machines)
    on_each_soil = []
    for modulus in scanned_moduli(moduli):
        moved, reference = respond(modulus, omegas, False), respond(modulus, coarse, True)
        curves = [_curves(e.motion(moved), e.motion(reference), bearings) for e in excitations]
        crests = find_crests(omegas, np.max(curves, axis=0).round(9), _COUNTED)
        design, curve = crests.curves
        heights = np.where(curve < 3, np.minimum(crests.heights, 2 * crests.sampled), _LEAST)
        on_each_soil.append((design, crests.omegas, heights, np.full(len(curve), modulus), curve))
    design, places, heights, found_at, curve = map(np.concatenate, zip(*on_each_soil, strict=True))

    order = np.argsort(design, kind="stable")
    rank = np.arange(len(order)) - np.searchsorted(design[order], design[order])

    def by_design(values: Array, empty: float) -> Array:
        table = np.full((len(moved), rank.max(initial=0) + 1), empty)
        table[design[order], rank] = values[order]
        return table

    frequency = by_design(places, NOWHERE)
    return Resonances(
        soft=frequency,
        stiff=frequency,
        low=frequency,
        high=frequency,
        damping=by_design(np.clip(0.25 / heights, damping, max(_WIDEST, damping)), 1.0),
        magnification=by_design(heights, 0.0),
        modulus=by_design(found_at, moduli.low),
        direction=by_design(curve.astype(float), 0.0),
    )


def listed_by_soil(
    method: str, resonances: Resonances, accepted: Mask
) -> list[list[ResonanceBand]]:
    """For a batch of one: those that are high enough to list, on each soil from the softest up."""
    assert resonances.modulus is not None and resonances.direction is not None
    moduli, heights = resonances.modulus[0], resonances.magnification[0]
    soils = []
    for modulus in np.unique(moduli[heights >= _LISTED]):
        bands = []
        for place in np.flatnonzero((heights >= _LISTED) & (moduli == modulus)):
            hz = float(resonances.low[0, place]) / math.tau
            motion = f"the bearings along {DIRECTIONS[int(resonances.direction[0, place])]}"
            height = float(heights[place])
            bands.append(ResonanceBand(method, hz, hz, height, motion, bool(accepted[place])))
        soils.append(bands)
    return soils
