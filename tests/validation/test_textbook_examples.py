"""Worked examples of a hammer, a block test, a round base and blow counts, with their sources."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import stillblock as sb
from stillblock.models.ground.correlations import blow_count_velocity
from stillblock.models.machines.hammers import struck_velocity
from tests.support import G, metres, rigid_only, rule

BEARING = {"allowable_pressure": "900 kPa", "friction": 0.4}
PLATE = {"length": "1 m", "width": "1 m"}


def mode(result, motion):
    return result.modes.set_index("motion").loc[motion]


def steam_hammer(**hammer):
    """Venkatramaiah's example 20.9, with the pad, block and soil that its frequencies imply."""
    given = {
        "ram_weight": "15.5 kN",
        "drop": "0.9 m",
        "pressure": "700 kPa",
        "piston_area": "0.129 m^2",
        "efficiency": 0.9,
        "restitution": 0.5,
        "at": [0, 0, 0],
        "anvil_weight": "242 kN",
        "frame_on": "anvil",
        "pad_modulus": "446.3 MPa",
        "pad_area": "3 m^2",
        "pad_thickness": "0.6 m",
        "pad_damping": 0.001,
    }
    sliding = dict.fromkeys("xyz", "7.992e5 kN/m")
    turning = dict.fromkeys(("rx", "ry", "rz"), "9e6 kNm")
    machine = {
        "speed": "0.1 cpm",
        "baseplate": PLATE,
        "mass": {"weight": "100 kN", "at": [0, 0, 0]},
    }
    return sb.Project(
        machine=machine | {"hammer": given | hammer},
        springs={"stiffness": sliding | turning, "damping": 0.001},
        soil=BEARING,
        analysis={"verify": False},
        block={"length": "8 m", "width": "6 m", "height": f"{2301 / 24 / 48:.9f} m"},
    )


def test_steam_hammer_with_its_frame_on_the_anvil():
    result = sb.check(steam_hammer())
    ((_, hammer),) = result.basis.installation.hammers
    assert hammer.velocity == pytest.approx(9.88, abs=0.005)
    assert struck_velocity(hammer, hammer.anvil) == pytest.approx(0.643, rel=0.001)
    omegas = [2 * np.pi * mode(result, name).min_hz for name in ("vertical", "anvil on its pad")]
    assert omegas == pytest.approx([54.3, 272], rel=0.002)
    # The book's 1.58 mm is the low mode alone. Both modes give 1.64 mm at first, and with so little
    # damping their crests later coincide, for which the result allows.
    assert 1.64e-3 <= result.amplitude_m <= (1.585e-3 + 0.316e-3)


def test_the_pads_stress_and_the_bolts_against_a_time_integration():
    bolts = {"machine.anchors.at": [metres(x, y) for x in (-1, 1) for y in (-1, 1)]}
    damped = {"springs.damping": 0.2, "machine.hammer.pad_damping": 0.05}
    on_anvil = sb.check(steam_hammer().changed(bolts | damped))
    on_block = sb.check(steam_hammer(frame_on="block").changed(bolts | damped))
    for result, anvil, block in (
        (on_anvil, 342e3 / G, 2301e3 / G),
        (on_block, 242e3 / G, 2401e3 / G),
    ):
        pad, soil, ram = 2.2315e9, 7.992e8, 15.5e3 / G
        of_pad = 0.1 * np.sqrt(pad * anvil)
        of_soil = 0.4 * np.sqrt(soil * 2643e3 / G)

        def forces(y, pad=pad, soil=soil, of_pad=of_pad, of_soil=of_soil):
            return pad * (y[0] - y[1]) + of_pad * (y[2] - y[3]), soil * y[1] + of_soil * y[3]

        def rates(t, y, anvil=anvil, block=block, forces=forces):
            squeeze, ground = forces(y)
            return [y[2], y[3], -squeeze / anvil, (squeeze - ground) / block]

        start = [0, 0, 1.5 * 9.881 * ram / (ram + anvil), 0]
        times = np.linspace(0, 0.2, 4000)
        squeeze, ground = forces(
            solve_ivp(rates, (0, 0.2), start, t_eval=times, rtol=1e-8, atol=1e-12).y
        )
        stress = (anvil * G + np.abs(squeeze).max()) / 3
        assert rule(result, "pad-stress").demand == pytest.approx(stress, rel=0.01)
        pull = np.abs(squeeze).max() - 342e3
        if result is on_block:
            pull = 100e3 * (np.abs(squeeze - ground).max() / block / G - 1)
        assert result.bolts[0].tension == pytest.approx(pull / 4, rel=0.015)


