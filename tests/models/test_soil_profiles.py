"""Confinement by hand, and the reach of each motion by integrating point loads."""

import numpy as np
import pytest
from scipy.integrate import dblquad, quad

import stillblock as sb
from stillblock.models.ground.correlations import hardin_modulus, seed_idriss_modulus
from stillblock.models.ground.profiles import Confined, Layered
from tests.support import PSF, G, plain

RADIUS = np.sqrt(15.75 / np.pi)


def body(**changes):
    return sb.check(plain(**changes)).analysis.body


def test_correlations_against_the_us_forms_of_aci_351():
    """Equations 3-34 and 3-35, and table 3.3, at 900 psf."""
    angular = hardin_modulus(0.7, True, 900 * PSF) / PSF
    assert angular == pytest.approx(14_760 * 2.27**2 / 1.7 * 30, rel=0.001)
    for density, k2 in {0.3: 34, 0.4: 40, 0.45: 43, 0.6: 52, 0.75: 61, 0.9: 70}.items():
        assert seed_idriss_modulus(density, 900 * PSF) / PSF == pytest.approx(30e3 * k2, rel=0.001)


def test_confinement_by_the_soils_own_weight():
    """The block weighs less than the soil that it displaces. Sideways stress is a third."""
    buried = body(site={"top_above_grade": "0 m"})
    soil = Confined(30e3, 0.25, water_depth=1.0)
    vertical = 30e3 * (1.2 + RADIUS) - 1000 * G * (0.2 + RADIUS)
    assert soil.confining_pressure(buried) == pytest.approx(vertical * 5 / 9)
    assert soil.beside(buried) == pytest.approx(np.sqrt(30e3 * 0.6 * 5 / 9 / 100e3))


def test_confinement_by_the_block_is_boussinesqs_stress_below_the_edge():
    def stress(r, angle):
        return 3 * r / (2 * np.pi * (1 + r**2) ** 2.5)

    share = dblquad(stress, -np.pi / 2, np.pi / 2, 0, lambda angle: 2 * np.cos(angle))[0]
    bearing = (10e3 * G + 18.9 * 24e3) / 15.75
    assert Confined(0.0, 0.5).confining_pressure(body()) == pytest.approx(share * bearing, rel=0.01)


def on_the_axis(motion, z, nu):
    """Below a rigid unit disc, but for a factor: Cerruti's and Boussinesq's solutions."""

    def ring(angle):
        # Tractions go as 1/sqrt(1 - r^2), which the change of variable takes away.
        r = np.sin(angle)
        far = np.hypot(r, z)
        spread = 1 / (far + z) - r**2 / (2 * far * (far + z) ** 2)
        return (
            r
            * {
                "sliding": 1 / far + r**2 / (2 * far**3) + (1 - 2 * nu) * spread,
                "vertical": 2 * (1 - nu) / far + z**2 / far**3,
                "rocking": r**2 * (2 * (1 - nu) / far**3 + 3 * z**2 / far**5),
                "torsion": r**2 / far**3,
            }[motion]
        )

    return quad(ring, 0, np.pi / 2)[0]


@pytest.mark.parametrize(
    ("motion", "column", "radius"),
    [
        ("sliding", 0, RADIUS),
        ("vertical", 2, RADIUS),
        ("rocking", 3, (4.5 * 3.5**3 / (3 * np.pi)) ** 0.25),
        ("torsion", 5, (15.75 * (4.5**2 + 3.5**2) / (6 * np.pi)) ** 0.25),
    ],
)
def test_a_layer_counts_by_the_motion_that_is_lost_across_it(motion, column, radius):
    below = on_the_axis(motion, 1.5 / radius, 0.3) / on_the_axis(motion, 0, 0.3)
    relative = Layered((0.0, 1.5), (1.0, 0.25), 0.3).relative_modulus(body())[0, column]
    assert 1 / relative == pytest.approx(1 - below + below / 0.25)
