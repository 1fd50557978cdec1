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
    found, units = result.explanation, result.basis.units
    if found is None:
        return []
    claim = _CLAIMS[found.claim].format(count=figure(found.designs_tried, 12), seed=found.seed)
    advice = [
        f"{a.text}. This passes with {units.show(a.volume_m3, 'volume')}, {_status(a.verified)}:"
        f" {size_text(a.dimensions_m, units)}."
        for a in found.advice
    ]
    bounds = [_on_bound(bound, result.basis) for bound in found.on_bounds]
    if not result.passes:
        conflict = f"The rules in conflict: {', '.join(found.conflicts)}." * bool(found.conflicts)
        return [
            Section(
                "Why nothing passes",
                [
                    claim,
                    _of_verification(found, units, result.model),
                    conflict,
                    bounds,
                    _thumb(found.rule_of_thumb, units),
                ],
            ),
            Section(
                "Changes that were tried and do pass",
                [
                    advice
                    or "None that was tried helps. Think of piles, isolators or better balance."
                ],
            ),
        ]
    if found.objective == "cost":
        claim += " The search was for the least cost."
    elif found.least_volume_m3 and found.least_volume_m3 < result.new_volume_m3:
        claim += (
            f" The smallest that passed is {units.show(found.least_volume_m3, 'volume', 5)}."
            f" Volumes within {TIE:.1%} count as equal, and of those this one is the simplest, then"
            " the quietest."
        )
    others = [
        (
            a.island,
            f"{units.show(a.volume_m3, 'volume')}, {_status(a.verified)}",
            size_text(a.dimensions_m, units),
        )
        for a in found.alternatives
    ]
    island = (
        f"It has {found.island}."
        + " None that was tried passes with the modes placed otherwise." * (not others)
    )
    parts: list[Part] = [
        f"{claim} {island if result.basis.installation.orders else ''}",
        _of_verification(found, units, result.model),
        _cause(result, found),
        _costs(found, units),
        Table(("Modes placed otherwise", "Concrete", "Best design found"), others),
        bounds,
        _thumb(found.rule_of_thumb, units),
    ]
    return [Section("Why this design", parts), Section("Ways to less concrete", [advice])]


def _status(verified: bool) -> str:
    return "verified" if verified else "not verified"


def _of_verification(found: Explanation, units: Units, model: str) -> str:
    if not (count := found.designs_verified):
        return ""
    words = f"{count} design{'s were' if count > 1 else ' was'} verified with elastic concrete."
    if (cost := found.verification_cost_m3) is None:
        return words
    if cost < 0.005:
        return f"{words} Verification cost no concrete."
    return f"{words} The {model} model alone would pass {_saving(cost, units)} less."


def _saving(volume: float, units: Units) -> str:
    return f"{volume / units.size('volume'):.2f} {units.label('volume')}"


def _costs(found: Explanation, units: Units) -> Table:
    costly = [c for c in found.rule_costs if c.saved_by_dropping_m3 >= 0.005]
    rows = [
        (c.rule, _saving(c.saved_by_easing_m3, units), _saving(c.saved_by_dropping_m3, units))
        for c in costly
    ]
    free = ", ".join(c.rule for c in found.rule_costs if c not in costly)
    rows += [(free, "none", "none")] * bool(free)
    eased = found.rule_costs[0].eased_by if rows else 0
    return Table(
        ("Rule", f"Saved if eased {eased:.0%}", "Saved if dropped"),
        rows,
        "Savings found by a shorter search, within the same bounds. They are not verified.",
    )


def _cause(result: Result, found: Explanation) -> str:
    if not found.rule_costs or found.rule_costs[0].saved_by_dropping_m3 < result.new_volume_m3 / 3:
        return ""
    dearest, units = found.rule_costs[0], result.basis.units
    return (
        f"One rule, {dearest.rule}, is the cause of"
        f" {units.show(dearest.saved_by_dropping_m3, 'volume', 3)} of the"
        f" {units.show(result.new_volume_m3, 'volume', 3)}."
    )


def _on_bound(bound: OnBound, basis: DesignBasis) -> str:
    kind, units = next(v.kind for v in basis.space.variables if v.key == bound.key), basis.units
    value = units.dimension(bound.value) if kind == "length" else units.show(bound.value, kind)
    whose = "your" if bound.set_by_user else "the assumed"
    stated = basis.stated(*bound.key.split("."))
    off_grid = isinstance(stated, Span) and min(abs(bound.value - x) for x in stated.ends) > 1e-9
    rounded = " as rounded to the step" * (off_grid and kind == "length")
    return f"{bound.key} sits on {whose} {bound.bound}{rounded}, {value}."


def _thumb(thumb: RuleOfThumb | None, units: Units) -> str:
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
