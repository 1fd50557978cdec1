"""Each rule beyond the core ones, by hand; and what a rule reports."""

import tomllib

import numpy as np
import pytest

import stillblock as sb
from tests.support import G, fixed, metres, plain, rigid_case, rule, span, used

WEIGHT = 10e3 * G + 18.9 * 24e3
PILES = {
    "diameter": "0.4 m",
    "length": "12 m",
    "tip": "end-bearing",
    "rows": 2,
    "columns": 2,
    "spacing": "2.5 m",
    "compression": "300 kN",
    "shear": "20 kN",
}


def still(**changes):
    return sb.check(plain(machine__idle=True, **changes))


def wind(**forces):
    load = {"at": metres(0, 0, 0.8)} | {name: f"{kn} kN" for name, kn in forces.items()}
    return {"name": "wind", "load": load, "allowable_increase": 1.33, "safety_factor": 1.2}


def test_what_governs_is_where_the_demand_comes_from():
    ranged = plain(
        machine__speed=span(600, 1500, "rpm"),
        machine__load__speed="1500 rpm",
        soil__shear_modulus=span(60, 90, "MPa"),
        point={"name": "bearing", "at": metres(1, 0, 1.5)},
        analysis__methods=["half-space", "barkan"],
    )
    worst = rule(sb.check(ranged), "amplitude")
    where = worst.governs
    assert (where["method"], where["point"], where["direction"]) == ("barkan", "bearing", "y")
    assert 10 < where["speed_hz"] < 25
    there = {
        "machine.speed": f"{where['speed_hz']:.9e} Hz",
        "soil.shear_modulus": f"{where['modulus_pa']:.9e} Pa",
    }
    assert sb.check(ranged.changed(there)).amplitude_m == pytest.approx(worst.demand, rel=0.03)


def test_machines_vary_their_speeds_independently():
    one = plain(machine__speed=span(500, 1400, "rpm"))
    first = tomllib.loads(one.to_toml())["machine"][0]
    second = first | {"name": "K-2", "speed": span(700, 1900, "rpm")}
    both, only_first, only_second = (
        sb.check(one.changed({"machine": [first | {"idle": a}, second | {"idle": b}]}))
        for a, b in ((False, False), (False, True), (True, False))
    )
    amplitudes = [
        result.analysis.vibrations[0].amplitude for result in (both, only_first, only_second)
    ]
    assert amplitudes[0] == pytest.approx(amplitudes[1] + amplitudes[2])
    assert any("beat" in warning for warning in both.warnings)
    assert not any("beat" in warning for warning in only_first.warnings)


def test_damped_resonance_applies_the_full_load_at_the_modes_frequency():
    near = plain(machine__speed="1150 rpm", machine__load={"at": [0, 0, 0], "fz": "30 kN"})
    near = near.changed({"limits.amplitude": "0.2 mm"})
    assert not sb.check(near).passes
    accepted = sb.check(near.changed({"limits.resonance": "damped"}))
    assert accepted.passes
    assert accepted.modes.accepted_as_damped.any()
    assert any("strength of damping" in warning for warning in accepted.warnings)

    spring = 4 * 80e6 * np.sqrt(15.75 / np.pi) / 0.67
    resonant = 30e3 / (2 * 0.25 * spring)
    tight = {"limits.resonance": "damped", "limits.amplitude": f"{0.98 * resonant:.6e} m"}
    refused = sb.check(near.changed(tight | {"machine.speed": "1400 rpm"}))
    assert used(refused)["amplitude"] < 1 < used(refused)["frequency-ratio"]


def test_a_peak_velocity_limit_sums_the_orders():
    loads = [{"at": [0, 0, 0], "fz": "10 kN", "order": order} for order in (1, 2)]
    parts = [sb.check(plain(machine__load=load)).velocity_m_s for load in loads]
    rms, peak = (
        rule(sb.check(plain(machine__load=loads, limits__velocity=limit)), "velocity").demand
        for limit in ("4 mm/s", "4 mm/s peak")
    )
    assert (rms, peak) == pytest.approx((np.hypot(*parts), 2**0.5 * sum(parts)))


def test_a_load_case_has_its_own_allowance_and_safety_factor():
    result = still(load_case=wind(fy=100, fz=50))
    utilisations = used(result)
    bending = 6 * 200e3 / (4.5 * 3.5**2)
    assert utilisations["soil-pressure"] == pytest.approx(
        ((WEIGHT + 50e3) / 15.75 + bending) / 199.5e3
    )
    assert utilisations["sliding"] == pytest.approx(1.2 * 100e3 / (0.35 * (WEIGHT - 50e3)))
    assert utilisations["overturning"] == pytest.approx(1.2 * 200e3 / ((WEIGHT - 50e3) * 1.75))
    assert utilisations["uplift"] == pytest.approx(1.2 * 50e3 / WEIGHT)
    assert rule(result, "sliding").governs["load_case"] == "wind"


def test_seismic_load_grows_with_the_block():
    utilisations = used(still(load_case={"name": "earthquake", "seismic": 0.1, "safety_factor": 1}))
    assert utilisations["sliding"] == pytest.approx(0.1 * 2**0.5 / 0.35)


def test_pressure_ratio():
    result = still(machine__mass__at=metres(0.5, 0, 1), limits__pressure_ratio=2)
    direct, bending = WEIGHT / 15.75, 6 * 10e3 * G * 0.5 / (3.5 * 4.5**2)
    assert used(result)["pressure-ratio"] == pytest.approx(
        (direct + bending) / (direct - bending) / 2
    )


