"""What must hold for any machine on any support."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stillblock as sb
from stillblock.models.analysis.table import analysis_of
from stillblock.models.structures.designs import Designs
from tests.reference import dense_utilisation
from tests.support import FOOT, LBF, slow_except, span, used

COMPONENTS = ("fx", "fy", "fz", "mx", "my", "mz")
SITE = {"top_above_grade": "0.3 m", "side_contact": 0.6}
SUPPORTS = ["barkan", "half-space", "pais-kausel", "buried", "piles", "isolators"]


def between(low, high):
    return st.integers(round(100 * low), round(100 * high)).map(lambda n: n / 100)


PLACE = st.tuples(between(-0.6, 0.6), between(-0.6, 0.6), between(0.3, 1.6))
SIX = st.tuples(between(1, 20), *[between(-20, 20)] * 5)
PROBLEMS = st.fixed_dictionaries(
    {
        "rpm": st.integers(200, 1800),
        "modulus": st.integers(30, 200),
        "mass_at": PLACE,
        "load_at": PLACE,
        "loads": SIX,
        "static": SIX,
        "phases": st.tuples(*[st.integers(0, 359)] * 6),
        "sides": st.tuples(between(3.2, 6), between(3.2, 6)),
        "height": between(1, 2.5),
        "offset": st.tuples(between(-0.3, 0.3), between(-0.3, 0.3)),
        "extents": st.tuples(*[between(0, 1.2)] * 4),
    }
)


def project(p, support="half-space", move=((1, 0), (0, 1)), us=False, phased=True):
    """`move` turns or mirrors the whole problem in plan."""
    move = np.array(move)
    size, unit, force, name = (FOOT, "ft", LBF, "lbf") if us else (1, "m", 1, "N")

    def lengths(values):
        return [f"{value / size:.14e} {unit}" for value in values]

    def place(at):
        return lengths([*move @ at[:2], at[2]])

    def moved(six):
        # Moments are axial vectors, so a mirror reverses them.
        hand = round(np.linalg.det(move))
        return [*move @ six[:2], six[2], *hand * move @ six[3:5], hand * six[5]]

    def components(six):
        sizes = [(force, name)] * 3 + [(force * size, f"{name}*{unit}")] * 3
        typed = zip(COMPONENTS, moved(six), sizes, strict=True)
        return {key: f"{1000 * value / one:.14e} {label}" for key, value, (one, label) in typed}

    def swapped(pair):
        return list(np.abs(move) @ pair)

    order = np.abs(moved(np.arange(1, 7))) - 1
    phase = {key: f"{p['phases'][i]} deg" for key, i in zip(COMPONENTS, order, strict=True)}
    outward = [(1, 0), (-1, 0), (0, 1), (0, -1)]
    extents = [p["extents"][outward.index(tuple(move.T @ way))] for way in outward]
    sides = [f"extent_{axis}_{way}" for axis in "xy" for way in ("plus", "minus")]
    block = lengths([*swapped(p["sides"]), p["height"], *move @ p["offset"]])
    tables = {
        "machine": {
            "speed": f"{p['rpm']} rpm",
            "baseplate": dict(zip(("length", "width"), lengths(swapped((2.2, 1.6))), strict=True)),
            "mass": {
                "weight": f"{9e4 / force:.14e} {name}",
                "at": place(p["mass_at"]),
                "size": lengths([*swapped((2, 1)), 1.5]),
            },
            "load": [
                {"at": place(p["load_at"]), "phase": phase if phased else None}
                | components(p["loads"]),
                {"at": place(p["mass_at"]), "order": 2} | components(np.array(p["loads"]) / 5),
            ],
            "static_load": {"at": place(p["load_at"])} | components(p["static"]),
        },
        "point": {"at": place((0.9, 0.2, 1.3))},
        "soil": {
            "shear_modulus": f"{p['modulus'] * 1e6 * size**2 / force:.14e} {name}/{unit}^2",
            "unit_weight": f"{18e3 * size**3 / force:.14e} {name}/{unit}^3",
            "type": "cemented dry sand",
        },
        "block": dict(
            zip(("length", "width", "height", "offset_x", "offset_y"), block, strict=True)
        ),
        "mat": {"thickness": lengths([0.6])[0]} | dict(zip(sides, lengths(extents), strict=True)),
        "limits": {"velocity": "4.5 mm/s"},
        "units": "us" if us else "si",
    }
    layout = dict(zip(("columns", "rows"), swapped((3, 2)), strict=True))
    if support == "piles":
        pile = {"diameter": "0.4 m", "length": "12 m", "tip": "floating", "spacing": "1.3 m"}
        tables["piles"] = pile | layout | {"compression": "400 kN", "shear": "40 kN"}
    elif support == "isolators":
        tables |= {"soil": None, "isolators": layout | {"stiffness": "9 MN/m", "capacity": "1 MN"}}
    elif support == "buried":
        tables |= {"site": SITE, "analysis": {"methods": ["half-space", "pais-kausel"]}}
        tables["soil"]["rock_depth"] = "14 m"
    else:
        tables["analysis"] = {"methods": support}
    tables.setdefault("analysis", {})["verify"] = False
    return sb.Project(**tables)


def figures(result):
    return used(result) | dict(enumerate(result.modes.min_hz)) | {"volume": result.volume_m3}


@given(PROBLEMS)
def test_si_and_us_inputs_agree(p):
    assert figures(sb.check(project(p, us=True))) == pytest.approx(figures(sb.check(project(p))))


@pytest.mark.parametrize("support", slow_except(SUPPORTS, quick=["half-space"]))
@pytest.mark.parametrize("move", [((0, -1), (1, 0)), ((1, 0), (0, -1)), ((-1, 0), (0, 1))])
@settings(max_examples=6)
@given(p=PROBLEMS)
def test_turning_or_mirroring_the_problem_does_the_same_to_the_answer(p, move, support):
    before, after = sb.check(project(p, support)), sb.check(project(p, support, move))
    assert figures(after) == pytest.approx(figures(before), rel=1e-5, abs=1e-9)
    at_point = [result.analysis.vibrations[0].amplitude[0, :2] for result in (before, after)]
    assert at_point[1] == pytest.approx(np.abs(move) @ at_point[0], rel=1e-5, abs=1e-14)


@pytest.mark.slow
@given(PROBLEMS, st.sampled_from(SUPPORTS))
def test_an_unknown_phase_is_never_below_a_stated_one(p, support):
    stated, unknown = (used(sb.check(project(p, support, phased=x))) for x in (True, False))
    # Transmissibility is a ratio, whose divisor grows too when the phases are unknown.
    stated.pop("transmissibility", None)
    assert {name for name in stated if unknown[name] < stated[name] * (1 - 1e-9)} == set()


@pytest.mark.slow
@given(PROBLEMS, st.sampled_from(SUPPORTS[:5]), between(0, 1), between(0, 1), between(0.01, 0.1))
def test_a_range_is_never_below_a_value_inside_it(p, support, of_speed, of_modulus, damping):
    rpm, modulus = p["rpm"], p["modulus"]
    stated = {f"machine.load.{n}.speed": f"{rpm} rpm" for n in (1, 2)}
    base = project(p, support).changed(stated | {"soil.damping_cap": damping})

    def judged(speed, soil):
        return used(sb.check(base.changed({"machine.speed": speed, "soil.shear_modulus": soil})))

    whole = judged(span(rpm, 1.5 * rpm, "rpm"), span(modulus, 2 * modulus, "MPa"))
    one = judged(f"{rpm * (1 + of_speed / 2):.9e} rpm", f"{modulus * (1 + of_modulus):.9e} MPa")
    assert all(whole[name] >= one[name] * (1 - 1e-9) for name in one)


@pytest.mark.slow
@settings(max_examples=12)
@given(PROBLEMS, st.sampled_from(SUPPORTS[:2]), st.booleans(), between(0.02, 0.25))
def test_peaks_inside_ranges_agree_with_a_dense_sweep(p, method, phased, cap):
    ranges = {
        "machine.speed": span(p["rpm"], 1.3 * p["rpm"], "rpm"),
        "soil.shear_modulus": span(p["modulus"], 1.5 * p["modulus"], "MPa"),
        "soil.damping_cap": cap,
    }
    result = sb.check(project(p, method, phased=phased).changed(ranges))
    ours = used(result)
    dense = dense_utilisation(result)
    for name in ("frequency-ratio", "amplitude", "velocity", "soil-pressure", "eccentricity"):
        assert dense[name] * (1 - 1e-4) - 1e-9 <= ours[name] <= dense[name] * 1.01 + 1e-9


@given(PROBLEMS, st.sampled_from(SUPPORTS), between(0, 0.1))
def test_no_support_has_negative_damping(p, support, material):
    built = project(p, support)
    if support != "isolators":
        built = built.changed({"soil.material_damping": material, "soil.damping_cap": "none"})
    omegas = np.geomspace(0.1, 3000, 200)
    one, *_ = built.basis.installation.supports
    many = Designs.of(**built.basis.space.fixed | {"height": np.full(200, p["height"])})
    body = analysis_of(built.basis.installation, many).body
    for built_support in built.basis.installation.supports:
        dashpots = built_support.springs(body, np.full(200, one.modulus.low), omegas)[1]
        roots = np.linalg.eigvalsh(dashpots)
        assert (roots >= -1e-9 * roots.max()).all()


@settings(max_examples=12)
@given(PROBLEMS, st.sampled_from(SUPPORTS))
def test_a_design_gets_the_same_result_alone_as_in_a_batch(p, support):
    alone = sb.check(project(p, support).changed({"machine.speed": span(400, 500, "rpm")}))
    resized = {name: alone.design[name] * np.array([1.5, 1, 0.8]) for name in ("length", "height")}
    together = analysis_of(alone.basis.installation, Designs.of(**alone.design | resized))
    for judgement in alone.judgements:
        in_batch = judgement.rule.judge(together, alone.basis.limits).worst[1]
        assert in_batch == pytest.approx(judgement.utilisation, rel=1e-9)
