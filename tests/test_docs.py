"""The manual names everything public, and its examples run."""

import inspect
import re
from pathlib import Path

import pytest

import stillblock as sb
from stillblock.constraints.rulebook import all_rules
from stillblock.project.project import from_text
from stillblock.project.schema.document import Document
from stillblock.project.schema.fields import TomlTable

DOCS = Path(__file__).parent.parent / "docs"


def page(name):
    return (DOCS / f"{name}.md").read_text("utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


def quoted(name):
    return set(re.findall(r"[\w-]+", " ".join(re.findall(r"`([^`\n]+)`", page(name)))))


def keys(table):
    # Other tests make tables of their own, which last until they are collected as garbage.
    tables = [
        child for child in table.__subclasses__() if child.__module__.startswith("stillblock")
    ]
    return set(table.model_fields).union(*map(keys, tables))


def test_every_key_rule_and_function_is_documented():
    assert set(Document.model_fields) < keys(TomlTable) <= quoted("project-file")
    assert {rule.name for rule in all_rules()} <= quoted("theory")
    assert set(sb.__all__) <= quoted("commands") | {"load", "example"}


def test_the_api_reference_shows_what_is_public_and_no_more():
    entry = r"^::: stillblock\.(\w+)(?:\n +options:\n +members: \[(.*)\])?"
    shown = dict(re.findall(entry, page("api"), re.MULTILINE))
    assert set(shown) == set(sb.__all__)
    for name, listed in shown.items():
        owner = getattr(sb, name)
        members = set(re.findall(r"\w+", listed))
        assert members or inspect.isfunction(owner) or owner is sb.InputError, name
        assert members <= {*dir(owner), *getattr(owner, "__annotations__", ())}, name
        assert members <= quoted("commands"), name
    checks = inspect.getmembers(sb.hand_checks, inspect.isfunction)
    assert {name for name, _ in checks if name[0] != "_"} == set(shown["hand_checks"].split(", "))


def test_links_lead_to_files_in_the_repository():
    for path in (DOCS.parent / "README.md", *DOCS.glob("*.md")):
        for target in re.findall(r"\]\(([^)#:]+)[)#]", path.read_text("utf-8")):
            assert (path.parent / target).is_file(), f"{path.name}: {target}"


@pytest.mark.slow
def test_the_tutorial_gives_the_volume_that_it_states():
    bounds, first = blocks("first-design", "toml")
    result = sb.size(from_text(first, "k201.toml"))
    assert f"{result.volume_m3:.1f} m³" in page("first-design")
    assert sb.size(from_text(first + bounds, "k201.toml"), explain=False).passes


@pytest.mark.slow
def test_the_python_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(*blocks("commands", "python"))
    assert "PASSES" in (tmp_path / "report.html").read_text("utf-8")
