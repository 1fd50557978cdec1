"""The method "layered" against reference results and closed forms."""

import json
import math

import numpy as np
import pytest
from scipy.optimize import brentq

import stillblock as sb
from stillblock.models.ground.green import Surface
from stillblock.models.ground.strata import Strata, Stratum
from stillblock.models.supports.layered.footprints import Footprint
from stillblock.models.supports.terms import matrices as from_terms
from tests.support import DATA, G, matrices, misfit, on_layers, plain, rigid_case

TERMS = {"xx": 0, "yy": 7, "zz": 14, "rx": 21, "ry": 28, "rz": 35, "x_ry": 4, "y_rx": 9}
REFERENCE = json.loads((DATA / "layered.json").read_text())["cases"]
DESIGNS = json.loads((DATA / "elastic/expected.json").read_text())
RIGOROUS = {"analysis__methods": ["layered"], "soil__radiation_share": 1}


@pytest.mark.slow
@pytest.mark.parametrize("case", REFERENCE, ids=range(len(REFERENCE)))
def test_reference_impedances(case):
    layers = [
        (
            layer["thickness_m"] or 1.0,
            layer["shear_modulus_pa"] / 1e6,
            {
                "poisson": layer["poisson"],
                "unit_weight": f"{layer['density_kg_m3']} kg/m^3",
                "material_damping": layer["damping"],
            },
        )
        for layer in case["layers"]
    ]
    plan = {"block__length": f"{case['length_m']} m", "block__width": f"{case['width_m']} m"}
    project = on_layers(layers, case["rock"], soil__damping_cap="none", **plan)
    computed = matrices(project, [row["hz"] for row in case["impedance"]]).reshape(-1, 36)
    for name, place in TERMS.items():
        expected = np.array([complex(*row[name]) for row in case["impedance"]])
        size = np.maximum(abs(expected), abs(expected[0]))
        assert (abs(computed[:, place] - expected) / size).max() < 0.01, name


@pytest.mark.parametrize("case", DESIGNS, ids=lambda case: case["file"])
def test_reference_designs_as_rigid_bodies(case):
    project = rigid_case(f"elastic/{case['file']}").changed({"analysis.methods": ["layered"]})
    result = sb.check(project)
    assert result.amplitude_m == pytest.approx(case["rigid"]["amplitude_m"], rel=0.01)
    strong = [(p.min_hz, p.magnification) for p in result.resonance_bands if p.magnification > 2][
        :1
    ]
    expected = [
        tuple(resonance.values()) for resonance in case["rigid"]["resonances_on_softest_soil"]
    ]
    assert np.ravel(strong) == pytest.approx(np.ravel(expected), rel=0.01)


def disc(poisson):
    block = {"diameter": "4 m", "height": "1 m"}
    return matrices(plain(block=block, soil__poisson=poisson, **RIGOROUS), [0])[0] / (
        80e6 * (1 + 0.1j)
    )


def test_a_disc_at_rest_on_incompressible_soil():
    """Welded and smooth contact agree there, so Boussinesq's, Mindlin's and Reissner's all hold."""
    expected = np.diag(
        [8 * 2 / 1.5, 8 * 2 / 1.5, 4 * 2 / 0.5, 8 * 8 / 1.5, 8 * 8 / 1.5, 16 * 8 / 3]
    )
    assert misfit(disc(0.5), expected) < 1e-4


@pytest.mark.parametrize("nu", [0.1, 0.33])
def test_a_welded_disc_at_rest(nu):
    """Mossakovskii's (1954) closed form, second-hand."""
    assert disc(nu)[2, 2] == pytest.approx(4 * 2 * np.log(3 - 4 * nu) / (1 - 2 * nu), rel=3e-4)


def test_a_square_at_rest():
    """A smooth punch has 2 pi G C/(1 - nu), and a unit square's capacitance C is 0.3667874."""
    square = plain(block__length="4 m", block__width="4 m", soil__poisson=0.5, **RIGOROUS)
    assert matrices(square, [0])[0, 2, 2].real == pytest.approx(
        4 * np.pi * 80e6 * 4 * 0.3667874, rel=5e-4
    )


def test_a_thin_layer_on_rock_is_a_bed_of_springs():
    thin = Surface(Strata((Stratum(0.01, 1e6, 0.25, 1800, 0.05),)), np.array([0.0, 1.0]))
    computed = Footprint("rectangle", (8.0, 6.0)).solved(thin)[0].real
    assert computed[:3] == pytest.approx(1e6 * 48 / 0.01 * np.array([1, 1, 3]), rel=0.005)


