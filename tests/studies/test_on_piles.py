"""The studies on piles: their loads, their choices and what is handed over."""

import io

import ezdxf
import numpy as np
import pytest

import stillblock as sb
from stillblock.concrete.supports.pile_loads import head_loads
from stillblock.models.axes import carry
from stillblock.models.supports.piles.pile import own_axes
from stillblock.project.project import from_text
from stillblock.report.contents import page
from stillblock.report.drawing.dxf import dxf
from stillblock.report.drawing.sheet import sheet_of
from tests.support import (
    least_by_brute_force,
    matrices,
    metres,
    misfit,
    on_piles,
    rule,
    span,
    used,
    with_defaults,
)

LISTED = {"rows": None, "columns": None, "spacing": None}
GRID = [(x, y) for y in (-0.75, 0.75) for x in (-1.5, 0, 1.5)]


def listed(places, **more):
    return LISTED | {"at": [metres(*at) for at in places]} | more


@pytest.mark.slow
@pytest.mark.parametrize("batter", [0, "1:5"])
def test_stated_places_give_the_grid_wherever_it_stands(batter):
    """A hair out of symmetry, the whole group is solved at once."""
    grid = matrices(on_piles({"batter": batter}), [0, 6])
    moved = np.add(GRID, (0.3, -0.2))
    moved[1, 0] += 1e-4
    arm = carry(np.array([0.3, -0.2, 0]))
    assert (
        misfit(matrices(on_piles(listed(moved, batter=batter)), [0, 6]), arm @ grid @ arm.T) < 1e-3
    )


@pytest.mark.slow
def test_a_range_of_modulus_gives_each_end_as_if_it_were_alone():
    ranged = sb.check(on_piles(soil__shear_modulus=span(20, 60, "MPa"), soil__damping=0.05))
    ends = [
        sb.check(on_piles(soil__shear_modulus=f"{g} MPa", soil__damping=0.05)) for g in (20, 60)
    ]
    assert ranged.amplitude_m == pytest.approx(ends[0].amplitude_m, rel=0.005)
    for end, side in zip(ends, ("min_hz", "max_hz"), strict=True):
        bands = np.array([getattr(peak, side) for peak in ranged.resonance_bands])
        solved = [peak.min_hz for peak in end.resonance_bands if peak.min_hz < 30]
        assert len(solved) > 2 and all(np.abs(bands / hz - 1).min() < 0.005 for hz in solved)
    # The piles do not stiffen with the soil.
    assert min(peak.max_hz / peak.min_hz for peak in ranged.resonance_bands) < 0.95 * 3**0.5


def test_the_static_loads_on_raked_piles_balance_those_on_the_cap():
    push = {"at": metres(0.4, 0.2, 0.5), "fx": "30 kN", "fy": "-50 kN", "mz": "20 kN*m"}
    places = [(-1.5, -1), (1.4, -1.1), (1.6, 1), (-1.2, 1.2), (0.1, 0)]
    analysis = sb.check(
        on_piles(listed(places, batter="12 deg"), machine__static_load=push)
    ).analysis
    layout = analysis.installation.support.piling.layout_of(analysis.designs)
    assert (layout.batters > 0).tolist() == [True] * 4 + [False]
    in_pile_axes = head_loads(analysis, 0, slice(6)).static[0, 0, 0].reshape(-1, 2, 3, 1)
    loads = (own_axes(layout.batters, layout.towards)[:, None] @ in_pile_axes).reshape(-1, 6, 1)
    total = (carry(np.pad(places, ((0, 0), (0, 1)))) @ loads).sum(axis=0)[:, 0]
    assert total == pytest.approx(analysis.static_loadings[0].mean[0], rel=1e-6)


def test_four_piles_share_a_vertical_force_and_the_corners_of_nine_take_more():
    shaken = {"machine__1__load": {"at": [0, 0, 0], "fz": "40 kN"}}
    four = sb.check(on_piles({"columns": 2}, soil__radiation_share=1, **shaken))
    loads = four.to_dict()["piles"]["loads"]
    assert [row["dynamic_axial_n"] for row in loads] == pytest.approx(
        [four.analysis.reaction[0, 2] / 4] * 4
    )
    nine = sb.check(on_piles({"rows": 3, "spacing": "1.2 m"})).to_dict()["piles"]["loads"]
    assert nine[0]["static_axial_n"] > 1.5 * nine[4]["static_axial_n"]


def test_a_stated_moment_and_a_rated_length_are_judged():
    plain, rated = (
        sb.check(on_piles(piles)) for piles in ({}, {"moment": "1 kN*m", "rated_length": "16 m"})
    )
    assert "pile-moment" not in used(plain) and not rule(rated, "pile-moment").passes
    assert rule(rated, "pile-compression").limit == pytest.approx(300e3 * 12 / 16)


@pytest.mark.parametrize("batter", [0, "15 deg"])
def test_a_very_stiff_cap_gives_the_rigid_answer(batter):
    shaken = {"machine__1__load": {"at": [0, 0, 0], "fz": "40 kN"}, "soil__radiation_share": 1}
    project = on_piles({"batter": batter}, concrete={"modulus": "3e5 GPa"}, **shaken)
    result = sb.check(with_defaults(project))
    elastic = {
        judgement.rule.name: judgement.utilisation for judgement in result.verification.judgements
    }
    assert elastic == pytest.approx({name: used(result)[name] for name in elastic}, rel=0.01)


