"""The soil methods' tables, worked by hand on bases that are long, embedded, skew or over rock."""

from dataclasses import replace

import numpy as np
import pytest
from shapely import affinity, box

import stillblock as sb
from stillblock.models.structures.outlines import polygonal_base
from stillblock.models.supports.footings import half_space, pais_kausel
from tests.support import G, impedance, plain

MODULUS, DENSITY = 80e6, 18e3 / G
WAVE = np.sqrt(MODULUS / DENSITY)
TOPPLING = 10e3 * G * 2.2 + 18.9 * 24e3 * 0.6


def test_a_disc_by_agarwals_table():
    """Agarwal (1989), table 3.1, for a radius of 2 m and Poisson's ratio 1/4."""
    radius = np.full((1, 6), 2.0)
    stiffness = half_space.disc_stiffness(np.ones((1, 6)), 0.25, radius)[0]
    assert stiffness == pytest.approx([48 / 5, 48 / 5, 32 / 3, 256 / 9, 256 / 9, 128 / 3])
    ratios = half_space.mass_ratios(np.full((1, 6), 32.0), 0.25, 1.0, radius)[0]
    assert ratios == pytest.approx([5 / 6, 5 / 6, 3 / 4, 9 / 32, 9 / 32, 1])
    damping = half_space.radiation_damping(np.full((1, 6), 4.0))[0]
    assert damping == pytest.approx([0.14375, 0.14375, 0.2125, 0.015, 0.015, 1 / 18])


def test_whitmans_factors_at_a_depth_of_one_radius_and_of_a_half():
    """With Poisson's ratio 1/4, so that 1 - nu is 0.75 and 2 - nu is 1.75."""
    stiffening, damping = half_space.embedment_factors(np.array([[1.0], [0.5]]), 0.25)
    for row, sliding, vertical, rocking, torsion in (
        (stiffening[0], 1.9625, 1.45, 1 + 0.9 + 0.35, 3.67),
        (stiffening[1], 1.48125, 1.225, 1 + 0.45 + 0.35 / 8, 2.335),
        (damping[0] * stiffening[0] ** 0.5, 4.325, 2.425, 1 + 0.525 + 1.05, 1),
    ):
        assert row == pytest.approx([sliding, sliding, vertical, rocking, rocking, torsion])


def test_rock_under_a_buried_base():
    site = {"top_above_grade": "0.2 m"}
    keys = {"site": site, "analysis__methods": ["half-space"]}
    deep, shallow = (sb.check(plain(soil__rock_depth=h, **keys)) for h in (None, "7 m"))
    plan = np.sqrt(15.75 / np.pi)
    about_x = (4.5 * 3.5**3 / (3 * np.pi)) ** 0.25
    about_y = (3.5 * 4.5**3 / (3 * np.pi)) ** 0.25
    gain = np.array([plan / 2, plan / 2, 1.28 * plan, about_x / 6, about_y / 6, 0]) / 6
    stiffer = np.diag(impedance(shallow, 1.0)[0]) / np.diag(impedance(deep, 1.0)[0])
    assert stiffer == pytest.approx(1 + gain)

    support = shallow.basis.installation.support
    body = shallow.analysis.body
    footing = support.footing(body, np.array([MODULUS]))[0]
    shear = WAVE / (4 * 6)
    lysmer = 3.4 * WAVE / (4 * np.pi * 0.67 * 6)
    cutoffs = 2 * np.pi * np.array([[shear, shear, lysmer, lysmer, lysmer, shear]])
    assert footing.cutoffs() == pytest.approx(cutoffs)
    assert footing.radiating(1.025 * cutoffs) == pytest.approx(0.5)


def test_barkans_rocking_under_a_skew_base_is_that_of_a_bed_of_springs():
    result = sb.check(plain(analysis__methods="barkan"))
    skew = polygonal_base(affinity.rotate(box(-3, -1, 3, 1), 30))
    body = replace(result.analysis.body, base=skew)
    stiffness = result.basis.installation.support.springs(body, np.array([MODULUS]), np.ones(1))[0][
        0
    ]
    along = np.array([3**0.5, 1]) / 2
    across = np.array([-1, 3**0.5]) / 2
    second = 6 * 2**3 / 12 * np.outer(along, along) + 2 * 6**3 / 12 * np.outer(across, across)
    cu = 2.26 * MODULUS / (0.67 * 10**0.5)
    assert stiffness[3:5, 3:5] == pytest.approx(2 * cu * second - TOPPLING * np.eye(2), rel=1e-8)


def rectangle(**changes):
    """B = 2 m, L/B = 2, d = 0.5 and Poisson's ratio 1/4, for which Vp/Vs is the root of 3."""
    keys = {
        "block__length": "8 m",
        "block__width": "4 m",
        "site": {"top_above_grade": "0.2 m", "side_contact": 1},
        "soil__poisson": 0.25,
        "soil__damping_cap": "none",
    }
    return sb.check(plain(analysis__methods="pais-kausel", **keys | changes))


