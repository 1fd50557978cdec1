"""Six designs as elastic concrete on rigorous ground, against a separate implementation."""

import json

import pytest

import stillblock as sb
from tests.support import DATA

CASES = json.loads((DATA / "elastic/expected.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_amplitude_and_resonances(case):
    result = sb.check(sb.load(DATA / "elastic" / case["file"]))
    computed = result.verification.to_dict()
    expected = case["elastic"]
    assert computed["amplitude_m"] == pytest.approx(expected["amplitude_m"], rel=0.015)
    for peak in expected["resonances_on_softest_soil"]:
        assert any(
            resonance["min_hz"] == pytest.approx(peak["hz"], rel=0.01)
            and resonance["magnification"] == pytest.approx(peak["magnification"], rel=0.05)
            for resonance in computed["resonances"]
        )
