"""Nothing that is added to a sheet is dropped in silence, and no file brings a traceback."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.fuzz import fuzz
from stillblock.project.errors import InputError
from stillblock.project.sheets.grid import read_grid
from stillblock.project.sheets.load_sheet import read_load_sheet
from stillblock.project.sheets.run_up import read_run_up
from tests.project.sheet_support import rows_of, text_of

LOAD_SHEETS = [
    "Speed: 300 rpm,,,\n,Unit,Primary,Secondary\nHorizontal force,kN,12,3\nMz,kN m,9,2",
    "Order,Fy (kN),Mz (kN m)\n1,12,9\n2,3,2",
    ",1x,,2x,\n,Force (kN),Couple (kNm),Force (kN),Couple (kNm)\nVertical,12,9,3,2",
]
RUN_UPS = [
    "Speed (rpm),Amplitude (mm p-p)\n200,0.04\n250,0.12",
    "Detection: Peak,,\nRPM,1X,Velocity\n,um,mm/s\n200,40,2\n250,90,5",
]
WORDS = st.sampled_from(["Gas", "Rod load", "checked", "Rev", "Weight", "Temp", "see p", "Wał"])
NAMES = st.builds("{} zq{}".format, WORDS, st.text("abcdefg", max_size=3))
FILLING = st.sampled_from(["", "7", "0.5", "450 kW", "90 kN", "ok", "2024-03-05"])


@st.composite
def with_a_stray(draw, sheets):
    """A sheet, the same with a stray row, column or remark, and the stray's name."""
    clean = rows_of(draw(st.sampled_from(sheets)))
    name = draw(NAMES)
    by_column = draw(st.booleans())
    lines = [list(line) for line in (zip(*clean, strict=True) if by_column else clean)]
    size = len(lines[0])
    stray = draw(st.just([""] * size) | st.lists(FILLING, min_size=size, max_size=size)).copy()
    stray[draw(st.integers(0, size - 1))] = name
    lines.insert(draw(st.integers(0, len(lines))), stray)
    return clean, list(zip(*lines, strict=True)) if by_column else lines, name


@pytest.mark.slow
@pytest.mark.parametrize(
    ("read", "result", "sheets"),
    [(read_load_sheet, "orders", LOAD_SHEETS), (read_run_up, "readouts", RUN_UPS)],
)
@settings(max_examples=40)
@given(data=st.data())
def test_a_stray_is_refused_or_named(tmp_path_factory, read, result, sheets, data):
    def read_rows(rows):
        path = tmp_path_factory.getbasetemp() / "stray.csv"
        path.write_text(text_of(rows), "utf-8")
        return read(read_grid(path))

    clean, changed, name = data.draw(with_a_stray(sheets))
    expected = getattr(read_rows(clean), result)
    try:
        outcome = read_rows(changed)
    except InputError:
        return
    assert name in " ".join(outcome.warnings)
    assert getattr(outcome, result) == expected


def test_a_brief_fuzz():
    report = fuzz(seed=1, count=200)
    assert not report.failures
    assert len(report.tried) == 6
    assert report.read.total() > 30
