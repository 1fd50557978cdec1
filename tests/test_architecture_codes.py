"""A design code is named, and its numbers are typed, only inside `concrete/codes`."""

import re
from dataclasses import asdict
from pathlib import Path

import pytest

import stillblock as sb
from stillblock.concrete.codes.interface import Clauses
from stillblock.concrete.codes.registry import CODES, DEFAULT_CODE
from tests.support import metres, plain, rule

PACKAGE = Path(sb.__file__).parent
TEXT_FILES = (".py", ".toml", ".html", ".typ", ".js", ".css")


def spellings_of(name):
    """A name such as "ACI 318-19" is also "aci_318" and "Aci318", or split over two lines."""
    letters, number = re.match(r"([A-Za-z ]+?)\W*(\d+)", name).groups()
    return re.compile(rf"{letters}[\W_]*f?\W*{number}", re.IGNORECASE)


@pytest.mark.parametrize("name", CODES)
def test_a_code_is_named_only_among_the_codes(name):
    naming = {
        path.parent.relative_to(PACKAGE).as_posix()
        for path in PACKAGE.rglob("*")
        if path.suffix in TEXT_FILES and spellings_of(name).search(path.read_text("utf-8"))
    }
    assert naming == {"concrete/codes"}


class StricterCode(type(DEFAULT_CODE)):
    name = "Test code"
    clauses = Clauses(**{check: f"Test code, {check}" for check in asdict(DEFAULT_CODE.clauses)})

    def bending_strength(self, detailing, steel, depth):
        return super().bending_strength(detailing, steel, depth) / 2

    def lap_length(self, diameter):
        return 80 * diameter

    def lap_wording(self):
        return "80 diameters"


def test_another_code_decides_the_rules_the_bars_the_report_and_the_drawing(monkeypatch, tmp_path):
    bolts = {"at": [metres(x, y) for x in (-1, 1) for y in (-0.8, 0.8)]}
    changes = {"machine__anchors": bolts, "analysis": {"verify": False}}
    usual = sb.check(plain(**changes))

    monkeypatch.setitem(CODES, StricterCode.name, StricterCode())
    monkeypatch.setattr("stillblock.project.readers.structure.DEFAULT_CODE", StricterCode())
    stricter = sb.check(plain(**changes))

    assert rule(stricter, "bending").limit == pytest.approx(rule(usual, "bending").limit / 2)
    assert rule(stricter, "anchor-bolts").source == "Test code, anchors"
    assert stricter.schedule.mass_kg > usual.schedule.mass_kg
    sb.write_report(stricter, tmp_path / "report.html")
    sb.write_dxf(stricter, tmp_path / "drawing.dxf")
    report = (tmp_path / "report.html").read_text("utf-8")
    assert "Test code, least_steel" in report
    assert DEFAULT_CODE.name not in report
    assert "80 diameters" in (tmp_path / "drawing.dxf").read_text("utf-8")
