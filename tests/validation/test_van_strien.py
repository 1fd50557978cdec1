"""The worked examples of Van Strien (1951), with his slips put right."""

import numpy as np
import pytest

import stillblock as sb
from stillblock.models.forces.contact_pressure import corner_pressures
from stillblock.models.machines import drives
from stillblock.models.structures.plan import rectangular_base
from tests.support import FOOT, HP, INCH, LBF, POUND, PSF, rule

SOIL = {"shear_modulus": "80 MPa", "unit_weight": "110 pcf", "type": "dry clay"}


def feet(*values):
    return [f"{value} ft" for value in values]


def standing(weights, sides, speed="100 rpm", machine=None, **tables):
    """Weights in lb at (x, y) in ft, on a block of 150 pcf concrete."""
    masses = [{"weight": f"{w} lb", "at": feet(x, y, 0)} for w, x, y in weights]
    plate = {"length": "1 ft", "width": "1 ft"}
    described = {"speed": speed, "baseplate": plate, "mass": masses} | (machine or {})
    block = dict(zip(("length", "width", "height", "offset_x"), feet(*sides), strict=False))
    tables = {"soil": SOIL, "analysis": {"verify": False}} | tables
    return sb.check(
        sb.Project(machine=described, block=block, concrete={"unit_weight": "150 pcf"}, **tables)
    )


def pressures(result):
    pressure = corner_pressures(result.analysis, 0, result.analysis.reaction)
    return pressure.greatest.max() / PSF, pressure.least.min() / PSF


def test_converter():
    assert pressures(standing([(4000, 0, 0)], (5, 4, 6))) == pytest.approx((1100, 1100))


def test_i_shaped_base():
    ends = [(3, 5, 1.5), (3, 4, 9.5)]
    rectangles = [{"length": f"{a} ft", "width": f"{b} ft", "at": feet(x, 0)} for a, b, x in ends]
    mat = {"thickness": "3 ft", "rectangle": rectangles}
    computed = pressures(standing([(30_000, 1.5, 0), (24_000, 9.5, 0)], (5, 2, 3, 5.5), mat=mat))

    centroid = 191.5 / 37
    second = sum(b * a**3 / 12 + a * b * (x - centroid) ** 2 for a, b, x in [*ends, (5, 2, 5.5)])
    slope = (30_000 * (centroid - 1.5) - 24_000 * (9.5 - centroid)) / second
    direct = 70_650 / 37
    assert computed == pytest.approx((direct + slope * centroid, direct - slope * (11 - centroid)))
    # He rounds the centroid to 5.2 ft.
    assert computed == pytest.approx((2006, 1807), rel=0.02)


def test_design_a():
    torque = drives.drive_torque(1600 * HP, 200 / 60)
    assert torque / (6.33 * FOOT) / LBF == pytest.approx(6640, rel=1e-3)

    a, b = 14.67, 16.33
    loads = [(21_640, 1, 5.67), (8360, 13.67, 5.67), (30_000, 7.33, 1), (17_800, 7.33, 15.33)]
    loads = [(29_500, 0, 0)] + [(w, round(x - a / 2, 4), round(y - b / 2, 4)) for w, x, y in loads]
    computed = pressures(standing(loads, (a, b, 120_750 / 150 / (a * b))))
    about_y, about_x = (abs(sum(load[0] * load[axis] for load in loads)) for axis in (1, 2))
    direct, bending = 228_050 / (a * b), 6 * about_y / (b * a**2) + 6 * about_x / (a * b**2)
    assert computed == pytest.approx((direct + bending, direct - bending))
    # He prints 1448 and 456, having multiplied his eccentricities by 288,050 for 228,050.
    assert computed == pytest.approx((1345, 559), abs=2)


def test_design_b():
    assert drives.belt_pull(30 * HP, 25, 10 * INCH) / LBF == pytest.approx(720, rel=1e-6)
    base = rectangular_base(*np.array([[0.0], [0.0], [3.75], [3.5]]))
    assert base.turning[0] == pytest.approx(18.21, rel=0.002)
    # He prints 5230 lb, leaving the area out of the turning term.
    needed = sb.hand_checks.sliding_weight(705, 705 * 1.75, 0.12, 13.125, base.turning[0]) - 1220
    assert needed == pytest.approx(12_060, rel=0.002)

    pull = {"static_load": {"at": feet(1.75, 0, 0), "fy": "705 lb"}}
    result = standing(
        [(1220, 0, 0)],
        (3.75, 3.5, needed / 150 / 13.125),
        machine=pull,
        soil=SOIL | {"friction": 0.12},
        limits={"sliding_factor": 1},
    )
    assert rule(result, "sliding").utilisation == pytest.approx(1)


def test_corliss_engine():
    force = (150 + 400 * (1 + 10 / 60)) * POUND * 10 * INCH * (4 * np.pi) ** 2
    weight = sb.hand_checks.inertia_weight(force, 2, 0.005 * INCH, 24_000 * LBF, soil_ratio=10)
    assert weight / LBF == pytest.approx(109_939, abs=1)


def test_isolator_by_hand():
    frequency = sb.hand_checks.frequency_from_deflection(INCH / 16)
    assert 60 * frequency == pytest.approx(750, rel=0.002)
    assert 1 - sb.hand_checks.transmissibility(25 / frequency) == pytest.approx(0.67, abs=0.005)


def test_isolator_by_the_full_analysis():
    isolator = {
        "stiffness": f"{(1000 + 150 * 32) / 4 * 16} lbf/in",
        "capacity": "5 kip",
        "damping": 0,
    }
    result = standing(
        [(1000, 0, 0)],
        (4, 4, 2),
        "1500 rpm",
        {"load": {"at": [0, 0, 0], "fz": "100 lbf"}},
        soil=None,
        isolators={"rows": 2, "columns": 2} | isolator,
    )
    vertical = result.modes.set_index("motion").min_hz["vertical"]
    assert 60 * vertical == pytest.approx(750, rel=0.002)
    assert rule(result, "isolator-deflection").demand == pytest.approx(INCH / 16)
    assert 1 - rule(result, "transmissibility").demand == pytest.approx(0.67, abs=0.005)
    assert result.to_dict()["isolators"]["floor_force_n"][2] / LBF == pytest.approx(33.4, abs=0.1)
