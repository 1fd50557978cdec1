"""Table-tops, as frames on rigid slabs."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from stillblock.models.analysis.interface import Analysis, AtResonance
from stillblock.models.analysis.search_model import SearchModel
from stillblock.models.arrays import Array, Complex, Mask, Rows, Span, chunks, joined, take
from stillblock.models.axes import MOTIONS, carry
from stillblock.models.dynamics.frame_motion import DrivenFrame, FrameCoordinates
from stillblock.models.dynamics.maxima import Samples, greatest
from stillblock.models.dynamics.resonance.bands import BENDING, ResonanceBand, joined_by_nearness
from stillblock.models.dynamics.resonance.frame_resonances import (
    Response,
    frame_resonances,
    listed_by_soil,
)
from stillblock.models.dynamics.resonance.mode_shapes import Shape
from stillblock.models.dynamics.resonance.modes import Modes
from stillblock.models.dynamics.resonance.resonances import Resonances, of_one_width
from stillblock.models.dynamics.steady.motion import Motion
from stillblock.models.dynamics.steady.worst_case import Sampling, Shaft
from stillblock.models.dynamics.transient.transfer import Driven
from stillblock.models.machines.loads import Harmonic
from stillblock.models.parallel import one_thread
from stillblock.models.scenarios import Scenario
from stillblock.models.structures.frame.reduced import Frame
from stillblock.models.structures.table_top import TableTop
from stillblock.models.supports.support import AT_REST, Support
from stillblock.models.ties import first_greatest

# A scan for resonances steps in log frequency by so many damping ratios: in full, and in a search.
_SCAN_STEP, _ROUGH_SCAN_STEP = 0.6, 1.3
# The widest step in log frequency: over the running speeds, and during run-up.
_RUNNING_STEP, _RUN_UP_STEP = 0.02, 0.1
# With no harmonic load a search needs no resonance, and scans only here, in rad/s.
_NO_WINDOW = (50.0, 50.0)
_DESIGNS_AT_A_TIME = 24
_MODE_NAMES = (
    "sway along x",
    "sway along y",
    *MOTIONS[2:],
    *(f"{motion}, of the slab" for motion in MOTIONS),
    BENDING,
)


class FrameAnalysis(SearchModel):
    """Its coordinates are the slab's six motions, and the frame's modes on a slab held still.

    Its six `modes` are the lowest of the whole, on its support at rest.
    """

    @cached_property
    def frames(self) -> list[Frame]:
        structure, support = self.installation.structure, self.installation.support
        assert isinstance(structure, TableTop)
        base = self.body.base
        rocking = self._at_rest(support, support.modulus.middle)[:, 3, 3].real
        # The support resists the slab's twist as a bed of springs with this stiffness in rocking.
        against_twist = np.maximum(rocking, 0.0) * base.iy / base.area
        with one_thread():
            return structure.frames(self.designs, against_twist, self.shortcuts is not None)

    def coordinates_at(self, points: Array) -> FrameCoordinates:
        damping, seat_of = self.installation.structure.damping, self.installation.seat_of
        return FrameCoordinates.of_frames(self.body, self.frames, points, damping, seat_of)

    @property
    def coordinates(self) -> FrameCoordinates:
        coordinates = super().coordinates
        assert isinstance(coordinates, FrameCoordinates)
        return coordinates

    def _at_rest(self, support: Support, modulus: float) -> Array:
        count = len(self.designs)
        return support.modal_springs(self.body, np.full(count, modulus), np.full(count, AT_REST))[0]

    # Modes

    def undamped_modes(self, scenario: Scenario, modulus: float) -> tuple[Array, Array, Array]:
        """As `FrameCoordinates` gives them."""
        with one_thread():
            return self.coordinates.undamped_modes(self._at_rest(scenario.support, modulus))

    def _find_modes(self, scenario: Scenario) -> Modes:
        ends = [self.undamped_modes(scenario, end)[0][:, :6] for end in scenario.modulus.ends]
        soft, stiff = ends[0], ends[-1]
        damping = np.full(soft.shape, self.installation.structure.damping)
        springs = self._at_rest(scenario.support, scenario.modulus.low)
        return Modes(soft, stiff, soft, stiff, damping, np.linalg.eigvalsh(springs)[:, 0] > 0)

    def _find_mass_shares(self, scenario: Scenario) -> Array:
        """Of the mass above the slab: the slab's own does not make the bearings' support rigid."""
        above = (self.coordinates.mass_coupling[:, :3] ** 2).sum(axis=2, keepdims=True)
        _, shapes, mass = self.undamped_modes(scenario, scenario.modulus.high)
        return np.asarray((mass[:, :3] @ shapes[..., :6]) ** 2 / above)

    def mode_shapes(self, scenario: Scenario) -> list[Shape]:
        (omegas,), (vectors,), _ = self.undamped_modes(scenario, scenario.modulus.low)
        return [self._shape(scenario, float(omegas[n]), vectors[:, n]) for n in range(6)]

    def _shape(self, scenario: Scenario, omega: float, vector: Array) -> Shape:
        on_slab, on_modes = vector[:6], vector[6:]
        deck = on_slab + carry(self.body.origin[0]).T @ self.frames[0].deck_motion @ on_modes
        softest = np.array([scenario.modulus.low])
        stiffness, dashpot = scenario.support.modal_springs(self.body, softest, np.array([omega]))
        in_frame = (self.coordinates.losses[0] / omega + self.coordinates.dashpots[0]) @ on_modes**2
        damping = float((in_frame + on_slab @ dashpot[0] @ on_slab) / (2 * omega))
        shares = np.abs(np.diag(stiffness[0])) * on_slab**2 / omega**2
        sign = np.sign(deck[first_greatest(np.abs(deck), 1e-3 * np.abs(deck).max())])
        name = self._name_of_mode(on_slab, deck)
        return Shape(omega, name, sign * on_slab, shares, damping, sign * deck)

    def _name_of_mode(self, on_slab: Array, deck: Array) -> str:
        """After the motion of the deck or the slab that has the most of its kinetic energy."""
        slab_mass = self.installation.structure.footing.body((), self.designs).mass_matrix[0]
        above = self.body.mass_matrix[0] - slab_mass
        centre = above[0, 4] / above[0, 0] * np.eye(3)[2]
        inertia = np.diag(carry(-centre) @ above @ carry(-centre).T)
        rigid = (inertia * (carry(centre).T @ deck) ** 2, np.diag(slab_mass) * on_slab**2)
        return _MODE_NAMES[first_greatest(np.append(rigid, 1 - np.sum(rigid)), 1e-3)]

    # Resonances

    def resonates_at_modes(self, scenario: Scenario) -> bool:
        return False

    def _find_resonances(self, scenario: Scenario) -> Resonances:
        if self.shortcuts is None:
            window = window_round_modes(self, scenario, self.installation.resonances_to)
        else:
            window = self.shortcuts.window if self.installation.orders else _NO_WINDOW
        parts = [
            resonances_at_bearings(self, scenario, self._response(scenario.support, rows), window)
            for rows in chunks(len(self.designs), _DESIGNS_AT_A_TIME)
        ]
        return joined(of_one_width(parts))

    def _response(self, support: Support, rows: slice) -> Response:
        body, coordinates = take(self.body, rows), take(self.coordinates, rows)

        def respond(modulus: float, omegas: Array, reversed_inertia: bool) -> Complex:
            if reversed_inertia:
                at_rest = support.impedances(body, modulus, np.array([AT_REST])).real
                undamped = coordinates.squares[:, None].astype(complex)
                return coordinates.under_unit_loads(at_rest.astype(complex), undamped, -(omegas**2))
            ground = support.impedances(body, modulus, omegas, in_full=True)
            modal = coordinates.modal_impedance(omegas[None])
            return coordinates.under_unit_loads(ground, modal, omegas**2)

        return respond

    def resonance_bands(self, accepted: Mask) -> list[ResonanceBand]:
        return bands_at_bearings(self, accepted)

    def at_resonances(self, scenario: Scenario, cells: tuple[Rows, Rows]) -> list[AtResonance]:
        """At the modulus that each was found at."""
        resonances = self.resonances[scenario.number]
        assert resonances.modulus is not None
        omega = resonances.low[cells]
        body = take(self.body, cells[0])
        springs = scenario.support.springs(body, resonances.modulus[cells], omega)

        def motion(rows: Rows, harmonic: Harmonic, speed: float) -> Motion:
            part = take(self.coordinates, cells[0][rows])
            speeds = np.full(len(rows), speed)
            return part.motion(take(springs, rows), harmonic, speeds, omega[rows])

        return [motion]

    # Response

    def _sampling(self, shafts: tuple[Shaft, ...]) -> Sampling:
        """A search knows only the resonances near its loads, so it takes speeds in even steps."""
        usual = super()._sampling(shafts)
        if self.shortcuts is None:
            return replace(usual, widest=widest_step(shafts))
        return replace(usual, even=self._even_step)

    @property
    def _even_step(self) -> float:
        return float(np.clip(_ROUGH_SCAN_STEP * self.installation.structure.damping, 0.02, 0.04))

    def _find_run_up_amplitudes(self, scenario: Scenario) -> Array:
        """A search tries only the ends of the modulus."""
        if self.shortcuts is None:
            return super()._find_run_up_amplitudes(scenario)
        parts = []
        with one_thread():
            for rows in chunks(len(self.designs), _DESIGNS_AT_A_TIME):
                ends = [self._run_up_on(scenario.support, g, rows) for g in scenario.modulus.ends]
                parts.append(np.max(ends, axis=0))
        return np.concatenate(parts)

    def _run_up_on(self, support: Support, modulus: float, rows: slice) -> Array:
        """Of some designs, in even steps of log speed from half the frame's lowest mode."""
        body, coordinates = take(self.body, rows), take(self.coordinates, rows)
        lowest_hz = np.sqrt(coordinates.squares.min()) / (4 * np.pi)
        by_shaft = []
        for shaft in self.installation.shafts:
            span = max(np.log(shaft.speed.high * shaft.harmonics[-1].order / lowest_hz), 0.1)
            log_speeds = np.log(shaft.speed.high) - np.arange(0, span, self._even_step)[::-1]
            speeds = np.exp(log_speeds)
            by_order = []
            for harmonic in shaft.harmonics:
                omegas = 2 * np.pi * harmonic.order * speeds
                ground = support.impedances(body, modulus, omegas)
                modal = coordinates.modal_impedance(omegas[None])
                unit = coordinates.under_unit_loads(ground, modal, omegas**2)
                first = 6 * self.installation.seat_of(harmonic)
                moved = unit[:, :, :-6, first : first + 6] @ harmonic.at(speeds)
                by_order.append(harmonic.combine(moved))
            samples = Samples.alike(len(body.origin), log_speeds)
            by_shaft.append(greatest(samples, np.sum(by_order, axis=0).reshape(len(samples.x), -1)))
        return np.asarray(np.sum(by_shaft, axis=0))

    def driven(self, scenario: Scenario, modulus: float, rows: slice = slice(None)) -> Driven:
        rigid = self._driven_as_rigid(scenario, modulus, rows)
        return DrivenFrame(
            mass=rigid.mass,
            points=rigid.points,
            loads=rigid.loads.repeat(len(self.installation.machines), axis=2),
            stiffness=rigid.stiffness,
            solved_to=rigid.solved_to,
            modes=rigid.modes,
            coordinates=take(self.coordinates, rows),
        )


