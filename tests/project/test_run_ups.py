"""Run-up tables as analysers export them."""

import pytest

import stillblock as sb
from tests.project.sheet_support import readings, saved, with_run_up

FIRST, SECOND = (200, "amplitude", 0.02, 1), (200, "amplitude", 0.005, 2)
OVERALL = (200, "amplitude", 0.03, None)
ORDERS = "RPM,Overall,1X Amp,1X Phase,2X Amp\n,um pp,um pp,deg,um pp\n200,60,40,3,10\n"
PLAIN = "Speed (rpm),Velocity (mm/s)\n200,2\n"


@pytest.mark.parametrize(
    ("text", "keys", "expected"),
    [
        ("Time,RPM,1X Amplitude (um pp),1X Phase\n10:10:00,200,40,3\n", "", [FIRST]),
        (ORDERS, "", [OVERALL, FIRST, SECOND]),
        (ORDERS, "order = 2", [SECOND]),
        ("Speed [rpm],Direct (um pk),1X (um pk)\n200,30,20\n", "", [OVERALL, FIRST]),
        (",1X,,2X,\nRPM,Amp (um),Phase,Amp (um),Phase\n200,20,1,5,2\n", "", [FIRST, SECOND]),
        ("RPM,1X,,2X,\n,um,deg,um,deg\n200,20,1,5,2\n", "", [FIRST, SECOND]),
        ("RPM,Displacement (um),\n,1X,2X\n200,20,5\n", "", [FIRST, SECOND]),
        ("RPM,Order 1 (um),Order 2 (um),Order 3 (um)\n200,20,5,1\n", "", [FIRST, SECOND]),
        ("Filter,1X\nUnits,um pp\nRPM,Amplitude\n200,40\n", "", [FIRST]),
        ("RPM,Amplitude (um),Temp (C)\n200,20,61\nMax,20\n", "order = 1", [FIRST]),
        ("RPM,Amplitude (mm/s pk)\n200,2\n", "", [(200, "peak", 2, None)]),
        (f"Detection: Peak\n{PLAIN}", "", [(200, "peak", 2, None)]),
        (f"Detector,0-pk\nDirection: Horizontal\n{PLAIN}", "", [(200, "peak", 2, None)]),
        (f"Scaling: RMS\nAverages,4\nOverlap,50%\n{PLAIN}", "", [(200, "rms", 2, None)]),
        ("RPM,Amplitude (um),Velocity (mm/s)\n200,30,2\n", "", [OVERALL, (200, "rms", 2, None)]),
    ],
)
def test_exports_are_read_and_saved(tmp_path, text, keys, expected):
    project = with_run_up(tmp_path, text, keys)
    assert readings(project) == readings(saved(tmp_path, project)) == expected


def test_columns_that_are_left_are_named(tmp_path):
    (warning,) = with_run_up(tmp_path, ORDERS, "order = 1").warnings
    assert all(name in warning for name in ("Overall", "1X Phase", "2X Amp"))


def test_one_mark_is_one_resonance(tmp_path):
    text = "RPM,Amplitude (um),Velocity (mm/s),Resonance\n200,30,2,yes\n"
    measured = with_run_up(tmp_path, text).basis.installation.measurements
    assert [reading.resonance for reading in measured] == [True, False]


@pytest.mark.parametrize(
    ("text", "keys", "cause"),
    [
        ("RPM,1X (um)\n200,20\n", "order = 2", "of order 1, but the project says order = 2"),
        ("RPM,Overall (um)\n200,20\n", "order = 1", "overall, but"),
        ("RPM,3X (um)\n200,20\n", "", "no such load"),
        (f"Peak hold was on\n{PLAIN}", "", "may change the scale"),
        (f"Detection: Peak\nValues are rms\n{PLAIN}", "", "disagrees"),
        (f"Readings x10\n{PLAIN}", "", "may change the scale"),
        (f"Units: in/s\n{PLAIN}", "", "units disagree"),
        (f"Direction,Vertical\n{PLAIN}", "", 'direction = "y"'),
        (f"{PLAIN}Speed (rpm),Velocity (in/s)\n300,1\n", "", "another table"),
        (f"{PLAIN}Point 2\n300,1\n", "", "another table"),
        ("RPM,Amp (um),Point\n200,20,A\n200,30,B\n", "", "one file for each point"),
        ("RPM,Amp (um),Ch 2 (um)\n200,20,50\n", "", 'the column "Ch 2'),
        ("RPM,Amp (um)\n200,20,50\n", "", "not understood"),
        ("RPM,Amp (um),Unit\n200,20,mil\n", "", "units disagree"),
        ("RPM,Amp (m)\n200,20\n", "", "no instrument"),
    ],
)
def test_what_is_in_doubt_is_refused(tmp_path, text, keys, cause):
    with pytest.raises(sb.InputError, match=cause):
        with_run_up(tmp_path, text, keys)
