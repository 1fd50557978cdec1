"""Newcomb (1951): his crank arrangements, his single mass, and the reconstruction of his block."""

import numpy as np
import pytest

import stillblock as sb
from stillblock.models.machines.cranks import Throw, crank_loads, force_coefficient
from tests.support import FOOT, INCH, rigid_case

ROOT2, ROOT3 = 2**0.5, 3**0.5
# Throws as (place in cylinder spacings, crank angle, cylinder directions). Then the primary and
# secondary force, in those of one cylinder, and the primary and secondary couple.
ARRANGEMENTS = {
    "single": ([(0, 0, [90])], (1, 1, 0, 0)),
    "two at 180": ([(0, 0, [90]), (1, 180, [90])], (0, 2, 1, 0)),
    "two at 180, opposed": ([(0, 0, [0]), (0, 180, [180])], (0, 0, 0, 0)),
    "two at 90": ([(0, 0, [90]), (1, 90, [90])], (ROOT2, 0, ROOT2 / 2, 1)),
    "V at 90": ([(0, 0, [45, 135])], (1, ROOT2, 0, 0)),
    "opposed on one crank": ([(0, 0, [0, 180])], (2, 0, 0, 0)),
    "three at 120": ([(n, 120 * n, [90]) for n in range(3)], (0, 0, ROOT3, ROOT3)),
    "four at 180": ([(n, a, [90]) for n, a in enumerate([0, 180, 180, 0])], (0, 4, 0, 0)),
    "four at 90": ([(n, a, [90]) for n, a in enumerate([0, 90, 270, 180])], (0, 0, 10**0.5, 0)),
    "four at 90, paired": (
        [(n, a, [90]) for n, a in enumerate([0, 180, 90, 270])],
        (0, 0, ROOT2, 4),
    ),
    "six": ([(n, a, [90]) for n, a in enumerate([0, 120, 240, 240, 120, 0])], (0, 0, 0, 0)),
}


def unbalance(throws, counterweight=0.0):
    built = [
        Throw((x, 0, 0), 1, 4, 1, 0, counterweight, np.radians(angle), tuple(np.radians(along)))
        for x, angle, along in throws
    ]
    one, two = (np.array(load.values) for load in crank_loads(built, 1 / (2 * np.pi), (1, 2)))
    two = two / force_coefficient(2, 0.25)
    return one[1:3].max(), two[1:3].max(), one[4:].max(), two[4:].max()


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_crank_arrangement(name):
    throws, expected = ARRANGEMENTS[name]
    assert unbalance(throws) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("name", "counterweight", "force", "couple"),
    [
        ("single", 0.5, 0.5, 0),
        ("two at 180", 0.5, 0, 0.5),
        ("two at 90", 0.5, 0.707, 0.354),
        ("V at 90", 1, 0, 0),
        ("opposed on one crank", 1, 1, 0),
        ("three at 120", 0.5, 0, 0.866),
        ("four at 90, paired", 0.5, 0, 0.707),
    ],
)
def test_counterweights(name, counterweight, force, couple):
    loads = unbalance(ARRANGEMENTS[name][0], counterweight)
    assert loads[::2] == pytest.approx((force, couple), abs=1e-3)


def test_series_for_a_rod_of_four_radii():
    coefficients = [force_coefficient(order, 0.25) for order in (2, 4, 6)]
    assert coefficients == pytest.approx([0.25402, -0.00409, 0.00007], abs=1e-5)


def test_single_mass_curve():
    ratio = sb.hand_checks.amplitude_ratio
    assert 0.016 * ratio(354 / 236, 0.082) / ratio(1, 0.082) == pytest.approx(0.0045, rel=0.05)


@pytest.mark.parametrize(
    ("feet", "cycles", "inches_rms"), [(0, 472, 0.0051), (4, 596, 0.0146), (10, 698, 0.0037)]
)
def test_reconstruction_with_a_mat_on_one_side(feet, cycles, inches_rms):
    mat = {"thickness": "2 ft", "extent_y_plus": f"{feet} ft"}
    changes = {"soil.shear_modulus": "87.8 MPa", "soil.damping": 0.0804, "mat": mat}
    point = {"at": [0, f"{5 * FOOT} m", 0]}
    result = sb.check(rigid_case("newcomb").changed(changes | {"point": point, "existing": {}}))
    assert 60 * result.modes.min_hz[0] == pytest.approx(cycles, rel=0.005)
    across = result.analysis.vibrations[0].amplitude[0, 1]
    assert across / ROOT2 / INCH == pytest.approx(inches_rms, rel=0.02)
