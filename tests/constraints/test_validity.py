"""Where the rigid body is a false model there is no pass; and the limits on vibration."""

import numpy as np
import pytest

import stillblock as sb
from tests.support import G, metres, plain, rule, used


def failed(result):
    return {failure.rule.name for failure in result.failures}


def test_a_thin_old_mat_or_slab_does_not_count_as_rigid():
    old = {"thickness": "0.15 m", "extent_x": "3 m"}
    assert used(sb.check(plain(existing=old)))["mat-rigidity"] == pytest.approx(3 / 2.5 / 0.15)
    assert "old-block-rigidity" in failed(sb.check(plain(existing={}, block__height="0.2 m")))
    assert sb.check(plain(existing={}, block__height="0.6 m")).passes


def on_columns(side, height, rpm):
    places = [metres(x, y) for x in (-1.2, 1.2) for y in (-0.7, 0.7)]
    size = dict(zip(("length", "width", "height"), metres(side, side, height), strict=True))
    return sb.check(
        plain(
            pedestal=[size | {"at": at} for at in places],
            machine__baseplate__at=metres(0, 0, height),
            machine__mass__at=metres(0, 0, height + 1),
            machine__speed=f"{rpm} rpm",
        )
    )


def test_pedestals_that_are_really_columns():
    result = on_columns(0.4, 6, 1200)
    mass = 2500 + 33 / 140 * 0.96 * 24e3 / G
    sway = np.sqrt(3 * 30e9 * 0.4**4 / 12 / 6**3 / mass) / (2 * np.pi)
    assert used(result)["pedestal-rigidity"] == pytest.approx(2 * 20 / sway, rel=0.005)
    assert any("really columns" in warning for warning in result.warnings)
    assert "pedestal-rigidity" not in failed(on_columns(0.5, 1.5, 300))
    assert "pedestal-rigidity" in failed(on_columns(0.5, 1.5, 3000))


def test_iso_limits_displacement_too():
    load = {"at": [0, 0, 0], "fz": "90 kN"}
    result = sb.check(plain(limits__criteria="ISO 10816-3 large B", machine__load=load))
    assert used(result)["displacement"] == pytest.approx(result.amplitude_m / 2**0.5 / 57e-6)


@pytest.mark.parametrize(("force", "limit"), [("fz", 2.8e-3), ("fy", 4.5e-3)])
def test_iso_calls_a_support_rigid_or_flexible_by_direction(force, limit):
    project = plain(
        block={"length": "4 m", "width": "2.3 m", "height": "2.4 m"},
        machine__speed="780 rpm",
        machine__load={"at": metres(0, 0, 1), force: "20 kN"},
        limits__criteria="ISO 10816-3 medium B",
    )
    result = sb.check(project)
    modes = result.modes.set_index("motion").min_hz
    assert modes["rocking about x"] < 1.25 * 13 < modes["vertical"]
    assert rule(result, "velocity").limit == pytest.approx(limit)


def test_acceleration_sums_the_orders():
    loads = [{"at": [0, 0, 0], "fz": "10 kN", "order": order} for order in (1, 3)]
    alone = [sb.check(plain(machine__load=load)).amplitude_m for load in loads]
    result = sb.check(plain(machine__load=loads, limits__acceleration="0.01 g"))
    expected = (10 * np.pi) ** 2 * (alone[0] + 9 * alone[1])
    assert used(result)["acceleration"] == pytest.approx(expected / (0.01 * G))


def test_velocity_has_a_default_only_where_no_limit_on_vibration_is_stated():
    result = sb.check(plain())
    assert rule(result, "velocity").limit == 4.5e-3
    assert result.to_dict()["assumed"]["limits.velocity"] == "4.5 mm/s rms"
    for limits in ({"amplitude": "0.2 mm"}, {"criteria": "IS 2974"}):
        assert "velocity" not in used(sb.check(plain(limits=limits)))
