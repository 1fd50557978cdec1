"""Work that cannot end well is refused before it starts, and a lack of memory is put plainly."""

import itertools

import pytest
from joblib.externals.loky.process_executor import TerminatedWorkerError

import stillblock as sb
from stillblock.project.dotted_keys import why_unknown
from stillblock.studies.sweep import cases, memory
from stillblock.studies.sweep.values import parse_frequencies, parse_varied
from tests.support import plain, span


def never(*arguments):
    pytest.fail("The work was started.")


@pytest.mark.parametrize("job", [sb.size, sb.trade])
@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"block.length": span(65, 80, "m")}, "block, length"),
        ({"block.height": "65 m"}, "block, height"),
        ({"mat.extent_y": span(30, 40, "m")}, "mat, extent_y"),
        ({"block": None, "mat": None, "machine.baseplate.length": "65 m"}, "baseplate, length"),
    ],
)
def test_a_least_size_that_cannot_be_verified(job, changes, place):
    with pytest.raises(sb.InputError, match="cannot be verified") as refused:
        job(sb.example("compressor").changed(changes), progress=never)
    assert place in str(refused.value)
    assert "verify = false" in str(refused.value)


def test_piles_too_far_apart_for_any_cap_to_be_verified():
    with pytest.raises(sb.InputError, match="spacing\nthe piles span at least 65 m"):
        sb.example("piled").changed({"piles.spacing": span(65, 80, "m")})


@pytest.mark.parametrize("side", ["length", "width", "height"])
def test_millimetres_typed_for_metres(side):
    with pytest.raises(sb.InputError, match=rf'{side} = "1.4 mm"\n.* only 1.4 mm thick'):
        sb.check(plain(analysis__verify=None).changed({f"block.{side}": "1.4 mm"}))
    ranged = {f"block.{side}": span(1, 3, "mm"), "search.step": "1 mm"}
    with pytest.raises(sb.InputError, match=rf"block, {side}.*\n.* only 3 mm thick"):
        sb.size(plain(analysis__verify=None).changed(ranged), progress=never)


def test_a_fixed_size_that_cannot_be_verified():
    with pytest.raises(sb.InputError, match=r'width = "65 m"\n.* at most 60 m'):
        sb.check(plain(block__width="65 m", analysis__verify=None))
    assert not sb.check(plain(block__width="65 m")).verified


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("soil.shear_modulas", 'Did you mean "shear_modulus"?'),
        ("soyl.shear_modulus", 'Did you mean "soil"?'),
        ("block.depth", 'Did you mean "height"?'),
        ("machine.K-1.load.1.fq", "Known: "),
        ("machine.2.speed", "say which entry"),
        ("soil.poisson.min", "single value"),
        ("block.height.least", "Known: min, max"),
    ],
)
def test_a_misspelt_key_to_vary(key, words, monkeypatch):
    monkeypatch.setattr(cases, "run_case", never)
    with pytest.raises(sb.InputError) as refused:
        sb.sweep(plain(block__height=span(1, 2, "m")), {key: ["1 m"]}, workers=1)
    assert str(refused.value).startswith(f'vary "{key}": ')
    assert words in str(refused.value)


@pytest.mark.parametrize(
    "key",
    ["Soil.Shear Modulus", "machine.K-1.load.1.fz", "block.height.max", "mat.thickness", "mat"],
)
def test_keys_that_can_be_varied(key):
    assert why_unknown(key, plain(block__height=span(1, 2, "m"))) == ""


def test_too_many_cases_or_frequencies():
    with pytest.raises(sb.InputError, match="1000000 cases"):
        sb.sweep(plain(), {"soil.poisson": range(1000), "soil.friction": range(1000)})
    with pytest.raises(sb.InputError, match=r"soil\.poisson"):
        sb.sweep(plain(), {"soil.poisson": itertools.count()})
    with pytest.raises(sb.InputError, match="9999999 steps"):
        parse_varied(["soil.poisson=0.1..0.4:9999999"])
    with pytest.raises(sb.InputError, match="999999 steps, and the limit is 1000"):
        parse_frequencies(["0..50:999999"])
    with pytest.raises(sb.InputError, match="1000 frequencies"):
        sb.springs(plain(), hz=itertools.count())


@pytest.mark.parametrize(("gigabytes", "workers"), [(0.2, 1), (3.5, 3), (64, 16)])
def test_the_default_workers_heed_the_memory(monkeypatch, gigabytes, workers):
    monkeypatch.setattr("joblib.cpu_count", lambda: 16)
    monkeypatch.setattr(memory, "available_memory", lambda: gigabytes * 1e9)
    assert memory.default_workers() == workers


def test_a_case_that_runs_out_of_memory(monkeypatch):
    monkeypatch.setattr(cases, "check", lambda project: bytearray(2**60))
    assert "ran out of memory" in sb.sweep(plain(), workers=1).rows[0]["error"]


def test_a_killed_worker_costs_only_the_unfinished_cases(monkeypatch):
    run_case = cases.run_case

    def killed_on_the_second(case):
        if "1.3 m" in case.changes:
            raise TerminatedWorkerError("SIGKILL")
        return run_case(case)

    monkeypatch.setattr(cases, "run_case", killed_on_the_second)
    first, second = sb.sweep(plain(), {"block.height": ["1.2 m", "1.3 m"]}, workers=1).rows
    assert first["passes"]
    assert "lack of memory" in second["error"]
