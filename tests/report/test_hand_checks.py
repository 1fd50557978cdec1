"""Hand checks that compare with a mode, on a foundation that lacks that mode."""

import stillblock as sb
from stillblock.report.contents import page

# The deck's long overhangs put six modes of swaying and bending below the vertical one.
OVERHANGING_DECK = {
    "analysis": {"verify": False},
    "machine": {
        "speed": "500 rpm",
        "baseplate": {"length": "2.5 m", "width": "1.5 m"},
        "mass": {"weight": "8 t", "at": [0, 0, "0.7 m"]},
        "load": {"at": [0, 0, "0.7 m"], "fz": "0.5 kN"},
    },
    "soil": {
        "shear_modulus": "250 MPa",
        "poisson": 0.3,
        "unit_weight": "18 kN/m^3",
        "allowable_pressure": "250 kPa",
        "friction": 0.5,
    },
    "deck": {"length": "10 m", "width": "2.5 m", "thickness": "0.7 m"},
    "columns": {
        "at": [[x, y] for x in ("-1.8 m", "1.8 m") for y in ("-0.9 m", "0.9 m")],
        "height": "3.2 m",
        "length": "0.55 m",
        "width": "0.55 m",
    },
    "block": {"length": "5.5 m", "width": "4 m", "height": "1.4 m"},
}


def test_a_report_is_written_where_no_mode_is_mostly_vertical():
    result = sb.check(sb.Project(**OVERHANGING_DECK))
    assert "vertical" not in {mode.motion for mode in result.mode_list}

    (section,) = (section for section in page(result).sections if section.title == "Hand checks")
    compared_with = {check: full for check, _, _, full in section.parts[1].rows}
    assert compared_with["Truncated pyramid (Pauw)"] == "no listed mode is mostly vertical"
    # This one starts from the mode's frequency, so it is left out.
    assert "Reduced frequency (Tschebotarioff)" not in compared_with
