"""A range is never milder than a value inside it, whatever the kind of load."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stillblock as sb
from tests.support import G, metres, plain, span, used

AT = metres(0.3, 0.1, 0.9)
CRANK = {"at": AT, "stroke": "200 mm", "rod_length": "450 mm", "reciprocating_weight": "80 kg"}
HAMMER = {"ram_weight": "0.3 t", "velocity": "4 m/s", "anvil_weight": "5 t", "at": AT}
KINDS = {
    "stated": {"load": {"at": AT, "fy": "9 kN", "speed": "600 rpm"}},
    "constant": {"load": {"at": AT, "fy": "9 kN", "constant": True}},
    "crank": {"crank": CRANK | {"cylinder": "+y"}},
    "gas torque": {"gas_torque": {"order": 1.5, "torque": "5 kNm"}},
    "press": {"press": {"slide_weight": "0.2 t", "stroke": "0.1 m", "at": AT}},
    "belt": {
        "drive": {
            "power": "90 kW",
            "kind": "belt",
            "at": AT,
            "diameter": "0.4 m",
            "direction": "+y",
            "short_circuit": 5,
        }
    },
    "hammer": {"hammer": HAMMER},
    "hammer on a pad": {"hammer": HAMMER | {"pad_stiffness": "900 MN/m", "pad_area": "2 m^2"}},
} | {
    f"rotor by {value}": {"rotor": {"weight": "2 t", "at": AT, key: value}}
    for key, value in [
        ("eccentricity", "50 um"),
        ("grade", "G6.3"),
        ("rule", "API 617"),
        ("rule", "ACI 3-6"),
        ("rule", "ACI 3-7"),
    ]
}
MOUNTS = {"rows": 2, "columns": 3, "stiffness": "3 MN/m", "capacity": "200 kN"}
SHARE = st.integers(0, 20).map(lambda n: n / 20)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=8)
@given(st.integers(200, 1500), st.integers(30, 150), SHARE, SHARE, st.booleans(), st.booleans())
def test_every_kind_of_load(kind, rpm, modulus, of_speed, of_modulus, isolated, damped):
    limits = {
        "velocity": "4 mm/s",
        "acceleration": "1 g",
        "resonance": "damped" if damped else "avoid",
    }
    tables = {f"machine__{key}": value for key, value in ({"load": None} | KINDS[kind]).items()}
    base = plain(**tables, limits=limits, isolators=MOUNTS if isolated else None)

    def judged(speed, soil):
        return used(sb.check(base.changed({"machine.speed": speed, "soil.shear_modulus": soil})))

    whole = judged(span(rpm, 2 * rpm, "rpm"), span(modulus, 2 * modulus, "MPa"))
    one = judged(f"{rpm * (1 + of_speed):.9e} rpm", f"{modulus * (1 + of_modulus):.9e} MPa")
    # One value's run-up is itself a sweep, whose peak may err high by up to 1 %.
    one["run-up-amplitude"] = one.get("run-up-amplitude", 0) / 1.01
    if damped and one.get("frequency-ratio", 0) <= 1:
        # A mode outside the band is measured by its distance, and one inside by its vibration.
        one["frequency-ratio"] = 0
    assert {name for name in one if whole.get(name, 0) < one[name] * (1 - 1e-9)} == set()


def test_a_rule_of_balance_gives_its_own_force_at_each_running_speed():
    rotor = {"weight": "600 kg", "at": AT, "rule": "ACI 3-7"}
    project = plain(machine__load=None, machine__rotor=rotor, machine__speed=span(600, 1500, "rpm"))
    (harmonic,) = project.basis.installation.machines[0].harmonics
    forces = harmonic.combine(harmonic.at(np.array([300, 600, 900, 1500]) / 60))[:, 1]
    assert forces == pytest.approx(600 * G * np.array([600 / 4, 600, 900, 1500]) / 6000)
