"""Load sheets as vendors lay them out: each cell is used, named or refused."""

from itertools import zip_longest

import pytest
from openpyxl.comments import Comment

import stillblock as sb
from tests.project.sheet_support import book_of, loads, rows_of, saved, text_of, with_load_sheet

TABLE = ",Unit,Primary,Secondary\nHorizontal force,kN,12,3\nHorizontal couple,kN m,9,2\n"
LOADS = {"fy1": 12, "fy2": 3, "mz1": 9, "mz2": 2}
LIGHTER = TABLE.replace("12", "8").replace(",9", ",6")
IN_US = (
    ",Unit,Primary,Secondary\nHorizontal force,lbf,2698,674\nHorizontal couple,lbf ft,6638,1475\n"
)
MERGED = ",Primary,,Secondary,\n" + 2 * ",Force (kN),Couple (kN m)" + "\nHorizontal,12,9,3,2\n"
LETTERS = ",Unit,Primary\nFx,kN,45\nFy,kN,6\nMy,kN m,7\n"

# These read the same with rows and columns exchanged.
TURNABLE = {
    "merged headings": MERGED,
    "merged rows": "Order,Load,Value\n1,Fy,12 kN\n,Mz,9 kNm\n2,Fy,3 kN\n,Mz,2 kNm\n",
    "one load to a row": "1x Fy,12,kN\n2x Fy,3,kN\n1x Mz,9,kNm\n2x Mz,2,kNm\n",
    "units after numbers": ",1x,,2x,\nFy,12,kN,3,kN\nMz,9,kNm,2,kNm\n",
    "both names": ",1x,2x\nLateral force Fy (kN),12,3\nYawing moment Mz (kN m),9,2\n",
    "units side by side": ",,1x,2x,,1x,2x\nFy,kN,12,3,lbf,2698,674\nMz,kNm,9,2,lbf-ft,6638,1475\n",
    "units under orders": ",1x,,2x,\n,kN,lbf,kN,lbf\nFy,12,2698,3,674\n,kNm,lb-ft,kNm,lb-ft\n"
    "Mz,9,6638,2,1475\n",
    "units in two rows": ",,1x,2x\nFy,kN,12,3\n,lbf,2698,674\nMz,kNm,9,2\n,lb-ft,6638,1475\n",
    "cases side by side": ",,No load,,Full load,\n,,1x,2x,1x,2x\nFy,kN,8,3,12,1\nMz,kNm,9,1,-4,2\n",
    "a column of cases": "Case,,,1x,2x\nIdle,Fy,kN,8,3\nRated,Fy,kN,12,1\nRated,Mz,kNm,9,2\n",
    "cases in names": ",,1x,2x\nFy (unloaded),kN,8,3\nFy (loaded),kN,12,1\nMz,kNm,9,2\n",
    "max and min": ",,1x,,2x,\n,,Max,Min,Max,Min\nFy,kN,12,-10,3,-2\nMz,kNm,9,-8,2,0\n",
    "phases": ",,1x,Phase (deg),2x,Phase (deg)\nFy,kN,12,30,3,0\nMz,kNm,9,-90,2,180\n",
    "phases under orders": ",,1x,,2x,\n,,Amplitude,Phase,Amplitude,Phase\nFy,kN,12,30,3,0\n"
    "Mz,kNm,9,-90,2,180\n",
    "totals": ",,1x,2x,Total\nFy,kN,12,3,15\nMz,kNm,9,2,11\n",
    "numbered": "No.,,,1x,2x\n1,Fy,kN,12,3\n2,Mz,kNm,9,2\n",
    "frequencies": ",,1x,2x\nFrequency,Hz,5,10\nFy,kN,12,3\nMz,kNm,9,2\n",
}
UPRIGHT = {
    "title block": f"Job no.,24117,Revision,2\nDriver power,450,kW\nWeight,120,kN\n{TABLE}Page,1\n",
    "title block across": f"Job,Cylinders,Date\n24117,4,2024-03-05\n\n{TABLE}",
    "cases": f"Unloaded\n{LIGHTER}\nFull load\n{TABLE}",
    "numbered cases": f"Case 1: summer gas\n{TABLE}\nCase 2: nitrogen\n{LIGHTER}",
    "cases at one speed": f"50% load at 300 rpm\n{LIGHTER}\n100% load at 300 rpm\n{TABLE}",
    "two units": f"SI units\n{TABLE}\nUS units\n{IN_US}",
    "sections": "Primary\nFy,kN,12\nMz,kNm,9\nSecondary\nFy,kN,3\nMz,kNm,2\n",
    "sections by kind": ",1x,2x\nForces (kN)\nHorizontal,12,3\nCouples (kN m)\nHorizontal,9,2\n",
    "units in a remark": '"Forces in kN, couples in kN m"\n,1x,2x\nFy,12,3\nMz,9,2\n',
    "a motor beside the speed": f"Motor speed,1480 rpm\nSpeed,300,rpm\n400 V 50 Hz\n{TABLE}",
}


