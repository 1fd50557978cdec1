"""Piles in the ground, against a separate solution, published formulas and closed forms."""

import json

import numpy as np
import pytest

import stillblock as sb
from stillblock.models.axes import carry
from stillblock.models.ground.strata import Strata, Stratum
from stillblock.models.ground.thin_layers import soil_column, waves_of
from stillblock.models.supports.piles.rings import Patterns, between
from tests.support import DATA, G, matrices, metres, misfit, on_piles, slow_except

(GROUPS,) = (
    v for v in json.loads((DATA / "piles.json").read_text()).values() if isinstance(v, list)
)
TERMS = {
    "xx": (0, 0),
    "yy": (1, 1),
    "zz": (2, 2),
    "rx": (3, 3),
    "ry": (4, 4),
    "rz": (5, 5),
    "x_ry": (0, 4),
}
ONE = {"rows": 1, "columns": 1, "spacing": None}


def project_of(group):
    stored, layers = group["piles"], group["layers"]
    tables = [
        {
            "thickness": layer["thickness_m"] and f"{layer['thickness_m']} m",
            "shear_modulus": f"{layer['shear_modulus_pa']} Pa",
            "poisson": layer["poisson"],
            "unit_weight": f"{layer['density_kg_m3']} kg/m^3",
            "material_damping": layer["damping"],
        }
        for layer in layers
    ]
    del tables[-1]["thickness"]
    soil = {"layer": tables, "radiation_share": 1}
    if group["rock"]:
        soil["rock_depth"] = f"{sum(layer['thickness_m'] for layer in layers)} m"
    piles = {key: f"{stored[f'{key}_m']} m" for key in ("diameter", "length", "free_length")}
    piles |= {key: stored[key] for key in ("rows", "columns")}
    piles |= {
        "spacing": f"{stored['spacing_m'] or 1} m",
        "unit_weight": f"{stored['density_kg_m3']} kg/m^3",
    }
    return on_piles(piles, soil=soil)


@pytest.mark.parametrize(
    "group", slow_except(GROUPS, quick=GROUPS[1:2]), ids=lambda group: group["name"][:24]
)
def test_against_a_separate_solution(group):
    rows = group["impedance"]
    computed = matrices(project_of(group), [row["hz"] for row in rows])
    for name, (i, j) in TERMS.items():
        expected = np.array([complex(*row[name]) for row in rows])
        size = np.maximum(np.abs(expected), abs(expected[0]))
        assert (np.abs(computed[:, i, j] - expected) / size).max() < 0.055, name


def test_the_ground_at_rest_is_mindlins():
    """A point load 4 m down moves a point 6 m down and 3 m away (Mindlin 1936)."""
    nu, c, z, r = 0.3, 4.0, 6.0, 3.0
    column = soil_column(Strata((Stratum(np.inf, 1.0, nu, 1.0, 0.0),)), (c, z), 0.5, 1e-3)
    count = len(column.depths)
    source = np.abs(column.depths - c).argmin()
    computed = between(waves_of(column, 0.0), 1e-3, np.array([r]), Patterns.of_nodes(count))[0]
    near = np.hypot(r, z - c)
    far = np.hypot(r, z + c)
    k = 3 - 4 * nu
    upright = (
        k / near
        + (8 * (1 - nu) ** 2 - k) / far
        + (z - c) ** 2 / near**3
        + (k * (z + c) ** 2 - 2 * c * z) / far**3
        + 6 * c * z * (z + c) ** 2 / far**5
    )
    abreast = k / near + 1 / far + 2 * c * z / far**3 + 4 * (1 - nu) * (1 - 2 * nu) / (far + z + c)
    ours = [computed[(kind + 1) * count - 1, kind * count + source].real for kind in (4, 2)]
    assert ours == pytest.approx(np.array([upright, abreast]) / (16 * np.pi * (1 - nu)), rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("modulus", "length", "poisson"), [(10, 12, 0.4), (30, 20, 0.25), (30, 8, 0.49), (100, 12, 0.4)]
)
def test_one_pile_at_rest_against_published_formulas(modulus, length, poisson):
    """Axially by Randolph and Wroth (1978), and laterally by Gazetas (1991), both second-hand."""
    soil_changes = {"soil__shear_modulus": f"{modulus} MPa", "soil__poisson": poisson}
    (computed,) = matrices(
        on_piles(ONE | {"diameter": "0.5 m", "length": f"{length} m"}, **soil_changes), [0]
    ).real
    slender, stiff = length / 0.25, 30e3 / modulus
    zeta = np.log(2.5 * (1 - poisson) * slender)
    mu = np.sqrt(2 / (zeta * stiff)) * slender
    shaft = slender * np.tanh(mu) / mu
    ratio = (4 / (1 - poisson) + 2 * np.pi * shaft / zeta) / (
        1 + 4 * shaft / ((1 - poisson) * np.pi * stiff)
    )
    assert computed[2, 2] == pytest.approx(modulus * 1e6 * 0.25 * ratio, rel=0.12)
    young = 2e6 * modulus * (1 + poisson)
    assert computed[0, 0] == pytest.approx(young * 0.5 * (30e9 / young) ** 0.21, rel=0.12)
    assert computed[4, 4] == pytest.approx(0.15 * young * 0.5**3 * (30e9 / young) ** 0.75, rel=0.12)


