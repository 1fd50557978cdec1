"""Soil reactions against the wave equation, and a group against a solution for every pile."""

import numpy as np
import pytest
from scipy.special import h2vp, hankel2, j0, j1, y0, y1

import stillblock as sb
from stillblock.models.arrays import Span
from stillblock.models.ground.soil import Soil
from stillblock.models.supports.piles import single_pile
from stillblock.models.supports.piles.single_pile import Pile
from tests.support import G, impedance, metres, plain, rule

MODULUS, DENSITY = 80e6, 18e3 / G
WAVE = np.sqrt(MODULUS / DENSITY)
PILE = Pile(0.4, 12.0, 30e9, 24e3, False)
GROUP = {
    "diameter": "0.4 m",
    "length": "12 m",
    "tip": "floating",
    "rows": 2,
    "columns": 3,
    "spacing": "1.5 m",
    "compression": "300 kN",
    "shear": "20 kN",
}
X, Y = np.array([-1.5, 0, 1.5] * 2), np.repeat([-0.75, 0.75], 3)


def reactions(a0, damping):
    """Vertical and horizontal, over G."""
    soil = Soil(Span.at(MODULUS), 0.25, 18e3, damping)
    at = np.array([MODULUS]), np.array([a0 * WAVE / 0.2])
    return np.ravel(single_pile.soil_reactions(PILE, soil, *at)) / MODULUS


@pytest.mark.parametrize("a0", [2 * 0.2 / 12, 0.4, 1.5])
def test_the_vertical_reaction_is_that_of_an_outgoing_cylindrical_wave(a0):
    size = j0(a0) ** 2 + y0(a0) ** 2
    stiffness = 2 * np.pi * a0 * (j1(a0) * j0(a0) + y1(a0) * y0(a0)) / size
    assert reactions(a0, 0.0)[0] == pytest.approx(stiffness + 4j / size)


@pytest.mark.parametrize("a0", [0.3, 1.5])
def test_the_horizontal_reaction_is_the_stress_round_a_rigid_circle(a0):
    """Potentials H1(p r) cos and H1(s r) sin, on a unit radius. Lame's constants are equal."""
    lame = 1 + 0.1j
    s = a0 / np.sqrt(lame)
    p = s / 3**0.5

    def motion(r):
        """Radial over cos, and tangential over -sin, from each potential."""
        return np.array(
            [
                [p * h2vp(1, p * r), hankel2(1, s * r) / r],
                [hankel2(1, p * r) / r, s * h2vp(1, s * r)],
            ]
        )

    weights = np.linalg.solve(motion(1.0), [1, 1])
    radial, tangential = (motion(1 + 1e-5) - motion(1 - 1e-5)) @ weights / 2e-5
    # The rim does not strain, so only gradients along the radius give stress.
    force = -np.pi * lame * (3 * radial + tangential)
    assert reactions(a0, 0.05)[1] == pytest.approx(force, rel=1e-5)


def test_at_rest_the_reactions_are_held_and_only_the_material_damps():
    held = np.array([reactions(2 * 0.2 / 12, 0.05)[0], reactions(0.3, 0.05)[1]]).real
    assert reactions(1e-9, 0.05) == pytest.approx(held * (1 + 0.1j))


def test_the_tip_is_lysmers_disc():
    """Agarwal (1989), equations 2.6 and 2.7."""
    soil = Soil(Span.at(MODULUS), 0.25, 18e3, 0.05)
    found = single_pile.tip_impedance(PILE, soil, np.array([MODULUS]), np.array([100.0]))[0]
    spring, dashpot = 4 * MODULUS * 0.2 / 0.75, 3.4 * 0.2**2 * DENSITY * WAVE / 0.75
    assert found == pytest.approx(spring * (1 + 0.1j) + 100j * dashpot)


