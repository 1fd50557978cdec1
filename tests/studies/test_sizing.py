"""What `size` says about its answer."""

import tomllib

import pytest

import stillblock as sb
from stillblock.project.project import from_text
from tests.reference import passes_densely
from tests.support import fixed, least_by_brute_force, plain, rigid_case, span, used


@pytest.mark.slow
def test_the_design_file_keeps_comments_and_passes_check(rigid_compressor):
    text = rigid_compressor.to_toml()
    assert "# Two-stage compressor on stiff clay" in text
    assert used(sb.check(from_text(text, "design.toml"))) == pytest.approx(used(rigid_compressor))
    assert not rigid_compressor.warnings


@pytest.mark.slow
def test_what_a_rule_costs_is_what_dropping_it_saves(rigid_compressor):
    costs = {cost.rule: cost for cost in rigid_compressor.explanation.rule_costs}
    assert all(0 <= c.saved_by_easing_m3 <= c.saved_by_dropping_m3 for c in costs.values())
    freed = sb.size(rigid_compressor.project.changed({"limits.off": "mat-rigidity"}), explain=False)
    saved = rigid_compressor.explanation.least_volume_m3 - freed.explanation.least_volume_m3
    assert costs["mat-rigidity"].saved_by_dropping_m3 == pytest.approx(saved, abs=0.05)


@pytest.mark.slow
def test_bounds_and_the_rule_of_thumb(rigid_compressor):
    explanation = rigid_compressor.explanation
    assert ("block.height", "min", 1.2) in [
        (b.key, b.bound, b.value) for b in explanation.on_bounds
    ]
    assert explanation.rule_of_thumb.volume_m3 == pytest.approx(5 * 13.4 / 2.4)
    assert not explanation.rule_of_thumb.passes
    assert "amplitude" in explanation.rule_of_thumb.fails


@pytest.mark.slow
def test_the_pump_learns_that_one_rule_is_the_cause():
    result = sb.size(sb.example("pump"))
    dearest = result.explanation.rule_costs[0]
    (advice,) = result.explanation.advice
    assert dearest.rule == "frequency-ratio"
    assert dearest.saved_by_dropping_m3 > 40
    assert advice.changes == {"limits.resonance": "damped"}
    assert advice.volume_m3 < 10


@pytest.mark.slow
def test_other_islands_are_offered_and_pass():
    project = plain(block=None, machine__speed="1000 rpm", limits__frequency_ratio=[0.85, 1.15])
    result = sb.size(project)
    alternatives = result.explanation.alternatives
    assert alternatives
    assert (
        len({result.explanation.island, *(alternative.island for alternative in alternatives)})
        == len(alternatives) + 1
    )
    for alternative in alternatives:
        assert alternative.volume_m3 >= result.explanation.least_volume_m3
        assert sb.check(fixed(project, alternative.dimensions_m)).passes


@pytest.mark.slow
@pytest.mark.parametrize("tallest", [5, 4])
def test_advice_leads_to_a_passing_design(tallest):
    """At its own 5 m the case passes, but only with some 180 m^3; at 4 m nothing does."""
    project = rigid_case("no-design.toml").changed({"block.height": span(1.2, tallest, "m")})
    result = sb.size(project)
    assert result.passes == (tallest == 5)
    assert result.passes or "frequency-ratio" in result.explanation.conflicts
    assert result.passes or result.to_toml().startswith("# This design FAILS")
    assert len(result.explanation.advice) >= 2
    for advice in result.explanation.advice:
        followed = sb.size(project.changed(advice.changes), explain=False)
        assert followed.passes
        assert followed.volume_m3 <= 1.01 * advice.volume_m3
        assert "limits.resonance" in advice.changes or passes_densely(followed)


@pytest.mark.slow
def test_least_cost_and_its_quantities():
    prices = {"concrete": "150 /m^3", "formwork": "400 /m^2", "excavation": "20 /m^3"}
    project = plain(block=None, cost=prices | {"reinforcement": "1500 /t", "currency": "EUR"})
    smallest, cheapest = (
        sb.size(project.changed({"search.objective": aim}), explain=False)
        for aim in ("volume", "cost")
    )
    assert cheapest.cost <= smallest.cost

    mat = {"thickness": "0.5 m", "extent_y": "0.5 m"}
    flat = tomllib.loads(project.to_toml())["cost"] | {"steel_content": "50 kg/m^3"}
    items = sb.check(plain(mat=mat, cost=flat)).quantities
    volume = 18.9 + 4.5 * 0.5
    assert list(items.quantity) == pytest.approx([volume, 9 + 16 * 0.7, 4.5**2 * 1.2, 50 * volume])
    assert list(items.rate) == pytest.approx([150, 400, 20, 1.5])


def test_dear_formwork_makes_the_cheapest_block_differ_from_the_smallest():
    block = {"length": span(3.5, 6, "m"), "width": span(2.5, 5, "m"), "height": span(0.5, 2, "m")}
    prices = {"concrete": "1 /m^3", "formwork": "400 /m^2"}
    project = plain(block=block, cost=prices, search__step="250 mm")
    smallest = sb.size(project)
    cheapest = sb.size(project.changed({"search.objective": "cost"}), explain=False)
    assert smallest.volume_m3 == pytest.approx(least_by_brute_force(project))
    assert smallest.explanation.rule_costs
    assert cheapest.passes
    assert cheapest.cost < 0.99 * smallest.cost
