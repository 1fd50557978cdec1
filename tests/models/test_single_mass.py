"""A central vertical load moves the block as one mass, for which all is known in closed form."""

from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np
import pytest

import stillblock as sb
from stillblock.models.arrays import Span
from stillblock.models.dynamics.maxima import Samples, greatest
from stillblock.models.dynamics.resonance.mode_shapes import mode_shapes
from stillblock.models.dynamics.transient.blows import blows_on_rigid_body
from stillblock.models.machines.hammers import Hammer, Pad
from stillblock.models.supports.support import Support
from tests.support import G, impedance, plain, rule

MASS = 10e3 + 18.9 * 24e3 / G
SPRING = 4 * 80e6 * np.sqrt(15.75 / np.pi) / 0.67
NATURAL = np.sqrt(SPRING / MASS)
NO_POINTS = np.empty((0, 3))


def shaken(*orders, **changes):
    loads = [{"at": [0, 0, 0], "fz": "10 kN", "order": order} for order in orders]
    return sb.check(plain(machine__load=loads, soil__damping=0.1, **changes))


def amplitude(omega):
    return 10e3 / abs(SPRING - MASS * omega**2 + 0.2j * MASS * NATURAL * omega)


def test_steady_motion_and_acceleration():
    result = shaken(3)
    omega = 30 * np.pi
    installation = result.basis.installation
    analysis = result.analysis
    harmonic = installation.machines[0].harmonics[0]
    at = (np.array([80e6]), np.array([5.0]))
    motion = analysis.steady_on(installation.support, NO_POINTS, harmonic, *at)
    assert motion.amplitude.max() == pytest.approx(amplitude(omega))
    assert analysis.accelerations(np.zeros((1, 3)))[0, 0, 2] == pytest.approx(
        omega**2 * amplitude(omega)
    )


def test_each_order_left_out_in_turn():
    analysis = shaken(1, 2).analysis
    sweep = analysis.worst_case(analysis.scenarios[0], None, lambda motion, _: motion.amplitude)
    first, second = amplitude(10 * np.pi), amplitude(20 * np.pi)
    assert sweep.worst_without_each()[0, :, 2] == pytest.approx([first + second, second, first])


def test_nearness_to_a_mode_from_above():
    analysis = shaken(1, machine__speed="6000 rpm").analysis
    assert analysis.nearness == pytest.approx(analysis.modes[0].high.max() / (200 * np.pi))


def test_the_vertical_modes_damping_and_the_bound_on_it():
    result = shaken(1)
    body = result.analysis.body
    modes = result.analysis.modes[0]
    shapes = mode_shapes(result.basis.installation.support, body, 80e6, modes.soft[0])
    (vertical,) = (shape for shape in shapes if shape.motion == "vertical")
    assert (vertical.omega, vertical.damping, vertical.shares[2]) == pytest.approx(
        (NATURAL, 0.1, 1)
    )
    quickest = np.sqrt(np.diag(impedance(result, 1.0)[0]) / np.diag(body.mass_matrix[0])).max()
    assert modes.damping[0] == pytest.approx(0.1 * modes.soft[0] / quickest)


def test_a_peak_between_samples_errs_high_by_two_fifths_of_its_rise():
    x = np.array([-1.0, 0.5, 2.0])
    maximum = greatest(Samples(np.zeros(3, dtype=np.intp), x), (10 - x**2)[:, None])
    assert maximum[0, 0] == pytest.approx(10 + 0.4 * 0.25)


def test_damped_resonance_against_a_velocity_limit():
    """The rms velocity is greatest at the vertical mode, where only the dashpot resists."""
    limits = {"resonance": "damped", "frequency_ratio": [0.05, 20], "velocity": "10 mm/s"}
    judgement = rule(shaken(1, limits=limits), "frequency-ratio")
    assert judgement.utilisation == pytest.approx(10e3 / (0.2 * MASS * NATURAL) / 2**0.5 / 0.01)


def test_damped_resonance_against_an_amplitude_limit():
    """Only the vertical mode is loaded, so it is the worst of those in the band."""
    limits = {"resonance": "damped", "frequency_ratio": [0.05, 20], "amplitude": "0.1 mm"}
    judgement = rule(shaken(1, limits=limits), "frequency-ratio")
    assert judgement.utilisation == pytest.approx(10e3 / (0.2 * SPRING) / 1e-4)


def crest(damping):
    """The first crest of a struck mass, over v/w."""
    return np.exp(-damping * np.arccos(damping) / np.sqrt(1 - damping**2))


@dataclass(frozen=True)
class Ground(Support):
    """Its damping ratio goes as the square of the frequency, and is 0.3 at NATURAL."""

    stiffness: float
    name = "ground"
    soil = None

    def springs(self, body, modulus, omega):
        dashpot = 0.6 * MASS * NATURAL * (omega[0] / NATURAL) ** 2
        return self.stiffness * np.eye(6)[None], dashpot * np.eye(6)[None]


def one_blow(support, body, hammer):
    """Blows come so far apart that nothing is left of the one before."""
    machine = SimpleNamespace(hammer=hammer, speed=Span.at(0.01))
    (blows,) = blows_on_rigid_body(support, body, NO_POINTS, [machine])
    return blows.vibration


def test_a_blow_on_the_block_meets_the_springs_at_their_own_frequency():
    hammer = Hammer(1000, 6.0, 0.5, 5000, (0, 0, 0), (0, 0, 0))
    response = one_blow(Ground(SPRING), shaken(1).analysis.body, hammer)
    start = 1.5 * 6 * 1000 / (1000 + MASS)
    assert 1.001 < response.amplitude.max() / (start / NATURAL * crest(0.3)) < 1.006
    assert 1.001 < response.peak_velocity.max() / start < 1.006
    assert 1.001 < np.sqrt(2 * response.mean_square_velocity.max()) / start < 1.006


def test_a_blow_on_a_damped_pad_over_a_block_that_hardly_moves():
    hammer = Hammer(1000, 6.0, 0.5, 5000, (0, 0, 0), (0, 0, 0), Pad(5000 * 100.0**2, 0.4))
    stiff = sb.check(plain(block__height="6 m", soil__shear_modulus="3000 MPa"))
    support = stiff.basis.installation.support
    body = stiff.analysis.body
    response = one_blow(support, body, hammer)
    assert 1 < response.anvil[0, 0] / (1.5 * 6 / 6 / 100 * crest(0.4)) < 1.008


def test_blows_in_step_with_the_ringing_build_up_as_a_geometric_series():
    hammer = {"ram_weight": "1 t", "anvil_weight": "5 t", "velocity": "6 m/s", "at": [0, 0, 0]}
    mass, damping = MASS + 5000, 0.005
    omega = np.sqrt(SPRING / mass)
    period = 8 * 2 * np.pi / omega
    keys = {"machine__load": None, "machine__speed": f"{1 / period:.9e} Hz"}
    result = sb.check(plain(machine__hammer=hammer, soil__damping=damping, **keys))
    once = 1.6 * 6 * 1000 / (1000 + mass) / omega * crest(damping)
    assert 1 < result.amplitude_m * (1 - np.exp(-damping * omega * period)) / once < 1.01
