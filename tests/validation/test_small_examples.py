"""Tschebotarioff's example in Choudhury's NPTEL lecture 26, a fan, and the other hand checks."""

import numpy as np
import pytest

import stillblock as sb
from tests.support import FOOT, HP, LBF, PSF, G, plain

hand = sb.hand_checks


def test_reduced_frequency():
    weight, area, tsf = 0.7532 * 2000 * LBF, 7.266 * FOOT**2, 2000 * PSF
    assert weight / area / tsf == pytest.approx(0.1037, abs=5e-5)
    assert 60 * hand.reduced_frequency(50, weight, area) / tsf**0.5 == pytest.approx(
        966.1, rel=5e-4
    )


def test_area_for_a_reduced_frequency_is_of_a_real_size():
    """The lecture's areas of 1e-13 ft^2 come from a slip of units."""
    result = sb.check(plain())
    vertical = result.modes.set_index("motion").min_hz["vertical"]
    reduced = hand.reduced_frequency(vertical, result.analysis.body.weight[0], 4.5 * 3.5)
    assert hand.area_for_reduced_frequency(reduced, 80e6, 0.33) == pytest.approx(4.5 * 3.5)


def test_fan_rotor():
    """A published calculation takes pounds for slugs, and gets 32,013 lbf."""
    rotor = {"weight": "20,490 lb", "eccentricity": "0.00107 in", "service_factor": 2}
    project = plain(machine__speed="894 rpm", machine__rotor=rotor | {"at": [0, 0, "1 m"]})
    assert project.basis.installation.machines[0].loads[-1].values[1] / LBF == pytest.approx(
        995, abs=1
    )


def test_free_amplitude_is_the_limit_at_high_speed():
    load = {"at": [0, 0, 0], "fz": "50 kN"}
    result = sb.check(plain(machine__speed="30000 rpm", machine__load=load))
    free = hand.free_amplitude(50e3, result.analysis.body.weight[0], 500)
    assert result.amplitude_m == pytest.approx(free, rel=0.005)


def test_critical_speeds_of_bare_members_are_near_the_exact_ones():
    exact = np.sqrt(2e6 / (3000 / G) / 4**3) / (2 * np.pi)
    assert hand.beam_critical_speed(0, 4, 2e6, 3000) == pytest.approx(np.pi**2 * exact, rel=0.01)
    assert hand.column_critical_speed(0, 4, 2e6, 3000) == pytest.approx(3.516 * exact, rel=0.02)


def test_alpan_yardage_and_reinforcement():
    assert 60 * hand.alpan_frequency(40_000 * G, 16, "sand") == pytest.approx(82_000 * 2 / 200)
    assert hand.volume_by_power(500 * HP, 6) / (3 * FOOT) ** 3 == pytest.approx(50)
    # A 5/8 in bar weighs 1.043 lb/ft, and a square foot of mesh holds two feet of it.
    assert hand.nominal_reinforcement(FOOT**2) * G / LBF == pytest.approx(2 * 1.043, rel=0.002)
