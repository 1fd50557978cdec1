"""Transient and random loads as they are typed, and what the rules and studies make of them."""

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stillblock as sb
from stillblock.project.project import from_text
from stillblock.project.units.quantities import parse
from stillblock.report.contents import page
from tests.support import LBF, PLAIN_RIGID, least_by_brute_force, on_piles, plain, rule, span, used

PULSE = {"kind": "half-sine", "at": [0, 0, "1 m"], "fy": "60 kN", "duration": "20 ms"}
NOISE = {"at": [0, 0, "1 m"], "direction": "y", "rms": "3 kN", "band": "2 to 40 Hz"}
TIMES = np.arange(21) * 0.001
FORCES = 60 * np.sin(np.pi * TIMES / 0.02).round(9)
HISTORY = '\n[[machine.transient]]\nkind = "history"\nat = [0, 0, "1 m"]\nfile = "{}"\n'


def with_history(folder, text, name="h.csv"):
    if text is not None:
        (folder / name).write_text(text, encoding="utf-8")
    (folder / "p.toml").write_text(PLAIN_RIGID + HISTORY.format(name), encoding="utf-8")
    return sb.load(folder / "p.toml")


def table(heading="Time (s),Fy (kN)", times=TIMES, forces=FORCES, row="{:.6f},{:.4f}"):
    return "\n".join([heading, *map(row.format, times, forces)]) + "\n"


def moved(project):
    return sb.check(project).to_dict()["transients"][0]["amplitude_m"]


@pytest.mark.parametrize(
    ("typed", "kind", "value"),
    [
        ("20 ms", "time", 0.02),
        ("8 h", "time", 28_800),
        ("120 rpm/min", "speed_rate", 1 / 30),
        ("2 Hz/s", "speed_rate", 2),
        ("4 kN²/Hz", "force_density", 4e6),
        ("5 lb^2/Hz", "force_density", 5 * LBF**2),
    ],
)
def test_units(typed, kind, value):
    assert parse(typed, kind) == pytest.approx(value)


@pytest.mark.parametrize(
    "text",
    [
        table(),
        table("t [ms];FY [N]", 1e3 * TIMES, 1e3 * FORCES, "{:.1f};{:.1f}").replace(".", ","),
        table("Crusher test\ntime\tforce y\ns\tkN", 5 + TIMES, row="{:.4f}\t{:.4f}") + "End\n",
    ],
)
def test_a_history_gives_the_pulse_that_it_samples(tmp_path, text):
    assert moved(with_history(tmp_path, text)) == pytest.approx(
        moved(plain(machine__transient=PULSE)), rel=0.005
    )


def test_a_workbook_is_written_into_a_design_that_stands_alone(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Time (s)", "Fy (kN)"), *zip(TIMES.round(3), FORCES.round(3), strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "h.xlsx")
    project = with_history(tmp_path, None, "h.xlsx")
    alone = from_text(sb.check(project).to_toml(), "design.toml")
    assert "h.xlsx" not in alone.text
    assert moved(alone) == pytest.approx(moved(project), rel=1e-6)
    assert moved(alone) == pytest.approx(moved(plain(machine__transient=PULSE)), rel=0.005)


def test_a_history_may_have_a_column_of_remarks_and_a_dash_for_a_unit(tmp_path):
    clean = moved(with_history(tmp_path, table()))
    text = table("Time,Fy (kN),Remarks\ns,-,", row="{:.6f},{:.4f},checked")
    assert moved(with_history(tmp_path, text)) == pytest.approx(clean)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (table(times=np.delete(np.arange(22), 9) * 0.001), "h.csv:11 .* unevenly sampled"),
        (table(times=TIMES[::-1]), "must rise"),
        (table(forces=np.eye(21)[8] * 50), "too coarse"),
        (table(times=np.arange(6000) * 0.001, forces=np.ones(6000)), "too long"),
        (table(times=1e5 * TIMES), "too long"),
        (table("Time,Fy (kN)"), "unit is missing"),
        (table("Time (s),Fy (kN rms)"), "rms"),
        (table("Time (s),Fy (kN)\ns,N"), "another unit"),
        (table("Time (s),Fy (kN),Pressure (bar)"), "not understood"),
        (table("Values x 1000\nTime (s),Fy (N)"), "scale"),
        (table(forces=0 * FORCES), "zero"),
        ("Time (s),Fy (kN)\n", "no samples"),
    ],
    ids=lambda value: value[:12],
)
def test_a_faulty_history_is_refused_with_its_cause(tmp_path, text, words):
    with pytest.raises(sb.InputError, match=words):
        with_history(tmp_path, text)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"duration": None}, "needs duration"),
        ({"rate": "5 rpm/s"}, "takes no rate"),
        ({"count": 3}, "count .* and a period"),
        ({"count": 3, "period": "5 ms"}, "overlap"),
        ({"count": 900, "period": "10 s"}, "count of at most"),
        ({"fy": 0}, "at least one"),
        ({"velocity": "5 mm/s rms"}, "no rms"),
        ({"duration": "20 m"}, "where a time belongs"),
    ],
)
def test_a_faulty_pulse_is_refused(changes, words):
    with pytest.raises(sb.InputError, match=words):
        plain(machine__transient={k: v for k, v in (PULSE | changes).items() if v is not None})


