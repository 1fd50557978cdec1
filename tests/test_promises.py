"""Programs and files that were written for a release keep working, and give the same results.

data/format-1 holds what the releases stored. Add to it; never edit it. The first release's files
are at its top. Its folder `release-b2e3363` holds what that commit gave with the defaults.
"""

import copy
import inspect
import tomllib
from functools import cache
from operator import attrgetter

import pytest

import stillblock as sb
from stillblock.constraints.rulebook import all_rules
from stillblock.project.schema.keys import keys_of
from tests.browsing import Server
from tests.promises import (
    FIRST_RELEASE,
    PILE_LOAD_TOLERANCE,
    PILE_TOLERANCE,
    RELEASE,
    arguments_of,
    differences,
    document_of,
    flags_of_commands,
    public_functions,
    read_json,
    small_studies,
)
from tests.support import rigid_only

STORED_FILES = sorted(path.stem for path in FIRST_RELEASE.glob("*.toml"))
SIZED_EXAMPLES = sorted(path.stem for path in RELEASE.glob("examples/*.toml"))
INTERFACE = read_json(RELEASE / "interface.json")

# What a checked design has gained since the first release. Its other rows and notes are unchanged.
ADDED_RULES = {
    "anchor-bolts",
    "bending",
    "displacement",
    "dowels",
    "old-block-rigidity",
    "one-way-shear",
    "pedestal-rigidity",
    "punching",
}
ADDED_NOTES = ("Settlement was not checked", "The piles are taken to stay in full contact")
# The only wording that has changed since: the limit counts the weight on the pile, and now says so.
PILE_TENSION_SOURCE = "the pull, against the weight on that pile plus its capacity in tension"


def assert_holds(now, stored):
    assert list(differences(now, stored)) == []


def assert_released(now, path):
    stored = read_json(path)
    if "piles" not in stored:
        assert_holds(now, stored)
        return
    head_loads = stored["piles"].pop("loads")
    assert list(differences(now, stored, PILE_TOLERANCE)) == []
    assert list(differences(now["piles"]["loads"], head_loads, PILE_LOAD_TOLERANCE)) == []


def stored_project(name):
    return sb.load(FIRST_RELEASE / f"{name}.toml")


@cache
def _document(name, verified):
    project = stored_project(name) if verified else rigid_only(stored_project(name))
    return document_of(sb.calibrate(project) if name == "calibrated" else sb.check(project))


def document_with_defaults(name):
    return copy.deepcopy(_document(name, True))


def rigid_document(name):
    return copy.deepcopy(_document(name, False))


@pytest.mark.parametrize("name", STORED_FILES)
def test_a_stored_file_gives_the_released_document(name):
    assert_released(document_with_defaults(name), RELEASE / f"stored/{name}.json")


@pytest.mark.slow
@pytest.mark.parametrize("name", SIZED_EXAMPLES)
def test_an_examples_released_design_gives_the_released_document(name):
    result = sb.check(sb.load(RELEASE / f"examples/{name}.toml"))
    assert_released(document_of(result), RELEASE / f"examples/{name}.json")


def allow_for_round_off(now, stored):
    """The first release reported round-off where a rule has no demand at all."""
    for row in stored["rules"]:
        if row["utilisation"] < 1e-9:
            row.update(utilisation=0.0, demand=0.0)


def allow_for_the_anvil(now, stored):
    """The first release gave the vertical mode as if the anvil were fixed to the block."""
    stored["modes"] = [mode for mode in stored["modes"] if mode["motion"] != "vertical"]
    now["modes"] = [
        mode
        for mode in now["modes"]
        if mode["motion"] != "vertical" and not mode["method"].endswith("anvil")
    ]


def allow_for_priced_bars(now, stored):
    """The schedule of bars is now priced, unless the first release's flat content is stated."""
    del stored["assumed"]["cost.steel_content"]
    assert set(stored["cost"]) <= set(now["cost"])
    flat = rigid_only(stored_project("cranks")).changed({"cost.steel_content": "50 kg/m^3"})
    now["cost"] = document_of(sb.check(flat))["cost"]


