"""Strength, bars, bolts and settlement, against calculations by hand in kN and m."""

import math

import numpy as np
import pytest
import shapely

import stillblock as sb
from stillblock.concrete.codes import aci_318
from stillblock.constraints.settlement import work_settling
from stillblock.models.ground import steinbrenner
from stillblock.models.working import Working
from tests.support import metres, on_layers, on_piles, plain, rule, used

STILL = {"machine__load__fy": "0.001 kN", "machine__load__fz": "0.001 kN"}
MAT = {"thickness": "0.5 m", "extent_x": "1 m", "extent_y": "1 m"}
BOLTS = {"at": [metres(x, y) for x in (-1, 1) for y in (-0.8, 0.8)]}
PIT = {"length": "1 m", "width": "0.6 m", "depth": "0.5 m", "at": metres(0.3, 0.2)}


def near(value, rel=2e-3):
    return pytest.approx(value, rel=rel)


def test_the_strength_of_a_mat():
    result = sb.check(plain(mat=MAT, **STILL))
    net = 1.4 * ((28.9 * 24 + 98.07) / (6.5 * 5.5) - 0.5 * 24)
    hanging, depth = 1.4 * 0.5 * 24, 0.5 - 0.075 - 0.02
    pull = 0.01 * depth * 420e3
    size = math.sqrt(2 / (1 + 0.004 * 405))
    root = 1e3 * math.sqrt(30)
    by_hand = {
        "bending": (hanging / 2, 0.9 * pull * (depth - pull / (0.85 * 30e3) / 2)),
        "one-way-shear": (
            hanging * (1 - depth),
            0.75 * 0.66 * size * 0.01 ** (1 / 3) * root * depth,
        ),
        "punching": (net * 20, 0.75 * 0.083 * (2 + 20 * depth / 16) * size * root * 16 * depth),
    }
    for name, forces in by_hand.items():
        assert (rule(result, name).demand / 1e3, rule(result, name).limit / 1e3) == near(forces)


def test_the_bars_of_a_mat():
    """0.0018 x 500 = 900 mm^2/m: 16 mm at 200 mm gives 1005, and 12 mm at 150 mm only 754."""
    bottom = sb.check(plain(mat=MAT, **STILL)).to_dict()["reinforcement"]["bars"][0]
    count, length = 5.4 / 0.2 + 1, 6.4 + 2 * (0.5 - 0.05 - 0.075 - 0.008)
    assert (bottom["size"], bottom["spacing_m"], bottom["count"]) == ("16 mm", 0.2, round(count))
    assert bottom["mass_kg"] == near(count * length * 1.578)


def test_concrete_that_cannot_be_reinforced_fails():
    thin = MAT | {"thickness": "0.15 m", "extent_y": "3 m"}
    result = sb.check(plain(mat=thin, limits={"off": ["mat-rigidity"]}))
    assert used(result)["bending"] > 1
    assert not result.passes


@pytest.mark.parametrize("more", [{}, {"mat": MAT}, {"pit": PIT}, {"block__height": "4 m"}])
def test_every_bar_lies_in_the_concrete_and_the_least_content_is_met(more):
    result = sb.check(plain(reinforcement={"least_content": "40 kg/m^3"}, **more))
    points = np.vstack([path for bars in result.schedule.bars for path in bars.paths])
    inside = np.zeros(len(points), dtype=bool)
    for solid in result.basis.installation.structure.solids(result.analysis.designs):
        within = shapely.contains_xy(solid.footprint, *points[:, :2].T)
        within &= (solid.low[2] < points[:, 2]) & (points[:, 2] < solid.high[2])
        inside = inside & ~within if solid.kind == "pit" else inside | within
    assert inside.all()
    assert result.schedule.mass_kg >= 40 * result.volume_m3


def test_the_schedule_is_priced_unless_a_content_is_stated():
    prices = {"concrete": "100 /m^3", "reinforcement": "2 /kg"}
    scheduled, flat = (
        sb.check(plain(cost=prices | content)) for content in ({}, {"steel_content": "50 kg/m^3"})
    )
    assert scheduled.cost == near(1890 + 2 * scheduled.schedule.mass_kg)
    assert flat.cost == near(1890 + 2 * 50 * 18.9)


def test_a_bolt_is_sized_by_its_preload():
    """Friction must hold 80/2/2 = 20 kN, which takes 100 kN less a quarter of the weight."""
    gas = {"rod_force": "200 kN", "unbalance": "80 kN"}
    (bolt,) = sb.check(plain(machine__anchors=BOLTS, machine__gas_load=gas, **STILL)).to_dict()[
        "bolts"
    ]
    preload = 1.6 * (20 / 0.2 - 98.07 / 4)
    thread = 0.73 * math.pi * 24**2 / 4
    assert (bolt["size"], bolt["embedment_m"], bolt["preload_n"] / 1e3) == (
        "M24",
        near(0.3),
        near(preload),
    )
    assert bolt["utilisation"]["preload"] == near(preload / (0.7 * 0.640 * thread))
    assert bolt["utilisation"]["shear"] == near(1.6 * 20 / (0.65 * 0.6 * 0.8 * 0.8 * thread))
    assert bolt["utilisation"]["edge distance"] == near(6 * 24 / 950)


