"""Why the design is the least, or what to change when none passes."""

from stillblock.models.arrays import Span
from stillblock.project.basis import DesignBasis
from stillblock.project.units.display import Units, figure
from stillblock.report.document import Part, Section, Table
from stillblock.report.sections.dimensions import size_text
from stillblock.studies.results import findings
from stillblock.studies.results.findings import TIE, Explanation, OnBound, RuleOfThumb
from stillblock.studies.results.result import Result

_CLAIMS = {
    findings.PROVED: (
        "Least on this grid: all {count} designs that could match or beat it were tried."
    ),
    findings.BEST_FOUND: (
        "Best found, after trying {count} designs (seed {seed}). A smaller one may exist."
    ),
    findings.NONE_EXISTS: "No design on this grid passes: all {count} were tried.",
    findings.NONE_FOUND: (
        "None of the {count} designs tried passes (seed {seed}). One may yet exist."
    ),
}


def why(result: Result) -> list[Section]:
    """The sections that explain a search. A plain check has none."""
    if (explanation := result.explanation) is None:
        return []
    if result.passes:
        return _why_this_design(result, explanation)
    return _why_nothing_passes(result, explanation)


def _claim(explanation: Explanation) -> str:
    count = figure(explanation.designs_tried, 12)
    return _CLAIMS[explanation.claim].format(count=count, seed=explanation.seed)


def _advice(explanation: Explanation, basis: DesignBasis) -> list[str]:
    return [
        f"{change.text}. This passes with {basis.units.show(change.volume_m3, 'volume')},"
        f" {_status(change.verified)}: {size_text(change.dimensions_m, basis)}."
        for change in explanation.advice
    ]


def _why_nothing_passes(result: Result, explanation: Explanation) -> list[Section]:
    units = result.basis.units
    parts: list[Part] = [_claim(explanation), _verification_cost(explanation, units, result.model)]
    if explanation.conflicts:
        parts.append(f"The rules in conflict: {', '.join(explanation.conflicts)}.")
    parts.append([_on_bound(bound, result.basis) for bound in explanation.on_bounds])
    parts.append(_rule_of_thumb(explanation.rule_of_thumb, units))
    nothing_helps = "None that was tried helps. Think of piles, isolators or better balance."
    return [
        Section("Why nothing passes", parts),
        Section(
            "Changes that were tried and do pass",
            [_advice(explanation, result.basis) or nothing_helps],
        ),
    ]


def _why_this_design(result: Result, explanation: Explanation) -> list[Section]:
    units = result.basis.units
    claim = _claim(explanation)
    least_volume = explanation.least_volume_m3
    if explanation.objective == "cost":
        claim += " The search was for the least cost."
    elif least_volume and least_volume < result.new_volume_m3:
        claim += (
            f" The smallest that passed is {units.show(least_volume, 'volume', 5)}."
            f" Volumes within {TIE:.1%} count as equal, and of those this one is the simplest, then"
            " the quietest."
        )
    alternatives = [
        (
            design.island,
            f"{units.show(design.volume_m3, 'volume')}, {_status(design.verified)}",
            size_text(design.dimensions_m, result.basis),
        )
        for design in explanation.alternatives
    ]
    tuning = ""
    if result.basis.installation.orders:
        tuning = f"It has {explanation.island}."
        if not alternatives:
            tuning += " None that was tried passes with the modes placed otherwise."
    parts: list[Part] = [
        f"{claim} {tuning}",
        _verification_cost(explanation, units, result.model),
        _dominant_rule(result, explanation),
        _rule_costs(explanation, units),
        Table(("Modes placed otherwise", "Concrete", "Best design found"), alternatives),
        [_on_bound(bound, result.basis) for bound in explanation.on_bounds],
        _rule_of_thumb(explanation.rule_of_thumb, units),
    ]
    return [
        Section("Why this design", parts),
        Section("Ways to less concrete", [_advice(explanation, result.basis)]),
    ]


def _status(verified: bool) -> str:
    return "verified" if verified else "not verified"


def _verification_cost(explanation: Explanation, units: Units, model: str) -> str:
    if not (count := explanation.designs_verified):
        return ""
    words = f"{count} design{'s were' if count > 1 else ' was'} verified with elastic concrete."
    if (cost := explanation.verification_cost_m3) is None:
        return words
    if cost < 0.005:
        return f"{words} Verification cost no concrete."
    return f"{words} The {model} model alone would pass {_saving(cost, units)} less."


def _saving(volume: float, units: Units) -> str:
    return f"{volume / units.size('volume'):.2f} {units.label('volume')}"


def _rule_costs(explanation: Explanation, units: Units) -> Table:
    costly = [cost for cost in explanation.rule_costs if cost.saved_by_dropping_m3 >= 0.005]
    rows = [
        (
            cost.rule,
            _saving(cost.saved_by_easing_m3, units),
            _saving(cost.saved_by_dropping_m3, units),
        )
        for cost in costly
    ]
    free = ", ".join(cost.rule for cost in explanation.rule_costs if cost not in costly)
    if free:
        rows.append((free, "none", "none"))
    eased = explanation.rule_costs[0].eased_by if rows else 0
    return Table(
        ("Rule", f"Saved if eased {eased:.0%}", "Saved if dropped"),
        rows,
        "Savings found by a shorter search, within the same bounds. They are not verified.",
    )


def _dominant_rule(result: Result, explanation: Explanation) -> str:
    if (
        not explanation.rule_costs
        or explanation.rule_costs[0].saved_by_dropping_m3 < result.new_volume_m3 / 3
    ):
        return ""
    dearest = explanation.rule_costs[0]
    units = result.basis.units
    return (
        f"One rule, {dearest.rule}, is the cause of"
        f" {units.show(dearest.saved_by_dropping_m3, 'volume', 3)} of the"
        f" {units.show(result.new_volume_m3, 'volume', 3)}."
    )


def _on_bound(bound: OnBound, basis: DesignBasis) -> str:
    units = basis.units
    kind = next(variable.kind for variable in basis.space.variables if variable.key == bound.key)
    value = units.dimension(bound.value) if kind == "length" else units.show(bound.value, kind)
    whose = "your" if bound.set_by_user else "the assumed"
    stated = basis.stated(*bound.key.split("."))
    off_grid = (
        isinstance(stated, Span) and min(abs(bound.value - end) for end in stated.ends) > 1e-9
    )
    rounded = " as rounded to the step" if off_grid and kind == "length" else ""
    return f"{bound.key} sits on {whose} {bound.bound}{rounded}, {value}."


def _rule_of_thumb(thumb: RuleOfThumb | None, units: Units) -> str:
    if thumb is None:
        return ""
    verdict = "passes" if thumb.passes else f"fails {', '.join(thumb.fails)}"
    if not thumb.passes:
        verdict += (
            f"; {'some' if thumb.other_shape_passes else 'no'} wider, shallower block of that"
            " volume passes"
        )
    return (
        "The usual block of five times the machine's weight is"
        f" {units.show(thumb.volume_m3, 'volume', 3)}. Just covering the baseplate, it {verdict}."
    )