def allow_for_solved_piles(now, stored):
    """The first release had approximate springs for piles, so no number that they give is kept.

    The released document of the same file holds all of these numbers.
    """
    del stored["assumed"]["soil.damping_cap"]
    for key in ("amplitude_m", "velocity_m_s", "frequency_margin"):
        del stored[key]
    for mode in stored["modes"]:
        for key in ("min_hz", "max_hz", "damping", "motion"):
            del mode[key]
    for row in stored["rules"]:
        if row["name"] == "pile-tension":
            row["source"] = PILE_TENSION_SOURCE
        if row["name"] in ("frequency-ratio", "amplitude", "velocity") or "pile-" in row["name"]:
            for key in ("utilisation", "demand", "governs"):
                row.pop(key, None)


CORRECTIONS = {
    "hammer": [allow_for_round_off, allow_for_the_anvil],
    "cranks": [allow_for_priced_bars],
    "piled": [allow_for_solved_piles],
}


@pytest.mark.parametrize("name", STORED_FILES)
def test_a_stored_file_opens_whole_and_gives_its_result(name):
    """The first release did not verify, so its results are those of `verify = false`."""
    text = (FIRST_RELEASE / f"{name}.toml").read_text("utf-8")
    assert tomllib.loads(stored_project(name).to_toml()) == tomllib.loads(text)
    now = rigid_document(name)
    stored = read_json(FIRST_RELEASE / f"{name}.json")
    if name != "calibrated":
        added_rules = ADDED_RULES - {row["name"] for row in stored["rules"]}
        now["rules"] = [row for row in now["rules"] if row["name"] not in added_rules]
        now["notes"] = [note for note in now["notes"] if not note.startswith(ADDED_NOTES)]
    for correction in CORRECTIONS.get(name, []):
        correction(now, stored)
    assert_holds(now, stored)


@pytest.mark.parametrize("name", STORED_FILES)
def test_verification_keeps_a_stored_result_and_can_only_turn_a_pass_into_a_failure(name):
    if name == "calibrated":
        project = stored_project(name).changed({"mat": None})
        now = document_of(sb.check(project))
        rigid = document_of(sb.check(rigid_only(project)))
    else:
        now = document_with_defaults(name)
        rigid = rigid_document(name)
    added = [row for row in now["rules"] if row["name"] == "verification"]
    assert now["passes"] == (rigid["passes"] and all(row["passes"] for row in added))
    assert len(added) == (now["verification"] is not None) != ("not_verified" in now)
    now["rules"] = [row for row in now["rules"] if row not in added]
    kept = ("volume_m3", "dimensions_m", "modes", "amplitude_m", "velocity_m_s", "rules")
    assert_holds(now, {key: rigid[key] for key in kept})


def test_functions_and_flags_are_still_there():
    """Those of the first release."""
    functions = public_functions()
    for name, stored in read_json(FIRST_RELEASE / "interface.json").items():
        if name.startswith("stillblock "):
            assert set(stored) <= set(flags_of_commands()[name.removeprefix("stillblock ")]), name
        elif name in functions:
            assert list(inspect.signature(functions[name]).parameters)[: len(stored)] == stored
        else:
            assert name in sb.__all__
            assert stored == []


def test_every_released_call_and_flag_is_still_understood():
    assert set(INTERFACE["names"]) <= set(sb.__all__)
    assert all(hasattr(sb, name) for name in INTERFACE["names"])
    functions = public_functions()
    for name, stored in INTERFACE["functions"].items():
        now = arguments_of(functions[name])
        assert now["positional"][: len(stored["positional"])] == stored["positional"], name
        assert set(stored["keywords"]) <= {*now["keywords"], *now["positional"]}, name
        assert set(now["required"]) <= set(stored["required"]), name
    flags = flags_of_commands()
    for command, stored in INTERFACE["flags"].items():
        assert set(stored) <= set(flags[command]), command


def dotted_keys(keys, prefix=""):
    for key in keys.values():
        yield prefix + key.name
        if key.table:
            yield from dotted_keys(keys_of(key.table), f"{prefix}{key.name}.")


def test_every_released_key_of_the_file_and_name_of_a_rule_is_still_there():
    assert set(INTERFACE["keys"]) <= set(dotted_keys(keys_of()))
    assert set(INTERFACE["rules"]) <= {rule.name for rule in all_rules()}


