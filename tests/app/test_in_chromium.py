"""Whole jobs through the page, as a user does them."""

import io
import json
import re
import tomllib
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import stillblock as sb
from stillblock.project.examples import example_text
from tests.browsing import Server
from tests.support import HOSTILE, PLAIN

PATIENCE = 400_000
expect.set_options(timeout=PATIENCE)

LOADS = (
    "Unbalanced loads at 290 rpm\n"
    "\tPrimary\tSecondary\n"
    "Horizontal force (kN)\t20\t0\n"
    "Vertical force (kN p-p)\t60\t24\n"
    "Vertical couple (kN m)\t35,5\t10\n"
)
UNLABELLED = """() => [...document.querySelectorAll("input, select, textarea")]
  .filter((each) => !each.labels.length).map((each) => each.outerHTML)"""


class User:
    def __init__(self, page, server):
        self.page, self.server = page, server

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()
        self.settle()

    def settle(self):
        self.page.wait_for_selector("body:not(.unsettled):not([aria-busy=true])")

    def tab(self, name):
        self.page.locator(f".tabs input[value={name}]").click()

    def field(self, key):
        return self.page.locator(f'[id="{key}"]')

    def type(self, **fields):
        for name, typed in fields.items():
            key = name.replace("__", ".")
            for number, part in enumerate(typed if isinstance(typed, list) else [], start=1):
                self.field(f"{key}.{number}").fill(part)
            if not isinstance(typed, list):
                self.field(key).fill(typed)
        self.settle()

    def example(self, name):
        self.page.locator(".cards button").filter(
            has=self.page.get_by_text(name, exact=True)
        ).click()

    def sees(self, selector, words):
        expect(self.page.locator(selector).first).to_contain_text(words)

    def download(self, name):
        with self.page.expect_download() as got:
            self.page.get_by_role("link", name=name, exact=True).click()
        return got.value.path().read_bytes()

    def finish(self, study):
        self.press(study)
        self.page.wait_for_selector('a[data-file="report.pdf"]', state="attached")
        self.tab("Results")


@pytest.fixture
def using(browser, tmp_path):
    """It requires no console error, no request to anywhere else, and no sideways scrolling."""

    @contextmanager
    def start(text=None, width=1440):
        arguments = []
        if text is not None:
            arguments = ["job.toml"]
            (tmp_path / "job.toml").write_text(text, encoding="utf-8")
        with Server(tmp_path, *arguments) as server:
            page = browser.new_page(viewport={"width": width, "height": 900})
            faults = []
            page.set_default_timeout(PATIENCE)
            page.on("console", lambda said: said.type == "error" and faults.append(said.text))
            page.on("pageerror", lambda error: faults.append(error))
            local = (server.origin, "data:", "blob:")
            page.on("request", lambda sent: sent.url.startswith(local) or faults.append(sent.url))
            page.goto(server.address)
            yield User(page, server)
            assert page.evaluate("document.documentElement.scrollWidth") <= width
            assert page.evaluate(UNLABELLED) == []
            page.close()
            assert faults == []

    return start


@pytest.mark.slow
def test_from_nothing_to_a_verified_pump_and_its_pdf(using, tmp_path):
    with using() as user:
        user.press("New project")
        user.sees("#verdict", "not complete")
        user.type(
            machine__1__name="P-7",
            machine__1__speed="1480 rpm",
            machine__1__baseplate__length="2.4 m",
            machine__1__baseplate__width="900 mm",
            machine__1__mass__1__weight="2.2 t",
            machine__1__mass__1__at=["0", "0", "0.5 m"],
        )
        expect(user.page.locator("#picture .machine")).to_have_count(2)
        user.press("Add load")
        user.type(
            machine__1__load__1__at=["0", "0", "0.5 m"],
            machine__1__load__1__fy="1.2 kN",
            machine__1__load__1__fz="1.2 kN",
        )
        user.tab("Ground")
        user.type(
            soil__shear_modulus="70 to 90 MPa",
            soil__poisson="0.33",
            soil__unit_weight="18 kN/m3",
            soil__allowable_pressure="150 kPa",
            soil__friction="0.4",
        )
        user.sees('[id="soil.shear_modulus:notes"]', "Read as 70 to 90 MPa")
        user.tab("Project")
        user.type(title="Cooling water pump")
        user.finish("Size")
        user.sees("#outcome", re.compile(r"Size: PASSES with [\d.]+ m³ of concrete, verified"))
        first = PdfReader(io.BytesIO(user.download("PDF"))).pages[0].extract_text()
        assert "Cooling water pump" in first
        assert "PASSES" in first
        assert b"ENTITIES" in user.download("Drawing")
        assert user.download("Workbook").startswith(b"PK")
        (tmp_path / "design.toml").write_bytes(user.download("Design file"))
        assert sb.check(sb.load(tmp_path / "design.toml")).passes
        user.press("Save")
        assert user.download("Download") == (tmp_path / "project.toml").read_bytes()


