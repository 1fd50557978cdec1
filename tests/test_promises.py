"""Programs and files written against format 1 keep working.

The files in data/format-1 were stored by the first release. Add to them; never edit them.
"""

import inspect
import json
import tomllib

import pytest
import typer

import stillblock as sb
from stillblock.cli import app
from tests.support import DATA, rigid_only

STORED = DATA / "format-1"


def holds(new, old):
    """Whether a document has all of an older one's keys, with the same numbers and verdicts."""
    if isinstance(old, dict):
        if old.get("utilisation", 1) < 1e-9:
            # The first release reported round-off where a rule has no demand at all.
            old = old | {"utilisation": 0, "demand": 0}
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return all(any(holds(each, value) for each in new) for value in old)
    if isinstance(old, float):
        return new == pytest.approx(old, rel=1e-6, abs=1e-9)
    return isinstance(new, str) if isinstance(old, str) else new == old


def interface():
    """The arguments of each public function, and the flags of each command."""
    hand = inspect.getmembers(sb.hand_checks, inspect.isfunction)
    functions = [(name, getattr(sb, name)) for name in sb.__all__]
    functions += [(f"hand_checks.{n}", f) for n, f in hand if not n.startswith("_")]
    found = {
        name: list(inspect.signature(each).parameters) if inspect.isfunction(each) else []
        for name, each in functions
    }
    for name, command in typer.main.get_command(app).commands.items():
        found[f"stillblock {name}"] = [flag for each in command.params for flag in each.opts]
    return found


def test_functions_and_flags_are_still_there():
    now = interface()
    for name, old in json.loads((STORED / "interface.json").read_text()).items():
        if name.startswith("stillblock "):
            assert set(old) <= set(now[name])
        else:
            assert now[name][: len(old)] == old


@pytest.mark.parametrize("path", sorted(STORED.glob("*.toml")), ids=lambda path: path.stem)
def test_a_stored_file_opens_whole_and_gives_its_result(path):
    project = sb.load(path)
    assert tomllib.loads(project.to_toml()) == tomllib.loads(path.read_text("utf-8"))
    project = rigid_only(project)
    study = sb.calibrate if path.stem == "calibrated" else sb.check
    now = json.loads(json.dumps(study(project).to_dict()))
    stored = json.loads(path.with_suffix(".json").read_text())
    if path.stem == "hammer":
        # Corrected: the first release gave the modes as if the anvil were fixed to the block.
        stored["modes"] = [mode for mode in stored["modes"] if mode["motion"] != "vertical"]
    if path.stem == "cranks":
        # The schedule of bars is now priced, unless the flat content is stated.
        flat = {"cost.steel_content": "50 kg/m^3"}
        del stored["assumed"]["cost.steel_content"]
        assert holds(study(project.changed(flat)).to_dict()["cost"], stored["cost"])
        assert set(stored.pop("cost")) <= set(now["cost"])
    if path.stem == "piled":
        # Corrected: the first release gave the piles' springs by approximate formulas.
        names = {row["name"] for row in stored.pop("rules")}
        assert names <= {row["name"] for row in now["rules"]}
        del stored["assumed"]["soil.damping_cap"]
        assert len(stored.pop("modes")) == len(now["modes"])
        for key in ("amplitude_m", "velocity_m_s", "frequency_margin"):
            assert now[key] == pytest.approx(stored.pop(key), rel=0.5)
    for key, old in stored.items():
        assert holds(now[key], old), key


@pytest.mark.parametrize("path", sorted(STORED.glob("*.toml")), ids=lambda path: path.stem)
def test_verification_keeps_a_stored_result_and_can_only_turn_a_pass_into_a_failure(path):
    project = sb.load(path)
    project = project.changed({"mat": None}) if path.stem == "calibrated" else project
    now, rigid = (
        sb.check(project.changed(own)).to_dict() for own in ({}, {"analysis.verify": False})
    )
    added = [row for row in now["rules"] if row["name"] == "verification"]
    assert now["passes"] == (rigid["passes"] and all(row["passes"] for row in added))
    assert len(added) == (now["verification"] is not None) != ("not_verified" in now)
    for key in ("volume_m3", "dimensions_m", "modes", "amplitude_m", "velocity_m_s", "rules"):
        assert holds(now[key], rigid[key]), key
