import json
import subprocess
import sys

import pytest

from stillblock import cli
from stillblock.project.examples import example_names, example_text
from tests.promises import RELEASE, read_json
from tests.support import DATA, PLAIN, rigid_case, slow_except


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command in a folder that holds p.toml. Gives its exit code, output and errors."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.toml").write_text(PLAIN)

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["stillblock", *arguments])
        with pytest.raises(SystemExit) as stopped:
            cli.main()
        return stopped.value.code, *capsys.readouterr()

    return command


@pytest.mark.parametrize("name", example_names())
def test_every_example_is_printed(run, name):
    assert run("example", name)[:2] == (0, example_text(name))


@pytest.mark.parametrize("name", slow_except(example_names(), quick=["isolated"], first=True))
def test_every_example_gets_the_released_verdict_and_volume_and_its_design_checks(
    run, tmp_path, name
):
    """With the defaults. They find no cure for `newcomb`, and must say so."""
    expected_code, verdict = (1, "FAILS") if name == "newcomb" else (0, "PASSES")
    (tmp_path / "c.toml").write_text(example_text(name), "utf-8")
    job = "retrofit" if name in ("newcomb", "old-mat") else "size"
    code, text, _ = run(job, "c.toml", "--out", "out")
    assert code == expected_code
    assert verdict in text
    sized = read_json(tmp_path / "out/result.json")
    released = read_json(RELEASE / f"examples/{name}.json")
    assert sized["verification"] is not None
    assert sized["passes"] == released["passes"]
    assert sized["volume_m3"] == pytest.approx(released["volume_m3"], rel=0.005)
    if job == "retrofit":
        assert sized["new_volume_m3"] == pytest.approx(released["new_volume_m3"], rel=0.005)
    code, text, _ = run("check", "out/design.toml", "--json")
    assert code == expected_code
    assert json.loads(text)["volume_m3"] == sized["volume_m3"]


def test_exit_codes(run, tmp_path):
    assert run("check", "p.toml")[0] == 0
    (tmp_path / "p.toml").write_text(PLAIN + '[limits]\namplitude = "0.002 mm"\n')
    for job in ("check", "size", "trade"):
        code, text, _ = run(job, "p.toml")
        assert code == 1
        assert "FAILS amplitude" in text
    for arguments in (["check", "missing.toml"], ["example", "pupm"], ["calibrate", "p.toml"]):
        code, text, errors = run(*arguments)
        assert (code, text) == (2, "")
        assert errors


def test_a_fault_of_our_own_is_no_verdict(run, monkeypatch):
    monkeypatch.setattr("stillblock.studies.check.job.check", lambda project: 1 / 0)
    code, text, errors = run("check", "p.toml")
    assert (code, text) == (3, "")
    assert "no verdict" in errors


def test_units_change_the_display_only(run):
    assert "24.72 yd³" in run("check", "p.toml", "--units", "US")[1]
    assert run("check", "p.toml", "--json", "--units", "us") == run("check", "p.toml", "--json")


def test_the_input_is_never_overwritten(run, tmp_path):
    (tmp_path / "design.toml").write_text(PLAIN)
    code, _, errors = run("size", "design.toml", "--out", ".")
    assert code == 2
    assert "never overwritten" in errors
    assert (tmp_path / "design.toml").read_text() == PLAIN


def test_brackets_in_names_are_not_styles(run, tmp_path):
    (tmp_path / "p.toml").write_text(PLAIN.replace("Test block", "[/bold] [red]K"))
    assert "[/bold] [red]K" in run("check", "p.toml")[1]


def test_sweep_and_tornado(run, tmp_path):
    vary = "soil.shear_modulus=60 MPa..100 MPa:3"
    code, text, _ = run("sweep", "p.toml", "--vary", vary, "--workers", "1", "--json", "--out", "s")
    assert (code, len(json.loads(text)["cases"])) == (0, 3)
    assert {"sweep.csv", "tables.xlsx", "report.html"} <= {
        p.name for p in (tmp_path / "s").iterdir()
    }
    assert "What moves it" in run("sweep", "p.toml")[1]


def test_calibrate_writes_a_file_that_the_rigid_model_cures(run, tmp_path):
    (tmp_path / "n.toml").write_text(rigid_case("newcomb").to_toml(), "utf-8")
    assert run("calibrate", "n.toml", "--out", "out")[0] == 0
    assert run("retrofit", "out/calibrated.toml")[0] == 0


def test_springs_are_printed_at_the_frequencies_given(run):
    code, text, _ = run("springs", "p.toml", "--hz", "0..10:3", "--json")
    assert code == 0
    assert [row["hz"] for row in json.loads(text)["springs"]] == [0, 5, 10]


def imported(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "stillblock", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}


@pytest.mark.parametrize("options", slow_except([[], ["--json"]], quick=[[]]))
def test_check_loads_nothing_for_searching_or_drawing(options):
    loaded = imported("check", str(DATA / "format-1/pump.toml"), *options)
    assert "numpy" in loaded
    assert not loaded & {"pymoo", "plotly", "ezdxf", "pandas"}


def test_help_loads_no_heavy_library():
    loaded = imported("--help")
    assert "typer" in loaded
    assert not loaded & {"numpy", "pandas", "plotly", "pydantic", "pymoo", "scipy"}
