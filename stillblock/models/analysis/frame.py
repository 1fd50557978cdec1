"""Table-tops: a batch of them as frames on rigid slabs, or one as an elastic solid."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from stillblock.models.analysis.elastic import ElasticAnalysis
from stillblock.models.analysis.rigid import Analysis, AtResonance, Shortcuts
from stillblock.models.arrays import Array, Complex, Mask, Rows, joined, take
from stillblock.models.dynamics.frame_motion import DrivenFrame, FrameCoordinates
from stillblock.models.dynamics.maxima import Samples, greatest
from stillblock.models.dynamics.resonance.frame_resonances import Drive, Felt, Response, felt_peaks
from stillblock.models.dynamics.resonance.modes import Modes
from stillblock.models.dynamics.steady.motion import Coordinates
from stillblock.models.dynamics.steady.worst_case import Measure, Shaft, WorstCase
from stillblock.models.dynamics.transient.transfer import Driven
from stillblock.models.installation import Installation
from stillblock.models.machines.loads import UNPHASED, Load, components, harmonics_of
from stillblock.models.parallel import one_thread
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.frame.reduced import Frame
from stillblock.models.structures.table_top import TableTop
from stillblock.models.supports.support import AT_REST

# Steps in log frequency: of a scan for resonances, by the damping ratio; and the widest in a sweep
# of the running speeds, and of run-up.
_SCANNED, _ROUGHLY_SCANNED = 0.6, 1.3
_RUNNING, _RUN_UP = 0.02, 0.1
_AT_A_TIME = 24


@dataclass(frozen=True)
class _FrameCase(WorstCase):
    """A search knows only the resonances near its loads, so it sweeps speeds in `even` steps."""

    coordinates: FrameCoordinates | None = None
    even: float = 0.0

    @cached_property
    def _coordinates(self) -> Coordinates:
        assert self.coordinates is not None
        return self.coordinates

    def _speeds(self, shaft: Shaft, moduli: Samples) -> Samples:
        if not self.even or shaft.speed.fixed:
            return super()._speeds(shaft, moduli)
        low, high = np.log(shaft.speed.ends)
        x = np.linspace(low, high, 2 + int((high - low) / self.even))
        return Samples(np.arange(len(moduli.x)).repeat(len(x)), np.tile(x, len(moduli.x)))


def _drives(installation: Installation) -> list[Drive]:
    """With no harmonic load, a unit force each way on each machine."""
    machines = list(enumerate(installation.machines))
    found = [Drive(n, h, m.speed.high) for n, m in machines for h in m.harmonics]
    for seat, machine in () if found else machines:
        unit = Load("", 1, machine.masses[0].at, components(fx=1, fy=1, fz=1), UNPHASED, 1.0)
        found.append(Drive(seat, harmonics_of([unit], 1)[0], 1.0))
    return found


def _felt(analysis: Analysis, support: int, respond: Response, low: float, high: float) -> Felt:
    own, damping = analysis.installation, analysis.installation.structure.damping
    step = float(
        np.clip(damping * (_ROUGHLY_SCANNED if analysis.shortcuts else _SCANNED), 0.003, 0.03)
    )
    span, scanned = own.supports[support].modulus, (low, max(high, 1.1 * low), step)
    with one_thread():
        return felt_peaks(respond, _drives(own), len(own.points), span, scanned, damping)


def _widest(shafts: tuple[Shaft, ...]) -> float:
    return _RUN_UP if all(s.speed.low < s.speed.high / 10 for s in shafts) else _RUNNING


class FrameAnalysis(Analysis):
    """Its six `modes` are the lowest of the frame on its support at rest."""

    of_a_frame = True

    def _quick(
        self, installation: Installation, designs: Designs, shortcuts: Shortcuts | None
    ) -> Analysis:
        return FrameAnalysis(installation, designs, shortcuts)

    def take(self, rows: Rows | Mask) -> Analysis:
        part = super().take(rows)
        if "own_coordinates" in self.__dict__:
            part.__dict__["own_coordinates"] = take(self.own_coordinates, rows)
        return part

    @cached_property
    def frames(self) -> list[Frame]:
        structure = self.installation.structure
        assert isinstance(structure, TableTop)
        base, springs = self.body.base, self._at_rest(0, self.installation.support.modulus.middle)
        # As on a bed of springs, from its stiffness in rocking.
        held = np.maximum(springs[:, 3, 3].real, 0.0) * base.iy / base.area
        with one_thread():
            return structure.frames(self.designs, held, self.shortcuts is not None)

    def coordinates_at(self, points: Array) -> FrameCoordinates:
        own = self.installation
        return FrameCoordinates.of_frames(
            self.body, self.frames, points, own.structure.damping, own.seat_of
        )

    @cached_property
    def own_coordinates(self) -> FrameCoordinates:
        return self.coordinates_at(self.installation.point_places)

    def _at_rest(self, support: int, modulus: float) -> Array:
        moduli, rest = (np.full(len(self.designs), each) for each in (modulus, AT_REST))
        return self.installation.supports[support].modal_springs(self.body, moduli, rest)[0]

    def undamped_modes(self, support: int, modulus: float) -> tuple[Array, Array, Array]:
        """As `FrameCoordinates` gives them."""
        with one_thread():
            return self.own_coordinates.undamped_modes(self._at_rest(support, modulus))

    @cached_property
    def modes(self) -> tuple[Modes, ...]:
        found = []
        for number, support in enumerate(self.installation.supports):
            ends = [self.undamped_modes(number, g)[0][:, :6] for g in support.modulus.ends]
            damping = np.full(ends[0].shape, self.installation.structure.damping)
            stable = np.linalg.eigvalsh(self._at_rest(number, support.modulus.low))[:, 0] > 0
            found.append(Modes(ends[0], ends[-1], ends[0], ends[-1], damping, stable))
        return tuple(found)

    @cached_property
    def mass_shares(self) -> tuple[Array, ...]:
        """Of the mass above the slab: the slab's own does not make the bearings' support rigid."""
        found, own = [], self.own_coordinates
        above = (own.swung[:, :3] ** 2).sum(axis=2, keepdims=True)
        for number, support in enumerate(self.installation.supports):
            _, shapes, mass = self.undamped_modes(number, support.modulus.high)
            found.append((mass[:, :3] @ shapes[..., :6]) ** 2 / above)
        return tuple(found)

    def _resonances(self, number: int) -> Felt:
        if self.shortcuts is None:
            roots, highest = self.modes[number], self.installation.resonances_to
            low, high = float(roots.low.min()) / 2, max(1.1 * float(roots.high.max()), highest)
        else:
            low, high = self.shortcuts.window if self.installation.orders else (50.0, 50.0)
        each = [
            _felt(self, number, self._response(number, r), max(low, 1.0), high)
            for r in self._chunks
        ]
        most = max(part.soft.shape[1] for part in each)
        return joined([part.widened(most) for part in each])  # type: ignore[return-value]

    def _response(self, number: int, rows: slice) -> Response:
        support, body = self.installation.supports[number], take(self.body, rows)
        own = take(self.own_coordinates, rows)

        def respond(modulus: float, omegas: Array, turned: bool) -> Complex:
            if turned:
                at_rest = support.impedances(body, modulus, np.array([AT_REST])).real
                springs, squares = (x.astype(complex) for x in (at_rest, own.squares[:, None]))
                return own.under_unit_loads(springs, squares, -(omegas**2))
            ground = support.impedances(body, modulus, omegas, in_full=True)
            return own.under_unit_loads(ground, own.own(omegas[None]), omegas**2)

        return respond

    def worst_case(
        self, support: int, shafts: tuple[Shaft, ...] | None = None, measure: Measure | None = None
    ) -> WorstCase:
        case, own = super().worst_case(support, shafts, measure), self.own_coordinates
        if self.shortcuts is None:
            widest = _widest(tuple(case.shafts))
            return _FrameCase(**vars(replace(case, widest=widest)), coordinates=own)
        return _FrameCase(**vars(case), coordinates=own, even=self._rough_step)

    @property
    def _rough_step(self) -> float:
        return float(np.clip(_ROUGHLY_SCANNED * self.installation.structure.damping, 0.02, 0.04))

    @cached_property
    def run_up_amplitudes(self) -> Array:
        """A search tries the ends of the modulus, in even steps of speed."""
        if self.shortcuts is None:
            return self.run_up.worst()
        moduli = self.installation.support.modulus.ends
        with one_thread():
            parts = [np.max([self._ran_up(g, r) for g in moduli], axis=0) for r in self._chunks]
        return np.concatenate(parts)

    @property
    def _chunks(self) -> list[slice]:
        return [slice(n, n + _AT_A_TIME) for n in range(0, len(self.designs), _AT_A_TIME)]

    def _ran_up(self, modulus: float, rows: slice) -> Array:
        own, body, frames = (
            self.installation,
            take(self.body, rows),
            take(self.own_coordinates, rows),
        )
        count, lowest, total = len(body.origin), np.sqrt(frames.squares.min()) / (4 * np.pi), []
        for shaft in own.shafts:
            span = max(np.log(shaft.speed.high * shaft.harmonics[-1].order / lowest), 0.1)
            x = np.log(shaft.speed.high) - np.arange(0, span, self._rough_step)[::-1]
            each = []
            for harmonic in shaft.harmonics:
                omegas, seat = 2 * np.pi * harmonic.order * np.exp(x), 6 * own.seat_of(harmonic)
                ground = own.support.impedances(body, modulus, omegas)
                unit = frames.under_unit_loads(ground, frames.own(omegas[None]), omegas**2)
                each.append(
                    harmonic.combine(unit[:, :, :-6, seat : seat + 6] @ harmonic.at(np.exp(x)))
                )
            samples = Samples(np.arange(count).repeat(len(x)), np.tile(x, count))
            total.append(greatest(samples, np.sum(each, axis=0).reshape(len(samples.x), -1)))
        return np.asarray(np.sum(total, axis=0))

    def at_resonances(self, support: int, cells: tuple[Rows, Rows]) -> list[AtResonance]:
        peaks, own = self.resonances[support], self.own_coordinates
        assert isinstance(peaks, Felt)
        omega, body = peaks.soft[cells], take(self.body, cells[0])
        springs = self.installation.supports[support].springs(body, peaks.modulus[cells], omega)
        return [
            lambda rows, harmonic, speed: take(own, cells[0][rows]).motion(
                take(springs, rows), harmonic, np.full(len(rows), speed), omega[rows]
            )
        ]

    def driven(self, support: int, modulus: float, rows: slice = slice(None)) -> Driven:
        rigid = super().driven(support, modulus, rows)
        loads = rigid.loads.repeat(len(self.installation.machines), axis=2)
        own = take(self.own_coordinates, rows)
        return DrivenFrame(**vars(replace(rigid, loads=loads)), coordinates=own)


class ElasticFrameAnalysis(ElasticAnalysis):
    """The frame model gives it its `modes`, and the statics of its members."""

    of_a_frame = True

    def _quick(
        self, installation: Installation, designs: Designs, shortcuts: Shortcuts | None
    ) -> Analysis:
        return FrameAnalysis(installation, designs, shortcuts)

    @cached_property
    def as_a_frame(self) -> FrameAnalysis:
        return FrameAnalysis(self.installation, self.designs)

    @property
    def frames(self) -> list[Frame]:
        return self.as_a_frame.frames

    @cached_property
    def modes(self) -> tuple[Modes, ...]:
        return self.as_a_frame.modes

    @cached_property
    def mass_shares(self) -> tuple[Array, ...]:
        return self.as_a_frame.mass_shares

    def _resonances(self, number: int) -> Felt:
        model, own, roots = self.models[number], self.reduction, self.modes[number]
        rows, loads = np.vstack([self.point_rows, own.mass[:6]]), np.vstack(list(own.seats)).T

        def respond(modulus: float, omegas: Array, turned: bool) -> Complex:
            moduli, parts = np.full(len(omegas), modulus), model.in_parts(len(omegas))
            if turned:
                at_rest = model.system(moduli[:1], np.zeros(1), 1.0).real
                systems = (at_rest + omegas[p, None, None] ** 2 * own.mass + 0j for p in parts)
            else:
                systems = (model.system(moduli[p], omegas[p], 1.0) for p in parts)
            return np.concatenate([rows @ np.linalg.solve(each, loads) for each in systems])[None]

        high = max(1.1 * float(roots.high.max()), self.highest)
        return _felt(self, number, respond, max(float(roots.low.min()) / 2, 1.0), high)

    def _where_peaks_are(self, support: int) -> tuple[Array, Array]:
        peaks = self.resonances[support]
        assert isinstance(peaks, Felt)
        return peaks.modulus[0], peaks.soft[0]

    def worst_case(
        self, support: int, shafts: tuple[Shaft, ...] | None = None, measure: Measure | None = None
    ) -> WorstCase:
        case = super().worst_case(support, shafts, measure)
        return replace(case, widest=_widest(tuple(case.shafts)))


def analysis_of(
    installation: Installation, designs: Designs, shortcuts: Shortcuts | None = None
) -> Analysis:
    """By the model that a search uses for this structure."""
    kind = FrameAnalysis if installation.structure.frame else Analysis
    return kind(installation, designs, shortcuts)
