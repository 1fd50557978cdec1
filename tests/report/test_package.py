"""The calculation, the PDF, the drawing and the workbook, as they are handed over."""

import hashlib
import io
import math
import re
from pathlib import Path

import ezdxf
import openpyxl
import pytest
from pypdf import PdfReader

import stillblock as sb
from stillblock.constraints.rulebook import all_rules
from stillblock.report.drawing.marks import Text, bounds
from stillblock.report.drawing.sheet import sheet_of
from stillblock.report.outputs import outputs
from stillblock.report.sections.workings import workings
from tests.support import (
    DATA,
    INCH,
    metres,
    on_piles,
    plain,
    plain_with_defaults,
    rigid_only,
)

TYPED = r"#1 *x* $y$ <b> =A1 \P Жук é"
BOX = {"length": "1 m", "width": "0.6 m"}
LIMITS = {
    "settlement": "20 mm",
    "tilt": "1/500",
    "pressure_ratio": 2,
    "width_to_shaft": 1.5,
    "acceleration": "1 m/s^2",
    "run_up_amplitude": "1 mm",
    "centre_below_top": True,
}


def busy(**more):
    return plain(
        mat={"thickness": "0.5 m", "extent_x_plus": "0.3 m", "extent_y": "0.7 m"},
        pit=BOX | {"depth": "0.5 m", "at": metres(0.3, 0.2)},
        pedestal=BOX | {"height": "0.4 m", "at": metres(-1.7, 1.3)},
        machine__anchors={"at": [metres(x, y) for x in (-1, 1.2) for y in (-0.8, 0.8)]},
        site={"top_above_grade": "0.3 m"},
        soil__static_modulus="20 MPa",
        soil__rock_depth="12 m",
        limits=LIMITS,
        **more,
    )


PROJECTS = {
    "busy": busy,
    "verified": plain_with_defaults,
    "failing": lambda: plain(machine__load__fy="900 kN", block__offset_y="0.4 m"),
    "on piles": lambda: on_piles({"batter": "1:5", "moment": "30 kN m"}),
    **{
        path.stem: lambda path=path: rigid_only(sb.load(path))
        for path in sorted((DATA / "format-1").glob("*.toml"))
        if path.stem not in ("calibrated", "piled")
    },
}


def calculator(printed):
    keys = printed.replace("\N{MULTIPLICATION SIGN}", "*").replace("^", "**").replace("π", "pi")
    return eval(keys, {"sqrt": math.sqrt, "pi": math.pi})


@pytest.mark.parametrize("name", PROJECTS)
def test_each_formula_as_printed_gives_its_result_and_the_rules_utilisation(name):
    for units in ("si", "us"):
        result = sb.check(PROJECTS[name]().shown_in(units))
        for judgement, table in zip(result.judgements, workings(result).parts[1:], strict=True):
            values = {row[0]: float(row[4].split()[0]) for row in table.rows}
            assert len(values) == len(table.rows)
            assert values["u"] == pytest.approx(judgement.utilisation, rel=2e-3, abs=2e-4), table
            for symbol, _, _, numbers, _ in (row for row in table.rows if row[3]):
                assert calculator(numbers) == pytest.approx(values[symbol], rel=1e-4)
            assert judgement.source in table.caption


def test_every_rule_has_a_title_and_a_working_of_its_own():
    for rule in all_rules():
        assert rule.title[0].isupper() and callable(rule.working), rule.name


def test_the_estimate_by_hand_is_exact_where_nothing_is_coupled():
    result = sb.check(plain(machine__load__fy=None))
    (table,) = (part for part in workings(result).parts[1:] if part.title.startswith("amplitude"))
    assert float(table.rows[-1][4].split()[0]) == pytest.approx(1000 * result.amplitude_m, rel=1e-3)


@pytest.fixture(scope="module")
def package():
    control = {"project": TYPED, "number": "C-17", "revision": "B", "checked_by": "50 %% x^2"}
    result = sb.check(busy(title=TYPED, machine__name=TYPED, document=control, units="us"))
    return result, {path.name: content for path, content in outputs(result, Path()).items()}