def test_an_embedded_rectangle_by_pais_and_kausels_tables():
    """At a = 2, with material damping of 0.05."""
    p, sides = 3**0.5, 1 + (0.33 + 1.34 / 3) * 0.5**0.8
    rows = [  # On the surface; embedment; frequency; radiation.
        ((6.8 * 2**0.65 + 2.4) / 1.75, sides, 1, 12 + 2 * p),
        ((6.8 * 2**0.65 + 3.2) / 1.75, sides, 1, 10 + 4 * p),
        ((3.1 * 2**0.75 + 1.6) / 0.75, 1 + 0.375 * 0.5**0.8, 1 - 2 / 6.5, 6 + 8 * p),
        (
            7.2 / 0.75,
            1.5 + 0.4 / 2.35,
            1 - 2.24 / 6.35,
            (3 * p + 29 / 6) * 4 / 6.15 + (2 * p + 1) / 6,
        ),
        (
            (3.73 * 2**2.4 + 0.27) / 0.75,
            1.5 + 0.4 / 16.35,
            1 - 2.2 / 4.775,
            (11 * p + 13.5) * 4 / (1.8 / 2.75 + 4) + (2 + p) / 6,
        ),
        (
            4.25 * 2**2.45 + 4.06,
            1 + 1.96 * 0.5**0.9,
            1 - 1.2 / (0.8 / 1.33 + 4),
            (6 * p + 76 / 3) * 4 / 4.35,
        ),
    ]
    surface, embedment, frequency, radiation = np.array(rows).T
    six = surface * embedment * frequency * (1 + 0.1j) + 2j * radiation
    six *= MODULUS * np.array([2, 2, 2, 8, 8, 8])
    lifted = np.eye(6)
    lifted[0, 4], lifted[1, 3] = 1 / 3, -1 / 3
    k, c = impedance(rectangle(), WAVE)
    assert k + 1j * WAVE * c == pytest.approx(lifted.T @ np.diag(six) @ lifted, abs=1e3)


def table(ratio, depth, poisson):
    return pais_kausel.coefficients(
        np.array([ratio]), np.array([depth]), poisson, np.array([False])
    )


def test_the_knees_of_a_long_rectangle():
    """L/B = 5, so that a power of L/B - 1 shows."""
    long = table(5.0, 0.0, 0.25)
    assert long.softening[0, 2:] == pytest.approx([0.44, 0.57, 0.55, 0.27])
    assert long.softening_knee[0, 2:] == pytest.approx([10 / 13, 2.3968, 0.6112, 0.8 / 2.32])
    assert long.radiation_knee[0, 3:] == pytest.approx([2.1968, 0.225, 1.4 / (1 + 3 * 4**0.7)])


@pytest.mark.parametrize(("poisson", "compression"), [(0.25, 3**0.5), (0.45, 2.5), (0.5, 2.5)])
def test_pais_and_kausels_radiation_is_that_of_plane_waves_from_each_face(poisson, compression):
    """A face sends compression waves along its normal, and shear waves across it."""
    centre = np.array([0, 0, 0.35])
    half = np.array([3, 1, 0.35])
    dashpots = np.zeros(6)
    for normal, side in ((2, -1), (0, -1), (0, 1), (1, -1), (1, 1)):
        speeds, first, second = np.ones(3), *np.delete(np.eye(3) * half, normal, axis=0)
        speeds[normal] = compression
        middle = centre + side * half * np.eye(3)[normal]
        # Two Gauss points each way integrate a square exactly.
        for u, v in ((-1, -1), (-1, 1), (1, -1), (1, 1)):
            place = middle + (u * first + v * second) / 3**0.5
            motions = np.vstack([np.eye(3), np.cross(np.eye(3), place)])
            dashpots += first.sum() * second.sum() * motions**2 @ speeds
    tabulated = table(3.0, 0.7, poisson)
    assert tabulated.radiation_constant[0, :3] == pytest.approx(dashpots[:3])
    assert tabulated.radiation_rising[0, [3, 5]] == pytest.approx(dashpots[[3, 5]])
    # For rocking about y the table has (p L/B + 1) d^3 where plane waves give (p + L/B) d^3.
    assert tabulated.radiation_rising[0, 4] == pytest.approx(dashpots[4], rel=0.012)


def test_a_stated_damping_holds_at_the_motions_own_frequency():
    result = rectangle(soil__damping=0.1)
    mass = result.analysis.body.mass[0]
    omega = 100.0
    for _ in range(30):
        k, c = (matrix[2, 2] for matrix in impedance(result, omega))
        omega = np.sqrt(k / mass)
    assert c == pytest.approx(0.1 * 2 * mass * omega)
