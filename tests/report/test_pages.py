"""The pages, in Chromium."""

import io
from contextlib import contextmanager

import numpy as np
import pytest
from PIL import Image

import stillblock as sb
from tests.support import HOSTILE, metres, plain

UNDRAWN = """() => [...document.querySelectorAll(".chart, .picked-chart")].filter(
  (c) => !c.querySelector(".trace, .gl-container canvas") || c.querySelector(".no-webgl")
).length"""


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a study's page, and requires no error, no request and every figure drawn."""

    @contextmanager
    def show(study, width=1200):
        path = tmp_path / "report.html"
        faults = []
        sb.write_report(study, path)
        page = browser.new_page(viewport={"width": width, "height": 900})
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        local = (path.as_uri(), "data:", "blob:")
        page.on("request", lambda sent: sent.url.startswith(local) or faults.append(sent.url))
        page.goto(path.as_uri(), timeout=120_000)
        page.wait_for_selector("body[data-drawn]", timeout=120_000)
        assert page.locator(".chart").count()
        assert page.evaluate(UNDRAWN) == 0
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        yield page
        assert faults == []
        page.close()

    return show


@pytest.mark.slow
def test_the_report_of_a_sized_design(opened, rigid_compressor):
    with opened(rigid_compressor) as page:
        assert page.inner_text(".verdict").startswith("PASSES")
        assert page.locator(".chart").count() == 6
        headings = set(page.locator("h2").all_inner_texts())
        assert {"Why this design", "Assumed", "Methods side by side", "Hand checks"} <= headings


@pytest.mark.slow
def test_html_in_names_is_text_in_the_page_and_its_figures(opened):
    point = {"name": HOSTILE, "at": metres(0, 0, 2)}
    names = {"title": HOSTILE, "machine__name": HOSTILE, "machine__load__name": HOSTILE}
    with opened(sb.check(plain(point=point, **names))) as page:
        assert page.title() == page.inner_text("h1") == HOSTILE
        assert page.locator("main img, main b, main a[href]").count() == 0
        assert f"{HOSTILE}, order 1" in page.locator(".legendtext").all_text_contents()


@pytest.mark.slow
@pytest.mark.parametrize("width", [1200, 390])
def test_a_design_is_clicked_saved_and_checked(opened, rigid_front, tmp_path, width):
    with opened(rigid_front, width) as page:
        before = page.inner_text("#details")
        box = page.locator(".chart .trace .point").nth(len(rigid_front.designs) - 1).bounding_box()
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        assert "governing rule" in page.locator(".hovertext").first.text_content()
        page.mouse.down()
        page.mouse.up()
        page.wait_for_function(f"document.getElementById('pick').value != {rigid_front.knee}")
        assert page.inner_text("#details") != before
        picked = rigid_front.designs[int(page.input_value("#pick"))]
        with page.expect_download() as download:
            page.click("#save")
        download.value.save_as(tmp_path / "design.toml")
    saved = sb.check(sb.load(tmp_path / "design.toml"))
    assert saved.passes
    assert saved.dimensions_m == picked.dimensions_m


@pytest.mark.slow
def test_a_rigid_cure_is_shown_in_us_units_and_its_mode_moves(opened, rigid_cure):
    with opened(rigid_cure) as page:
        text = page.inner_text("main")
        assert "yd³" in text
        assert not {"kN", "kPa", "MPa", "m³"} & set(text.split())
        moving = page.locator(".chart", has=page.locator(".updatemenu-button"))
        start = moving.evaluate("(chart) => chart.data[0].y[0]")
        moving.locator(".updatemenu-button").click()
        page.wait_for_function(
            "([chart, y]) => chart.data[0].y[0] != y", arg=[moving.element_handle(), start]
        )


@pytest.mark.slow
def test_the_other_studies(opened, rigid_cure):
    vary = {"soil.shear_modulus": ["5 MPa", "80 MPa", "<b>"], "block.height": ["1 m", "2 m"]}
    for study, words in (
        (rigid_cure.cure.calibration, "Fitted"),
        (sb.sweep(plain(), vary, workers=1), "2 could not be run"),
        (sb.sensitivity(plain(block__height="0.7 m")), "FAILS mass-ratio"),
    ):
        with opened(study) as page:
            assert words in page.inner_text(".verdict")


@pytest.mark.slow
def test_no_table_is_cut_off_on_a_phone_and_the_3d_view_prints(opened, rigid_compressor):
    with opened(rigid_compressor, 390) as page:
        assert page.locator(".scroll").evaluate_all(
            "(all) => all.every((t) => t.scrollWidth <= t.clientWidth)"
        )
        assert not page.locator(".still").first.is_visible()
        page.emulate_media(media="print")
        picture = Image.open(io.BytesIO(page.locator(".still").first.screenshot()))
        assert np.mean(np.array(picture.convert("L")) < 240) > 0.1
