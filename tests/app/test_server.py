"""The server, spoken to as its page does, and as others might."""

import json
import os
import socket
import subprocess
import sys

import httpx
import pytest

from stillblock.project.examples import example_names, example_text
from stillblock.project.files import LARGEST_FILE
from tests.browsing import Server
from tests.support import PLAIN, slow_except

SPEED = ["machine", 0, "speed"]
SHEET = b"Load,Primary\nVertical force (kN),7.75\n"
QUICK = f"# Checked against rev. B\n{PLAIN}\n[analysis]\nverify = false  # for now\n"


def command(*arguments, folder):
    run = [sys.executable, "-m", "stillblock", *arguments]
    return subprocess.run(run, cwd=folder, capture_output=True, text=True, check=False)


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder = tmp_path_factory.mktemp("outer") / "job"
    folder.mkdir()
    (folder.parent / "secret.csv").write_bytes(SHEET)
    (folder.parent / "secret.toml").write_text(QUICK)
    with Server(folder) as server:
        yield server


@pytest.fixture
def server(running, request):
    """With a file of the test's own open."""
    running.path = running.folder / f"{abs(hash(request.node.name))}.toml"
    running.path.write_text(QUICK)
    running.do("open_file", name=running.path.name)
    return running


def test_it_listens_on_loopback_alone(server):
    port = server.client.base_url.port
    assert server.address.startswith(f"http://127.0.0.1:{port}/?token=")
    if sys.platform == "linux":
        # A server on every address would hold this one too.
        socket.create_server(("127.0.0.2", port)).close()


