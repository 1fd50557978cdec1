"""The version names the commit, and journals and caches belong to one version of the code."""

import re
import shutil
import subprocess
import sys
import tarfile
import tomllib
from pathlib import Path

import numpy as np
import pytest

import stillblock as sb
from stillblock import version
from stillblock.project import cache
from stillblock.studies.sweep import cases, job
from tests.support import plain

ROOT = Path(__file__).parent.parent
SOURCE = r"source\.[0-9a-f]{8}"


def git(folder, *arguments):
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    command = ["git", *identity, "-c", "commit.gpgsign=false", "-C", folder, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


def label_in(folder, **options):
    """What follows the plus sign in the version of the package in this folder."""
    command = [sys.executable, "-B", "-S", "stillblock/show.py"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, **options)
    return done.stdout.strip().removeprefix(f"{version.RELEASE}+")


@pytest.fixture
def checkout(tmp_path):
    if shutil.which("git") is None:
        pytest.skip("git is not on PATH.")
    folder = tmp_path / "checkout"
    (folder / "stillblock").mkdir(parents=True)
    shutil.copy(version.__file__, folder / "stillblock")
    (folder / "stillblock/show.py").write_text("import version\nprint(version.version())\n")
    (folder / ".git_archival.txt").write_text("node: $Format:%H$\n")
    shutil.copy(ROOT / ".gitattributes", folder)
    git(folder, "init")
    git(folder, "add", ".")
    git(folder, "commit", "-m", "First")
    return folder


def head(checkout):
    return "g" + git(checkout, "rev-parse", "HEAD")[:9]


def test_a_checkout_names_its_commit_now_and_says_when_it_is_edited(checkout):
    first = head(checkout)
    assert label_in(checkout) == first
    (checkout / "stillblock/rule.py").write_text("LIMIT = 2\n")
    assert re.fullmatch(rf"{first}\.{SOURCE}", label_in(checkout))
    git(checkout, "add", ".")
    git(checkout, "commit", "-m", "Second")
    assert label_in(checkout) == head(checkout) != first


def test_an_archive_names_its_commit(checkout, tmp_path):
    git(checkout, "archive", "-o", tmp_path / "source.tar", "HEAD")
    with tarfile.open(tmp_path / "source.tar") as archive:
        archive.extractall(tmp_path / "archive", filter="data")
    assert re.fullmatch(rf"{head(checkout)}\.{SOURCE}", label_in(tmp_path / "archive"))


def test_without_git_the_source_names_itself(checkout, tmp_path):
    copy = shutil.copytree(checkout, tmp_path / "copy", ignore=shutil.ignore_patterns(".git"))
    first = label_in(copy)
    assert re.fullmatch(SOURCE, first)
    assert label_in(checkout, env={"PATH": str(tmp_path)}) == first
    (copy / "stillblock/rule.py").write_text("LIMIT = 2\n")
    assert re.fullmatch(SOURCE, label_in(copy))
    assert label_in(copy) != first


def test_the_build_has_the_same_release_number():
    build = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["version"]
    assert build["fallback-version"] == version.RELEASE
    assert f"describe-name: {version.RELEASE}-" in (ROOT / ".git_archival.txt").read_text()


def test_the_citation_names_no_version_that_could_go_stale():
    citation = (ROOT / "CITATION.cff").read_text()
    assert "\nversion:" not in citation
    assert "stillblock --version" in citation


def test_a_journal_is_read_only_by_the_code_that_wrote_it(tmp_path, monkeypatch):
    journal = tmp_path / "journal"
    assert sb.sweep(plain(), workers=1, journal=journal).passes
    journal.write_text(journal.read_text().replace('"passes": true', '"passes": false'))
    assert not sb.sweep(plain(), workers=1, journal=journal).passes
    monkeypatch.setattr(job, "source_digest", lambda: "the next release")
    assert "another version" in sb.sweep(plain(), workers=1).rows[0]["error"]
    monkeypatch.setattr(cases, "source_digest", lambda: "the next release")
    assert sb.sweep(plain(), workers=1, journal=journal).passes


def test_the_cache_is_read_only_by_the_code_that_wrote_it(tmp_path, monkeypatch):
    monkeypatch.setenv("STILLBLOCK_CACHE", str(tmp_path))
    cache.DiskCache().keep({"ground": np.ones((2, 2), dtype=complex)})
    assert list(cache.DiskCache().recall(["ground"])) == ["ground"]
    monkeypatch.setattr(cache, "source_digest", lambda: "the next release")
    assert cache.DiskCache().recall(["ground"]) == {}
