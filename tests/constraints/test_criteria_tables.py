"""Every number of every named criterion, as its source prints it."""

from math import inf

import pytest

from stillblock.constraints.criteria.catalogue import named_limits


def limits(name, frequency=25.0):
    return named_limits([name], frequency)[0]


@pytest.mark.parametrize(
    ("name", "band"),
    [
        ("IS 2974", (0.5, 2)),
        ("IS 2974 less important", (0.6, 1.5)),
        ("ACI 351.3R", (1 - 0.2, 1 / (1 - 0.2))),
        ("Newcomb", (0.5, inf)),
    ],
)
def test_forbidden_bands(name, band):
    assert limits(name)["frequency_ratio"] == pytest.approx(band)


def test_is_2974_as_in_choudhurys_lecture():
    tabulated = [limits("IS 2974")[key] for key in ("amplitude", "eccentricity", "edge_clearance")]
    assert tabulated == pytest.approx([0.2 / 1000, 5 / 100, 150 / 1000])


@pytest.mark.parametrize(
    ("building", "printed"),
    [("industrial", [20, 40, 50]), ("residential", [5, 15, 20]), ("sensitive", [3, 8, 10])],
)
def test_din_4150_3_as_in_table_3_5_of_aci_351(building, printed):
    velocities = [limits(f"DIN 4150-3 {building}", hz)["velocity"][0] for hz in (10, 50, 100)]
    assert [1000 * limit.value for limit in velocities] == pytest.approx(printed)


@pytest.mark.parametrize(
    ("size", "rigid", "flexible"),
    [("large", [2.3, 4.5, 7.1], [3.5, 7.1, 11]), ("medium", [1.4, 2.8, 4.5], [2.3, 4.5, 7.1])],
)
def test_iso_10816_3_zones_second_hand(size, rigid, flexible):
    velocities = [limits(f"ISO 10816-3 {size} {zone}")["velocity"][0] for zone in "ABC"]
    assert [1000 * limit.value for limit in velocities] == pytest.approx(rigid)
    assert [1000 * limit.flexible for limit in velocities] == pytest.approx(flexible)
