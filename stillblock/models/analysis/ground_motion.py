"""The vibration of the ground round a foundation in normal running, from its base's reactions.

Each of the six counts at its worst at once, as in the rules on the soil.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from stillblock.models.analysis.rigid import Analysis
from stillblock.models.arrays import Array, Rows
from stillblock.models.dynamics.steady.motion import Motion
from stillblock.models.dynamics.transient.transfer import transfer_of
from stillblock.models.dynamics.transient.unsteady import shares_of
from stillblock.models.ground.soil import REFERENCE_MODULUS
from stillblock.models.ground.spreading import spreading
from stillblock.models.machines.random_loads import expected_peak
from stillblock.models.supports.rigorous import Rigorous

# Waves of different kinds interfere, so sweeps take no wider steps than this in log frequency.
_WIDEST = 0.03
# Nor do moduli stand further apart than this in their log: in full, and in a search.
_MODULI, _ROUGH_MODULI = 0.08, 0.3
# A blow rings between these shares of the vertical frequency.
_RINGING = (0.7, 1.0, 1.4)


@dataclass(frozen=True)
class GroundMotion:
    """Each (n, places, 3), in SI units."""

    amplitude: Array
    peak_velocity: Array
    rms_velocity: Array


@dataclass(frozen=True)
class _OnGround:
    """Each load gives (n, 3, places, 3): amplitude, peak velocity and mean square velocity."""

    analysis: Analysis
    number: int
    support: Rigorous
    places: Array

    @property
    def _moduli(self) -> list[float]:
        span, step = self.support.modulus, _ROUGH_MODULI if self.analysis.shortcuts else _MODULI
        count = 1 + math.ceil(math.log(span.high / span.low) / step)
        return list(np.geomspace(span.low, span.high, count).tolist())

    def moved(self, designs: Rows, modulus: Array, omega: Array, reaction: Array) -> Array:
        """(rows, places, 3) in m."""
        base = self.analysis.body.base
        scale = modulus * self.support.stiffening(self.analysis.body)[designs] / REFERENCE_MODULUS
        # Any other shape is taken as the rectangle of the same radii of gyration.
        sides = np.sqrt(12 * np.column_stack([base.iy, base.ix]) / base.area[:, None])[designs]
        places = self.places - base.centroid[designs, None]
        unit = spreading(self.support.strata, sides, places, omega / np.sqrt(scale))
        return np.asarray(np.einsum("npac,nc->npa", unit, reaction / scale[:, None]))

    def _measured(self, motion: Motion, designs: Rows) -> Array:
        assert motion.modulus is not None
        moved = self.moved(designs, motion.modulus, motion.omega, motion.reaction)
        moving = motion.omega[:, None, None] * moved
        return np.stack([moved, moving, moving**2 / 2], axis=1).reshape(len(moved), -1)

    def harmonic(self) -> Array:
        sweep = self.analysis.worst_case(self.number, None, self._measured)
        worst = replace(sweep, widest=min(sweep.widest or _WIDEST, _WIDEST)).worst()
        return worst.reshape(len(worst), 3, -1, 3)

    def at_top_speed(self) -> Array:
        """For a batch of one, at the ends of the modulus."""
        moduli, each = np.array(self.support.modulus.ends), []
        for shaft in self.analysis.installation.shafts:
            for harmonic in shaft.harmonics:
                motion = self.analysis.steady(
                    self.number, harmonic, moduli, 0 * moduli + shaft.speed.high
                )
                each.append(
                    self._measured(replace(motion, modulus=moduli), np.zeros(len(moduli), np.intp))
                )
        return np.asarray(np.sum(each, axis=0).max(axis=0).reshape(1, 3, -1, 3))

    def blows(self) -> Array:
        """The greatest reactions, as if they rang at about the vertical frequency."""
        body, each = self.analysis.body, []
        designs = np.arange(len(body.origin))
        reaction = np.sum([b.vibration.reaction for b in self.analysis.blows[self.number]], axis=0)
        for modulus in (np.full(len(designs), g) for g in self._moduli):
            spring = self.support.modal_springs(body, modulus, np.ones(len(designs)))[0][:, 2, 2]
            for share in _RINGING:
                motion = Motion(
                    share * np.sqrt(spring / body.mass), reaction, reaction, reaction, modulus
                )
                each.append(self._measured(motion, designs))
        return np.asarray(np.max(each, axis=0).reshape(len(designs), 3, -1, 3))

    def random(self) -> Array:
        moduli, count = self._moduli, len(self.analysis.designs)
        rows = [slice(n, n + 40) for n in range(0, count, 40)]
        return np.concatenate([np.max([self._random(g, r) for g in moduli], axis=0) for r in rows])

    def _random(self, modulus: float, rows: slice) -> Array:
        transfer, found = transfer_of(self.analysis.driven(self.number, modulus, rows)), []
        designs = np.arange(len(self.analysis.designs))[rows]
        for seat, machine in enumerate(self.analysis.installation.machines):
            for load in machine.random_loads:
                shares = shares_of(load, transfer.frequencies)
                nodes = np.flatnonzero(shares[:, 0])
                omegas = transfer.frequencies.omegas[nodes]
                reaction = np.abs(transfer.under(seat, load.unit_load)[:, -6:, nodes]).mT.reshape(
                    -1, 6
                )
                at = (
                    designs.repeat(len(nodes)),
                    np.full(len(reaction), modulus),
                    np.tile(omegas, len(designs)),
                )
                squares = self.moved(*at, reaction).reshape(len(designs), len(nodes), -1, 3) ** 2
                weights = shares[nodes, :1] * omegas[:, None] ** [0, 2, 4]
                moved, moving, shaken = np.maximum(np.einsum("nkpa,km->mnpa", squares, weights), 0)
                peaks = (
                    expected_peak(moved, moving, load.time),
                    expected_peak(moving, shaken, load.time),
                )
                found.append(np.stack([*peaks, moving], axis=1))
        return np.asarray(np.sum(found, axis=0))


def ground_motion(analysis: Analysis, places: Array, ranges: bool = True) -> GroundMotion:
    """At `places` (any, 2) in plan, the worst on any rigorous support. Without `ranges`, harmonic
    loads are taken only at their top speeds and the ends of the modulus, as for a map.
    """
    own, each = analysis.installation, []
    for number, support in enumerate(own.supports):
        if isinstance(support, Rigorous):
            on = _OnGround(analysis, number, support, places)
            harmonic = on.harmonic if ranges else on.at_top_speed
            loads = ((own.shafts, harmonic), (own.hammers, on.blows), (own.random_loads, on.random))
            still = np.zeros((len(analysis.designs), 3, len(places), 3))
            each.append(sum((motion() for there, motion in loads if there), still))
    moved, moving, squares = np.max(each, axis=0).swapaxes(0, 1)
    return GroundMotion(moved, moving, np.sqrt(squares))


def distances(analysis: Analysis, places: Array) -> Array:
    """(n, places): from the rectangle that holds the base, in m."""
    base = analysis.body.base
    corners = base.corners + base.centroid[:, None]
    nearest = np.clip(
        places, corners.min(axis=1, keepdims=True), corners.max(axis=1, keepdims=True)
    )
    return np.asarray(np.linalg.norm(places - nearest, axis=2))
