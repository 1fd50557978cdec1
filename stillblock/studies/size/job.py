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


def _claim(passes: bool, exhaustive: bool) -> str:
    if passes:
        return findings.PROVED if exhaustive else findings.BEST_FOUND
    return findings.NONE_EXISTS if exhaustive else findings.NONE_FOUND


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

    adviser = Adviser(project, problem, random)
    conflicts: list[str] = []
    advice: list[Advice] = []
    if leader is None and explain:
        progress("Looking for changes that help", 0.0)
        conflicts, advice = adviser.when_nothing_passes(nearest_miss(project, problem))
    chosen = choose(problem, tie, random)
    index = nearest_miss(project, problem) if chosen is None else chosen.index
    result = confirmed(project, design_at(problem, index), search.remarks)
    least = confirmed_best(problem, goal(problem))

    account = Explanation(
        claim=_claim(result.passes, exhaustive=covered is not None),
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
        cost = None
        if result.passes:
            cost = explanation.verification_cost(project, problem, result.new_volume_m3, random)
        account = replace(
            account, designs_verified=len(problem.verified), verification_cost_m3=cost
        )
    if chosen is None:
        account = replace(account, conflicts=conflicts, advice=advice)
    elif explain:
        costs = explanation.rule_costs(problem, rules)
        volume = result.new_volume_m3
        savings = {cost.rule: cost.saved_by_dropping_m3 for cost in costs}
        if savings.get("frequency-ratio", 0.0) > _COSTLY * volume:
            progress("Looking for changes that help", 0.0)
            advice = [a for a in adviser.about_resonance() if a.volume_m3 < (1 - _COSTLY) * volume]
        account = replace(
            account,
            rule_costs=costs,
            alternatives=account.alternatives + explanation.alternatives(problem, chosen),
            advice=advice,
        )
    return replace(result, explanation=account)
