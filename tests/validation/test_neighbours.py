"""The ground's vibration away from the base, against Lamb's solution and solved tractions."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import hankel2

import stillblock as sb
from stillblock.models.ground.green import Surface
from stillblock.models.ground.spreading import spreading
from stillblock.models.ground.strata import Strata, Stratum
from stillblock.report.outputs import outputs
from tests.support import (
    G,
    least_by_brute_force,
    metres,
    on_layers,
    on_piles,
    plain,
    plain_with_defaults,
    rigid_case,
    rule,
    span,
    used,
    with_defaults,
)

HOUSE = {"name": "house", "at": metres(12, 9), "velocity": "1 mm/s peak"}


def lamb(modulus, density, poisson, damping, omega, distance):
    """The Rayleigh wave's vertical and radial motion under a unit vertical force (Lamb 1904)."""
    ratio = (1 - 2 * poisson) / (2 - 2 * poisson)

    def roots(k):
        return np.sqrt(k**2 - ratio), np.sqrt(k**2 - 1)

    def rayleigh(k):
        return (2 * k**2 - 1) ** 2 - 4 * k**2 * np.prod(roots(k))

    k = brentq(rayleigh, 1 + 1e-9, 1.3)
    slope = (rayleigh(k + 1e-6) - rayleigh(k - 1e-6)) / 2e-6
    p, s = roots(k)
    lossy = modulus * (1 + 2j * damping)
    wave = k * omega * np.sqrt(density / lossy)
    parts = (
        p * hankel2(0, wave * distance),
        k * (2 * k**2 - 1 - 2 * p * s) * hankel2(1, wave * distance),
    )
    return np.abs(np.array(parts) * wave / (2 * lossy * slope))


@pytest.mark.parametrize("poisson", [0.25, 0.4])
@pytest.mark.parametrize("waves", [12, 20])
def test_far_from_a_small_base_the_ground_moves_as_lambs_rayleigh_wave(poisson, waves):
    """Body waves ripple it a little, so the mean is taken over a few wavelengths."""
    strata = Strata((Stratum(np.inf, 80e6, poisson, 2000, 0.005),))
    omega = 2 * np.pi * 25
    distances = 8 * (waves + np.linspace(-2, 2, 21))
    places = np.outer(distances, [0.6, 0.8])[None]
    x, y, z = spreading(strata, np.array([[0.3, 0.3]]), places, np.array([omega]))[0, ..., 2].T
    vertical, radial = lamb(80e6, 2000, poisson, 0.005, omega, distances)
    assert np.mean(z / vertical) == pytest.approx(1, abs=0.01)
    assert np.mean(np.hypot(x, y) / radial) == pytest.approx(1, abs=0.02)


def test_a_project_gives_lambs_wave_from_its_reaction():
    far = HOUSE | {"at": metres(0, 400)}
    result = sb.check(plain(neighbour=far, machine__load__fy=None, soil__material_damping=0.005))
    vertical, _ = lamb(80e6, 18e3 / G, 0.33, 0.005, 10 * np.pi, 400)
    (neighbour,) = result.to_dict()["neighbours"]
    assert neighbour["amplitude_m"] == pytest.approx(
        vertical * result.analysis.reaction[0, 2], rel=0.05
    )
    assert neighbour["peak_velocity_m_s"] == pytest.approx(10 * np.pi * neighbour["amplitude_m"])


@pytest.mark.parametrize("hz", [5, 15, 25])
def test_on_layers_it_is_near_what_the_solved_tractions_give(hz):
    result = sb.check(with_defaults(on_layers([(3, 50), (0, 200)])))
    model = result.verification.analysis.models[0]
    omega = np.array([2.0 * np.pi * hz])
    solid = model.reduction.solid
    strata = model.bedding.strata
    forces = model.bedding._forces(omega[0], solid.rigid)
    forces = (forces @ np.linalg.inv(solid.rigid.T @ forces)).reshape(-1, 3, 6)
    places = np.array([[10.0, 0], [0, 14], [20, 20]])
    apart = np.moveaxis(places[:, None] - solid.mesh.places[:, :2], -1, 0)
    g = {name: term[..., 0] for name, term in Surface(strata, omega, 0.004).at(*apart).items()}
    green = [
        [g["xx"], g["xy"], g["xz"]],
        [g["xy"], g["yy"], g["yz"]],
        [-g["xz"], -g["yz"], g["zz"]],
    ]
    exact = np.abs(np.einsum("abpn,nbc->pac", green, forces)).max(axis=1)
    ours = spreading(strata, np.array([[4.5, 3.5]]), places[None], omega)[0].max(axis=1)
    assert ours == pytest.approx(exact, rel=0.15)