@pytest.mark.slow
def test_short_waves_leave_as_plane_ones():
    computed = matrices(plain(soil__material_damping=0.01, soil__poisson=0.25, **RIGOROUS), [300])[
        0
    ]
    plane = np.sqrt(80e6 * 18e3 / G) * 15.75 * np.array([1, 1, np.sqrt(3)])
    assert np.diag(computed)[:3].imag / (600 * np.pi) == pytest.approx(plane, rel=0.03)


@pytest.mark.slow
def test_a_stratum_radiates_only_above_its_cut_offs():
    soil = {"poisson": 0.25, "material_damping": 0.005}
    project = on_layers([(5, 80, soil)], True, **RIGOROUS)
    hz = np.linspace(0, 22, 441)
    computed = matrices(project, hz)
    shear = np.sqrt(80e6 * G / 18e3) / 20
    for motion, cut_off in ((0, shear), (2, np.sqrt(3) * shear)):
        term = computed[:, motion, motion] / computed[0, motion, motion].real
        assert term.imag[hz < 0.9 * cut_off].max() < 0.025
        assert term.imag[(hz > 1.1 * cut_off) & (hz < 1.2 * cut_off)].min() > 0.1
    assert hz[abs(computed[: np.searchsorted(hz, 1.3 * shear), 0, 0]).argmin()] == pytest.approx(
        shear, rel=0.01
    )


def test_the_cut_off_of_two_layers():
    upper, lower = Stratum(2, 30e6, 0.3, 1700, 0.05), Stratum(5, 120e6, 0.3, 2000, 0.05)
    ratio = 2000 * lower.shear_wave / (1700 * upper.shear_wave)
    expected = brentq(
        lambda w: np.tan(2 * w / upper.shear_wave) * np.tan(5 * w / lower.shear_wave) - ratio, 1, 76
    )
    assert Strata((upper, lower)).cutoffs[0] == pytest.approx(expected)


AWKWARD = {
    "thin and very soft": [(0.05, 2, 0.49), (math.inf, 200, 0.3)],
    "incompressible on rock": [(0.5, 30, 0.5)],
    "a stiff crust": [(0.3, 2000, 0.2), (math.inf, 20, 0.49)],
    "a soft seam": [(0.5, 300, 0.3), (0.01, 1, 0.5), (math.inf, 300, 0.3)],
}


@pytest.mark.parametrize("layers", AWKWARD.values(), ids=AWKWARD)
@pytest.mark.parametrize("plan", [("rectangle", (6.0, 4.0)), ("disc", (5.0,))], ids=lambda p: p[0])
def test_the_mesh_has_converged(layers, plan):
    strata = Strata(tuple(Stratum(h, g * 1e6, nu, 1800, 0.04) for h, g, nu in layers))
    surface = Surface(strata, np.array([0.0, 100.0, 250.0]))
    usual, finer, finest = (
        from_terms(Footprint(*plan, refined=n).solved(surface)) for n in (0, 1, 3)
    )
    assert misfit(usual, finest) < 0.007
    assert misfit(finer, finest) <= max(misfit(usual, finest), 5e-4)


@pytest.mark.slow
def test_a_staircase_of_rectangles_comes_near_to_the_disc():
    """The two are solved by different means: among distances, and among wavenumbers."""
    sides = [(4.0, 2.3), (3.2, 3.2), (2.3, 4.0)]
    parts = [{"length": f"{a} m", "width": f"{b} m", "at": [0, 0]} for a, b in sides]
    keys = {"block": {"length": "2 m", "width": "2 m", "height": "1 m"}} | RIGOROUS
    steps = on_layers([(2, 50), (1, 150)], mat={"thickness": "0.5 m", "rectangle": parts}, **keys)
    diameter = 2.03 * np.sqrt(sb.check(steps).plan_area_m2 / np.pi)
    circle = on_layers(
        [(2, 50), (1, 150)], mat={"thickness": "0.5 m", "diameter": f"{diameter:.4f} m"}, **keys
    )
    assert misfit(matrices(steps, [0, 10, 20]), matrices(circle, [0, 10, 20])) < 0.03


def test_pauws_pyramid_against_thin_slices():
    layers = [(2.0, 90e6, 1700.0), (4.0, 300e6, 2000.0)]
    z = (np.arange(6000) + 0.5) / 1000
    modulus, density = (np.where(z < 2, layers[0][n], layers[1][n]) for n in (1, 2))
    area = (5 + 0.8 * z) * (3 + 0.8 * z)
    settles = np.cumsum((1e-3 / (modulus * area))[::-1])[::-1]
    expected = 1 / settles[0], 1e-3 * (density * area * (settles / settles[0]) ** 2).sum()
    assert sb.hand_checks.pauw_pyramid(5, 3, layers, 0.8) == pytest.approx(expected, rel=0.002)