def test_a_transient_is_a_case_with_its_own_limits():
    limits = {"name": "jam", "fy": "400 kN", "amplitude": "5 mm", "velocity": "1 mm/s"}
    before, after = sb.check(plain()), sb.check(plain(machine__transient=PULSE | limits))
    assert after.amplitude_m == pytest.approx(before.amplitude_m)
    assert used(after)["transient-amplitude"] < 1 < used(after)["transient-velocity"]
    assert used(before)["sliding"] < 1 < used(after)["sliding"]
    assert rule(after, "sliding").governs["load_case"] == "jam"
    assert used(after)["bending"] > used(before)["bending"]
    assert "only the forces" in " ".join(plain(machine__transient=PULSE).warnings)


@pytest.mark.slow
def test_piles_isolators_and_bolts_carry_a_transient_and_a_random_load():
    springs = {"stiffness": "4000 kN/m", "capacity": "200 kN", "rows": 2, "columns": 3}
    bolts = {"at": [["1 m", "0.8 m"], ["-1 m", "0.8 m"], [0, "-0.8 m"]]}
    for project, demand in (
        (on_piles(), lambda result: rule(result, "pile-shear").demand),
        (plain(soil=None, isolators=springs), lambda result: rule(result, "isolator-load").demand),
        (plain(machine__anchors=bolts), lambda result: max(bolt.shear for bolt in result.bolts)),
    ):
        before = demand(sb.check(project))
        for key, load in (("transient", PULSE), ("random_load", NOISE)):
            assert demand(sb.check(project.changed({f"machine.{key}": load}))) > 1.005 * before


@pytest.mark.slow
def test_with_no_damping_there_is_no_pass():
    result = sb.check(plain(machine__transient=PULSE, soil__damping=0))
    assert "amplitude" in {failure.rule.name for failure in result.failures}
    assert "rings for too long" in " ".join(result.warnings)
    assert page(result).passes is False


@pytest.mark.slow
@settings(max_examples=10)
@given(st.floats(0.2, 5), st.floats(0.005, 0.3))
def test_the_response_goes_with_the_load_factor(factor, duration):
    loads = {"machine__transient": PULSE | {"duration": f"{duration:.5f} s"}}
    loads["machine__random_load"] = NOISE
    assert moved(plain(machine__load_factor=factor, **loads)) == pytest.approx(
        factor * moved(plain(**loads)), rel=1e-6
    )


def test_size_finds_the_least_block_that_meets_a_transients_limit():
    block = {"length": span(3.5, 5.5, "m"), "width": span(2.5, 6, "m"), "height": "1.2 m"}
    free = plain(block=block, search={"step": "250 mm"}, limits={"resonance": "avoid"})
    limited = free.changed({"machine.transient": PULSE | {"amplitude": "0.17 mm"}})
    result = sb.size(limited, explain=False)
    assert result.passes
    assert result.volume_m3 > 1.05 * sb.size(free, explain=False).volume_m3
    assert result.volume_m3 == pytest.approx(least_by_brute_force(limited), rel=0.005)