@pytest.mark.slow
def test_a_pasted_load_sheet_is_echoed_before_it_is_used(using):
    with using(example_text("compressor")) as user:
        user.press("Paste or drop loads")
        user.page.fill("#pasted", LOADS)
        user.sees("#offer", "converted to zero-to-peak")
        user.sees("#offer tbody tr", re.compile(r"1\s*290 rpm\s*20 kN\s*30 kN\s*35.5 kN·m"))
        assert user.server.text == example_text("compressor")
        user.press("Replace the machine's loads")
        expect(user.field("machine.1.load.2.fz")).to_have_value("12 kN")
        loads = tomllib.loads(user.server.text)["machine"][0]["load"]
        assert [(load["order"], load["at"]) for load in loads] == [
            (n, [0, 0, "0.6 m"]) for n in (1, 2)
        ]
        assert "mx" not in loads[0]
        user.press("Undo")
        expect(user.field("machine.1.load.2.fz")).to_have_value("1.23 tf")


@pytest.mark.slow
def test_a_typed_place_of_loads_outlasts_a_new_reading_of_the_sheet(using):
    with using(example_text("compressor")) as user:
        user.press("Paste or drop loads")
        user.page.fill("#pasted", LOADS)
        user.page.locator("#offer-at input").last.fill("1.5 m")
        user.page.fill("#load-speed", "1000 rpm")
        user.sees("#offer", "scaled by 0.084")
        user.press("Replace the machine's loads")
        assert tomllib.loads(user.server.text)["machine"][0]["load"][0]["at"] == [0, 0, "1.5 m"]


def test_a_double_click_removes_one_load(using):
    with using(example_text("compressor")) as user:
        user.field("machine.1.load.1:field").locator("[data-action=remove]").first.dblclick(
            delay=100
        )
        user.settle()
        assert len(tomllib.loads(user.server.text)["machine"][0]["load"]) == 1


@pytest.mark.slow
def test_a_dropped_soil_table_is_drawn_on_a_narrow_page(using):
    drop = """(text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], "bh1.csv"));
      const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
      document.getElementById("soil.poisson").dispatchEvent(event);
    }"""
    with using(PLAIN, width=390) as user:
        user.tab("Ground")
        user.page.evaluate(drop, "Soil;Depth (m);Vs (m/s)\nFill;0-1,5;140\nClay;1,5-9;210\n")
        user.sees("#offer", "Not used")
        user.press("Use this soil")
        user.tab("Design")
        user.sees("#log", re.compile(r"Vs 140 m/s.*1.5 m.*Vs 210 m/s", re.S))


@pytest.mark.slow
def test_a_design_is_clicked_on_the_front_and_pinned(using):
    coarse = sb.example("compressor").to_toml({"mat": None, "search.step": "250 mm"})
    with using(coarse) as user:
        user.finish("Trade")
        front = json.loads(user.download("JSON"))["front"]
        for number in (0, len(front) - 1):
            user.tab("Results")
            box = user.page.locator("#report .trace .point").nth(number).bounding_box()
            user.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
            user.page.wait_for_selector("#report .hovertext")
            user.page.mouse.down()
            user.page.mouse.up()
            expect(user.page.locator("#choice")).to_have_value(str(number))
            user.sees("#verdict", f"PASSES with {front[number]['volume_m3']:.4g} m³")
            user.press("Pin to compare")
        expect(user.page.locator(".pins td.passes")).to_have_count(2)
        user.press("Take pin 1")
        user.sees("#verdict", f"PASSES with {front[0]['volume_m3']:.4g} m³")


