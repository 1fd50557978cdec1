"""What a release gave, and how it is compared with what the code gives now."""

import inspect
import json
import math
import tomllib

import typer

import stillblock as sb
from stillblock.cli import app
from tests.support import DATA

FIRST_RELEASE = DATA / "format-1"
RELEASE = FIRST_RELEASE / "release-b2e3363"

RELATIVE_TOLERANCE = 1e-6
# The least number that is stored is an amplitude of some microns, so this forgives only round-off
# about zero.
ABSOLUTE_TOLERANCE = 1e-12
# The solution for piles magnifies round-off. With the kernels of other processors, which
# OPENBLAS_CORETYPE chooses, the release's own figures move by up to 0.07 %, and the loads at the
# heads of the piles by up to 0.35 %.
PILE_TOLERANCE = 0.002
PILE_LOAD_TOLERANCE = 0.01


def read_json(path):
    return json.loads(path.read_text("utf-8"))


def document_of(result):
    """The result as a program that reads its JSON sees it."""
    return json.loads(json.dumps(result.to_dict()))


def differences(now, stored, tolerance=RELATIVE_TOLERANCE, place=""):
    """Where a document departs from a stored one. New keys are allowed, and nothing else is."""
    if isinstance(stored, dict) and isinstance(now, dict):
        for key, value in stored.items():
            if key in now:
                yield from differences(now[key], value, tolerance, f"{place}.{key}")
            else:
                yield f"{place}.{key} is missing"
    elif isinstance(stored, list) and isinstance(now, list):
        if len(now) != len(stored):
            yield f"{place} has {len(now)} entries, and had {len(stored)}"
            return
        for index, value in enumerate(stored):
            yield from differences(now[index], value, tolerance, f"{place}[{index}]")
    elif not _same_value(now, stored, tolerance):
        yield f"{place} is {now!r}, and was {stored!r}"


def _same_value(now, stored, tolerance):
    # To Python True is the number 1, so the types are compared exactly.
    if type(stored) is float and type(now) in (int, float):
        return math.isclose(now, stored, rel_tol=tolerance, abs_tol=ABSOLUTE_TOLERANCE)
    return type(now) is type(stored) and now == stored


def public_functions():
    """Each public function and method by its dotted name."""
    functions = {name: getattr(sb, name) for name in sb.__all__}
    for name, function in inspect.getmembers(sb.hand_checks, inspect.isfunction):
        if function.__module__ == sb.hand_checks.__name__ and not name.startswith("_"):
            functions[f"hand_checks.{name}"] = function
    functions["Project.changed"] = sb.Project.changed
    return {name: function for name, function in functions.items() if inspect.isfunction(function)}


def arguments_of(function):
    """The names of its arguments, by how a caller may pass them."""
    arguments = inspect.signature(function).parameters.values()
    return {
        "positional": [arg.name for arg in arguments if arg.kind == arg.POSITIONAL_OR_KEYWORD],
        "keywords": [arg.name for arg in arguments if arg.kind == arg.KEYWORD_ONLY],
        "required": [arg.name for arg in arguments if arg.default is arg.empty],
    }


def flags_of_commands():
    flags = {}
    for name, command in typer.main.get_command(app).commands.items():
        flags[name] = [flag for arg in command.params for flag in arg.opts + arg.secondary_opts]
    return flags


def small_studies():
    """One quick result of each job but `retrofit`, with the defaults, by the job's name."""
    fixed = sb.Project(**tomllib.loads((RELEASE / "studies/project.toml").read_text("utf-8")))
    layered_and_priced = {"analysis.methods": ["layered"], "cost.concrete": "150 /m^3"}
    wide = {"block.width": {"min": "3.5 m", "max": "4 m"}, "search.step": "500 mm"}
    return {
        "check": sb.check(fixed.changed(layered_and_priced)),
        "size": sb.size(fixed.changed(wide)),
        "trade": sb.trade(fixed.changed(wide)),
        "calibrate": sb.calibrate(sb.example("old-mat")),
        "sweep": sb.sweep(fixed, {"block.height": ["1.2 m", "2 m"]}, workers=1),
        "springs": sb.springs(fixed, hz=[0, 8]),
        "sensitivity": sb.sensitivity(fixed),
    }
