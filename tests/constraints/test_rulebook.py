"""The rulebook finds the rules by itself, so a new rule is one file and its key."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from textwrap import indent

import pytest

import stillblock as sb
from stillblock.constraints.report_order import REPORT_ORDER
from stillblock.constraints.rule import Stage
from stillblock.constraints.rulebook import all_rules
from stillblock.report.sections.workings import working_of
from tests.frames import small_frame
from tests.support import DATA, plain

# The manual's example is the one that is tried.
MANUAL = (Path(__file__).parents[2] / "docs" / "developing.md").read_text("utf-8")
NEW_FILE, NEW_KEY = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
AS_A_USER = """
import json
import stillblock as sb

project = sb.load("p.toml").changed({"limits.aspect_ratio": 1.2})
result = sb.check(project)
sb.write_report(result, "report.html")
turned_off = sb.check(project.changed({"limits.off": ["aspect-ratio"]}))
print(json.dumps([result.to_dict(), turned_off.passes]))
"""


def test_a_new_rule_with_its_working_is_one_file_and_its_key(tmp_path):
    # A copy of the package alone, outside the checkout, is what a wheel installs.
    package = shutil.copytree(Path(sb.__file__).parent, tmp_path / "site" / "stillblock")
    (package / "constraints" / "aspect_ratio.py").write_text(NEW_FILE, "utf-8")
    schema = package / "project" / "schema" / "document.py"
    text = schema.read_text("utf-8")
    schema.write_text(
        text.replace("    mass_ratio:", indent(NEW_KEY, "    ") + "    mass_ratio:"), "utf-8"
    )
    project = plain(analysis={"verify": False})
    (tmp_path / "p.toml").write_text(project.to_toml(), "utf-8")

    run = subprocess.run(
        [sys.executable, "-c", AS_A_USER],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(package.parent)},
        capture_output=True,
        text=True,
    )

    assert run.returncode == 0, run.stderr
    document, passes_with_it_off = json.loads(run.stdout)
    *others, new = document["rules"]
    assert [row["name"] for row in others] == [
        row["name"] for row in sb.check(project).to_dict()["rules"]
    ]
    assert new["name"] == "aspect-ratio"
    assert new["utilisation"] == pytest.approx(4.5 / 3.5 / 1.2)
    assert not document["passes"] and passes_with_it_off
    report = (tmp_path / "report.html").read_text("utf-8")
    assert "4.5 / (3.5 \N{MULTIPLICATION SIGN} 1.2)" in report


def test_every_rule_that_the_order_names_is_found_and_comes_in_that_order():
    names = tuple(rule.name for rule in all_rules())
    assert names[: len(REPORT_ORDER)] == REPORT_ORDER


def stored(name):
    return sb.load(DATA / "format-1" / f"{name}.toml").changed({"analysis.verify": False})


@pytest.mark.parametrize("name", ["cranks", "hammer", "isolated", "retrofit", "table-top"])
def test_with_nothing_rounded_a_working_gives_its_rules_utilisation(name):
    """So a constant cannot change in a formula and stay as it was in its working."""
    result = sb.check(small_frame() if name == "table-top" else stored(name))
    for judgement in result.judgements:
        worked = working_of(result, judgement).value_of("u")
        assert worked == pytest.approx(judgement.utilisation, rel=1e-6, abs=1e-8), (
            judgement.rule.name
        )


def test_the_report_is_written_when_the_verification_has_no_rule_left_to_judge(tmp_path):
    on_motion = [rule.name for rule in all_rules() if rule.stage >= Stage.MODES]
    result = sb.check(plain(analysis__verify=None, limits={"off": on_motion}))
    assert result.verification.judgements == []
    sb.write_report(result, tmp_path / "report.html")
    assert "max(0)" in (tmp_path / "report.html").read_text("utf-8")
