"""The demand and the limit of the rules on isolators, caps and proportions, and their defaults."""

from dataclasses import replace

import numpy as np
import pytest

import stillblock as sb
from stillblock.constraints.limits import Limits, lowered_to, raised
from stillblock.constraints.proportions import fit, rigidity
from stillblock.models.analysis.table import analysis_of
from stillblock.models.structures.block import Block
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.solids import Box
from tests.support import G, impedance, metres, plain, rule, used

WEIGHT = 10e3 * G + 18.9 * 24e3
TOPPLING = 10e3 * G * 2.2 + 18.9 * 24e3 * 0.6
SPRINGS = {"stiffness": "5 MN/m", "horizontal_ratio": 0.6, "damping": 0.05, "capacity": "200 kN"}
# Four isolators stand at (+-2.1, +-1.6), 0.15 m in from the edges.
ROLL, PITCH = 20e6 * 1.6**2 - TOPPLING, 20e6 * 2.1**2 - TOPPLING
TWIST = 12e6 * (2.1**2 + 1.6**2)


def sides(result, name):
    return rule(result, name).demand, rule(result, name).limit


def isolated(**changes):
    return sb.check(
        plain(**{"soil": None, "isolators": SPRINGS | {"rows": 2, "columns": 2}} | changes)
    )


def test_four_isolators_under_a_static_moment():
    result = isolated(machine__idle=True, machine__static_load={"at": [0, 0, 0], "mx": "100 kN*m"})
    assert np.diag(impedance(result, 1.0)[0]) == pytest.approx(
        [12e6, 12e6, 20e6, ROLL, PITCH, TWIST]
    )
    extra = 5e6 * 1.6 * 100e3 / ROLL
    assert sides(result, "isolator-deflection") == pytest.approx(((WEIGHT / 4 + extra) / 5e6, 0.05))
    assert sides(result, "isolator-load") == pytest.approx((WEIGHT / 4 + extra, 200e3))
    assert sides(result, "isolator-lift") == pytest.approx((extra, WEIGHT / 4))


def test_a_couple_is_transmitted_as_forces_at_the_radius_of_gyration():
    result = isolated(machine__load={"at": [0, 0, 0], "fz": "10 kN", "mz": "20 kN*m"})
    mass = WEIGHT / G
    omega = 10 * np.pi
    polar = (10e3 * (2.5**2 + 1.5**2) + (mass - 10e3) * (4.5**2 + 3.5**2)) / 12
    vertical = 20e6 + 0.1j * omega * np.sqrt(20e6 * mass)
    twist = TWIST * (1 + 0.1j * omega * np.sqrt(mass / 12e6))
    passed = np.abs([vertical / (vertical - mass * omega**2), twist / (twist - polar * omega**2)])
    forces = np.array([10e3, 20e3 / np.sqrt((4.5**2 + 3.5**2) / 12)])
    share = np.hypot(*passed * forces) / np.hypot(*forces)
    assert sides(result, "transmissibility") == pytest.approx((share, 0.2))
    assert rule(result, "run-up-amplitude").limit == pytest.approx(5 * 0.2e-3)


def test_the_base_covers_the_isolators():
    mounts = [{"at": metres(x, y)} for x in (-2, 2) for y in (-1, 1)]
    result = isolated(isolators=SPRINGS | {"mount": mounts})
    assert sides(result, "isolator-cover") == pytest.approx((4.3, 4.5))


@pytest.mark.parametrize(("spacing", "reach"), [(1.5, 1.5), (2.5, 1.25)])
def test_a_cap_is_deep_enough_for_its_overhang_and_its_span(spacing, reach):
    piles = {"diameter": "0.4 m", "length": "12 m", "tip": "end-bearing", "rows": 2, "columns": 2}
    piles |= {"spacing": f"{spacing} m", "compression": "300 kN", "shear": "20 kN"}
    result = sb.check(plain(piles=piles, machine__idle=True))
    assert sides(result, "cap-rigidity") == pytest.approx((reach / 2.5, 1.2))


def demands(judge, structure=None, **dimensions):
    installation = replace(plain().basis.installation, structure=structure or Block())
    design = Designs.of(**{"length": 4.0, "width": 2.5, "height": 1.5} | dimensions)
    return judge(analysis_of(installation, design), Limits({"mat_slenderness": 2.5})).demand[0]


@pytest.mark.parametrize(("length", "width", "height"), [(4, 2.5, 0.6), (6, 4, 0.8), (9, 4, 0.9)])
def test_the_least_height_of_a_block(length, width, height):
    assert demands(rigidity.block_rigidity, length=length, width=width) == pytest.approx(height)


@pytest.mark.parametrize(("extent", "thickness"), [(0.5, 0.45), (2.0, 0.8)])
def test_the_least_thickness_of_a_mat_and_its_greatest(extent, thickness):
    mat = {"thickness": 0.7, "extent_x_plus": extent}
    assert demands(rigidity.mat_rigidity, **mat) == pytest.approx(thickness)
    assert demands(fit.mat_depth, **mat) == pytest.approx(0.7)


def test_a_pit_keeps_a_wall_and_a_floor():
    pitted = Block(pits=(Box("pit", (1.0, 0.6, 0.8), (0.5, -0.2, -0.4)),))
    assert demands(fit.fit, pitted) == pytest.approx([2 * 1.15, 2 * 0.65, 0.8 + 0.45])


def test_soil_over_rock():
    result = sb.check(plain(site={"top_above_grade": "0.2 m"}, soil__rock_depth="6 m"))
    assert sides(result, "soil-over-rock") == pytest.approx((1.5, 6))


def test_is_2974_measures_eccentricity_against_the_least_side():
    result = sb.check(plain(machine__mass__at=metres(0.5, 0, 1), limits__criteria="IS 2974"))
    assert sides(result, "eccentricity") == pytest.approx((0.5 * 10e3 * G / WEIGHT / 3.5, 0.05))


def test_the_usual_factor_against_lifting_is_one_and_a_half():
    pull = {"name": "pull", "load": {"at": [0, 0, 0], "fz": "50 kN"}}
    result = sb.check(plain(machine__idle=True, load_case=pull))
    assert used(result)["uplift"] == pytest.approx(1.5 * 50e3 / WEIGHT)


@pytest.mark.parametrize(("mode_over_speed", "limit"), [(1.24, 7.1e-3), (1.26, 4.5e-3)])
def test_a_support_is_rigid_with_its_mode_a_quarter_above_the_speed(mode_over_speed, limit):
    upright = plain(machine__load={"at": [0, 0, 0], "fz": "10 kN"})
    speed = sb.check(upright).modes.set_index("motion").min_hz["vertical"] / mode_over_speed
    changes = {"machine.speed": f"{speed:.9e} Hz", "limits.criteria": "ISO 10816-3 large B"}
    assert rule(sb.check(upright.changed(changes)), "velocity").limit == pytest.approx(limit)


def test_by_default_the_forcing_stays_30_percent_from_a_mode():
    result = sb.check(plain())
    assert sides(result, "frequency-ratio") == pytest.approx((5 / result.modes.min_hz.min(), 0.7))


def test_an_eased_limit_is_just_met():
    assert raised(4.0, 1.25) == pytest.approx(5)
    assert lowered_to(1.1)(2.5, 1.25) == pytest.approx(2)
    assert lowered_to(1.1)(2.5, 2.5) is None