def interaction(omega, direction=None):
    """The inverse of the matrix of Dobry and Gazetas's factors, for the six piles."""
    factors = np.eye(6, dtype=complex)
    for i, j in np.argwhere(~np.eye(6, dtype=bool)):
        gap = np.array([X[i] - X[j], Y[i] - Y[j]])
        apart = np.hypot(*gap)
        beside, ahead = (
            np.sqrt(0.2 / apart) * np.exp(-(0.05 + 1j) * omega * apart / speed)
            for speed in (WAVE, 3.4 * WAVE / (np.pi * 0.67))
        )
        in_line = 0 if direction is None else (gap[direction] / apart) ** 2
        factors[i, j] = in_line * ahead + (1 - in_line) * beside
    return np.linalg.inv(factors)


def one_pile(result, omega):
    """Axial impedance, the head's lateral matrix, and the depth of the lateral spring."""
    piles, at = result.basis.installation.support, (np.array([MODULUS]), np.array([omega]))
    vertical, horizontal = single_pile.soil_reactions(piles.pile, piles.soil, *at)
    tip = single_pile.tip_impedance(piles.pile, piles.soil, *at)
    head = single_pile.lateral_impedance(piles.pile, horizontal, at[1])[0]
    axial = single_pile.axial_impedance(piles.pile, vertical, tip, at[1])[0]
    return axial, head, (head[0, 1] / head[0, 0]).real


def test_six_piles_under_a_rigid_cap():
    result, omega, one = sb.check(plain(piles=GROUP, soil__damping_cap="none")), 60.0, np.ones(6)
    axial, head, depth = one_pile(result, omega)
    along_x, along_y = (head[0, 0] * interaction(omega, axis) for axis in (0, 1))
    upright, bending = axial * interaction(omega), 6 * (head[1, 1] - head[0, 0] * depth**2)
    six = [
        *(one @ each @ one for each in (along_x, along_y, upright)),
        *(arm @ upright @ arm + bending for arm in (Y, X)),
        Y @ along_x @ Y + X @ along_y @ X,
    ]
    # Here the factors would feed energy into torsion, so its floor on damping holds.
    assert six[5].imag < 0
    six[5] = six[5].real * (1 + 0.05j)
    lowered = np.eye(6)
    lowered[0, 4], lowered[1, 3] = -depth, depth
    k, c = impedance(result, omega)
    expected = lowered.T @ np.diag(six) @ lowered
    assert k + 1j * omega * c == pytest.approx(expected, rel=1e-4, abs=1)


def test_the_cap_on_damping_is_a_share_of_critical_at_rest():
    result = sb.check(plain(piles=GROUP, soil__damping_cap=0.1))
    critical = 2 * np.sqrt(impedance(result, 0.1)[0][2, 2] * result.analysis.body.mass[0])
    assert impedance(result, 60.0)[1][2, 2] == pytest.approx(0.1 * critical)


def test_the_corner_piles_take_more_than_an_even_share():
    push = {"at": metres(0, 0, -1.2), "fx": "40 kN", "fy": "30 kN", "my": "500 kN*m"}
    capacities = GROUP | {"tension": "50 kN"}
    result = sb.check(plain(piles=capacities, machine__idle=True, machine__static_load=push))
    weight, depth = 10e3 * G + 18.9 * 24e3, one_pile(result, 0.1)[2]
    direct, about_x, about_y = (
        (interaction(0).real @ motion).max() / (motion @ interaction(0).real @ motion)
        for motion in (np.ones(6), Y, X)
    )
    bending = 30e3 * depth * about_x + (500e3 + 40e3 * depth) * about_y
    assert direct > 1 / 6
    for name, demand, limit in (
        ("pile-compression", weight * direct + bending, 300e3),
        ("pile-tension", bending, weight / 6 + 50e3),
        ("pile-shear", 50e3 * direct, 20e3),
    ):
        assert (rule(result, name).demand, rule(result, name).limit) == pytest.approx(
            (demand, limit)
        )
