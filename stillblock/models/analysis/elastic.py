"""One design as elastic concrete on its support. It answers what the rigid analysis answers, so the
same rules judge both.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from stillblock.models.analysis.rigid import Analysis, AtResonance
from stillblock.models.arrays import Array, Complex, Mask, Rows
from stillblock.models.axes import point_motion
from stillblock.models.dynamics.reduction import ElasticModel, Reduction, reduce
from stillblock.models.dynamics.resonance.elastic_resonances import ElasticPeaks, elastic_peaks
from stillblock.models.dynamics.resonance.resonances import Resonances
from stillblock.models.dynamics.steady.motion import Motion
from stillblock.models.dynamics.steady.worst_case import Measure, Shaft, WorstCase
from stillblock.models.dynamics.transient.blow_spectrum import Struck, peaks_after_a_blow
from stillblock.models.dynamics.transient.blows import Blows, worst_blows
from stillblock.models.dynamics.transient.transfer import Driven
from stillblock.models.installation import Installation
from stillblock.models.machines.hammers import Hammer
from stillblock.models.machines.loads import Harmonic
from stillblock.models.machines.machine import Rider
from stillblock.models.parallel import one_thread
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.elastic.solid import ElasticSolid
from stillblock.models.structures.structure import Structure
from stillblock.models.supports.rigorous import Rigorous
from stillblock.models.supports.support import Support

# Modes are kept up to this many times the highest frequency that is looked at.
_MODES_BEYOND = 1.5
# Resonances are listed up to this many times the highest rigid mode.
_LISTED_BEYOND = 1.2
_AT_A_TIME = 32


@lru_cache(maxsize=4)
def _models(
    structure: Structure,
    riders: tuple[Rider, ...],
    supports: tuple[Support, ...],
    design: tuple[tuple[str, float], ...],
    reach: float,
    fineness: float,
) -> tuple[ElasticModel, ...]:
    """One for each support. They share their shapes."""
    masses = tuple(mass for rider in riders for mass in rider.masses)
    solid = ElasticSolid(
        structure, riders, structure.body(masses, Designs.of(**dict(design))), fineness
    )
    beddings = [support.bedding(solid) for support in supports]
    with one_thread():
        reduction = reduce(beddings[0], reach)
    return tuple(ElasticModel(reduction, *pair) for pair in zip(supports, beddings, strict=True))


@dataclass(frozen=True)
class _ElasticCase(WorstCase):
    analysis: "ElasticAnalysis | None" = None
    number: int = 0
    rows: Callable[[Array, Array], Complex] | None = None

    def _measured(self, shaft: Shaft, moduli: Rows, speed: Array) -> list[Array]:
        assert self.analysis is not None
        modulus, designs = np.exp(2 * self._moduli.x[moduli]), np.zeros(len(speed), dtype=np.intp)
        if self.rows is not None:
            return [self._by_rows(h, modulus, speed) for h in shaft.harmonics]
        each = (self.analysis.steady(self.number, h, modulus, speed) for h in shaft.harmonics)
        return [self.measure(replace(motion, modulus=modulus), designs) for motion in each]

    def _by_rows(self, harmonic: Harmonic, modulus: Array, speed: Array) -> Array:
        assert self.analysis is not None and self.rows is not None
        omega = math.tau * harmonic.order * speed
        moved, _ = self.analysis.coordinates(self.number, harmonic, modulus, speed, omega)
        parts = (slice(first, first + _AT_A_TIME) for first in range(0, len(omega), _AT_A_TIME))
        return np.concatenate(
            [
                harmonic.combine(self.rows(modulus[part], omega[part]) @ moved[part])
                for part in parts
            ]
        )


class ElasticAnalysis(Analysis):
    """A batch of one, on the installation's own supports. Resonances matter up to `highest` rad/s.

    A `fineness` of 2 halves every brick each way.
    """

    def __init__(
        self, installation: Installation, designs: Designs, highest: float, fineness: float = 1.0
    ) -> None:
        super().__init__(installation, designs)
        self.highest, self.fineness = highest, fineness
        self._motions: dict[tuple[int, Harmonic, bytes], Motion] = {}

    def of(self, designs: Designs) -> "ElasticAnalysis":
        return type(self)(self.installation, designs, self.highest, self.fineness)

    def running(self, installation: Installation) -> "ElasticAnalysis":
        """The same foundation, with its machines at other speeds no higher than these."""
        other = type(self)(installation, self.designs, self.highest, self.fineness)
        for stage in (
            "body",
            "modes",
            "models",
            "resonances",
            "point_rows",
            *["peaks"] * (not self.of_a_frame),
        ):
            other.__dict__[stage] = getattr(self, stage)
        return other

    def on_other_ground(self, installation: Installation) -> "ElasticAnalysis":
        """The same concrete and masses. The shapes serve on any ground that is much like this."""
        other, solid = (
            type(self)(installation, self.designs, self.highest),
            self.reduction.solid,
        )
        each = (ElasticModel(self.reduction, s, s.bedding(solid)) for s in installation.supports)
        other.__dict__["models"] = tuple(each)
        return other

    @cached_property
    def models(self) -> tuple[ElasticModel, ...]:
        own, design = (
            self.installation,
            tuple((k, round(v, 9)) for k, v in self.designs.row(0).items()),
        )
        riders, reach = tuple(map(Rider.of, own.machines)), _MODES_BEYOND * self.highest
        return _models(own.structure, riders, own.supports, design, round(reach, 6), self.fineness)

    @property
    def reduction(self) -> Reduction:
        return self.models[0].reduction

    @cached_property
    def point_rows(self) -> Array:
        return self.reduction.point_rows(self.installation.point_places)

    @cached_property
    def peaks(self) -> tuple[ElasticPeaks, ...]:
        """One for each support."""
        with one_thread():
            return tuple(
                elastic_peaks(
                    model,
                    float(modes.soft[0, 0]),
                    _LISTED_BEYOND * float(modes.soft[0, -1]),
                    self.highest,
                )
                for model, modes in zip(self.models, self.modes, strict=True)
            )

    def _resonances(self, number: int) -> Resonances:
        return self.peaks[number].resonances

    @property
    def _sweeps_once(self) -> bool:
        return True

    def coordinates(
        self, support: int, harmonic: Harmonic, modulus: Array, speed: Array, omega: Array
    ) -> tuple[Complex, Complex]:
        """The motion and the load, each (k, coordinates, columns), of the load at `speed` Hz."""
        load = self.reduction.seats[self.installation.seat_of(harmonic)].T @ harmonic.at(speed)
        model = self.models[support]
        with one_thread():
            moved = [
                np.linalg.solve(model.system(modulus[part], omega[part]), load[part])
                for part in model.in_parts(len(omega))
            ]
        return np.concatenate(moved), load

    def _motion(
        self, support: int, harmonic: Harmonic, modulus: Array, speed: Array, omega: Array
    ) -> Motion:
        key = (support, harmonic, np.concatenate([modulus, speed, omega]).tobytes())
        if key not in self._motions:
            moved, load = self.coordinates(support, harmonic, modulus, speed, omega)
            # The concrete's own stiffness has no part in the balance of the whole.
            reaction = load[:, :6] + omega[:, None, None] ** 2 * (self.reduction.mass[:6] @ moved)
            each = (self.point_rows @ moved, reaction, load[:, :6])
            self._motions[key] = Motion(omega, *map(harmonic.combine, each))
        return self._motions[key]

    def steady(self, support: int, harmonic: Harmonic, modulus: Array, speed: Array) -> Motion:
        return self._motion(support, harmonic, modulus, speed, math.tau * harmonic.order * speed)

    def _where_peaks_are(self, support: int) -> tuple[Array, Array]:
        """The modulus and the circular frequency of each."""
        return self.peaks[support].moduli, self.peaks[support].omegas

    def at_resonances(self, support: int, cells: tuple[Rows, Rows]) -> list[AtResonance]:
        modulus, omega = (each[cells[1]] for each in self._where_peaks_are(support))
        return [
            lambda rows, harmonic, speed: self._motion(
                support, harmonic, modulus[rows], np.full(len(rows), speed), omega[rows]
            )
        ]

    def worst_case(
        self, support: int, shafts: tuple[Shaft, ...] | None = None, measure: Measure | None = None
    ) -> WorstCase:
        return _ElasticCase(
            **vars(super().worst_case(support, shafts, measure)), analysis=self, number=support
        )

    def worst_of(self, support: int, rows: Callable[[Array, Array], Complex]) -> Array:
        """Of any effects under the harmonic loads. From k moduli and circular frequencies, `rows`
        gives them (k, effects, coordinates).
        """
        case = vars(super().worst_case(support))
        return np.asarray(_ElasticCase(**case, analysis=self, number=support, rows=rows).worst()[0])

    def driven(self, support: int, modulus: float, rows: slice = slice(None)) -> Driven:
        model, own = self.models[support], self.reduction

        def stiffness(omegas: Array) -> Complex:
            return (model.ground(np.full(len(omegas), modulus), omegas) + model.own(omegas))[None]

        parts = (each[None] for each in (own.mass, self.point_rows, own.seats.transpose(2, 0, 1)))
        mass, points, loads = parts
        return Driven(mass, points, loads, stiffness, self._solved_to, self._rigid_modes(support))

    @cached_property
    def blows(self) -> tuple[tuple[Blows, ...], ...]:
        machines = enumerate(self.installation.machines)
        hammers = [(n, m.hammer, 1 / m.speed.high) for n, m in machines if m.hammer]
        with one_thread():
            return tuple(
                tuple(self._blows(model, *each) for each in hammers) for model in self.models
            )

    def _blows(self, model: ElasticModel, machine: int, hammer: Hammer, period: float) -> Blows:
        seat, damping = self.reduction.seats[machine], self.installation.structure.damping
        at, centre = (
            (point_motion(np.array(x))[2] @ seat)[None] for x in (hammer.at, hammer.centre)
        )
        if isinstance(model.support, Rigorous):
            damping = min(damping, model.support.least_damping)

        def peaks(modulus: float) -> tuple[Array, Mask]:
            def stiffness(omegas: Array) -> Complex:
                each = np.append(0.0, omegas)
                return (model.ground(np.full(len(each), modulus), each) + model.concrete)[None]

            struck = Struck(self.reduction.mass[None], self.point_rows[None], at, centre, stiffness)
            return peaks_after_a_blow(struck, hammer, period, damping, 0.6), np.array([not damping])

        return worst_blows(model.support.modulus, peaks)
