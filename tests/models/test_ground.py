"""Embedment, rock, and soil as reports give it."""

import numpy as np
import pytest

import stillblock as sb
from tests.support import INCH, LBF, PSF, G, impedance, plain, used

METHODS = ["barkan", "half-space", "pais-kausel"]


def springs(omega=30.0, **changes):
    return np.array(
        impedance(sb.check(plain(**{"analysis__methods": ["half-space"]} | changes)), omega)
    )


def felt(**soil):
    """The modulus that each motion feels, on the softest soil."""
    soil_changes = {f"soil__{key}": value for key, value in soil.items()}
    result = sb.check(
        plain(soil__shear_modulus=None, analysis__methods=["half-space"], **soil_changes)
    )
    ground = result.basis.installation.soil
    return ground.moduli(result.analysis.body, np.array([ground.modulus.low]))[0], result


@pytest.mark.parametrize("method", METHODS)
def test_continuous_through_square(method):
    site = {"top_above_grade": "0.2 m", "side_contact": 0.7}
    narrow, wide = (
        springs(analysis__methods=method, site=site, block__width=f"{width} m")
        for width in (4.499999, 4.500001)
    )
    assert narrow == pytest.approx(wide, rel=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_continuous_as_embedment_goes_to_zero(method):
    site = {"top_above_grade": "1.199999 m", "side_contact": 0.7}
    buried = springs(analysis__methods=method, site=site)
    assert buried == pytest.approx(springs(analysis__methods=method), rel=1e-4, abs=500)


def test_sides_count_only_by_the_stated_share():
    free = springs(site={"top_above_grade": "0.2 m"})[0]
    assert free == pytest.approx(springs()[0])
    half = springs(site={"top_above_grade": "0.2 m", "side_contact": 0.5})[0]
    e = 0.5 / np.sqrt(4.5 * 3.5 / np.pi)
    assert half[2, 2] / free[2, 2] == pytest.approx(1 + 0.6 * 0.67 * e)
    assert half[0, 0] / free[0, 0] == pytest.approx(1 + 0.55 * 1.67 * e)


def test_backfill_follows_the_design():
    mat = {"thickness": "0.5 m", "extent_x": "0.5 m"}
    bare, filled = (
        sb.check(plain(mat=mat, site=site)) for site in (None, {"top_above_grade": "0.2 m"})
    )
    extra = filled.analysis.body.weight - bare.analysis.body.weight
    assert extra[0] == pytest.approx(18e3 * 1.0 * 3.5 * 0.5)


def test_rock_stiffens_and_stops_radiation_below_the_layers_frequency():
    radius = np.sqrt(4.5 * 3.5 / np.pi)
    cutoff = np.pi * np.sqrt(80e6 * G / 18e3) / (2 * 6)
    deep = springs()
    mass = sb.check(plain()).analysis.body.mass[0]
    for omega, ratio in ((0.99 * cutoff, 0.05), (1.06 * cutoff, 0.25)):
        k, c = springs(omega, soil__rock_depth="6 m")
        assert c[0, 0] / (2 * np.sqrt(k[0, 0] * mass)) == pytest.approx(ratio)
    assert k[2, 2] / deep[0, 2, 2] == pytest.approx(1 + 1.28 * radius / 6)
    assert k[0, 0] / deep[0, 0, 0] == pytest.approx(1 + radius / 12)


@pytest.mark.parametrize("method", METHODS[1:])
def test_a_design_that_passes_on_deep_soil_fails_over_rock_for_lack_of_damping(method):
    heavy = plain(
        machine__speed={"min": "480 rpm", "max": "720 rpm"},
        machine__load={"at": [0, 0, 0], "fz": "40 kN"},
        block__height="6 m",
        limits={"resonance": "damped", "amplitude": "0.1 mm"},
        soil__allowable_pressure="400 kPa",
        analysis__methods=method,
    )
    deep, shallow = sb.check(heavy), sb.check(heavy.changed({"soil.rock_depth": "6 m"}))
    assert deep.passes
    assert used(shallow)["amplitude"] > 1
    vertical = [r.modes.set_index("motion").damping["vertical"] for r in (deep, shallow)]
    assert vertical == pytest.approx([0.25, 0.05], abs=0.005)
    # The same stiffer springs pass once the damping is given back.
    assert sb.check(shallow.project.changed({"soil.damping": 0.25})).passes


def test_shear_wave_velocity():
    assert felt(shear_wave_velocity="200 m/s")[0] == pytest.approx(18e3 / G * 200**2)


def test_a_block_test_gives_back_its_own_frequency():
    mass = sb.check(plain()).analysis.body.mass[0]
    test = {"area": "15.75 m^2", "frequency": "21 Hz", "weight": f"{mass:.9e} kg"}
    project = felt(block_test=test)[1].project.changed({"analysis.methods": "barkan"})
    assert sb.check(project).modes.set_index("motion").min_hz["vertical"] == pytest.approx(21)


def test_correlations_against_their_us_forms():
    moduli, result = felt(hardin={"void_ratio": 0.6, "grains": "round"}, spread=0)
    stress = result.basis.installation.soil.profile.confining_pressure(result.analysis.body)[0]
    psi = LBF / INCH**2
    assert moduli / psi == pytest.approx(2630 * 1.57**2 / 1.6 * (stress / psi) ** 0.5, rel=0.002)
    moduli = felt(seed_idriss={"relative_density": "60 %"}, spread=0)[0]
    assert moduli / PSF == pytest.approx(1000 * 52 * (stress / PSF) ** 0.5, rel=0.002)


def test_a_heavier_block_confines_the_soil_more():
    moduli, result = felt(hardin={"void_ratio": 0.6, "grains": "round"})
    heavy = sb.check(result.project.changed({"block.height": "4 m"}))
    soil = heavy.basis.installation.soil
    assert soil.moduli(heavy.analysis.body, np.array([soil.modulus.low]))[0, 2] > 1.1 * moduli[2]


def layers(*pairs):
    return [{"thickness": f"{m} m", "shear_modulus": f"{mpa} MPa"} for m, mpa in pairs]


@pytest.mark.parametrize("depth", [7, 12, 30])
def test_a_very_stiff_layer_stiffens_as_kausels_rock_does(depth):
    layered = springs(soil__shear_modulus=None, soil__layer=layers((depth, 80), (1, 80_000)))
    assert np.diag(layered[0]) == pytest.approx(
        np.diag(springs(soil__rock_depth=f"{depth} m")[0]), rel=0.07
    )


def test_equal_layers_are_uniform_soil_and_a_deep_soft_one_is_felt():
    assert felt(layer=layers((2, 80), (1, 80)))[0] == pytest.approx(80e6)
    moduli, result = felt(layer=layers((5, 120), (1, 25)))
    assert moduli[2] < 60e6 < moduli[0] < moduli[3] < moduli[5] < 120e6
    assert any("more than twice" in warning for warning in result.warnings)


def test_soft_fill_gives_the_sides_less_hold():
    site = {"top_above_grade": "0.2 m", "side_contact": 0.6}
    in_fill = springs(site=site, soil__shear_modulus=None, soil__layer=layers((1, 20), (1, 80)))
    assert in_fill == pytest.approx(springs(site=site | {"side_contact": 0.15}))


def test_groundwater_lifts_but_does_not_relieve_the_soil():
    push = {"at": [0, 0, 0], "fy": "50 kN"}
    dry = plain(site={"top_above_grade": "0.2 m"}, machine__idle=True, machine__static_load=push)
    before, after = (used(sb.check(p)) for p in (dry, dry.changed({"soil.water_depth": "0.3 m"})))
    weight, lift = 10e3 * G + 18.9 * 24e3, 0.7 * 15.75 * 1000 * G
    for name in ("sliding", "middle-third"):
        assert after[name] == pytest.approx(before[name] * weight / (weight - lift))
    assert after["soil-pressure"] == pytest.approx(before["soil-pressure"])


def test_a_named_soil_is_marked_as_a_first_estimate():
    project = plain(soil__type="Cemented Dry Sand", soil__allowable_pressure=None)
    assert project.basis.limits["allowable_pressure"] == pytest.approx(4000 * PSF)
    assert project.basis.limits["friction"] == 0.35
    assert any("first estimate" in warning for warning in project.warnings)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"block__length": "12 m"}, "times as long"),
        ({"machine__speed": "3600 rpm"}, "dimensionless frequency"),
        ({"soil__rock_depth": "3 m", "analysis__methods": ["half-space"]}, "depth to rock"),
        ({"machine__speed": "7200 rpm"}, "may not act as a rigid body"),
    ],
)
def test_outside_a_methods_range_there_is_a_warning(changes, words):
    assert not sb.check(plain()).warnings
    assert any(words in warning for warning in sb.check(plain(**changes)).warnings)