def test_a_narrow_random_load_shakes_the_ground_as_a_harmonic_one_of_its_rms():
    noise = {"at": [0, 0, "0.8 m"], "direction": "z", "rms": "7.071 kN", "band": "4.95 to 5.05 Hz"}
    steady, random = (
        sb.check(plain(neighbour=HOUSE, **load)).to_dict()["neighbours"][0]["velocity_m_s"]
        for load in (
            {"machine__load__fy": None},
            {"machine__load": None, "machine__random_load": noise},
        )
    )
    assert random == pytest.approx(steady, rel=0.01)


@pytest.mark.slow
def test_under_a_random_load_the_worst_modulus_lies_inside_its_range():
    noise = {"at": [0, 0, "0.8 m"], "direction": "y", "rms": "5 kN", "band": "12.7 to 13.3 Hz"}
    loads = {"neighbour": HOUSE, "machine__load": None, "machine__random_load": noise}
    ranged, *single_values = (
        rule(sb.check(plain(soil__shear_modulus=g, **loads)), "neighbour-velocity").demand
        for g in (span(25, 120, "MPa"), *(f"{g:.3f} MPa" for g in np.geomspace(25, 120, 30)))
    )
    assert max(single_values) > 1.1 * max(single_values[0], single_values[-1])
    assert ranged == pytest.approx(max(single_values), rel=0.02)


@pytest.mark.slow
def test_size_keeps_a_neighbours_limit():
    block = {"length": span(3.5, 6.5, "m"), "width": span(2.5, 6.5, "m"), "height": "1.3 m"}
    fast = {"machine__speed": "1800 rpm", "limits": {"resonance": "damped"}}
    free = plain(block=block, search={"step": "500 mm"}, neighbour=HOUSE, **fast)
    first = sb.size(free, explain=False)
    lower = f"{0.95 * rule(first, 'neighbour-velocity').demand:.6e} m/s peak"
    limited = free.changed({"neighbour.velocity": lower})
    result = sb.size(limited, explain=False)
    assert result.passes
    assert result.volume_m3 > first.volume_m3
    assert result.volume_m3 == pytest.approx(least_by_brute_force(limited), rel=0.005)


def test_it_is_verified_and_mapped(tmp_path):
    result = sb.check(plain_with_defaults(neighbour=HOUSE | {"amplitude": "0.01 um"}))
    assert used(result.verification)["neighbour-amplitude"] > 1
    assert used(result.verification)["neighbour-velocity"] == pytest.approx(
        used(result)["neighbour-velocity"], rel=0.02
    )
    files = {file.name: content for file, content in outputs(result, tmp_path).items()}
    assert "Peak velocity (mm/s)" in files["report.html"].replace("\\u002f", "/")


def test_outside_the_methods_range_there_is_no_plain_pass():
    assert "only estimates" in " ".join(sb.check(on_piles(neighbour=HOUSE)).warnings)
    block = {"length": "6 m", "width": "5 m", "height": "2 m"}
    struck = sb.check(rigid_case("hammer").changed({"block": block, "neighbour": HOUSE}))
    assert "only estimates" in " ".join(struck.warnings)
    assert 0.01 < struck.to_dict()["neighbours"][0]["amplitude_m"] / struck.amplitude_m < 0.5
    assert used(sb.check(plain(neighbour=HOUSE | {"at": metres(2.5, 0)})))["neighbour-velocity"] > 1
    with pytest.raises(sb.InputError, match="layered"):
        plain(neighbour=HOUSE, analysis__methods=["barkan"])