@pytest.mark.parametrize("name", [*TURNABLE, *UPRIGHT])
def test_layouts(tmp_path, name):
    text = (TURNABLE | UPRIGHT)[name]
    turned = text_of(zip_longest(*rows_of(text), fillvalue=""))
    for sheet in (text, turned) if name in TURNABLE else (text,):
        project = with_load_sheet(tmp_path, sheet)
        assert loads(project) == LOADS
        assert {load.speed for load in project.basis.installation.machines[0].loads} == {5}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (UPRIGHT["title block"], 'A1:D1 "Job no., 24117, Revision'),
        (UPRIGHT["cases"], "'Unloaded', 'Full load'"),
        (TURNABLE["phases"], 'D1:D3 "Phase (deg), 30, -90"'),
        (TURNABLE["phases"], "each load takes the worst"),
        (f"Мельница\n{TABLE}".encode("cp1251"), "cp1251"),
    ],
)
def test_the_user_is_told(tmp_path, text, words):
    assert words in " ".join(with_load_sheet(tmp_path, text).warnings)


def test_a_plain_sheet_draws_no_warning(tmp_path):
    assert not with_load_sheet(tmp_path, f"Unbalanced forces\nSpeed: 300 rpm\n{TABLE}").warnings


def test_a_sheet_key_for_a_csv_file_is_named(tmp_path):
    (warning,) = with_load_sheet(tmp_path, TABLE, 'sheet = "Loads"').warnings
    assert 'sheet = "Loads"' in warning


@pytest.mark.parametrize(
    "remark",
    [
        *("Loads are per anchor bolt", "Each of 4 cylinders", "Bearing A", "Anchor bolt loads"),
        *("For one throw", "Loads at the bearings", "kN/bolt", "Values x10", "(x 100)", "10x"),
        *("Multiplier,10", "Apply a service factor of 1.5", "Values in % of weight", "Add 20 %"),
        *("Half", "Double these for two frames", "Gas forces are not included", "In '000s"),
        *("Y is the shaft's axis", "Vendor's coordinates", "Y = vertical", "At 80 % speed"),
        *("Values in 1000 N", "Loads act at 4 points", "Throw,1", "Quantity,2", "60 Hz version"),
        *("Loads are effective values", "Loads do not vary with speed", "Stage 2 loads"),
        *("Speed: 1000", "Loads at idle speed", "All forces in kips", "Forces are peak-to-peak"),
        *("Motor speed: 1480 rpm", "Speed (rpm),900,1000", "Gas force,50 kN", "Total,,99"),
    ],
)
def test_a_remark_that_may_change_the_loads_is_refused(tmp_path, remark):
    with pytest.raises(sb.InputError, match=r"cell [A-C]4"):
        with_load_sheet(tmp_path, f"{TABLE}{remark}\n")


