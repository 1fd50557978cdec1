"""Volumes, areas, prices and bending frequencies, by hand."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import dblquad
from scipy.optimize import brentq
from shapely import box

from stillblock.models.arrays import Span
from stillblock.models.cost import Rates, quantities, total_cost
from stillblock.models.structures import block, outlines
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.extended_block import ExtendedBlock
from stillblock.models.structures.shaped_block import ShapedBlock
from stillblock.models.structures.solids import Box
from stillblock.models.structures.structure import Site
from stillblock.models.supports.isolators import Isolator, Isolators
from tests.support import G, plain

SIDES = {"length": 4.0, "width": 3.0, "height": 1.5, "thickness": 0.5}
# Its mat is 5 m by 5 m.
WINGED = Designs.of(**SIDES, extent_x_plus=1.0, extent_y_plus=0.5, extent_y_minus=1.5)
ELL = box(-2, -1.5, 5, 1.5).union(box(-2, -1.5, 2, 3.5))


def work(structure, design):
    work = structure.work(design)
    return [work[name][0] for name in ("concrete", "formwork", "excavation", "underside")]


def test_a_block_with_a_mat_a_pedestal_and_a_pit():
    structure = block.Block(
        pedestals=(Box("pedestal", (1, 2, 0.5), (0, 0, 0.25)),),
        pits=(Box("pit", (1, 0.5, 0.4), (1, 0, -0.2)),),
        site=Site(0.3),
    )
    concrete, formwork = 25 * 0.5 + 12 * 1 + 1 - 0.2, 20 * 0.5 + 14 * 1 + 6 * 0.5 + 3 * 0.4
    assert work(structure, WINGED) == pytest.approx([concrete, formwork, 25 * 1.2, 25])
    assert block.Block().surface(WINGED) == pytest.approx(2 * 25 + 20 * 0.5 + 14 * 1)


def test_a_pedestal_as_wide_as_the_block_only_makes_it_taller():
    structure = block.Block(pedestals=(Box("pedestal", (4, 3, 0.5), (0, 0, 0.25)),))
    inertias = np.diag(structure.body((), Designs.of(**SIDES)).mass_matrix[0])
    about_the_base = [3**2 / 12 + 2**2 / 3, 4**2 / 12 + 2**2 / 3, (4**2 + 3**2) / 12]
    assert inertias == pytest.approx(24 * 24e3 / G * np.array([1, 1, 1, *about_the_base]))


def test_a_new_mat_round_an_old_one():
    """The old base is 6 m by 3 m, and the new one 7 m by 5 m."""
    structure = ExtendedBlock(old_thickness=0.8, old_extents=(2.0, 0.0, 0.0, 0.0))
    assert work(structure, WINGED) == pytest.approx([17 * 0.5, 24 * 0.5, 17 * 1.5, 17])
    assert structure.volume(WINGED) == pytest.approx(18 + 6 * 0.8 + 17 * 0.5)
    assert [part.reach[0] for part in structure.cantilevers(WINGED)] == pytest.approx([3, 3])


def test_an_l_shaped_mat():
    structure = ShapedBlock(outline=ELL)
    design = Designs.of(**SIDES)
    assert work(structure, design) == pytest.approx([18 + 17 * 0.5, 24 * 0.5 + 14, 29 * 1.5, 29])
    assert structure.cantilevers(design)[0].reach == pytest.approx(3)
    across = ShapedBlock(outline=box(-2, -1.5, 2, 3.5))
    assert across.cantilevers(design)[0].reach == pytest.approx(2)


def test_the_turning_integral_of_an_l():
    x0, y0 = 21 * 1.5 / 29, 8 * 2.5 / 29
    pieces = ((-2, 5, -1.5, 1.5), (-2, 2, 1.5, 3.5))
    total = sum(dblquad(lambda y, x: np.hypot(x - x0, y - y0), *p, epsabs=1e-4)[0] for p in pieces)
    assert outlines.polygonal_base(ELL).turning == pytest.approx(total, rel=1e-4)


def test_a_disc_is_an_inscribed_polygon():
    assert outlines.disc(1, 2, 0.6).area == pytest.approx(12 * 0.3**2 * np.sin(np.pi / 12))


def test_the_middle_of_a_range_is_its_geometric_mean():
    assert Span(40, 90).middle == pytest.approx(60)


def test_bending_frequencies_against_the_roots_of_the_frequency_equations():
    free, clamped = (
        brentq(lambda x, side: np.cos(x) * np.cosh(x) - side, *ends, args=(side,))
        for side, ends in ((1, (4, 5)), (-1, (1, 2)))
    )
    unit = 3500 * 0.5 / 12**0.5 / (2 * np.pi * 4**2)
    assert block.free_beam_frequency(4, 0.5) == pytest.approx(free**2 * unit, rel=0.003)
    assert block.cantilever_frequency(4, 0.5) == pytest.approx(clamped**2 * unit, rel=0.01)


def test_piles_are_priced_by_the_metre_or_else_as_concrete():
    piles = {"diameter": "0.4 m", "length": "12 m", "tip": "floating", "rows": 2, "columns": 3}
    piles |= {"spacing": "1.5 m", "compression": "300 kN", "shear": "20 kN"}
    installation = plain(piles=piles).basis.installation
    design = Designs.of(
        **SIDES, pile_rows=2, pile_columns=3, pile_spacing=1.5, pile_length=12, pile_batter=0
    )
    rates = Rates(concrete=200, formwork=40, excavation=10, reinforcement=2, steel_content=60)
    cap = 18 * (200 + 60 * 2) + 21 * 40 + 18 * 10
    in_piles = 72 * np.pi * 0.2**2
    assert installation.new_volume(design) == pytest.approx(18 + in_piles)
    assert total_cost(installation, rates, design) == pytest.approx(cap + in_piles * 320)
    by_the_metre = replace(rates, of_support={"piles": 90})
    assert total_cost(installation, by_the_metre, design) == pytest.approx(cap + 72 * 90)


def test_a_block_on_isolators_is_formed_underneath_and_not_dug_for():
    springs = Isolators((Isolator("spring", 5e6, 5e6, 0.05, 200e3),))
    installation = replace(plain().basis.installation, supports=(springs,))
    measured = quantities(installation, Rates(), Designs.of(**SIDES))
    assert (measured["formwork"][0], measured["excavation"][0]) == pytest.approx((21 + 12, 0))
