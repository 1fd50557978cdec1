"""The rigid model's cures, and the lack of one for Newcomb's block with the defaults."""

import tomllib

import numpy as np
import pytest

import stillblock as sb
from stillblock.project.project import from_text
from tests.support import (
    FOOT,
    LBF,
    G,
    least_by_brute_force,
    plain,
    rigid_case,
    rule,
    span,
    used,
    with_defaults,
)


@pytest.mark.slow
def test_with_the_defaults_newcombs_block_gets_no_cure_and_is_told_so():
    result = sb.retrofit(sb.example("newcomb"))
    assert not result.passes
    assert not result.cure.before.passes
    assert result.failures
    assert result.to_toml().startswith("# This design FAILS")
    assert not sb.check(from_text(result.to_toml(), "design.toml")).passes


def test_the_rigid_cure_of_newcombs_block_fails_with_the_defaults(rigid_cure):
    result = sb.check(with_defaults(from_text(rigid_cure.to_toml(), "design.toml")))
    assert rigid_cure.passes
    assert [judgement.rule.name for judgement in result.failures] == ["verification"]


def test_the_rigid_fit_of_newcombs_soil_and_its_diagnosis(rigid_cure):
    fitted = rigid_cure.cure.calibration
    assert fitted.shear_modulus.value == pytest.approx(88e6, rel=0.01)
    assert fitted.damping.value == pytest.approx(0.08, rel=0.02)
    assert "Order 2" in rigid_cure.cure.diagnosis[0]
    assert "rocking about x" in rigid_cure.cure.diagnosis[0]
    assert "below the base" in rigid_cure.cure.diagnosis[0]


def test_the_rigid_cure_is_brute_forces_and_its_file_passes_as_a_retrofit(rigid_cure):
    soil = {"soil": tomllib.loads(rigid_cure.project.to_toml())["soil"], "existing": {}}
    least = least_by_brute_force(rigid_case("newcomb").changed(soil))
    assert rigid_cure.new_volume_m3 == pytest.approx(least)
    document = sb.check(from_text(rigid_cure.to_toml(), "design.toml")).to_dict()
    assert document["passes"]
    assert document["new_volume_m3"] == pytest.approx(least)
    assert document["volume_m3"] == pytest.approx(least + 24 * 10 * 9 * FOOT**3)


def test_the_rigid_cure_holds_over_the_fitted_range(rigid_cure):
    fitted = rigid_cure.cure.calibration
    built = from_text(rigid_cure.to_toml(), "design.toml")
    for modulus in np.linspace(*fitted.shear_modulus.range.ends, 3):
        for damping in np.linspace(*fitted.damping.range.ends, 3):
            soil = {"soil.shear_modulus": f"{modulus:.9e} Pa", "soil.damping": damping}
            assert sb.check(built.changed(soil)).passes


@pytest.mark.slow
@pytest.mark.parametrize(("mpa", "damping", "volume"), [(87.8, 0.0804, 22.9), (85, 0.075, 26.8)])
def test_least_rigid_cures_from_a_separate_implementation(mpa, damping, volume):
    soil = {"soil.shear_modulus": f"{mpa} MPa", "soil.damping": damping, "measurement": None}
    result = sb.retrofit(rigid_case("newcomb").changed(soil))
    assert result.new_volume_m3 == pytest.approx(volume, abs=0.05)


def test_the_old_block_passes_at_its_safe_speeds_only(rigid_cure):
    ((low, high),) = rigid_cure.cure.safe_speeds["gas-engine compressor"]
    bare = rigid_cure.cure.before.project.changed({"mat": None})
    at = [
        sb.check(bare.changed({"machine.speed": f"{hz:.6e} Hz"})) for hz in (low, high, high + 0.1)
    ]
    assert [result.passes for result in at] == [True, True, False]


def test_the_joints_carry_all_of_the_mat(rigid_cure):
    lengths = {"x": 10 * FOOT, "y": 24 * FOOT}
    hanging = sum(joint.hanging_shear * lengths[joint.side[1]] for joint in rigid_cure.cure.joints)
    weight = rigid_cure.new_volume_m3 * 150 * LBF / FOOT**3
    assert weight <= hanging <= 1.3 * weight


def test_static_loads_stay_on_the_old_base_and_old_faults_forbid_nothing():
    mat = {"thickness": "0.5 m", "extent_y_plus": "1 m"}
    result = sb.check(plain(existing={}, mat=mat, machine__idle=True, limits__mass_ratio=9))
    assert result.soil_pressure_pa == pytest.approx((10e3 * G + 18.9 * 24e3) / 15.75)
    assert used(result)["mass-ratio"] > 1
    assert result.passes


def test_a_light_mat_can_lift_at_its_own_corners():
    shaken = {"machine__load__fy": "200 kN", "mat": {"thickness": "0.5 m", "extent_y": "1 m"}}
    lifting = rule(sb.check(plain(existing={}, **shaken)), "middle-third")
    assert not lifting.passes
    assert lifting.limit < 0.5 * 24e3


def test_an_old_mat_is_kept():
    mat = {"thickness": span(0.5, 1, "m"), "extent_y": span(0, 2, "m")}
    old = {"thickness": "0.7 m", "extent_y": "0.3 m"}
    result = sb.retrofit(plain(existing=old, mat=mat, limits__amplitude="0.025 mm"))
    assert result.passes
    assert result.new_volume_m3 > 0
    assert result.volume_m3 - result.new_volume_m3 == pytest.approx(18.9 + 0.6 * 4.5 * 0.7)


def test_when_no_mat_cures_it_the_best_is_shown():
    mat = {"thickness": "2 ft", "extent_y_plus": span(0, 3, "ft")}
    result = sb.retrofit(rigid_case("newcomb").changed({"mat": mat}))
    assert not result.passes
    assert result.explanation.claim == "none on this grid"
    assert result.cure.front


def test_a_foundation_measured_over_its_limit_never_passes_unchanged():
    top = {"at": [0, "1.75 m", 0], "direction": "y"}
    readings = [("150 rpm", "0.01 mm"), ("200 rpm", "0.02 mm"), ("300 rpm", "0.22 mm")]
    project = plain(
        measurement=[top | {"speed": speed, "amplitude": value} for speed, value in readings],
        limits__off=["frequency-ratio"],
    )
    assert any("measured FAILS" in warning for warning in sb.check(project).warnings)
    assert not sb.check(project).passes
    result = sb.retrofit(
        project.changed({"mat": {"thickness": "1 m", "extent_y": span(0, 2, "m")}})
    )
    assert result.cure.before.amplitude_m >= 0.22e-3
    assert result.new_volume_m3 > 0 or not result.passes