@pytest.mark.parametrize(
    "remark",
    [
        *("Prepared per API 618", "Model: X100", "Double-acting cylinders", "Skid 4 x 2 m"),
        *("No. of cylinders,4", "For information only", "Anchor bolts: M24 x 600", "Sheet 1 of 2"),
        *("Forces scale with speed squared", "Loads of K-101 to API 618", "Order,4500123"),
        *("Loads act at the crankshaft centre", "High-speed frame", "Rated torque,13 kNm"),
    ],
)
def test_a_harmless_remark_is_named(tmp_path, remark):
    project = with_load_sheet(tmp_path, f"{remark}\n{TABLE}")
    assert loads(project) == LOADS
    assert remark.split(",")[0] in project.warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"Compressor\n{TABLE}Motor\n{LIGHTER}", "given twice"),
        (f"{TABLE}Full load\n{LIGHTER}", "given twice"),
        (TABLE + IN_US.replace("2698", "3698"), "does not agree"),
        (f"Idle,200 rpm\n{LIGHTER}Rated,300 rpm\n{TABLE}", "more than one speed"),
        (f"Idle\n{LIGHTER}Rated at 300 rpm\n{TABLE}", "only some cases"),
        (",,1x\nFx,kN,45,lateral\n", "own axes"),
        (",,,1x\nFx,Lateral,kN,45\n", "do not name one force"),
        (",1x,\n,Force (kN),Moment (kNm)\nAxial,1,2\nVertical,3,4\n", "do not name one force"),
        (f'"X = horizontal, Z = vertical"\n{LETTERS}', "axes are unclear"),
        ("All values p-p\n,,1x\nFy,kN peak,12\n", "units disagree"),
        (",,1x,2x\nFy,kN,12,3\nFz,,kN,12\n", "shifted"),
        (",1x\nFy (mN),12\n", "not understood|no force"),
        (f"{TABLE},,rms\n", "of its column, or of all"),
        (",,1x\nFy,kN,1e300\n", "so large"),
    ],
)
def test_what_is_in_doubt_is_refused(tmp_path, text, cause):
    with pytest.raises(sb.InputError, match=cause):
        with_load_sheet(tmp_path, text)


@pytest.mark.parametrize(
    "axes",
    ['"Axes: X = lateral, Y = vertical, Z = axial"', "Vertical: Y\nZ is along the shaft"],
)
def test_a_sheets_own_axes_are_turned_to_ours_and_saved(tmp_path, axes):
    project = with_load_sheet(tmp_path, f"{axes}\n{LETTERS}")
    assert "its x is y" in project.warnings[0]
    assert loads(project) == loads(saved(tmp_path, project)) == {"fy1": 45, "fz1": 6, "mz1": 7}


def test_a_measure_in_one_row_stays_there(tmp_path):
    text = ",,1x\nFy,kN,12,p-p\nFz,kN,20\n"
    assert loads(with_load_sheet(tmp_path, text)) == {"fy1": 6, "fz1": 20}


def test_the_speed_key_settles_a_motors_speed(tmp_path):
    project = with_load_sheet(tmp_path, f"Motor: 1480 rpm\n{TABLE}", 'speed = "300 rpm"')
    assert "Motor: 1480 rpm" in project.warnings[0]


def test_merged_cells_of_a_workbook(tmp_path):
    book = book_of(",,1x,2x\nFy,kN,12,3\nFz,,20,\n")
    book.active.merge_cells("B2:B3")
    assert loads(with_load_sheet(tmp_path, book)) == {"fy1": 12, "fy2": 3, "fz1": 20}
    book.active.merge_cells("C3:D3")
    with pytest.raises(sb.InputError, match="merged over two loads"):
        with_load_sheet(tmp_path, book)


def test_section_titles_that_are_merged_across_the_table(tmp_path):
    book = book_of(UPRIGHT["sections by kind"])
    book.active.merge_cells("A2:C2")
    book.active.merge_cells("A4:C4")
    assert loads(with_load_sheet(tmp_path, book)) == LOADS


def test_all_else_in_a_workbook_is_named(tmp_path):
    book = book_of(TABLE)
    book.active["C2"].comment = Comment("Checked by AB", "AB")
    book.active.row_dimensions[3].hidden = True
    book.create_sheet("Cover")["A1"] = "Acme"
    (warning,) = with_load_sheet(tmp_path, book).warnings
    for words in ('comment on C2 "Checked by AB"', 'the sheet "Cover"', "Hidden, but used: A3:D3"):
        assert words in warning


@pytest.mark.parametrize(
    "change",
    [
        lambda book: setattr(book.active["C2"], "comment", Comment("per bolt", "AB")),
        lambda book: book.create_sheet("Notes").append(["All values are rms"]),
        lambda book: setattr(book.active, "title", "Per cylinder"),
        lambda book: setattr(book.active["C2"], "number_format", '0 "kip"'),
        lambda book: setattr(book.active["C2"], "number_format", "0.0,"),
    ],
)
def test_what_a_workbook_says_beside_its_cells_counts(tmp_path, change):
    book = book_of(TABLE)
    change(book)
    with pytest.raises(sb.InputError, match=r"may change|disagree|in thousands"):
        with_load_sheet(tmp_path, book)
