"""An output folder holds one run whole, and the verdict survives a failed write."""

import errno
import json
import os
import sys
from pathlib import Path

import pytest

import stillblock as sb
from stillblock import cli
from stillblock.report.output_folder import MANIFEST, UNLISTED_RUN, OutputFolder
from stillblock.report.output_names import NAMES_BY_COMMAND
from tests.support import PLAIN_RIGID

SIZED = {
    "report.html": "passes",
    "report.pdf": "passes",
    "result.json": json.dumps({"format": 1, "rules": [], "search": {}, "verification": {"a": 1}}),
    "design.toml": "the design",
    "elastic.vtu": "the mesh",
    "tables.xlsx": "passes",
}
CHECKED = dict.fromkeys(["report.html", "report.pdf", "result.json", "tables.xlsx"], "FAILS")


def held(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if not is_ours(path)}


def is_ours(path):
    return path.name == MANIFEST or path.name.startswith(UNLISTED_RUN)


@pytest.fixture(params=["with a manifest", "written by version 0.1.0"])
def sized(request, tmp_path):
    """A folder that `size` wrote some time ago."""
    folder = tmp_path / "out"
    OutputFolder(folder, []).replace_run(SIZED)
    if request.param != "with a manifest":
        (folder / MANIFEST).unlink()
    for number, name in enumerate(SIZED):
        os.utime(folder / name, (1e9, 1e9 + number / 100))
    return folder


def test_an_earlier_runs_files_are_removed(sized):
    changes = OutputFolder(sized, []).replace_run(CHECKED)
    assert held(sized) == CHECKED
    assert changes.removed == ["design.toml", "elastic.vtu"]


def test_the_users_files_stay_whatever_their_names(sized):
    mine = {"design.toml": "edited", "springs.csv": "from the vendor", "notes.txt": "mine"}
    for name, text in mine.items():
        (sized / name).write_text(text)
    changes = OutputFolder(sized, []).replace_run(CHECKED)
    assert held(sized) == CHECKED | mine
    assert changes.strangers == ["design.toml", "springs.csv"]


def test_an_edited_file_that_is_in_the_way_is_set_aside(sized):
    for edit in ("first", "second"):
        (sized / "design.toml").write_text(edit)
        OutputFolder(sized, []).replace_run(SIZED)
    assert held(sized) == SIZED | {"design.kept-1.toml": "first", "design.kept-2.toml": "second"}


def test_no_edit_is_lost_from_a_copy_that_has_no_manifest_and_has_lost_its_times(tmp_path):
    copied = SIZED | {"design.toml": "edited", "report.pdf": "annotated"}
    for name, text in copied.items():
        (tmp_path / name).write_text(text)
        os.utime(tmp_path / name, (1e9, 1e9))
    changes = OutputFolder(tmp_path, []).replace_run(CHECKED)
    assert held(tmp_path) == CHECKED
    assert held(changes.archive) == copied
    assert OutputFolder(tmp_path, []).replace_run(CHECKED).archive is None


def test_a_run_with_no_manifest_is_put_back_after_a_failure(sized, monkeypatch):
    before = {path.name: path.read_text() for path in sized.iterdir()}
    replace = Path.replace

    def move(source, destination):
        if source.name.startswith(".tables.xlsx") and source.suffix == ".part":
            raise OSError(errno.EBUSY, "busy")
        replace(source, destination)

    monkeypatch.setattr(Path, "replace", move)
    with pytest.raises(sb.InputError, match=r"Close tables\.xlsx"):
        OutputFolder(sized, []).replace_run(CHECKED)
    assert {path.name: path.read_text() for path in sized.iterdir()} == before


def test_an_input_stays_until_a_run_no_longer_reads_it(sized):
    OutputFolder(sized, [sized / ".." / "out" / "design.toml"]).replace_run(CHECKED)
    assert held(sized) == CHECKED | {"design.toml": "the design"}
    OutputFolder(sized, []).replace_run(CHECKED)
    assert held(sized) == CHECKED


