import pandas as pd
import pytest
from distributed import LocalCluster

import stillblock as sb
from stillblock.studies.sweep import cases
from stillblock.studies.sweep.values import parse_varied
from tests.support import PLAIN_RIGID, plain, span

GRID = {"soil.shear_modulus": ["40 MPa", "80 MPa", "80 kPa"], "machine.speed": ["5 Hz", "6 Hz"]}


def test_each_row_is_its_own_check_and_a_bad_case_is_one_error_row():
    table = sb.sweep(plain(), GRID, workers=2).table
    assert table.amplitude_m[2] == sb.check(plain()).amplitude_m
    assert list(table.error.notna()) == [False] * 4 + [True] * 2
    assert "MPa may be meant" in table.error[4]
    assert not table.passes[4]


@pytest.mark.slow
def test_a_dask_cluster_gives_the_local_table():
    project = plain(block__height=span(0.6, 3, "m"), analysis__verify=False)
    local = sb.sweep(project, GRID, workers=1).table
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
    with LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster:
        assert cluster.scheduler_address.startswith("tcp://127.0.0.1")
        remote = sb.sweep(project, GRID, scheduler=cluster.scheduler_address).table
    pd.testing.assert_frame_equal(remote, local)


def test_an_interrupted_sweep_resumes(tmp_path, monkeypatch):
    vary = {"block.height": [f"1.{n} m" for n in range(6)]}
    journal = tmp_path / "journal"

    def stop_half_way(step, share):
        if share >= 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sb.sweep(plain(), vary, workers=1, journal=journal, progress=stop_half_way)
    journal.write_text(journal.read_text() + '\n{"key": "cut sh')
    whole = sb.sweep(plain(), vary, workers=1)
    run_case = cases.run_case
    run = []
    monkeypatch.setattr(cases, "run_case", lambda case: run.append(case) or run_case(case))
    assert sb.sweep(plain(), vary, workers=1, journal=journal).rows == whole.rows
    assert len(run) == 3

    sb.sweep(plain(soil__poisson=0.4), vary, workers=1, journal=journal)
    assert len(run) == 9


def test_many_files_with_one_that_cannot_be_read(tmp_path):
    (tmp_path / "good.toml").write_text(PLAIN_RIGID)
    table = sb.sweep([tmp_path / "good.toml", tmp_path / "missing.toml"], workers=1).table
    assert list(table.passes) == [True, False]
    assert "cannot be read" in table.error[1]


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("60 MPa, 80 MPa", ["60 MPa", "80 MPa"]),
        ("1 m..2 m:3", ["1 m", "1.5 m", "2 m"]),
        ("0.3..0.4:2", [0.3, 0.4]),
        ("1,5 m; 2,5 m", ["1,5 m", "2,5 m"]),
        ("barkan,half-space", ["barkan", "half-space"]),
    ],
)
def test_values_as_typed(typed, values):
    assert parse_varied([f"key={typed}"]) == {"key": values}


def test_the_tornado_follows_closed_forms():
    study = sb.sensitivity(plain())
    swings = {swing.input: swing for swing in study.swings}
    base = study.base["lowest_mode_hz"]
    assert swings["soil.shear_modulus"].lowest_mode_hz == pytest.approx(
        (base * 0.9**0.5, base * 1.1**0.5)
    )
    assert swings["machine.1.speed"].lowest_mode_hz == (base, base)
    assert swings["machine.1.speed"].amplitude_m[1] > 1.21 * study.base["amplitude_m"]
    assert sb.plot_tornado(study).data[0].y[-1] in ("machine.1.speed", "block.width")


def test_a_sweep_over_load_sheets_reads_each_alone_and_again_once_it_changes(tmp_path):
    def sheet(name, force):
        (tmp_path / name).write_text(f"Order,Fy (kN),Fz (kN)\n1,{force},0\n")
        return str(tmp_path / name)

    project = plain(
        machine__load=None,
        machine__load_sheet={"file": sheet("a.csv", 10), "at": [0, 0, "0.8 m"]},
    )
    vary = {"machine.1.load_sheet.1.file": [sheet("a.csv", 10), sheet("b.csv", 20), "none.csv"]}

    def swept():
        return sb.sweep(project, vary, workers=1, journal=tmp_path / "journal").rows

    light, heavy, missing = swept()
    assert light["amplitude_m"] == pytest.approx(sb.check(project).amplitude_m)
    assert heavy["amplitude_m"] == pytest.approx(2 * light["amplitude_m"])
    assert "none.csv" in missing["error"]
    sheet("b.csv", 30)
    assert swept()[1]["amplitude_m"] == pytest.approx(3 * light["amplitude_m"])


def test_a_file_that_is_no_journal_is_not_written_to(tmp_path):
    (tmp_path / "journal").write_text("my notes")
    with pytest.raises(sb.InputError, match="not the journal of a sweep"):
        sb.sweep(plain(), {"soil.friction": [0.3]}, workers=1, journal=tmp_path / "journal")
    assert (tmp_path / "journal").read_text() == "my notes"
