"""The page, whatever the computer's settings and whichever version wrote its journal."""

import mimetypes
from pathlib import Path

import pytest
from starlette.requests import Request

from stillblock.app import static_files, workers
from stillblock.app.draft import Draft, Pin
from stillblock.version import source_digest
from tests.support import DATA


@pytest.mark.parametrize("name", ["plotly.js", "main.js", "layout.css"])
def test_scripts_and_styles_keep_their_types_whatever_the_registry_says(name, monkeypatch):
    mimetypes.init()
    monkeypatch.setitem(mimetypes.types_map, Path(name).suffix, "text/plain")
    assert mimetypes.guess_type(name)[0] == "text/plain"
    answer = static_files.static_file(Request({"type": "http", "path_params": {"name": name}}))
    expected = "text/css" if name.endswith(".css") else "text/javascript"
    assert answer.headers["content-type"].startswith(expected)


def test_a_pin_from_another_version_is_kept_and_marked():
    draft = Draft.model_validate_json(
        (DATA / "format-1/release-b2e3363/job.toml.draft").read_bytes()
    )
    old = draft.pins[0]
    draft.pins = [old, Pin(old.version, old.preview, source_digest())]
    reread = Draft.model_validate_json(draft.model_dump_json())
    assert [pin.outdated for pin in reread.pins] == [True, False]


def test_a_lack_of_memory_is_put_plainly():
    sent = []
    workers._attempt(lambda send: bytearray(2**60), sent.append)
    assert sent[0].cause.startswith("The computer ran out of memory.")
