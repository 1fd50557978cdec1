"""Small sheets, written as CSV text, and the projects that read them."""

import csv
import io
import re

import openpyxl

import stillblock as sb
from stillblock.models.axes import COMPONENTS
from tests.support import PLAIN_RIGID

LOAD_SHEET = '[[machine.load_sheet]]\nfile = "sheet"\nat = [0, 0, "1 m"]\n'
MEASUREMENT = '[[measurement]]\nfile = "sheet"\nat = [0, 0, 0]\ndirection = "y"\n'


def rows_of(text):
    return list(csv.reader(text.splitlines()))


def text_of(rows):
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(rows)
    return stream.getvalue()


def book_of(text):
    book = openpyxl.Workbook()
    for row in rows_of(text):
        book.active.append([float(x) if re.fullmatch(r"[\d.]+", x) else x or None for x in row])
    return book


def _load(folder, sheet, project):
    if isinstance(sheet, openpyxl.Workbook):
        sheet.save(folder / "sheet")
    else:
        (folder / "sheet").write_bytes(sheet.encode() if isinstance(sheet, str) else sheet)
    (folder / "p.toml").write_text(project, "utf-8")
    return sb.load(folder / "p.toml")


def with_load_sheet(folder, sheet, keys=""):
    before = PLAIN_RIGID[: PLAIN_RIGID.index("[[machine.load]]")]
    after = PLAIN_RIGID[PLAIN_RIGID.index("[soil]") :]
    return _load(folder, sheet, f"{before}{LOAD_SHEET}{keys}\n{after}")


def with_run_up(folder, sheet, keys=""):
    second = '[[machine.load]]\nat = [0, 0, 0]\norder = 2\nfy = "1 kN"\n[soil]'
    return _load(folder, sheet, PLAIN_RIGID.replace("[soil]", second) + MEASUREMENT + keys)


def loads(project):
    """In kN and kN m, by names such as "fy1"."""
    return {
        f"{name}{load.order:g}": round(value / 1000, 1)
        for load in project.basis.installation.machines[0].loads
        for name, value in zip(COMPONENTS, load.values, strict=True)
        if value
    }


def readings(project):
    """The speed in rpm, the kind, the value in mm or mm/s, and the order."""
    return [
        (round(60 * reading.speed), reading.kind, round(1000 * reading.value, 6), reading.order)
        for reading in project.basis.installation.measurements
    ]


def saved(folder, project):
    (folder / "sheet").unlink()
    (folder / "design.toml").write_text(project.to_toml(), "utf-8")
    return sb.load(folder / "design.toml")