@pytest.mark.slow
def test_piles_far_apart_act_alone():
    places = [(-480, 0), (480, 0), (0, 480)]
    alone = matrices(on_piles(ONE), [0, 12])
    listed = {"rows": None, "columns": None, "spacing": None, "at": [metres(*at) for at in places]}
    arms = carry(np.pad(np.array(places, dtype=float), ((0, 0), (0, 1))))[:, None]
    assert misfit(matrices(on_piles(listed), [0, 12]), (arms @ alone @ arms.mT).sum(axis=0)) < 0.005


def column(length, area, second_moment, torsion, shear_area):
    """The top of a Timoshenko column that is fixed at its foot, with z up it."""
    young, shear = 30e9, 30e9 / 2.4
    slack = 12 * young * second_moment / (shear * shear_area * length**2)
    unit = young * second_moment / (1 + slack) / length**3
    fixed_ended = np.diag([12, 12, 0, *[(4 + slack) * length**2] * 2, 0]) * unit
    fixed_ended[2, 2], fixed_ended[5, 5] = young * area / length, shear * torsion / length
    fixed_ended[0, 4] = fixed_ended[4, 0] = -6 * length * unit
    fixed_ended[1, 3] = fixed_ended[3, 1] = 6 * length * unit
    return fixed_ended


SECTIONS = {
    "round": (
        {"diameter": "0.3 m"},
        (np.pi * 0.15**2, np.pi * 0.15**4 / 4, np.pi * 0.15**4 / 2, 0.062),
    ),
    "square": ({"diameter": None, "side": "0.3 m"}, (0.09, 0.3**4 / 12, 0.141 * 0.3**4, 0.076)),
    "tube": (
        {"diameter": "0.3 m", "wall": "20 mm"},
        (np.pi * 0.28 * 0.02, 1.733e-4, 3.466e-4, 0.0093),
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("section", "degrees"), [("round", 0), ("round", 20), ("square", 0), ("tube", 10)]
)
def test_a_free_length_in_very_stiff_ground_is_a_fixed_ended_column(section, degrees):
    keys, properties = SECTIONS[section]
    piles = {"rows": 1, "columns": 2, "spacing": "3 m", "length": "3 m", "free_length": "20 m"}
    project = on_piles(piles | keys | {"batter": f"{degrees} deg"}, soil__shear_modulus="100 GPa")
    expected = np.zeros((6, 6))
    for side in (-1, 1):
        c = np.cos(np.radians(degrees))
        s = side * np.sin(np.radians(degrees))
        turn = carry(np.array([1.5 * side, 0, 0])) @ np.kron(
            np.eye(2), [[c, 0, -s], [0, 1, 0], [s, 0, c]]
        )
        expected += turn @ column(20 / c, *properties) @ turn.T
    assert misfit(matrices(project, [0])[0].real, expected) < 0.01


def test_the_free_length_has_the_mass_of_a_fixed_ended_column():
    piles = ONE | {"diameter": "0.3 m", "length": "3 m", "free_length": "8 m"}
    still, moving = matrices(on_piles(piles, soil__shear_modulus="100 GPa"), [0, 2])[:, 0, 0].real
    mass = 13 / 35 * 8 * np.pi * 0.15**2 * 24e3 / G
    assert still - moving == pytest.approx((4 * np.pi) ** 2 * mass, rel=0.03)


def test_a_batter_of_zero_gives_the_upright_group():
    """Raked piles are solved node by node, so the least batter tests that route too."""
    upright, none, least = (
        matrices(on_piles(batter), [0, 7]) for batter in ({}, {"batter": 0}, {"batter": "0.01 deg"})
    )
    assert np.array_equal(none, upright)
    assert misfit(least, upright) < 0.002


@pytest.mark.slow
def test_a_raked_pile_alone_is_about_as_stiff_along_its_own_axes():
    """Poulos and Madhav (1971), second-hand: within a few per cent, up to 30 degrees."""
    c = np.cos(0.3)
    s = np.sin(0.3)
    pair = {"rows": 1, "columns": 2, "spacing": "450 m"}
    along_its_axes = matrices(on_piles(pair | {"length": f"{12 / c:.6f} m"}), [0])[
        0
    ].real.diagonal()
    raked = matrices(on_piles(pair | {"batter": "0.3 rad"}), [0])[0].real.diagonal()
    turned = [
        c**2 * along_its_axes[0] + s**2 * along_its_axes[2],
        along_its_axes[1],
        s**2 * along_its_axes[0] + c**2 * along_its_axes[2],
    ]
    assert raked[:3] == pytest.approx(turned, rel=0.04)


@pytest.mark.slow
def test_losing_contact_is_softer_than_firm_soil_and_stiffer_than_a_free_length():
    def lateral(piles):
        rows = sb.springs(on_piles(piles), hz=[0]).to_dict()["springs"]
        return [row["real"][0][0] for row in rows]

    firm, gap = lateral({"soft_depth": "1 m"})
    _, halved = lateral({"soft_depth": "1 m", "soft_share": 0.5})
    _, whole = lateral({"soft_depth": "1 m", "soft_share": 1})
    (free,) = lateral({"length": "11 m", "free_length": "1 m"})
    assert free < gap < 1.2 * free and 1.2 * gap < halved < 0.97 * firm
    assert whole == pytest.approx(firm, rel=0.005)
