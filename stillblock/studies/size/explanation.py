"""Why the least design is the least: what each rule costs, and what else there is."""

from collections.abc import Callable

import numpy as np

from stillblock.constraints.limits import Limits
from stillblock.constraints.resonance import frequency_ratios
from stillblock.constraints.rule import PASS_MARK
from stillblock.constraints.rulebook import binding_rules
from stillblock.models.analysis.search_model import SearchModel
from stillblock.models.analysis.table import analysis_of
from stillblock.models.arrays import Rows, take
from stillblock.models.constants import GRAVITY
from stillblock.models.structures.block import Block
from stillblock.models.structures.designs import Designs
from stillblock.optimise.goals import Goals, best, confirmed_best, goal
from stillblock.optimise.islands import QUICK, leading_islands, refine
from stillblock.optimise.polish import polish
from stillblock.optimise.problem import FoundationProblem
from stillblock.optimise.scores import PASSING, Scored
from stillblock.optimise.search import find
from stillblock.project.project import Project
from stillblock.studies.check.evaluation import judge
from stillblock.studies.check.job import impossibility
from stillblock.studies.results.findings import Alternative, OnBound, RuleCost, RuleOfThumb
from stillblock.studies.results.structures import structure_findings
from stillblock.studies.results.supports.table import findings_for
from stillblock.studies.size.search_setup import design_at, dimensions_of, problem_for, volume_at

EASING = 0.05
_MOST_ALTERNATIVES = 6
_THUMB_RATIO = 5.0
_SEEDS = 150


def binding(problem: FoundationProblem, leader: Scored) -> list[str]:
    """The rules that are nearly used up, or that a design one step smaller breaks.

    The frequency rule always counts, since it can bar a whole island while far from its limit.
    """
    smaller = np.clip(leader.index - np.eye(problem.n_var, dtype=np.intp), 0, problem.top)
    broken = (problem.judge(smaller).scores > PASSING).any(axis=0)
    tight = broken | (leader.scores[0] > np.log(1 - EASING))
    return [
        rule.name
        for rule, binds in zip(problem.rules, tight[problem.n_obj :], strict=True)
        if (binds or rule.name == "frequency-ratio") and not rule.essential
    ]


def _relaxed(problem: FoundationProblem, rule: str) -> list[Goals]:
    return [goal(problem, eased={rule: allowed}) for allowed in (1 + EASING, np.inf)]


def search_round(
    problem: FoundationProblem,
    rules: list[str],
    random: np.random.Generator,
    tick: Callable[[float], None],
) -> None:
    """Search with each rule eased and dropped, and in the other islands."""
    least = goal(problem)
    islands = leading_islands(problem.record, least, 30.0).island[1 : _MOST_ALTERNATIVES + 1]
    relaxed = [variant for rule in rules for variant in _relaxed(problem, rule)]
    goals = [*relaxed, *map(least.within, islands.tolist())]
    generations, most = (20, 50) if problem.relative_work > 1 else (40, 150)
    refine(problem, goals, random, generations, size=18, tick=tick)
    for variant in (*goals, least):
        polish(problem, variant, most, random)


def rule_costs(problem: FoundationProblem, rules: list[str]) -> list[RuleCost]:
    def least(aim: Goals) -> float:
        leader = best(problem.record, aim)
        assert leader is not None
        return volume_at(problem, leader.index)

    volume = least(goal(problem))
    costs = []
    for rule in rules:
        eased, dropped = (
            max(round(volume - least(aim), 10), 0.0) for aim in _relaxed(problem, rule)
        )
        costs.append(RuleCost(rule, EASING, eased, dropped))
    return sorted(costs, key=lambda cost: -cost.saved_by_dropping_m3)


def describe_island(problem: FoundationProblem, index: Rows) -> str:
    installation = problem.installation
    analysis = analysis_of(installation, problem.space.designs(index[:1]))
    below = frequency_ratios(analysis, problem.limits).mode_below[0]
    return structure_findings(installation).island(analysis, below)


