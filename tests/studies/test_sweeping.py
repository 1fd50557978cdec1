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
