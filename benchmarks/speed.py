"""The speed of the rigid search's parts: python -m benchmarks.speed [NAME OF A PART]."""

import sys
import time
import tomllib
from functools import partial

import numpy as np

import stillblock as sb
from benchmarks.problems import RIGID, generated
from benchmarks.rivals import stock_ga
from stillblock.optimise.search import find
from stillblock.optimise.seeding import spread
from stillblock.studies.size.search_setup import problem_for
from tests.support import DATA, case

ONE_METHOD = RIGID | {"analysis.methods": "half-space", "soil.shear_modulus": "80 MPa"}


def seconds(work, repeats=3):
    def once():
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(repeats))


def judging(project, count):
    """The time to judge so many designs by every rule."""
    problem = problem_for(project)
    index = problem.repaired(spread(problem, count, np.random.default_rng(0)))
    return seconds(lambda: problem_for(project).judge(index))


def evaluator():
    project = sb.example("compressor").changed(ONE_METHOD)
    print(f"evaluator: {30_000 / judging(project, 30_000):,.0f} designs a second")

    def places(count):
        return [[f"{x:.4f} m", f"{x / 2:.4f} m", "1 m"] for x in np.linspace(0.1, 1, count)]

    grown = {
        "loads": lambda n: {"machine.load": [{"at": at, "fy": "1 kN"} for at in places(n)]},
        "points": lambda n: {"point": [{"at": at} for at in places(n)]},
    }
    for name, tables in grown.items():
        few, many = (judging(project.changed(tables(count)), 2000) for count in (20, 200))
        print(f"200 {name} against 20: {many / few:.1f} times the time")


def machines():
    """The cost of ranges and of many machines, for whole sizings."""
    ten = sb.load(DATA / "ten-machines.toml").changed(RIGID)
    tables = tomllib.loads(ten.to_toml())
    one = ten.changed({"machine": tables["machine"][:1], "point": tables["point"][:1]})
    compressor, alone = (
        seconds(partial(sb.size, p)) for p in (sb.example("compressor").changed(RIGID), one)
    )
    together = seconds(partial(sb.size, ten), 1)
    print(f"one machine with ranges: {alone:.1f} s, {alone / compressor:.1f} times the compressor")
    print(f"ten machines: {together:.1f} s, {together / alone:.1f} times one")


def against_stock():
    def times(project):
        ours = seconds(lambda: find(problem_for(project), np.random.default_rng(0)), 2)
        return ours, seconds(lambda: stock_ga(project, 0), 2)

    for name in ("compressor", "fan", "pump", "islands-fast.toml", "islands-slow.toml"):
        ours, stock = times(case(name).changed(RIGID))
        print(f"finding {name}: {ours:.2f} s, {ours / stock:.2f} of the stock GA's time")
    ratios = [np.divide(*times(generated(number))) for number in range(300, 320)]
    print(f"20 generated problems: median {np.median(ratios):.2f}, greatest {max(ratios):.2f}")


if __name__ == "__main__":
    for part in (evaluator, machines, against_stock):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