@pytest.mark.parametrize("fault", [OSError(errno.EBUSY, "busy"), KeyboardInterrupt()])
@pytest.mark.parametrize("after_the_move", [False, True])
def test_a_failure_at_any_move_is_rolled_back(tmp_path, monkeypatch, fault, after_the_move):
    OutputFolder(tmp_path, []).replace_run(SIZED)
    (tmp_path / "tables.xlsx").write_text("edited")
    before = {path.name: path.read_text() for path in tmp_path.iterdir()}
    replace = Path.replace
    # Seven files move away, and five take their place.
    for failing in range(12):
        outcomes = iter([None] * failing + [fault])

        def move(source, destination, outcomes=outcomes):
            outcome = next(outcomes, None)
            if outcome is None or after_the_move:
                replace(source, destination)
            if outcome:
                raise outcome

        monkeypatch.setattr(Path, "replace", move)
        with pytest.raises((sb.InputError, KeyboardInterrupt)):
            OutputFolder(tmp_path, []).replace_run(CHECKED)
        assert {path.name: path.read_text() for path in tmp_path.iterdir()} == before


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command in a folder that holds p.toml. Gives its exit code, output and errors."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.toml").write_text(PLAIN_RIGID)

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["stillblock", *arguments])
        with pytest.raises(SystemExit) as stopped:
            cli.main()
        return stopped.value.code, *capsys.readouterr()

    return command


def lock(monkeypatch, name):
    """As Windows treats a file that is open in a viewer."""
    rename = Path.rename

    def refuse(source, destination):
        if source.name == name:
            error = PermissionError(errno.EACCES, "It is being used by another process")
            error.winerror = 32
            raise error
        return rename(source, destination)

    monkeypatch.setattr(Path, "rename", refuse)


@pytest.mark.parametrize(
    ("obstacle", "words"),
    [
        ("lock", "Close report.pdf"),
        ("lock on a file to remove", "Close design.toml"),
        ("read-only", "report.pdf: is read-only"),
        ("folder", "rules.csv: cannot be written: a folder has that name"),
    ],
)
def test_an_obstacle_is_refused_before_the_study(run, sized, monkeypatch, obstacle, words):
    monkeypatch.setattr("stillblock.studies.check.job.check", lambda project: pytest.fail("ran"))
    if obstacle == "read-only":
        (sized / "report.pdf").chmod(0o444)
    elif obstacle == "folder":
        (sized / "rules.csv").mkdir()
    else:
        lock(monkeypatch, words.split()[-1])
    code, text, errors = run("check", "p.toml", "--out", "out")
    assert (code, text) == (2, "")
    assert words in errors


@pytest.mark.parametrize(
    ("fault", "exit_code", "words"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), 2, "Free some space"),
        (KeyboardInterrupt(), 130, "Ctrl-C"),
        (MemoryError(), 3, "ran out of memory"),
    ],
)
def test_a_failed_write_still_prints_the_verdict(run, monkeypatch, fault, exit_code, words):
    def fail(descriptor):
        raise fault

    monkeypatch.setattr("stillblock.report.outputs.outputs", lambda study, out: {out / "a": "a"})
    monkeypatch.setattr(os, "fsync", fail)
    code, text, errors = run("check", "p.toml", "--out", "new/out", "--json")
    assert (code, json.loads(text)["passes"]) == (exit_code, True)
    assert words in errors
    assert "NOT written" in errors
    assert not Path("new").exists()
    assert "PASSES" in run("check", "p.toml", "--out", "new/out")[1]


def test_one_command_after_another(run):
    def names():
        return {path.name for path in Path("out").iterdir()} - {MANIFEST}

    assert run("sweep", "p.toml", "--job", "check", "--out", "out")[0] == 0
    assert names() == set(NAMES_BY_COMMAND["sweep"])
    assert run("springs", "p.toml", "--hz", "5,10", "--out", "out")[0] == 0
    assert names() == set(NAMES_BY_COMMAND["springs"])
    assert run("check", "p.toml", "--out", "out")[0] == 0
    assert "drawing.dxf" in names()
    assert names() <= set(NAMES_BY_COMMAND["check"])
