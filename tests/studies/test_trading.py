import json

import numpy as np
import pytest

import stillblock as sb
from stillblock.project.project import from_text
from tests.support import DATA, fixed, plain, rigid_case, span

KNOWN = json.loads((DATA / "expected.json").read_text())["best_known_front"]["compressor.toml"]


def dominated(values):
    at_most, below = values[:, None] <= values, values[:, None] < values
    return (at_most.all(axis=2) & below.any(axis=2)).any()


@pytest.mark.slow
def test_the_front_is_full_undominated_and_passes(rigid_front):
    assert len(rigid_front.designs) >= 40
    assert not dominated(rigid_front.table[["volume_m3", "amplitude_m"]].to_numpy())
    assert all(sb.check(from_text(d.to_toml(), "design.toml")).passes for d in rigid_front.designs)
    assert 0 < rigid_front.knee < len(rigid_front.designs) - 1


@pytest.mark.slow
@pytest.mark.parametrize("point", KNOWN, ids=str)
def test_it_reaches_the_best_known_front(rigid_front, point):
    near = [rigid_front.table[name] / value - 1 for name, value in point.items()]
    assert (np.max(np.abs(near), axis=0) <= 0.03).any()


@pytest.mark.slow
def test_its_first_end_is_as_good_as_size(rigid_front, rigid_compressor):
    assert rigid_front.designs[0].volume_m3 <= rigid_compressor.volume_m3


@pytest.mark.slow
def test_three_objectives_and_the_users_own_design():
    project = rigid_case("cranks").changed({"search.step": "100 mm"})
    users_design = fixed(project, {"length": 8, "width": 5, "height": 2})
    expected = sb.check(users_design).velocity_m_s
    users_design = users_design.changed({"cost": None, "machine.load_factor": 0.1})
    front = sb.trade(
        project, objectives=["Frequency Margin", "cost", "velocity"], compare=users_design
    )
    assert not dominated(
        front.table[["cost", "velocity_m_s", "frequency_margin"]].values * [1, 1, -1]
    )
    assert front.table.passes.all()
    assert front.compared.cost > 0
    assert front.compared.velocity_m_s == expected
    assert len(sb.plot_parallel(front).data[0].dimensions) >= 3
    assert any("your design" in trace.name for trace in sb.plot_front(front).data)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("isolated", {}),
        (
            "piled",
            {
                "search.step": "250 mm",
                "block.height": "1 m",
                "block.length": "7 m",
            },
        ),
        ("embedded", {"search.step": "400 mm", "mat": None}),
        ("hammer", {"search.step": "500 mm"}),
    ],
)
def test_every_support_and_load_can_be_traded(name, changes):
    front = sb.trade(rigid_case(name).changed(changes))
    assert len(front.designs) > 3
    assert sb.check(from_text(front.designs[-1].to_toml(), "design.toml")).passes


def test_when_nothing_passes_the_nearest_is_given():
    front = sb.trade(plain(block__height=span(1, 2, "m"), limits__amplitude="0.002 mm"))
    assert not front.passes
    assert front.to_dict()["front"] == []
    assert front.nearest.explanation.advice


@pytest.mark.parametrize("objectives", [["volume"], ["volume", "noise"], ["cost", "amplitude"]])
def test_objectives_that_cannot_be_traded(objectives):
    with pytest.raises(sb.InputError, match="objectives"):
        sb.trade(plain(), objectives=objectives)
