"""Each job on layered ground, the tables behind the search, and their cache."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing

import numpy as np
import pytest

import stillblock as sb
from stillblock.models.analysis.table import analysis_of
from stillblock.models.supports.layered import curves
from stillblock.models.supports.layered.table import ImpedanceTable
from stillblock.optimise.seeding import spread
from stillblock.project.cache import DiskCache, cache_file
from stillblock.report.contents import page
from stillblock.studies.size.search_setup import problem_for
from tests.support import (
    least_by_brute_force,
    matrices,
    metres,
    misfit,
    on_layers,
    plain,
    rigid_case,
    span,
    used,
)

TWO = [(2, 40), (1, 150)]
BOUNDS = {"length": span(3.5, 6, "m"), "width": span(2.5, 5, "m"), "height": "1.2 m"}


def free(**changes):
    return on_layers(
        TWO, **{"block": BOUNDS, "search__step": "500 mm", "machine__speed": "430 rpm"} | changes
    )


def methods(project):
    return list(sb.check(project).modes.method.unique())


def test_layers_or_rock_choose_the_method_unless_one_is_named():
    assert methods(on_layers(TWO)) == methods(plain(soil__rock_depth="6 m")) == ["layered"]
    assert methods(on_layers(TWO, analysis__methods=["half-space"])) == ["half-space"]
    both = sb.check(
        on_layers(TWO, analysis__methods=["half-space", "layered"], limits__resonance="damped")
    )
    assert list(both.modes.method) == ["half-space"] * 6 + ["layered"] * 6
    assert "soil.radiation_share" in plain(soil__radiation_share=0.7).warnings[0]
    assert "soil.layer.2" in on_layers(TWO, soil__rock_depth="1.8 m").warnings[0]


def test_size_finds_the_least_and_hands_over_the_direct_solution(monkeypatch):
    steps = set()
    result = sb.size(free(), progress=lambda step, share: steps.add(step))
    assert "Tabulating the ground" in steps
    monkeypatch.delattr(ImpedanceTable, "terms")
    assert result.volume_m3 == pytest.approx(least_by_brute_force(free()), rel=0.005)
    assert used(sb.check(free().changed(result.project.fixing(result.design)))) == pytest.approx(
        used(result)
    )
    assert result.explanation.claim == "best found"


def test_a_table_that_flatters_cannot_make_a_design_pass(monkeypatch):
    terms = ImpedanceTable.terms
    monkeypatch.setattr(ImpedanceTable, "terms", lambda *arguments: 1.5 * terms(*arguments))
    result = sb.size(free(), explain=False)
    assert not result.passes or result.volume_m3 >= least_by_brute_force(free()) - 1e-9
    assert result.passes == sb.check(free().changed(result.project.fixing(result.design))).passes


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {
            "block": {"diameter": span(4, 6, "m"), "height": span(1, 3, "m")},
            "site": {"top_above_grade": "0.3 m"},
            "soil__rock_depth": "6 m",
            "search__step": "100 mm",
        },
    ],
    ids=["rectangles", "buried discs over rock"],
)
def test_the_table_is_close_to_the_direct_solution(changes):
    problem = problem_for(free(**changes))
    designs = problem.space.designs(spread(problem, 6, np.random.default_rng(0)))
    body = analysis_of(problem.installation, designs).body
    omegas = np.tile(np.linspace(0, 200, 30), (6, 1))
    read, solved = (
        installation.support.solution(body, omegas)[..., :6]
        for installation in (problem.searched, problem.installation)
    )
    assert np.median(abs(read / solved - 1)) < 0.005
    assert abs(read / solved - 1).max() < 0.04


def test_trade_and_advice():
    front = sb.trade(free())
    assert len(front.designs) > 1
    assert all(
        sb.check(free().changed(d.project.fixing(d.design))).passes for d in front.designs[:2]
    )
    hopeless = free(limits__amplitude="0.01 mm", limits__resonance="avoid")
    advice = sb.size(hopeless).explanation.advice[0]
    assert sb.size(hopeless.changed(advice.changes), explain=False).passes


def surveyed(truth, guess):
    """The guess, with the readings that the true soil would give."""
    at = metres(2.25, 1.75, 0)
    readings = []
    for rpm in (400, 550, 650, 750, 900):
        changes = {
            "machine.speed": f"{rpm} rpm",
            "machine.load.speed": "600 rpm",
            "soil.damping": 0.1,
        }
        moved = sb.check(truth.changed(changes)).analysis.vibrations[0].amplitude[0, 1]
        readings.append(
            {"at": at, "direction": "y", "speed": f"{rpm} rpm", "amplitude": f"{moved:.6e} m"}
        )
    return guess.changed({"measurement": readings, "machine.speed": "600 rpm"})


@pytest.mark.slow
def test_calibrate_scales_the_layers_and_retrofit_cures_on_them():
    truth = on_layers([(2, 48), (1, 180)])
    project = surveyed(truth, on_layers(TWO, limits__amplitude="0.12 mm"))
    fit = sb.calibrate(project)
    assert (fit.shear_modulus.value, fit.damping.value) == pytest.approx((48e6, 0.1), rel=0.002)
    assert (
        misfit(matrices(fit.calibrated, [9]), matrices(truth.changed({"soil.damping": 0.1}), [9]))
        < 0.003
    )
    assert not fit.calibrated.warnings

    mat = {"thickness": "1 m", "extent_x": span(0, 2.5, "m"), "extent_y": span(0, 2.5, "m")}
    cured = sb.retrofit(
        project.changed({"mat": mat, "search.step": "500 mm", "limits.resonance": "damped"})
    )
    assert cured.passes
    assert cured.new_volume_m3 > 0
    assert set(cured.modes.method) == {"layered"}


@pytest.mark.slow
def test_calibrate_keeps_a_modulus_that_grows_with_depth():
    keys = {"soil__shear_modulus": None, "soil__spread": 0, "analysis__methods": ["layered"]}
    truth, guess = (plain(soil__spt={"n60": n}, **keys) for n in (30, 12))
    fitted = sb.calibrate(surveyed(truth, guess)).calibrated
    assert (
        misfit(matrices(fitted, [9]), matrices(truth.changed({"soil.damping": 0.1}), [9])) < 0.003
    )


def test_the_report_shows_the_ground_and_speaks_of_the_cut_off():
    result = sb.check(on_layers([(4, 70)], True))
    (note,) = (note for note in result.notes if "cut-off" in note)
    assert "12.2 Hz" in note
    assert "no radiation damping: " in note
    sections = {section.title: section for section in page(result).sections}
    assert {"The ground", "Stiffness and damping against frequency"} < set(sections)
    assert {"layered", "half-space"} < set(
        sections["Stiffness and damping against frequency"].parts[2].headings
    )
    assert any("Pauw" in row[0] for row in sections["Hand checks"].parts[1].rows)
    assert len(sb.plot_springs(result).data) == 12


def test_work_beyond_the_limits_is_refused_but_the_file_opens():
    many = on_layers([(0.1, 50 + n) for n in range(201)])
    for job in (sb.check, sb.size, sb.springs):
        with pytest.raises(sb.InputError, match="at most 200 layers"):
            job(many)
    with pytest.raises(sb.InputError, match="up to 1000 Hz"):
        sb.springs(on_layers(TWO), hz=[1001])
    with pytest.raises(sb.InputError, match="up to 1000 Hz"):
        sb.check(on_layers(TWO, machine__speed="70000 rpm"))


@pytest.mark.parametrize("name", ["pump", "piled", "isolated"])
def test_springs_of_every_support_are_those_of_the_response(name):
    project = rigid_case(f"format-1/{name}.toml")
    result = sb.check(project)
    at_rest, moving = matrices(project, [0, 8])
    support = result.basis.installation.support
    k, c = support.springs(
        result.analysis.body, np.array([support.modulus.low]), np.array([16 * np.pi])
    )
    assert misfit(moving, k[0] + 16j * np.pi * c[0]) < 1e-8
    assert np.linalg.eigvalsh(at_rest.real).min() > 0


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_table_of_springs_reads_back(tmp_path, suffix):
    project = on_layers([(4, 70)], True, soil__spread=0.2, machine__speed="337.5 rpm")
    sb.write_table(
        sb.springs(project, hz=1.125 * np.arange(50)).table, path := tmp_path / f"k{suffix}"
    )
    soil = {"allowable_pressure": "150 kPa", "friction": 0.35}
    back = sb.check(project.changed({"soil": soil, "springs": {"file": str(path)}}))
    assert back.amplitude_m == pytest.approx(sb.check(project).amplitude_m)
    assert not back.project.warnings


@pytest.mark.parametrize("hz", [[], [-1], [float("nan")], ["fast"], range(1001)])
def test_bad_frequencies_are_refused(hz):
    with pytest.raises(sb.InputError, match="hz: "):
        sb.springs(plain(), hz=hz)


@pytest.mark.slow
def test_the_springs_command(tmp_path):
    (tmp_path / "p.toml").write_text(on_layers(TWO, soil__spread=0.2).to_toml())
    arguments = ["springs", "p.toml", "--hz", "0,5", "--hz", "600 rpm", "--json", "--out", "out"]
    run = subprocess.run(
        [sys.executable, "-m", "stillblock", *arguments],
        cwd=tmp_path,
        capture_output=True,
        check=True,
    )
    rows = json.loads(run.stdout)["springs"]
    assert [(row["soil"], row["hz"]) for row in rows] == [
        (s, hz) for s in ("least", "greatest") for hz in (0, 5, 10)
    ]
    assert {"report.html", "springs.csv"} < {path.name for path in (tmp_path / "out").iterdir()}


@pytest.fixture
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("STILLBLOCK_CACHE", str(tmp_path / "cache"))


def afresh():
    curves._SOLVED.clear()
    curves.impedance_curve.cache_clear()
    return matrices(on_layers(TWO), [0, 9])


def test_a_second_run_solves_nothing(own_cache, monkeypatch):
    first = afresh()
    monkeypatch.delattr(curves, "surface_of")
    assert np.array_equal(afresh(), first)


@pytest.mark.parametrize("damage", ["numbers", "file", "cut short", "no folder"])
def test_a_damaged_cache_costs_only_time(own_cache, damage):
    first = afresh()
    path = cache_file()
    if damage == "numbers":
        with closing(sqlite3.connect(path)) as database, database:
            for name, data in database.execute("select * from solved").fetchall():
                database.execute(
                    "update solved set data = ? where name = ?", (data[:-400] + bytes(400), name)
                )
    elif damage == "no folder":
        path.unlink()
        path.parent.rmdir()
        path.parent.write_text("in the way")
    else:
        path.write_bytes(b"rubbish" * 999 if damage == "file" else path.read_bytes()[:5000])
    assert misfit(afresh(), first) < 1e-9
    DiskCache().keep({"key": np.ones((2, 2), dtype=complex)})
    assert bool(DiskCache().recall(["key"])) == (damage != "no folder")
