"""Six designs worked by a separate implementation of the same method."""

import json

import pytest

import stillblock as sb
from tests.reference import dense_utilisation
from tests.support import DATA, fixed, rigid_case, used

DESIGNS = json.loads((DATA / "expected.json").read_text())["check"]


@pytest.mark.parametrize("expected", DESIGNS, ids=lambda e: f"{e['file']}-{e['volume_m3']}")
def test_fixed_design(expected):
    # The other implementation has no rules on strength.
    project = rigid_case(expected["file"]).changed(
        {"limits.off": ["bending", "one-way-shear", "punching"]}
    )
    result = sb.check(fixed(project, expected["dimensions_m"]))
    for name in ("volume_m3", "amplitude_m", "velocity_m_s", "soil_pressure_pa"):
        assert result.to_dict()[name] == pytest.approx(expected[name], rel=0.002)
    for method, modes in result.modes.groupby("method"):
        for end in ("min", "max"):
            wanted = expected["modes_hz"][method][end]
            assert list(modes[f"{end}_hz"]) == pytest.approx(wanted, rel=0.001)
    wanted = pytest.approx(expected["utilisation"], rel=0.002, abs=1e-4)
    assert used(result) == wanted
    assert dense_utilisation(result) == wanted
    assert result.passes == (max(expected["utilisation"].values()) <= 1)
