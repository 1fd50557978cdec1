"""Whatever a project states is used, refused, or named to the user as unused."""

import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stillblock as sb
from stillblock.project.examples import example_names
from tests.support import plain, rigid_case, rule, slow_except, used

STORED = ["cranks", "hammer", "isolated", "piled", "pump", "retrofit", "two-machines"]
# Known keys, with a value that would change a result wherever the key applies.
KNOWN = {
    "limits.sliding_factor": 7,
    "limits.frequency_ratio": [0.31, 3.1],
    "limits.transmissibility": 0.011,
    "limits.run_up_amplitude": "0.011 mm",
    "limits.anvil_amplitude": "0.011 mm",
    "limits.pad_stress": "0.11 MPa",
    "limits.acceleration": "0.011 m/s^2",
    "limits.shaft_height": "3.1 m",
    "limits.uplift_factor": 7,
    "soil.friction": 0.17,
    "soil.allowable_pressure": "21 kPa",
    "soil.static_modulus": "21 MPa",
    "soil.material_damping": 0.011,
    "soil.damping_cap": 0.021,
    "soil.type": "gravel",
    "analysis.methods": ["barkan"],
    "concrete.modulus": "17 GPa",
    "calibration.fit_load": True,
    "cost": {"concrete": "1 /m^3", "piles": "171 /m"},
    "machine.1.crank_orders": [4],
    "machine.1.rotation": "-x",
}


# Turning loads with the same worst case in either sense; pedestals that slenderness governs; and a
# key of `calibrate`, not of `check`.
USED_WITHOUT_EFFECT = {
    "cranks": {"machine.1.rotation"},
    "isolated": {"machine.1.rotation"},
    "two-machines": {"machine.1.rotation", "concrete.modulus"},
    "retrofit": {"calibration.fit_load"},
}


def stored(name):
    return rigid_case(f"format-1/{name}.toml")


def outcome(project):
    document = sb.check(project).to_dict()
    return [document[key] for key in ("rules", "modes", "cost", "settlement_m") if key in document]


def tables_of(value, path=()):
    if isinstance(value, list):
        return [t for n, item in enumerate(value, 1) for t in tables_of(item, (*path, str(n)))]
    if not isinstance(value, dict):
        return []
    return [path, *(t for key, item in value.items() for t in tables_of(item, (*path, key)))]


@pytest.mark.slow
@settings(max_examples=60)
@given(
    st.sampled_from(STORED), st.from_regex(r"[a-z]{1,9}(_[a-z]{1,6})?", fullmatch=True), st.data()
)
def test_a_stray_key_in_any_table_is_refused_by_name(name, word, data):
    project = stored(name)
    table = data.draw(st.sampled_from(tables_of(tomllib.loads(project.to_toml()))))
    with pytest.raises(sb.InputError, match=f"stray_{word}"):
        project.changed({".".join([*table, f"stray_{word}"]): "1 m"})


@pytest.mark.parametrize("name", slow_except(STORED, quick=["isolated", "pump"]))
def test_a_known_key_changes_the_result_or_is_refused_or_named(name):
    project = stored(name)
    before = outcome(project)
    silent = []
    for key, value in KNOWN.items():
        try:
            changed = project.changed({key: value})
        except sb.InputError:
            continue
        named = [warning for warning in changed.warnings if "not used" in warning]
        is_named = any(key in warning or f" {key.split('.')[0]}." in warning for warning in named)
        if not is_named and outcome(changed) == before:
            silent.append(key)
    assert set(silent) <= USED_WITHOUT_EFFECT.get(name, set())


@pytest.mark.parametrize("name", example_names())
def test_nothing_in_an_example_is_called_unused(name):
    assert not [warning for warning in sb.example(name).warnings if "not used" in warning]


LAYERS = [{"thickness": "2 m", "shear_modulus": "80 MPa"}] * 2


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"soil__shear_modulus": None, "soil__layer": LAYERS}, "soil.layer.2.thickness"),
        ({"machine__load__phase": {"fy": "0 deg", "mz": "9 deg"}}, "machine.1.load.1.phase.mz"),
        ({"machine__drive": {"power": "9 kW", "driver_speed": "9 Hz"}}, "drive.driver_speed"),
        ({"load_case": {"name": "short circuit", "safety_factor": 1.1}}, "load_case.1"),
        ({"soil__damping": 0.1, "soil__damping_cap": 0.2}, "soil.damping_cap"),
    ],
)
def test_keys_that_have_no_effect_here_are_named(changes, key):
    (warning,) = plain(**changes).warnings
    assert "not used" in warning
    assert key in warning


def test_a_key_that_eases_a_criterion_says_so_and_one_on_another_measure_leaves_it():
    (warning,) = plain(limits={"criteria": "Newcomb", "amplitude": "0.1 mm"}).warnings
    assert "replaces a stricter limit of Newcomb" in warning
    assert not plain(limits={"criteria": "Newcomb", "amplitude": "0.01 mm"}).warnings

    din = {"criteria": "DIN 4150-3 sensitive"}
    alone, both = (sb.check(plain(limits=din | more)) for more in ({}, {"velocity": "9 mm/s"}))
    assert rule(both, "velocity").limit == pytest.approx(3e-3)
    assert used(both)["velocity"] == pytest.approx(used(alone)["velocity"])


@pytest.mark.parametrize(
    ("reading", "ratio"),
    [
        ({"speed": "300 rpm", "amplitude": "0.3 mm"}, 1.5),
        ({"speed": "291 rpm", "amplitude": "0.6 mm p-p"}, 1.5),
        ({"speed": "300 rpm", "velocity": "9 mm/s"}, 9e-3 * 2**0.5 / (10 * np.pi) / 0.2e-3),
    ],
)
def test_a_reading_over_the_limit_fails_the_foundation(reading, ratio):
    measured = reading | {"at": [0, 0, 0], "direction": "y"}
    project = plain(measurement=measured, limits__amplitude="0.2 mm")
    assert used(sb.check(project))["measured-vibration"] == pytest.approx(ratio)
    assert not sb.check(project).passes
    token = {"existing": {}, "mat": {"thickness": "0.5 m", "extent_x": "50 mm"}}
    assert not sb.check(project.changed(token)).passes
    with pytest.raises(sb.InputError, match="Run retrofit"):
        sb.size(project.changed({"block": None}))


def test_a_reading_over_the_limit_at_another_speed_is_named():
    reading = {"speed": "200 rpm", "amplitude": "0.3 mm", "at": [0, 0, 0], "direction": "y"}
    result = sb.check(plain(measurement=reading))
    assert result.passes
    assert any("0.3 mm at 200 rpm" in warning for warning in result.warnings)