def test_the_cone_of_a_bolt_200_mm_deep_and_150_mm_from_an_edge():
    capacity = aci_318.breakout(np.array(0.2), np.array(0.6 * 0.45), np.array(0.15), 30e6)
    assert capacity == near(0.75 * (0.7 + 0.3 * 150 / 300) * 10 * math.sqrt(30) * 200**1.5)


@pytest.mark.parametrize("at", [(3, 0), (0.3, 0.2)], ids=["off the block", "in the pit"])
def test_a_bolt_with_no_concrete_fails(at):
    anchors = {"at": [*BOLTS["at"], metres(*at)]}
    assert used(sb.check(plain(machine__anchors=anchors, pit=PIT)))["anchor-bolts"] > 1


def test_the_gas_force():
    gas = {"bore": "400 mm", "rod_diameter": "60 mm", "suction": "500 kPa", "discharge": "1.5 MPa"}
    (gas_load,) = sb.check(plain(machine__gas_load=gas | {"guide_bolts": 4})).to_dict()["gas_loads"]
    rod = 1.2 * (1500 * 0.125664 - 500 * (0.125664 - 0.002827))
    assert [gas_load[key] / 1e3 for key in ("rod_n", "block_n", "guide_bolt_n")] == near(
        [rod, rod / 2, rod / 8]
    )


def test_a_rigid_disc_settles_as_on_a_half_space():
    block = {"diameter": "4.5 m", "height": "1.2 m"}
    result = sb.check(
        plain(block=block, soil__static_modulus="20 MPa", limits={"settlement": "1 mm"})
    )
    weight = 98.07 + 24 * 1.2 * math.pi * 4.5**2 / 4
    # The base is welded to the soil (Mossakovskii 1954), and so 2 % stiffer than a smooth one.
    spring = 4 * 20e3 / (2 * 1.33) * 2.25 * math.log(3 - 4 * 0.33) / (1 - 2 * 0.33)
    assert result.settlement_m == near(weight / spring, 0.01)
    assert not rule(result, "settlement").passes


def test_a_rigid_disc_tilts_as_on_a_half_space():
    block = {"diameter": "4.5 m", "height": "1.2 m", "offset_x": "0.2 m"}
    # Soil that keeps its volume does not slip, so the form for a smooth base holds.
    result = sb.check(plain(block=block, soil__static_modulus="20 MPa", soil__poisson=0.49))
    assert result.tilt == near(6 * 98.07 * 0.2 * (1 - 0.49**2) / (20e3 * 4.5**3), 0.02)


def test_das_example_of_a_base_on_layers():
    """Second-hand. His factor for depth is 0.71. The rigorous solution takes no such credit."""
    assert steinbrenner.factors(2, 10) == near((0.6406, 0.0311))
    printed = Working()
    for symbol, value in {"V": 300e3, "A": 2, "B": 1, "E": 10.4e6, "nu": 0.3}.items():
        printed.given(symbol, "as in the example", value)
    steinbrenner.work_centre_settlement(printed, aspect=2, depth=5)
    by_hand = printed.value_of("sh")
    assert 0.71 * by_hand == near(0.0114, 5e-3)
    layers = [(h, 60, {"static_modulus": f"{e} MPa"}) for h, e in ((2, 10), (1, 8), (2, 12))]
    block = {"length": "2 m", "width": "1 m", "height": "1 m"}
    result = sb.check(
        on_layers(layers, rock=True, soil__poisson=0.3, block=block, machine__mass__weight="252 kN")
    )
    assert 0.85 * by_hand < result.settlement_m < by_hand
    in_the_report = Working()
    work_settling(in_the_report, result.analysis)
    assert in_the_report.value_of("sh") == near(by_hand)


def test_piles_settle_less_than_their_cap_would():
    soil = {
        "shear_modulus": "30 MPa",
        "poisson": 0.4,
        "unit_weight": "18 kN/m^3",
        "static_modulus": "20 MPa",
    }
    piled, alone = sb.check(on_piles(soil=soil)), sb.check(plain(soil__static_modulus="20 MPa"))
    assert 0.2 < piled.settlement_m / alone.settlement_m < 0.7


def test_with_no_static_modulus_settlement_is_said_to_be_unchecked():
    result = sb.check(plain(limits={"settlement": "10 mm"}))
    assert result.settlement_m is None
    assert any("NOT checked" in warning for warning in result.warnings)