def alternatives(problem: FoundationProblem, chosen: Scored) -> list[Alternative]:
    def leaders(record: Scored) -> Scored:
        others = take(record, problem.passing(record.scores) & (record.island != chosen.island[0]))
        return leading_islands(others, goal(problem), 1.0)

    others = [
        Alternative(
            describe_island(problem, index),
            volume_at(problem, index),
            dimensions_of(problem.installation, design_at(problem, index)),
        )
        for index in problem.confirmed_if_rigid(leaders).index[:, None]
    ]
    if not problem.tabulated:
        return others
    # A table may tell apart islands that the direct solution does not.
    seen = {describe_island(problem, chosen.index)}
    distinct = []
    for alternative in others:
        if alternative.island not in seen:
            seen.add(alternative.island)
            distinct.append(alternative)
    return distinct


def verification_cost(
    project: Project, problem: FoundationProblem, volume: float, random: np.random.Generator
) -> float | None:
    """Of concrete, in m^3: what this volume has beyond the least that the rigid model passes."""
    rigid = problem_for(project, verify=False)
    passing = problem.passing(problem.record.parts[:, 0])
    candidates = take(problem.record, passing)
    rigid.judge(candidates.index[np.argsort(candidates.scores[:, 0], kind="stable")[:_SEEDS]])
    if not problem.installation.structure.search_cost.slow:
        find(rigid, random, QUICK)
    leader = confirmed_best(rigid, goal(rigid))
    return None if leader is None else max(round(volume - volume_at(rigid, leader.index), 10), 0.0)


def on_bounds(problem: FoundationProblem, index: Rows) -> list[OnBound]:
    design = design_at(problem, index)
    bounds = []
    for variable, at, top in zip(problem.space.variables, index[0], problem.top, strict=True):
        value = variable.stated(design)
        # No mat, and no offset, are not bounds that anyone could move.
        if not top or not value or variable.kind == "option":
            continue
        if at == top:
            bounds.append(OnBound(variable.key, "max", value, variable.bounded_by_user))
        elif at == 0 and variable.bounded_by_user:
            bounds.append(OnBound(variable.key, "min", value, variable.bounded_by_user))
    return bounds


def rule_of_thumb(project: Project, problem: FoundationProblem) -> RuleOfThumb | None:
    installation, limits = project.basis.installation, project.basis.limits
    if not (findings_for(installation).plain_block and type(installation.structure) is Block):
        return None
    volume = _THUMB_RATIO * installation.machine_mass * GRAVITY / installation.structure.unit_weight
    centres = np.array([machine.baseplate_at[:2] for machine in installation.machines])
    halves = (
        np.array([machine.baseplate for machine in installation.machines]) / 2
        + limits["edge_clearance"]
    )
    least, greatest = (centres - halves).min(axis=0), (centres + halves).max(axis=0)
    x, y = (least + greatest) / 2
    growth = np.linspace(1, 3, 21)
    length, width = (np.ravel(side) for side in np.meshgrid(*np.outer(greatest - least, growth)))
    height = (volume - installation.volume(Designs.of(length=0.0))) / (length * width)
    blocks = Designs.of(length=length, width=width, height=height, offset_x=x, offset_y=y)
    if height[0] <= 0 or impossibility(project, blocks.row(0)):
        return None
    usual = judge(project, blocks.row(0), verify=False)
    if usual.passes and problem.verifies:
        usual = judge(project, blocks.row(0))
    likely = _passing(analysis_of(problem.searched, blocks, problem.shortcuts), limits)
    # Verifying is slow, so only a few, from the deepest to the widest, are tried.
    stride = 1 + len(likely) // 3 if problem.verifies else 1
    other_shapes = (judge(project, likely.row(row)) for row in range(0, len(likely), stride))
    return RuleOfThumb(
        usual.volume_m3,
        usual.dimensions_m,
        usual.amplitude_m,
        usual.passes,
        [failure.rule.name for failure in usual.failures],
        any(result.passes for result in other_shapes),
    )


def _passing(analysis: SearchModel, limits: Limits) -> Designs:
    for rule in sorted(binding_rules(analysis.installation, limits), key=lambda rule: rule.stage):
        if len(analysis.designs):
            analysis = analysis.take(rule.judge(analysis, limits).worst <= PASS_MARK)
    return analysis.designs
