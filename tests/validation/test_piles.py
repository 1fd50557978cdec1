"""A pile against finite elements and Randolph and Wroth (1978, second-hand); then groups."""

import numpy as np
import pytest

from stillblock.models.arrays import Span
from stillblock.models.ground.soil import Soil
from stillblock.models.supports.piles import pile_group, single_pile
from stillblock.models.supports.piles.single_pile import Pile

ELEMENTS = 120


def setting(modulus, length, omega, end_bearing=False, poisson=0.4):
    pile, soil = Pile(0.5, length, 30e9, 24e3, end_bearing), Soil(Span.at(modulus), poisson, 18e3)
    at = np.array([modulus]), np.array([omega])
    vertical, horizontal = single_pile.soil_reactions(pile, soil, *at)
    return pile, vertical, horizontal, single_pile.tip_impedance(pile, soil, *at), at[1]


def at_the_head(element, tip_spring, held):
    """Assemble equal elements, and condense all but the head's freedoms."""
    each = len(element) // 2
    size = each * (ELEMENTS + 1)
    whole = np.zeros((size, size), dtype=complex)
    for first in range(0, each * ELEMENTS, each):
        whole[first : first + 2 * each, first : first + 2 * each] += element
    whole[-each, -each] += tip_spring
    free = [i for i in range(size) if not (held and i == size - each)]
    return np.linalg.inv(np.linalg.inv(whole[np.ix_(free, free)])[:each, :each])


@pytest.mark.parametrize("end_bearing", [False, True])
@pytest.mark.parametrize("omega", [0.1, 40, 250])
@pytest.mark.parametrize(("modulus", "length"), [(15e6, 5), (25e6, 15), (120e6, 25)])
def test_against_finite_elements(modulus, length, omega, end_bearing):
    pile, vertical, horizontal, tip, at = setting(modulus, length, omega, end_bearing)
    h, inertia = length / ELEMENTS, np.pi * 0.25**2 * 24e3 / 9.80665 * omega**2

    bar = 30e9 * np.pi * 0.25**2 / h * np.array([[1, -1], [-1, 1]])
    bar = bar + (vertical[0] - inertia) * h / 6 * np.array([[2, 1], [1, 2]])
    axial = single_pile.axial_impedance(pile, vertical, tip, at)[0]
    assert axial == pytest.approx(at_the_head(bar, tip[0], end_bearing)[0, 0], rel=0.002)

    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    bed = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]])
    beam = 30e9 * np.pi * 0.25**4 / 4 / h**3 * bending + (horizontal[0] - inertia) * h / 420 * bed
    beam = beam * np.outer([1, h, 1, h], [1, h, 1, h])
    lateral = single_pile.lateral_impedance(pile, horizontal, at)[0]
    assert lateral == pytest.approx(at_the_head(beam, 0, end_bearing), rel=0.002)


@pytest.mark.parametrize("poisson", [0.25, 0.4, 0.5])
@pytest.mark.parametrize("modulus", [10e6, 30e6, 100e6])
@pytest.mark.parametrize("length", [6, 12, 20, 35])
def test_static_axial_stiffness(modulus, length, poisson):
    pile, vertical, _, tip, at = setting(modulus, length, 0.01, poisson=poisson)
    slender, stiff = length / 0.25, 30e9 / modulus
    zeta = np.log(2.5 * (1 - poisson) * slender)
    mu = np.sqrt(2 / (zeta * stiff)) * slender
    shaft = slender * np.tanh(mu) / mu
    ratio = (4 / (1 - poisson) + 2 * np.pi * shaft / zeta) / (
        1 + 4 * shaft / ((1 - poisson) * np.pi * stiff)
    )
    ours = single_pile.axial_impedance(pile, vertical, tip, at)[0].real
    assert ours == pytest.approx(modulus * 0.25 * ratio, rel=0.12)


def efficiency(rows, columns, radii, lag):
    return pile_group.efficiency([(rows, columns, radii, [0])], 0.4, 0.05, np.array([lag]))[0]


@pytest.mark.parametrize(("rows", "columns"), [(2, 2), (2, 5), (4, 4)])
def test_group_efficiency_at_rest(rows, columns):
    radii = (6, 12, 50, 1e3, 1e7)
    found = [efficiency(rows, columns, s, 0)[:3] for s in radii]
    assert (np.real(found) < 1).all()
    assert (np.diff(np.real(found), axis=0) > 0).all()
    assert found[-1] == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize("lag", [0, 1, 3])
def test_four_piles_in_closed_form(lag):
    def factor(apart):
        return (10 * apart) ** -0.5 * np.exp(-(0.05 + 1j) * lag * apart)

    found = efficiency(2, 2, 10, lag)
    assert found[2] == pytest.approx(1 / (1 + 2 * factor(1) + factor(2**0.5)), rel=0.005)
    assert found[3] == pytest.approx(1 / (1 - factor(2**0.5)), rel=0.005)
