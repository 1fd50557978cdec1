"""Small terms and table entries, each against its own source or closed form."""

import numpy as np
import pytest

import stillblock as sb
from stillblock.models.machines import cranks, rotors
from stillblock.models.machines.machine import box_inertia
from tests.support import FOOT, HP, INCH, G

hand = sb.hand_checks


def test_each_crank_coefficient_is_a_fourier_term_however_small():
    ratio = 0.04
    angle = np.linspace(0, 2 * np.pi, 32, endpoint=False)
    speed = -np.sin(angle) * (1 + np.cos(angle) / np.sqrt(ratio**-2 - np.sin(angle) ** 2))
    for n in range(1, 7):
        force = -2 * n * np.mean(speed * np.sin(n * angle))
        torque = -n * np.mean(speed**2 * np.cos(n * angle))
        assert cranks.force_coefficient(n, ratio) == pytest.approx(force, rel=0.004)
        assert cranks.torque_coefficient(n, ratio) == pytest.approx(torque, rel=0.004)


def test_a_box_is_the_sum_of_its_slices():
    x, y, z = (np.mean(((np.arange(1000) - 499.5) * side / 1000) ** 2) for side in (1, 2, 3))
    assert box_inertia(1.0, (1, 2, 3)) == pytest.approx((y + z, x + z, x + y), rel=1e-5)


def test_api_617_above_25000_rpm():
    """ACI 351.3R-04 prints it as ten millionths of an inch, and as 250 nm."""
    assert rotors.api_617_eccentricity(500) == pytest.approx(10e-6 * INCH, rel=0.02)
    assert rotors.api_617_eccentricity(500) * 1e9 == pytest.approx(250)


def test_alpans_factors():
    """Agarwal (1989), equation 2.2, in cycles/min for 10,000 kgf on 1 m^2."""
    for soil, cycles in {"peat": 390, "plastic clay": 690, "sand": 820, "sandstone": 1110}.items():
        assert 60 * hand.alpan_frequency(10_000 * G, 1, soil) == pytest.approx(cycles)


def test_larkins_yardage():
    """Van Strien (1951), table IX, for 1000 hp."""
    yards = [hand.volume_by_power(1000 * HP, n) / (3 * FOOT) ** 3 for n in range(3, 9)]
    assert yards == pytest.approx([141, 120, 108, 100, 96, 91])


def test_damped_transmissibility_is_the_force_in_spring_and_dashpot():
    spring = 1 + 2j * 0.2 * 3
    assert hand.transmissibility(3, 0.2) == pytest.approx(abs(spring / (spring - 3**2)))


def test_a_members_own_weight_counts_by_the_square_of_its_deflected_shape():
    x = (np.arange(1000) + 0.5) / 1000
    for speed, shape in (
        (hand.beam_critical_speed, (3 * x - x**3) / 2),
        (hand.column_critical_speed, (3 * x**2 - x**3) / 2),
    ):
        lumped = speed(3000 * np.mean(shape**2), 4, 2e6)
        assert speed(0, 4, 2e6, own_weight=3000) == pytest.approx(lumped, rel=1e-5)