def test_every_page_of_the_pdf_is_identified_and_its_text_is_as_typed(package):
    result, files = package
    pages = [
        re.sub(r"\s", "", p.extract_text())
        for p in PdfReader(io.BytesIO(files["report.pdf"])).pages
    ]
    digest = hashlib.sha256(result.project.to_toml().encode()).hexdigest()
    for number, text in enumerate(pages, start=1):
        for words in (TYPED, "C-17", digest, f"Page {number} of {len(pages)}"):
            assert words.replace(" ", "") in text, (number, words)
    assert "Contents" in pages[0]
    assert "SECTIONA-A" in pages[-1]


def test_the_drawing_holds_the_work_and_its_text_as_typed(package):
    result, files = package
    drawing = ezdxf.read(io.StringIO(files["drawing.dxf"]))
    audit = drawing.audit()
    assert not (audit.has_errors or audit.has_fixes)
    texts = {entity.plain_text() for entity in drawing.modelspace().query("TEXT")}
    assert {
        TYPED,
        "50 %% x^2",
        "+0.000 grade",
        *(bars.mark for bars in result.schedule.bars),
    } <= texts
    assert {"BOLTS", "BARS", "PIT", "BORDER"} <= {
        entity.dxf.layer for entity in drawing.modelspace()
    }
    measured = [
        entity.get_measurement() * INCH for entity in drawing.modelspace().query("DIMENSION")
    ]
    assert pytest.approx(1.2, rel=1e-6) in measured


def test_no_text_of_a_crowded_drawing_overlaps_or_leaves_the_sheet():
    pedestals = [
        BOX | {"height": "0.4 m", "at": metres(x, y)} for x in (-1.5, 0, 1.5) for y in (-1, 0, 1)
    ]
    sheet = sheet_of(sb.check(plain(title="Щ" * 400, pedestal=pedestals)))
    assert (bounds(sheet.marks)[0] > 9).all()
    assert (bounds(sheet.marks)[1] < [side - 9 for side in sheet.size]).all()
    boxes = [bounds([mark]) for mark in sheet.marks if isinstance(mark, Text)]
    for number, (low, high) in enumerate(boxes):
        assert not any((low < b).all() and (a < high).all() for a, b in boxes[:number])


def test_the_workbook_is_in_the_reports_units_and_the_csv_in_si(package):
    result, files = package
    book = openpyxl.load_workbook(io.BytesIO(files["tables.xlsx"]))
    assert all(sheet.freeze_panes == "A2" for sheet in book)
    rows = {row[0]: row for row in book["rules"].values}
    assert rows["amplitude"][3:6] == (
        pytest.approx(result.amplitude_m / INCH * 1000),
        pytest.approx(7.874, rel=1e-4),
        "mil",
    )
    assert list(book["quantities"].values)[1] == (
        "concrete",
        pytest.approx(result.volume_m3 / 0.9144**3),
        "yd³",
    )
    bolt = dict(zip(*book["bolts"].values, strict=True))
    assert bolt["machine"] == TYPED
    assert bolt["embedment (in)"] == pytest.approx(result.bolt_schedule[0]["embedment_m"] / INCH)
    assert b",0.0002,m," in files["rules.csv"]


@pytest.mark.slow
def test_every_other_study_has_a_pdf_and_a_workbook(rigid_front, rigid_cure):
    sweep = sb.sweep(plain(), {"block.height": ["1 m", "2 m", TYPED]}, workers=1)
    for study in (
        rigid_front,
        rigid_cure,
        rigid_cure.cure.calibration,
        sweep,
        sb.sensitivity(plain()),
        sb.springs(plain()),
    ):
        files = outputs(study, Path())
        assert len(PdfReader(io.BytesIO(files[Path("report.pdf")])).pages) > 1
        book = openpyxl.load_workbook(io.BytesIO(files[Path("tables.xlsx")]))
        assert not any(re.search(" (m|m3|hz|pa)$", str(c.value)) for s in book for c in s[1])
