"""Beside a verdict: the rules that it leaves out, and the assumptions that it hangs on."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

from stillblock.constraints.limits import Limits
from stillblock.constraints.resonance import frequency_ratio, highest_that_counts
from stillblock.constraints.rule import PASS_MARK, Rule
from stillblock.constraints.rulebook import binding_rules, rulebook
from stillblock.constraints.verification import motion_rules
from stillblock.models.analysis.interface import Analysis
from stillblock.models.analysis.table import analysis_of
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import Designs
from stillblock.project.basis import DesignBasis
from stillblock.project.errors import InputError
from stillblock.project.project import Project
from stillblock.studies.results.judgement import Judgement
from stillblock.studies.results.supports.table import findings_for
from stillblock.studies.results.verification import Verification

# How far off a single-valued modulus or spring usually is.
_USUAL_SPREAD = 0.25
# Inputs that are often only assumed, each with its usual error as a factor, and the words for it.
_USUAL_ERRORS = {
    "allowable_pressure": (0.75, "a quarter lower"),
    "friction": (0.75, "a quarter lower"),
    "service_factor": (1.25, "a quarter higher"),
    "restitution": (1.25, "a quarter higher"),
    "pad_damping": (0.5, "half as much"),
    "damping": (0.5, "half as much"),
    "horizontal_ratio": (0.5, "half as much"),
}


def doubts(
    project: Project,
    analysis: Analysis,
    judgements: list[Judgement],
    verification: Verification | None,
) -> list[str]:
    limits = project.basis.limits
    models = [analysis, verification.analysis] if verification else [analysis]
    sentences = [
        f"{judgement.rule.name} is over its limit, at {judgement.utilisation:.2f}. It describes the"
        " old concrete, so it does not decide the verdict."
        for judgement in judgements
        if judgement.advisory and not judgement.passes
    ]
    sentences += _of_rules_turned_off(project.basis, models)

    by_either_model = judgements + verification.judgements if verification else judgements
    failed = {judgement.rule.name for judgement in by_either_model if judgement.fails}
    if failed - {"verification"} == {"frequency-ratio"} and _passes_if_damped(models, limits):
        sentences.append(
            'It would pass with limits.resonance = "damped": damping keeps the vibration within'
            " its limits even at resonance."
        )
    if not failed:
        for words, mistaken in _with_usual_errors(project):
            if broken := _broken(mistaken.basis, analysis.designs, verification):
                sentences.append(words.format(", ".join(broken)))
    return sentences


def _of_rules_turned_off(basis: DesignBasis, models: list[Analysis]) -> Iterator[str]:
    installation, limits = basis.installation, basis.limits
    for rule in rulebook(installation):
        if rule.name in limits.off and rule.is_judged(installation, limits):
            used = max(rule.judge(model, limits).worst[0] for model in models)
            if used > PASS_MARK:
                shown = "over 1000" if used >= 1000 else f"{used:.2f}"
                yield f"{rule.name} is off, and would FAIL, at {shown}."


def _passes_if_damped(models: list[Analysis], limits: Limits) -> bool:
    if limits["resonance"] != "avoid":
        return False
    damped = replace(limits, values={**limits.values, "resonance": "damped"})
    return all(frequency_ratio(model, damped).worst[0] <= PASS_MARK for model in models)


def _broken(basis: DesignBasis, design: Designs, verification: Verification | None) -> list[str]:
    """The rules that fail by the search's model, or if that passes, by the elastic one."""
    limits = basis.limits
    highest = highest_that_counts(basis.installation, limits)
    installation = replace(
        basis.installation,
        supports=tuple(support.roughly(highest) for support in basis.installation.supports),
        verifying=tuple(support.roughly(highest) for support in basis.installation.verifying),
    )

    def failing(rules: Iterable[Rule], analysis: Analysis) -> list[str]:
        return [rule.name for rule in rules if rule.judge(analysis, limits).worst[0] > PASS_MARK]

    broken = failing(binding_rules(installation, limits), analysis_of(installation, design))
    if broken or verification is None:
        return broken
    elastic = verification.analysis.on_other_ground(installation.as_verified)
    return failing(motion_rules(installation, limits), elastic)


@lru_cache(maxsize=4)
def _with_usual_errors(project: Project) -> list[tuple[str, Project]]:
    """The project with each assumption wrong by a usual amount, and what to say if it fails."""
    variations = []
    for words, changes in _usual_errors(project.basis):
        try:
            variations.append((words, project.standing_alone(changes)))
        except InputError:
            continue
    return variations


def _usual_errors(basis: DesignBasis) -> Iterator[tuple[str, dict[str, Any]]]:
    installation = basis.installation
    soil = installation.soil
    uncertain = findings_for(installation).uncertain_table
    if uncertain and all(support.modulus.fixed for support in installation.supports):
        what = "shear modulus" if soil else "stiffness of the springs"
        yield (
            f"The {what} is a single value. If it is wrong by up to {_USUAL_SPREAD:.0%}, the design"
            " FAILS {}. Give it as a range.",
            {f"{uncertain}.spread": _USUAL_SPREAD},
        )
    # Damping that was fitted to measurements is no assumption.
    if soil is not None and not (soil.damping and installation.measurements):
        assumed = _damping(installation) if soil.damping is None else {"damping": soil.damping}
        yield (
            "If the soil gives half as much damping as is taken here, the design FAILS {}.",
            {f"soil.{key}": value / 2 for key, value in assumed.items()},
        )
    if soil is not None and soil.side_contact:
        yield "If the soil shrinks from the sides, the design FAILS {}.", {"site.side_contact": 0}
    if any(entry.name == "soil.saturated_poisson" for entry in basis.entries):
        yield (
            "If the groundwater falls far below the base, the design FAILS {}.",
            {"soil.water_depth": None},
        )
    for name, (factor, how) in _USUAL_ERRORS.items():
        entries = [entry for entry in basis.entries if entry.assumed and entry.key[-1] == name]
        if entries:
            changes = {entry.name: entry.scaled(factor) for entry in entries}
            yield f"{entries[0].name} is assumed. If it is {how}, the design FAILS {{}}.", changes


def _damping(installation: Installation) -> dict[str, float]:
    """Every value of the soil that sets the damping of some scenario."""
    assumed: dict[str, float] = {}
    for support in (*installation.supports, *installation.verifying):
        assumed = support.damping_assumptions | assumed
    return assumed