def window_round_modes(
    analysis: Analysis, scenario: Scenario, highest: float
) -> tuple[float, float]:
    """From well below the lowest mode to above the sixth, and at least to `highest` rad/s."""
    modes = analysis.modes[scenario.number]
    return float(modes.low.min()) / 2, max(1.1 * float(modes.high.max()), highest)


def resonances_at_bearings(
    analysis: Analysis, scenario: Scenario, respond: Response, window: tuple[float, float]
) -> Resonances:
    """Of a table-top by any model of it, between the two frequencies of `window`."""
    installation = analysis.installation
    damping = installation.structure.damping
    in_damping_ratios = _ROUGH_SCAN_STEP if analysis.shortcuts else _SCAN_STEP
    low = max(window[0], 1.0)
    with one_thread():
        return frame_resonances(
            respond,
            installation.machines,
            bearings=len(installation.points),
            moduli=scenario.modulus,
            frequencies=Span(low, max(window[1], 1.1 * low)),
            step=float(np.clip(damping * in_damping_ratios, 0.003, 0.03)),
            damping=damping,
        )


def bands_at_bearings(analysis: Analysis, accepted: Mask) -> list[ResonanceBand]:
    """Those resonances, as `Analysis.resonance_bands` lists them."""
    soils = []
    for scenario, resonances in zip(analysis.scenarios, analysis.resonances, strict=True):
        soils += listed_by_soil(scenario.method, resonances, accepted[scenario.number])
    return joined_by_nearness(soils)


def widest_step(shafts: tuple[Shaft, ...]) -> float:
    """In log frequency. A frame has resonances that are too weak to list, but still show."""
    running_up = all(shaft.speed.low < shaft.speed.high / 10 for shaft in shafts)
    return _RUN_UP_STEP if running_up else _RUNNING_STEP
