"""Every study of a table-top, its documents, and what is refused."""

from pathlib import Path

import pytest

import stillblock as sb
from stillblock.project.project import from_text
from stillblock.report.contents import page
from stillblock.report.outputs import outputs
from tests.frames import small_frame
from tests.support import metres, plain, span, used, with_defaults

OPENING = {"length": "1.2 m", "width": "1 m", "at": [0, 0]}
PILES = {"diameter": "0.4 m", "length": "10 m", "tip": "floating", "rows": 2, "columns": 3}
PILES |= {"spacing": "1.6 m", "compression": "400 kN", "shear": "40 kN"}
RANGES = {
    "deck__thickness": span(0.3, 0.9, "m"),
    "columns__length": span(0.3, 0.6, "m"),
    "columns__width": span(0.3, 0.6, "m"),
    "search": {"step": "100 mm"},
    "limits__resonance": "avoid",
}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"columns": None}, "needs both"),
        ({"columns__rows": None}, "rows and per_row"),
        ({"columns__rows": 1, "columns__per_row": 1}, "from 2 to 24"),
        ({"deck__opening": OPENING | {"at": metres(1.9, 0)}}, "beyond the deck"),
        ({"deck__opening": OPENING | {"width": "3 m"}}, "into pieces"),
        ({"deck__opening": OPENING | {"length": "3.5 m", "width": "2.5 m"}}, "hardly bears"),
        ({"pedestal": OPENING | {"height": "1 m"}}, "has none"),
        ({"site": {"top_above_grade": "4 m"}}, "top of the slab"),
        ({"machine__baseplate__at": [0, 0, "4 m"]}, "top of the deck"),
        ({"isolators": {"stiffness": "1 MN/m", "capacity": "9 t", "rows": 2}}, "each column"),
    ],
)
def test_a_faulty_frame_is_refused(changes, words):
    with pytest.raises(sb.InputError, match=words):
        small_frame(**changes)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"block__length": "3.5 m"}, "stand on the slab"),
        ({"deck__opening": OPENING | {"at": metres(1.2, 0.8)}}, "clear of its openings"),
        ({"columns__per_row": 8}, "stand apart"),
    ],
)
def test_a_frame_that_cannot_stand_gets_no_verdict(changes, words):
    with pytest.raises(sb.InputError, match=words):
        sb.check(small_frame(**changes))


def test_pedestals_that_are_columns_point_to_the_frame():
    tall = {"length": "0.4 m", "width": "0.4 m", "height": "6 m", "at": [0, 0]}
    assert "[deck] and [columns]" in " ".join(sb.check(plain(pedestal=tall)).warnings)


def test_each_rule_of_the_frame_fails_where_it_should():
    assert sb.check(small_frame()).passes
    slender = {"columns__length": "0.2 m", "columns__width": "0.2 m", "columns__height": "10 m"}
    heavy = {
        "machine__mass__weight": "150 t",
        "deck__thickness": "0.2 m",
        "block__height": "0.25 m",
    }
    for changes, rules in (
        (slender, ("column-slenderness", "sway-stability", "column-strength")),
        (
            heavy,
            ("deck-rigidity", "deck-bending", "deck-shear", "slab-punching", "bearing-deflection"),
        ),
        ({"load_case": {"name": "earthquake", "seismic": 2.5}}, ("column-strength",)),
        ({"block__length": "4 m"}, ("slab-clearance",)),
    ):
        utilisations = used(sb.check(small_frame(**changes)))
        assert [name for name in rules if utilisations[name] <= 1] == []


@pytest.mark.slow
def test_size_gives_a_verified_frame_with_its_documents(tmp_path):
    project = small_frame(deck__opening=OPENING, site={"top_above_grade": 0}, **RANGES)
    result = sb.size(with_defaults(project))
    assert result.passes
    assert result.verified
    assert sb.check(from_text(result.to_toml(), "design.toml")).volume_m3 == result.volume_m3
    sizes = result.dimensions_m
    columns = 4 * 3.5 * sizes["column_length"] * sizes["column_width"]
    assert result.volume_m3 == pytest.approx(
        10.8 * sizes["deck_thickness"] + columns + 4.6 * 3.8 * 0.8
    )
    bars = {group.where: group for group in result.schedule.bars}
    upright = bars["columns, upright"]
    assert len(upright.paths) * upright.mesh.size.area > 0.01 * columns / 3.5
    lowest = min(path[:, 2].min() for group in bars.values() for path in group.paths)
    assert lowest == pytest.approx(0.075 - sizes["deck_thickness"] - 3.5 - 0.8, abs=0.02)
    files = {file.name: content for file, content in outputs(result, tmp_path).items()}
    assert {"report.pdf", "elastic.vtu"} < set(files)
    assert "COLUMN" in str(files["drawing.dxf"])


@pytest.mark.slow
def test_a_frame_on_piles_is_traded():
    soil = {"shear_modulus": "40 MPa", "poisson": 0.4, "unit_weight": "18 kN/m^3"}
    front = sb.trade(small_frame(piles=PILES, soil=soil, **RANGES))
    assert len(front.designs) > 1
    assert front.designs[0].amplitude_m > front.designs[-1].amplitude_m
    assert "pile-compression" in used(front.designs[0])


@pytest.mark.slow
def test_a_frames_soil_is_fitted_and_its_slab_is_extended():
    true = small_frame(modulus=60, soil__damping=0.1, point={"at": metres(0, 0, 0.8)})
    readings = [
        {"speed": f"{rpm} rpm", "at": metres(0, 0, 0.8), "direction": "z"}
        | {"amplitude": f"{sb.check(slower).analysis.vibrations[0].amplitude[0, 2]:.6e} m"}
        for rpm in (700, 900, 1100, 1300, 1500)
        for slower in [
            true.changed({"machine.speed": f"{rpm} rpm", "machine.load.speed": "1500 rpm"})
        ]
    ]
    fitted = sb.calibrate(small_frame(measurement=readings))
    assert fitted.shear_modulus.value == pytest.approx(60e6, rel=0.03)
    mat = {"thickness": "0.5 m", "extent_x": span(0, 1, "m"), "extent_y": span(0, 1, "m")}
    shaking = true.changed({"machine.speed": "1200 rpm"})
    assert used(sb.check(shaking))["frequency-ratio"] > 1
    cured = sb.retrofit(shaking.changed({"mat": mat, "search": {"step": "250 mm"}}))
    assert cured.passes
    assert cured.volume_m3 - cured.new_volume_m3 == pytest.approx(sb.check(true).volume_m3)
    assert cured.new_volume_m3 > 0
    assert {"report.pdf", "drawing.dxf"} < {file.name for file in outputs(cured, Path())}


def test_a_thin_columns_links_stand_within_half_its_depth():
    result = sb.check(small_frame(columns__length="0.35 m", columns__width="0.35 m"))
    bars = result.to_dict()["reinforcement"]["bars"]
    (links,) = (group for group in bars if group["where"] == "columns, links")
    assert links["spacing_m"] <= (0.35 - 0.08) / 2


def test_size_chooses_a_decks_thickness_with_the_defaults():
    project = small_frame(deck__thickness=span(0.25, 0.75, "m"), search__step="250 mm")
    result = sb.size(with_defaults(project), explain=False)
    assert result.passes
    assert result.verified
    assert result.dimensions_m["deck_thickness"] == pytest.approx(0.5)
    assert not sb.check(small_frame(deck__thickness="0.25 m")).passes
    assert {"The deflected shape", "Verification"} < {part.title for part in page(result).sections}
