"""Beside a verdict: the rules that it leaves out, and the assumptions that it hangs on."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

from stillblock.constraints.resonance import frequency_ratio, highest_that_counts
from stillblock.constraints.rule import PASS_MARK
from stillblock.constraints.rulebook import binding_rules, rulebook
from stillblock.constraints.verification import motion_rules
from stillblock.models.analysis.frame import analysis_of
from stillblock.models.analysis.rigid import Analysis
from stillblock.models.ground.soil import Soil
from stillblock.models.structures.designs import Designs
from stillblock.models.supports.rigorous import Rigorous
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
    installation, limits = project.basis.installation, project.basis.limits
    models = [analysis, *([verification.analysis] if verification else [])]
    found = [
        f"{each.rule.name} is over its limit, at {each.utilisation:.2f}. It describes the old"
        " concrete, so it does not decide the verdict."
        for each in judgements
        if each.advisory and not each.passes
    ]
    for rule in rulebook(installation):
        left_out = rule.name in limits.off and rule.is_judged(installation, limits)
        if left_out and (used := max(rule.judge(m, limits).worst[0] for m in models)) > PASS_MARK:
            shown = "over 1000" if used >= 1000 else f"{used:.2f}"
            found.append(f"{rule.name} is off, and would FAIL, at {shown}.")

    every = judgements + (verification.judgements if verification else [])
    failed = {each.rule.name for each in every if not (each.passes or each.advisory)}
    if failed - {"verification"} == {"frequency-ratio"} and limits["resonance"] == "avoid":
        damped = replace(limits, values={**limits.values, "resonance": "damped"})
        if all(frequency_ratio(model, damped).worst[0] <= PASS_MARK for model in models):
            found.append(
                'It would pass with limits.resonance = "damped": damping keeps the vibration within'
                " its limits even at resonance."
            )
    for words, other in () if failed else _mistaken(project):
        if broken := _broken(other.basis, analysis.designs, verification):
            found.append(words.format(", ".join(broken)))
    return found


def _broken(basis: DesignBasis, design: Designs, verification: Verification | None) -> list[str]:
    """By the rigid model, or if that passes, by the elastic one."""
    installation, limits = basis.installation, basis.limits
    highest = highest_that_counts(installation, limits)
    supports, verifying = (
        tuple(support.roughly(highest) for support in each)
        for each in (installation.supports, installation.verifying)
    )
    installation = replace(installation, supports=supports, verifying=verifying)
    rigid = analysis_of(installation, design)
    broken = [
        r.name
        for r in binding_rules(installation, limits)
        if r.judge(rigid, limits).worst[0] > PASS_MARK
    ]
    if broken or verification is None:
        return broken
    elastic = verification.analysis.on_other_ground(installation.as_verified)
    return [
        r.name
        for r in motion_rules(installation, limits)
        if r.judge(elastic, limits).worst[0] > PASS_MARK
    ]


@lru_cache(maxsize=4)
def _mistaken(project: Project) -> list[tuple[str, Project]]:
    """The project with each assumption wrong by a usual amount, and what to say if it fails."""
    found = []
    for words, changes in _usual_errors(project.basis):
        try:
            found.append((words, project.standing_alone(changes)))
        except InputError:
            continue
    return found


def _usual_errors(basis: DesignBasis) -> Iterator[tuple[str, dict[str, Any]]]:
    installation = basis.installation
    soil, uncertain = installation.soil, findings_for(installation).uncertain_table
    if uncertain and all(support.modulus.fixed for support in installation.supports):
        what = "shear modulus" if soil else "stiffness of the springs"
        yield (
            f"The {what} is a single value. If it is wrong by up to {_USUAL_SPREAD:.0%}, the design"
            " FAILS {}. Give it as a range.",
            {f"{uncertain}.spread": _USUAL_SPREAD},
        )
    every = (*installation.supports, *installation.verifying)
    rigorous = [support for support in every if isinstance(support, Rigorous)]
    # Damping that was fitted to measurements is no assumption.
    if soil is not None and not (soil.damping and installation.measurements):
        halved = {"soil.material_damping": soil.material_damping / 2}
        if len(rigorous) < len(every) or rigorous[0].soil.stated_cap:
            halved["soil.damping_cap"] = min(soil.damping_cap, Soil.damping_cap) / 2
        if rigorous:
            halved["soil.radiation_share"] = rigorous[0].soil.radiation_share / 2
        yield (
            "If the soil gives half as much damping as is taken here, the design FAILS {}.",
            halved if soil.damping is None else {"soil.damping": soil.damping / 2},
        )
    if soil is not None and soil.side_contact:
        yield "If the soil shrinks from the sides, the design FAILS {}.", {"site.side_contact": 0}
    if any(entry.name == "soil.saturated_poisson" for entry in basis.entries):
        yield (
            "If the groundwater falls far below the base, the design FAILS {}.",
            {"soil.water_depth": None},
        )
    for name, (factor, how) in _USUAL_ERRORS.items():
        assumed = [entry for entry in basis.entries if entry.assumed and entry.key[-1] == name]
        if assumed:
            changes = {entry.name: entry.scaled(factor) for entry in assumed}
            yield f"{assumed[0].name} is assumed. If it is {how}, the design FAILS {{}}.", changes
