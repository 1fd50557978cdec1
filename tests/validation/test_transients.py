"""Transient and random loads, against time integration, closed forms and a published example."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.signal import lsim

import stillblock as sb
from stillblock.models.axes import carry
from stillblock.models.dynamics.transient.histories import history
from stillblock.models.dynamics.transient.transfer import transfer_of
from tests.reference import Foundation
from tests.support import INCH, LBF, G, metres, on_layers, plain, span, with_defaults

AT, TOP = (-0.5, 0.2, 0.9), 15.0
PULSE = {"at": metres(*AT), "fy": "40 kN", "fz": "-90 kN", "mz": "15 kN*m", "duration": "30 ms"}
SIX = np.array([0, 40e3, -90e3, 0, 0, 15e3])
MEASURES = ("amplitude", "peak_velocity", "acceleration", "reaction")


def project(transient, **changes):
    """Every motion is coupled, and lightly damped."""
    coupled = {"machine__speed": "900 rpm", "machine__mass__at": metres(0.6, -0.3, 1.4)}
    return plain(**coupled | {"soil__damping": 0.06} | changes, machine__transient=transient)


def peaks(result, analysis=None):
    transient = (analysis or result.analysis).unsteady[0].transients[0]
    return [getattr(transient, name)[0] for name in MEASURES]


def integrated(result, times, loads, modulus=80e6, start=None):
    """The four measures against time, under (6, times) loads about the project's origin."""
    model = Foundation(result.project, result.dimensions_m)
    k, c = model.springs("half-space", modulus)
    inverse = np.linalg.inv(model.M)
    system = np.block([[0 * k, np.eye(6)], [-inverse @ k, -inverse @ c]])
    forces = carry(np.array([0, 0, result.dimensions_m["height"]])) @ loads
    state = (system, np.vstack([0 * k, inverse]), np.eye(12), np.zeros((12, 6)))
    u, v = np.split(lsim(state, forces.T, times, start)[1].T, 2)
    reaction = k @ u + c @ v
    return [*(model.points @ x for x in (u, v, inverse @ (forces - reaction))), reaction]


def agree(ours, histories):
    for computed, in_time in zip(ours, histories, strict=True):
        expected = np.abs(in_time).max(axis=1)
        if len(computed) > 6:
            # The two models number the corners differently.
            computed, expected = (np.sort(x.reshape(-1, 3), axis=0) for x in (computed, expected))
        assert computed == pytest.approx(expected, rel=0.01, abs=0.002 * expected.max())


@pytest.mark.parametrize("count", [1, 6])
@pytest.mark.parametrize(
    ("kind", "shape"),
    [
        ("half-sine", lambda s: np.sin(np.pi * s)),
        ("triangle", lambda s: 1 - np.abs(2 * s - 1)),
        ("rectangle", np.ones_like),
    ],
)
def test_pulses(kind, shape, count):
    repeats = {"count": count, "period": "70 ms"} if count > 1 else {}
    result = sb.check(project({"kind": kind, **PULSE, **repeats}))
    times = np.arange(0, 1, 2e-5)
    share = (times + 1e-5) % 0.07 / 0.03
    signal = shape(share) * (share < 1) * (times < 0.07 * count - 0.01)
    agree(peaks(result), integrated(result, times, np.outer(carry(np.array(AT)) @ SIX, signal)))


def test_a_history_of_two_components():
    sampled_at = np.arange(400) * 0.002
    fy = (
        30e3
        * np.sin(2 * np.pi * 11 * sampled_at**2 / 0.5)
        * np.sin(np.pi * sampled_at / sampled_at[-1])
    )
    fz = -50e3 * np.exp(-(((sampled_at - 0.3) / 0.02) ** 2))
    samples = {n: " ".join(f"{x:.3f}" for x in v) + " N" for n, v in (("fy", fy), ("fz", fz))}
    table = {"kind": "history", "at": metres(*AT), "step": "2 ms", "samples": samples}
    result = sb.check(project(table))
    times = np.arange(0, 1.4, 1e-4)
    loads = carry(np.array(AT))[:, 1:3] @ [
        np.interp(times, sampled_at, force) for force in (fy, fz)
    ]
    agree(peaks(result), integrated(result, times, loads))


def test_a_short_circuit():
    table = {"kind": "short-circuit", "torque": "5 kN*m", "line_frequency": "50 Hz"}
    table |= {"coefficients": [1, 10, -5], "time_constants": ["0.15 s", "0.4 s", "0.3 s"]}
    result = sb.check(project(table))
    t = np.arange(0, 0.6, 5e-5)
    w = 100 * np.pi
    torque = np.exp(-t / 0.15) + 10 * np.exp(-t / 0.4) * np.sin(w * t)
    torque -= 5 * np.exp(-t / 0.3) * np.sin(2 * w * t)
    agree(peaks(result), integrated(result, t, np.outer(5e3 * np.eye(6)[3], torque)))