def test_rules_of_proportion():
    limits = {"founding_depth": "1.1 m", "centre_below_top": True, "width_to_shaft": 1.5}
    utilisations = used(sb.check(plain(site={"top_above_grade": "0.2 m"}, limits=limits)))
    assert utilisations["founding-depth"] == pytest.approx(1.3 / 1.2)
    assert utilisations["width-to-shaft"] == pytest.approx(1.5 * 2.0 / 3.5)
    assert utilisations["centre-of-gravity"] == pytest.approx((0.6 + 1.6 * 10e3 * G / WEIGHT) / 1.2)


def test_a_base_that_lifts_or_topples_never_passes():
    lifted = sb.check(plain(machine__static_load={"at": [0, 0, 0], "fz": "900 kN"}))
    assert {"middle-third", "sliding"} <= {failure.rule.name for failure in lifted.failures}
    tall = {
        "machine__mass__at": metres(0, 0, 300),
        "soil__shear_modulus": "1 MPa",
        "block__width": "2.5 m",
    }
    toppled = sb.check(plain(analysis__methods="barkan", **tall))
    assert used(toppled)["amplitude"] > 1
    assert any("topples" in warning for warning in toppled.warnings)


def test_a_hammer_shows_how_near_the_base_is_to_lifting():
    result = sb.check(fixed(rigid_case("hammer"), {"length": 5, "width": 3.65, "height": 1.8}))
    assert used(result)["uplift"] > 0.9
    assert any("lifting" in note for note in result.notes)


def test_a_rule_that_is_off_is_named_in_a_warning():
    result = sb.check(plain(block__height="0.8 m", limits__off=["mass-ratio"]))
    assert "mass-ratio" not in used(result)
    assert any("mass-ratio" in warning for warning in result.warnings)


def test_named_criteria_combine_strictly_and_give_way_to_the_users_values():
    limits = plain(limits__criteria=["is 2974", "Newcomb"]).basis.limits
    assert limits["frequency_ratio"] == (0.5, np.inf)
    assert limits["amplitude"] == pytest.approx(0.002 * 0.0254)
    assert (
        plain(limits={"criteria": "Newcomb", "amplitude": "0.1 mm"}).basis.limits["amplitude"]
        == 1e-4
    )


@pytest.mark.parametrize(
    ("criterion", "rpm", "limit"),
    [
        ("ISO 10816-3 large B", 300, 4.5e-3),
        ("ISO 10816-3 large B", 3000, 7.1e-3),
        ("ISO 10816-3 medium A", 300, 1.4e-3),
        ("DIN 4150-3 residential", 1800, 10e-3),
    ],
)
def test_velocity_criteria(criterion, rpm, limit):
    result = sb.check(plain(limits__criteria=criterion, machine__speed=f"{rpm} rpm"))
    assert rule(result, "velocity").limit == pytest.approx(limit)
    assert criterion.split()[0] in rule(result, "velocity").source


@pytest.mark.slow
def test_pile_rules_take_the_place_of_the_soil_rules():
    push = {"at": metres(0, 0, -1.2), "mx": "100 kN*m", "mz": "40 kN*m"}
    result = still(piles=PILES, machine__static_load=push)
    assert not {"soil-pressure", "middle-third", "sliding"} & set(used(result))
    # Piles so thin that their heads carry no moment or torque share the loads by plain statics.
    thin = still(piles=PILES | {"diameter": "60 mm"}, machine__static_load=push)
    assert rule(thin, "pile-compression").demand == pytest.approx(WEIGHT / 4 + 20e3, rel=0.002)
    twisted = still(
        piles=PILES | {"diameter": "60 mm"},
        concrete={"unit_weight": "8 kN/m^3"},
        machine__static_load=push | {"mz": "4000 kN*m"},
    )
    assert rule(twisted, "pile-shear").demand == pytest.approx(4e6 / (5 * 2**0.5), rel=0.01)
    assert used(result)["pile-spacing"] == pytest.approx(1.2 / 2.5)
    assert used(result)["pile-edge-distance"] == pytest.approx(3.4 / 3.5)
    assert result.volume_m3 == pytest.approx(18.9 + 4 * 12 * np.pi * 0.04)


@pytest.mark.parametrize(("capacity", "passes"), [("0 kN", False), ("70 kN", True)])
def test_a_pile_in_tension_needs_a_capacity_for_it(capacity, passes):
    push = {"at": [0, 0, 0], "mx": "1000 kN*m"}
    result = still(piles=PILES | {"tension": capacity}, machine__static_load=push)
    assert rule(result, "pile-tension").passes == passes


def test_run_up_on_isolators_meets_the_resonant_peak():
    mounts = {"rows": 2, "columns": 2, "stiffness": "5 MN/m", "capacity": "200 kN"}
    load = {"at": [0, 0, 0], "fz": "10 kN"}
    result = sb.check(
        plain(soil=None, isolators=mounts, machine__speed="25 Hz", machine__load=load)
    )
    free = 10e3 * G / (WEIGHT * (50 * np.pi) ** 2)
    assert rule(result, "run-up-amplitude").demand == pytest.approx(free / 0.1, rel=0.01)
    assert rule(result, "isolator-load").demand == pytest.approx(WEIGHT / 4, rel=0.001)


def test_anchor_bolts():
    bolts = {"at": [metres(x, y) for x in (-1, 1) for y in (-0.8, 0.8)], "friction": 0.2}
    push = {"at": [0, 0, 0], "mx": "160 kN*m", "fy": "8 kN"}
    (anchors,) = still(machine__anchors=bolts, machine__static_load=push).to_dict()["anchors"]
    tension = 160e3 / (2 * 1.6) - 10e3 * G / 4
    assert (anchors["tension_n"], anchors["shear_n"]) == pytest.approx((tension, 2e3))
    assert anchors["clamping_n"] == pytest.approx(tension + 2e3 / 0.2)
