"""Every rule is judged in every scenario, in whatever order they are given."""

import numpy as np
import pytest

import stillblock as sb
from stillblock.report.sections.workings import working_of
from tests.support import G, plain, rule, used

STIFFNESS = {"x": 1.5e8, "y": 1.5e8, "z": 2e8, "rx": 6e8, "ry": 9e8, "rz": 7e8}
MASS = 10e3 + 4.5 * 3.5 * 1.2 * 24e3 / G
FORCE, RPM = 10e3, 1500


def case_of_springs(name, damping):
    typed = {key: f"{k:g} {'N m/rad' if 'r' in key else 'N/m'}" for key, k in STIFFNESS.items()}
    return [
        {"case": name, "frequency": f"{hz} Hz", "stiffness": typed, "damping": damping}
        for hz in (0, 90)
    ]


def on_cases(rows, verify):
    return plain(
        soil={"allowable_pressure": "150 kPa", "friction": 0.35},
        springs={"row": rows},
        machine__load={"at": [0, 0, 0], "fz": f"{FORCE} N"},
        machine__speed=f"{RPM} rpm",
        limits={"run_up_amplitude": "0.03 mm"},
        analysis__verify=verify,
    )


@pytest.mark.parametrize("verify", [False, None])
def test_run_up_is_judged_on_the_least_damped_case_wherever_it_stands(verify):
    damped, lively = case_of_springs("damped", 0.3), case_of_springs("lively", 0.04)
    last, first = (sb.check(on_cases(rows, verify)) for rows in (damped + lively, lively + damped))
    # A load that grows with the square of the speed is an unbalance m e, on one mass and spring.
    unbalance = FORCE / (RPM * np.pi / 30) ** 2
    at_resonance = unbalance / MASS / (2 * 0.04 * np.sqrt(1 - 0.04**2))
    assert rule(last, "run-up-amplitude").demand == pytest.approx(at_resonance, rel=0.01)
    assert "lively" in rule(last, "run-up-amplitude").governs["method"]
    assert not last.passes
    assert used(last) == pytest.approx(used(first), rel=1e-3)
    assert sb.check(on_cases(damped, verify)).passes


def test_the_estimate_by_hand_takes_the_springs_of_the_case_that_governs():
    result = sb.check(
        on_cases(case_of_springs("damped", 0.3) + case_of_springs("lively", 0.04), False)
    )
    working = working_of(result, rule(result, "run-up-amplitude"))
    assert working.value_of("Cz") == pytest.approx(2 * 0.04 * np.sqrt(STIFFNESS["z"] * MASS))


def test_two_methods_are_as_severe_as_the_worse_of_them_alone():
    changes = {"machine__speed": "1500 rpm", "limits": {"run_up_amplitude": "1 mm"}}

    def by(*methods):
        return used(sb.check(plain(analysis__methods=list(methods), **changes)))

    alone = [by("half-space"), by("barkan")]
    assert alone[1]["run-up-amplitude"] > 2 * alone[0]["run-up-amplitude"]
    for both in (by("half-space", "barkan"), by("barkan", "half-space")):
        for name, utilisation in both.items():
            assert utilisation >= max(method[name] for method in alone) * (1 - 1e-6), name
