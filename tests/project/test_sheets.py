"""Load sheets and run-up tables, in the forms that spreadsheets save."""

import csv
import io
import re

import openpyxl
import pytest

import stillblock as sb
from tests.support import DATA, PLAIN_RIGID, used

VENDOR = list(csv.reader((DATA / "vendor-loads.csv").read_text().splitlines()))
RUN_UP = [
    ["Run-up of K-1, 3 May", ""],
    ["Speed (rpm)", "Amplitude (mm p-p)"],
    ["200", "0.04"],
    ["250.5", "0.125"],
    ["1200", "0.3"],
]
LOAD_SHEET = '[[machine.load_sheet]]\nfile = "sheet"\nat = [0, 0, "1 m"]\n'
MEASUREMENT = '[[measurement]]\nfile = "sheet"\nat = [0, 0, 0]\ndirection = "y"\n'


def as_text(rows, delimiter=",", encoding="utf-8"):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return stream.getvalue().encode(encoding)


def as_workbook(rows):
    book = openpyxl.Workbook()
    stream = io.BytesIO()
    for row in rows:
        numbers = [re.fullmatch(r"[\d,.]+", cell) and float(cell.replace(",", "")) for cell in row]
        book.active.append(
            [c or None if n is None else n for c, n in zip(row, numbers, strict=True)]
        )
    book.save(stream)
    return stream.getvalue()


def each_cell(rows, change):
    return [[change(cell) for cell in row] for row in rows]


def european(cell):
    return cell.translate(str.maketrans(",.", ".,")) if cell[:1].isdigit() else cell


FORMS = {
    "clean": as_text,
    "xlsx": as_workbook,
    "tabs in UTF-16": lambda rows: as_text(rows, "\t", "utf-16"),
    "byte-order mark": lambda rows: as_text(rows, encoding="utf-8-sig"),
    "semicolons": lambda rows: as_text(rows, ";", "cp1252"),
    "decimal commas": lambda rows: as_text(each_cell(rows, european), ";"),
    "columns reversed": lambda rows: as_text([row[::-1] for row in rows]),
    "text numbers in xlsx": lambda rows: as_workbook(each_cell(rows, lambda c: f"{european(c)} ")),
    "upper case": lambda rows: as_text(each_cell(rows, str.upper)),
    "blank rows": lambda rows: as_text([line for row in rows for line in (["", *row], [])]),
}


def project(tmp_path, table, content):
    (tmp_path / "sheet").write_bytes(content)
    text = (
        PLAIN_RIGID[: PLAIN_RIGID.index("[[machine.load]]")]
        + LOAD_SHEET
        + PLAIN_RIGID[PLAIN_RIGID.index("[soil]") :]
    )
    (tmp_path / "p.toml").write_text(text if table == LOAD_SHEET else PLAIN_RIGID + table)
    return sb.load(tmp_path / "p.toml")


def assert_vendor_loads(built):
    first, second = built.basis.installation.machines[0].loads
    assert first.values == pytest.approx((0, 5516, 0, 0, 7999, 19_253), abs=1)
    assert second.values == pytest.approx((0, 1379, 0, 0, 0, 4881), abs=1)
    assert (first.order, second.order) == (1, 2)
    assert first.speed == second.speed == pytest.approx(1000 / 60)
    assert first.phases == (None,) * 6


@pytest.mark.parametrize("transposed", [False, True])
@pytest.mark.parametrize("form", FORMS)
def test_vendor_sheet(tmp_path, form, transposed):
    rows = [list(line) for line in zip(*VENDOR, strict=True)] if transposed else VENDOR
    assert_vendor_loads(project(tmp_path, LOAD_SHEET, FORMS[form](rows)))


