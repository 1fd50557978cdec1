"""Hand checks that compare with a mode, on a foundation that lacks that mode."""

from dataclasses import replace

import pytest

import stillblock as sb
from stillblock.report.contents import page

# The frame is so stiff that it bounces with its slab, so no mode is the deck's alone.
STIFF_TABLE_TOP = {
    "analysis": {"verify": False},
    "machine": {
        "speed": "500 rpm",
        "baseplate": {"length": "2.5 m", "width": "1.5 m"},
        "mass": {"weight": "8 t", "at": [0, 0, "0.7 m"]},
        "load": {"at": [0, 0, "0.7 m"], "fz": "0.5 kN"},
    },
    "soil": {
        "shear_modulus": "90 MPa",
        "poisson": 0.3,
        "unit_weight": "18 kN/m^3",
        "allowable_pressure": "250 kPa",
        "friction": 0.5,
    },
    "deck": {"length": "5 m", "width": "2.5 m", "thickness": "0.7 m"},
    "columns": {
        "at": [[x, y] for x in ("-1.8 m", "1.8 m") for y in ("-0.9 m", "0.9 m")],
        "height": "3.2 m",
        "length": "0.55 m",
        "width": "0.55 m",
    },
    "block": {"length": "5.5 m", "width": "4 m", "height": "1.4 m"},
}


@pytest.fixture(scope="module")
def result():
    return sb.check(sb.Project(**STIFF_TABLE_TOP))


def compared_with(result):
    """What the full analysis gives, for each hand check of the report."""
    (section,) = (section for section in page(result).sections if section.title == "Hand checks")
    return {check: full for check, _, _, full in section.parts[1].rows}


def test_the_vertical_mode_of_a_table_top_may_be_that_of_its_slab(result):
    modes = {mode.motion: mode for mode in result.mode_list}
    assert "vertical" not in modes
    expected = f"vertical mode {modes['vertical, of the slab'].min_hz:.3g} Hz"
    assert compared_with(result)["Truncated pyramid (Pauw)"] == expected


def test_a_report_is_written_where_no_listed_mode_is_vertical(result):
    others = [mode for mode in result.mode_list if "vertical" not in mode.motion]
    checks = compared_with(replace(result, mode_list=others))
    assert checks["Truncated pyramid (Pauw)"] == "no listed mode is mostly vertical"
    # This one starts from the mode's frequency, so it is left out.
    assert "Reduced frequency (Tschebotarioff)" not in checks
