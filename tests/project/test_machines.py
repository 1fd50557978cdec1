"""Loads from rotors, drives and the like, as the project file gives them."""

import numpy as np
import pytest

import stillblock as sb
from tests.support import G, fixed, metres, plain, rigid_case, rule, span

OMEGA = 100 * np.pi


def machine(**changes):
    changes = {f"machine__{key}": value for key, value in ({"speed": "3000 rpm"} | changes).items()}
    return plain(machine__load=None, **changes)


def rotor(x=0.0, **keys):
    return {"weight": "1 t", "at": metres(x, 0, 1)} | keys


@pytest.mark.parametrize(
    ("keys", "force"),
    [
        ({"eccentricity": "10 um", "service_factor": 1}, 1000 * 1e-5 * OMEGA**2),
        ({"grade": "G2.5"}, 2 * 1000 * 2.5e-3 * OMEGA),
        ({"grade": "G2.5", "ratio": 0.5}, 1000 * 2.5e-3 * OMEGA),
        ({"rule": "API 617"}, 2 * 1000 * 6.35e-3 / 3000 * OMEGA**2),
        ({"rule": "ACI 3-6"}, 1000 * G * 3000**1.5 / 322_000),
        ({"rule": "ACI 3-7"}, 1000 * G / 2),
        ({"rule": "ACI 3-7", "vendor_force": "1 kN"}, 1000 * G / 2),
        ({"rule": "ACI 3-7", "vendor_force": "9 kN"}, 9000),
    ],
)
def test_rotor_force(keys, force):
    (load,) = machine(rotor=rotor(**keys)).basis.installation.machines[0].loads
    assert load.values[1:3] == pytest.approx((force, force))
    assert load.order == keys.get("ratio", 1)
    assert ("vendor" in load.derivation) == ("vendor_force" in keys)


@pytest.mark.parametrize("apart", [0, 90, 180])
@pytest.mark.parametrize("sense", [-90, 90])
def test_two_rotors_cover_every_phase_and_both_senses(apart, sense):
    rotors = sb.check(machine(rotor=[rotor(x, rule="ACI 3-7") for x in (-1, 1)]))
    loads = [
        {"at": metres(x, 0, 1), "phase": {"fy": f"{lead} deg", "fz": f"{lead + sense} deg"}}
        | dict.fromkeys(("fy", "fz"), "500 kgf")
        for x, lead in ((-1, 0), (1, apart))
    ]
    stated = sb.check(plain(machine__speed="3000 rpm", machine__load=loads))
    ours, theirs = (result.analysis.vibrations[0].amplitude for result in (rotors, stated))
    assert (ours >= theirs * (1 - 1e-9)).all()


def test_gas_torque_does_not_grow_with_speed_and_may_be_of_half_order():
    built = machine(speed=span(300, 600, "rpm"), gas_torque={"order": 0.5, "torque": "5 kNm"})
    (harmonic,) = built.basis.installation.machines[0].harmonics
    assert harmonic.order == 0.5
    assert harmonic.combine(harmonic.at(np.array([5.0, 10.0])))[:, 3] == pytest.approx(5e3)


def test_balanced_orders_are_not_loaded_and_the_torque_that_is_left_is():
    crank = {"at": metres(0, 0, 1), "stroke": "200 mm", "rod_length": "450 mm"}
    crank |= {"reciprocating_weight": "80 kg", "cylinder": "vertical"}
    built = machine(crank=[crank | {"angle": f"{120 * n} deg"} for n in range(3)])
    assert [order for _, order in built.basis.installation.orders] == [3]


def test_a_load_factor_reaches_a_hammer():
    hammer = fixed(rigid_case("hammer"), {"length": 6, "width": 5, "height": 2})
    tripled = sb.check(hammer.changed({"machine.load_factor": 3}))
    assert tripled.amplitude_m == pytest.approx(3 * sb.check(hammer).amplitude_m)


def test_short_circuit_torque_is_the_drivers():
    drive = {"power": "500 kW", "short_circuit": 6, "driver_speed": "1500 rpm"}
    (load,) = machine(drive=drive).basis.installation.load_cases[1].loads
    assert load.values[3] == pytest.approx(12 * 500e3 / OMEGA)


def test_press():
    (load,) = (
        machine(speed="2 Hz", press={"slide_weight": "2 t", "stroke": "0.3 m", "at": [0, 0, 0]})
        .basis.installation.machines[0]
        .loads
    )
    assert load.values[2] == pytest.approx(2000 * 0.15 * (4 * np.pi) ** 2)


def test_drive_torque_gear_pull_and_short_circuit():
    drive = {"power": "500 kW", "kind": "gear", "diameter": "0.5 m", "direction": "+y"}
    result = sb.check(machine(drive=drive | {"at": metres(0, 0, 1), "short_circuit": 80}))
    installation = result.basis.installation
    torque = 500e3 / OMEGA
    assert [max(load.values) for load in installation.static_loads] == pytest.approx(
        [torque, 4 * torque]
    )
    assert installation.load_cases[1].loads[0].values[3] == pytest.approx(80 * torque)
    assert rule(result, "soil-pressure").governs["load_case"] == "short circuit of K-1"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"machine__load__speed": "600 rpm"}, "scaled by 0.25"),
        ({"machine__mass__weight": "12 kg"}, "three times its own weight"),
        ({"machine__idle": True}, "Every machine is idle"),
    ],
)
def test_slips_that_would_ease_the_verdict_draw_a_warning(changes, words):
    assert any(words in warning for warning in plain(**changes).warnings)


def test_a_machine_with_no_load_is_not_passed_in_silence():
    assert any("no dynamic load" in warning for warning in machine().warnings)