@pytest.mark.parametrize(
    "text",
    [
        "Speed,1000,rpm\nOrder,Fy (lbf),Mz [kip-ft],My [kip-ft]\n1,1240,14.2,5.9\n2,310,3.6,0\n",
        "At 1000 rpm,1x,2x\nfy,1240 lbf,310 lbf\nmz,14.2 kip ft,3.6 kip ft\nmy,5.9 kip ft,-\n",
    ],
)
def test_units_in_headings_or_in_cells(tmp_path, text):
    assert_vendor_loads(project(tmp_path, LOAD_SHEET, text.encode()))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([*VENDOR, ["Rod load", "lbf", "9000", "10"]], 'the row "Rod load"'),
        ([*VENDOR[:3], [*VENDOR[3], "Peak"], [*VENDOR[4], "1500"]], 'the column "Peak"'),
        ([*VENDOR, VENDOR[4]], "given twice"),
        ([*VENDOR[:4], ["Horizontal force", "", "1240", "310"]], "unit is missing"),
        ([*VENDOR[:4], ["Horizontal force", "kNm", "1240", "310"]], "where a force belongs"),
        ([*VENDOR[:4], ["Horizontal force", "lbf", "TBA", "310"]], "not a number"),
        ([*VENDOR[:4], ["Horizontal force", "lbf", "1.240", "310"]], "thousands mark"),
        ([*VENDOR, ["Allowable vibration: 100 micron peak-to-peak"]], "may change the scale"),
        ([*VENDOR, ["Forces are not peak-to-peak"]], "may change the scale"),
        ([*VENDOR, ["Values in thousands"]], "may change the scale"),
        ([["nothing"]], "no force or couple"),
    ],
)
def test_what_is_not_understood_is_refused_by_name(tmp_path, rows, cause):
    with pytest.raises(sb.InputError, match=cause):
        project(tmp_path, LOAD_SHEET, as_text(rows))


def test_an_empty_cell_is_not_zero_in_silence(tmp_path):
    built = project(tmp_path, LOAD_SHEET, as_text([*VENDOR[:-1], [*VENDOR[-1][:3], ""]]))
    assert_vendor_loads(built)
    assert any("my of order 2" in warning for warning in built.warnings)


def test_a_plain_remark_converts_and_says_so(tmp_path):
    built = project(tmp_path, LOAD_SHEET, as_text([*VENDOR, ["All values are peak-to-peak"]]))
    load = built.basis.installation.machines[0].loads[0]
    assert load.values[1] == pytest.approx(5516 / 2, abs=1)
    assert "from peak-to-peak" in load.derivation


def test_a_speed_that_shrinks_the_loads_is_doubted_and_can_be_overridden(tmp_path):
    built = project(tmp_path, LOAD_SHEET, as_text(VENDOR))
    assert any("scaled by 0.09" in warning for warning in built.warnings)
    told = built.changed({"machine.load_sheet.speed": "300 rpm"})
    assert told.basis.installation.machines[0].loads[0].speed == 5
    assert any("states 1000 rpm" in warning for warning in told.warnings)


def test_a_saved_design_needs_no_sheet_beside_it(tmp_path):
    result = sb.check(project(tmp_path, LOAD_SHEET, as_text(VENDOR)))
    (tmp_path / "sheet").unlink()
    (tmp_path / "design.toml").write_text(result.to_toml(), "utf-8")
    assert used(sb.check(sb.load(tmp_path / "design.toml"))) == pytest.approx(used(result))


@pytest.mark.parametrize("form", FORMS)
def test_run_up_table(tmp_path, form):
    measured = project(tmp_path, MEASUREMENT, FORMS[form](RUN_UP)).basis.installation.measurements
    assert [60 * reading.speed for reading in measured] == pytest.approx([200, 250.5, 1200])
    assert [reading.value for reading in measured] == pytest.approx([20e-6, 62.5e-6, 150e-6])


def test_a_bad_reading_is_named_by_its_cell(tmp_path):
    with pytest.raises(sb.InputError, match="cell B6"):
        project(tmp_path, MEASUREMENT, as_text([*RUN_UP, ["300", "-0.1"]]))