@pytest.mark.parametrize("rate", [3.0, 20.0])
@pytest.mark.parametrize("kind", ["start", "coast-down"])
def test_a_change_of_speed_through_resonance(kind, rate):
    load = {"at": metres(*AT), "fy": "20 kN"}
    soft = {"machine__load": load, "soil__shear_modulus": "20 MPa"}
    result = sb.check(project({"kind": kind, "rate": f"{60 * rate} rpm/s"}, **soft))
    times = np.arange(0, TOP / rate + 6, 4e-4)
    speeds = np.clip(rate * times if kind == "start" else TOP - rate * (times - 4), 0, TOP)
    model = Foundation(result.project, result.dimensions_m)
    assert model.springs("half-space", 20e6)[0][1, 1] / model.M[1, 1] < (2 * np.pi * TOP) ** 2
    angle = 2 * np.pi * np.append(0.0, np.cumsum((speeds[1:] + speeds[:-1]) / 2 * 4e-4))
    loads = np.outer(20e3 * carry(np.array(AT))[:, 1], (speeds / TOP) ** 2 * np.exp(1j * angle))
    real, imaginary = (integrated(result, times, x, 20e6) for x in (loads.real, loads.imag))
    judged = times >= 4 * (kind != "start")
    agree(peaks(result), [np.hypot(a, b)[:, judged] for a, b in zip(real, imaginary, strict=True)])


def test_a_start_that_is_too_slow_to_follow_is_the_steady_run_up():
    soft = {"soil__shear_modulus": "20 MPa", "limits__run_up_amplitude": "1 mm"}
    result = sb.check(project({"kind": "start", "rate": "6 rpm/min", "amplitude": "1 mm"}, **soft))
    demands = {judgement.rule.name: judgement.demand for judgement in result.judgements}
    assert demands["transient-amplitude"] == pytest.approx(demands["run-up-amplitude"], rel=0.015)
    assert result.to_dict()["assumed"]["machine.1.transient.1.rate"] == "steady at each speed"


def test_a_blade_that_is_lost_below_resonance():
    table = {"kind": "lost-blade", "at": metres(*AT), "unbalance": "3 kg*m", "rate": "100 rpm/s"}
    alone = {"machine__rotation": "+x", "machine__load": None}
    result = sb.check(project(table, soil__shear_modulus="300 MPa", **alone))
    times = np.arange(0, 1.5, 5e-5)
    w = 2 * np.pi * TOP
    loads = np.outer(carry(np.array(AT)) @ [0, 1, -1j, 0, 0, 0], 3 * w**2 * np.exp(1j * w * times))
    real, imaginary = (integrated(result, times, x, 300e6) for x in (loads.real, loads.imag))
    agree(peaks(result), map(np.hypot, real, imaginary))


def test_losing_a_small_blade_is_no_better_than_coasting_down_with_it():
    blade = {"kind": "lost-blade", "at": metres(*AT), "unbalance": "0.01 kg*m"}
    lost, whole = (
        peaks(sb.check(project(table | {"rate": "100 rpm/s"}, machine__speed="1800 rpm")))[0]
        for table in (blade, {"kind": "coast-down"})
    )
    assert 1 <= lost.max() / whole.max() < 1.2


@pytest.mark.slow
def test_the_worst_modulus_lies_inside_its_range():
    table = {"kind": "half-sine", **PULSE, "count": 12, "period": "80 ms"}
    ranged = peaks(sb.check(project(table, soil__shear_modulus=span(18, 100, "MPa"))))[0].max()
    single_values = [
        peaks(sb.check(project(table, soil__shear_modulus=f"{g:.4f} MPa")))[0].max()
        for g in np.geomspace(18, 100, 61)
    ]
    assert max(single_values) > 1.1 * max(single_values[0], single_values[-1])
    assert ranged == pytest.approx(max(single_values), rel=0.015)


def one_mass(mass, spring, damping, **changes):
    """It bounces on this spring, and is far stiffer in every other motion."""
    springs = dict.fromkeys("xy", f"{9 * spring:.9e} N/m") | {"z": f"{spring:.9e} N/m"}
    springs |= dict.fromkeys(("rx", "ry", "rz"), f"{30 * spring:.9e} N*m/rad")
    return plain(
        soil={"allowable_pressure": "150 kPa", "friction": 0.35},
        springs={"stiffness": springs, "damping": damping},
        machine__load=None,
        machine__mass__weight=f"{mass * G - 24e3 * 4.5 * 3.5 * 0.6:.9e} N",
        block__height="0.6 m",
        **changes,
    )


