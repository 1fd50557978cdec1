"""Drawings, spreadsheets, figures and notebooks."""

import csv

import ezdxf
import openpyxl
import pandas as pd
import plotly.graph_objects as go
import pytest

import stillblock as sb
from tests.support import INCH, plain

MAT = {"thickness": "0.5 m", "extent_x_plus": "0.3 m", "extent_y": "0.7 m"}


@pytest.mark.parametrize(("units", "size", "code"), [("si", 0.001, 4), ("us", INCH, 1)])
def test_the_drawing_is_sound_and_its_dimensions_are_the_designs(tmp_path, units, size, code):
    result = sb.check(plain(mat=MAT, block__offset_x="0.1 m", units=units))
    sb.write_dxf(result, tmp_path / "a.dxf")
    drawing = ezdxf.readfile(tmp_path / "a.dxf")
    audit = drawing.audit()
    assert not audit.has_errors
    assert not audit.has_fixes
    assert drawing.units == code

    # In plan, each face is set out from the machine's centre lines.
    along = [2.15, 2.35, 0.3, 4.8]
    across = [0.7, 1.75, 1.75, 0.7, 4.9]
    up = [0.5, 0.7, 1.2]
    measured = [d.get_measurement() * size for d in drawing.modelspace().query("DIMENSION")]
    assert measured == pytest.approx([4.8, *up, *along, *across, 4.9, *up])


def test_text_that_looks_like_a_formula_stays_text(tmp_path):
    table = pd.DataFrame({"=name": ["=1+1", "@SUM(A1)", "Süd"], "value": [-1.5, 2, 3]})
    for name in ("t.csv", "t.xlsx"):
        sb.write_table(table, tmp_path / name)
    cells = [row[0] for row in openpyxl.load_workbook(tmp_path / "t.xlsx").active]
    assert [(c.value, c.data_type) for c in cells] == [(v, "s") for v in ["=name", *table["=name"]]]
    rows = list(csv.reader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines()))
    assert rows == [["'=name", "value"], ["'=1+1", "-1.5"], ["'@SUM(A1)", "2.0"], ["Süd", "3.0"]]


@pytest.mark.slow
def test_every_plot_is_a_plotly_figure_with_data(rigid_cure, rigid_front):
    studies = {
        "front": rigid_front,
        "parallel": rigid_front,
        "sweep": sb.sweep(plain(), {"block.height": ["1 m", "2 m"]}, workers=1),
        "tornado": sb.sensitivity(plain()),
        "calibration": rigid_cure.cure.calibration,
        "deflection": sb.check(plain(analysis__verify=True)),
    }
    for name in (name for name in sb.__all__ if name.startswith("plot_")):
        figure = getattr(sb, name)(studies.get(name[5:], rigid_cure))
        assert isinstance(figure, go.Figure)
        assert figure.data
    assert all("<table" in study._repr_html_() for study in [rigid_cure, *studies.values()])
    assert len(sb.plot_mode_shape(rigid_cure).frames) > 1


def test_the_response_curve_passes_through_the_verdicts_amplitude():
    result = sb.check(plain())
    curve = sb.plot_response(result).data[0]
    assert curve.y[curve.x.index(300)] == pytest.approx(1000 * result.amplitude_m, rel=1e-5)


def test_html_in_a_title_stays_text_in_a_notebook():
    assert "<i>" not in sb.check(plain(title="<i>x</i>"))._repr_html_()