@pytest.mark.slow
def test_newcombs_block_is_cured_once_verification_is_turned_off(using, rigid_cure):
    with using() as user:
        user.example("newcomb")
        user.finish("Calibrate")
        user.sees("#outcome", "Fitted: ")
        # The published cure is the rigid model's. The elastic one finds none: see retrofit.md.
        user.tab("Limits")
        user.page.locator('[id="analysis:more"] input').check()
        user.field("analysis.verify").select_option("no")
        user.sees("#stale", "earlier input")
        user.finish("Retrofit")
        user.sees("#outcome", re.compile("PASSES with .* of new concrete, not verified"))
        assert json.loads(user.download("JSON"))["dimensions_m"] == rigid_cure.dimensions_m
        user.press("Take this design")
        user.sees("#verdict", re.compile("PASSES with .* of new concrete, not verified"))
        assert "# a pipe trench is in the way" in user.server.text


@pytest.mark.slow
def test_a_run_is_cancelled_and_the_next_one_works(using):
    with using(example_text("compressor")) as user:
        user.press("Trade")
        user.page.wait_for_selector("#running progress[value]")
        user.press("Cancel")
        user.sees("#outcome", "cancelled")
        expect(user.page.locator("#running")).to_have_count(0)
        user.finish("Check")
        user.sees("#outcome", "Check: ")


@pytest.mark.slow
@pytest.mark.parametrize("width", [1440, 390])
def test_a_wrong_unit_stands_at_its_field_with_its_cure(using, width):
    with using(example_text("compressor"), width) as user:
        user.type(machine__1__mass__1__weight="13.4 m")
        notes = '[id="machine.1.mass.1.weight:notes"]'
        user.sees(notes, 'A length was given where a force belongs. Write it as in "12 kN".')
        user.sees("#verdict", "No verdict")
        user.press("Size")
        user.sees("#refused", "Mend the marked fields")
        user.tab("Limits")
        user.press("Machine 1 mass 1 weight")
        expect(user.field("machine.1.mass.1.weight")).to_be_focused()
        user.page.keyboard.press("Control+a")
        user.page.keyboard.type("13.4 tf", delay=150)
        user.sees(notes, "Read as 131.4 kN")
        user.sees("#verdict", "of concrete")
        expect(user.field("machine.1.mass.1.weight")).to_be_focused()


@pytest.mark.slow
def test_a_dragged_dimension_is_not_verified_until_it_is_let_go(using):
    with using(example_text("compressor")) as user:
        user.page.wait_for_selector("#judged.verified")
        curve = user.page.locator("#response .js-line").first.get_attribute("d")
        box = user.field("handle:block.length").bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        user.page.mouse.move(x, y)
        user.page.mouse.down()
        user.page.mouse.move(x + 200, y, steps=8)
        user.sees('[id="slider:block.length"] .value', "8 m")
        user.sees("#verdict", re.compile("Fast model, not verified.*8 m x", re.S))
        user.sees("#usage h2", "not verified")
        assert user.page.locator("#response .js-line").first.get_attribute("d") != curve
        user.page.mouse.up()
        user.page.wait_for_selector("#judged.verified")
        assert user.server.text == example_text("compressor")
        user.press("Undo")
        user.sees("#verdict", "A trial size")


@pytest.mark.slow
def test_a_reload_in_the_middle_of_typing_loses_nothing_and_text_stays_text(using):
    with using(PLAIN) as user:
        user.field("machine.1.name").fill(HOSTILE)
        user.page.reload()
        expect(user.field("machine.1.name")).to_have_value(HOSTILE)
        user.finish("Check")
        user.tab("Design")
        user.sees("#picture", HOSTILE)
        assert user.page.locator("main img, main legend b, main a[href='#']").count() == 0
        assert user.page.title() == "job.toml - Stillblock"
        user.tab("Results")
        with user.page.expect_popup() as report:
            user.page.get_by_role("link", name="Full report").click()
        report.value.wait_for_selector("body[data-drawn]", timeout=PATIENCE)
