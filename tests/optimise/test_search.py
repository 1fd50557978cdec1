import json

import numpy as np
import pytest

import stillblock as sb
from stillblock.models.dynamics.maxima import FINE
from stillblock.models.dynamics.steady.worst_case import WorstCase
from stillblock.optimise.goals import best, goal
from stillblock.optimise.islands import SearchBudget, explore
from stillblock.optimise.scores import distinct
from stillblock.optimise.seeding import spread
from stillblock.studies.size.search_setup import design_at, problem_for
from tests.reference import passes_densely
from tests.support import (
    DATA,
    least_by_brute_force,
    plain,
    plain_with_defaults,
    rigid_case,
    span,
    used,
)

KNOWN = json.loads((DATA / "expected.json").read_text())["best_known_volume_m3"]
COARSE = [("compressor", "400 mm"), ("pump", "12 in"), ("islands-slow.toml", "600 mm")]


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in KNOWN if KNOWN[name]])
@pytest.mark.parametrize("seed", [1, 2])
def test_within_a_hundredth_of_the_best_known(name, seed):
    result = sb.size(rigid_case(name), seed=seed, explain=False)
    assert result.passes
    assert result.volume_m3 <= 1.01 * KNOWN[name]
    assert passes_densely(result)


@pytest.mark.slow
def test_the_case_with_no_known_design_has_one():
    result = sb.size(rigid_case("no-design.toml"), explain=False)
    assert result.passes
    assert passes_densely(result)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "step"), COARSE)
def test_on_a_small_grid_the_answer_is_brute_forces(name, step):
    project = rigid_case(name).changed({"search.step": step})
    least = least_by_brute_force(project)
    result = sb.size(project)
    assert result.explanation.least_volume_m3 == pytest.approx(least)
    assert result.volume_m3 <= 1.005 * least + 1e-9

    # Evolution must find it too, with no help from the proof.
    problem = problem_for(project)
    explore(problem, goal(problem), np.random.default_rng(0), SearchBudget())
    assert np.exp(best(problem.record, goal(problem)).scores[0, 0]) == pytest.approx(least)


def test_a_plain_centred_block_is_proved_least():
    explanation = sb.size(
        rigid_case("compressor").changed({"mat": None}), explain=False
    ).explanation
    assert explanation.claim == "least on this grid"


@pytest.mark.slow
def test_a_grid_too_large_to_try_is_not_claimed():
    explanation = sb.size(rigid_case("islands-slow.toml"), explain=False).explanation
    assert explanation.claim == "best found"
    assert explanation.designs_tried > 1000


def test_among_equal_volumes_no_mat_and_symmetry_win():
    free = {"offset_x": span(-0.2, 0.2, "m"), "length": span(4, 5, "m")}
    mat = {"thickness": span(0.45, 1.2, "m"), "extent_x": span(0, 0.5, "m")}
    result = sb.size(plain(block={"width": "3 m", "height": "1 m"} | free, mat=mat))
    assert result.dimensions_m["offset_x"] == result.dimensions_m["extent_x_plus"] == 0


@pytest.mark.slow
def test_the_same_seed_gives_the_same_answer():
    first, second = (sb.size(rigid_case("fan"), seed=7).to_dict() for _ in range(2))
    assert first == second


@pytest.mark.slow
def test_a_machine_and_a_soil_are_enough():
    result = sb.size(plain_with_defaults(block=None))
    assert result.passes
    assert passes_densely(result)
    assert "block.length" in result.to_dict()["assumed"]


def test_the_estimates_for_many_machines_are_near_the_verdict_and_confirming_makes_them_exact():
    project = rigid_case("ten-machines.toml")
    problem = problem_for(project)
    index = distinct(problem.repaired(spread(problem, 6, np.random.default_rng(0))))
    rough = problem.judge(index).scores
    exact = problem.confirmed(lambda record: record).scores
    assert rough == pytest.approx(exact, abs=0.03)
    verdict = used(sb.check(project.changed(project.fixing(design_at(problem, index)))))
    for name in ("frequency-ratio", "amplitude", "sliding"):
        assert np.exp(exact[0, problem.column(name)]) == pytest.approx(verdict[name], rel=1e-8)


@pytest.mark.slow
def test_a_design_that_passes_only_by_its_estimate_is_never_handed_over(monkeypatch):
    project = plain(block=None, machine__speed=span(280, 300, "rpm"), limits__amplitude="0.02 mm")
    worst = WorstCase.worst

    def flattering_estimate(case):
        is_estimate = case.ranges.sampling.spacing != FINE
        return 0.97 * worst(case) if is_estimate else worst(case)

    monkeypatch.setattr(WorstCase, "worst", flattering_estimate)
    result = sb.size(project, explain=False)
    assert result.passes
    assert 0.95 < used(result)["amplitude"] <= 1