def test_chopras_half_sine():
    """Dynamics of Structures, example 5.1, read second-hand."""
    pulse = {"kind": "half-sine", "at": [0, 0, 0], "fz": "10 kip", "duration": "0.6 s"}
    kip = 1e3 * LBF / INCH
    result = sb.check(one_mass(0.2533 * kip, 10 * kip, 0.05, machine__transient=pulse))
    train = result.basis.installation.transients[0][1].ways[0][0]
    times, parts = history(
        transfer_of(result.analysis.driven(result.analysis.scenarios[0], 1.0)), 0, train
    )
    inches = next(parts)[0, 2] / INCH
    printed = [0.0328, 0.2332, 0.6487, 1.1605, 1.5241, 1.4814, 0.9245, 0.0593, -0.7751, -1.2718]
    assert np.interp(np.arange(1, 11) / 10, times, inches) == pytest.approx(printed, abs=0.004)
    assert peaks(result)[0].max() / INCH == pytest.approx(1.568, rel=0.002)
    assert np.abs(inches[times < 0]).max() < 0.002


@pytest.mark.parametrize("damping", [0.01, 0.05, 0.4])
def test_white_noise(damping):
    mass, spring, level = 5e4, 2e8, 1e5
    noise = {"at": [0, 0, 0], "direction": "z", "band": "0.05 to 1000 Hz", "time": "10 min"}
    noise["density"] = f"{level} N^2/Hz"
    result = sb.check(one_mass(mass, spring, damping, machine__random_load=noise))
    hz = np.sqrt(spring / mass) / (2 * np.pi)
    rms = np.sqrt(np.pi * hz * level / (4 * damping)) / spring
    (vibration,) = result.analysis.vibrations
    assert np.sqrt(vibration.mean_square_amplitude.max()) == pytest.approx(rms, rel=0.005)
    assert result.velocity_m_s == pytest.approx(2 * np.pi * hz * rms, rel=0.005)


def test_the_expected_peak_against_simulated_noise():
    mass, spring, damping, time, count = 5e4, 2e8, 0.2, 40.0, 2**15
    points = [("2 Hz", "1 kN^2/Hz"), ("20 Hz", "0.01 kN^2/Hz"), ("60 Hz", "0.01 kN^2/Hz")]
    noise = {"at": [0, 0, 0], "direction": "z", "time": f"{time} s"}
    noise["spectrum"] = [{"frequency": f, "density": d} for f, d in points]
    result = sb.check(one_mass(mass, spring, damping, machine__random_load=noise))

    def density(hz):
        w = 2 * np.pi * hz
        flexibility = 1 / (spring - mass * w**2 + 2j * damping * np.sqrt(spring * mass) * w)
        return 1e6 * (2 / np.clip(hz, 2, 20)) ** 2 * np.abs(flexibility) ** 2

    (vibration,) = result.analysis.vibrations
    assert vibration.mean_square_amplitude.max() == pytest.approx(
        quad(density, 2, 60)[0], rel=0.005
    )
    hz = np.fft.rfftfreq(count, time / count)
    random = np.random.default_rng(0)
    sizes = np.sqrt(2 * density(hz) / time) * (hz >= 2) * (hz <= 60) * count / 2
    runs = np.fft.irfft(sizes * np.exp(2j * np.pi * random.random((100, len(hz)))))
    assert result.amplitude_m == pytest.approx(np.abs(runs).max(axis=1).mean(), rel=0.03)


def layered(kind, **changes):
    layers = [(3, 50), (6, 140), (0, 300)]
    return on_layers(layers, machine__transient={"kind": kind, **PULSE}, **changes)


def test_on_layers_nothing_moves_before_the_load_and_steady_motion_stays_true():
    result = sb.check(layered("rectangle"))
    installation = result.basis.installation
    transfer = transfer_of(
        result.analysis.driven(result.analysis.scenarios[0], installation.support.modulus.low)
    )
    times, parts = history(transfer, 0, installation.transients[0][1].ways[0][0])
    moved = np.abs(next(parts)[0])
    assert times[0] < -0.04
    assert moved[:, times < 0].max() < 0.003 * moved.max()
    assert moved[:, times > times[-1] - 0.05].max() < 0.003 * moved.max()
    load = carry(np.array(AT)) @ SIX
    band = transfer.frequencies.omegas < 800
    causal, steady = (
        np.abs(transfer.at_points(transfer.under(0, load, is_causal))[0, :12][:, band]).max(axis=1)
        for is_causal in (True, False)
    )
    assert causal == pytest.approx(steady, rel=0.06)


def test_very_stiff_concrete_gives_the_rigid_answer():
    noise = {"at": metres(*AT), "direction": "y", "rms": "3 kN", "band": "2 to 40 Hz"}
    stiff = layered("half-sine", concrete__modulus="3000 GPa", machine__random_load=noise)
    result = sb.check(with_defaults(stiff))
    elastic = result.verification.analysis
    for ours, rigid in zip(peaks(result, elastic), peaks(result), strict=True):
        assert ours.max() == pytest.approx(rigid.max(), rel=0.02)
    assert elastic.amplitude == pytest.approx(result.analysis.amplitude, rel=0.01)
