"""Mass and pressure for pedestals, pits and shaped bases, against sums over small cells."""

import numpy as np
import pytest

import stillblock as sb
from stillblock.models.forces.contact_pressure import corner_pressures
from tests.support import G, metres, plain, used

WING = {"length": "2 m", "width": "2 m", "at": metres(1.25, 2.75)}
ELL = {"thickness": "0.9 m", "rectangle": [WING]}
CELL = 0.05


def cells(x0, x1, y0, y1, z0, z1):
    axes = (np.arange(a + CELL / 2, b, CELL) for a, b in ((x0, x1), (y0, y1), (z0, z1)))
    return np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 3)


def test_mass_matrix_of_an_l_shaped_base_with_a_pedestal_and_a_pit():
    pedestal = {"length": "1 m", "width": "1 m", "height": "0.5 m", "at": metres(1, 0.5)}
    pit = {"length": "1 m", "width": "0.5 m", "depth": "0.4 m", "at": metres(-1, -0.5)}
    light = {"weight": "1 N", "at": [0, 0, 0]}
    result = sb.check(plain(mat=ELL, pedestal=pedestal, pit=pit, machine__mass=light))
    body = result.analysis.body
    expected = np.zeros((3, 3))
    for sign, box in (
        (1, (-2.25, 2.25, -1.75, 1.75, -1.2, 0)),
        (1, (0.25, 2.25, 1.75, 3.75, -1.2, -0.3)),
        (1, (0.5, 1.5, 0, 1, 0, 0.5)),
        (-1, (-1.5, -0.5, -0.75, -0.25, -0.4, 0)),
    ):
        arms = cells(*box) - body.origin[0]
        expected += sign * 24e3 / G * CELL**3 * ((arms**2).sum() * np.eye(3) - arms.T @ arms)
    assert result.volume_m3 == pytest.approx(18.9 + 3.6 + 0.5 - 0.2)
    assert body.mass_matrix[0, 3:, 3:] == pytest.approx(expected, rel=1e-3)


def on_an_ell(x, y):
    push = {"at": metres(x, y, 0), "fz": "-9000 kN"}
    light = {"concrete__unit_weight": "8 kN/m^3", "machine__idle": True}
    return sb.check(plain(mat=ELL, machine__static_load=push, **light))


def test_pressure_under_an_l_balances_the_load():
    result = on_an_ell(0.6, 0.1)
    body = result.analysis.body
    analysis = result.analysis
    corners = np.column_stack([np.ones(len(body.base.corners[0])), body.base.corners[0]])
    plane = np.linalg.lstsq(corners, corner_pressures(analysis, 0, analysis.reaction).greatest[0])[
        0
    ]
    places = np.vstack(
        [cells(-2.25, 2.25, -1.75, 1.75, 0, CELL), cells(0.25, 2.25, 1.75, 3.75, 0, CELL)]
    )
    x, y = (places[:, :2] - body.base.centroid[0]).T
    force = (plane[0] + plane[1] * x + plane[2] * y) * CELL**2
    carried = [-force.sum(), -force @ y, force @ x]
    assert carried == pytest.approx(analysis.static_loadings[0].mean[0, 2:5], rel=1e-3)


@pytest.mark.parametrize("y", [-1.0, -0.4, 0.0, 0.6, 1.2, 1.9])
def test_the_kern_ends_where_a_corner_lifts(y):
    result = on_an_ell(0.3, y)
    least = corner_pressures(result.analysis, 0, result.analysis.reaction).least.min()
    assert (used(result)["middle-third"] > 1) == (least < 0)


@pytest.mark.parametrize("method", ["barkan", "half-space", "pais-kausel"])
def test_rectangles_that_make_a_rectangle_give_its_result(method):
    whole = {"length": "5.5 m", "width": "3.5 m", "at": metres(0.5, 0)}
    shaped, extended = (
        used(sb.check(plain(mat={"thickness": "0.5 m"} | mat, analysis__methods=method)))
        for mat in ({"rectangle": whole}, {"extent_x_plus": "1 m"})
    )
    assert shaped == pytest.approx(extended)


def test_shapes_that_cannot_be_built_are_refused():
    with pytest.raises(sb.InputError, match="one piece"):
        plain(mat=ELL | {"rectangle": [WING | {"at": metres(9, 9)}]})
    with pytest.raises(sb.InputError, match="cannot be built"):
        sb.check(plain(pit={"length": "1 m", "width": "1 m", "depth": "1.1 m", "at": [0, 0]}))
