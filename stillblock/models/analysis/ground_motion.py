"""The vibration of the ground round a foundation in normal running, from its base's reactions.

Each of the six counts at its worst at once, as in the rules on the soil.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array, Rows, chunks
from stillblock.models.dynamics.steady.motion import Motion
from stillblock.models.dynamics.transient.transfer import Transfer, transfer_of
from stillblock.models.dynamics.transient.unsteady import shares_of
from stillblock.models.ground.soil import REFERENCE_MODULUS
from stillblock.models.ground.spreading import spreading
from stillblock.models.ground.strata import Strata
from stillblock.models.machines.random_loads import RandomLoad, expected_peak
from stillblock.models.scenarios import Scenario

# Waves of different kinds interfere, so sweeps take no wider steps than this in log frequency.
_WIDEST = 0.03
# Nor do moduli stand further apart than this in their log: in full, and in a search.
_MODULUS_STEP, _ROUGH_MODULUS_STEP = 0.08, 0.3
# After a blow the block vibrates between these shares of its vertical frequency.
_AFTER_A_BLOW = (0.7, 1.0, 1.4)
_DESIGNS_AT_A_TIME = 40


@dataclass(frozen=True)
class GroundMotion:
    """Each (n, places, 3), in SI units."""

    amplitude: Array
    peak_velocity: Array
    rms_velocity: Array


@dataclass(frozen=True)
class _Surface:
    """Some places on the ground, in one scenario.

    Each kind of load gives (n, 3, places, 3): amplitude, peak velocity and mean square velocity.
    """

    analysis: Analysis
    scenario: Scenario
    strata: Strata
    places: Array

    def under_all_loads(self, ranges: bool) -> Array:
        installation = self.analysis.installation
        total = np.zeros((len(self.analysis.designs), 3, len(self.places), 3))
        if installation.shafts:
            total += self._harmonic() if ranges else self._at_top_speed()
        if installation.has_blows:
            total += self._blows()
        if installation.random_loads:
            total += self._random()
        return total

    @property
    def _moduli(self) -> list[float]:
        span = self.scenario.modulus
        step = _ROUGH_MODULUS_STEP if self.analysis.shortcuts else _MODULUS_STEP
        count = 1 + math.ceil(math.log(span.high / span.low) / step)
        return list(np.geomspace(span.low, span.high, count).tolist())

    def _moved(self, designs: Rows, modulus: Array, omega: Array, reaction: Array) -> Array:
        """(rows, places, 3) in m."""
        body, base = self.analysis.body, self.analysis.body.base
        scale = modulus * self.scenario.support.stiffening(body)[designs] / REFERENCE_MODULUS
        # Any other shape is taken as the rectangle of the same radii of gyration.
        sides = np.sqrt(12 * np.column_stack([base.iy, base.ix]) / base.area[:, None])[designs]
        places = self.places - base.centroid[designs, None]
        unit = spreading(self.strata, sides, places, omega / np.sqrt(scale))
        return np.asarray(np.einsum("npac,nc->npa", unit, reaction / scale[:, None]))

    def _measured(self, motion: Motion, designs: Rows) -> Array:
        assert motion.modulus is not None
        moved = self._moved(designs, motion.modulus, motion.omega, motion.reaction)
        velocity = motion.omega[:, None, None] * moved
        return np.stack([moved, velocity, velocity**2 / 2], axis=1).reshape(len(moved), -1)

    def _harmonic(self) -> Array:
        sweep = self.analysis.worst_case(self.scenario, None, self._measured)
        usual = sweep.ranges.sampling
        worst = sweep.sampled(replace(usual, widest=min(usual.widest or _WIDEST, _WIDEST))).worst()
        return worst.reshape(len(worst), 3, -1, 3)

    def _at_top_speed(self) -> Array:
        """For a batch of one, at the ends of the modulus."""
        moduli = np.array(self.scenario.modulus.ends)
        designs = np.zeros(len(moduli), np.intp)
        by_order = []
        for shaft in self.analysis.installation.shafts:
            speeds = np.full(len(moduli), shaft.speed.high)
            for harmonic in shaft.harmonics:
                motion = self.analysis.steady(self.scenario, harmonic, moduli, speeds)
                by_order.append(self._measured(replace(motion, modulus=moduli), designs))
        return np.asarray(np.sum(by_order, axis=0).max(axis=0).reshape(1, 3, -1, 3))

    def _blows(self) -> Array:
        """The greatest reactions, as if they were steady at about the vertical frequency."""
        body, support = self.analysis.body, self.scenario.support
        designs = np.arange(len(body.origin))
        every_blow = self.analysis.blows[self.scenario.number]
        reaction = np.sum([blows.vibration.reaction for blows in every_blow], axis=0)
        trials = []
        for modulus in self._moduli:
            moduli = np.full(len(designs), modulus)
            vertical = support.modal_springs(body, moduli, np.ones(len(designs)))[0][:, 2, 2]
            for share in _AFTER_A_BLOW:
                omega = share * np.sqrt(vertical / body.mass)
                motion = Motion(omega, reaction, reaction, reaction, moduli)
                trials.append(self._measured(motion, designs))
        return np.asarray(np.max(trials, axis=0).reshape(len(designs), 3, -1, 3))

    def _random(self) -> Array:
        parts = [
            np.max([self._random_on(modulus, rows) for modulus in self._moduli], axis=0)
            for rows in chunks(len(self.analysis.designs), _DESIGNS_AT_A_TIME)
        ]
        return np.concatenate(parts)

    def _random_on(self, modulus: float, rows: slice) -> Array:
        transfer = transfer_of(self.analysis.driven(self.scenario, modulus, rows))
        designs = np.arange(len(self.analysis.designs))[rows]
        by_load = [
            self._under_random_load(transfer, seat, load, designs, modulus)
            for seat, machine in enumerate(self.analysis.installation.machines)
            for load in machine.random_loads
        ]
        return np.asarray(np.sum(by_load, axis=0))

    def _under_random_load(
        self, transfer: Transfer, seat: int, load: RandomLoad, designs: Rows, modulus: float
    ) -> Array:
        shares = shares_of(load, transfer.frequencies)
        loaded = np.flatnonzero(shares[:, 0])
        omegas = transfer.frequencies.omegas[loaded]
        reaction = np.abs(transfer.under(seat, load.unit_load)[:, -6:, loaded]).mT.reshape(-1, 6)
        moved = self._moved(
            designs.repeat(len(loaded)),
            np.full(len(reaction), modulus),
            np.tile(omegas, len(designs)),
            reaction,
        )
        squares = moved.reshape(len(designs), len(loaded), -1, 3) ** 2
        weights = shares[loaded, :1] * omegas[:, None] ** [0, 2, 4]
        # Mean squares.
        motion, velocity, acceleration = np.maximum(np.einsum("nkpa,km->mnpa", squares, weights), 0)
        peak_motion = expected_peak(motion, velocity, load.time)
        peak_velocity = expected_peak(velocity, acceleration, load.time)
        return np.stack([peak_motion, peak_velocity, velocity], axis=1)


def ground_motion(analysis: Analysis, places: Array, ranges: bool = True) -> GroundMotion:
    """At `places` (any, 2) in plan: the worst of the scenarios whose support solves the ground.

    Without `ranges`, harmonic loads are taken only at their top speeds and the ends of the modulus,
    as for a map.
    """
    by_scenario = [
        _Surface(analysis, scenario, strata, places).under_all_loads(ranges)
        for scenario in analysis.scenarios
        if (strata := scenario.support.strata) is not None
    ]
    amplitude, peak_velocity, mean_square = np.max(by_scenario, axis=0).swapaxes(0, 1)
    return GroundMotion(amplitude, peak_velocity, np.sqrt(mean_square))


def distances(analysis: Analysis, places: Array) -> Array:
    """(n, places): from the rectangle that holds the base, in m."""
    base = analysis.body.base
    corners = base.corners + base.centroid[:, None]
    low, high = corners.min(axis=1, keepdims=True), corners.max(axis=1, keepdims=True)
    return np.asarray(np.linalg.norm(places - np.clip(places, low, high), axis=2))
