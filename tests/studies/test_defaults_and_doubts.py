"""What a minimal file gets, and what stands beside a verdict."""

import pytest

import stillblock as sb
from stillblock.report.contents import page
from tests.support import (
    G,
    fixed,
    metres,
    plain,
    plain_with_defaults,
    rigid_case,
    rigid_only,
    span,
)


def pump(rpm, **changes):
    machine = {
        "speed": f"{rpm} rpm",
        "baseplate": {"length": "2.2 m", "width": "0.9 m"},
        "mass": {"weight": "2.2 t", "at": metres(0, 0, 0.5), "size": metres(2, 0.7, 0.9)},
        "rotor": {"weight": "400 kg", "at": metres(0, 0, 0.5), "grade": "G6.3"},
    }
    modulus = span(50, 90, "MPa")
    return plain_with_defaults(machine=machine, block=None, soil__shear_modulus=modulus, **changes)


@pytest.mark.slow
@pytest.mark.parametrize("rpm", [1480, 2980])
def test_a_small_pump_gets_a_squat_block_and_is_told_why(rpm):
    result = sb.size(pump(rpm), explain=False)
    size = result.dimensions_m
    assert result.passes
    assert 3 * 2.2 * G / 24 <= result.volume_m3 < 5
    assert size["height"] <= min(size["length"], size["width"])
    assert result.warnings[0].startswith("Resonance is accepted as damped")
    assert 'resonance = "damped"' in result.to_toml()
    avoiding = result.explanation.alternatives[0]
    assert avoiding.volume_m3 > 1.5 * result.volume_m3
    assert sb.check(fixed(pump(rpm), avoiding.dimensions_m)).passes

    checked = sb.check(fixed(pump(rpm), size))
    assert not checked.passes
    assert any('would pass with limits.resonance = "damped"' in d for d in checked.doubts)


@pytest.mark.slow
def test_resonance_is_avoided_where_that_is_cheap_or_is_asked_for():
    assert "resonance" not in sb.size(plain_with_defaults(block=None), explain=False).to_toml()
    coarse = pump(2980, limits__resonance="avoid", search__step="100 mm")
    assert sb.size(coarse, explain=False).volume_m3 > 10


@pytest.mark.slow
def test_assumed_bounds_give_no_ledge_and_no_lopsided_mat():
    project = plain_with_defaults(
        block=None, machine__mass__at=metres(0.2, 0.1, 1), limits__amplitude="0.02 mm"
    )
    size = sb.size(project, explain=False).dimensions_m
    assert size["offset_x"] == size["offset_y"] == 0
    assert size["extent_y_plus"] == size["extent_y_minus"] >= 0.3
    assert size["extent_x_plus"] == size["extent_x_minus"]
    assert not 0 < size["extent_x_plus"] < 0.3


def test_stated_bounds_may_give_a_tall_block():
    block = {"length": "3.3 m", "width": "2.3 m", "height": span(1, 5, "m")}
    assert (
        sb.size(plain(block=block, limits__mass_ratio=6, machine__idle=True)).design["height"] > 3
    )


def test_a_single_modulus_that_decides_the_verdict_is_a_doubt():
    assert sb.check(plain()).doubts == []
    tight = plain(limits__amplitude=f"{1.05 * sb.check(plain()).amplitude_m:.6e} m")
    result = sb.check(tight)
    (doubt,) = result.to_dict()["doubts"]
    assert "single value" in doubt
    assert "FAILS amplitude" in doubt
    assert not sb.check(tight.changed({"soil.shear_modulus": span(80, 100, "MPa")})).doubts
    for brief in (True, False):
        report = page(result, brief)
        assert report.headline.endswith("subject to 1 doubt.")
        assert report.sections[0].parts == [[doubt]]
        assert (
            report.sections[1].parts[0][0].startswith("amplitude, at 0.952, with a margin of 4.8 %")
        )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"block__height": "0.7 m", "limits__off": "mass-ratio"},
            "mass-ratio is off, and would FAIL, at 1.11",
        ),
        ({"existing": {}, "limits__mass_ratio": 9}, "mass-ratio is over its limit, at 1.95"),
        (
            {"soil__friction": None, "soil__type": "dry clay", "machine__load__fy": "50 kN"},
            "soil.friction is assumed",
        ),
    ],
)
def test_what_the_verdict_leaves_out_or_leans_on(changes, words):
    result = sb.check(plain(**changes))
    assert result.passes
    assert any(words in doubt for doubt in result.doubts)


def test_the_piled_report_claims_no_check_on_the_soil():
    project = rigid_case("format-1/piled.toml").changed({"soil.friction": 0.3})
    result = sb.check(project)
    text = str([section.parts for section in page(result).sections])
    assert "soil pressure, middle third and sliding are not checked" in text
    assert "for sliding" not in text
    assert "min(radiation" not in text
    assert any("not used" in warning and "soil.friction" in warning for warning in result.warnings)


def test_the_rigid_model_accepts_a_small_pumps_resonance_as_damped():
    result = sb.size(rigid_only(pump(2980, search__step="250 mm")), explain=False)
    assert result.passes
    assert result.warnings[0].startswith("Resonance is accepted as damped")
    assert 'resonance = "damped"' in result.to_toml()
