"""Soil from a spreadsheet: read rightly, or refused."""

import io

import pytest
from openpyxl import Workbook

from stillblock.project.errors import InputError
from stillblock.project.pasting import pasted_soil, with_soil
from stillblock.project.project import from_text
from stillblock.project.sheets.grid import grid_of
from stillblock.project.units.display import Units
from tests.support import PLAIN_RIGID

LAYERS = [
    {"thickness": "2.5 m", "shear_wave_velocity": "150 m/s", "unit_weight": "17.5 kN/m³"},
    {"thickness": "4 m", "shear_wave_velocity": "220 m/s", "unit_weight": "18 kN/m³"},
    {"shear_wave_velocity": "400 m/s", "unit_weight": "20 kN/m³"},
]
CLEAN = "Thickness (m),Vs (m/s),Unit weight (kN/m³)\n2.5,150,17.5\n4,220,18\n,400,20\n"


def read(text):
    return pasted_soil(grid_of(text if isinstance(text, bytes) else text.encode(), "s"), Units())


def workbook():
    book = Workbook()
    content = io.BytesIO()
    for row in (
        ["H [m]", "Vs [m/s]", "Density [kN/m3]"],
        [2.5, 150, 17.5],
        [4, 220, 18],
        [None, 400, 20],
    ):
        book.active.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.encode("utf-16"),
        CLEAN.encode("cp1252"),
        CLEAN.lower().replace("kn", "kN").replace(",", ";").replace(".", ","),
        workbook(),
        "Borehole 3\nSoil\tFrom\tTo\tVs\t\u03b3\n\tm\tm\tm/s\tkN/m3\nfill\t0\t2.5\t150\t17.5\n"
        "clay\t2.5\t6.5\t220\t18\nsand\t6.5\t30\t400\t20\n",
        "Depth (m),Vs (m/s),Unit weight (kN/m3)\n0-2.5,150,17.5\n2.5 to 6.5,220,18\n>6.5,400,20\n",
        "Top (mm),Vs,gamma\n0,150 m/s,17.5 kN/m3\n2500,220 m/s,18 kN/m3\n6500,0.4 km/s,20 kN/m3\n",
        "Layer,Unit,1,2,3\nThickness,m,2.5,4,inf\nVs,m/s,150,220,400\n"
        "Unit weight,kN/m3,17.5,18,20\n",
    ],
)
def test_one_profile_however_it_is_laid_out(text):
    assert read(text).rows == LAYERS


def test_one_soil_with_ranges_and_its_allowable_pressure():
    soil = read(
        "Parameter,Value,Unit\nShear modulus Gmax,60 - 90,MPa\nPoisson's ratio,0.35,-\n"
        "Allowable bearing pressure,1.5,bar\nDamping,4,%\nCohesion,25,kPa\n"
    )
    assert soil.whole == {
        "shear_modulus": {"min": "60 MPa", "max": "90 MPa"},
        "poisson": 0.35,
        "material_damping": 0.04,
        "allowable_pressure": "150 kPa",
    }
    assert "Cohesion" in soil.warnings[-1]


def test_g_max_beside_g_min_is_the_top_of_a_range():
    soil = read("G min (MPa),G max (MPa)\n60,90\n").whole
    assert soil == {"shear_modulus": {"min": "60 MPa", "max": "90 MPa"}}


def test_the_layers_replace_the_soils_stiffness_in_the_project():
    pasted = read("Thickness (m),N60\n3,8\n12,25\n")
    assert "go on downwards" in pasted.warnings[0]
    project = from_text(with_soil(PLAIN_RIGID, pasted), "p.toml")
    assert project.basis.stated("soil", "layer", 1, "spt", "n60").low == 25
    assert project.basis.stated("soil", "shear_modulus") is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Thickness (m),E (MPa),N\n2,30,12\n", "no stiffness"),
        ("Thickness,Vs (m/s)\n2,150\n,200\n", "unit is missing"),
        ("Depth (m),Vs (m/s)\n2,150\n6,200\n", "top or the bottom"),
        ("From (m),To (m),Vs (m/s)\n0,2,150\n3,6,200\n", "where the last one ends"),
        ("From (m),To (m),Vs (m/s)\n1,2,150\n2,6,200\n", "starts at 0"),
        ("To (m),H (m),Vs (m/s)\n2,3,150\n6,4,200\n", "do not give its thickness"),
        ("Vs (m/s),G (MPa)\n150,40\n", "one measure"),
        ("Vs (m/s),Vs (ft/s)\n150,490\n", "give this once"),
        ("Vs (m/s),nu\n150,0.3\n200,0.3\n", "needs a thickness"),
        ("H (m),Vs (m/s)\n2,150\n3,soft\n,300\n", "not a finite number"),
        ("H (m),Vs (m/s)\nft,ft/s\n2,150\n,300\n", "not the unit"),
        ("Moduli in thousands\nH (ft),G (psi)\n2,15\n,30\n", "scale"),
        ("Depths below the base\nH (m),G (MPa)\n2,15\n,30\n", "ground surface"),
        ("H (m);G (kPa)\n2;45.000\n;80.000\n", "thousands mark"),
    ],
)
def test_what_could_be_misread_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
