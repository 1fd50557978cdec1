"""Steady response and hammer blows, against step-by-step integration of the same equations."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import stillblock as sb
from tests.reference import Foundation
from tests.support import G, fixed, impedance, metres, plain, rigid_case, rule


@pytest.mark.parametrize("method", ["barkan", "half-space"])
def test_coupled_damped_response(method):
    forces = dict.fromkeys(("fx", "fy", "fz"), "15 kN") | dict.fromkeys(("mx", "mz"), "9 kN*m")
    phases = {name: f"{50 * n} deg" for n, name in enumerate(forces)}
    project = plain(
        machine__speed="900 rpm",
        machine__mass__at=metres(0.6, -0.3, 1.4),
        machine__load={"at": metres(-0.5, 0.2, 0.9), **forces, "phase": phases},
        analysis__methods=[method],
    )
    result = sb.check(project)
    model = Foundation(project, result.dimensions_m)
    w = 2 * np.pi * 15
    k, c = model.springs(method, 80e6)
    inverse = np.linalg.inv(model.M)
    load = model.columns(1)[:, 0] * 15**2

    def rates(t, y):
        return np.r_[y[6:], inverse @ ((load * np.exp(1j * w * t)).real - k @ y[:6] - c @ y[6:])]

    times = 4 + np.linspace(0, 1 / 15, 400)
    run = solve_ivp(rates, (0, times[-1]), np.zeros(12), "DOP853", times, rtol=1e-7, atol=1e-12)
    moved = model.points @ run.y[:6]
    moving = model.points @ run.y[6:]
    assert result.amplitude_m == pytest.approx(np.abs(moved).max(), rel=1e-3)
    assert result.velocity_m_s == pytest.approx(np.sqrt((moving**2).mean(axis=1)).max(), rel=3e-3)
    reaction = np.abs(k @ run.y[:6] + c @ run.y[6:]).max(axis=1)
    assert result.analysis.reaction[0] == pytest.approx(reaction, rel=1e-3)


def test_a_blow_on_anvil_and_block():
    project = rigid_case("hammer").changed({"soil.shear_modulus": "60 MPa"})
    result = sb.check(fixed(project, {"length": 6, "width": 5, "height": 2}))
    ram, anvil, block, pad = 1500, 26_000, 14_000 + 60 * 24_000 / G, 2400e6
    start = 1.5 * 0.65 * np.sqrt(2 * (G + 20e3 / ram) * 0.9) * ram / (ram + anvil)
    k, c = (matrix[2, 2] for matrix in impedance(result, 1.0))

    def rates(t, y):
        squeeze = pad * (y[0] - y[1]) + 0.1 * np.sqrt(pad * anvil) * (y[2] - y[3])
        return [y[2], y[3], -squeeze / anvil, (squeeze - k * y[1] - c * y[3]) / block]

    times = np.linspace(0, 0.3, 6000)
    y = solve_ivp(rates, (0, 0.3), [0, 0, start, 0], t_eval=times, rtol=1e-8, atol=1e-12).y
    for ours, history in (
        (rule(result, "anvil-amplitude").demand, y[0]),
        (result.amplitude_m, y[1]),
        (result.analysis.reaction[0, 2], k * y[1] + c * y[3]),
    ):
        assert 1 <= ours / np.abs(history).max() <= 1.01
