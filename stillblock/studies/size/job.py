"""The least foundation on the buildable grid that passes every rule."""

from dataclasses import replace

from stillblock.optimise.goals import confirmed_best, goal
from stillblock.optimise.progress import Progress, quietly
from stillblock.optimise.search import choose, prove
from stillblock.optimise.verified import VerifiedProblem
from stillblock.project.project import Project
from stillblock.studies.check.job import confirmed
from stillblock.studies.results import findings
from stillblock.studies.results.findings import TIE, Advice, Explanation
from stillblock.studies.results.result import Result
from stillblock.studies.size import explanation
from stillblock.studies.size.advice import Adviser
from stillblock.studies.size.resonance_default import Searched, searched
from stillblock.studies.size.search_setup import design_at, nearest_miss, seed_for, volume_at

# When the frequency rule costs this share of the concrete, ways round it are looked for.
_COSTLY = 0.1


def size(
    project: Project, *, seed: int | None = None, explain: bool = True, progress: Progress = quietly
) -> Result:
    """The least design, or the nearest miss if none passes.

    `progress` is called with the name of a step and the share of it that is done. With
    `explain=False` the answer comes sooner, without the cost of each rule, alternatives or advice.

    >>> import stillblock as sb
    >>> least = sb.size(sb.example("compressor"), explain=False)
    >>> least.passes, round(least.volume_m3)
    (True, 17)
    """
    seed = seed_for(project, seed)
    return least_design(searched(project, (), seed, progress), seed, explain, progress)


def least_design(
    search: Searched, seed: int, explain: bool, progress: Progress, tie: float = TIE
) -> Result:
    project, problem, random = search.project, search.problem, search.random
    progress("Trying every smaller design", 0.0)
    covered = prove(problem, tie)
    leader = confirmed_best(problem, goal(problem))
    rules = explanation.binding(problem, leader) if leader is not None and explain else []
    if rules and not problem.small:
        explanation.search_round(problem, rules, random, lambda x: progress("Pricing the rules", x))

    adviser, conflicts, advice = Adviser(project, problem, random), list[str](), list[Advice]()
    if leader is None and explain:
        progress("Looking for changes that help", 0.0)
        conflicts, advice = adviser.when_nothing_passes(nearest_miss(project, problem))
    chosen = choose(problem, tie, random)
    index = nearest_miss(project, problem) if chosen is None else chosen.index
    result = confirmed(project, design_at(problem, index), search.remarks)
    least = confirmed_best(problem, goal(problem))

    claims = (
        (findings.BEST_FOUND, findings.PROVED)
        if result.passes
        else (findings.NONE_FOUND, findings.NONE_EXISTS)
    )
    found = Explanation(
        claim=claims[covered is not None],
        designs_tried=problem.tried if covered is None else covered,
        seed=seed,
        objective=problem.objectives[0].name,
        least_volume_m3=None if least is None else volume_at(problem, least.index),
        island=explanation.describe_island(problem, index),
        alternatives=list(search.avoiding),
        on_bounds=explanation.on_bounds(problem, index),
        rule_of_thumb=explanation.rule_of_thumb(project, problem) if explain else None,
    )
    if isinstance(problem, VerifiedProblem):
        cost = (
            explanation.verification_cost(project, problem, result.new_volume_m3, random)
            if result.passes
            else None
        )
        found = replace(found, designs_verified=len(problem.verified), verification_cost_m3=cost)
    if chosen is None:
        found = replace(found, conflicts=conflicts, advice=advice)
    elif explain:
        costs, volume = explanation.rule_costs(problem, rules), result.new_volume_m3
        if any(
            c.rule == "frequency-ratio" and c.saved_by_dropping_m3 > _COSTLY * volume for c in costs
        ):
            progress("Looking for changes that help", 0.0)
            advice = [
                each
                for each in adviser.about_resonance()
                if each.volume_m3 < (1 - _COSTLY) * volume
            ]
        found = replace(
            found,
            rule_costs=costs,
            alternatives=found.alternatives + explanation.alternatives(problem, chosen),
            advice=advice,
        )
    return replace(result, explanation=found)