@pytest.fixture(scope="module")
def results():
    return small_studies()


def test_each_jobs_result_has_its_released_attributes_columns_and_document(results):
    for job, attributes in INTERFACE["attributes"].items():
        # This raises AttributeError for one that is gone.
        attrgetter(*attributes)(results[job])
        assert set(INTERFACE["document_keys"][job]) <= set(results[job].to_dict()), job
    for name, columns in INTERFACE["columns"].items():
        job, table = name.split(".")
        assert set(columns) <= set(getattr(results[job], table).columns), name
    for job in ("check", "springs", "sweep", "sensitivity"):
        assert_holds(document_of(results[job]), read_json(RELEASE / f"studies/{job}.json"))


def test_each_jobs_result_is_written_as_a_report_with_its_charts(results, tmp_path):
    for job, result in results.items():
        sb.write_report(result, tmp_path / f"{job}.html")
        assert 'class="chart' in (tmp_path / f"{job}.html").read_text("utf-8"), job


def test_the_page_takes_up_the_unsaved_edits_that_the_release_left(tmp_path):
    path = RELEASE / "job.toml.draft"
    journal = read_json(path)
    (tmp_path / "job.toml").write_bytes(journal["on_disk"]["text"].encode())
    (tmp_path / ".stillblock").mkdir()
    (tmp_path / ".stillblock" / path.name).write_bytes(path.read_bytes())
    with Server(tmp_path, "job.toml") as server:
        server.do()
        assert server.text == journal["now"]["text"]
        assert 'aria-valuetext="7 m"' in server.regions["design"]
        assert "PASSES with 29.4 m³" in server.regions["pins"]
        server.do("redo")
        assert 'title = "Süd"' in server.text
        server.do("undo")
        server.do("undo")
        assert server.text == journal["past"][-1]["text"]
        server.do("take_pin", number=0)
        server.do("save")
    assert (tmp_path / "job.toml").read_text("utf-8") == journal["pins"][0]["version"]["text"]


def nudge_amplitude(document):
    document["verification"]["amplitude_m"] *= 1 + 3e-6


SLIPS = {
    "a small number": nudge_amplitude,
    "a number that was zero": lambda now: now["dimensions_m"].update(offset_x=1e-9),
    "not a number": lambda now: now.update(volume_m3=float("nan")),
    "a number as text": lambda now: now.update(volume_m3=str(now["volume_m3"])),
    "a count": lambda now: now["modes"][0].update(number=2),
    "a text": lambda now: now["modes"][0].update(motion="torsion"),
    "a verdict": lambda now: now["rules"][0].update(passes=False),
    "a verdict as a number": lambda now: now.update(passes=1),
    "a null": lambda now: now.update(tilt=0.0),
    "a dropped key": lambda now: now["rules"][0].pop("limit"),
    "a dropped table": lambda now: now.update(verification=None),
    "a dropped row": lambda now: now["rules"].pop(),
    "an added row": lambda now: now["warnings"].append("Look again."),
    "a row in place of another": lambda now: now["modes"][1].update(now["modes"][0]),
    "rows in another order": lambda now: now["rules"].reverse(),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_the_comparison_notices(slip):
    stored = read_json(RELEASE / "stored/pump.json")
    now = copy.deepcopy(stored)
    SLIPS[slip](now)
    assert list(differences(now, stored))


def test_the_comparison_notices_small_changes_on_piles():
    path = RELEASE / "stored/piled.json"
    livelier = read_json(path)
    livelier["amplitude_m"] *= 1.003
    more_loaded = read_json(path)
    more_loaded["piles"]["loads"][0]["static_moment_n_m"] *= 1.02
    for now in (livelier, more_loaded):
        with pytest.raises(AssertionError):
            assert_released(now, path)


def test_the_comparison_allows_round_off_and_new_keys():
    stored = read_json(RELEASE / "stored/pump.json")
    now = copy.deepcopy(stored)
    now["volume_m3"] *= 1 + 1e-8
    now["dimensions_m"]["offset_x"] = 1e-15
    now["rules"][0]["title"] = "Resonance"
    assert_holds(now, stored)
