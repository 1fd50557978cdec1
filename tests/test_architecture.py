"""Code asks an interface what it needs, and never what kind of thing it holds.

import-linter guards who may import a class. These tests guard what an import does not show.
"""

import ast
from pathlib import Path

import pytest

import stillblock
from stillblock.models.analysis.elastic import ElasticAnalysis
from stillblock.models.analysis.frame import FrameAnalysis
from stillblock.models.analysis.interface import Analysis
from stillblock.models.analysis.rigid import RigidAnalysis

PACKAGE = Path(stillblock.__file__).parent
SOURCES = {
    path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text("utf-8"))
    for path in sorted(PACKAGE.rglob("*.py"))
}
BY_SCENARIO = {"scenarios", "supports", "vibrations", "modes", "resonances", "blows", "unsteady"}
BY_SCENARIO |= {"mass_shares", "run_up_amplitudes"}


def asks_for_a_hammer(node):
    return isinstance(node, ast.Attribute) and node.attr in ("hammer", "hammers")


def asks_for_class(*names):
    def asks(node):
        is_test = isinstance(node, ast.Call) and ast.unparse(node.func) in ("isinstance", "type")
        return is_test and any(name in ast.unparse(node) for name in names)

    return asks


def asks_for_a_frame(node):
    if isinstance(node, ast.Compare):
        texts = [side.value for side in ast.walk(node) if isinstance(side, ast.Constant)]
        of_structure = "structure" in ast.unparse(node) or "model" in ast.unparse(node)
        return of_structure and not {"table-top", "block", "frame", "rigid"}.isdisjoint(texts)
    return asks_for_class("TableTop", "Frame")(node)


def asks_for_a_kind_of_support(node):
    if not isinstance(node, ast.Compare) or not ast.unparse(node.left).endswith(".kind"):
        return False
    texts = [side.value for side in ast.walk(node) if isinstance(side, ast.Constant)]
    return not {"soil", "piles", "isolators", "springs"}.isdisjoint(texts)


def takes_one_scenario(node):
    return (
        isinstance(node, ast.Subscript)
        and isinstance(node.value, ast.Attribute)
        and node.value.attr in BY_SCENARIO
        and isinstance(node.slice, ast.Constant | ast.UnaryOp)
    )


def copies_attributes(node):
    return (isinstance(node, ast.Attribute) and node.attr == "__dict__") or (
        isinstance(node, ast.Call) and ast.unparse(node.func) == "vars"
    )


def places(is_fault, within="", but=()):
    """Each line with that fault, except in files whose path holds any of the words in `but`."""
    return [
        f"{name}:{node.lineno}"
        for name, tree in SOURCES.items()
        if name.startswith(within) and not any(word in name for word in but)
        for node in ast.walk(tree)
        if is_fault(node)
    ]


def test_only_a_hammers_own_files_ask_for_one():
    holders = ("models/machines/machine.py", "models/installation.py", "project/schema/machine.py")
    assert places(asks_for_a_hammer, but=("hammers.py", "blows.py", *holders)) == []


def test_only_a_table_tops_own_files_ask_for_one():
    assert places(asks_for_a_frame, but=("table_top", "frame")) == []


def test_nothing_asks_whether_a_support_is_rigorous_or_of_which_kind_it_is():
    assert places(asks_for_class("Rigorous")) == []
    assert places(asks_for_a_kind_of_support) == []


def test_no_rule_takes_the_first_scenario_alone():
    assert places(takes_one_scenario, ("constraints/", "concrete/")) == []


def test_results_pass_through_named_fields():
    assert places(copies_attributes, ("models/", "optimise/", "studies/")) == []


def test_the_analyses_are_siblings():
    forms = (RigidAnalysis, FrameAnalysis, ElasticAnalysis)
    assert all(issubclass(form, Analysis) and not form.__subclasses__() for form in forms)


@pytest.mark.parametrize(
    ("is_fault", "line"),
    [
        (asks_for_a_hammer, "if machine.hammer: pass"),
        (asks_for_a_frame, "isinstance(structure, TableTop)"),
        (asks_for_a_frame, "installation.structure.kind == 'table-top'"),
        (asks_for_a_frame, "result.model != 'rigid'"),
        (asks_for_class("Rigorous"), "isinstance(support, OnSoil | Rigorous)"),
        (asks_for_a_kind_of_support, "installation.support.kind != 'piles'"),
        (takes_one_scenario, "analysis.vibrations[0].amplitude"),
        (copies_attributes, "Part(**vars(whole))"),
    ],
)
def test_each_guard_sees_its_fault(is_fault, line):
    assert any(map(is_fault, ast.walk(ast.parse(line))))