def test_a_thin_cap_on_stiff_piles_loads_them_as_a_continuous_beam():
    """Under its own weight, the middle support of two equal spans takes 10/16 of it."""
    piles = {"rows": 2, "spacing": None} | listed(
        [(x, y) for y in (-0.3, 0.3) for x in (-10, 0, 10)]
    )
    piles |= {"diameter": "0.1 m", "modulus": "300 GPa", "length": "1 m", "tip": "end-bearing"}
    block = {"length": "20.1 m", "width": "0.8 m", "height": "0.5 m"}
    light = {"machine__1__mass": {"weight": "1 kg", "at": [0, 0, 0]}, "machine__idle": True}
    result = sb.check(with_defaults(on_piles(piles, block=block, **light)))
    loads = -head_loads(result.verification.analysis, 0, slice(2, 3)).static[0, 0, 0, :, 0]
    assert (loads[1] + loads[4]) / loads.sum() == pytest.approx(10 / 16, rel=0.05)


@pytest.fixture(scope="module")
def sized():
    piles = {"rows": 2, "columns": 2, "spacing": "2.4 m", "length": span(8, 9, "m")}
    piles |= {"batter": [0, "1:3"], "batter_direction": "y"}
    block = {"length": "3.6 m", "width": "3.4 m", "height": span(1, 1.4, "m")}
    limits = {"amplitude": "0.088 mm"}
    return sb.size(on_piles(piles, block=block, limits=limits, search__step="200 mm"))


def test_size_chooses_the_batter_and_the_length(sized):
    assert sized.passes and sized.to_dict()["piles"]["batter_deg"] == pytest.approx(
        18.435, abs=1e-3
    )
    assert sized.volume_m3 == pytest.approx(least_by_brute_force(sized.project))
    again = sb.check(from_text(sized.to_toml(), "design.toml"))
    assert again.amplitude_m == pytest.approx(sized.amplitude_m)
    assert any("rated_length" in warning for warning in sized.warnings)


def test_the_report_and_the_drawing_show_the_piles(sized):
    titles = {section.title for section in page(sized).sections if section.filled}
    assert {"The piles in the ground", "The load in each pile", "Efficiency of the group"} < titles
    space = ezdxf.read(io.StringIO(dxf(sheet_of(sized)))).modelspace()
    assert any("1 in 3" in text.dxf.text for text in space.query("TEXT"))
    # Each pile has its outline and an arrow in plan, and each section shows two.
    assert len(space.query('LWPOLYLINE[layer=="PILE"]')) == 12


@pytest.mark.slow
@pytest.mark.parametrize("verify", [False, True])
def test_calibrate_recovers_the_soil_round_piles(verify):
    point = {"at": [0, 0, "1 m"]}
    model = {"analysis__verify": verify}
    true = sb.check(
        on_piles(
            {"columns": 2}, soil__shear_modulus="18 MPa", soil__damping=0.1, point=point, **model
        )
    )
    analysis = (true.verification or true).analysis
    speeds = np.arange(4.0, 13.0, 2.0)
    (harmonic,) = analysis.installation.machines[0].harmonics
    read = analysis.steady(
        analysis.scenarios[0], harmonic, np.full(len(speeds), 18e6), speeds
    ).amplitude[:, 1]
    readings = [
        point | {"direction": "y", "speed": f"{60 * hz} rpm", "amplitude": f"{value:.6e} m"}
        for hz, value in zip(speeds, read, strict=True)
    ]
    fitted = sb.calibrate(on_piles({"columns": 2}, measurement=readings, **model))
    assert fitted.shear_modulus.value == pytest.approx(18e6, rel=0.01)
    assert fitted.damping.value == pytest.approx(0.1, rel=0.03)
    assert not fitted.calibrated.warnings and fitted.diagnosis


@pytest.mark.parametrize("typed", ["1:4", "4:1", "1 in 4", "1H:4V", 0.25, "25 %", "14.0362 deg"])
def test_a_batter_as_people_write_it(typed):
    (batter,) = on_piles({"batter": typed}).basis.installation.support.piling.batters
    assert np.tan(batter) == pytest.approx(0.25, rel=1e-5)


@pytest.mark.parametrize(
    ("piles", "cause"),
    [
        ({"rows": 13, "columns": 12}, "156 piles, and a group may have at most 144"),
        ({"batter": 15}, "from 0 to 30 degrees"),
        ({"batter": "1:1"}, "from 0 to 30 degrees"),
        ({"side": "0.3 m"}, "diameter and side are both given"),
        ({"wall": "0.3 m"}, "thicker than half"),
        ({"at": [[0, 0]]}, "rows cannot be given too"),
        (listed([(0, 0), (2, 0), (0.2, 0)]), "piles 1 and 3 overlap"),
        ({"spacing": None}, "give rows, columns and spacing"),
        ({"soft_depth": "11 m"}, "firm soil"),
    ],
)
def test_wrong_piles_are_refused(piles, cause):
    with pytest.raises(sb.InputError, match=cause):
        on_piles(piles)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("tip", "rock", "words"),
    [("end-bearing", "15 m", "do not reach the rock"), ("floating", "10 m", "pinned to it")],
)
def test_the_depth_of_rock_decides_whether_piles_bear_on_it(tip, rock, words):
    assert any(words in w for w in sb.check(on_piles({"tip": tip}, soil__rock_depth=rock)).warnings)


@pytest.mark.slow
def test_a_buried_cap_has_its_piles_in_the_layers_below_it():
    layers = [{"thickness": "3 m", "shear_modulus": "15 MPa"}, {"shear_modulus": "60 MPa"}]
    layered = {"soil__shear_modulus": None, "soil__layer": layers}
    buried = matrices(on_piles(site={"top_above_grade": "0.2 m"}, **layered), [0, 5])
    layers[0]["thickness"] = "2 m"
    assert misfit(buried, matrices(on_piles(**layered), [0, 5])) < 1e-6
