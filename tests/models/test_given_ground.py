"""Given springs, round bases, and soil with Young's modulus or properties for each layer."""

import numpy as np
import pytest

import stillblock as sb
from stillblock.project.project import from_text
from stillblock.report.contents import page
from tests.support import G, impedance, metres, plain, span, used

STIFFNESS = {"x": 6e8, "y": 7e8, "z": 9e8, "rx": 4e9, "ry": 6e9, "rz": 5e9}
TYPED = {key: f"{k:g} {'N m/rad' if 'r' in key else 'N/m'}" for key, k in STIFFNESS.items()}
BEARING = {"allowable_pressure": "150 kPa", "friction": 0.35}
MASS = 10e3 + 18.9 * 24e3 / G


def on_springs(rpm=300, **springs):
    load = {"at": [0, 0, 0], "fz": "10 kN"}
    return plain(soil=BEARING, springs=springs, machine__load=load, machine__speed=f"{rpm} rpm")


@pytest.mark.parametrize("rpm", [300, 1200, 3000])
@pytest.mark.parametrize("damping", [0.1, dict.fromkeys(TYPED, 0.3) | {"z": "10 %"}])
def test_one_spring_and_mass(rpm, damping):
    result = sb.check(on_springs(rpm, stiffness=TYPED, damping=damping))
    natural = np.sqrt(9e8 / MASS)
    ratio = rpm * np.pi / 30 / natural
    assert result.amplitude_m == pytest.approx(10e3 / 9e8 / np.hypot(1 - ratio**2, 0.2 * ratio))
    assert result.modes.set_index("motion").min_hz["vertical"] == pytest.approx(natural / 2 / np.pi)
    assert {"soil-pressure", "middle-third", "sliding"} <= set(used(result))
    assert not [warning for warning in result.warnings if "not used" in warning]


def with_table(tmp_path, rows, rpm=600, extra=""):
    """Rows of frequency, a factor on every stiffness, and the vertical dashpot in kN s/m."""
    heads = ["Frequency (Hz)"] + [f"K{k} ({'kN m/rad' if 'r' in k else 'kN/m'})" for k in TYPED]
    heads += [f"C{k} ({'kN m s/rad' if 'r' in k else 'kN s/m'})" for k in TYPED]
    lines = [[hz, *(by * k / 1000 for k in STIFFNESS.values()), *[c] * 6] for hz, by, c in rows]
    text = "\n".join(";".join(map(str, line)) + extra for line in [heads, *lines])
    (tmp_path / "k.csv").write_text(text)
    return on_springs(rpm, file=str(tmp_path / "k.csv"))


def test_a_table_is_read_between_its_rows_and_copied_into_the_design(tmp_path):
    result = sb.check(with_table(tmp_path, [(0, 1, 1000), (20, 0.8, 3000), (80, 0.8, 3000)]))
    w = 20 * np.pi
    assert result.amplitude_m == pytest.approx(10e3 / abs(0.9 * 9e8 - MASS * w**2 + 2e6j * w))
    (tmp_path / "k.csv").unlink()
    assert used(sb.check(from_text(result.to_toml(), "d.toml"))) == pytest.approx(used(result))
    assert "springs" in str(page(result).sections)


def test_a_table_that_misses_the_running_speed_or_has_a_stray_column_is_refused(tmp_path):
    with pytest.raises(sb.InputError, match="Extend it"):
        with_table(tmp_path, [(0, 1, 1000), (8, 1, 1000)])
    with pytest.raises(sb.InputError, match="not understood"):
        with_table(tmp_path, [(0, 1, 1000), (80, 1, 1000)], extra=";7")


def test_a_spread_on_the_springs_makes_each_mode_a_band():
    modes = sb.check(on_springs(stiffness=TYPED, spread=0.2)).modes
    assert list(modes.max_hz / modes.min_hz) == pytest.approx([1.5**0.5] * 6)


def test_a_round_mat_under_a_square_block():
    push = {"at": metres(0, 0, -1.2), "mx": "200 kN*m"}
    mat = {"diameter": "6 m", "thickness": "0.6 m"}
    result = sb.check(plain(mat=mat, machine__idle=True, machine__static_load=push))
    volume = 18.9 + 0.6 * (9 * np.pi - 15.75)
    weight = 10e3 * G + 24e3 * volume
    assert result.volume_m3 == pytest.approx(volume)
    # The kern of a circle is a quarter of its radius.
    assert used(result)["middle-third"] == pytest.approx(200e3 / weight / 0.75)
    assert impedance(result, 1.0)[0][3, 3] == pytest.approx(8 * 80e6 * 27 / (3 * 0.67))
    with pytest.raises(sb.InputError, match="covers the block"):
        sb.check(plain(mat=mat | {"diameter": "5 m"}))


def test_a_round_foundation_is_sized_and_drawn(tmp_path):
    block = {"diameter": span(3, 6, "m"), "height": span(0.6, 2, "m")}
    result = sb.size(plain(block=block, mat={"diameter": span(3, 7, "m"), "thickness": "0.5 m"}))
    assert result.passes
    assert result.dimensions_m["diameter"] >= np.hypot(3, 2) + 0.3
    assert sb.check(from_text(result.to_toml(), "d.toml")).dimensions_m == result.dimensions_m
    sb.write_dxf(result, tmp_path / "a.dxf")
    assert "diameter" in str(page(result).sections)


def test_youngs_modulus():
    result = sb.check(plain(soil__shear_modulus=None, soil__youngs_modulus="212.8 MPa"))
    assert used(result) == pytest.approx(used(sb.check(plain())))


def test_each_layer_converts_its_stiffness_with_its_own_properties():
    properties = {"poisson": 0.25, "unit_weight": "2000 kg/m^3", "material_damping": 0.02}
    layers = [
        properties | {"thickness": "2 m", "youngs_modulus": "200 MPa"},
        properties | {"shear_wave_velocity": "200 m/s"},
    ]
    methods = {"analysis__methods": "half-space"}
    layered = sb.check(plain(soil=BEARING | {"layer": layers}, **methods))
    uniform = sb.check(plain(soil=BEARING | properties | {"shear_modulus": "80 MPa"}, **methods))
    assert used(layered) == pytest.approx(used(uniform))


def test_blow_counts_in_a_layer_stiffen_with_depth_and_get_a_wide_spread():
    layers = [{"thickness": "3 m", "spt": {"n60": 8}}, {"spt": {"n60": 25, "soil": "sand"}}]
    project = plain(soil__shear_modulus=None, soil__layer=layers, analysis__methods="half-space")
    soil = project.basis.installation.soil
    assert soil.modulus.high / soil.modulus.low == pytest.approx(3)
    top = 18e3 / G * (30 * 8**0.215 * (18 * 0.25) ** 0.275) ** 2
    assert soil.modulus.high == pytest.approx(1.5 * top)
    assert soil.profile.moduli[-1] > 5