@pytest.mark.parametrize(
    "headers",
    [
        {"host": "example.org"},
        {"host": "127.0.0.1.example.org"},
        {"host": "127.0.0.1:1"},
        {"origin": "http://example.org"},
        {"origin": "http://127.0.0.1:1"},
        {"origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused_even_with_the_token(server, headers):
    sent = {"params": {"token": server.token}, "headers": headers}
    edit = {"action": "rewrite", "given": {"typed": ""}, "revision": server.view["revision"]}
    assert server.client.get("/files/project.toml", **sent).status_code == 403
    assert server.client.post("/workspace", json=edit, **sent).status_code == 403
    assert server.text == QUICK


@pytest.mark.parametrize("params", [{}, {"token": ""}, {"token": "é"}, {"token": "x" * 32}])
def test_nothing_of_a_project_is_reached_without_the_token(server, params):
    for path in ("/", "/files/project.toml", "/files/report.pdf"):
        assert server.client.get(path, params=params).status_code == 403
    assert server.client.post("/workspace", params=params, json={}).status_code == 403
    assert server.client.get("/static/%2e%2e/workspace.py", params=params).status_code == 404


@pytest.mark.parametrize("way", ["up", "backslash", "absolute", "link", "linked folder"])
def test_no_sheet_is_read_from_outside_the_folder(server, way):
    secret = server.folder.parent / "secret.csv"
    names = {"up": "../secret.csv", "backslash": "..\\secret.csv", "absolute": str(secret)}
    if way not in names:
        (server.folder / way).symlink_to(secret if way == "link" else secret.parent)
    name = names.get(way) or ("link" if way == "link" else f"{way}/secret.csv")
    sheet = f"\n[[machine.load_sheet]]\nat = [0, 0, 0]\nfile = {json.dumps(name)}\n"
    server.do("rewrite", typed=QUICK + sheet)
    assert "outside the project" in server.regions["forms"]
    assert "not complete" in server.ask("run", name="check")


def test_nothing_is_opened_or_written_outside_the_folder(server):
    outer = server.folder.parent
    (server.folder / "linked.toml").symlink_to(outer / "secret.toml")
    server.do("add", key=["machine", 0, "load_sheet"])
    file = ["machine", 0, "load_sheet", 0, "file"]
    for name in ("../secret.csv", str(outer / "secret.csv"), "..\\secret.csv"):
        server.do("attach", key=file, name=name, content=b"other")
    server.do("attach", key=file, name="secret.csv", content=SHEET)
    assert 'file = "secret-2.csv"' in server.text
    assert (server.folder / "secret.csv").read_bytes() == b"other"
    assert "CSV or xlsx" in server.ask("attach", key=file, name="conftest.py", content=b"")
    assert "no folder" in server.ask("save_as", name="../out.toml")
    assert server.ask("discard", name="../../secret.toml")
    for name in ("../secret.toml", "linked.toml"):
        assert server.ask("open_file", name=name)
    server.do("start_upload", name="../../up.toml", content=QUICK.encode())
    server.do("save")
    assert (server.folder / "up.toml").read_text() == QUICK
    assert {path.name for path in outer.iterdir()} == {"job", "secret.csv", "secret.toml"}
    assert (outer / "secret.csv").read_bytes() == SHEET


def test_uploads_have_a_limit_and_nonsense_gets_a_plain_answer(server):
    large = b"#" * (LARGEST_FILE + 1)
    assert "limit of 2 MB" in server.ask("start_upload", name="a.toml", content=large)
    with pytest.raises(httpx.HTTPStatusError, match="413"):
        server.ask("start_upload", name="a.toml", content=2 * large)
    assert server.post(action="rewrite", given=[]).status_code == 400
    assert server.post(action="start_example", given={"size": 1}).status_code == 400
    assert "not a known key" in server.ask("type_in", key=["colour"], typed="red")
    assert server.text == QUICK


def test_saving_changes_one_line_and_keeps_the_line_ends_and_the_mode(server):
    server.path.write_bytes(QUICK.replace("\n", "\r\n").encode())
    server.path.chmod(0o640)
    server.do("load_from_disk")
    server.do("type_in", key=["analysis", "verify"], typed="true")
    server.do("save")
    assert server.path.read_bytes() == QUICK.replace("false", "true").replace("\n", "\r\n").encode()
    assert os.name == "nt" or server.path.stat().st_mode & 0o777 == 0o640


def test_a_file_that_changed_on_disk_is_never_overwritten(server):
    server.do("type_in", key=SPEED, typed="777 rpm")
    server.path.write_text(theirs := QUICK + "# theirs\n")
    assert "changed on disk" in server.ask("save")
    (server.folder / "taken.toml").write_text(theirs)
    assert "there already" in server.ask("save_as", name="taken")
    server.do("load_from_disk")
    assert server.text == theirs
    server.do("undo")
    server.do("save_as", name="mine")
    assert "777 rpm" in (server.folder / "mine.toml").read_text()
    assert server.path.read_text() == (server.folder / "taken.toml").read_text() == theirs


def test_a_window_that_is_behind_changes_nothing(server):
    behind = server.view["revision"]
    server.do("type_in", key=SPEED, typed="777 rpm")
    late = server.post(action="rewrite", given={"typed": QUICK}, revision=behind, tab="other")
    assert "Another window" in late.json()["refused"]
    assert "777 rpm" in server.text


def test_results_go_stale_when_a_dimension_or_a_sheet_changes(server):
    sheet = server.folder / "vendor.csv"
    sheet.write_bytes(SHEET)
    added = '\n[[machine.load_sheet]]\nat = [0, 0, 0]\nfile = "vendor.csv"\n'
    server.do("rewrite", typed=QUICK + added)
    server.do("run", name="check")
    assert "earlier input" not in server.until("results", "Check: ")
    server.do("drag", key="block.height", value=2.01)
    assert 'height = "2 m"' in server.text
    assert "earlier input" in server.regions["results"]
    server.do("undo")
    assert "earlier input" not in server.regions["results"]
    sheet.write_bytes(SHEET.replace(b"7.75", b"77500"))
    server.until("results", "earlier input")
    assert "FAILS" in server.until("verdict", "FAILS")


def test_text_that_is_not_toml_is_kept_and_explained(server):
    server.do("rewrite", typed="[soil\n")
    assert "not valid TOML" in server.regions["forms"]
    assert "No verdict" in server.regions["verdict"]
    assert server.text == "[soil\n"


@pytest.mark.parametrize("arguments", slow_except([["job.toml"], []], quick=[[]]))
def test_a_killed_server_loses_no_edit(tmp_path, arguments):
    (tmp_path / "job.toml").write_text(example_text("compressor"))
    with Server(tmp_path, "job.toml") as first:
        first.do()
        first.do("type_in", key=SPEED, typed="310 rpm")
        first.do("drag", key="block.length", value=7.0)
        first.do("type_in", key=["soil", "poisson"], typed="half typ")
        text = first.text
    assert (tmp_path / "job.toml").read_text() == example_text("compressor")
    with Server(tmp_path, *arguments) as second:
        assert second.token != first.token
        assert second.text == text
        second.do()
        second.do("undo")
        assert second.text == example_text("compressor").replace("290 rpm", "310 rpm")
        assert 'aria-valuetext="7 m"' in second.regions["design"]


@pytest.mark.slow
@pytest.mark.parametrize("name", example_names())
def test_every_example_saves_unchanged_and_gives_the_command_lines_json(running, name):
    running.do("start_example", name=name)
    running.do("save")
    assert (running.folder / f"{name}.toml").read_text(encoding="utf-8") == example_text(name)
    running.do("run", name="check")
    running.until("results", "result.json")
    ours = json.loads(running.file("result.json"))
    running.do("fix_dimensions")
    running.do("save")
    assert ours == json.loads(
        command("check", f"{name}.toml", "--json", folder=running.folder).stdout
    )


def test_a_missing_file_or_a_busy_port_is_a_plain_error(running, tmp_path):
    port = str(running.client.base_url.port)
    for arguments, cause in ((["no.toml"], "cannot be read"), (["--port", port], "Choose another")):
        ended = command("app", *arguments, "--no-browser", folder=tmp_path)
        assert (ended.returncode, ended.stdout) == (2, "")
        assert cause in ended.stderr