def test_with_no_damping_the_blows_add_up_and_one_blow_is_shown():
    result = sb.check(
        steam_hammer(pad_damping=0).changed({"springs.damping": 0, "limits.amplitude": "5 mm"})
    )
    assert not rule(result, "amplitude").passes
    assert result.amplitude_m == pytest.approx(1.585e-3 + 0.316e-3, rel=0.01)
    assert any("add up without end" in warning for warning in result.warnings)


def standing_on(soil, block, weight, load=None, **tables):
    machine = {"speed": "150 cpm", "baseplate": PLATE, "mass": {"weight": weight, "at": [0, 0, 0]}}
    machine["load"] = {"at": [0, 0, 0], "fz": "1 kN"} | (load or {})
    soil = {"poisson": 0.3, "unit_weight": "120 pcf"} | BEARING | soil
    return sb.check(rigid_only(sb.Project(machine=machine, soil=soil, block=block, **tables)))


def test_cu_from_a_block_test_and_cu_as_given():
    """Two examples of a soil mechanics textbook, second-hand."""
    test = {"area": "1.125 m^2", "frequency": "15 Hz", "weight": "20.25 kN"}
    block = {"length": "6 m", "width": "6 m", "height": "2.5 m"}
    assert mode(
        standing_on({"block_test": test}, block, "100 kN"), "vertical"
    ).min_hz == pytest.approx(4.652, abs=0.001)
    given = {"block_test": {"area": "25 m^2", "coefficient": "100000 kN/m^3"}}
    block = {"length": "5 m", "width": "5 m", "height": "2 m"}
    assert mode(standing_on(given, block, "200 kN"), "vertical").min_hz == pytest.approx(
        21.06, abs=0.005
    )
    half_space = standing_on(given, block, "200 kN", analysis={"methods": "half-space"})
    assert mode(half_space, "vertical").min_hz == pytest.approx(21.06, rel=0.002)
    assert any("Barkan's method is not used" in warning for warning in half_space.warnings)


@pytest.mark.parametrize(
    ("plan", "area", "expected"),
    [
        ({"diameter": "8 ft"}, 16 * np.pi, (17.05, 0.363, 14.62, 0.0868)),
        ({"length": "8 ft", "width": "6 ft"}, 48, (16.85, 0.351, 14.63, 0.0889)),
    ],
)
def test_a_round_base_under_a_constant_force(plan, area, expected):
    """After Das, Principles of Soil Dynamics, second-hand; by Lysmer's analogue."""
    soil = {"shear_modulus": "6500 psi", "material_damping": 0, "damping_cap": "none"}
    result = standing_on(
        soil,
        plan | {"height": "4 ft"},
        f"{60_000 - 600 * area:.6f} lb",
        {"fz": "6000 lbf", "constant": True},
        concrete={"unit_weight": "150 pcf"},
    )
    speeds = np.linspace(14.4, 14.8, 5)
    swept = [sb.check(result.project.changed({"machine.speed": f"{hz:.2f} Hz"})) for hz in speeds]
    bend, slope, _ = np.polyfit(speeds, [checked.amplitude_m for checked in swept], 2)
    vertical = mode(result, "vertical")
    peak = -slope / (2 * bend)
    computed = (vertical.min_hz, vertical.damping, peak, 1000 * result.amplitude_m)
    assert computed == pytest.approx(expected, rel=0.002)


def test_velocity_from_blow_counts():
    """Wair, DeJong and Shantz (2012), second-hand."""
    assert blow_count_velocity(15, 60e3) == pytest.approx(165.6, abs=0.05)
    assert blow_count_velocity(15, 60e3, "sand") == pytest.approx(143.4, abs=0.05)
    assert blow_count_velocity(15, 60e3, "clay", "holocene") == pytest.approx(
        0.88 * 26 * 15**0.17 * 60**0.32
    )
    assert blow_count_velocity(15, 60e3, "gravel", "pleistocene") == pytest.approx(
        115 * 15**0.19 * 60**0.18
    )

    # One radius below this base, the soil's weight is 60 kPa.
    soil = {"spt": {"n60": 15}, "unit_weight": "20 kN/m^3"}
    result = standing_on(soil, {"diameter": "6 m", "height": "1.5 m"}, "100 kN")
    ground = result.basis.installation.soil
    felt = ground.moduli(result.analysis.body, np.array(ground.modulus.ends))
    assert felt[:, 2] == pytest.approx(20e3 / G * 165.6**2 * np.array([0.5, 1.5]), rel=0.001)
